//! `mdt_importcharges`.

use crate::failure::{Outcome, fail};
use crate::host::{Console, Host};
use crate::jobs::commit::Commit;
use crate::rules::charges::import::Importer;
use crate::rules::charges::sheet::{FileRow, Sheet};
use crate::rules::data_file::path_in_data;
use crate::rules::schema::tables::{CHARGES, REMOVED_CHARGES};
use crate::state::{State, Turn};
use crate::store::charge_file::{self, MAX_CHARGES, MAX_MEGABYTES};
use crate::store::journal::{self, IMPORT_CHARGES, Origin};
use crate::store::snapshot::free_id;
use crate::store::{Checksums, charges, retry_conflicts};
use crate::text::excerpt;

/// How many charges of each kind are named, and how many mistakes.
const LISTED: usize = 30;

pub struct Import<'a> {
    pub state: &'static State,
    pub console: &'a Console,
    pub removes_others: bool,
    pub is_dry_run: bool,
}

/// The rows that could be read, and the mistakes in the others.
#[derive(Default)]
struct ChargeRows {
    rows: Vec<FileRow>,
    mistakes: Vec<String>,
}

impl Import<'_> {
    pub async fn run(self, typed: String) -> Outcome {
        let (state, path) = (self.state, path_in_data(&typed)?);
        let turn = state.queue.console_turn(self.console).await?;
        let file = self.read(&path).await?;
        state.tables.require_ours(&[&CHARGES, &REMOVED_CHARGES])?;
        self.console.doing("importing the charges");
        retry_conflicts(state.host, async || self.attempt(&turn, &path, &file).await).await
    }

    async fn read(&self, path: &str) -> Outcome<ChargeRows> {
        let (host, mut file) = (self.state.host, ChargeRows::default());
        self.console.doing("reading the file");
        if [".xlsx", ".xls", ".ods"].iter().any(|extension| path.to_lowercase().ends_with(extension)) {
            fail!(
                "{path} is a workbook. Open it, use Save As to make a CSV file, and import that. Nothing was changed."
            );
        }
        let Some(text) = host.read_text(path, MAX_MEGABYTES).await? else {
            fail!(
                "There is no file {path}. Put it in the data folder of mdt_admin, and type its name with its ending. \
                 Nothing was changed."
            );
        };
        if path.to_lowercase().strip_suffix(".json").is_some() {
            let charges = charge_file::collect(host, charge_file::parse(path, &text)?).await?;
            for (charge, number) in charges.iter().zip(1..) {
                file.rows.push(FileRow::of_charge(format!("charge {number}"), charge));
                host.pace(number).await;
            }
        } else {
            self.read_sheet(path, &text, &mut file).await?;
        }
        if file.rows.is_empty() && file.mistakes.is_empty() {
            fail!("{path} has no charges. Nothing was changed.");
        }
        Ok(file)
    }

    async fn read_sheet(&self, path: &str, text: &str, file: &mut ChargeRows) -> Outcome {
        let Some(mut sheet) = Sheet::open(text) else {
            fail!(
                "{path} has no header row with a column named title, charge, offense or label. Add one, such as: \
                 code,title,fine,months. Nothing was changed."
            );
        };
        file.mistakes.extend(sheet.unit_mistakes());
        for (row, count) in sheet.by_ref().zip(1..) {
            if count > MAX_CHARGES {
                fail!("{path} has more charges than the limit of {MAX_CHARGES}. Nothing was changed.");
            }
            match row {
                Ok(row) => file.rows.push(row),
                Err(mistakes) => file.mistakes.extend(mistakes),
            }
            self.state.host.pace(count).await;
        }
        let extra = sheet.extra_columns();
        if !extra.is_empty() {
            self.console.warn(&format!("These columns are not read: {}.", extra.join(", ")));
        }
        Ok(())
    }

    async fn attempt(&self, turn: &Turn, path: &str, file: &ChargeRows) -> Outcome {
        let (console, mut checksums) = (self.console, Checksums::default());
        let (mut importer, kept) = self.plan(self.state.host, path, &file.rows, &mut checksums).await?;
        let mistakes = [&file.mistakes[..], &importer.mistakes].concat();
        if !mistakes.is_empty() {
            console.warn(&format!("{path} has {} mistake(s):", mistakes.len()));
            console.first_items(&mistakes, LISTED);
            fail!("Nothing was changed. Fix those in the file, then run the command again.");
        }
        let [added, updated, removed] = [&importer.added, &importer.updated, &importer.removed].map(Vec::len);
        let counts = format!("{path}: {added} added, {updated} updated, {removed} removed");
        importer.plan.summary = Some(format!("Imported {counts}"));
        let conclusion = if importer.plan.edits.is_empty() {
            format!("All {} charge(s) of {path} are in the database already. Nothing was changed.", file.rows.len())
        } else if self.is_dry_run {
            format!("Would import {counts}. Dry run: nothing was written.")
        } else {
            let (next, origin) = (journal::next_entry(self.state.host).await?, Origin::console(IMPORT_CHARGES));
            Commit { next, origin: &origin, checksums: &checksums, plan: &importer.plan, only_grants: true }
                .write(self.state, turn, Vec::new())
                .await?;
            format!("Imported {counts}. If that was a mistake, run: mdt_undo {}", next.id)
        };
        for (heading, lines) in [
            ("New", &importer.added),
            ("Changed", &importer.updated),
            ("Removed, since the file lacks them", &importer.removed),
        ] {
            if !lines.is_empty() {
                console.say(&format!("{heading}:"));
                console.first_items(lines, LISTED);
            }
        }
        if kept > 0 {
            console.say(&format!(
                "{kept} other charge(s) are not in the file, and stay. With --replace they are removed."
            ));
        }
        if !importer.twin_titles.is_empty() {
            console.warn(&format!(
                "A charge of the file and one that stays now have the same title: {}. If the file is your whole penal \
                 code, run the command again with --replace.",
                excerpt(&importer.twin_titles.join(", "), 200)
            ));
        }
        console.say(&conclusion);
        Ok(())
    }

    /// Gives the plan, and how many charges stay though the file lacks them.
    async fn plan(
        &self,
        host: &Host,
        path: &str,
        rows: &[FileRow],
        checksums: &mut Checksums,
    ) -> Outcome<(Importer, usize)> {
        let (stored, removals) = charges::read_checked(host, checksums).await?;
        let (charge_id, removal_id) = (free_id(host, &CHARGES).await?, free_id(host, &REMOVED_CHARGES).await?);
        let mut importer = Importer::new(rows, path.eq_ignore_ascii_case(charge_file::PATH), charge_id, removal_id);
        host.paced(stored.into_iter().rev(), |charge| importer.add_stored(charge)).await;
        host.paced(removals, |removal| importer.add_removal(removal)).await;
        host.paced(rows, |row| importer.import(row)).await;
        let others = importer.take_unmatched();
        host.paced(&others, |charge| if self.removes_others { importer.remove(charge) } else { importer.keep(charge) })
            .await;
        Ok((importer, if self.removes_others { 0 } else { others.len() }))
    }
}
