//! `mdt_undo` and `mdt_rollback`.

mod repair;
mod report;
mod rollback;

use std::collections::BTreeMap;

use crate::failure::{Outcome, fail};
use crate::host::Console;
use crate::jobs::change::{note_jobs, take_in};
use crate::jobs::commit::{Commit, publish};
use crate::jobs::{history, members};
use crate::rules::link::Link;
use crate::rules::undo::{ChangeKind, LoggedChange, PlannedUndo, UndoInProgress};
use crate::rules::{ChangeId, CharacterId, DepartmentId, Plan, RowKind};
use crate::state::{State, Turn, warn_if_stale};
use crate::store::journal::{self, FIX_WEAPON_MODELS, KEPT_DAYS, KEPT_ENTRIES, Origin, ROLLBACK, RUN_MIGRATION, UNDO};
use crate::store::undo::UndoScope;
use crate::store::{self, Checksums, retry_conflicts};

pub struct Undo<'a> {
    pub state: &'static State,
    pub console: &'a Console,
    pub is_dry_run: bool,
}

impl Undo<'_> {
    pub async fn one(self, id: ChangeId) -> Outcome {
        let turn = self.state.queue.console_turn(self.console).await?;
        self.run(turn, async |turn| self.attempt_one(turn, id).await).await
    }

    pub async fn all_by(self, typed: String) -> Outcome {
        let turn = self.state.queue.console_turn(self.console).await?;
        let author = history::author(self.state, self.console, &typed).await?;
        let (name, scope) = (author.name(), UndoScope::By(author));
        self.run(turn, async |turn| {
            let changes = store::undo::changes(self.state.host, &scope).await?;
            if changes.is_empty() {
                self.console.say(&format!(
                    "{typed} has no changes left to undo. If you expected some, look for the right name in \
                     mdt_history. Nothing was changed."
                ));
                return Ok(Plan::default());
            }
            let (mut planned, checksums) = self.plan(turn, &scope, &changes).await?;
            planned.plan.summary = Some(format!("Undid {} change(s) by {name}", planned.undone.len()));
            let own_id = if planned.undone.is_empty() {
                None
            } else {
                self.commit(turn, &changes, &planned, &checksums).await?
            };
            self.tell_of_many(&planned, &name, own_id).await;
            Ok(planned.plan)
        })
        .await
    }

    async fn run(&self, turn: Turn, attempt: impl AsyncFn(&Turn) -> Outcome<Plan>) -> Outcome {
        self.console.doing("taking the change back");
        let plan = retry_conflicts(self.state.host, async || attempt(&turn).await).await?;
        for made in plan.of_kind(RowKind::Department).filter(|edit| edit.before.is_none() && !self.is_dry_run) {
            if let Err(failure) = note_jobs(self.state, &turn, DepartmentId(made.id)).await {
                self.console
                    .warn(&format!("The department's jobs could not be read. Run mdt_syncroster for it. {failure}"));
            }
        }
        drop(turn);
        if !self.is_dry_run {
            warn_if_stale(self.console, publish(self.state, &plan).await);
        }
        Ok(())
    }

    async fn attempt_one(&self, turn: &Turn, id: ChangeId) -> Outcome<Plan> {
        let (host, scope) = (self.state.host, UndoScope::One(id));
        let Some(entry) = store::history::entry(host, id).await? else {
            fail!(
                "There is no change {id}. mdt_history lists them; the latest {KEPT_ENTRIES} are kept, and all of the \
                 last {KEPT_DAYS} days."
            );
        };
        if let Some(by) = entry.undone_by {
            self.console.say(&format!("Change {id} was already undone, by change {by}. Nothing was changed."));
            return Ok(Plan::default());
        }
        let changes = match &*entry.command {
            RUN_MIGRATION => fail!("Change {id} is a migration. Migrations only add, and are not undone."),
            UNDO if store::history::has_undone_an_undo(host, id).await? => {
                fail!(
                    "Change {id} took back an undo. To undo those changes after all, run that first mdt_undo or \
                     mdt_rollback again."
                )
            }
            FIX_WEAPON_MODELS => return repair::undo(self, id, entry.row_count).await.map(|()| Plan::default()),
            _ => store::undo::changes(host, &scope).await?,
        };
        match (changes.is_empty(), &*entry.command) {
            (true, UNDO | ROLLBACK) => {
                fail!("Change {id} cannot be undone. To make the undone change again, run its command again.")
            }
            (true, journal::JOB_CHANGE) => {
                fail!("Change {id} changed no record and gave no job, so it has nothing to undo.")
            }
            (true, _) => return Err(journal::journal_is_gone(id)),
            (false, _) => {}
        }
        let (mut planned, checksums) = self.plan(turn, &scope, &changes).await?;
        let verb = if planned.undone.is_empty() { "Found nothing to undo of" } else { "Undid" };
        planned.plan.summary = Some(format!("{verb} change {id}"));
        self.commit(turn, &changes, &planned, &checksums).await?;
        self.tell_of_one(&planned, &changes, &entry).await;
        Ok(planned.plan)
    }

    async fn plan(
        &self,
        turn: &Turn,
        scope: &UndoScope,
        changes: &[LoggedChange],
    ) -> Outcome<(PlannedUndo, Checksums)> {
        let mut checksums = Checksums::default();
        let links = self.read_links(turn, changes, &mut checksums).await?;
        let host = self.state.host;
        let rows = store::undo::planner_for(host, scope, changes, &mut checksums).await?;
        let (mut undo, mut edits_done) = (UndoInProgress::new(rows, &links, matches!(scope, UndoScope::Since(..))), 0);
        for change in changes {
            for edit in change.edits_to_undo() {
                undo.undo_edit(change, edit);
                edits_done += 1;
                host.pace(edits_done).await;
            }
            undo.end_change(change);
        }
        host.paced(undo.changed_rows(), |row| undo.add_to_plan(row)).await;
        let planned = undo.finish();
        host.next_tick().await;
        Ok((planned, checksums))
    }

    /// Reads the jobs that the undo may change, once what the framework has done to them is taken in.
    async fn read_links(&self, turn: &Turn, changes: &[LoggedChange], checksums: &mut Checksums) -> Outcome<Vec<Link>> {
        let (state, mut concerned) = (self.state, BTreeMap::<_, BTreeMap<String, CharacterId>>::new());
        for (department, id) in changes.iter().flat_map(LoggedChange::members) {
            concerned.entry(department).or_default().insert(id.key(), id);
        }
        let mut links = Vec::new();
        for department in &members::linked_departments(state).await? {
            let Some(ids) = concerned.remove(&department.id).map(|ids| ids.into_values().collect::<Vec<_>>()) else {
                continue;
            };
            if !self.is_dry_run {
                take_in(state, turn, department.id, Some(ids.clone())).await?;
            }
            links.push(members::read(state, department, Some(&ids), checksums).await?);
        }
        Ok(links)
    }

    /// Saves the undo and marks what it has taken back, unless this is a dry run. Gives the id of its own entry.
    async fn commit(
        &self,
        turn: &Turn,
        changes: &[LoggedChange],
        planned: &PlannedUndo,
        checksums: &Checksums,
    ) -> Outcome<Option<ChangeId>> {
        if self.is_dry_run {
            return Ok(None);
        }
        let next = journal::next_entry(self.state.host).await?;
        let undos = changes
            .iter()
            .filter(|change| change.kind == ChangeKind::Undo && !change.is_partial)
            .map(|change| change.id);
        let undos: Vec<_> = undos.filter(|id| planned.undone.contains(id)).collect();
        let first = changes.last().map(|change| change.id).unwrap_or_default();
        let marks =
            journal::reopen(&undos, first).into_iter().chain(journal::mark_undone(&planned.finished(), next.id));
        let (origin, plan) = (Origin::console(self.console.tag()), &planned.plan);
        Commit { next, origin: &origin, checksums, plan, only_grants: false }
            .write(self.state, turn, marks.collect())
            .await?;
        Ok(Some(next.id))
    }
}
