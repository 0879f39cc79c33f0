//! What a rank's list of permissions allows.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use crate::text::nearest;

pub const EVERYTHING: &str = "*";
pub const VIEW_RECORDS: &str = "records.view";
pub const EDIT_WEAPONS: &str = "weapons.edit";
pub const EDIT_CHARGES: &str = "charges.edit";
pub const EDIT_VEHICLES: &str = "vehicles.edit";
pub const VIEW_ROSTER: &str = "roster.view";
pub const HIRE: &str = "roster.hire";
pub const SET_RANK: &str = "roster.rank";
pub const SET_STATUS: &str = "roster.status";
pub const SET_CALLSIGN: &str = "roster.callsign";
pub const EDIT_RANKS: &str = "ranks.edit";
pub const WHOLE_ROSTER: &str = "roster.*";

/// Every permission that this resource checks. Other resources may put their own on a rank too.
pub const OURS: [&str; 10] = [
    VIEW_RECORDS,
    EDIT_WEAPONS,
    EDIT_CHARGES,
    VIEW_ROSTER,
    HIRE,
    SET_RANK,
    SET_STATUS,
    SET_CALLSIGN,
    EDIT_RANKS,
    EDIT_VEHICLES,
];

/// A rank's permissions. They deserialise from the JSON text that the database stores.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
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

    /// Guesses what was meant by stored text that is not a JSON list. In a map, names set to false are left out.
    pub fn guess(stored: &str) -> Self {
        let words = stored.split(|character: char| !character.is_alphanumeric() && !"._-*".contains(character));
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        let is_off = |index: usize| matches!(words.get(index + 1), Some(&("false" | "0" | "null")));
        let is_name = |word: &str| !["true", "false", "null", "0", "1"].contains(&word);
        let names = words.iter().enumerate().filter(|(index, word)| is_name(word) && !is_off(*index));
        Self(names.map(|(_, name)| (*name).to_owned()).collect())
    }

    pub fn stored(&self) -> String {
        serde_json::to_string(&self.0).unwrap_or_default()
    }

    pub fn is_admin(&self) -> bool {
        self.0.iter().any(|permission| permission == EVERYTHING)
    }

    /// Whether the list has this permission, or a wildcard that covers it. Only a wildcard can cover a wildcard.
    pub fn allows(&self, permission: &str) -> bool {
        self.0.iter().any(|held| covers(held, permission))
    }

    /// What this list allows and `other` does not. Of a wildcard that `other` has in part, only the missing parts count.
    pub fn not_allowed_by(&self, other: &Self) -> Vec<&str> {
        let missing_parts = |held: &'_ String| -> Vec<&'static str> {
            OURS.into_iter().filter(|own| covers(held, own) && !other.allows(own)).collect()
        };
        let has_a_part =
            |held: &String| held != EVERYTHING && OURS.iter().any(|own| covers(held, own) && other.allows(own));
        let lost = self.0.iter().filter(|held| !other.allows(held));
        lost.flat_map(|held| if has_a_part(held) { missing_parts(held) } else { vec![held.as_str()] }).collect()
    }

    /// Returns the list with `wanted` in place of this resource's permissions. Those of other resources stay.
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

    /// Takes a permission away, or all that a wildcard other than `*` covers. If it is ours, a wildcard that covers it
    /// is replaced by the rest of ours that it covered.
    pub fn revoke(&mut self, permission: &str) {
        let is_kept = |own: &&str| self.allows(own) && (permission == EVERYTHING || !covers(permission, own));
        let kept: Vec<_> = OURS.into_iter().filter(is_kept).collect();
        let is_a_part = |held: &str| permission != EVERYTHING && covers(permission, held);
        self.0.retain(|held| {
            held != permission && !is_a_part(held) && !(is_ours(permission) && covers(held, permission))
        });
        for own in kept {
            if !self.allows(own) {
                self.grant(own);
            }
        }
    }

    /// The prefix of each wildcard in the list, such as `roster.` for `roster.*`.
    pub fn prefixes(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|permission| wildcard_prefix(permission))
    }
}

/// A permission that is not ours and looks like this one of ours.
#[derive(Debug, PartialEq)]
pub enum Slip {
    /// It is one letter away, or differs only in letter case.
    Certain(&'static str),
    /// It may be another resource's.
    Possible(&'static str),
}

pub fn slip_in(typed: &str) -> Option<Slip> {
    let known = OURS.into_iter().chain([WHOLE_ROSTER]);
    let is_a_part = |own: &&str| own.split('.').any(|part| part.eq_ignore_ascii_case(typed));
    let meant = nearest(typed, known.clone()).or_else(|| known.rev().find(is_a_part));
    let meant = meant.or(typed.eq_ignore_ascii_case("admin").then_some(EVERYTHING)).filter(|_| !is_ours(typed))?;
    let is_certain = strsim::osa_distance(&typed.to_lowercase(), meant) <= 1;
    Some(if is_certain { Slip::Certain(meant) } else { Slip::Possible(meant) })
}

fn wildcard_prefix(permission: &str) -> Option<&str> {
    permission.strip_suffix(EVERYTHING).filter(|prefix| prefix.is_empty() || prefix.ends_with('.'))
}

fn covers(held: &str, permission: &str) -> bool {
    held == permission || wildcard_prefix(held).is_some_and(|prefix| permission.starts_with(prefix))
}

/// Whether this is one of [`OURS`], or a wildcard that covers one.
fn is_ours(permission: &str) -> bool {
    OURS.iter().any(|own| covers(permission, own))
}
