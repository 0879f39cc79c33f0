//! What a rank's list of permissions allows.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

pub const EVERYTHING: &str = "*";
pub const VIEW_RECORDS: &str = "records.view";
pub const EDIT_WEAPONS: &str = "weapons.edit";
pub const EDIT_CHARGES: &str = "charges.edit";
pub const VIEW_ROSTER: &str = "roster.view";
pub const HIRE: &str = "roster.hire";
pub const SET_RANK: &str = "roster.rank";
pub const SET_STATUS: &str = "roster.status";
pub const SET_CALLSIGN: &str = "roster.callsign";
pub const EDIT_RANKS: &str = "ranks.edit";
pub const WHOLE_ROSTER: &str = "roster.*";

/// All that this resource checks.
pub const OURS: [&str; 9] =
    [VIEW_RECORDS, EDIT_WEAPONS, EDIT_CHARGES, VIEW_ROSTER, HIRE, SET_RANK, SET_STATUS, SET_CALLSIGN, EDIT_RANKS];

/// It is read from the JSON text of a column.
#[derive(Clone, Default, PartialEq, Deserialize, Serialize)]
#[serde(from = "String")]
pub struct Permissions(pub Vec<String>);

#[derive(Deserialize)]
#[serde(untagged)]
enum ListEntry {
    Permission(String),
    Junk(IgnoredAny),
}

/// Anything but a JSON list grants nothing.
impl From<String> for Permissions {
    fn from(stored: String) -> Self {
        let listed: Vec<ListEntry> = serde_json::from_str(&stored).unwrap_or_default();
        let permissions = listed.into_iter().filter_map(|entry| match entry {
            ListEntry::Permission(permission) => Some(permission),
            ListEntry::Junk(_) => None,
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

    /// A wildcard is allowed only by itself or a wider one.
    pub fn allows(&self, permission: &str) -> bool {
        self.0.iter().any(|held| held == permission) || self.prefixes().any(|prefix| permission.starts_with(prefix))
    }

    /// `wanted` in place of this resource's own permissions. Those of others stay.
    #[must_use]
    pub fn with_ours(&self, wanted: &[String]) -> Self {
        let mut edited = Self(self.0.iter().filter(|held| wanted.contains(held) || !is_ours(held)).cloned().collect());
        for permission in wanted {
            edited.grant(permission);
        }
        edited
    }

    pub fn grant(&mut self, permission: &str) {
        if !self.0.iter().any(|held| held == permission) {
            self.0.push(permission.to_owned());
        }
    }

    /// A wildcard of ours that covers it goes too, and leaves behind the others of ours that it stood for.
    pub fn revoke(&mut self, permission: &str) {
        let covers = |wide: &str, narrow: &str| Self(vec![wide.to_owned()]).allows(narrow);
        let is_kept = |own: &&str| self.allows(own) && (permission == EVERYTHING || !covers(permission, own));
        let kept: Vec<_> = OURS.into_iter().filter(is_kept).collect();
        self.0.retain(|held| held != permission && !(is_ours(permission) && covers(held, permission)));
        for own in kept {
            if !self.allows(own) {
                self.grant(own);
            }
        }
    }

    /// What each wildcard stands for: every permission that starts with it.
    pub fn prefixes(&self) -> impl Iterator<Item = &str> {
        let areas = self.0.iter().filter_map(|permission| permission.strip_suffix(EVERYTHING));
        areas.filter(|area| area.is_empty() || area.ends_with('.'))
    }
}

/// One of [`OURS`], or a wildcard for any.
fn is_ours(permission: &str) -> bool {
    let alone = Permissions(vec![permission.to_owned()]);
    OURS.iter().any(|own| alone.allows(own))
}

#[cfg(test)]
mod tests;
