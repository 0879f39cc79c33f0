//! What a plate check shows.

use serde::{Deserialize, Serialize};

use crate::rules::ids::CharacterId;
use crate::rules::vehicles::{joaat, unsigned};
use crate::text::escape_markdown;

/// A row of the framework's vehicles.
#[derive(Deserialize)]
pub struct Registration {
    pub owner: Option<CharacterId>,
    pub group: Option<String>,
    /// A name or a hash.
    pub model: Option<String>,
}

/// A locale key for a title, and below it either text or a locale key.
#[derive(Serialize)]
pub struct Line {
    title: &'static str,
    text: Option<String>,
    phrase: Option<&'static str>,
}

impl Line {
    pub fn new(title: &'static str, text: Option<String>, otherwise: &'static str) -> Self {
        Self { title, phrase: text.is_none().then_some(otherwise), text: text.map(|text| escape_markdown(&text)) }
    }
}

impl Registration {
    /// The society, job or group that owns it, if that is evident. Scripts also put one in the owner's place.
    pub fn society(&self) -> Option<&str> {
        let owner = self.owner.as_ref().map(|owner| owner.0.as_str());
        let prefixed = ["society:", "society_"].into_iter().find_map(|prefix| owner?.strip_prefix(prefix));
        prefixed.or(self.group.as_deref()).filter(|society| !["", "civ", "unemployed"].contains(society))
    }

    /// Short numbers are model names, such as `911`.
    pub fn model_hash(&self) -> Option<u32> {
        let model = self.model.as_deref()?;
        Some(model.parse().ok().filter(|_| model.len() > 4).map_or_else(|| joaat(model), unsigned))
    }
}

/// QBCore lets plates repeat, and a plate can be moved to another car.
pub fn best_match(registrations: &[Registration], model: u32) -> Option<&Registration> {
    registrations.iter().find(|other| other.model_hash() == Some(model)).or(registrations.first())
}

/// A plate that the game could not have made might not even compare with a latin1 column.
pub fn is_plausible(plate: &str) -> bool {
    plate.is_ascii() && !plate.trim().is_empty()
}
