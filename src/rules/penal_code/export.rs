//! Writes charges as CSV. An apostrophe, the guard, keeps a spreadsheet from running or rewriting a cell.

use csv::{QuoteStyle, Terminator, WriterBuilder};

use super::Charge;
use super::headers::{COLUMNS, is_among, name_of};
use crate::rules::schema::row::JournalledRow;

/// A spreadsheet that expects another separator than ours starts a cell after any of these.
const CELL_BREAKS: [char; 6] = [',', ';', '\t', '|', '\n', '\r'];
const MONTHS: &str = "jan feb mar apr may jun jul aug sep sept oct nov dec";

pub fn as_csv(charges: &[Charge]) -> String {
    // The byte-order mark tells Excel that the file is UTF-8.
    let header = format!("\u{feff}{}\r\n", COLUMNS.map(name_of).join(","));
    let mut writer = WriterBuilder::new()
        .terminator(Terminator::CRLF)
        .quote_style(QuoteStyle::NonNumeric)
        .from_writer(header.into_bytes());
    for charge in charges {
        // Writing to memory cannot fail.
        let _ = writer.write_record(COLUMNS.map(|column| with_guards(charge.value(column).unwrap_or_default().trim())));
    }
    String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default()
}

fn with_guards(text: &str) -> String {
    let mut guarded = String::from(if is_rewritten(text) { "'" } else { "" });
    for piece in text.split_inclusive(CELL_BREAKS) {
        guarded.push_str(if is_formula(piece) { "'" } else { "" });
        guarded.push_str(piece);
    }
    guarded
}

pub fn without_guards(text: &str) -> String {
    let pieces = text.split_inclusive(CELL_BREAKS);
    let text: String =
        pieces.map(|piece| piece.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(piece)).collect();
    text.strip_prefix('\'').filter(|rest| is_rewritten(rest)).unwrap_or(&text).to_owned()
}

/// It looks past apostrophes, since an import would take one of the owner's for a guard.
fn is_formula(piece: &str) -> bool {
    piece
        .trim_start_matches(|letter: char| letter.is_whitespace() || "'\"".contains(letter))
        .starts_with(['=', '+', '-', '@'])
}

/// Whether a spreadsheet takes it for a number or a date that it saves in another form, as it does with `1.10`, `007`,
/// `1E5`, `3-1` and `DEC-1`.
fn is_rewritten(text: &str) -> bool {
    let text = text.trim_start_matches('\'').to_lowercase();
    let is_digits = |text: &str| {
        text.starts_with(|letter: char| letter.is_ascii_digit())
            && text.chars().all(|letter| letter.is_ascii_digit() || ".,-+/:%e".contains(letter))
    };
    let is_date =
        text.split_once(['-', ' ', '/']).is_some_and(|(month, day)| is_among(month, MONTHS) && is_digits(day));
    let stays_as_it_is = text.parse::<u32>().is_ok_and(|number| number.to_string() == text);
    (is_digits(&text) && !stays_as_it_is) || is_date || is_among(&text, "true false")
}
