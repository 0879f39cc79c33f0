//! Weapons: from a label to a hash name, and what a repair finds in a table.

mod catalogue;
mod tally;

use serde::{Deserialize, Serialize};

pub use self::catalogue::{Catalogue, ModelMatch, hash_name, weapon_name};
pub use self::tally::Tally;
use crate::rules::edit::{JournalledRow, RowKind, RowValues};
use crate::rules::ids::CharacterId;
use crate::rules::schema::tables::WEAPONS;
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

impl JournalledRow for RegisteredWeapon {
    const KIND: RowKind = RowKind::Weapon;

    fn id(&self) -> i64 {
        self.id
    }

    fn cells(&self) -> RowValues {
        let cells = RowValues::of(Self::KIND).text("serial", &*self.serial).text("model", &*self.model);
        cells.text("owner", self.owner.as_ref().map(|owner| &*owner.0)).text("flag", self.flag.as_deref())
    }
}

/// A table of weapons.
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

    pub fn advice(&self) -> &'static str {
        if self.table.as_str() == WEAPONS.name {
            "Run mdt_runmigration, then try again."
        } else {
            "Check weapons.targets in config.lua."
        }
    }
}
