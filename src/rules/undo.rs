//! Taking changes back, newest first, on a copy of the rows. What somebody has changed since is left alone.

use std::collections::{BTreeMap, HashSet};

use crate::rules::ids::{ChangeId, DepartmentId};
use crate::rules::link;
use crate::rules::plan::Plan;
use crate::rules::row::{Edit, RowKind, RowValues};
use crate::rules::schema::columns::ColumnName;
use crate::rules::schema::tables::{
    ChargeColumn, DepartmentColumn, LicenseColumn, RankColumn, StaffColumn, TemplateColumn, WeaponColumn,
};
use crate::rules::staff::Status;
use crate::text::same_ignoring_case;

type RowKey = (RowKind, i64);

#[derive(Clone, Copy, PartialEq)]
pub enum ChangeKind {
    /// It is from `mdt_setadmin`. Rank and status go back together, and a department or rank that it made stays.
    Promotion,
    /// It copied what the framework had, so taking it back fires nobody there.
    Import,
    Other,
}

/// An entry of the history, with its rows from the journal.
pub struct LoggedChange {
    pub id: ChangeId,
    pub kind: ChangeKind,
    /// Whether it is to be undone. If not, it is somebody else's, and what it changed must stay.
    pub is_wanted: bool,
    pub edits: Vec<Edit>,
}

impl LoggedChange {
    /// The edits to undo, in an order in which parents are restored first and removed last.
    pub fn edits_to_undo(&self) -> Vec<&Edit> {
        let is_tried = |edit: &&Edit| {
            if goes_with_department(edit.kind) {
                return edit.before.is_some();
            }
            edit.kind == RowKind::Staff || self.kind != ChangeKind::Promotion
        };
        let of_kind = |kind| self.edits.iter().filter(move |edit| edit.kind == kind).filter(is_tried);
        let restored = RowKind::all().flat_map(of_kind).filter(|edit| edit.before.is_some());
        restored.chain(RowKind::all().rev().flat_map(of_kind).filter(|edit| edit.before.is_none())).collect()
    }
}

/// What an undo does with one row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UndoResult {
    Restored,
    /// A record is restored, but the rank that it had is gone.
    RestoredWithoutRank,
    Removed,
    /// A new row stays, since it may hold data added since, and no longer grants or links anything.
    Disabled,
    Left,
    /// An earlier undo restored it, and left other rows of the same change.
    AlreadyUndone,
}

#[derive(Default)]
pub struct UndoPlanner {
    /// The rows that the changes name, refer to or could collide with, and the children of those that they made.
    rows: BTreeMap<RowKey, RowValues>,
    /// Each row that the undo has changed, as it was before that.
    originals: BTreeMap<RowKey, Option<RowValues>>,
    changed_by_others: HashSet<(RowKey, ColumnName)>,
    /// The ids of the removed or disabled records that had been copied from the framework.
    imported: HashSet<i64>,
    /// The tables that have no column of the owner's, and to which none of the owner's tables refers.
    pub safe_to_delete: Vec<RowKind>,
}

impl UndoPlanner {
    /// Adds a row as it is now.
    pub fn add_row(&mut self, kind: RowKind, id: i64, values: RowValues) {
        self.rows.insert((kind, id), values);
    }

    /// Notes somebody else's change, so that older changes to the same columns are left alone.
    pub fn keep(&mut self, change: &LoggedChange) {
        for edit in &change.edits {
            self.changed_by_others
                .extend(edit.changed_columns().into_iter().map(|column| ((edit.kind, edit.id), column)));
        }
    }

    pub fn undo_edit(&mut self, change: &LoggedChange, edit: &Edit) -> UndoResult {
        let is_as_before = match (self.rows.get(&(edit.kind, edit.id)), &edit.before) {
            (Some(row), Some(before)) => edit.after.is_none() || agree(row, before, &edit.changed_columns()),
            (row, before) => row.is_none() && before.is_none(),
        };
        let result = match &edit.before {
            Some(before) => self.restore(change, edit, before),
            None => self.remove(change, edit),
        };
        let has_parts = change.edits.len() > 1 && change.kind != ChangeKind::Promotion;
        if result == UndoResult::Left && is_as_before && has_parts { UndoResult::AlreadyUndone } else { result }
    }

    fn restore(&mut self, change: &LoggedChange, edit: &Edit, before: &RowValues) -> UndoResult {
        let mut columns = edit.changed_columns();
        columns.retain(|column| edit.after.is_none() || !is_bookkeeping(*column));
        columns.extend(rank_and_status().into_iter().filter(|_| change.kind == ChangeKind::Promotion));
        let row = match (self.rows.get(&(edit.kind, edit.id)), &edit.after) {
            (None, None) => before.clone(),
            (Some(row), Some(_)) if self.is_unchanged_since(edit, &columns) => row.clone(),
            _ => return UndoResult::Left,
        };
        let row = columns.iter().fold(row, |row, column| row.with(*column, before.get(*column)));
        let lost_reference = |parent| {
            let is_lost =
                |column: &ColumnName| row.number(*column).is_some_and(|id| !self.rows.contains_key(&(parent, id)));
            edit.kind.reference_to(parent).filter(|column| columns.contains(column)).filter(is_lost)
        };
        let unique = edit.kind.table().unique_columns();
        let is_duplicate = |((_, id), other): (&RowKey, &RowValues)| *id != edit.id && agree(&row, other, &unique);
        let collides =
            unique.iter().any(|column| columns.contains(column)) && self.of_kind(edit.kind).any(is_duplicate);
        if collides || lost_reference(RowKind::Department).is_some() {
            return UndoResult::Left;
        }
        let (row, result) = match lost_reference(RowKind::Rank) {
            Some(column) => (row.with_null(column), UndoResult::RestoredWithoutRank),
            None => (row, UndoResult::Restored),
        };
        self.put((edit.kind, edit.id), Some(row));
        result
    }

    fn remove(&mut self, change: &LoggedChange, edit: &Edit) -> UndoResult {
        let key = (edit.kind, edit.id);
        // A record's name is filled in at its first join, so a new name does not count as somebody's change.
        let names = [StaffColumn::FirstName, StaffColumn::LastName].map(ColumnName::from);
        let mut columns = edit.changed_columns();
        columns.retain(|column| !is_bookkeeping(*column) && !names.contains(column));
        let goes_too = |child @ (kind, _): &RowKey| {
            let made = change.edits.iter().find(|made| (made.kind, made.id) == *child);
            goes_with_department(*kind)
                && self.safe_to_delete.contains(kind)
                && made.is_some_and(|made| self.is_unchanged_since(made, &made.changed_columns()))
        };
        let children = self.children(key);
        let can_go = self.safe_to_delete.contains(&edit.kind)
            && self.is_unchanged_since(edit, &columns)
            && children.iter().all(goes_too);
        let result = if can_go {
            children.into_iter().chain([key]).for_each(|key| self.put(key, None));
            UndoResult::Removed
        } else if let Some(disabled) = self.disabled(edit) {
            self.put(key, Some(disabled));
            UndoResult::Disabled
        } else {
            return UndoResult::Left;
        };
        if change.kind == ChangeKind::Import && edit.kind == RowKind::Staff {
            self.imported.insert(edit.id);
        }
        result
    }

    /// A new row that has to stay, with what it granted or linked taken out. It is `None` if there is no such thing.
    fn disabled(&self, edit: &Edit) -> Option<RowValues> {
        let row = self.rows.get(&(edit.kind, edit.id))?.clone();
        match edit.kind {
            RowKind::Staff => self
                .is_unchanged_since(edit, &rank_and_status())
                .then(|| row.with_null(StaffColumn::RankId).with(StaffColumn::Status, Some(Status::Inactive))),
            RowKind::Department => {
                let linked = DepartmentColumn::Linked;
                (edit.get(linked) == Some("1") && self.is_unchanged_since(edit, &[linked.into()]))
                    .then(|| row.with(linked, Some(0)))
            }
            RowKind::Template | RowKind::License | RowKind::Rank | RowKind::Charge | RowKind::Weapon => None,
        }
    }

    /// Whether the id is still that of the same row, and nobody has changed these columns since the edit.
    fn is_unchanged_since(&self, edit: &Edit, columns: &[ColumnName]) -> bool {
        let key = (edit.kind, edit.id);
        let (Some(row), Some(after)) = (self.rows.get(&key), &edit.after) else { return false };
        let mut identity = identifying_columns(edit.kind);
        identity.retain(|column| after.0.contains_key(column));
        let is_unchanged = |column: &ColumnName| {
            row.get(*column) == after.get(*column) && !self.changed_by_others.contains(&(key, *column))
        };
        agree(row, after, &identity) && columns.iter().all(is_unchanged)
    }

    fn children(&self, (parent, id): RowKey) -> Vec<RowKey> {
        let references = RowKind::all().filter_map(|kind| Some((kind, kind.reference_to(parent)?)));
        let children = references
            .flat_map(|(kind, column)| self.of_kind(kind).filter(move |(_, row)| row.number(column) == Some(id)));
        children.map(|(key, _)| *key).collect()
    }

    fn of_kind(&self, kind: RowKind) -> impl Iterator<Item = (&RowKey, &RowValues)> {
        self.rows.range((kind, i64::MIN)..=(kind, i64::MAX))
    }

    fn put(&mut self, key: RowKey, row: Option<RowValues>) {
        let previous = match row {
            Some(row) => self.rows.insert(key, row),
            None => self.rows.remove(&key),
        };
        self.originals.entry(key).or_insert(previous);
    }

    /// The net effect of all that was undone. A row that was changed ten times is written once.
    pub fn into_plan(mut self) -> Plan {
        let edit = |((kind, id), before)| Edit { kind, id, before, after: self.rows.remove(&(kind, id)) };
        let edits: Vec<_> = self.originals.into_iter().map(edit).filter(|edit| edit.before != edit.after).collect();
        let mut pending_jobs = link::pending_jobs(&edits);
        pending_jobs.retain(|pending| !self.imported.contains(&pending.id.0));
        let department_id = edits.iter().find_map(|edit| edit.id_of(RowKind::Department)).map(DepartmentId);
        Plan { edits, department_id, pending_jobs, ..Plan::default() }
    }
}

fn rank_and_status() -> [ColumnName; 2] {
    [StaffColumn::RankId.into(), StaffColumn::Status.into()]
}

/// Whether the product changes this column by itself, so that it says nothing of who else has changed a row.
fn is_bookkeeping(column: ColumnName) -> bool {
    [StaffColumn::AwaitsCharacter.into(), ChargeColumn::FileChecksum.into()].contains(&column)
}

/// Whether a new row of this kind is removed only together with its department.
fn goes_with_department(kind: RowKind) -> bool {
    match kind {
        RowKind::Template | RowKind::License => true,
        RowKind::Department | RowKind::Rank | RowKind::Staff | RowKind::Charge | RowKind::Weapon => false,
    }
}

/// The columns that would differ if the row had been deleted and another had been given its id.
fn identifying_columns(kind: RowKind) -> Vec<ColumnName> {
    match kind {
        RowKind::Department | RowKind::Template | RowKind::License => Vec::new(),
        RowKind::Rank => vec![RankColumn::DepartmentId.into()],
        RowKind::Staff | RowKind::Charge | RowKind::Weapon => kind.table().unique_columns(),
    }
}

fn agree(left: &RowValues, right: &RowValues, columns: &[ColumnName]) -> bool {
    columns
        .iter()
        .all(|column| same_ignoring_case(left.get(*column).unwrap_or_default(), right.get(*column).unwrap_or_default()))
}

/// A row, in words for the owner.
pub fn name_of(edit: &Edit) -> String {
    let (what, name) = match edit.kind {
        RowKind::Department => ("department", edit.get(DepartmentColumn::Job)),
        RowKind::Template => ("template", edit.get(TemplateColumn::Title)),
        RowKind::License => ("licence", edit.get(LicenseColumn::Title)),
        RowKind::Rank => ("rank", edit.get(RankColumn::Name)),
        RowKind::Staff => ("staff record of", edit.get(StaffColumn::Identifier)),
        RowKind::Charge => ("charge", edit.get(ChargeColumn::Code)),
        RowKind::Weapon => ("weapon", edit.get(WeaponColumn::Serial)),
    };
    format!("the {what} {}", name.unwrap_or_default())
}

#[cfg(test)]
mod tests;
