//! Reads one row of a file: as a charge, as a heading or a total, or as its mistakes.

use std::collections::HashSet;

use super::Charge;
use super::columns::Columns;
use super::export::without_guards;
use super::headers::{COLUMNS, MONTH_WORDS, is_among, name_of, words_of};
use super::table::{Table, TableRow};
use crate::rules::row::JournalledRow;
use crate::rules::schema::tables::ChargeColumn::{self, Code, Fine, Months, Title};
use crate::rules::schema::tables::NAME_WIDTH;
use crate::text::{excerpt, has_digit, length, parse_amount};

const TOTALS: &str = "total totals subtotal grandtotal sum summe gesamt gesamtsumme suma soma";
/// Each of these and a number is a heading. An article or a section may also be a charge's code.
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

pub struct RowReader<'a> {
    table: &'a Table,
    columns: &'a Columns,
    keeps_words: bool,
    /// Whether the rows have more cells than the header as a rule, as when each ends with a separator.
    are_rows_longer: bool,
    seen: HashSet<&'a [String]>,
    pub rows: FileRows,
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

impl<'a> RowReader<'a> {
    pub fn new(table: &'a Table, columns: &'a Columns, keeps_words: bool) -> Self {
        let unit_mistake = |column| {
            let unit = columns.other_unit(table, column)?;
            let name = &table.header[columns.index(column)?];
            Some(format!("column {name}: its numbers must be {unit}. Convert them, and take the unit out of its name."))
        };
        let mistakes = [Fine, Months].into_iter().filter_map(unit_mistake).collect();
        let are_rows_longer = table.rows.len() > 1 && table.rows.iter().all(|row| row.cells.len() > table.header.len());
        Self {
            table,
            columns,
            keeps_words,
            are_rows_longer,
            seen: HashSet::new(),
            rows: FileRows { mistakes, ..FileRows::default() },
        }
    }

    pub fn read(&mut self, row: &'a TableRow) {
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
            if self.columns.index(column).is_some() || self.table.is_complete {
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
        let name = Some(self.table.header[index].as_str()).filter(|name| !name.is_empty());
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

    fn cell<'r>(&self, row: &'r TableRow, column: ChargeColumn) -> &'r str {
        self.columns.index(column).map_or("", |index| row.cell(index))
    }

    fn damage(&self, row: &TableRow) -> Option<&'static str> {
        if row.cells.iter().skip(self.table.header.len()).any(|cell| !cell.is_empty()) {
            Some("has more cells than the header. Put double quotes around a cell that has the separator in it")
        } else {
            self.has_split_fine(row).then_some("has a fine that its comma has cut in two. Put double quotes around it")
        }
    }

    /// Whether `$1,500` without quotes has become two cells.
    fn has_split_fine(&self, row: &TableRow) -> bool {
        let Some(index) = self.columns.index(Fine).filter(|_| self.table.has_commas) else { return false };
        let [first, second] = [index, index + 1].map(|index| row.cell(index));
        let is_joinable = second.chars().take_while(char::is_ascii_digit).count() == 3
            && parse_amount(&format!("{first},{second}")).is_some_and(|fine| fine >= 1_000);
        let has_spare_cell = row.cells.len() > self.table.header.len() && !self.are_rows_longer;
        let is_small_change =
            !first.starts_with(char::is_numeric) && parse_amount(first).is_some_and(|fine| fine < 100);
        is_joinable && (has_spare_cell || is_small_change || second.starts_with('0'))
    }

    fn is_heading(&self, row: &TableRow) -> bool {
        let [code, title] = [Code, Title].map(|column| self.cell(row, column));
        let penalties = [Fine, Months].map(|column| self.cell(row, column));
        let is_decorated = title.is_empty() || (!title.starts_with(char::is_alphanumeric) && has_frame(title));
        if row.cells == self.table.header {
            true
        } else if penalties.iter().any(|penalty| !penalty.is_empty()) {
            // Some sheets fill every empty cell with a 0.
            code.is_empty() && is_decorated && row.filled().all(|cell| cell == title || cell == "0")
        } else if code.is_empty() {
            let is_alone = row.filled().count() == 1;
            let lacks_code = self.columns.index(Code).is_some() && self.columns.index(Fine).is_some();
            is_alone && (lacks_code || is_decorated || names_a_group(title)) || names_a_part(title)
        } else {
            names_a_part(code)
                || (row.filled().count() == 1 && (!has_digit(code) || code.contains(' ') && code.len() > 15))
        }
    }

    fn is_total(&self, row: &TableRow) -> bool {
        let [code, title] = [Code, Title].map(|column| self.cell(row, column));
        let mut texts = row.filled().filter(|cell| whole_number(cell, Months).is_none());
        let is_only_word =
            texts.next().is_some_and(|text| is_among(&words_of(text).concat(), TOTALS)) && texts.next().is_none();
        is_only_word && (code.is_empty() || title.is_empty())
    }
}

/// Such as "Title 1" and "Chapter IV: Theft".
fn names_a_part(text: &str) -> bool {
    let is_number =
        |word: &str| word.chars().all(char::is_numeric) || word.chars().all(|letter| "ivx".contains(letter));
    matches!(&words_of(text)[..], [part, number, ..] if is_among(part, PARTS) && is_number(number))
}

/// Such as "Traffic offenses", "Crimes against people" and "Theft:".
fn names_a_group(text: &str) -> bool {
    let words = words_of(text);
    text.ends_with(':') || words.first().into_iter().chain(words.last()).any(|word| is_among(word, GROUPS))
}

/// Such as "== Traffic ==".
fn has_frame(text: &str) -> bool {
    text.starts_with('#') || text.chars().next() == text.chars().next_back().filter(|last| !"\"'".contains(*last))
}

/// An empty cell is 0, and so is a dash, which the accounting format writes as `$-`.
pub fn whole_number(text: &str, column: ChargeColumn) -> Option<i64> {
    let text = text.to_lowercase();
    let bare =
        MONTH_WORDS.iter().filter(|_| column == Months).find_map(|word| text.strip_suffix(word)).unwrap_or(&text);
    let is_zero =
        text.is_empty() || (!has_digit(&text) && parse_amount(&text.replace(['-', '–', '—'], "0")) == Some(0));
    let number = if is_zero { 0 } else { parse_amount(bare)? };
    (0..=i32::MAX.into()).contains(&number).then_some(number)
}
