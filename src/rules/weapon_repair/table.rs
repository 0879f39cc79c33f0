//! The table that a repair is about.

use crate::rules::schema::tables::WEAPONS;
use crate::sql::Name;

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
