//! Which column of a file holds what: as the owner says, as its name says, or at a guess.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};
use std::str::FromStr;

use super::headers::{COLUMNS, hints_at, is_among, is_class, meaning, name_of, other_unit, words_of, yields_to};
use super::rows::whole_number;
use super::sheet::Sheet;
use crate::rules::schema::tables::ChargeColumn::{
    self, Category, Class, Code, Description, FileChecksum, Fine, Months, Title,
};
use crate::text::{excerpt, has_digit, join, length, name_key, suggest};

/// What `--columns` takes for a column that is not to be read.
const NONE: &str = "none";
/// A guess looks at so many cells of each column.
const SAMPLE: usize = 200;

/// The value of `--columns`: for some of our columns, the name or the number of the file's.
#[derive(Clone, Default)]
pub struct Choices(pub Vec<(ChargeColumn, String)>);

/// The index in the file of each column that is read.
#[derive(Clone, Default)]
pub struct Columns {
    indexes: BTreeMap<ChargeColumn, usize>,
    chosen: Vec<ChargeColumn>,
    /// The columns that could be the title, if there are several.
    pub rival_titles: Vec<usize>,
}

impl FromStr for Choices {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut choices = Vec::new();
        for part in text.split(',').filter(|part| !part.trim().is_empty()) {
            let pair = part.split_once('=').filter(|(_, theirs)| !theirs.trim().is_empty());
            let (ours, theirs) = pair.ok_or("--columns takes pairs such as title=Offense,months=4.")?;
            let ours = ours.trim().to_lowercase();
            let column = meaning(&ours).map(|(column, _)| column).ok_or_else(|| {
                format!("A charge has no column \"{}\". {}", excerpt(&ours, 40), suggest(&ours, &COLUMNS.map(name_of)))
            })?;
            if choices.iter().any(|(other, _)| *other == column) {
                return Err(format!("--columns names {} twice.", name_of(column)));
            }
            choices.push((column, theirs.trim().to_owned()));
        }
        Ok(Self(choices))
    }
}

impl Choices {
    pub fn names(&self) -> Vec<&str> {
        self.0.iter().map(|(_, name)| name.as_str()).filter(|name| name.parse::<usize>().is_err()).collect()
    }

    /// With more columns, each under its name if that is easy to type, and otherwise under its number.
    #[must_use]
    pub fn and(&self, sheet: &Sheet, more: &[(ChargeColumn, usize)]) -> Self {
        let typed = |&(column, index): &(ChargeColumn, usize)| {
            let name = &sheet.header[index];
            let is_plain = name.starts_with(char::is_alphabetic)
                && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
            let is_clear = is_plain && name != NONE && find(sheet, name) == Some(index);
            (column, if is_clear { name.clone() } else { (index + 1).to_string() })
        };
        let kept = self.0.iter().filter(|(column, _)| more.iter().all(|(other, _)| other != column));
        Self(kept.cloned().chain(more.iter().map(typed)).collect())
    }

    pub fn as_typed(&self) -> String {
        join(self.0.iter().map(|(column, name)| format!("{}={name}", name_of(*column))), ",")
    }
}

impl Columns {
    pub fn of(sheet: &Sheet, choices: &Choices) -> Result<Self, String> {
        let mut columns = Self { chosen: choices.0.iter().map(|(column, _)| *column).collect(), ..Self::default() };
        for (column, name) in choices.0.iter().filter(|(_, name)| !name.eq_ignore_ascii_case(NONE)) {
            let index = find(sheet, name).ok_or_else(|| format!("has no column \"{}\"", excerpt(name, 40)))?;
            if columns.is_read(index) {
                return Err(format!("has one column {}, and --columns names it twice", excerpt(name, 40)));
            }
            columns.indexes.insert(*column, index);
        }
        let unread = columns.unread(sheet).filter_map(|index| Some((meaning(&sheet.header[index])?, index)));
        let mut named: Vec<_> = unread.filter(|((column, _), _)| !columns.chosen.contains(column)).collect();
        named.sort_by_key(|((_, fit), index)| (*fit, *index));
        for ((column, _), index) in named {
            columns.indexes.entry(column).or_insert(index);
            columns.rival_titles.extend((column == Title).then_some(index));
        }
        let titles = columns.rival_titles.clone();
        let yields = |index: &usize| titles.iter().any(|other| yields_to(&sheet.header[*index], &sheet.header[*other]));
        columns.rival_titles.retain(|index| !yields(index));
        match columns.rival_titles[..] {
            [] => {}
            [only] => {
                columns.indexes.insert(Title, only);
                columns.rival_titles.clear();
            }
            _ => drop(columns.indexes.remove(&Title)),
        }
        Ok(columns)
    }

    pub fn index(&self, column: ChargeColumn) -> Option<usize> {
        self.indexes.get(&column).copied()
    }

    pub fn read(&self) -> impl Iterator<Item = (ChargeColumn, usize)> {
        self.indexes.iter().map(|(column, index)| (*column, *index))
    }

    pub fn unread(&self, sheet: &Sheet) -> impl Iterator<Item = usize> {
        (0..sheet.header.len()).filter(|index| !self.is_read(*index))
    }

    /// What a column's numbers must be, if its name gives another unit.
    pub fn other_unit(&self, sheet: &Sheet, column: ChargeColumn) -> Option<&'static str> {
        other_unit(&sheet.header[self.index(column)?], column, self.chosen.contains(&column))
    }

    /// The likeliest columns for a file whose title is not known. The penalties are columns only if neither is known.
    pub fn guess_all(&self, sheet: &Sheet) -> Vec<(ChargeColumn, usize)> {
        let mut columns = self.clone();
        let lacks_penalties = self.index(Fine).or(self.index(Months)).is_none();
        let penalties = if lacks_penalties { self.guess_penalties(sheet) } else { Vec::new() };
        columns.indexes.extend(penalties.into_iter().filter(|(column, index)| is_in_our_unit(sheet, *column, *index)));
        if columns.index(Title).is_none() {
            let may_be_title = |index: &usize| self.rival_titles.is_empty() || self.rival_titles.contains(index);
            let title = likeliest(sheet, Title, columns.unread(sheet).filter(may_be_title));
            columns.indexes.extend(title);
        }
        for column in [Code, Description, Class] {
            if lacks_penalties && columns.lacks(column) {
                let guess = likeliest(sheet, column, columns.unread(sheet));
                columns.indexes.extend(guess);
            }
        }
        let mut guesses: Vec<_> = columns.read().filter(|(column, _)| self.index(*column).is_none()).collect();
        guesses.sort_by_key(|(_, index)| *index);
        guesses
    }

    /// The unread columns of numbers that could be the fine or the sentence, where those are missing.
    pub fn guess_penalties(&self, sheet: &Sheet) -> Vec<(ChargeColumn, usize)> {
        let mut numbers: Vec<_> =
            self.unread(sheet).filter_map(|index| Some((typical_number(sheet, index)?, index))).collect();
        numbers.sort_by_key(|(typical, _)| Reverse(*typical));
        let mut guesses = Vec::new();
        for column in [Fine, Months].into_iter().filter(|column| self.lacks(*column)) {
            let other = if column == Fine { Months } else { Fine };
            let hinted = numbers.iter().position(|(_, index)| hints_at(&sheet.header[*index], column));
            // A fine is the larger number. A lone column of small ones is likelier the sentence.
            let is_likely = |(typical, index): &(i64, usize)| {
                let is_sentence = column == Fine && self.lacks(Months) && numbers.len() == 1 && *typical < 100;
                !is_sentence && !hints_at(&sheet.header[*index], other)
            };
            if let Some(place) = hinted.or_else(|| numbers.iter().position(is_likely)) {
                guesses.push((column, numbers.remove(place).1));
            }
        }
        guesses
    }

    fn lacks(&self, column: ChargeColumn) -> bool {
        self.index(column).is_none() && !self.chosen.contains(&column)
    }

    fn is_read(&self, index: usize) -> bool {
        self.indexes.values().any(|read| *read == index)
    }
}

pub fn is_in_our_unit(sheet: &Sheet, column: ChargeColumn, index: usize) -> bool {
    other_unit(&sheet.header[index], column, true).is_none()
}

/// The index of the column with this number or name.
fn find(sheet: &Sheet, typed: &str) -> Option<usize> {
    match typed.parse::<usize>() {
        Ok(number) => number.checked_sub(1).filter(|index| *index < sheet.header.len()),
        Err(_) => sheet.header.iter().position(|name| name_key(name) == name_key(typed)),
    }
}

/// The median, if the column mostly has numbers, and these are more than row numbers or ticks.
fn typical_number(sheet: &Sheet, index: usize) -> Option<i64> {
    let cells: Vec<_> = sheet.column(index).take(SAMPLE).collect();
    let mut numbers: Vec<_> = cells.iter().filter_map(|cell| whole_number(cell, Months)).collect();
    let steps = numbers.windows(2).filter(|pair| pair[1] - pair[0] == 1).count();
    let counts_rows = is_among(&words_of(&sheet.header[index]).concat(), "id no nr number")
        || (steps > 4 && steps * 4 > numbers.len() * 3);
    let is_ticks =
        numbers.iter().all(|number| *number == 0) || (numbers.len() > 4 && numbers.iter().all(|number| *number <= 1));
    numbers.sort_unstable();
    numbers.get(numbers.len() / 2).copied().filter(|_| numbers.len() * 2 >= cells.len() && !counts_rows && !is_ticks)
}

/// The candidate whose texts look most like that column's.
fn likeliest(
    sheet: &Sheet,
    column: ChargeColumn,
    candidates: impl Iterator<Item = usize>,
) -> Option<(ChargeColumn, usize)> {
    let scores = candidates.filter_map(|index| Some((text_score(sheet, index, column)?, index)));
    scores.min_by_key(|(score, _)| Reverse(*score)).map(|(_, index)| (column, index))
}

/// How much a column's cells look like those of one of ours, if they do at all.
fn text_score(sheet: &Sheet, index: usize, column: ChargeColumn) -> Option<(usize, bool)> {
    let cells: Vec<_> = sheet.column(index).take(SAMPLE).collect();
    let is_code = |cell: &str| has_digit(cell) && length(cell) <= 20 && cell.matches(char::is_alphabetic).count() <= 8;
    let is_tick = |cell: &str| is_among(&cell.to_lowercase(), "yes no x true false");
    let fits = |cell: &&&str| match column {
        Code => is_code(cell) && whole_number(cell, Months).is_none(),
        Class => is_class(cell),
        Description => length(cell) > 40,
        Title | Category | Fine | Months | FileChecksum => {
            !is_code(cell)
                && !is_class(cell)
                && !is_tick(cell)
                && length(cell) <= 100
                && cell.contains(char::is_alphabetic)
        }
    };
    let fitting: Vec<_> = cells.iter().filter(fits).collect();
    let distinct = fitting.iter().collect::<HashSet<_>>().len();
    let is_likely = match column {
        Title => !cells.is_empty(),
        Code => distinct == cells.len() && distinct * 2 > sheet.rows.len().min(SAMPLE),
        Description | Category | Class | Fine | Months | FileChecksum => fitting.len() * 2 > cells.len(),
    };
    // Beside a rival, a column named Title mostly holds the part of the code, such as "Crimes against people".
    is_likely.then_some((distinct, !sheet.header[index].to_lowercase().starts_with("tit")))
}
