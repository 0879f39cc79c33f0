//! `mdt_exportcharges`.

use std::collections::BTreeMap;

use crate::failure::{Outcome, fail};
use crate::host::Console;
use crate::host::request::SetKvp;
use crate::rules::penal_code::data_file::path_in_data;
use crate::rules::penal_code::export::as_csv;
use crate::state::State;
use crate::store::charges;
use crate::text::{decode, quoted_if_spaced};

const DEFAULT_FILE: &str = "charges.csv";
/// The checksum of each file that was exported, by its path.
const KVP_KEY: &str = "exported_files";
/// No export is larger, since the columns are limited.
const MAX_MEGABYTES: i32 = 32;

pub async fn run(state: &State, console: &Console, typed: String, is_dry_run: bool) -> Outcome {
    let host = state.host;
    let mut path = path_in_data(if typed.is_empty() { DEFAULT_FILE } else { &typed })?;
    match path.rsplit_once('.') {
        None => path += ".csv",
        Some((_, extension)) if extension.eq_ignore_ascii_case("csv") => {}
        Some(_) => fail!("An export is a CSV file, so its name must end in .csv. Nothing was written."),
    }
    console.doing("writing the charges");
    let all = charges::all(host).await?;
    let text = as_csv(&all);
    let checksum = |text: &str| crc32fast::hash(text.as_bytes());
    let new = checksum(&decode(text.as_bytes()).text);
    let mut exported: BTreeMap<String, u32> = serde_json::from_str(&host.kvp(KVP_KEY).await?).unwrap_or_default();
    let last = exported.insert(path.clone(), new);
    // A file that is the same as the new one loses nothing, even if its export was never noted.
    let present = host.read_text(&path, MAX_MEGABYTES).await?.map(|present| checksum(&present));
    if present.is_some() && present != last && present != Some(new) {
        fail!(
            "{path} is there already, and is not an export or has been edited since. Move it away, or type another \
             name. Nothing was written."
        );
    }
    if is_dry_run {
        console.say(&format!("Would export {} charge(s) to {path}. Dry run: nothing was written.", all.len()));
        return Ok(());
    }
    host.write_file(&path, text).await.map_err(|reason| {
        format!("{path} could not be written: {reason}. Close it in Excel, or check the folder's permissions.")
    })?;
    host.ask(SetKvp { key: KVP_KEY, value: serde_json::to_string(&exported).unwrap_or_default() }).await?;
    let name = quoted_if_spaced(path.trim_start_matches("data/"));
    console.say(&format!(
        "Exported {} charge(s) to {path}. After you have edited it, run: mdt_importcharges {name}",
        all.len()
    ));
    Ok(())
}
