//! Comparing names as people type them: in any letter case, without accents, and with or without spaces.

/// What is ignored between the parts of a name.
pub const NAME_GAPS: [&str; 2] = [" ", "-"];
/// The letters that a database's collation does not take for plain ones, each with what is typed for it.
pub const SPECIAL_LETTERS: [(&str, &str); 11] = [
    ("ł", "l"),
    ("ø", "o"),
    ("ı", "i"),
    ("đ", "d"),
    ("ð", "d"),
    ("þ", "th"),
    ("ß", "ss"),
    ("æ", "ae"),
    ("œ", "oe"),
    ("ħ", "h"),
    ("’", "'"),
];

/// The text in lower case, without the accents of Latin letters. Other scripts stay, as they do in a database search.
pub fn without_accents(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for letter in text.to_lowercase().chars() {
        match letter {
            '\u{c0}'..='\u{24f}' | '\u{1e00}'..='\u{1eff}' => {
                plain.push_str(deunicode::deunicode_char(letter).unwrap_or_default());
            }
            '\u{300}'..='\u{36f}' => {}
            '’' | '‘' | '´' | '`' => plain.push('\''),
            _ => plain.push(letter),
        }
    }
    plain
}

/// The words of a search, as they are compared.
pub fn search_words(typed: &str) -> Vec<String> {
    let plain = without_accents(typed);
    let words = plain.split(|character: char| character.is_whitespace() || character == ',');
    words.map(|word| word.replace('-', "")).filter(|word| !word.is_empty()).collect()
}

/// A name as it is compared, with no gaps.
pub fn name_key(name: &str) -> String {
    search_words(name).concat()
}

/// Whether `text` has every word of `typed`. Text with no word in it finds nothing.
pub fn has_words(text: &str, typed: &str) -> bool {
    let text = name_key(text);
    let words = search_words(typed);
    !words.is_empty() && words.iter().all(|word| text.contains(word))
}

pub fn has_digit(text: &str) -> bool {
    text.contains(|letter: char| letter.is_ascii_digit())
}

/// A character's id, if a search is to look in it. A short name, such as Char or Abe, is in many ids like `char1:0abe…`.
pub fn searched_id<'a>(id: &'a str, typed: &str) -> &'a str {
    if has_digit(typed) || !id.contains(':') { id } else { "" }
}
