//! Reads the file of `mdt_importcharges`, and says which command would read what it could not.

use super::import::{Import, LISTED};
use crate::failure::{Failure, Outcome, fail};
use crate::rules::penal_code::columns::{Choices, Columns, is_in_our_unit};
use crate::rules::penal_code::headers::name_of;
use crate::rules::penal_code::rows::{FileRow, FileRows};
use crate::rules::penal_code::sheet::Sheet;
use crate::rules::schema::tables::ChargeColumn;
use crate::store::charge_file::{self, MAX_CHARGES, MAX_MEGABYTES};
use crate::text::{excerpt, join, quoted_if_spaced};

/// So many charges at their longest fill a megabyte.
const CHARGES_PER_MEGABYTE: usize = 200;
const MOST_MEGABYTES: i32 = 32;

pub struct ChargeFile {
    pub rows: FileRows,
    /// What to say at the end, if a fine or a sentence may be in a column that was not read.
    pub last_words: Vec<String>,
}

impl Import<'_> {
    /// The limits grow with the number of `stored` charges, so that every export can be imported again.
    pub(super) async fn read(&self, path: &str, stored: usize) -> Outcome<ChargeFile> {
        let host = self.state.host;
        let ending = path.rsplit_once('.').unwrap_or_default().1.to_lowercase();
        if ["xlsx", "xls", "ods"].contains(&&*ending) {
            fail!(
                "{path} is a workbook. Open it, use Save As to make a CSV file, and import that. Nothing was changed."
            );
        }
        let for_stored = i32::try_from(stored.saturating_sub(CHARGES_PER_MEGABYTE) / CHARGES_PER_MEGABYTE).unwrap_or(0);
        let Some(text) = host.read_text(path, (MAX_MEGABYTES + for_stored).min(MOST_MEGABYTES)).await? else {
            fail!(
                "There is no file {path}. Put it in the data folder of mdt_admin, and type its name with its ending. \
                 Nothing was changed."
            );
        };
        // Each start reads that file too, so it must be read in the same way.
        if path.eq_ignore_ascii_case(charge_file::PATH) {
            let charges = charge_file::parse(path, &text)?;
            let rows =
                charges.iter().zip(1..).map(|(charge, number)| FileRow::of_charge(format!("charge {number}"), charge));
            return Ok(ChargeFile {
                rows: FileRows { charges: rows.collect(), ..FileRows::default() },
                last_words: Vec::new(),
            });
        }
        let sheet = if ending == "json" {
            charge_file::parse_sheet(path, &text)?
        } else {
            Sheet::read(&text, &self.columns.names())
        };
        if sheet.rows.len() > MAX_CHARGES + stored {
            fail!("{path} has more charges than the limit of {MAX_CHARGES}. Nothing was changed.");
        }
        if sheet.rows.is_empty() {
            fail!("{path} has no charges. Nothing was changed.");
        }
        self.read_sheet(path, &sheet)
    }

    fn read_sheet(&self, path: &str, sheet: &Sheet) -> Outcome<ChargeFile> {
        let console = self.console;
        let columns = Columns::of(sheet, &self.columns).map_err(|mistake| {
            self.show_columns(&format!("{path} {mistake}."), sheet);
            "Nothing was changed. Correct --columns, with those names or numbers."
        })?;
        if columns.index(ChargeColumn::Title).is_none() {
            return Err(self.ask_for_title(path, sheet, &columns));
        }
        if let Some(place) = &sheet.guessed_header {
            console.say(&format!("{place} has no number, so it is taken for the names of the columns."));
        }
        let is_worth_naming = |index: &usize| !sheet.header[*index].is_empty() || sheet.column(*index).next().is_some();
        let unread = join(columns.unread(sheet).filter(is_worth_naming).map(|index| column_name(sheet, index)), ", ");
        if !unread.is_empty() {
            console.warn(&format!("These columns are not read: {unread}."));
        }
        let rows = FileRows::read(sheet, &columns, self.keeps_words);
        if !rows.skipped.is_empty() {
            console.say(&format!("{} row(s) are skipped, as a heading, a total or a repeat:", rows.skipped.len()));
            console.first_items(&rows.skipped, LISTED);
        }
        if !rows.bare_titles.is_empty() {
            console.warn(
                "These rows have only a title, and count as charges with no penalty. Delete any that is a heading:",
            );
            console.first_items(&rows.bare_titles, LISTED);
        }
        Ok(ChargeFile { rows, last_words: self.last_words(path, sheet, &columns) })
    }

    fn ask_for_title(&self, path: &str, sheet: &Sheet, columns: &Columns) -> Failure {
        let rivals = join(columns.rival_titles.iter().map(|index| column_name(sheet, *index)), " or ");
        let problem = if rivals.is_empty() {
            format!("{path} has no header row with a column named title, charge, offense or label.")
        } else {
            format!("In {path}, the title of a charge could be {rivals}.")
        };
        self.show_columns(&problem, sheet);
        let guess = self.command_with(path, sheet, &columns.guess_all(sheet));
        format!("Nothing was changed. Say which column is which. If this guess is right, run: {guess}").into()
    }

    fn show_columns(&self, problem: &str, sheet: &Sheet) {
        let describe = |(index, name): (usize, &String)| {
            let examples = join(sheet.column(index).take(3).map(|cell| format!("\"{}\"", excerpt(cell, 30))), ", ");
            let name = if name.is_empty() { String::new() } else { format!(" ({})", excerpt(name, 40)) };
            format!("{}{name}: {}", index + 1, if examples.is_empty() { "empty" } else { &examples })
        };
        self.console.warn(&format!("{problem} Its columns are:"));
        self.console.first_items(&sheet.header.iter().enumerate().map(describe).collect::<Vec<_>>(), LISTED);
    }

    fn last_words(&self, path: &str, sheet: &Sheet, columns: &Columns) -> Vec<String> {
        let penalty = |column| if column == ChargeColumn::Fine { "fine" } else { "sentence" };
        let guesses = columns.guess_penalties(sheet).into_iter();
        let (usable, others): (Vec<_>, Vec<_>) =
            guesses.partition(|(column, index)| is_in_our_unit(sheet, *column, *index));
        let in_other_unit = |&(column, index): &(ChargeColumn, usize)| {
            format!(
                "No {} was read. The column {} may have it, in another unit. Convert its numbers, and name it {}.",
                penalty(column),
                column_name(sheet, index),
                name_of(column)
            )
        };
        let mut lines: Vec<_> = others.iter().map(in_other_unit).collect();
        if !usable.is_empty() {
            lines.push(format!(
                "No {} was read. If that is in {}, run: {}",
                join(usable.iter().map(|(column, _)| penalty(*column)), " and no "),
                join(usable.iter().map(|(_, index)| column_name(sheet, *index)), " and "),
                self.command_with(path, sheet, &usable)
            ));
        }
        lines
    }

    /// The command that also reads these columns, with `--keep-words` if they need it.
    fn command_with(&self, path: &str, sheet: &Sheet, more: &[(ChargeColumn, usize)]) -> String {
        let choices = self.columns.and(sheet, more);
        let columns = Columns::of(sheet, &choices).unwrap_or_default();
        let needs_words = FileRows::read(sheet, &columns, false).has_words;
        self.command(path, &choices, needs_words)
    }

    pub(super) fn command(&self, path: &str, columns: &Choices, keeps_words: bool) -> String {
        let mut words =
            vec!["mdt_importcharges".to_owned(), quoted_if_spaced(path.strip_prefix("data/").unwrap_or(path))];
        if !columns.0.is_empty() {
            words.extend(["--columns".to_owned(), quoted_if_spaced(&columns.as_typed())]);
        }
        let flags = [(keeps_words, "--keep-words"), (self.removes_others, "--replace"), (self.is_dry_run, "--dry-run")];
        words.extend(flags.into_iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| flag.to_owned()));
        words.join(" ")
    }
}

fn column_name(sheet: &Sheet, index: usize) -> String {
    match &*sheet.header[index] {
        "" => format!("column {} (no name)", index + 1),
        name => excerpt(name, 40),
    }
}
