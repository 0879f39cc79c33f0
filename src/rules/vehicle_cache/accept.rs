//! Turns what a client claims, or a framework lists, into vehicles. Nothing in it is trusted.

use super::{Vehicle, Vehicles, joaat};
use crate::text::{cut, is_unprintable};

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
    /// How many of the vehicles came with a label.
    named: usize,
}

impl VehicleCollector {
    /// Adds a vehicle, unless its model was seen before or is a name that no game could have sent.
    pub fn add(&mut self, reported: &ReportedVehicle) {
        let is_printable = reported.model.bytes().all(|byte| matches!(byte, b' '..=b'~'));
        if !is_printable || !(1..=MAX_MODEL_LENGTH).contains(&reported.model.len()) {
            return;
        }
        let model = reported.model.to_ascii_lowercase();
        let label = clean_label(reported.label);
        let make = clean_label(reported.make).unwrap_or_default();
        self.vehicles.entry(joaat(&model)).or_insert_with(|| {
            self.named += usize::from(label.is_some());
            Vehicle { label: label.unwrap_or_else(|| model.clone()), model, make, is_named_by_framework: false }
        });
    }

    /// Adds an entry of the framework's list, which is of use only if it has a name.
    pub fn add_listed(&mut self, listed: &ReportedVehicle) {
        if clean_label(listed.label).is_some() {
            self.add(listed);
        }
    }

    pub fn finish_listed(mut self) -> Vehicles {
        self.vehicles.values_mut().for_each(|vehicle| vehicle.is_named_by_framework = true);
        self.vehicles
    }

    /// Returns the vehicles if enough of them have a label. The error continues the sentence "Player 3 …".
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

/// Cleans a label or a make for display. It is `None` if the game has no text for it.
fn clean_label(text: &str) -> Option<String> {
    let text = strip_format_codes(text).replace('µ', " ").replace(is_unprintable, "");
    let text = text.trim();
    (!matches!(text, "" | "NULL" | "CARNOTFOUND")).then(|| cut(text, MAX_LABEL_LENGTH))
}

/// Removes the game's formatting codes, such as `~r~` and `~HUD_COLOUR_RED~`. A lone `~` stays.
fn strip_format_codes(mut text: &str) -> String {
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
