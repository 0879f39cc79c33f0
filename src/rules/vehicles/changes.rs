//! Says what a refresh added, removed and renamed.

use super::{Vehicle, Vehicles};
use crate::console::Console;

const LISTED_OF_EACH: usize = 20;

pub(super) fn report(console: &Console, source: i32, previous: Option<&Vehicles>, new: &Vehicles) {
    let none = Vehicles::new();
    let old = previous.unwrap_or(&none);
    let only_in = |side: &'_ Vehicles, other: &Vehicles| -> Vec<u32> {
        side.keys().copied().filter(|hash| !other.contains_key(hash)).collect()
    };
    let (added, removed) = (only_in(new, old), only_in(old, new));
    let renamed: Vec<_> =
        new.iter().filter_map(|(hash, now)| Some((old.get(hash).filter(|was| was.label != now.label)?, now))).collect();
    let (count, changed) = (new.len(), renamed.len());
    console.say(&format!(
        "Cached {count} vehicles from player {source}: {} added, {} removed, {changed} renamed.",
        added.len(),
        removed.len()
    ));
    if previous.is_none() {
        return;
    }
    let describe = |vehicle: &Vehicle| format!("{} ({})", vehicle.model, vehicle.label);
    list(console, "added", added.len(), added.iter().filter_map(|hash| new.get(hash)).map(describe));
    list(console, "removed", removed.len(), removed.iter().filter_map(|hash| old.get(hash)).map(describe));
    list(
        console,
        "renamed",
        changed,
        renamed.iter().map(|(was, now)| format!("{} ({} -> {})", now.model, was.label, now.label)),
    );
}

fn list(console: &Console, change: &str, count: usize, lines: impl Iterator<Item = String>) {
    lines.take(LISTED_OF_EACH).for_each(|line| console.item(&format!("{change} {line}")));
    if count > LISTED_OF_EACH {
        console.item(&format!("{change} {} more", count - LISTED_OF_EACH));
    }
}
