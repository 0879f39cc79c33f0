//! Text as people type and save it.

mod amount;
mod encoding;
pub mod json;
mod names;
mod spelling;

pub use self::amount::parse_amount;
pub use self::encoding::{GARBLED, decode, is_garbled};
pub use self::names::{
    NAME_GAPS, SPECIAL_LETTERS, has_digit, has_words, name_key, search_words, searched_id, without_accents,
};
pub use self::spelling::{likely, nearest, suggest};

/// Whether it is a control character, or one that reorders, breaks or hides text.
pub fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// Whether it has no place in a name or a sentence. Persian and joined emoji need the two joiners, and text in two
/// directions needs the two marks.
pub fn is_unprintable(character: char) -> bool {
    is_invisible(character) && !matches!(character, '\u{200c}'..='\u{200f}')
}

/// Whether a reader would see nothing of it.
pub fn is_blank(text: &str) -> bool {
    let is_filler = |character| matches!(character, '\u{ad}' | '\u{2060}' | '\u{2800}' | '\u{3164}');
    text.chars().all(|character| character.is_whitespace() || is_invisible(character) || is_filler(character))
}

/// The length as a `VARCHAR` counts it.
pub fn length(text: &str) -> usize {
    text.chars().count()
}

pub fn cut(text: &str, max_characters: usize) -> String {
    text.chars().take(max_characters).collect()
}

/// Cuts text for display, and ends it with dots if anything is missing.
pub fn excerpt(text: &str, max_characters: usize) -> String {
    if length(text) <= max_characters { text.to_owned() } else { cut(text, max_characters) + "..." }
}

/// A word as it must be typed in the console.
pub fn quoted_if_spaced(word: &str) -> String {
    if word.contains([' ', ';']) { format!("\"{word}\"") } else { word.to_owned() }
}

pub fn same_ignoring_case(left: &str, right: &str) -> bool {
    left == right || left.to_lowercase() == right.to_lowercase()
}

pub fn join<T: AsRef<str>>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.as_ref().to_owned()).collect::<Vec<_>>().join(separator)
}

/// Escapes text for `ox_lib`, which renders menus as markdown, where a name could load an image or hide a line.
pub fn escape_markdown(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.trim().chars() {
        if character.is_ascii_punctuation() && !",'\"".contains(character) {
            escaped.push('\\');
        }
        escaped.push(if is_unprintable(character) { ' ' } else { character });
    }
    escaped
}

/// Keeps escaped text from becoming a link or a ping. Markdown with automatic links ignores backslashes in those, so an
/// invisible word joiner goes after `www` and before `:`, and on both sides of `@`.
pub fn break_links(escaped: &str) -> String {
    let mut broken = String::new();
    for character in escaped.replace(r"\:", "\u{2060}\\:").replace(r"\@", "\u{2060}\\@\u{2060}").chars() {
        broken.push(character);
        if broken.as_bytes().last_chunk::<3>().is_some_and(|last| last.eq_ignore_ascii_case(b"www")) {
            broken.push('\u{2060}');
        }
    }
    broken
}

/// One of our own verbs as it begins a sentence about the past, such as "Created".
pub fn past_tense(verb: &str) -> String {
    match verb {
        "give" => "Gave".to_owned(),
        "make" => "Made".to_owned(),
        "take" => "Took".to_owned(),
        "set" => "Set".to_owned(),
        "flag" => "Flagged".to_owned(),
        _ => format!("{}{}ed", verb[..1].to_uppercase(), verb[1..].trim_end_matches('e')),
    }
}

#[cfg(test)]
mod tests;
