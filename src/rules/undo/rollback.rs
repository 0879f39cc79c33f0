//! What a rollback of one department takes back.

use std::collections::{BTreeMap, HashSet};
use std::str::FromStr;

use super::jobs::key_of;
use super::{ChangeKind, LoggedChange};
use crate::rules::characters::FullName;
use crate::rules::link::JobChange;
use crate::rules::roster::department::{Department, Rank};
use crate::rules::roster::permissions::Permissions;
use crate::rules::roster::staff::{RankAndStatus, Record, Status};
use crate::rules::schema::ids::{ChangeId, CharacterId, DepartmentId, StaffId};
use crate::rules::schema::row::{Edit, JournalledRow, RowKind, RowValues};
use crate::rules::schema::tables::{DepartmentColumn, RankColumn, StaffColumn};

/// The moment to go back to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Moment {
    MinutesAgo(i64),
    Before(ChangeId),
}

/// Reads `90m`, `3h`, `2d` or a change's id.
impl FromStr for Moment {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let (digits, unit) = text.split_at(text.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(text.len()));
        let number = i64::from(digits.parse::<u32>().ok().filter(|number| *number > 0).ok_or(())?);
        match &*unit.to_lowercase() {
            "" => Ok(Self::Before(ChangeId(number))),
            "m" => Ok(Self::MinutesAgo(number)),
            "h" => Ok(Self::MinutesAgo(number * 60)),
            "d" => Ok(Self::MinutesAgo(number * 60 * 24)),
            _ => Err(()),
        }
    }
}

/// Keeps of these changes what belongs to the department: its own rows and jobs, and the weapons and charges that its
/// staff have edited. A lockout never belongs to it, and nor does the link or what linking made.
pub fn confine(changes: &mut Vec<LoggedChange>, department: DepartmentId) {
    changes.retain(|change| change.kind != ChangeKind::FromFramework || !is_linking(change, department));
    let is_by_staff =
        |change: &LoggedChange| change.department_id == Some(department) && change.kind != ChangeKind::Undo;
    let edits = changes.iter().filter(|change| is_by_staff(change)).flat_map(|change| &change.edits);
    let edited: HashSet<_> = edits.map(|edit| (edit.kind, edit.id)).collect();
    let belongs = |edit: &Edit| match edit.id_of(RowKind::Department) {
        // The department exists now, so an edit that made or deleted it is not taken back.
        Some(_) if edit.kind == RowKind::Department && (edit.before.is_none() || edit.after.is_none()) => false,
        Some(id) => id == department.0,
        None => edit.kind != RowKind::Lockout && edited.contains(&(edit.kind, edit.id)),
    };
    for change in &mut *changes {
        let parts = change.edits.len() + change.jobs.len();
        change.edits.iter_mut().for_each(|edit| leave_out_columns(edit, change.kind));
        change.edits.retain(|edit| belongs(edit) && edit.before != edit.after);
        change.jobs.retain(|job| job.department_id == department);
        change.is_partial |= change.edits.len() + change.jobs.len() < parts;
        // An undo of a promotion leaves the rank that it made, and a rollback does not.
        if change.kind == ChangeKind::SetAdmin {
            change.kind = ChangeKind::Other;
        }
    }
    changes.retain(|change| !change.edits.is_empty() || !change.jobs.is_empty());
}

/// The change among these that made the department. There is nothing to go back to before that.
pub fn creation(changes: &[LoggedChange], department: DepartmentId) -> Option<ChangeId> {
    let makes_it = |change: &&LoggedChange| {
        change.kind != ChangeKind::Undo && edit_of(change, department).is_some_and(|edit| edit.before.is_none())
    };
    changes.iter().find(makes_it).map(|change| change.id)
}

/// The latest of these changes that linked the department. For some time before that, its jobs are not on record.
pub fn last_linking(changes: &[LoggedChange], department: DepartmentId) -> Option<ChangeId> {
    changes.iter().find(|change| is_linking(change, department)).map(|change| change.id)
}

fn is_linking(change: &LoggedChange, department: DepartmentId) -> bool {
    let is_linked =
        |row: &Option<RowValues>| row.as_ref().and_then(|row| row.number(DepartmentColumn::Linked)) == Some(1);
    edit_of(change, department).is_some_and(|edit| is_linked(&edit.after) && !is_linked(&edit.before))
}

fn edit_of(change: &LoggedChange, department: DepartmentId) -> Option<&Edit> {
    change.edits.iter().find(|edit| (edit.kind, edit.id) == (RowKind::Department, department.0))
}

/// A job that changed offline is journalled only when it is noticed. This takes out of a change, and gives, those that
/// are known to have changed before this Unix time. The edits of those people's records go too.
pub fn leave_out_older(change: &mut LoggedChange, time: i64) -> Vec<JobChange> {
    let older: Vec<_> = change.jobs.extract_if(.., |job| job.happened_by.is_some_and(|by| by < time)).collect();
    let people: HashSet<_> = older.iter().map(|job| (job.department_id, job.id.key())).collect();
    change.edits.retain(|edit| key_of(edit).is_none_or(|key| !people.contains(&key)));
    change.is_partial |= !older.is_empty();
    older
}

/// The link stays as the owner has set it, and a name that came from the framework is still the character's.
fn leave_out_columns(edit: &mut Edit, kind: ChangeKind) {
    edit.leave_out(&[DepartmentColumn::Linked.into()]);
    if kind == ChangeKind::FromFramework {
        edit.leave_out(&[StaffColumn::FirstName.into(), StaffColumn::LastName.into()]);
    }
}

/// The active records whose rank has every permission, once the `edits` are made to the department's rows.
pub fn admins_after<'a>(
    department: &Department,
    ranks: &[Rank],
    records: &[Record],
    edits: impl Iterator<Item = &'a Edit>,
) -> Vec<Record> {
    let ranks = ranks.iter().map(|rank| ((RowKind::Rank, rank.id.0), rank.values()));
    let records = records.iter().map(|record| ((RowKind::Staff, record.id.0), record.values()));
    let mut rows: BTreeMap<_, _> = ranks.chain(records).collect();
    for edit in edits {
        rows.remove(&(edit.kind, edit.id));
        rows.extend(edit.after.clone().map(|row| ((edit.kind, edit.id), row)));
    }
    let as_admin = |(&(kind, id), row): (&(RowKind, i64), &RowValues)| {
        let rank_and_status = RankAndStatus::of_row(row)
            .filter(|rank_and_status| kind == RowKind::Staff && rank_and_status.status == Status::Active)?;
        let permissions = rows.get(&(RowKind::Rank, rank_and_status.rank_id?.0))?.get(RankColumn::Permissions)?;
        let text = |column| row.get(column).unwrap_or_default().to_owned();
        let name = FullName { first: text(StaffColumn::FirstName), last: text(StaffColumn::LastName) };
        let record = Record::new(StaffId(id), CharacterId(text(StaffColumn::Identifier)), name, department);
        let awaits_character = row.number(StaffColumn::AwaitsCharacter) == Some(1);
        Permissions::from(permissions.to_owned()).is_admin().then_some(Record { awaits_character, ..record })
    };
    rows.iter().filter_map(as_admin).collect()
}
