//! Weapons: from a label to a hash name, their pictures, and the purchases that wait.

pub mod backlog;
mod catalogue;
mod pictures;

use serde::{Deserialize, Serialize};

pub use self::catalogue::{Catalogue, Item, ModelMatch, PREFIX, hash_name, weapon_name};
pub use self::pictures::{PictureFile, PictureFolder, Pictures};
use crate::rules::schema::ids::CharacterId;
use crate::rules::schema::row::{JournalledRow, RowKind};
use crate::rules::schema::tables::WeaponColumn;

/// The `MdtWeapon` of `types/mdt_admin.lua`.
#[derive(Clone, PartialEq, Deserialize, Serialize)]
pub struct Weapon {
    pub serial: String,
    pub model: String,
    pub owner: Option<CharacterId>,
}

/// The `MdtRegisteredWeapon` of `types/mdt_admin.lua`.
#[derive(Clone, Deserialize, Serialize)]
pub struct RegisteredWeapon {
    pub id: i64,
    pub serial: String,
    pub model: String,
    pub owner: Option<CharacterId>,
    pub flag: Option<String>,
}

impl Weapon {
    /// Gives it to `new`, if `old` owns it.
    pub fn change_owner(&mut self, old: &CharacterId, new: &CharacterId) {
        if self.owner.as_ref().is_some_and(|owner| owner.is(&old.0)) {
            self.owner = Some(new.clone());
        }
    }
}

impl JournalledRow for RegisteredWeapon {
    const KIND: RowKind = RowKind::Weapon;

    type Column = WeaponColumn;

    fn id(&self) -> i64 {
        self.id
    }

    fn value(&self, column: WeaponColumn) -> Option<String> {
        Some(match column {
            WeaponColumn::Serial => self.serial.clone(),
            WeaponColumn::Model => self.model.clone(),
            WeaponColumn::Owner => self.owner.as_ref()?.to_string(),
            WeaponColumn::Flag => self.flag.clone()?,
        })
    }
}

#[cfg(test)]
mod tests;
