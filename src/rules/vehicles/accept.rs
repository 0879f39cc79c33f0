//! Turns what a client claims into vehicles. Nothing in it is trusted.

use super::{Vehicle, Vehicles, joaat};
use crate::text::{cut, is_invisible};

const MAX_MODEL_LENGTH: usize = 64;
pub const MAX_LABEL_LENGTH: usize = 100;

pub struct ReportedVehicle<'a> {
    pub model: &'a str,
    pub label: &'a str,
    pub make: &'a str,
}

#[derive(Default)]
pub struct VehicleCollector {
    vehicles: Vehicles,
    /// Those with a label of their own.
    named: usize,
}

impl VehicleCollector {
    /// What no game could have sent is dropped, as is a model seen before.
    pub fn add(&mut self, reported: &ReportedVehicle) {
        let is_model = |model: &&str| {
            (1..=MAX_MODEL_LENGTH).contains(&model.len())
                && model.bytes().all(|byte| byte.is_ascii_graphic() || byte == b' ')
        };
        let Some(model) = Some(reported.model).filter(is_model).map(str::to_ascii_lowercase) else { return };
        let (label, make) = (game_text(reported.label), game_text(reported.make).unwrap_or_default());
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
fn game_text(text: &str) -> Option<String> {
    let text = without_codes(text).replace('µ', " ").replace(is_invisible, "");
    let text = text.trim();
    (!matches!(text, "" | "NULL" | "CARNOTFOUND")).then(|| cut(text, MAX_LABEL_LENGTH))
}

/// The game's formatting codes, such as `~r~` and `~HUD_COLOUR_RED~`. A lone `~` stays.
fn without_codes(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some((before, rest)) = text.split_once('~') {
        plain.push_str(before);
        let is_code =
            |code: &str| !code.is_empty() && code.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let (replacement, after) = match rest.split_once('~') {
            Some(("n", after)) => (" ", after),
            Some((code, after)) if is_code(code) => ("", after),
            _ => ("~", rest),
        };
        plain.push_str(replacement);
        text = after;
    }
    plain + text
}
