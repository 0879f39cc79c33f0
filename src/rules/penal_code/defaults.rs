//! How the stored charges stand to `data/charges.json`, and whether copying that file would cost the owner's work.

use std::collections::{HashMap, HashSet};

use super::Charge;

/// The [`checksum_of_all`] charges in the file that comes with the resource.
pub const SHIPPED_CHECKSUM: i64 = 492_520_438_143;

#[derive(Default)]
pub struct DefaultsComparison {
    /// The codes of charges that came from an earlier file, and that this one lacks.
    pub dropped: Vec<String>,
    /// Those that have been edited in the file since they came from it.
    pub behind: Vec<String>,
    /// Those that differ, where nothing tells which side was edited.
    pub unexplained: Vec<String>,
    /// How many of the file's charges have no row.
    pub absent: usize,
    /// Whether an import would overwrite an edit of the owner's, or bring back a charge that they removed.
    pub import_does_harm: bool,
    /// Whether `--replace` would do that, or remove a charge of theirs.
    pub replace_does_harm: bool,
}

/// `missing` are the file's charges that have no row, and were not removed on purpose.
pub fn compare(defaults: &[Charge], stored: Vec<Charge>, missing: &[&Charge]) -> DefaultsComparison {
    let is_owners = |row: &Charge| row.file_checksum != Some(row.checksum());
    let missing: HashSet<_> = missing.iter().map(|charge| &charge.code).collect();
    let mut rows: HashMap<_, _> = stored.into_iter().map(|row| (row.code.to_lowercase(), row)).collect();
    let mut comparison = DefaultsComparison::default();
    let mut removed = HashSet::new();
    for charge in defaults {
        let Some(row) = rows.remove(&charge.code.to_lowercase()) else {
            comparison.absent += 1;
            removed.extend((!missing.contains(&charge.code)).then(|| charge.checksum()));
            continue;
        };
        comparison.import_does_harm |= is_owners(&row) && row.checksum() != charge.checksum();
        match row.is_behind(charge) {
            Some(false) => {}
            Some(true) => comparison.behind.push(row.code),
            None => comparison.unexplained.push(row.code),
        }
    }
    let titles: HashSet<_> = defaults.iter().map(|charge| charge.title.to_lowercase()).collect();
    comparison.import_does_harm |=
        !removed.is_empty() || rows.values().any(|row| is_owners(row) && titles.contains(&row.title.to_lowercase()));
    comparison.replace_does_harm = comparison.import_does_harm || rows.values().any(is_owners);
    // Version 1.2 left the checksum on a charge to which an import gave another code.
    let is_dropped = |row: &Charge| row.file_checksum.is_some_and(|checksum| !removed.contains(&checksum));
    comparison.dropped = rows.into_values().filter(is_dropped).map(|row| row.code).collect();
    comparison.dropped.sort();
    // An update has put our file back, so what differs from it came from a file of the owner's.
    if checksum_of_all(defaults) == SHIPPED_CHECKSUM {
        comparison.import_does_harm = true;
        comparison.replace_does_harm = true;
    }
    comparison
}

pub fn checksum_of_all(charges: &[Charge]) -> i64 {
    charges.iter().map(Charge::checksum).sum()
}
