//! Taking changes back, newest first, on a copy of the rows. What has changed since is left.

use std::collections::{BTreeMap, HashSet};

use crate::rules::edit::{Edit, Plan, RowKind, RowValues};
use crate::rules::ids::{ChangeId, DepartmentId};
use crate::rules::link;
use crate::rules::staff::Status;
use crate::text::same_ignoring_case;

/// The product changes these by itself, so they say nothing of who else has changed a row.
const HOUSEKEEPING: [&str; 2] = ["awaits_character", "file_checksum"];
const POST: [&str; 2] = ["rank_id", "status"];

type Key = (RowKind, i64);

#[derive(Clone, Copy, PartialEq)]
pub enum ChangeKind {
    /// It made its rank and status as one. A department or rank that it made stays, since others may need it.
    Promotion,
    /// It copied what the framework had, so taking it back fires nobody there.
    Import,
    Other,
}

/// An entry of the history.
pub struct LoggedChange {
    pub id: ChangeId,
    pub kind: ChangeKind,
    /// If not, it is somebody else's, and what it changed stays.
    pub is_wanted: bool,
    pub edits: Vec<Edit>,
}

impl LoggedChange {
    /// In the order to take them back: parents are restored first, and removed last.
    pub fn reversible(&self) -> Vec<&Edit> {
        let is_tried = |edit: &&Edit| match edit.kind {
            // These go with their department, or stay with it.
            RowKind::Template | RowKind::License => edit.before.is_some(),
            kind => kind == RowKind::Staff || self.kind != ChangeKind::Promotion,
        };
        let of_kind = |kind| self.edits.iter().filter(move |edit| edit.kind == kind).filter(is_tried);
        let restored = RowKind::ALL.into_iter().flat_map(of_kind).filter(|edit| edit.before.is_some());
        restored.chain(RowKind::ALL.into_iter().rev().flat_map(of_kind).filter(|edit| edit.before.is_none())).collect()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum UndoResult {
    Restored,
    /// The same, but the rank that it had is gone.
    RestoredWithoutRank,
    Removed,
    /// A new row that may hold data added since stays, and grants or links nothing.
    Disabled,
    Left,
    /// By an earlier undo, which left other rows of the same change.
    TakenBackBefore,
}

#[derive(Default)]
pub struct UndoPlanner {
    /// The rows that the changes name, refer to or could collide with, and the children of those that they made.
    rows: BTreeMap<Key, RowValues>,
    /// What the rows that have been touched were at first.
    first: Vec<(Key, Option<RowValues>)>,
    touched: HashSet<Key>,
    claimed: HashSet<(Key, &'static str)>,
    imported: HashSet<i64>,
    /// The tables that have no column of the owner's, and to which none of theirs refers.
    pub bare: Vec<RowKind>,
}

impl UndoPlanner {
    pub fn know(&mut self, kind: RowKind, id: i64, cells: RowValues) {
        self.rows.insert((kind, id), cells);
    }

    /// Notes what somebody else's change has changed.
    pub fn respect(&mut self, past: &LoggedChange) {
        for edit in &past.edits {
            self.claimed.extend(edit.changed_columns().into_iter().map(|column| ((edit.kind, edit.id), column)));
        }
    }

    pub fn undo_edit(&mut self, past: &LoggedChange, edit: &Edit) -> UndoResult {
        let is_as_before = match (self.rows.get(&(edit.kind, edit.id)), &edit.before) {
            (Some(row), Some(before)) => edit.after.is_none() || agree(row, before, &edit.changed_columns()),
            (row, before) => row.is_none() && before.is_none(),
        };
        let result = match &edit.before {
            Some(before) => self.restore(past, edit, before),
            None => self.remove(past, edit),
        };
        let has_parts = past.edits.len() > 1 && past.kind != ChangeKind::Promotion;
        if result == UndoResult::Left && is_as_before && has_parts { UndoResult::TakenBackBefore } else { result }
    }

    fn restore(&mut self, past: &LoggedChange, edit: &Edit, before: &RowValues) -> UndoResult {
        let mut columns = edit.changed_columns();
        columns.retain(|column| edit.after.is_none() || !HOUSEKEEPING.contains(column));
        columns.extend(POST.into_iter().filter(|_| past.kind == ChangeKind::Promotion));
        let mut row = match (self.rows.get(&(edit.kind, edit.id)), &edit.after) {
            (None, None) => before.clone(),
            (Some(row), Some(_)) if self.is_as_left(edit, &columns) => row.clone(),
            _ => return UndoResult::Left,
        };
        for column in &columns {
            row.set(column, before.get(column));
        }
        let is_there = |kind, column| row.number(column).is_none_or(|id| self.rows.contains_key(&(kind, id)));
        let has_lost_rank = columns.contains(&"rank_id") && !is_there(RowKind::Rank, "rank_id");
        let unique = edit.kind.unique_columns();
        let is_twin = |((_, id), other): (&Key, &RowValues)| *id != edit.id && agree(&row, other, unique);
        let collides = unique.iter().any(|column| columns.contains(column)) && self.of_kind(edit.kind).any(is_twin);
        if collides || (edit.after.is_none() && !is_there(RowKind::Department, "department_id")) {
            return UndoResult::Left;
        }
        if has_lost_rank {
            row.set("rank_id", None);
        }
        self.put((edit.kind, edit.id), Some(row));
        if has_lost_rank { UndoResult::RestoredWithoutRank } else { UndoResult::Restored }
    }

    fn remove(&mut self, past: &LoggedChange, edit: &Edit) -> UndoResult {
        let key = (edit.kind, edit.id);
        let mut columns = edit.changed_columns();
        // A record's name is filled in at its first join.
        columns.retain(|column| !HOUSEKEEPING.contains(column) && !["first_name", "last_name"].contains(column));
        let is_untouched = |child @ (kind, _): &Key| {
            let made = past.edits.iter().find(|made| (made.kind, made.id) == *child);
            matches!(kind, RowKind::Template | RowKind::License)
                && self.bare.contains(kind)
                && made.is_some_and(|made| self.is_as_left(made, &made.changed_columns()))
        };
        let children = self.children(key);
        let can_go =
            self.bare.contains(&edit.kind) && self.is_as_left(edit, &columns) && children.iter().all(is_untouched);
        let disabling: &[_] = match edit.kind {
            _ if can_go => &[],
            RowKind::Staff if self.is_as_left(edit, &POST) => {
                &[("rank_id", None), ("status", Some(Status::Inactive.as_str()))]
            }
            RowKind::Department if edit.get("linked") == Some("1") && self.is_as_left(edit, &["linked"]) => {
                &[("linked", Some("0"))]
            }
            _ => return UndoResult::Left,
        };
        if past.kind == ChangeKind::Import && edit.kind == RowKind::Staff {
            self.imported.insert(edit.id);
        }
        if can_go {
            children.into_iter().chain([key]).for_each(|key| self.put(key, None));
            return UndoResult::Removed;
        }
        let mut row = self.rows.get(&key).cloned().unwrap_or_default();
        for (column, value) in disabling {
            row.set(column, *value);
        }
        self.put(key, Some(row));
        UndoResult::Disabled
    }

    /// Whether it is still the same row, and nobody else has changed these columns.
    fn is_as_left(&self, edit: &Edit, columns: &[&'static str]) -> bool {
        let key = (edit.kind, edit.id);
        let (Some(row), Some(after)) = (self.rows.get(&key), &edit.after) else { return false };
        let identity: &[_] = match edit.kind {
            RowKind::Department => &[],
            RowKind::Rank => &["department_id"],
            kind => kind.unique_columns(),
        };
        identity.iter().all(|column| !after.has(column) || agree(row, after, &[column]))
            && columns
                .iter()
                .all(|column| row.get(column) == after.get(column) && !self.claimed.contains(&(key, *column)))
    }

    fn children(&self, (kind, id): Key) -> Vec<Key> {
        let column = match kind {
            RowKind::Department => "department_id",
            RowKind::Rank => "rank_id",
            _ => return Vec::new(),
        };
        self.rows.iter().filter(|(_, row)| row.number(column) == Some(id)).map(|(key, _)| *key).collect()
    }

    fn of_kind(&self, kind: RowKind) -> impl Iterator<Item = (&Key, &RowValues)> {
        self.rows.range((kind, i64::MIN)..=(kind, i64::MAX))
    }

    fn put(&mut self, key: Key, row: Option<RowValues>) {
        let previous = match row {
            Some(row) => self.rows.insert(key, row),
            None => self.rows.remove(&key),
        };
        if self.touched.insert(key) {
            self.first.push((key, previous));
        }
    }

    /// Only the net effect: a row that was changed ten times is written once.
    pub fn into_plan(mut self) -> Plan {
        let edit = |((kind, id), before)| Edit { kind, id, before, after: self.rows.remove(&(kind, id)) };
        let edits: Vec<_> = self.first.into_iter().map(edit).filter(|edit| edit.before != edit.after).collect();
        let mut pending_jobs = link::pending_jobs(&edits);
        pending_jobs.retain(|pending_jobs| !self.imported.contains(&pending_jobs.id.0));
        let department_of = |edit: &Edit| match edit.kind {
            RowKind::Department => Some(edit.id),
            _ => edit.get("department_id")?.parse().ok(),
        };
        let department_id = edits.iter().find_map(department_of).map(DepartmentId);
        Plan { edits, department_id, pending_jobs, ..Plan::default() }
    }
}

fn agree(left: &RowValues, right: &RowValues, columns: &[&str]) -> bool {
    let agree_on = |left: &str, right: &str| left == right || same_ignoring_case(left, right);
    columns.iter().all(|column| agree_on(left.get(column).unwrap_or_default(), right.get(column).unwrap_or_default()))
}

/// A row, in words for the owner.
pub fn name_of(edit: &Edit) -> String {
    let (what, column) = match edit.kind {
        RowKind::Department => ("department", "job"),
        RowKind::Template => ("template", "title"),
        RowKind::License => ("licence", "title"),
        RowKind::Rank => ("rank", "name"),
        RowKind::Staff => ("staff record of", "identifier"),
        RowKind::Charge => ("charge", "code"),
        RowKind::Weapon => ("weapon", "serial"),
    };
    format!("the {what} {}", edit.get(column).unwrap_or_default())
}
