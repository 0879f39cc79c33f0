//! The encodings that Notepad saves. Written out because `encoding_rs` brings every other one along.

/// Windows-1252 from 0x80 to 0x9F; the rest of it is Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub fn decode(bytes: Vec<u8>) -> String {
    let text = match bytes[..] {
        // Without a byte-order mark, the zero half of a first ASCII letter gives UTF-16 away.
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| utf8_with_windows_1252(error.as_bytes())),
    };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    char::decode_utf16(units).map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Keeps what is valid UTF-8, since a file edited in two programs can hold both.
fn utf8_with_windows_1252(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(
            chunk.invalid().iter().map(|&byte| {
                WINDOWS_1252.chars().nth(usize::from(byte.wrapping_sub(0x80))).unwrap_or(char::from(byte))
            }),
        );
    }
    text
}

/// Continues the name of a value.
pub const GARBLED: &str = "is garbled: the file was saved in a code page other than Windows-1252, such as 1251 or \
                           GBK. Open it in Notepad, check that it reads well, and use Save As with the encoding UTF-8.";

/// Whether this is evidently another code page read as Windows-1252, or what a save in the wrong one left.
pub fn is_garbled(text: &str) -> bool {
    if text.is_ascii() {
        return text.starts_with("????");
    }
    let characters: Vec<_> = text.chars().collect();
    let is_upper_half =
        |character: &char| ('\u{80}'..='\u{ff}').contains(character) || WINDOWS_1252.contains(*character);
    // No Western word has four such letters in a row, or a sign such as the ³ of a Polish ł between two letters.
    let is_run = |four: &[char]| {
        four.iter().all(is_upper_half) && four.iter().filter(|letter| letter.is_alphabetic()).count() > 1
    };
    let is_sign_in_word =
        |three: &[char]| "³¹£¥¿¯¾¼¤©¶¨".contains(three[1]) && three[0].is_alphabetic() && three[2].is_alphabetic();
    text.contains(char::REPLACEMENT_CHARACTER)
        || characters.windows(4).any(is_run)
        || characters.windows(3).any(is_sign_in_word)
}
