//! A character who is locked out of every department.

use serde::Deserialize;

use crate::rules::ids::CharacterId;
use crate::rules::row::{JournalledRow, RowKind};
use crate::rules::schema::tables::LockoutColumn;

#[derive(Clone, PartialEq, Deserialize)]
pub struct Lockout {
    pub id: i64,
    pub character_id: CharacterId,
}

pub fn is_locked_out(lockouts: &[Lockout], id: &CharacterId) -> bool {
    lockouts.iter().any(|lockout| lockout.character_id.is(&id.0))
}

impl JournalledRow for Lockout {
    const KIND: RowKind = RowKind::Lockout;
    type Column = LockoutColumn;

    fn id(&self) -> i64 {
        self.id
    }

    fn value(&self, column: LockoutColumn) -> Option<String> {
        match column {
            LockoutColumn::CharacterId => Some(self.character_id.to_string()),
        }
    }
}
