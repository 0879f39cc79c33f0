//! Writes that nobody waits for and that must not be lost, and the order in which they may be made.

use serde::{Deserialize, Serialize};

use super::Weapon;
use crate::rules::schema::ids::CharacterId;

/// A write that has yet to be made. It is saved in the KVP as JSON, which later releases must still read.
#[derive(Clone, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum PendingWrite {
    /// Registers a weapon that was bought.
    Register(Weapon),
    /// A purchase that the database has refused. It holds nothing up, and is tried again only at the owner's word.
    SetAside(Weapon),

    /// Moves what a deleted character had out of the way of a new character with the same id.
    Retire { character_id: CharacterId },
}

impl PendingWrite {
    /// What is wrong for as long as the write is not made.
    pub fn consequence(&self) -> String {
        match self {
            Self::Register(Weapon { serial, model, owner }) | Self::SetAside(Weapon { serial, model, owner }) => {
                let owner = owner.as_ref().map_or("somebody", |owner| &owner.0);
                format!("The {model} with serial {serial} that {owner} bought is not registered")
            }
            Self::Retire { character_id } => {
                format!("The new character {character_id} has no access, since what an older one left is not retired")
            }
        }
    }

    pub fn purchase(&self) -> Option<&Weapon> {
        if let Self::Register(weapon) = self { Some(weapon) } else { None }
    }

    pub fn set_aside(&self) -> Option<&Weapon> {
        if let Self::SetAside(weapon) = self { Some(weapon) } else { None }
    }

    pub fn retires(&self, id: &CharacterId) -> bool {
        matches!(self, Self::Retire { character_id } if character_id.is(&id.0))
    }
}

/// The oldest purchase that may be registered now. One whose buyer's id awaits a retirement has to wait too, or it
/// could go to the wrong one of the two characters.
pub fn next_purchase(writes: &[PendingWrite]) -> Option<&Weapon> {
    writes.iter().filter_map(PendingWrite::purchase).find(|weapon| may_register(writes, weapon))
}

pub fn may_register(writes: &[PendingWrite], weapon: &Weapon) -> bool {
    weapon.owner.as_ref().is_none_or(|owner| !writes.iter().any(|write| write.retires(owner)))
}

/// Removes the oldest purchase of this serial.
pub fn finish_purchase(writes: &mut Vec<PendingWrite>, serial: &str) {
    let is_it =
        |write: &PendingWrite| write.purchase().or(write.set_aside()).is_some_and(|weapon| weapon.serial == serial);
    if let Some(place) = writes.iter().position(is_it) {
        writes.remove(place);
    }
}

/// Sets every purchase of this serial aside, where it stands in the list.
pub fn set_aside(writes: &mut [PendingWrite], serial: &str) {
    for write in writes {
        if let Some(weapon) = write.purchase().filter(|weapon| weapon.serial == serial) {
            *write = PendingWrite::SetAside(weapon.clone());
        }
    }
}

/// Removes a finished retirement. What was bought before it was the old character's, and so gets their new id.
pub fn finish_retirement(writes: &mut Vec<PendingWrite>, id: &CharacterId, retired_id: &CharacterId) {
    let Some(place) = writes.iter().position(|write| write.retires(id)) else { return };
    writes.remove(place);
    for write in &mut writes[..place] {
        if let PendingWrite::Register(weapon) | PendingWrite::SetAside(weapon) = write {
            weapon.change_owner(id, retired_id);
        }
    }
}
