//! Plates: how they are stored, whose they are, and their flags.

use std::collections::BTreeSet;

use serde::Deserialize;

use crate::rules::schema::ids::CharacterId;
use crate::rules::schema::row::{JournalledRow, RowKind};
use crate::rules::schema::tables::PlateColumn;
use crate::rules::vehicle_cache::{joaat, unsigned};

/// How many characters the game puts on a plate.
const GAME_WIDTH: usize = 8;
/// The longest plate that a framework stores.
pub const PLATE_WIDTH: usize = 15;

/// A row of the framework's table of owned vehicles.
#[derive(Clone, Deserialize)]
pub struct VehicleRegistration {
    pub plate: String,
    pub owner: Option<CharacterId>,
    pub group: Option<String>,
    /// The model's name or its hash, depending on the framework.
    pub model: Option<String>,
}

/// A row of our own table of flagged plates.
#[derive(Clone, PartialEq, Deserialize)]
pub struct FlaggedPlate {
    pub id: i64,
    pub plate: String,
    pub flag: Option<String>,
    pub note: Option<String>,
}

impl JournalledRow for FlaggedPlate {
    const KIND: RowKind = RowKind::Plate;
    type Column = PlateColumn;

    fn id(&self) -> i64 {
        self.id
    }

    fn value(&self, column: PlateColumn) -> Option<String> {
        match column {
            PlateColumn::Plate => Some(self.plate.clone()),
            PlateColumn::Flag => self.flag.clone(),
            PlateColumn::Note => self.note.clone(),
        }
    }
}

/// A plate as its flag is stored: in upper case, and without spaces.
pub fn plate_key(plate: &str) -> String {
    plate.to_uppercase().split_whitespace().collect()
}

/// Every way in which a script may have saved this plate, so that the table's index can find it. The game pads a short
/// plate with spaces. If it was typed, spaces may be missing inside it too.
pub fn stored_spellings(plate: &str, was_typed: bool) -> BTreeSet<String> {
    let key = plate_key(plate);
    let pieces: Vec<_> = if was_typed { key.split_inclusive(|_| true).collect() } else { vec![plate.trim()] };
    let mut spellings = vec![String::new()];
    for (place, piece) in pieces.iter().enumerate() {
        let rest = pieces[place..].concat().len();
        let padded = |start: &String| {
            (0..=GAME_WIDTH.saturating_sub(start.len() + rest))
                .map(|spaces| format!("{start}{:spaces$}{piece}", ""))
                .collect::<Vec<_>>()
        };
        spellings = spellings.iter().flat_map(padded).collect();
    }
    spellings.extend([plate, plate.trim()].map(str::to_owned));
    spellings
        .iter()
        .flat_map(|spelling| [spelling.to_uppercase(), spelling.to_lowercase(), format!("{spelling:GAME_WIDTH$}")])
        .collect()
}

/// A vehicle in the list of those that one character owns.
#[derive(Deserialize)]
pub struct OwnedVehicle {
    pub plate: String,
    pub model: Option<String>,
}

/// The hash of a model that a framework stores by name or by hash. A short number, such as `911`, is a name.
pub fn model_hash(model: Option<&str>) -> Option<u32> {
    model.map(|model| model.parse().ok().filter(|_| model.len() > 4).map_or_else(|| joaat(model), unsigned))
}

impl VehicleRegistration {
    /// The society, job or group that owns it, if that is evident. Scripts also put one in the owner's place.
    pub fn society(&self) -> Option<&str> {
        let owner = self.owner.as_ref().map(|owner| owner.0.as_str());
        let prefixed = ["society:", "society_"].into_iter().find_map(|prefix| owner?.strip_prefix(prefix));
        prefixed.or(self.group.as_deref()).filter(|society| !["", "civ", "unemployed"].contains(society))
    }

    pub fn model_hash(&self) -> Option<u32> {
        model_hash(self.model.as_deref())
    }
}

/// Picks the registration whose model matches the car, or else the first. QBCore lets plates repeat, and a plate can be
/// moved to another car.
pub fn best_match(registrations: &[VehicleRegistration], model: Option<u32>) -> Option<&VehicleRegistration> {
    registrations.iter().find(|row| model.is_some() && row.model_hash() == model).or(registrations.first())
}

/// Whether the game could have made this plate. Other text can make a query on a latin1 column fail.
pub fn is_valid_plate(plate: &str) -> bool {
    plate.is_ascii() && !plate.trim().is_empty()
}

#[cfg(test)]
mod tests;
