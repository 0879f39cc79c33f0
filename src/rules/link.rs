//! In a linked department: whether a record or the framework's job is behind the other, and which must move.

use serde::Deserialize;

use crate::rules::character::Character;
use crate::rules::department::{Department, Rank};
use crate::rules::ids::{ChangeId, CharacterId, DepartmentId, StaffId};
use crate::rules::plan::PendingJob;
use crate::rules::row::{Edit, RowKind, RowValues};
use crate::rules::schema::tables::StaffColumn;
use crate::rules::staff::{Record, Status};

/// A row of `vx_mdt_jobs`.
#[derive(Clone, Deserialize)]
pub struct JobState {
    #[serde(rename = "character_id")]
    pub identifier: CharacterId,
    pub department_id: DepartmentId,
    pub grade: Option<i64>,
    #[serde(rename = "owed_change")]
    pub pending_change: Option<ChangeId>,
    #[serde(rename = "owes_job")]
    pub gives_job: bool,
    pub last_grade: Option<i64>,
}

/// The framework has given a character the job, or another grade.
#[derive(Clone, PartialEq)]
pub struct JobChange {
    pub character: Character,
    pub grade: i64,
    pub is_new_job: bool,
    /// The checksum that their record had when this was decided.
    pub checksum: Option<i64>,
}

#[derive(Clone, PartialEq)]
pub enum LinkAction {
    /// The record follows the framework's change.
    Follow(JobChange),
    /// They get the job. It holds their rank and the grade that they have or last had, for [`grade_for`].
    Employ(Option<Rank>, Option<i64>),
    /// They lose the job.
    Dismiss,
    /// Neither side needs to change, and what was seen only needs noting.
    NoteGrade,
}

#[derive(Clone, PartialEq)]
pub struct LinkTask {
    pub department: Department,
    pub action: LinkAction,
    /// The change made here that the action carries out.
    pub pending_change: Option<ChangeId>,
}

/// What must be done to bring a character in step with one department, if anything.
pub fn next_task(
    character: &Character,
    department: &Department,
    job_states: &[JobState],
    records: &[Record],
) -> Option<LinkTask> {
    let job_state = job_states.iter().find(|job_state| job_state.department_id == department.id);
    let (seen, pending_change) =
        job_state.map_or((None, None), |job_state| (job_state.grade, job_state.pending_change));
    let record = records.iter().find(|record| record.department_id == department.id);
    let held = character.work.grade_in(&department.job);
    let is_dismissed = record.is_none_or(|record| has_left(&record.status, record.rank_id.is_some()));
    let action = match (pending_change, held) {
        _ if !department.is_linked => return None,
        (None, _) if held == seen => return None,
        (Some(_), Some(_)) if is_dismissed => LinkAction::Dismiss,
        (_, Some(grade)) if held != seen => LinkAction::Follow(JobChange {
            character: character.clone(),
            grade,
            is_new_job: seen.is_none(),
            checksum: record.map(|record| record.checksum),
        }),
        // Scripts for second jobs and for going off duty take the job away all the time, so the record stays.
        _ if held != seen || is_dismissed => LinkAction::NoteGrade,
        (_, None) if job_state.is_none_or(|job_state| !job_state.gives_job) => LinkAction::NoteGrade,
        _ => LinkAction::Employ(record.and_then(|record| record.rank.clone()), held.or(job_state?.last_grade)),
    };
    Some(LinkTask { department: department.clone(), action, pending_change })
}

/// The grade to give with a rank, where `None` is the lowest. A rank with no grade of its own keeps the `known` grade,
/// but never a grade whose rank is senior to it.
pub fn grade_for(rank: Option<&Rank>, known: Option<i64>, ranks: &[Rank]) -> Option<i64> {
    let is_within = |other: &&Rank| rank.is_some_and(|rank| other.priority <= rank.priority);
    let highest = ranks.iter().filter(is_within).filter_map(|other| other.grade).max();
    match rank.and_then(|rank| rank.grade) {
        None if ranks.iter().all(|other| other.grade.is_none()) => known,
        None => known.min(highest),
        own => own,
    }
}

/// Whether they are to lose the job. Inactive with no rank is what an undone hire leaves if its record must stay.
fn has_left(status: &Status, has_rank: bool) -> bool {
    status.is_dismissal() || (*status == Status::Inactive && !has_rank)
}

/// The records that these edits hire, fire or give another rank. Deleting a rank demotes nobody in the framework, and
/// so bringing it back promotes nobody.
pub fn pending_jobs(edits: &[Edit]) -> Vec<PendingJob> {
    #[expect(clippy::option_option, reason = "they are on the staff or not, and then have a rank or not")]
    fn rank_if_on_staff(row: Option<&RowValues>) -> Option<Option<i64>> {
        let (status, rank) = (row?.get(StaffColumn::Status)?.parse().ok()?, row?.number(StaffColumn::RankId));
        (!has_left(&status, rank.is_some())).then_some(rank)
    }
    let comes_or_goes = |edit: &&Edit| edit.kind == RowKind::Rank && edit.before.is_some() != edit.after.is_some();
    let ranks: Vec<_> = edits.iter().filter(comes_or_goes).map(|edit| edit.id).collect();
    let keeps_status = |edit: &Edit| !edit.changed_columns().contains(&StaffColumn::Status.into());
    let pending_job =
        |edit: &Edit| match (rank_if_on_staff(edit.before.as_ref()), rank_if_on_staff(edit.after.as_ref())) {
            (old, new) if old == new => None,
            (Some(None), Some(Some(rank))) | (Some(Some(rank)), Some(None)) if ranks.contains(&rank) => None,
            (None, Some(Some(rank))) | (Some(Some(rank)), None) if ranks.contains(&rank) && keeps_status(edit) => None,
            (old, _) => Some(PendingJob { id: StaffId(edit.id), gives_job: old.is_none() }),
        };
    edits.iter().filter(|edit| edit.kind == RowKind::Staff).filter_map(pending_job).collect()
}

#[cfg(test)]
mod tests;
