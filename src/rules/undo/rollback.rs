//! What a rollback of one department takes back.

use std::collections::HashSet;
use std::str::FromStr;

use super::{ChangeKind, LoggedChange};
use crate::rules::ids::{ChangeId, DepartmentId};
use crate::rules::row::{Edit, RowKind};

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
/// staff have edited. A lockout never belongs to it.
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
        change.edits.retain(belongs);
        change.jobs.retain(|job| job.department_id == department);
        change.is_partial = change.edits.len() + change.jobs.len() < parts;
        // An undo of a promotion leaves the rank that it made, and a rollback does not.
        if change.kind == ChangeKind::Promotion {
            change.kind = ChangeKind::Other;
        }
    }
    changes.retain(|change| !change.edits.is_empty() || !change.jobs.is_empty());
}
