//! In a linked department: whether a record or the framework's job is behind the other, and which must move.

use serde::Deserialize;

use crate::rules::character::Character;
use crate::rules::edit::{Cells, Edit, RowKind};
use crate::rules::ids::{ChangeId, CharacterId, DepartmentId, StaffId};
use crate::rules::staff::{Department, Record, Status};

/// A row of `vx_mdt_jobs`.
#[derive(Clone, Deserialize)]
pub struct Standing {
    pub identifier: CharacterId,
    pub department_id: DepartmentId,
    pub grade: Option<i64>,
    pub owed_change: Option<ChangeId>,
}

/// The framework has given a character the job, or another grade.
#[derive(Clone, PartialEq)]
pub struct Following {
    pub character: Character,
    pub grade: i64,
    pub is_new_job: bool,
    /// Of their record, as this was decided.
    pub checksum: Option<i64>,
}

#[derive(Clone, PartialEq)]
pub enum Move {
    Follow(Following),
    /// `None` is the lowest grade.
    Employ(Option<i64>),
    Dismiss,
    /// Neither side needs to change, and what was seen only needs noting.
    Note,
}

#[derive(Clone, PartialEq)]
pub struct Due {
    pub department: Department,
    pub action: Move,
    /// What the move settles.
    pub owed_change: Option<ChangeId>,
}

pub fn due(character: &Character, department: &Department, standings: &[Standing], records: &[Record]) -> Option<Due> {
    let standing = standings.iter().find(|standing| standing.department_id == department.id);
    let (seen, owed_change) = standing.map_or((None, None), |standing| (standing.grade, standing.owed_change));
    let record = records.iter().find(|record| record.department_id == department.id);
    let held = character.work.grade_in(&department.job);
    let is_dismissed = record.is_none_or(|record| has_left(&record.status, record.rank_id.is_some()));
    let wanted = record.and_then(|record| record.rank.as_ref()?.grade);
    let action = match (owed_change, held) {
        _ if !department.is_linked => return None,
        (None, _) if held == seen => return None,
        (Some(_), Some(_)) if is_dismissed => Move::Dismiss,
        (_, Some(grade)) if held != seen => Move::Follow(Following {
            character: character.clone(),
            grade,
            is_new_job: seen.is_none(),
            checksum: record.map(|record| record.checksum),
        }),
        // Scripts for second jobs and for going off duty take the job away all the time, so the record stays.
        _ if held != seen || is_dismissed => Move::Note,
        (_, Some(_)) if wanted.is_none() || wanted == held => Move::Note,
        _ => Move::Employ(wanted),
    };
    Some(Due { department: department.clone(), action, owed_change })
}

/// An undone hire whose record could not be deleted is inactive and has no rank.
fn has_left(status: &Status, has_rank: bool) -> bool {
    status.is_dismissal() || (*status == Status::Inactive && !has_rank)
}

/// The records that these edits hire, fire or give a new rank.
pub fn owed(edits: &[Edit]) -> Vec<StaffId> {
    fn post(row: Option<&Cells>) -> Option<&Cells> {
        let status = |row: &Cells| Status::from(row.get("status").unwrap_or_default().to_owned());
        row.filter(|row| !has_left(&status(row), row.get("rank_id").is_some()))
    }
    let concerns_job = |edit: &&Edit| match (post(edit.before.as_ref()), post(edit.after.as_ref())) {
        (Some(old), Some(new)) => new.get("rank_id").is_some_and(|rank| Some(rank) != old.get("rank_id")),
        (old, new) => old.is_some() != new.is_some(),
    };
    edits.iter().filter(|edit| edit.kind == RowKind::Staff).filter(concerns_job).map(|edit| StaffId(edit.id)).collect()
}
