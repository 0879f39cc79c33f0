//! A player who is locked out of every department. Each of their characters has a row, and the account that those rows
//! name covers the characters that they make later.

use serde::Deserialize;

use crate::rules::characters::Character;
use crate::rules::schema::ids::CharacterId;
use crate::rules::schema::row::{JournalledRow, RowKind};
use crate::rules::schema::tables::LockoutColumn;

#[derive(Clone, PartialEq, Deserialize)]
pub struct Lockout {
    pub id: i64,
    pub character_id: CharacterId,
    /// It is `None` if the account was not known, or if version 1.2 made the row. It then covers only that character.
    pub account: Option<String>,
}

/// Whoever plays some characters.
#[derive(Clone)]
pub struct Account {
    /// The names that are known for it. The first is the one to store.
    pub keys: Vec<String>,
    /// The character who was named comes first.
    pub characters: Vec<Character>,
}

impl Lockout {
    pub fn covers(&self, id: &CharacterId, accounts: &[String]) -> bool {
        self.character_id.is(&id.0) || self.account.as_ref().is_some_and(|account| accounts.contains(account))
    }
}

impl Account {
    pub fn ids(&self) -> Vec<CharacterId> {
        self.characters.iter().map(|character| character.id.clone()).collect()
    }
}

pub fn is_locked_out(lockouts: &[Lockout], id: &CharacterId, accounts: &[String]) -> bool {
    lockouts.iter().any(|lockout| lockout.covers(id, accounts))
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
            LockoutColumn::Account => self.account.clone(),
        }
    }
}
