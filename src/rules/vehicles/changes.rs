//! What a refresh added, removed and renamed.

use super::{Vehicle, Vehicles};

const LISTED_OF_EACH: usize = 20;

pub struct VehicleChanges<'a> {
    added: Vec<&'a Vehicle>,
    removed: Vec<&'a Vehicle>,
    renamed: Vec<Renamed<'a>>,
}

struct Renamed<'a> {
    was: &'a Vehicle,
    now: &'a Vehicle,
}

impl<'a> VehicleChanges<'a> {
    /// One walk through both, which are in the order of their hashes.
    pub fn between(old: &'a Vehicles, new: &'a Vehicles) -> Self {
        let mut changes = Self { added: Vec::new(), removed: Vec::new(), renamed: Vec::new() };
        let mut old = old.iter().peekable();
        for (hash, now) in new {
            while let Some((_, gone)) = old.next_if(|(other, _)| *other < hash) {
                changes.removed.push(gone);
            }
            match old.next_if(|(other, _)| *other == hash) {
                None => changes.added.push(now),
                Some((_, was)) if was.label != now.label => changes.renamed.push(Renamed { was, now }),
                Some(_) => {}
            }
        }
        changes.removed.extend(old.map(|(_, gone)| gone));
        changes
    }

    pub fn summary(&self) -> String {
        format!("{} added, {} removed, {} renamed", self.added.len(), self.removed.len(), self.renamed.len())
    }

    pub fn lines(&self) -> Vec<String> {
        let describe = |vehicle: &&Vehicle| format!("{} ({})", vehicle.model, vehicle.label);
        let renaming = |Renamed { was, now }: &Renamed| format!("{} ({} -> {})", now.model, was.label, now.label);
        [
            list("added", &self.added, describe),
            list("removed", &self.removed, describe),
            list("renamed", &self.renamed, renaming),
        ]
        .concat()
    }
}

fn list<T>(change: &str, items: &[T], describe: impl Fn(&T) -> String) -> Vec<String> {
    let rest = items.len().checked_sub(LISTED_OF_EACH).filter(|rest| *rest > 0).map(|rest| format!("{rest} more"));
    items.iter().take(LISTED_OF_EACH).map(describe).chain(rest).map(|line| format!("{change} {line}")).collect()
}
