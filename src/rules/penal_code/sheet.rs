//! A file as a header and rows of cells, from a spreadsheet's CSV or from a markdown table.

use std::cmp::Reverse;
use std::collections::HashSet;

use csv::{ReaderBuilder, StringRecord};

use super::headers::{is_among, is_class, meaning, other_unit, words_of};
use crate::rules::schema::tables::ChargeColumn;
use crate::text::{name_key, parse_amount};

const SEPARATORS: [u8; 4] = *b",;\t|";
/// How many rows may stand above the header.
const TITLE_ROWS: usize = 20;
/// What often stands in place of a fine or a sentence.
const PENALTY_WORDS: &str = "life hut na none death warning";

#[derive(Default)]
pub struct Sheet {
    /// A name for each column. They are empty in a file that has no header.
    pub header: Vec<String>,
    /// Where the header is, if it was only taken for one because it has no number.
    pub guessed_header: Option<String>,
    pub rows: Vec<SheetRow>,
    pub has_commas: bool,
    /// Whether a column that it lacks counts as empty, as a key does that JSON leaves out.
    pub is_complete: bool,
}

#[derive(Clone, Default)]
pub struct SheetRow {
    /// Where it is, such as "row 7".
    pub place: String,
    pub cells: Vec<String>,
    /// Why it cannot be read, in words that follow its place.
    pub damage: Option<&'static str>,
}

impl SheetRow {
    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", String::as_str)
    }

    pub fn filled(&self) -> impl Iterator<Item = &String> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }

    fn has_number(&self) -> bool {
        self.filled().any(|cell| parse_amount(cell).is_some())
    }

    /// How many columns it names, if it is a header. `named` are those that the owner has typed.
    fn known_names(&self, named: &[String]) -> usize {
        let columns: HashSet<_> = self.filled().filter_map(|cell| Some(meaning(cell)?.0)).collect();
        let count = columns.len() + self.filled().filter(|cell| named.contains(&name_key(cell))).count();
        // One word may be a banner's, such as "Penal code", or a charge's class, such as "Infraction".
        let is_title_alone = columns.contains(&ChargeColumn::Title);
        let is_chance = count == 1 && (self.has_number() || (self.filled().count() == 1 && !is_title_alone));
        if is_chance { 0 } else { count }
    }
}

impl Sheet {
    /// `named` are the names of columns that the owner has typed.
    pub fn read(text: &str, named: &[&str]) -> Self {
        let named: Vec<_> = named.iter().map(|name| name_key(name)).collect();
        from_markdown(text, &named).unwrap_or_else(|| from_csv(text, &named))
    }

    pub fn column(&self, index: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row.cell(index)).filter(|cell| !cell.is_empty())
    }
}

/// The header is the row, near the top, that names the most of our columns. That also tells the separator.
fn from_csv(text: &str, named: &[String]) -> Sheet {
    let tops =
        SEPARATORS.map(|separator| (separator, csv_rows(text, separator).take(TITLE_ROWS + 1).collect::<Vec<_>>()));
    let candidates = tops.iter().flat_map(|(separator, rows)| {
        let counts = rows.iter().enumerate().map(move |(index, row)| (row.known_names(named), *separator, index));
        counts.filter(|(count, _, index)| *count > 1 || !is_among_charges(rows, *index))
    });
    let best = candidates.filter(|(count, ..)| *count > 0).min_by_key(|(count, ..)| Reverse(*count));
    let split_rows = |rows: &[SheetRow]| rows.iter().filter(|row| row.filled().count() > 1).count();
    // On a tie the comma loses, since titles and amounts often hold one.
    let likeliest = tops.iter().max_by_key(|(_, rows)| split_rows(rows)).map_or(b',', |(separator, _)| *separator);
    let separator = best.map_or(likeliest, |(_, separator, _)| separator);

    let mut sheet =
        Sheet { rows: csv_rows(text, separator).collect(), has_commas: separator == b',', ..Sheet::default() };
    let first_split = sheet.rows.iter().take(TITLE_ROWS).position(|row| row.filled().count() > 1);
    let guessed = first_split.filter(|index| is_plainly_a_header(&sheet.rows[*index..]));
    match best.map(|(.., index)| index).or(guessed).and_then(|index| sheet.rows.drain(..=index).next_back()) {
        Some(header) => {
            sheet.guessed_header = best.is_none().then_some(header.place);
            sheet.header = header.cells;
        }
        None => sheet.header = vec![String::new(); sheet.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)],
    }
    sheet
}

/// Whether a row with one known word is likelier a charge, as one of the class "Infraction" is.
fn is_among_charges(rows: &[SheetRow], index: usize) -> bool {
    let has_class = |row: &SheetRow| row.cells.iter().skip(1).any(|cell| is_class(cell));
    let follows_a_charge = rows[..index].iter().any(|row| row.has_number() && row.filled().count() > 2);
    follows_a_charge || (has_class(&rows[index]) && rows[index + 1..].iter().any(has_class))
}

/// Whether the first of these rows has only words, where the others have numbers.
fn is_plainly_a_header(rows: &[SheetRow]) -> bool {
    let is_amount = |word: &str| parse_amount(word).is_some_and(|amount| amount > 9);
    let has_amount = |row: &SheetRow| row.has_number() || row.filled().flat_map(|cell| cell.split(' ')).any(is_amount);
    let is_of_a_charge = |cell: &String| is_class(cell) || is_among(&words_of(cell).concat(), PENALTY_WORDS);
    let is_header = |row: &SheetRow| !has_amount(row) && !row.cells.iter().skip(1).any(is_of_a_charge);
    rows.first().is_some_and(is_header) && rows.iter().any(SheetRow::has_number)
}

/// The rows that are not empty, with the numbers that a spreadsheet shows.
fn csv_rows(text: &str, separator: u8) -> impl Iterator<Item = SheetRow> {
    let mut reader =
        ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let mut record = StringRecord::new();
    let mut start = 0;
    let mut number = 0;
    let rows = std::iter::from_fn(move || {
        // The text is UTF-8 and rows may have any length, so reading cannot fail.
        reader.read_record(&mut record).ok().filter(|has_read| *has_read)?;
        let end = usize::try_from(reader.position().byte()).ok()?;
        let raw = text.get(start..end).unwrap_or_default();
        start = end;
        // The reader skips empty lines.
        number += 1 + raw.bytes().take_while(|byte| *byte == b'\n').count();
        Some(SheetRow {
            place: format!("row {number}"),
            cells: record.iter().map(|cell| cell.trim().to_owned()).collect(),
            damage: stray_quote(raw.trim_matches('\n'), separator.into()),
        })
    });
    rows.filter(|row| row.filled().next().is_some())
}

/// A double quote at the start of a cell joins all rows up to the next one.
fn stray_quote(raw: &str, separator: char) -> Option<&'static str> {
    let (first, rest) = raw.split_once('\n')?;
    let quotes = raw.matches('"').count();
    let shape = |line: &str| line.split(separator).map(|cell| parse_amount(cell).is_some()).collect::<Vec<_>>();
    let numbers = shape(first);
    let is_like_first = |line| {
        let other = shape(line);
        other.len() == numbers.len() && other.iter().zip(&numbers).any(|(here, there)| *here && *there)
    };
    if quotes % 2 == 1 {
        Some("has a double quote that is never closed")
    } else {
        (quotes == 2 && numbers.len() > 1 && rest.lines().all(is_like_first))
            .then_some("has a double quote that is closed only in a later row")
    }
}

/// All the tables of a page as one. The text around them is left out.
fn from_markdown(text: &str, named: &[String]) -> Option<Sheet> {
    // A description in a CSV file may hold a table too, but that file starts with its own header.
    if csv_rows(text, b',').next()?.known_names(named) > 1 {
        return None;
    }
    let lines: Vec<_> = text.lines().collect();
    let is_rule =
        |line: &str| line.contains('|') && line.contains('-') && line.chars().all(|letter| "|-: \t".contains(letter));
    let row_at = |index: usize| SheetRow {
        place: format!("row {}", index + 1),
        cells: markdown_cells(lines[index]),
        damage: None,
    };
    // A row of dashes within a table is no rule, since the line above it is a row too.
    let is_within_table = |index: usize| index > 1 && lines[index - 2].trim_start().starts_with('|');
    let starts: Vec<_> = (1..lines.len())
        .filter(|index| is_rule(lines[*index]) && (lines[*index].contains("--") || !is_within_table(*index)))
        .map(|index| index - 1)
        .collect();
    let header = starts.iter().map(|start| row_at(*start)).min_by_key(|row| Reverse(row.known_names(named)))?;
    let mut rows = Vec::new();
    for start in &starts {
        let own_header = row_at(*start);
        if has_same_columns(&own_header, &header) {
            // A row after an empty line is meant as one, though markdown would not show it so.
            let end = starts.iter().copied().find(|next| next > start).unwrap_or(lines.len());
            let unbroken = (start + 2..end).find(|index| !lines[*index].contains('|')).unwrap_or(end);
            let is_row = |index: &usize| *index < unbroken || lines[*index].trim_start().starts_with('|');
            rows.extend((start + 2..end).filter(is_row).map(row_at));
        } else {
            let damage = Some("starts a table with other columns. Give it the same columns, or delete it");
            rows.push(SheetRow { damage, ..own_header });
        }
    }
    rows.retain(|row| row.filled().next().is_some());
    Some(Sheet { header: header.cells, rows, ..Sheet::default() })
}

fn has_same_columns(left: &SheetRow, right: &SheetRow) -> bool {
    let column = |name: &String| meaning(name).map(|(column, _)| (column, other_unit(name, column, false)));
    left.cells.iter().map(column).eq(right.cells.iter().map(column))
}

fn markdown_cells(line: &str) -> Vec<String> {
    const ESCAPED_BAR: &str = "\0";
    let line = line.trim().replace("\\|", ESCAPED_BAR);
    let line = line.strip_prefix('|').unwrap_or(&line);
    let plain = |cell: &str| {
        let cell = cell.replace("**", "").replace('`', "").replace("<br>", " ").replace("\\$", "$");
        cell.replace(ESCAPED_BAR, "|").trim().to_owned()
    };
    line.strip_suffix('|').unwrap_or(line).split('|').map(plain).collect()
}
