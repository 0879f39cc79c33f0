//! `mdt_undo` and `mdt_rollback`.

pub mod history;
mod report;
mod rollback;
mod weapon_repair;

use std::collections::{BTreeMap, BTreeSet};

use crate::failure::{Outcome, fail};
use crate::features::change::commit::{Commit, publish};
use crate::features::change::details::{Details, even_without_details};
use crate::features::change::{copy_from_framework, plan_copy_from_framework, restart_link};
use crate::features::characters::{identify, members};
use crate::host::Console;
use crate::rules::link::{JobChange, Link};
use crate::rules::schema::tables::StaffColumn;
use crate::rules::undo::{self, ChangeKind, LaterChange, LoggedChange, PlannedUndo, UndoPlanner};
use crate::rules::{ChangeId, CharacterId, DepartmentId, Plan, RowKind};
use crate::state::{State, Turn, warn_if_stale};
use crate::store::journal::{self, FIX_WEAPON_MODELS, KEPT_DAYS, KEPT_ENTRIES, Origin, ROLLBACK, RUN_MIGRATION, UNDO};
use crate::store::undo::UndoScope;
use crate::store::{self, Checksums};

pub struct Undo<'a> {
    pub state: &'static State,
    pub console: &'a Console,
    pub is_dry_run: bool,
}

/// One try at planning and saving an undo.
#[derive(Clone, Copy)]
struct UndoTry<'a> {
    turn: &'a Turn,
    details: Details,
}

impl Undo<'_> {
    pub async fn one(self, id: ChangeId) -> Outcome {
        let turn = self.state.queue.console_turn(self.console).await?;
        self.run(turn, async |attempt| self.attempt_one(attempt, id).await).await
    }

    pub async fn all_by(self, typed: String) -> Outcome {
        let turn = self.state.queue.console_turn(self.console).await?;
        let author = history::author(self.state, self.console, &typed).await?;
        let name = author.name();
        let scope = UndoScope::By(author);
        self.run(turn, async |attempt| {
            let mut changes = store::undo::changes(self.state.host, &scope).await?;
            if changes.is_empty() {
                self.console.say(&format!(
                    "{typed} has no changes left to undo. If you expected some, look for the right name in \
                     mdt_history. Nothing was changed."
                ));
                return Ok(Plan::default());
            }
            let (mut planned, checksums) = self.plan(attempt, &scope, &mut changes, &[]).await?;
            planned.plan.summary = Some(format!("Undid {} change(s) by {name}", planned.undone.len()));
            let own_id = if planned.undone.is_empty() {
                None
            } else {
                self.commit(attempt.turn, &changes, &planned, &checksums).await?
            };
            self.tell_of_many(&planned, &name, own_id).await;
            Ok(planned.plan)
        })
        .await
    }

    async fn run(&self, turn: Turn, attempt: impl AsyncFn(UndoTry) -> Outcome<Plan>) -> Outcome {
        self.console.doing("taking the change back");
        let plan = even_without_details(self.state.host, true, async |details| {
            attempt(UndoTry { turn: &turn, details }).await
        })
        .await?;
        for made in plan.of_kind(RowKind::Department).filter(|edit| edit.before.is_none() && !self.is_dry_run) {
            if let Err(failure) = restart_link(self.state, &turn, DepartmentId(made.id)).await {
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

    async fn attempt_one(&self, attempt: UndoTry<'_>, id: ChangeId) -> Outcome<Plan> {
        let host = self.state.host;
        let scope = UndoScope::One(id);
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
        let mut changes = match &*entry.command {
            RUN_MIGRATION => fail!("Change {id} is a migration. Migrations only add, and are not undone."),
            UNDO if store::history::has_undone_an_undo(host, id).await? => {
                fail!(
                    "Change {id} took back an undo. To undo those changes after all, run that first mdt_undo or \
                     mdt_rollback again."
                )
            }
            FIX_WEAPON_MODELS => return weapon_repair::undo(self, id, entry.row_count).await.map(|()| Plan::default()),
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
        let (mut planned, checksums) = self.plan(attempt, &scope, &mut changes, &[]).await?;
        let verb = if planned.undone.is_empty() { "Found nothing to undo of" } else { "Undid" };
        planned.plan.summary = Some(format!("{verb} change {id}"));
        self.commit(attempt.turn, &changes, &planned, &checksums).await?;
        self.tell_of_one(&planned, &changes, &entry).await;
        Ok(planned.plan)
    }

    /// `unsaved` are those among the changes that a dry run has only planned to copy from the framework.
    async fn plan(
        &self,
        attempt: UndoTry<'_>,
        scope: &UndoScope,
        changes: &mut [LoggedChange],
        unsaved: &[LoggedChange],
    ) -> Outcome<(PlannedUndo, Checksums)> {
        if attempt.details == Details::LeftOut {
            changes.iter_mut().for_each(LoggedChange::leave_out_details);
        }
        let changes = &*changes;
        let host = self.state.host;
        let mut checksums = Checksums::default();
        let (links, later) = self.read_links(attempt.turn, scope, changes, &mut checksums).await?;
        let mut rows = store::undo::planner_for(host, scope, changes, &mut checksums).await?;
        unsaved.iter().chain(&later).flat_map(|change| &change.edits).for_each(|edit| rows.assume(edit));
        for change in &later {
            for edit in &change.edits {
                rows.add_later_change((edit.kind, edit.id), &edit.changed_columns(), &self.as_later_change(change));
            }
        }
        rows.deleted_characters = self.deleted_characters(changes, &rows).await?;
        let mut planned = undo::plan(changes, rows, &links, matches!(scope, UndoScope::Since(..)));
        for left in &mut planned.left_jobs {
            let department = left.member.department.id;
            let is_theirs = |job: &JobChange| job.department_id == department && job.id.is(&left.member.id.0);
            left.latest = match later.iter().find(|change| change.jobs.iter().any(is_theirs)) {
                Some(change) => Some(self.as_later_change(change)),
                None => store::history::latest_of_job(host, department, &left.member.id)
                    .await?
                    .map(|entry| entry.as_later_change()),
            };
        }
        Ok((planned, checksums))
    }

    /// Reads the jobs that the undo may change, once what the framework has done to them is copied here. Also gives the
    /// changes that a dry run would have made for that.
    async fn read_links(
        &self,
        turn: &Turn,
        scope: &UndoScope,
        changes: &[LoggedChange],
        checksums: &mut Checksums,
    ) -> Outcome<(Vec<Link>, Vec<LoggedChange>)> {
        let mut links = Vec::new();
        let mut unsaved = Vec::new();
        for department in &members::linked_departments(self.state).await? {
            let people: BTreeMap<_, _> =
                changes.iter().flat_map(|change| change.members_of(department)).map(|id| (id.key(), id)).collect();
            let ids: Vec<_> = people.into_values().collect();
            if ids.is_empty() {
                continue;
            }
            // A rollback has already copied the framework's changes, for all of its own department.
            if !matches!(scope, UndoScope::Since(own, _) if *own == department.id) {
                unsaved.extend(self.copy_from_framework(turn, department.id, Some(ids.clone()), unsaved.len()).await?);
            }
            links.push(members::read(self.state, department, Some(&ids), checksums).await?);
        }
        Ok((links, unsaved))
    }

    /// Copies what the framework has changed. A dry run saves nothing, and gives the entry that it would have made.
    /// `others` is the number of such entries before it, which decides its id.
    async fn copy_from_framework(
        &self,
        turn: &Turn,
        department: DepartmentId,
        ids: Option<Vec<CharacterId>>,
        others: usize,
    ) -> Outcome<Option<LoggedChange>> {
        if !self.is_dry_run {
            return copy_from_framework(self.state, turn, department, ids).await.map(|()| None);
        }
        let plan = plan_copy_from_framework(self.state, department, ids).await?;
        if !plan.is_journalled() {
            return Ok(None);
        }
        let next = journal::next_entry(self.state.host).await?;
        Ok(Some(LoggedChange {
            id: ChangeId(next.id.0.saturating_add(others.try_into().unwrap_or(0))),
            kind: ChangeKind::FromFramework,
            department_id: Some(department),
            edits: plan.edits,
            jobs: plan.job_changes,
            ..LoggedChange::default()
        }))
    }

    fn as_later_change(&self, unsaved: &LoggedChange) -> LaterChange {
        LaterChange { id: unsaved.id, author: self.state.bridges.framework.resource().unwrap_or_default().to_owned() }
    }

    /// ESX deletes a character's records along with them.
    async fn deleted_characters(&self, changes: &[LoggedChange], rows: &UndoPlanner) -> Outcome<Vec<CharacterId>> {
        let edits = changes.iter().flat_map(|change| &change.edits);
        let gone = edits.filter(|edit| edit.after.is_some() && rows.row((edit.kind, edit.id)).is_none());
        let ids: BTreeSet<_> = gone.filter_map(|edit| edit.get(StaffColumn::Identifier)).collect();
        identify::deleted_among(self.state, ids.into_iter().map(|id| CharacterId(id.to_owned())).collect()).await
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
        let origin = Origin::console(self.console.tag());
        let plan = &planned.plan;
        Commit { next, origin: &origin, checksums, plan, only_grants: false }
            .write(self.state, turn, marks.collect())
            .await?;
        Ok(Some(next.id))
    }
}
