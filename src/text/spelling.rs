//! What somebody probably meant to type.

use super::length;

/// Measuring a distance is slow, so only this many of the most promising candidates get it.
const MEASURED: usize = 40;

/// The candidate that `word` is most likely a slip for: at most one edit in four letters, and at most three.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let (own, allowed) = (Letters::of(&word), (length(&word) / 4).min(3));
    let mut by_fewest_edits = vec![Vec::new(); allowed + 1];
    for candidate in candidates {
        if let Some(peers) = by_fewest_edits.get_mut(own.fewest_edits_to(Letters::of(candidate))) {
            peers.push(candidate);
        }
    }
    let promising = by_fewest_edits.into_iter().flatten().take(MEASURED);
    let measured = promising.map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate));
    measured.filter(|(distance, _)| *distance <= allowed).min().map(|(_, candidate)| candidate)
}

/// A word's length, and which characters it has once and which again.
#[derive(Clone, Copy, Default)]
struct Letters {
    count: usize,
    once: u64,
    again: u64,
}

impl Letters {
    fn of(word: &str) -> Self {
        let mut letters = Self::default();
        for &byte in word.as_bytes() {
            let bit = match byte {
                0x80..0xC0 => continue,
                0xC0.. => 1,
                b'A'..=b'Z' | b'a'..=b'z' => 1 << (byte & 31),
                _ => 1 << (32 + (byte & 31)),
            };
            letters =
                Self { count: letters.count + 1, once: letters.once | bit, again: letters.again | letters.once & bit };
        }
        letters
    }

    /// An edit takes away one character at most, and adds one at most.
    fn fewest_edits_to(self, other: Self) -> usize {
        let only_in =
            |left: Self, right: Self| (left.once & !right.once).count_ones() + (left.again & !right.again).count_ones();
        (only_in(self, other).max(only_in(other, self)) as usize).max(self.count.abs_diff(other.count))
    }
}

/// The choice that `word` is a slip for, or short for.
pub fn likely<'a>(word: &str, choices: &[&'a str]) -> Option<&'a str> {
    let longer_name = || choices.iter().copied().find(|choice| word.len() >= 3 && choice.starts_with(word));
    nearest(word, choices.iter().copied()).or_else(longer_name)
}

/// What to say after "there is no such thing": the likely choice, or else all of them.
pub fn suggest(word: &str, choices: &[&str]) -> String {
    match likely(word, choices) {
        Some(choice) => format!("Did you mean {choice}?"),
        None => format!("Use one of: {}.", choices.join(", ")),
    }
}
