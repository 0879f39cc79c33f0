//! `mdt_importcharges`.

use super::reading::ChargeFile;
use crate::failure::{Outcome, fail};
use crate::features::change::commit::Commit;
use crate::host::Console;
use crate::rules::penal_code::columns::Choices;
use crate::rules::penal_code::data_file::path_in_data;
use crate::rules::penal_code::import::{self, ImportOptions, PlannedImport, StoredCode};
use crate::rules::penal_code::rows::FileRow;
use crate::rules::schema::tables::{CHARGES, ChargeColumn, REMOVED_CHARGES};
use crate::state::{State, Turn};
use crate::store::charge_file::{self, MAX_CHARGES};
use crate::store::charges::{self, Filter};
use crate::store::journal::{self, IMPORT_CHARGES, Origin};
use crate::store::snapshot::free_id;
use crate::store::{Checksums, retry_conflicts};
use crate::text::excerpt;

/// How many charges of each kind are named, and how many mistakes.
pub(super) const LISTED: usize = 30;

pub struct Import<'a> {
    pub state: &'static State,
    pub console: &'a Console,
    pub columns: Choices,
    pub keeps_words: bool,
    pub removes_others: bool,
    pub is_dry_run: bool,
}

impl Import<'_> {
    pub async fn run(self, typed: String) -> Outcome {
        let state = self.state;
        let path = path_in_data(&typed)?;
        let turn = state.queue.console_turn(self.console).await?;
        state.tables.require_ours(&[&CHARGES, &REMOVED_CHARGES])?;
        self.console.doing("reading the file");
        let file = self.read(&path, charges::count(state.host, &Filter::All).await?).await?;
        if file.rows.charges.is_empty() && file.rows.mistakes.is_empty() {
            fail!("{path} has no charges. Nothing was changed.");
        }
        self.console.doing("importing the charges");
        retry_conflicts(state.host, async || self.attempt(&turn, &path, &file).await).await?;
        file.last_words.iter().for_each(|line| self.console.warn(line));
        Ok(())
    }

    async fn attempt(&self, turn: &Turn, path: &str, ChargeFile { rows: file, .. }: &ChargeFile) -> Outcome {
        let console = self.console;
        let mut checksums = Checksums::default();
        let mut planned = self.plan(path, &file.charges, &mut checksums).await?;
        let mistakes = [&file.mistakes[..], &planned.mistakes].concat();
        if !mistakes.is_empty() {
            console.warn(&format!("{path} has {} mistake(s):", mistakes.len()));
            console.first_items(&mistakes, LISTED);
            let advice = "Nothing was changed. Fix those in the file, then run the command again.";
            if file.has_words {
                let command = self.command(path, &self.columns, true);
                fail!(
                    "{advice} Or, to move what does not fit into the description and take such a number as 0, \
                     run: {command}"
                );
            }
            fail!("{advice}");
        }
        if planned.added.len() > MAX_CHARGES {
            fail!("{path} has more charges than the limit of {MAX_CHARGES}. Nothing was changed.");
        }
        let [added, updated, removed] = [&planned.added, &planned.updated, &planned.removed].map(Vec::len);
        let counts = format!("{path}: {added} added, {updated} updated, {removed} removed");
        planned.plan.summary = Some(format!("Imported {counts}"));
        let conclusion = if planned.plan.edits.is_empty() {
            format!("All {} charge(s) of {path} are in the database already. Nothing was changed.", file.charges.len())
        } else if self.is_dry_run {
            format!("Would import {counts}. Dry run: nothing was written.")
        } else {
            let next = journal::next_entry(self.state.host).await?;
            let origin = Origin::console(IMPORT_CHARGES);
            Commit { next, origin: &origin, checksums: &checksums, plan: &planned.plan, only_grants: true }
                .write(self.state, turn, Vec::new())
                .await?;
            format!("Imported {counts}. If that was a mistake, run: mdt_undo {}", next.id)
        };
        for (heading, lines) in [
            ("New", &planned.added),
            ("Changed", &planned.updated),
            ("Removed, since the file lacks them", &planned.removed),
        ] {
            if !lines.is_empty() {
                console.say(&format!("{heading}:"));
                console.first_items(lines, LISTED);
            }
        }
        if !planned.mixed.is_empty() {
            console.warn(
                "These codes get another title, and keep what the file has no column for. If they are other charges, \
                 undo this and use --replace, or add those columns:",
            );
            console.first_items(&planned.mixed, LISTED);
        }
        if let kept @ 1.. = planned.kept {
            console.say(&format!(
                "{kept} other charge(s) are not in the file, and stay. With --replace they are removed."
            ));
        }
        if !planned.twin_titles.is_empty() {
            console.warn(&format!(
                "A charge of the file and one that stays now have the same title: {}. If the file is your whole penal \
                 code, run the command again with --replace.",
                excerpt(&planned.twin_titles.join(", "), 200)
            ));
        }
        console.say(&conclusion);
        Ok(())
    }

    async fn plan(&self, path: &str, rows: &[FileRow], checksums: &mut Checksums) -> Outcome<PlannedImport> {
        let host = self.state.host;
        let (stored, removals) = charges::read_checked(host, checksums).await?;
        let free_charge_id = free_id(host, &CHARGES).await?;
        let free_removal_id = free_id(host, &REMOVED_CHARGES).await?;
        let known_codes = stored.iter().map(|charge| &charge.code).chain(removals.iter().map(|removal| &removal.code));
        let codes =
            known_codes.map(|code| code.trim()).chain(rows.iter().filter_map(|row| row.cell(ChargeColumn::Code)));
        let options = ImportOptions {
            is_default_file: path.eq_ignore_ascii_case(charge_file::PATH),
            replaces: self.removes_others,
            equal_codes: charges::equal_codes(host, codes.collect()).await?,
        };
        Ok(import::plan(StoredCode { charges: stored, removals, free_charge_id, free_removal_id }, rows, options))
    }
}
