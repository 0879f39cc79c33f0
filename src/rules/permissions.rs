//! What a rank's list of permissions allows.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

pub const EVERYTHING: &str = "*";

/// It is read from the JSON text of a column.
#[derive(Clone, Default, PartialEq, Deserialize, Serialize)]
#[serde(from = "String")]
pub struct Permissions(pub Vec<String>);

#[derive(Deserialize)]
#[serde(untagged)]
enum Listed {
    Permission(String),
    Junk(IgnoredAny),
}

/// Anything but a JSON list grants nothing.
impl From<String> for Permissions {
    fn from(stored: String) -> Self {
        let listed: Vec<Listed> = serde_json::from_str(&stored).unwrap_or_default();
        let permissions = listed.into_iter().filter_map(|entry| match entry {
            Listed::Permission(permission) => Some(permission),
            Listed::Junk(_) => None,
        });
        Self(permissions.collect())
    }
}

impl Permissions {
    pub fn everything() -> Self {
        Self(vec![EVERYTHING.to_owned()])
    }

    /// What text that is no JSON list was probably meant as. Of a map, the names that are not switched off count.
    pub fn guess(stored: &str) -> Self {
        let words = stored.split(|character: char| !character.is_alphanumeric() && !"._-*".contains(character));
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        let is_off = |place: usize| matches!(words.get(place + 1), Some(&("false" | "0" | "null")));
        let names = words
            .iter()
            .enumerate()
            .filter(|(place, word)| !["true", "false", "null", "0", "1"].contains(word) && !is_off(*place));
        Self(names.map(|(_, name)| (*name).to_owned()).collect())
    }

    pub fn stored(&self) -> String {
        serde_json::to_string(&self.0).unwrap_or_default()
    }

    pub fn is_admin(&self) -> bool {
        self.0.iter().any(|permission| permission == EVERYTHING)
    }

    /// What each wildcard stands for: every permission that starts with it.
    pub fn prefixes(&self) -> impl Iterator<Item = &str> {
        let areas = self.0.iter().filter_map(|permission| permission.strip_suffix(EVERYTHING));
        areas.filter(|area| area.is_empty() || area.ends_with('.'))
    }
}
