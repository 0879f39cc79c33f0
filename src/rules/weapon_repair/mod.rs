//! `mdt_fixweaponmodels`: a table's rows, counted by whether their model is valid, can be remapped or is unmatched.
//! `weapons/catalogue.rs` decides which of those a model is.

mod table;

use std::collections::{BTreeMap, HashSet};

pub use self::table::WeaponTable;
use crate::rules::weapons::{Catalogue, ModelMatch};

/// How many distinct values of each kind are remembered. Rows with further values are still counted.
const MAX_VALUES: usize = 2_000;

#[derive(Default)]
pub struct Tally {
    pub valid_rows: i64,
    pub remap_rows: i64,
    pub unmatched_rows: i64,
    /// What each stored value is to become.
    pub remaps: BTreeMap<String, Remap>,
    pub has_more_remaps: bool,
    pub valid_values: HashSet<String>,
    /// How many rows have each unmatched value.
    pub unmatched: BTreeMap<String, i64>,
}

pub struct Remap {
    pub model: String,
    pub rows: i64,
}

impl Tally {
    pub fn count(&mut self, catalogue: &Catalogue, value: String, rows: i64) {
        let add = |total: &mut i64| *total = total.saturating_add(rows);
        match catalogue.classify(&value) {
            ModelMatch::Valid(_) => {
                add(&mut self.valid_rows);
                if self.valid_values.len() < MAX_VALUES {
                    self.valid_values.insert(value);
                }
            }
            ModelMatch::Remap(name) => {
                add(&mut self.remap_rows);
                if self.remaps.len() < MAX_VALUES || self.remaps.contains_key(&value) {
                    let remap = self.remaps.entry(value).or_insert_with(|| Remap { model: name.to_owned(), rows: 0 });
                    add(&mut remap.rows);
                } else {
                    self.has_more_remaps = true;
                }
            }
            ModelMatch::Ambiguous(_) | ModelMatch::Unknown => {
                add(&mut self.unmatched_rows);
                if self.unmatched.len() < MAX_VALUES || self.unmatched.contains_key(&value) {
                    add(self.unmatched.entry(value).or_default());
                }
            }
        }
    }

    pub fn total_rows(&self) -> i64 {
        self.valid_rows.saturating_add(self.remap_rows).saturating_add(self.unmatched_rows)
    }

    pub fn knows_every_unmatched_value(&self) -> bool {
        self.unmatched.values().copied().fold(0, i64::saturating_add) == self.unmatched_rows
    }
}

#[cfg(test)]
mod tests;
