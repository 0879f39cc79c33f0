//! Text files in whichever encoding an editor saved them.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub struct Decoded {
    /// The text, with `\n` for every line ending.
    pub text: String,
    /// The name of the code page, if it had to be guessed and is not Windows-1252.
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
    Decoded { text: text.replace("\r\n", "\n").replace('\r', "\n"), guessed_code_page: code_page }
}

/// A file that was edited in two programs can hold UTF-8 beside its code page, and that is kept where it can be told.
fn decode_code_page(bytes: &[u8]) -> (String, Option<&'static str>) {
    let lines = || bytes.split_inclusive(|byte| *byte == b'\n');
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in lines().filter(|line| str::from_utf8(line).is_err()) {
        detector.feed(line, false);
    }
    let code_page = detector.guess(None, Utf8Detection::Deny);
    if code_page == WINDOWS_1252 {
        let pieces = bytes.utf8_chunks().map(|chunk| chunk.valid().to_owned() + &decode_as(code_page, chunk.invalid()));
        return (pieces.collect(), None);
    }
    // A short line in a double-byte code page is often valid UTF-8 by chance.
    let decode_line = |line| match str::from_utf8(line) {
        Ok(text) if code_page.is_single_byte() => text.to_owned(),
        _ => decode_as(code_page, line),
    };
    (lines().map(decode_line).collect(), Some(code_page.name()))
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
