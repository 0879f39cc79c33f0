//! Text files in whichever encoding an editor saved them.

use std::collections::BTreeSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// With fewer different words than this that are not ASCII, the detector often takes Western text for another language.
const ENOUGH_WORDS: usize = 12;

pub struct Decoded {
    /// The text, with `\n` for every line ending.
    pub text: String,
    /// The name of the code page, if it had to be guessed and the text is not plainly Windows-1252.
    pub guessed_code_page: Option<&'static str>,
}

pub fn decode(bytes: &[u8]) -> Decoded {
    let (text, code_page) = match (bytes, str::from_utf8(bytes)) {
        // Without a byte-order mark, the zero half of a first ASCII letter gives UTF-16 away.
        ([0xFF, 0xFE, ..] | [1..=0x7F, 0, ..], _) => (decode_as(UTF_16LE, bytes), None),
        ([0xFE, 0xFF, ..] | [0, 1..=0x7F, ..], _) => (decode_as(UTF_16BE, bytes), None),
        (_, Ok(text)) => (text.to_owned(), None),
        (_, Err(_)) => decode_code_page(bytes),
    };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() };
    Decoded { text, guessed_code_page: code_page }
}

/// Decodes a file that is not UTF-8. One that was edited in two programs can hold some UTF-8 too, which is kept.
fn decode_code_page(bytes: &[u8]) -> (String, Option<&'static str>) {
    let lines = || bytes.split_inclusive(|byte| *byte == b'\n');
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in lines().filter(|line| str::from_utf8(line).is_err()) {
        detector.feed(line, false);
    }
    let guess = detector.guess(None, Utf8Detection::Deny);
    let words = bytes.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    let words: BTreeSet<_> = words.filter(|word| str::from_utf8(word).is_err()).collect();
    let is_foreign = words.iter().any(|word| is_hardly_western(word));
    let code_page = if is_foreign || words.len() >= ENOUGH_WORDS { guess } else { WINDOWS_1252 };
    if code_page == WINDOWS_1252 {
        let pieces = bytes.utf8_chunks().map(|chunk| chunk.valid().to_owned() + &decode_as(code_page, chunk.invalid()));
        return (pieces.collect(), (is_foreign || guess != code_page).then(|| code_page.name()));
    }
    // A short line in a double-byte code page is often valid UTF-8 by chance.
    let decode_line = |line| match str::from_utf8(line) {
        Ok(text) if code_page.is_single_byte() => text.to_owned(),
        _ => decode_as(code_page, line),
    };
    (lines().map(decode_line).collect(), Some(code_page.name()))
}

/// Whether a word is mostly outside ASCII, as in another script, or holds ³, ¹ or ¿, which are Polish letters.
fn is_hardly_western(word: &[u8]) -> bool {
    let is_polish = |three: &[u8]| b"\xB3\xB9\xBF".contains(&three[1]) && three[2].is_ascii_alphabetic();
    // The no-break space and the quotes « » “ ” do not count.
    let outside_ascii = word.iter().filter(|byte| !byte.is_ascii() && !b"\xA0\xAB\xBB\x93\x94".contains(byte)).count();
    (outside_ascii >= 4 && outside_ascii * 2 > word.len()) || word.windows(3).any(is_polish)
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> String {
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

/// What to say after the name of a value that [`is_garbled`].
pub const GARBLED: &str = "is garbled: its letters were lost when the file was saved. Open it in Notepad, type them \
                           again, and use Save As with the encoding UTF-8.";

/// Whether this is what is left of letters that were saved in an encoding that lacks them.
pub fn is_garbled(text: &str) -> bool {
    text.starts_with("????") || text.contains(char::REPLACEMENT_CHARACTER)
}
