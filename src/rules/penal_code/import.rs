//! What importing a penal code changes.

use std::collections::{HashMap, HashSet};

use super::rows::FileRow;
use super::{Charge, Removal, headers};
use crate::rules::plan::Plan;
use crate::rules::schema::columns::ColumnSet;
use crate::rules::schema::row::JournalledRow;
use crate::rules::schema::tables::ChargeColumn;
use crate::text::{excerpt, is_invisible, join, without_accents};

#[derive(Default)]
pub struct PlannedImport {
    pub plan: Plan,
    pub mistakes: Vec<String>,
    /// A line for each charge, by what happens to it.
    pub added: Vec<String>,
    pub updated: Vec<String>,
    pub removed: Vec<String>,
    /// The titles that a charge of the file shares with one that stays.
    pub twin_titles: Vec<String>,
    /// A line for each code that now has another title, and kept something of its old charge.
    pub mixed: Vec<String>,
    /// How many charges stay, though the file lacks them.
    pub kept: usize,
}

/// The penal code as the database has it.
pub struct StoredCode {
    /// The oldest comes first.
    pub charges: Vec<Charge>,
    pub removals: Vec<Removal>,
    pub free_charge_id: i64,
    pub free_removal_id: i64,
}

#[derive(Default)]
struct Importer {
    planned: PlannedImport,
    options: ImportOptions,
    free_charge_id: i64,
    free_removal_id: i64,
    /// The stored charges that no row has matched so far, by their code.
    unmatched: HashMap<String, Charge>,
    /// For each title, the codes of the stored charges that the file does not name by code, the oldest last.
    codes_by_title: HashMap<String, Vec<String>>,
    /// The oldest stored charge with each title.
    by_title: HashMap<String, Charge>,
    titles_in_file: HashSet<String>,
    removals: HashMap<String, Removal>,
    /// Every code that is stored, removed or in the file.
    known_codes: HashSet<String>,
    last_made_code: usize,
    /// The place of the first row with each code, and with each title where it has no code.
    places: HashMap<(bool, String), String>,
}

#[derive(Default)]
pub struct ImportOptions {
    /// Whether the file is `data/charges.json`, of which each charge remembers its own checksum.
    pub is_default_file: bool,
    /// Whether the file is the whole penal code.
    pub replaces: bool,
    /// For a code that the database holds equal to another, one spelling that stands for them all.
    pub equal_codes: HashMap<String, String>,
}

impl ImportOptions {
    /// A code as the database compares it.
    fn key(&self, code: &str) -> String {
        let code = code.trim();
        self.equal_codes.get(code).map_or(code, String::as_str).to_ascii_lowercase()
    }
}

/// A title as it is compared, whatever its case, its accents and its kind of spaces.
fn title_key(title: &str) -> String {
    join(without_accents(title).split_whitespace(), " ").replace(is_invisible, "")
}

pub fn plan(stored: StoredCode, rows: &[FileRow], options: ImportOptions) -> PlannedImport {
    let StoredCode { charges, removals, free_charge_id, free_removal_id } = stored;
    let codes = rows.iter().filter_map(|row| row.cell(ChargeColumn::Code));
    let known_codes = codes.map(|code| options.key(code)).collect();
    let mut importer = Importer { options, free_charge_id, free_removal_id, known_codes, ..Importer::default() };
    for charge in charges.into_iter().rev() {
        importer.add_stored(charge);
    }
    for removal in removals {
        importer.add_removal(removal);
    }
    for row in rows {
        importer.import(row);
    }
    let mut unmatched: Vec<_> = importer.unmatched.drain().map(|(_, charge)| charge).collect();
    unmatched.sort_by_key(|charge| charge.id);
    for charge in &unmatched {
        if importer.options.replaces { importer.remove(charge) } else { importer.keep(charge) }
    }
    importer.planned
}

impl Importer {
    fn add_stored(&mut self, charge: Charge) {
        let code = self.options.key(&charge.code);
        if self.known_codes.insert(code.clone()) {
            self.codes_by_title.entry(title_key(&charge.title)).or_default().push(code.clone());
        }
        self.by_title.insert(title_key(&charge.title), charge.clone());
        self.unmatched.insert(code, charge);
    }

    fn add_removal(&mut self, removal: Removal) {
        self.known_codes.insert(self.options.key(&removal.code));
        self.removals.insert(self.options.key(&removal.code), removal);
    }

    fn import(&mut self, row: &FileRow) {
        let code = self.options.key(row.cell(ChargeColumn::Code).unwrap_or_default());
        let title = title_key(row.cell(ChargeColumn::Title).unwrap_or_default());
        let has_code = !code.is_empty();
        let first = self
            .places
            .entry((has_code, if has_code { code.clone() } else { title.clone() }))
            .or_insert_with(|| row.place.clone());
        if *first != row.place {
            let (column, cure) =
                if has_code { ("code", "Give each its own") } else { ("title", "Give each a code of its own") };
            return self
                .planned
                .mistakes
                .push(format!("{}, column {column}: {first} has the same {column}. {cure}.", row.place));
        }
        let before = self
            .unmatched
            .remove(&code)
            .or_else(|| self.unmatched.remove(&self.codes_by_title.get_mut(&title)?.pop()?));
        let mut after = apply(row, before.as_ref().map(|before| self.base_for(before, &title)).unwrap_or_default());
        if let Some(before) = &before {
            self.keep_or_change_code(before, &mut after);
            self.note_if_mixed(row, before, &after);
        }
        self.titles_in_file.insert(title);
        if before.is_none() {
            after.id = Some(take_next(&mut self.free_charge_id));
            after.code = if has_code { after.code } else { self.make_code() };
        }
        let is_changed = before.as_ref() != Some(&after);
        if is_changed && let Err(mistake) = after.check() {
            return self.planned.mistakes.push(format!("{}, column {mistake}", row.place));
        }
        if self.options.is_default_file {
            after.file_checksum = Some(after.checksum());
        }
        self.planned.plan.change(before.as_ref(), Some(&after));
        self.planned.plan.change(self.removals.remove(&self.options.key(&after.code)).as_ref(), None);
        match before {
            None => {
                self.planned.added.push(format!("{}: fine {}, months {}", name_of(&after), after.fine, after.months));
            }
            Some(before) if is_changed => {
                self.planned.updated.push(format!("{}: {}", name_of(&after), differences(&before, &after)));
                if self.options.key(&before.code) != self.options.key(&after.code) {
                    self.note_removal(&before.code);
                }
            }
            Some(_) => {}
        }
    }

    /// What a row's missing columns are taken from. If it gives a code the title of another charge, then the file has
    /// other numbers than the database, and the row means that other charge. A whole penal code that gives it an unknown
    /// title means a new one.
    fn base_for(&self, before: &Charge, title: &str) -> Charge {
        let meant = match self.by_title.get(title) {
            _ if title_key(&before.title) == title => before.clone(),
            Some(other) => other.clone(),
            None if self.options.replaces => Charge::default(),
            None => before.clone(),
        };
        Charge { id: before.id, code: before.code.clone(), file_checksum: before.file_checksum, ..meant }
    }

    /// A code keeps its spelling. A charge that gets another code is the owner's own from now on.
    fn keep_or_change_code(&self, before: &Charge, after: &mut Charge) {
        if after.code.is_empty() || self.options.key(&after.code) == self.options.key(&before.code) {
            after.code.clone_from(&before.code);
        } else {
            after.file_checksum = None;
        }
    }

    fn note_if_mixed(&mut self, row: &FileRow, before: &Charge, after: &Charge) {
        let is_kept = |column: &ChargeColumn| {
            row.cell(*column).is_none() && after.value(*column).is_some_and(|value| !["", "0"].contains(&&*value))
        };
        let kept = headers::COLUMNS.into_iter().filter(|column| *column != ChargeColumn::Code).filter(is_kept);
        let kept = join(kept.map(headers::name_of), ", ");
        if !self.by_title.contains_key(&title_key(&after.title)) && !kept.is_empty() {
            self.planned.mixed.push(format!("{} keeps the {kept} of \"{}\"", name_of(after), before.title));
        }
    }

    fn remove(&mut self, charge: &Charge) {
        self.planned.plan.change(Some(charge), None);
        self.planned.removed.push(name_of(charge));
        self.note_removal(&charge.code);
    }

    /// A charge that `data/charges.json` no longer has is the owner's own from now on.
    fn keep(&mut self, charge: &Charge) {
        self.planned.kept += 1;
        if self.titles_in_file.contains(&title_key(&charge.title)) {
            self.planned.twin_titles.push(charge.title.clone());
        }
        if self.options.is_default_file {
            self.planned.plan.change(Some(charge), Some(&Charge { file_checksum: None, ..charge.clone() }));
        }
    }

    fn note_removal(&mut self, code: &str) {
        if !self.removals.contains_key(&self.options.key(code)) {
            self.planned
                .plan
                .change(None, Some(&Removal { id: take_next(&mut self.free_removal_id), code: code.to_owned() }));
        }
    }

    fn make_code(&mut self) -> String {
        loop {
            self.last_made_code += 1;
            let code = format!("C-{:03}", self.last_made_code);
            if self.known_codes.insert(self.options.key(&code)) {
                return code;
            }
        }
    }
}

fn take_next(id: &mut i64) -> i64 {
    std::mem::replace(id, id.saturating_add(1))
}

fn name_of(charge: &Charge) -> String {
    format!("{} ({})", charge.code, charge.title)
}

/// A column that the file lacks keeps its value, and so does one that differs only in what saving a file changes.
fn apply(row: &FileRow, mut charge: Charge) -> Charge {
    for (column, cell) in &row.cells {
        let set = |text: &mut String| {
            if as_saved(text) != as_saved(cell) {
                text.clone_from(cell);
            }
        };
        match column {
            ChargeColumn::Code => set(&mut charge.code),
            ChargeColumn::Title => set(&mut charge.title),
            ChargeColumn::Description => set(&mut charge.description),
            ChargeColumn::Category => set(&mut charge.category),
            ChargeColumn::Class => set(&mut charge.class),
            ChargeColumn::Fine => charge.fine = cell.parse().unwrap_or(charge.fine),
            ChargeColumn::Months => charge.months = cell.parse().unwrap_or(charge.months),
            ChargeColumn::FileChecksum => {}
        }
    }
    for words in &row.words {
        if !charge.description.contains(words) {
            let gap = if charge.description.is_empty() { "" } else { " " };
            charge.description = format!("{}{gap}({words})", charge.description);
        }
    }
    charge
}

/// The text without what a spreadsheet or a web page changes by itself.
fn as_saved(text: &str) -> String {
    text.trim().replace("\r\n", "\n").replace('\r', "\n").replace(['\u{a0}', '\u{202f}'], " ")
}

fn differences(before: &Charge, after: &Charge) -> String {
    let describe = |column: &ChargeColumn| {
        let [old, new] = [before, after].map(|charge| charge.value(*column).unwrap_or_default());
        let name = headers::name_of(*column);
        (old != new && *column != ChargeColumn::FileChecksum)
            .then(|| format!("{name} {} (was {})", excerpt(&new, 40), excerpt(&old, 40)))
    };
    join(ChargeColumn::ALL.iter().filter_map(describe), ", ")
}
