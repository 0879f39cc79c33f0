//! Reads each row of a file: as a charge, as a heading or a total, or as its mistakes.

use std::collections::HashSet;

use super::Charge;
use super::columns::{Columns, is_in_our_unit};
use super::export::without_guards;
use super::headers::{COLUMNS, MONTH_WORDS, is_among, name_of, words_of};
use super::sheet::{Sheet, SheetRow};
use crate::rules::schema::row::JournalledRow;
use crate::rules::schema::tables::ChargeColumn::{self, Code, Fine, Months, Title};
use crate::rules::schema::tables::NAME_WIDTH;
use crate::text::{excerpt, has_digit, length, parse_amount};

/// In bytes, spaces aside. Every cell is tried as a number, and this spares the descriptions.
const LONGEST_NUMBER: usize = 60;
const TOTALS: &str = "total totals subtotal grandtotal sum summe gesamt gesamtsumme suma soma";
const TOTALLED: &str = "all of fine fines charges months";
/// These may also begin a charge's code.
const SECTIONS: &str = "section article artikel articulo artigo";
/// Each of these and a number is a heading.
const PARTS: &str = "title titel titulo titre chapter kapitel capitulo chapitre part teil parte partie abschnitt book";
/// A heading often ends with one of these, or begins with one before "against".
const GROUPS: &str = "crimes offenses offences felonies misdemeanors infractions violations straftaten delikte delitos";

/// A charge of a file. It has a cell for each column that the file has.
#[derive(Default)]
pub struct FileRow {
    /// Where it is, such as "row 7".
    pub place: String,
    pub cells: Vec<(ChargeColumn, String)>,
    /// What stood where a number belongs, such as "Jail: Life". It goes into the description.
    pub words: Vec<String>,
}

/// All the rows of a file, by what they are.
#[derive(Default)]
pub struct FileRows {
    pub charges: Vec<FileRow>,
    pub mistakes: Vec<String>,
    /// Whether `--keep-words` would cure any of the mistakes.
    pub has_words: bool,
    /// The headings, the totals, and the rows that repeat an earlier one exactly.
    pub skipped: Vec<String>,
    /// The charges that have nothing but a title, and so may be headings too.
    pub bare_titles: Vec<String>,
}

struct SheetReader<'a> {
    sheet: &'a Sheet,
    columns: &'a Columns,
    keeps_words: bool,
    /// Whether the rows have more cells than the header as a rule, as when each ends with a separator.
    are_rows_longer: bool,
    seen: HashSet<&'a [String]>,
    rows: FileRows,
}

impl FileRow {
    pub fn of_charge(place: String, charge: &Charge) -> Self {
        let cells = COLUMNS.map(|column| (column, charge.value(column).unwrap_or_default()));
        Self { place, cells: cells.into(), words: Vec::new() }
    }

    pub fn cell(&self, wanted: ChargeColumn) -> Option<&str> {
        self.cells.iter().find(|(column, _)| *column == wanted).map(|(_, text)| &**text)
    }
}

impl FileRows {
    pub fn read(sheet: &Sheet, columns: &Columns, keeps_words: bool) -> Self {
        let mut reader = SheetReader::new(sheet, columns, keeps_words);
        for row in &sheet.rows {
            reader.read(row);
        }
        reader.rows
    }
}

impl<'a> SheetReader<'a> {
    fn new(sheet: &'a Sheet, columns: &'a Columns, keeps_words: bool) -> Self {
        let unit_mistake = |column| {
            let unit = columns.other_unit(sheet, column)?;
            let index = columns.index(column)?;
            let name = &sheet.header[index];
            let or = if is_in_our_unit(sheet, column, index) {
                format!(" If each counts as a month, add: --columns months={}", index + 1)
            } else {
                String::new()
            };
            Some(format!(
                "column {name}: its numbers must be {unit}. Convert them, and take the unit out of its name.{or}"
            ))
        };
        let mistakes = [Fine, Months].into_iter().filter_map(unit_mistake).collect();
        let are_rows_longer = sheet.rows.len() > 1 && sheet.rows.iter().all(|row| row.cells.len() > sheet.header.len());
        Self {
            sheet,
            columns,
            keeps_words,
            are_rows_longer,
            seen: HashSet::new(),
            rows: FileRows { mistakes, ..FileRows::default() },
        }
    }

    fn read(&mut self, row: &'a SheetRow) {
        if let Some(damage) = row.damage.or_else(|| self.damage(row)) {
            return self.rows.mistakes.push(format!("{} {damage}.", row.place));
        }
        let named = || format!("{} ({})", row.place, excerpt(row.filled().next().map_or("", String::as_str), 50));
        if self.is_heading(row) || self.is_total(row) || !self.seen.insert(&row.cells) {
            return self.rows.skipped.push(named());
        }
        if row.filled().count() == 1 && self.columns.index(Fine).or(self.columns.index(Months)).is_some() {
            self.rows.bare_titles.push(named());
        }
        let mistakes_before = self.rows.mistakes.len();
        let mut charge = FileRow { place: row.place.clone(), ..FileRow::default() };
        for column in COLUMNS {
            if self.columns.index(column).is_some() || self.sheet.is_complete {
                let text = without_guards(self.cell(row, column));
                let value =
                    if [Fine, Months].contains(&column) { self.number(&mut charge, column, &text) } else { text };
                charge.cells.push((column, value));
            }
        }
        self.shorten_title(&mut charge);
        if self.rows.mistakes.len() == mistakes_before {
            self.rows.charges.push(charge);
        }
    }

    /// Some codes have a whole sentence for a title. The importer refuses one that stays too long.
    fn shorten_title(&mut self, charge: &mut FileRow) {
        let is_too_long = |(column, text): &&mut (_, String)| *column == Title && length(text) > NAME_WIDTH;
        let Some((_, title)) = charge.cells.iter_mut().find(is_too_long) else { return };
        self.rows.has_words |= !self.keeps_words;
        if self.keeps_words {
            charge.words.insert(0, title.clone());
            *title = excerpt(title, NAME_WIDTH - 3);
        }
    }

    fn number(&mut self, charge: &mut FileRow, column: ChargeColumn, text: &str) -> String {
        if let Some(number) = whole_number(text, column) {
            return number.to_string();
        }
        let index = self.columns.index(column).unwrap_or_default();
        let name = Some(self.sheet.header[index].as_str()).filter(|name| !name.is_empty());
        if self.keeps_words {
            charge.words.push(format!("{}: {text}", name.unwrap_or(name_of(column))));
        } else {
            self.rows.has_words = true;
            self.rows.mistakes.push(format!(
                "{}, column {}: \"{}\" is not one whole number of 0 or more.",
                charge.place,
                name.map_or_else(|| (index + 1).to_string(), str::to_owned),
                excerpt(text, 40)
            ));
        }
        "0".to_owned()
    }

    fn cell<'r>(&self, row: &'r SheetRow, column: ChargeColumn) -> &'r str {
        self.columns.index(column).map_or("", |index| row.cell(index))
    }

    fn damage(&self, row: &SheetRow) -> Option<&'static str> {
        if row.cells.iter().skip(self.sheet.header.len()).any(|cell| !cell.is_empty()) {
            Some("has more cells than the header. Put double quotes around a cell that has the separator in it")
        } else {
            self.has_split_fine(row).then_some(
                "has a fine that its comma has cut in two. Put double quotes around it, or if it is whole, add .00 \
                 to it",
            )
        }
    }

    /// Whether `$1,500` without quotes has become two cells.
    fn has_split_fine(&self, row: &SheetRow) -> bool {
        let Some(index) = self.columns.index(Fine).filter(|_| self.sheet.has_commas) else { return false };
        let [first, second] = [index, index + 1].map(|index| row.cell(index));
        let has_three_digits = second.chars().take_while(char::is_ascii_digit).count() == 3;
        let Some(fine) = parse_amount(&format!("{first},{second}")).filter(|fine| has_three_digits && *fine >= 1_000)
        else {
            return false;
        };
        let has_spare_cell = row.cells.len() > self.sheet.header.len() && !self.are_rows_longer;
        // As two cells, it would be a trifle of a fine beside decades in jail. An export is known to be whole.
        let is_absurd = fine < 10_000 || (fine < 100_000 && fine % 250 == 0);
        let is_export = self.sheet.header == COLUMNS.map(name_of);
        has_spare_cell || second.starts_with('0') || (is_absurd && !is_export)
    }

    fn is_heading(&self, row: &SheetRow) -> bool {
        let [code, title] = [Code, Title].map(|column| self.cell(row, column));
        let penalties = [Fine, Months].map(|column| self.cell(row, column));
        let is_nothing = |cell: &str| whole_number(cell, Months) == Some(0);
        let has_zero = penalties.iter().any(|penalty| has_digit(penalty));
        let has_more = row.filled().any(|cell| ![code, title].contains(&cell.as_str()) && !is_nothing(cell));
        if row.cells == self.sheet.header {
            true
        } else if title.is_empty() && code.is_empty() {
            penalties.into_iter().all(is_nothing) && row.filled().filter(|cell| !is_nothing(cell)).count() <= 1
        } else if has_more || !penalties.into_iter().all(is_nothing) {
            false
        } else if code.is_empty() {
            // Some sheets fill every empty cell with a 0.
            has_frame(title) || names_a_part(title) || (!has_zero && names_a_group(title))
        } else {
            let is_section = words_of(code).first().is_some_and(|word| is_among(word, SECTIONS));
            let is_prose = !has_digit(code) || (code.contains(' ') && code.len() > 15);
            !has_zero && (names_a_part(code) || (is_section && names_a_group(title)) || (title.is_empty() && is_prose))
        }
    }

    fn is_total(&self, row: &SheetRow) -> bool {
        let [code, title] = [Code, Title].map(|column| self.cell(row, column));
        let texts: Vec<_> = row.filled().filter(|cell| whole_number(cell, Months).is_none()).collect();
        let [text] = texts[..] else { return false };
        let mut words = words_of(text);
        words.retain(|word| !has_digit(word) && !is_among(word, TOTALLED));
        is_among(&words.concat(), TOTALS) && (code.is_empty() || title.is_empty())
    }
}

/// Such as "Title 1" and "Chapter IV: Theft".
fn names_a_part(text: &str) -> bool {
    let is_number =
        |word: &str| word.chars().all(char::is_numeric) || word.chars().all(|letter| "ivx".contains(letter));
    let start = text.split([':', '–', '—']).flat_map(|piece| piece.split(" - ")).next().unwrap_or_default();
    matches!(&words_of(start)[..], [part, number] if is_among(part, PARTS) && is_number(number))
}

/// Such as "Traffic offenses", "Crimes against people" and "Theft:".
fn names_a_group(text: &str) -> bool {
    let words = words_of(text);
    text.ends_with(':') || words.first().into_iter().chain(words.last()).any(|word| is_among(word, GROUPS))
}

/// Such as "== Traffic ==".
fn has_frame(text: &str) -> bool {
    let first = text.chars().next().filter(|first| !first.is_alphanumeric() && !"\"'".contains(*first));
    first.is_some_and(|first| first == '#' || text.ends_with(first))
}

/// An empty cell is 0, and so is a dash, which the accounting format writes as `$-`.
pub fn whole_number(text: &str, column: ChargeColumn) -> Option<i64> {
    if text.bytes().filter(|byte| *byte != b' ').nth(LONGEST_NUMBER).is_some() {
        return None;
    }
    let text = text.to_lowercase();
    let bare =
        MONTH_WORDS.iter().filter(|_| column == Months).find_map(|word| text.strip_suffix(word)).unwrap_or(&text);
    let is_zero =
        text.is_empty() || (!has_digit(&text) && parse_amount(&text.replace(['-', '–', '—'], "0")) == Some(0));
    let number = if is_zero { 0 } else { parse_amount(bare)? };
    (0..=i32::MAX.into()).contains(&number).then_some(number)
}
