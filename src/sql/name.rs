//! Names of tables, columns and indexes.

use derive_more::Display;

use super::{Sql, SqlPart};

/// A table, column or index name that is safe between backticks.
#[derive(Clone, Display, PartialEq, Eq)]
pub struct Name(String);

impl Name {
    pub const RULE: &str = "up to 64 letters, digits, spaces and _ $ -";

    pub fn parse(text: &str) -> Option<Self> {
        let is_allowed = |character: char| character.is_alphanumeric() || "_$- ".contains(character);
        ((1..=64).contains(&crate::text::length(text)) && text.chars().all(is_allowed)).then(|| Self(text.to_owned()))
    }

    /// A name that is part of this program.
    pub fn fixed(text: &'static str) -> Self {
        Self(text.to_owned())
    }

    #[must_use]
    pub fn numbered(&self, number: usize) -> Self {
        Self(format!("{}_{number}", self.0))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl SqlPart for Name {
    fn write(&self, sql: &mut Sql) {
        sql.query.extend(["`", &self.0, "`"]);
    }
}
