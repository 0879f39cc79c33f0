//! What a plate check shows.

use serde::Deserialize;

use crate::rules::ids::CharacterId;
use crate::rules::vehicles::{joaat, unsigned};

/// A row of the framework's table of owned vehicles.
#[derive(Deserialize)]
pub struct VehicleRegistration {
    pub owner: Option<CharacterId>,
    pub group: Option<String>,
    /// The model's name or its hash, depending on the framework.
    pub model: Option<String>,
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
