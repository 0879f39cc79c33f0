//! The name of a file in `data/`, as an owner types it.

use crate::failure::{Outcome, fail};
use crate::text::{excerpt, is_invisible};

/// The names that Windows keeps for devices, whatever follows the dot.
const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];

/// Gives its path in the resource. Anything that could lead out of `data/` is refused.
pub fn path_in_data(typed: &str) -> Outcome<String> {
    let with_slashes = typed.replace('\\', "/");
    let name = with_slashes.trim_start_matches("./");
    let name = name.strip_prefix("data/").unwrap_or(name);
    let is_plain = |part: &str| {
        let stem = part.split('.').next().unwrap_or_default().trim().to_lowercase();
        let is_device = DEVICES.contains(&stem.trim_end_matches(|last: char| last.is_ascii_digit()));
        let has_odd_character = part.contains(|character| is_invisible(character) || ":*?\"<>|".contains(character));
        !part.is_empty() && !part.ends_with(['.', ' ']) && !is_device && !has_odd_character
    };
    if name.len() > 200 || !name.split('/').all(is_plain) {
        fail!(
            "\"{}\" is not a file in the data folder of mdt_admin. Put the file there, and type only its name, such \
             as charges.csv. Nothing was changed.",
            excerpt(typed, 80)
        );
    }
    Ok(format!("data/{name}"))
}
