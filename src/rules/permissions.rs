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

    /// A wildcard is allowed only by itself or a wider one.
    pub fn allows(&self, permission: &str) -> bool {
        self.0.iter().any(|held| held == permission) || self.prefixes().any(|prefix| permission.starts_with(prefix))
    }

    /// `wanted` in place of this resource's own permissions. Those of others stay, unless they are `revoked`.
    #[must_use]
    pub fn edited(&self, wanted: Option<&[String]>, revoked: &[String]) -> Self {
        let stays = |held: &&String| wanted.is_none_or(|wanted| wanted.contains(held) || !is_ours(held));
        let mut edited: Vec<String> = Vec::new();
        for permission in self.0.iter().filter(stays).chain(wanted.into_iter().flatten()) {
            if !edited.contains(permission) && !revoked.contains(permission) {
                edited.push(permission.clone());
            }
        }
        Self(edited)
    }

    /// What each wildcard stands for: every permission that starts with it.
    pub fn prefixes(&self) -> impl Iterator<Item = &str> {
        let areas = self.0.iter().filter_map(|permission| permission.strip_suffix(EVERYTHING));
        areas.filter(|area| area.is_empty() || area.ends_with('.'))
    }
}

/// One of [`OURS`], or a wildcard for any.
pub fn is_ours(permission: &str) -> bool {
    let alone = Permissions(vec![permission.to_owned()]);
    OURS.iter().any(|own| alone.allows(own))
}
