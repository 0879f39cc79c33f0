//! Text as people type and save it.

mod encoding;
pub mod json;
mod spelling;

pub use self::encoding::{GARBLED, decode, is_garbled};
pub use self::spelling::{likely, nearest, suggest};

/// Control characters, and those that reorder, break or hide text.
pub fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// The length as a `VARCHAR` counts it.
pub fn length(text: &str) -> usize {
    text.chars().count()
}

pub fn cut(text: &str, max_characters: usize) -> String {
    text.chars().take(max_characters).collect()
}

/// Cut for display, showing that it was.
pub fn excerpt(text: &str, max_characters: usize) -> String {
    if length(text) <= max_characters { text.to_owned() } else { cut(text, max_characters) + "..." }
}

/// As it must be typed on the console.
pub fn quoted_if_spaced(word: &str) -> String {
    if word.contains([' ', ';']) { format!("\"{word}\"") } else { word.to_owned() }
}

pub fn same_ignoring_case(left: &str, right: &str) -> bool {
    left.to_lowercase() == right.to_lowercase()
}

/// Whether `text` has every word of `typed`, in any letter case and with or without the accents of Latin letters.
pub fn has_words(text: &str, typed: &str) -> bool {
    let text = without_accents(text);
    without_accents(typed).split_whitespace().all(|word| text.contains(word))
}

/// The database does this for saved names. Unicode's own tables would add a tenth to the module.
fn without_accents(text: &str) -> String {
    const ACCENTED: &str = "àáâãäåāăąçćčďèéêëēėęěğìíîïīįıłľñńňòóôõöøōőřśşšșťțùúûüūůűýÿźżž";
    const PLAIN: &str = "aaaaaaaaacccdeeeeeeeegiiiiiiillnnnoooooooorssssttuuuuuuuyyzzz";
    let plain =
        |letter| ACCENTED.chars().zip(PLAIN.chars()).find(|(accented, _)| *accented == letter).map(|(_, plain)| plain);
    text.to_lowercase()
        .chars()
        .map(|letter| if letter.is_ascii() { letter } else { plain(letter).unwrap_or(letter) })
        .collect()
}

pub fn join<T: AsRef<str>>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.as_ref().to_owned()).collect::<Vec<_>>().join(separator)
}

/// `ox_lib` renders menus as markdown, where a name could otherwise load an image or hide a line.
pub fn escape_markdown(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.trim().chars() {
        if character.is_ascii_punctuation() && !",'\"".contains(character) {
            escaped.push('\\');
        }
        escaped.push(if is_invisible(character) { ' ' } else { character });
    }
    escaped
}
