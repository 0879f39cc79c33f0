//! What somebody probably meant to type.

use super::length;

/// The candidate that `word` is most likely a slip for: at most one edit in four letters, and at most three.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let allowed = (length(&word) / 4).min(3);
    // Comparing is slow, and each letter more or less is an edit.
    let candidates = candidates.into_iter().filter(|candidate| length(candidate).abs_diff(length(&word)) <= allowed);
    let distances = candidates.map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate));
    distances.filter(|(distance, _)| *distance <= allowed).min().map(|(_, candidate)| candidate)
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
