//! Taking edits back, newest first, on a copy of the rows. What somebody has changed since is left alone.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::iter;

use super::{ChangeKind, LaterChange, LoggedChange};
use crate::rules::roster::department::Rank;
use crate::rules::roster::staff::Status;
use crate::rules::schema::columns::ColumnName;
use crate::rules::schema::ids::{ChangeId, CharacterId};
use crate::rules::schema::row::{Edit, RowKind, RowValues};
use crate::rules::schema::tables::{ChargeColumn, DepartmentColumn, LockoutColumn, RankColumn, StaffColumn};
use crate::text::same_ignoring_case;

pub type RowKey = (RowKind, i64);

/// What an undo does with one row.
#[derive(Clone, Debug, PartialEq)]
pub enum UndoResult {
    Restored,
    /// A record is restored, but the rank that it had is gone.
    RestoredWithoutRank,
    Removed,
    /// A new row stays, since it may hold data added since, and no longer grants or links anything.
    Disabled,
    Left(Obstacle),
    /// An earlier undo restored it, and left other rows of the same change.
    AlreadyUndone,
}

/// Why a row is left alone.
#[derive(Clone, Debug, PartialEq)]
pub struct Obstacle {
    pub kind: ObstacleKind,
    /// The latest change that put the obstacle there, if the history shows one.
    pub cause: Option<LaterChange>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ObstacleKind {
    Changed,
    Deleted,
    /// This other row refers to it.
    UsedBy(RowKey),
    /// This other row now has the name that it would get back.
    NameTakenBy(RowKey),
    DepartmentDeleted,
    CharacterDeleted,
    /// Its table has columns of the owner's, or a table of theirs refers to it.
    MayHoldData,
}

#[derive(Default)]
pub struct UndoPlanner {
    /// The rows that the changes name, refer to or could collide with, and the children of those that they made.
    rows: BTreeMap<RowKey, RowValues>,
    /// The same rows by their [`unique_name`].
    names: BTreeSet<(Vec<String>, RowKey)>,
    /// The rows that are about to give up their unique name, in the change that is being taken back.
    renamed: BTreeSet<RowKey>,
    /// Each row that the undo has changed, as it was before that.
    originals: BTreeMap<RowKey, Option<RowValues>>,
    /// The latest change to each column that is not being taken back.
    later: HashMap<(RowKey, ColumnName), LaterChange>,
    /// Whether a column is left alone when such a later change has set it, even to the same value.
    pub respects_others: bool,
    /// The tables that have no column of the owner's, and to which none of the owner's tables refers.
    pub safe_to_delete: Vec<RowKind>,
    /// Those whose record is gone because their character is.
    pub deleted_characters: Vec<CharacterId>,
}

impl UndoPlanner {
    /// Adds a row as it is now.
    pub fn add_row(&mut self, kind: RowKind, id: i64, values: RowValues) {
        self.names.insert((unique_name(kind, &values), (kind, id)));
        self.rows.insert((kind, id), values);
    }

    /// Makes the rows as they would be after an edit that a dry run has not saved.
    pub fn assume(&mut self, edit: &Edit) {
        self.put((edit.kind, edit.id), edit.after.clone());
        self.originals.remove(&(edit.kind, edit.id));
    }

    /// Notes a change that stays, and that has set these columns of a row.
    pub fn add_later_change(&mut self, key: RowKey, columns: &[ColumnName], change: &LaterChange) {
        for column in columns {
            if self.later.get(&(key, *column)).is_none_or(|known| known.id < change.id) {
                self.later.insert((key, *column), change.clone());
            }
        }
    }

    /// A row as the undo has left it so far, or as it was if the undo has removed it.
    pub fn row(&self, key: RowKey) -> Option<&RowValues> {
        self.rows.get(&key).or(self.originals.get(&key).and_then(Option::as_ref))
    }

    pub fn has(&self, key: RowKey) -> bool {
        self.rows.contains_key(&key)
    }

    /// Whether the grade of a rank, as the framework has it now, had another number at the time of the changes.
    pub fn is_renumbered(&self, rank: &Rank) -> bool {
        let key = (RowKind::Rank, rank.id.0);
        self.later.contains_key(&(key, RankColumn::Grade.into()))
            || self.row(key).is_some_and(|row| row.number(RankColumn::Grade) != rank.grade)
    }

    pub fn ids_of(&self, kind: RowKind) -> impl Iterator<Item = i64> {
        self.of_kind(kind).map(|((_, id), _)| *id)
    }

    pub fn has_removed(&self, key: RowKey) -> bool {
        self.originals.contains_key(&key) && !self.rows.contains_key(&key)
    }

    /// The character of another lockout that still covers the player, if this edit removes one of theirs.
    pub fn other_lockout(&self, edit: &Edit) -> Option<&str> {
        let account = edit.get(LockoutColumn::Account).filter(|_| edit.after.is_none())?;
        let mut lockouts = self.of_kind(RowKind::Lockout).map(|(_, row)| row);
        lockouts.find(|row| row.get(LockoutColumn::Account) == Some(account))?.get(LockoutColumn::CharacterId)
    }

    /// Takes back the edits of one change, and gives the result for each that it tries.
    pub fn undo_change<'a>(&mut self, change: &'a LoggedChange) -> Vec<(&'a Edit, UndoResult)> {
        self.find_renamed(change);
        change.edits_to_undo().into_iter().map(|edit| (edit, self.undo_edit(change, edit))).collect()
    }

    /// Finds the rows that get another name back. One may take the name that another gives up, as in a swap.
    fn find_renamed(&mut self, change: &LoggedChange) {
        let old_name = |edit: &Edit| {
            let changed = edit.changed_columns();
            let row = self.unchanged_row(change.id, edit, &changed).ok()?;
            let name = unique_name(edit.kind, &with_values_of(row.clone(), edit.before.as_ref()?, &changed));
            (name != unique_name(edit.kind, row)).then_some(((edit.kind, edit.id), name))
        };
        let old_names: BTreeMap<_, _> = change.edits.iter().filter_map(old_name).collect();
        let waiting_for: BTreeMap<_, _> =
            old_names.iter().filter_map(|(key, name)| Some((self.rows_named(key.0, name).next()?, *key))).collect();
        self.renamed = old_names.keys().copied().collect();
        // A row that keeps its name blocks the one that waits for it, and so on down the chain.
        for keeper in waiting_for.keys().filter(|holder| !old_names.contains_key(holder)) {
            for blocked in iter::successors(waiting_for.get(keeper), |blocked| waiting_for.get(blocked)) {
                self.renamed.remove(blocked);
            }
        }
    }

    fn undo_edit(&mut self, change: &LoggedChange, edit: &Edit) -> UndoResult {
        let is_as_before = match (self.rows.get(&(edit.kind, edit.id)), &edit.before) {
            (Some(row), Some(before)) => edit.after.is_none() || agree(row, before, &edit.changed_columns()),
            (row, before) => row.is_none() && before.is_none(),
        };
        let result = match &edit.before {
            Some(before) => self.restore(change, edit, before),
            None => self.remove(change, edit),
        };
        self.renamed.remove(&(edit.kind, edit.id));
        let has_parts = change.edits.len() + change.jobs.len() > 1 && change.kind != ChangeKind::SetAdmin;
        result.unwrap_or_else(|obstacle| {
            let has_been_redone = obstacle.cause.is_some() && change.edits.len() == 1;
            if is_as_before && has_parts && !has_been_redone {
                UndoResult::AlreadyUndone
            } else if self.is_of_deleted_character(edit, &obstacle) {
                UndoResult::Left(Obstacle { kind: ObstacleKind::CharacterDeleted, cause: None })
            } else {
                UndoResult::Left(obstacle)
            }
        })
    }

    fn is_of_deleted_character(&self, edit: &Edit, obstacle: &Obstacle) -> bool {
        let row = self.rows.get(&(edit.kind, edit.id));
        let id = row.map_or(edit.get(StaffColumn::Identifier), |row| row.get(StaffColumn::Identifier));
        let is_deleted = |id: CharacterId| id.is_retired() || self.deleted_characters.contains(&id);
        matches!(obstacle.kind, ObstacleKind::Changed | ObstacleKind::Deleted)
            && id.is_some_and(|id| is_deleted(CharacterId(id.to_owned())))
    }

    /// Keeps a record as fired, whatever the undo has done to it. `stored` is for one that it has not read.
    pub fn fire(&mut self, id: i64, stored: RowValues) {
        let key = (RowKind::Staff, id);
        let status = stored.get(StaffColumn::Status).map(Status::from).filter(Status::is_dismissal);
        let row = self.row(key).cloned().unwrap_or_else(|| stored.clone());
        if self.row(key).is_none() {
            self.add_row(RowKind::Staff, id, stored);
        }
        self.keep(id, row.with(StaffColumn::Status, status.or(Some(Status::Fired))));
    }

    /// Makes a record stay with these values, but without a rank that the undo has removed.
    pub fn keep(&mut self, id: i64, mut row: RowValues) {
        if row.number(StaffColumn::RankId).is_some_and(|rank| self.has_removed((RowKind::Rank, rank))) {
            row = row.with_null(StaffColumn::RankId);
        }
        self.put((RowKind::Staff, id), Some(row));
    }

    fn restore(&mut self, change: &LoggedChange, edit: &Edit, before: &RowValues) -> Result<UndoResult, Obstacle> {
        let key = (edit.kind, edit.id);
        let mut columns = edit.changed_columns();
        columns.retain(|column| edit.after.is_none() || !is_bookkeeping(*column));
        columns.extend(rank_and_status().into_iter().filter(|_| change.kind == ChangeKind::SetAdmin));
        let row = match (self.rows.get(&key), &edit.after) {
            (None, None) => before.clone(),
            _ => self.unchanged_row(change.id, edit, &columns)?.clone(),
        };
        let row = with_values_of(row, before, &columns);
        let lost_reference = |parent| {
            let is_lost =
                |column: &ColumnName| row.number(*column).is_some_and(|id| !self.rows.contains_key(&(parent, id)));
            edit.kind.reference_to(parent).filter(|column| columns.contains(column)).filter(is_lost)
        };
        let unique = edit.kind.table().unique_columns();
        if unique.iter().any(|column| columns.contains(column))
            && let Some(rival) = self.rival(key, &row)
        {
            return Err(self.obstacle(ObstacleKind::NameTakenBy(rival), change.id, rival, &unique));
        }
        if lost_reference(RowKind::Department).is_some() {
            return Err(Obstacle { kind: ObstacleKind::DepartmentDeleted, cause: None });
        }
        let (row, result) = match lost_reference(RowKind::Rank) {
            Some(column) => (row.with_null(column), UndoResult::RestoredWithoutRank),
            None => (row, UndoResult::Restored),
        };
        self.put(key, Some(row));
        Ok(result)
    }

    fn remove(&mut self, change: &LoggedChange, edit: &Edit) -> Result<UndoResult, Obstacle> {
        let key = (edit.kind, edit.id);
        let Some(obstacle) = self.obstacle_to_removing(change, edit) else {
            self.children(key).into_iter().chain([key]).for_each(|key| self.put(key, None));
            return Ok(UndoResult::Removed);
        };
        let disabled = self.disabled(change.id, edit).ok_or(obstacle)?;
        self.put(key, Some(disabled));
        Ok(UndoResult::Disabled)
    }

    fn obstacle_to_removing(&self, change: &LoggedChange, edit: &Edit) -> Option<Obstacle> {
        // A record's name is filled in at its first join, and follows the character's after that.
        let names = [StaffColumn::FirstName, StaffColumn::LastName].map(ColumnName::from);
        let mut columns = edit.changed_columns();
        columns.retain(|column| !is_bookkeeping(*column) && !names.contains(column));
        if let Err(obstacle) = self.unchanged_row(change.id, edit, &columns) {
            return Some(obstacle);
        }
        let goes_too = |child @ (kind, _): &RowKey| {
            let made = change.edits.iter().find(|made| (made.kind, made.id) == *child);
            goes_with_department(*kind)
                && self.safe_to_delete.contains(kind)
                && made.is_some_and(|made| self.unchanged_row(change.id, made, &made.changed_columns()).is_ok())
        };
        if let Some(child) = self.children((edit.kind, edit.id)).into_iter().rfind(|child| !goes_too(child)) {
            let reference = child.0.reference_to(edit.kind);
            return Some(self.obstacle(ObstacleKind::UsedBy(child), change.id, child, reference.as_slice()));
        }
        (!self.safe_to_delete.contains(&edit.kind)).then_some(Obstacle { kind: ObstacleKind::MayHoldData, cause: None })
    }

    /// A new row that has to stay, with what it granted or linked taken out. It is `None` if there is no such thing.
    fn disabled(&self, change: ChangeId, edit: &Edit) -> Option<RowValues> {
        match edit.kind {
            RowKind::Staff => {
                let row = self.unchanged_row(change, edit, &rank_and_status()).ok()?.clone();
                Some(row.with_null(StaffColumn::RankId).with(StaffColumn::Status, Some(Status::Inactive)))
            }
            RowKind::Department => {
                let linked = DepartmentColumn::Linked;
                let row = self
                    .unchanged_row(change, edit, &[linked.into()])
                    .ok()
                    .filter(|_| edit.get(linked) == Some("1"))?;
                Some(row.clone().with(linked, Some(0)))
            }
            RowKind::Template
            | RowKind::License
            | RowKind::Rank
            | RowKind::Charge
            | RowKind::Weapon
            | RowKind::Plate
            | RowKind::RemovedCharge
            | RowKind::Lockout => None,
        }
    }

    /// The edit's row, if the id is still that of the same row and nobody has changed these columns since.
    fn unchanged_row(&self, change: ChangeId, edit: &Edit, columns: &[ColumnName]) -> Result<&RowValues, Obstacle> {
        let key = (edit.kind, edit.id);
        let Some(row) = self.rows.get(&key) else {
            return Err(self.obstacle(ObstacleKind::Deleted, change, key, columns));
        };
        let Some(after) = &edit.after else { return Err(self.obstacle(ObstacleKind::Changed, change, key, columns)) };
        let is_changed = |column: &ColumnName| {
            let is_set_again =
                self.respects_others && self.later.get(&(key, *column)).is_some_and(|later| later.id > change);
            is_set_again || row.get(*column) != after.get(*column)
        };
        let is_another_row = |column: &ColumnName| after.0.contains_key(column) && !agree(row, after, &[*column]);
        let mut changed: Vec<_> = columns.iter().copied().filter(is_changed).collect();
        changed.extend(identifying_columns(edit.kind).into_iter().filter(is_another_row));
        if changed.is_empty() { Ok(row) } else { Err(self.obstacle(ObstacleKind::Changed, change, key, &changed)) }
    }

    /// An obstacle whose cause is the latest change, after `since`, to these columns of a row.
    fn obstacle(&self, kind: ObstacleKind, since: ChangeId, key: RowKey, columns: &[ColumnName]) -> Obstacle {
        let later =
            columns.iter().filter_map(|column| self.later.get(&(key, *column))).filter(|later| later.id > since);
        Obstacle { kind, cause: later.max_by_key(|later| later.id).cloned() }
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
        let previous = self.rows.remove(&key);
        if let Some(previous) = &previous {
            self.names.remove(&(unique_name(key.0, previous), key));
        }
        if let Some(row) = row {
            self.add_row(key.0, key.1, row);
        }
        self.originals.entry(key).or_insert(previous);
    }

    /// Another row that has these values in the unique columns, and keeps them.
    fn rival(&self, key @ (kind, _): RowKey, row: &RowValues) -> Option<RowKey> {
        self.rows_named(kind, &unique_name(kind, row)).find(|other| *other != key && !self.renamed.contains(other))
    }

    fn rows_named(&self, kind: RowKind, name: &[String]) -> impl Iterator<Item = RowKey> {
        let named = self.names.range((name.to_vec(), (kind, i64::MIN))..=(name.to_vec(), (kind, i64::MAX)));
        named.map(|(_, key)| *key)
    }

    /// What all that was undone has done to the rows. One that was changed ten times is written once.
    pub fn net_edits(&self) -> impl Iterator<Item = Edit> {
        self.originals.iter().filter_map(|(key @ &(kind, id), before)| {
            let after = self.rows.get(key);
            (before.as_ref() != after).then(|| Edit { kind, id, before: before.clone(), after: after.cloned() })
        })
    }
}

/// A row's values in its table's unique columns, in lower case.
fn unique_name(kind: RowKind, row: &RowValues) -> Vec<String> {
    kind.table().unique_columns().iter().map(|column| row.get(*column).unwrap_or_default().to_lowercase()).collect()
}

fn with_values_of(row: RowValues, source: &RowValues, columns: &[ColumnName]) -> RowValues {
    columns.iter().fold(row, |row, column| row.with(*column, source.get(*column)))
}

fn rank_and_status() -> [ColumnName; 2] {
    [StaffColumn::RankId.into(), StaffColumn::Status.into()]
}

/// Whether the product changes this column by itself, so that it says nothing of who else has changed a row.
pub fn is_bookkeeping(column: ColumnName) -> bool {
    [StaffColumn::AwaitsCharacter.into(), ChargeColumn::FileChecksum.into(), RankColumn::GradeName.into()]
        .contains(&column)
}

/// Whether a new row of this kind is removed only together with its department.
pub fn goes_with_department(kind: RowKind) -> bool {
    match kind {
        RowKind::Template | RowKind::License => true,
        RowKind::Department
        | RowKind::Rank
        | RowKind::Staff
        | RowKind::Charge
        | RowKind::Weapon
        | RowKind::Plate
        | RowKind::RemovedCharge
        | RowKind::Lockout => false,
    }
}

/// The columns that would differ if the row had been deleted and another had been given its id.
fn identifying_columns(kind: RowKind) -> Vec<ColumnName> {
    match kind {
        RowKind::Department | RowKind::Template | RowKind::License => Vec::new(),
        RowKind::Rank => vec![RankColumn::DepartmentId.into()],
        RowKind::Staff
        | RowKind::Charge
        | RowKind::Weapon
        | RowKind::Plate
        | RowKind::RemovedCharge
        | RowKind::Lockout => kind.table().unique_columns(),
    }
}

fn agree(left: &RowValues, right: &RowValues, columns: &[ColumnName]) -> bool {
    columns
        .iter()
        .all(|column| same_ignoring_case(left.get(*column).unwrap_or_default(), right.get(*column).unwrap_or_default()))
}
