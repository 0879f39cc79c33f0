//! Weapons: from a label to a hash name, and what a repair finds in a table.

mod catalogue;
mod pictures;
mod tally;

use serde::{Deserialize, Serialize};

pub use self::catalogue::{Catalogue, Item, ModelMatch, PREFIX, hash_name, weapon_name};
pub use self::pictures::{PictureFile, PictureFolder, Pictures};
pub use self::tally::Tally;
use crate::rules::ids::CharacterId;
use crate::rules::row::{JournalledRow, RowKind};
use crate::rules::schema::tables::{WEAPONS, WeaponColumn};
use crate::sql::Name;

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

/// A table of weapons, ours or another resource's, and the columns that a repair needs.
#[derive(Clone)]
pub struct WeaponTable {
    pub table: Name,
    pub key: Name,
    pub serial: Name,
    pub model: Name,
}

impl WeaponTable {
    pub fn own() -> Self {
        Self::fixed(WEAPONS.name, "model")
    }

    pub fn fixed(table: &'static str, model: &'static str) -> Self {
        Self {
            table: Name::fixed(table),
            key: Name::fixed("id"),
            serial: Name::fixed("serial"),
            model: Name::fixed(model),
        }
    }

    pub fn names(&self) -> [&Name; 4] {
        [&self.table, &self.key, &self.serial, &self.model]
    }

    /// What to do if the table is not as a repair needs it.
    pub fn advice(&self) -> &'static str {
        if self.table.as_str() == WEAPONS.name {
            "Run mdt_runmigration, then try again."
        } else {
            "Check weapons.targets in config.lua."
        }
    }
}
