//! What a plate check shows.

use serde::Deserialize;

use crate::rules::ids::CharacterId;
use crate::rules::vehicles::{joaat, unsigned};

/// A row of the framework's vehicles.
#[derive(Deserialize)]
pub struct VehicleRegistration {
    pub owner: Option<CharacterId>,
    pub group: Option<String>,
    /// A name or a hash.
    pub model: Option<String>,
}

/// The same, among a character's.
#[derive(Deserialize)]
pub struct OwnedVehicle {
    pub plate: String,
    pub model: Option<String>,
}

/// Of a model that a framework stores by name or by hash. Short numbers are names, such as `911`.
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

/// QBCore lets plates repeat, and a plate can be moved to another car.
pub fn best_match(registrations: &[VehicleRegistration], model: Option<u32>) -> Option<&VehicleRegistration> {
    registrations.iter().find(|other| model.is_some() && other.model_hash() == model).or(registrations.first())
}

/// A plate that the game could not have made might not even compare with a latin1 column.
pub fn is_plausible(plate: &str) -> bool {
    plate.is_ascii() && !plate.trim().is_empty()
}

#[cfg(test)]
mod tests;
