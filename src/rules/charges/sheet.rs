//! A penal code as a spreadsheet saves it: reading one in any of its usual forms, and writing one.

use std::collections::BTreeSet;

use csv::{Reader, ReaderBuilder, StringRecord, Terminator, WriterBuilder};

use super::Charge;
use crate::rules::row::JournalledRow;
use crate::rules::schema::columns::ColumnName;
use crate::rules::schema::tables::ChargeColumn::{self, Category, Class, Code, Description, Fine, Months, Title};
use crate::text::{excerpt, parse_amount, without_accents};

/// The columns of a sheet, each with the names that it goes by. Where a sheet has two of those, the earlier counts.
const COLUMNS: [(ChargeColumn, &[&str]); 7] = [
    (Code, &["code", "penalcode", "chargecode", "statute", "codigo"]),
    (
        Title,
        &["title", "label", "offense", "offence", "charge", "name", "chargename", "crime", "titel", "titulo", "titre"],
    ),
    (Description, &["description", "desc", "definition", "beschreibung", "descripcion", "descricao"]),
    (Category, &["category", "kategorie", "categoria", "categorie"]),
    (Class, &["class", "classification", "type", "klasse", "clase", "classe"]),
    (Fine, &["fine", "amount", "fineamount", "fines", "geldstrafe", "multa", "amende"]),
    (Months, &["months", "jailtime", "jail", "time", "sentence", "month", "monate", "meses", "mois"]),
];
const MONTH_WORDS: [&str; 9] = ["months", "month", "mos", "mo", "monate", "monat", "meses", "mes", "mois"];
const SEPARATORS: [u8; 4] = *b",;\t|";
/// How many rows may stand above the header.
const TITLE_ROWS: usize = 20;

/// A row of a file. It has a cell for each column that the file has.
#[derive(Default)]
pub struct FileRow {
    /// Where it is, such as "row 7".
    pub place: String,
    pub cells: Vec<(ChargeColumn, String)>,
}

/// Gives each row under the header that is not empty, or its mistakes.
pub struct Sheet<'a> {
    rows: NumberedRows<'a>,
    header: StringRecord,
    /// Each column that is read, with its place in a row.
    columns: Vec<(ChargeColumn, usize)>,
    separator: char,
    /// The places of the columns that have no name, and in which a row so far has had something.
    unnamed: BTreeSet<usize>,
}

/// Rows with the numbers that a spreadsheet shows, which count the empty lines that the reader skips.
struct NumberedRows<'a> {
    text: &'a str,
    reader: Reader<&'a [u8]>,
    number: usize,
    /// The latest row, as the file has it.
    raw: &'a str,
}

impl<'a> NumberedRows<'a> {
    fn new(text: &'a str, separator: u8) -> Self {
        let reader =
            ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
        Self { text, reader, number: 0, raw: "" }
    }
}

impl Iterator for NumberedRows<'_> {
    type Item = StringRecord;

    fn next(&mut self) -> Option<StringRecord> {
        let position = |reader: &Reader<&[u8]>| usize::try_from(reader.position().byte()).unwrap_or(usize::MAX);
        let (start, mut record) = (position(&self.reader), StringRecord::new());
        // The text is UTF-8 and rows may have any length, so reading cannot fail.
        self.reader.read_record(&mut record).ok().filter(|has_read| *has_read)?;
        self.raw = self.text.get(start..position(&self.reader)).unwrap_or_default();
        self.number += 1 + self.raw.bytes().take_while(|byte| *byte == b'\n').count();
        Some(record)
    }
}

impl FileRow {
    pub fn of_charge(place: String, charge: &Charge) -> Self {
        Self {
            place,
            cells: COLUMNS.iter().map(|(column, _)| (*column, charge.value(*column).unwrap_or_default())).collect(),
        }
    }

    pub fn cell(&self, wanted: ChargeColumn) -> Option<&str> {
        self.cells.iter().find(|(column, _)| *column == wanted).map(|(_, text)| &**text)
    }
}

impl<'a> Sheet<'a> {
    /// Finds the header and the separator: the row, near the top, that names the most of our columns.
    pub fn open(text: &'a str) -> Option<Self> {
        let headers = SEPARATORS.into_iter().flat_map(|separator| {
            let rows = NumberedRows::new(text, separator).take(TITLE_ROWS + 1).enumerate();
            rows.map(move |(place, header)| (columns_of(&header), place, separator))
        });
        let has_title =
            |(columns, ..): &(Vec<(ChargeColumn, usize)>, _, _)| columns.iter().any(|(column, _)| *column == Title);
        let (columns, place, separator) =
            headers.filter(has_title).min_by_key(|(columns, ..)| COLUMNS.len() - columns.len())?;
        let mut rows = NumberedRows::new(text, separator);
        Some(Self { header: rows.nth(place)?, rows, columns, separator: separator.into(), unnamed: BTreeSet::new() })
    }

    /// The names of the columns that are not read. Those with no name are known once the rows have been read.
    pub fn extra_columns(&self) -> Vec<String> {
        let extra =
            self.header.iter().enumerate().filter(|(place, _)| self.columns.iter().all(|(_, used)| used != place));
        let name = |(place, name): (usize, &str)| {
            if self.unnamed.contains(&place) {
                format!("column {} (no name)", place + 1)
            } else {
                excerpt(name.trim(), 40)
            }
        };
        extra.map(name).filter(|name| !name.is_empty()).collect()
    }

    /// A mistake for each header whose brackets name another unit, as in "Jail (years)" and "Fine ($k)".
    pub fn unit_mistakes(&self) -> Vec<String> {
        let mistake = |(column, place): &(ChargeColumn, usize)| {
            let name = self.header[*place].trim();
            let unit = name.split_once('(')?.1.to_lowercase();
            let mut words = unit.split(|letter: char| !letter.is_alphanumeric());
            let wanted = if *column == Months && !words.any(|word| MONTH_WORDS.contains(&word)) {
                "months"
            } else if *column == Fine && words.any(|word| ["k", "000", "1000", "thousands"].contains(&word)) {
                "whole amounts"
            } else {
                return None;
            };
            Some(format!(
                "column {name}: its numbers must be {wanted}. Convert them, and take the brackets off its name."
            ))
        };
        self.columns.iter().filter_map(mistake).collect()
    }

    /// Whether the latest row is really several, which a pair of stray double quotes has joined.
    fn has_swallowed_rows(&self) -> bool {
        let (raw, cells) = (self.rows.raw.trim_matches('\n'), self.header.len());
        cells > 2 && raw.contains('\n') && raw.lines().all(|line| line.split(self.separator).count() == cells)
    }

    fn read(&self, record: &StringRecord) -> Result<FileRow, Vec<String>> {
        let (mut row, mut mistakes) =
            (FileRow { place: format!("row {}", self.rows.number), cells: Vec::new() }, Vec::new());
        let filled = record.iter().filter(|cell| !cell.trim().is_empty()).count();
        let complaint = if self.rows.raw.trim().contains('\n') && self.rows.raw.matches('"').count() % 2 == 1 {
            Some("has a double quote that is never closed")
        } else if self.has_swallowed_rows() {
            Some("has a double quote that is closed only in a later row")
        } else if record.iter().skip(self.header.len()).any(|cell| !cell.trim().is_empty()) {
            Some("has more cells than the header. Put double quotes around a cell that has the separator in it")
        } else {
            let has_penalties = self.columns.iter().any(|(column, _)| [Fine, Months].contains(column));
            (filled == 1 && has_penalties)
                .then_some("has only one cell. Delete it if it is a heading, or else give it a fine")
        };
        if let Some(complaint) = complaint {
            return Err(vec![format!("{} {complaint}.", row.place)]);
        }
        for (column, place) in &self.columns {
            let text = record.get(*place).unwrap_or_default().trim();
            let text = text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text);
            match if [Fine, Months].contains(column) { whole_number(text, *column) } else { Some(text.to_owned()) } {
                Some(value) => row.cells.push((*column, value)),
                None => mistakes.push(format!(
                    "{}, column {}: \"{}\" is not one whole number of 0 or more.",
                    row.place,
                    self.header[*place].trim(),
                    excerpt(text, 40)
                )),
            }
        }
        if mistakes.is_empty() { Ok(row) } else { Err(mistakes) }
    }
}

impl Iterator for Sheet<'_> {
    type Item = Result<FileRow, Vec<String>>;

    fn next(&mut self) -> Option<Self::Item> {
        let record = self.rows.find(|record| record.iter().any(|cell| !cell.trim().is_empty()))?;
        let is_unnamed = |(_, (name, cell)): &(_, (&str, &str))| name.trim().is_empty() && !cell.trim().is_empty();
        self.unnamed.extend(self.header.iter().zip(&record).enumerate().filter(is_unnamed).map(|(place, _)| place));
        Some(self.read(&record))
    }
}

fn columns_of(header: &StringRecord) -> Vec<(ChargeColumn, usize)> {
    // "Fine ($)" and "Jail time (months)" are "fine" and "jailtime".
    let bare = |name: &str| {
        without_accents(name.split('(').next().unwrap_or_default())
            .replace(|letter: char| !letter.is_alphanumeric(), "")
    };
    let names: Vec<_> = header.iter().map(bare).collect();
    let find = |(column, known): &(ChargeColumn, &[&str])| {
        Some((*column, known.iter().find_map(|known| names.iter().position(|name| name == known))?))
    };
    COLUMNS.iter().filter_map(find).collect()
}

/// An empty cell and a dash are 0.
fn whole_number(text: &str, column: ChargeColumn) -> Option<String> {
    let text = text.to_lowercase();
    let bare =
        MONTH_WORDS.iter().filter(|_| column == Months).find_map(|word| text.strip_suffix(word)).unwrap_or(&text);
    let number = if ["", "-", "–", "—"].contains(&&*text) { 0 } else { parse_amount(bare)? };
    (0..=i32::MAX.into()).contains(&number).then(|| number.to_string())
}

/// Whether a spreadsheet would take this for a formula, or for a number or a date that it saves in another form, as it
/// does with `1.10`, `007` and `3-1`. An import would also take an apostrophe before those for our guard.
fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    let is_digits = text.starts_with(|letter: char| letter.is_ascii_digit())
        && text.chars().all(|letter| letter.is_ascii_digit() || ".,-/:".contains(letter));
    let stays_as_it_is = text.parse::<u32>().is_ok_and(|number| number.to_string() == text);
    text.starts_with(['=', '+', '-', '@']) || (is_digits && !stays_as_it_is)
}

/// The first line of an export. The byte-order mark tells Excel that the file is UTF-8.
pub fn header_line() -> String {
    let names = COLUMNS.map(|(column, _)| ColumnName::from(column).as_str());
    format!("\u{feff}{}\r\n", names.join(","))
}

/// Lines of an export. An apostrophe keeps a spreadsheet from running or rewriting a cell.
pub fn lines(charges: &[Charge]) -> String {
    let mut writer = WriterBuilder::new()
        .terminator(Terminator::CRLF)
        .quote_style(csv::QuoteStyle::NonNumeric)
        .from_writer(Vec::new());
    for charge in charges {
        let cell = |(column, _): (ChargeColumn, _)| {
            let text = charge.value(column).unwrap_or_default().trim().to_owned();
            if needs_guard(&text) { format!("'{text}") } else { text }
        };
        // Writing to memory cannot fail.
        let _ = writer.write_record(COLUMNS.map(cell));
    }
    String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default()
}
