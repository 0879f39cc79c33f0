//! What a refresh added, removed and renamed.

use super::{Vehicle, Vehicles};

const MAX_LISTED_PER_KIND: usize = 20;

pub struct VehicleChanges<'a> {
    added: Vec<&'a Vehicle>,
    removed: Vec<&'a Vehicle>,
    renamed: Vec<(&'a Vehicle, &'a Vehicle)>,
}

impl<'a> VehicleChanges<'a> {
    pub fn between(old: &'a Vehicles, new: &'a Vehicles) -> Self {
        let only_in = |these: &'a Vehicles, others: &Vehicles| {
            these.iter().filter(|(hash, _)| !others.contains_key(hash)).map(|(_, vehicle)| vehicle).collect()
        };
        let in_both = new.iter().filter_map(|(hash, now)| Some((old.get(hash)?, now)));
        let renamed = in_both.filter(|(was, now)| was.label != now.label).collect();
        Self { added: only_in(new, old), removed: only_in(old, new), renamed }
    }

    pub fn summary(&self) -> String {
        format!("{} added, {} removed, {} renamed", self.added.len(), self.removed.len(), self.renamed.len())
    }

    pub fn lines(&self) -> Vec<String> {
        let describe = |vehicle: &&Vehicle| format!("{} ({})", vehicle.model, vehicle.label);
        let renamed =
            list("renamed", &self.renamed, |(was, now)| format!("{} ({} -> {})", now.model, was.label, now.label));
        [list("added", &self.added, describe), list("removed", &self.removed, describe), renamed].concat()
    }
}

fn list<T>(change: &str, items: &[T], describe: impl Fn(&T) -> String) -> Vec<String> {
    let rest = (items.len() > MAX_LISTED_PER_KIND).then(|| format!("{} more", items.len() - MAX_LISTED_PER_KIND));
    items.iter().take(MAX_LISTED_PER_KIND).map(describe).chain(rest).map(|line| format!("{change} {line}")).collect()
}
