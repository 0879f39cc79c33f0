//! Taking changes back: their rows (`rows.rs`), their jobs in the framework (`jobs.rs`), and saying what came of it.

mod job_words;
mod jobs;
mod rollback;
mod rows;
mod words;

use std::collections::BTreeSet;

use self::jobs::JobsUndo;
pub use self::jobs::LeftJob;
pub use self::rollback::{Moment, admins_after, confine, creation, last_linking, leave_out_older};
pub use self::rows::{Obstacle, ObstacleKind, RowKey, UndoPlanner, UndoResult, goes_with_department};
pub use self::words::{differences, name_of};
use crate::rules::link::{JobChange, Link};
use crate::rules::plan::Plan;
use crate::rules::roster::department::Department;
use crate::rules::schema::columns::ColumnName;
use crate::rules::schema::ids::{ChangeId, CharacterId, DepartmentId};
use crate::rules::schema::row::{Edit, RowKind, RowValues};
use crate::rules::schema::tables::StaffColumn;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum ChangeKind {
    /// It is from `mdt_setadmin`. Rank and status go back together, and a department or rank that it made stays.
    SetAdmin,
    /// It copied what the framework had, so its records say nothing of a change of job.
    FromFramework,
    /// It took other changes back.
    Undo,
    #[default]
    Other,
}

/// An entry of the history, with its rows from the journal.
#[derive(Clone, Default)]
pub struct LoggedChange {
    pub id: ChangeId,
    pub kind: ChangeKind,
    pub department_id: Option<DepartmentId>,
    pub edits: Vec<Edit>,
    pub jobs: Vec<JobChange>,
    /// Whether some of it is left out here, so that it does not count as undone afterwards.
    pub is_partial: bool,
    /// Version 1.1 journalled no jobs. For an entry of any other version, an empty `jobs` means that no job changed.
    pub is_of_version_1_1: bool,
}

/// A change that is not being taken back.
#[derive(Clone, Debug, PartialEq)]
pub struct LaterChange {
    pub id: ChangeId,
    /// Who made it, in words.
    pub author: String,
}

/// What taking some changes back does, and what it leaves.
#[derive(Default)]
pub struct PlannedUndo {
    pub plan: Plan,
    /// The changes of which at least a part is taken back, the newest first.
    pub undone: Vec<ChangeId>,
    /// The changes of which a part is left. They stay open, so that the rest can be taken back later.
    unfinished: BTreeSet<ChangeId>,
    /// The result for each edit that was tried.
    pub results: Vec<(ChangeId, Edit, UndoResult)>,
    /// A line for each person, rank, job and other row that is restored.
    pub restored: Vec<String>,
    /// A line for each row that is not as it was before, with what to type.
    pub exceptions: Vec<String>,
    pub left_jobs: Vec<LeftJob>,
    /// Whether it is a rollback that fires anyone.
    pub has_fired: bool,
}

impl LoggedChange {
    /// The edits to undo, in an order in which parents are restored first and removed last.
    fn edits_to_undo(&self) -> Vec<&Edit> {
        let is_tried = |edit: &&Edit| {
            if goes_with_department(edit.kind) {
                return edit.before.is_some();
            }
            edit.kind == RowKind::Staff || self.kind != ChangeKind::SetAdmin
        };
        let of_kind = |kind| self.edits.iter().filter(move |edit| edit.kind == kind).filter(is_tried);
        let restored = RowKind::all().flat_map(of_kind).filter(|edit| edit.before.is_some());
        restored.chain(RowKind::all().rev().flat_map(of_kind).filter(|edit| edit.before.is_none())).collect()
    }

    /// The characters whose job in this department its undo may change, or may give back.
    pub fn members_of(&self, department: &Department) -> impl Iterator<Item = CharacterId> {
        let of_records = self.edits.iter().filter(|edit| jobs::changes_rank_and_status(edit)).filter_map(member_of);
        let is_here = |job: &&JobChange| {
            job.department_id == department.id || job.replaced.as_ref().is_some_and(|other| other.is(&department.job))
        };
        let of_jobs = self.jobs.iter().filter(is_here).map(|job| job.id.clone());
        of_records.filter(|(id, _)| *id == department.id).map(|(_, id)| id).chain(of_jobs)
    }

    /// Leaves the names, callsigns and badges of records as they are. A record that comes back gets only its name.
    pub fn leave_out_details(&mut self) {
        let names = [StaffColumn::FirstName, StaffColumn::LastName].map(ColumnName::from);
        let codes = [StaffColumn::Callsign, StaffColumn::BadgeNumber].map(ColumnName::from);
        for edit in self.edits.iter_mut().filter(|edit| edit.kind == RowKind::Staff) {
            let whole = edit.before.clone();
            edit.leave_out(&[names, codes].concat());
            if edit.after.is_none() {
                edit.before = edit.before.take().map(|row| codes.into_iter().fold(row, RowValues::with_null));
            }
            self.is_partial |= edit.before != whole;
        }
        self.edits.retain(|edit| edit.before != edit.after);
    }
}

fn member_of(edit: &Edit) -> Option<(DepartmentId, CharacterId)> {
    let id = edit.get(StaffColumn::Identifier).filter(|_| edit.kind == RowKind::Staff)?;
    Some((DepartmentId(edit.id_of(RowKind::Department)?), CharacterId(id.to_owned())))
}

/// Takes the changes back, which are given from the newest. A rollback puts each job back, whatever it is now.
pub fn plan(changes: &[LoggedChange], mut rows: UndoPlanner, links: &[Link], is_rollback: bool) -> PlannedUndo {
    let mut undo = PlannedUndo::default();
    let mut jobs = JobsUndo::new(links, is_rollback);
    for change in changes {
        let results = rows.undo_change(change);
        let (has_changed_job, left_jobs) = jobs.take_back(change, &results);
        undo.note_change(change, &results, has_changed_job, left_jobs);
        let exception = |(edit, result): &(&Edit, _)| words::exception(change.id, edit, result, &rows);
        undo.exceptions.extend(results.iter().filter_map(exception));
    }
    undo.has_fired = jobs.fire_those_hired_since(&mut rows);
    jobs.keep_records_of_employees(&mut rows);
    for edit in rows.net_edits() {
        undo.restored.extend(words::restored(&edit, &rows));
        let remaining = words::remaining_lockout(&edit, &rows);
        undo.exceptions.extend(remaining.filter(|line| !undo.exceptions.contains(line)));
        undo.plan.edits.push(edit);
    }
    for result in jobs.finish(&undo.plan.edits, &rows) {
        job_words::tell(&result, &mut undo);
        if !result.member.id.is_retired() {
            undo.plan.note_job(&result.member, result.update);
        }
    }
    let of_rows = undo.plan.edits.iter().find_map(|edit| edit.id_of(RowKind::Department)).map(DepartmentId);
    undo.plan.department_id = of_rows.or(undo.plan.job_changes.first().map(|job| job.department_id));
    undo
}

impl PlannedUndo {
    /// Notes how much of one change has been taken back.
    fn note_change(
        &mut self,
        change: &LoggedChange,
        results: &[(&Edit, UndoResult)],
        has_changed_job: bool,
        left_jobs: Vec<LeftJob>,
    ) {
        let is_left = |result: &UndoResult| matches!(result, UndoResult::Left(_));
        let has_changed_row =
            results.iter().any(|(_, result)| !is_left(result) && *result != UndoResult::AlreadyUndone);
        if has_changed_job || has_changed_row {
            self.undone.push(change.id);
        }
        if change.is_partial || !left_jobs.is_empty() || results.iter().any(|(_, result)| is_left(result)) {
            self.unfinished.insert(change.id);
        }
        self.left_jobs.extend(left_jobs);
        self.results.extend(results.iter().map(|(edit, result)| (change.id, (*edit).clone(), result.clone())));
    }

    /// The changes that are wholly undone.
    pub fn finished(&self) -> Vec<ChangeId> {
        self.undone.iter().copied().filter(|id| !self.unfinished.contains(id)).collect()
    }
}

#[cfg(test)]
mod tests;
