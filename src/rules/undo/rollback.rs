//! What a rollback of one department takes back.

use std::collections::HashSet;
use std::str::FromStr;

use super::{ChangeKind, LoggedChange};
use crate::rules::ids::{ChangeId, DepartmentId};
use crate::rules::row::{Edit, RowKind, RowValues};
use crate::rules::schema::columns::ColumnName;
use crate::rules::schema::tables::{DepartmentColumn, StaffColumn};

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
/// staff have edited. A lockout never belongs to it, and nor does the link.
pub fn confine(changes: &mut Vec<LoggedChange>, department: DepartmentId) {
    let is_by_staff =
        |change: &LoggedChange| change.department_id == Some(department) && change.kind != ChangeKind::Undo;
    let edits = changes.iter().filter(|change| is_by_staff(change)).flat_map(|change| &change.edits);
    let edited: HashSet<_> = edits.map(|edit| (edit.kind, edit.id)).collect();
    let belongs = |edit: &Edit| match edit.id_of(RowKind::Department) {
        Some(id) => id == department.0,
        None => edit.kind != RowKind::Lockout && edited.contains(&(edit.kind, edit.id)),
    };
    for change in &mut *changes {
        let parts = change.edits.len() + change.jobs.len();
        change.edits.iter_mut().for_each(|edit| leave_out_columns(edit, change.kind));
        change.edits.retain(|edit| belongs(edit) && edit.before != edit.after);
        change.jobs.retain(|job| job.department_id == department);
        change.is_partial = change.edits.len() + change.jobs.len() < parts;
        // An undo of a promotion leaves the rank that it made, and a rollback does not.
        if change.kind == ChangeKind::Promotion {
            change.kind = ChangeKind::Other;
        }
    }
    changes.retain(|change| !change.edits.is_empty() || !change.jobs.is_empty());
}

/// The latest of these changes that linked the department. What happened to its jobs before that is not known.
pub fn last_linking(changes: &[LoggedChange], department: DepartmentId) -> Option<ChangeId> {
    let is_linked =
        |row: &Option<RowValues>| row.as_ref().and_then(|row| row.number(DepartmentColumn::Linked)) == Some(1);
    let links = |edit: &Edit| {
        (edit.kind, edit.id) == (RowKind::Department, department.0)
            && is_linked(&edit.after)
            && !is_linked(&edit.before)
    };
    changes.iter().find(|change| change.edits.iter().any(links)).map(|change| change.id)
}

/// The link stays as the owner has set it, and a name that came from the framework is still the character's.
fn leave_out_columns(edit: &mut Edit, kind: ChangeKind) {
    let names = [StaffColumn::FirstName, StaffColumn::LastName]
        .map(ColumnName::from)
        .into_iter()
        .filter(|_| kind == ChangeKind::Import);
    if let (Some(before), Some(after)) = (&mut edit.before, &edit.after) {
        before.0.extend(
            names
                .chain([DepartmentColumn::Linked.into()])
                .filter_map(|column| Some((column, after.0.get(&column)?.clone()))),
        );
    }
}
