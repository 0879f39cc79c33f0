//! Turns what a client claims into vehicles. Nothing in it is trusted.

use serde_json::Value;

use super::{Vehicle, Vehicles};
use crate::text::{cut, is_invisible};

const MAX_MODEL_LENGTH: usize = 64;
pub const MAX_LABEL_LENGTH: usize = 100;

#[derive(Default)]
pub struct Accepted {
    vehicles: Vehicles,
    /// Those with a label of their own.
    named: usize,
}

impl Accepted {
    /// An entry is a list of model, label and make. Anything else is dropped, as is a model seen before.
    pub fn add(&mut self, entry: &Value) {
        let is_model = |model: &&str| {
            (1..=MAX_MODEL_LENGTH).contains(&model.len())
                && model.bytes().all(|byte| byte.is_ascii_graphic() || byte == b' ')
        };
        let Some(model) = entry[0].as_str().filter(is_model).map(str::to_ascii_lowercase) else { return };
        let (label, make) = (game_text(&entry[1]), game_text(&entry[2]).unwrap_or_default());
        self.vehicles.entry(joaat(&model)).or_insert_with(|| {
            self.named += usize::from(label.is_some());
            Vehicle { label: label.unwrap_or_else(|| model.clone()), model, make }
        });
    }

    /// The error continues the sentence "Player 3 …".
    pub fn finish(self, min_named: usize) -> Result<Vehicles, String> {
        let wanted = min_named.max(1);
        if self.named < wanted {
            return Err(format!(
                "sent only {} named vehicle(s), fewer than the {wanted} of vehicleCache.minExpectedEntries",
                self.named
            ));
        }
        Ok(self.vehicles)
    }
}

/// `None` where the game has no text.
fn game_text(value: &Value) -> Option<String> {
    let text: String = value.as_str()?.chars().filter(|character| !is_invisible(*character)).collect();
    let text = text.trim();
    (!matches!(text, "" | "NULL" | "CARNOTFOUND")).then(|| cut(text, MAX_LABEL_LENGTH))
}

/// The game's hash of a model name: Jenkins's one-at-a-time, over the lower-case bytes.
pub fn joaat(name: &str) -> u32 {
    let mut hash = 0_u32;
    for byte in name.bytes() {
        hash = hash.wrapping_add(byte.to_ascii_lowercase().into());
        hash = hash.wrapping_add(hash << 10);
        hash ^= hash >> 6;
    }
    hash = hash.wrapping_add(hash << 3);
    hash ^= hash >> 11;
    hash.wrapping_add(hash << 15)
}
