//! A row of a journalled table as text, which is the form in which it is written, journalled and taken back.

use std::collections::BTreeMap;

use strum::VariantArray;

use super::Table;
use super::columns::{ColumnName, ColumnSet};
use super::tables::{
    CHARGES, DEPARTMENTS, LICENSES, LOCKOUTS, PLATES, RANKS, REMOVED_CHARGES, STAFF, TEMPLATES, WEAPONS,
};

/// The tables whose rows are journalled. Parents come before their children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, VariantArray)]
pub enum RowKind {
    Department,
    Template,
    License,
    Rank,
    Staff,
    Charge,
    Weapon,
    Plate,
    RemovedCharge,
    Lockout,
}

impl RowKind {
    pub fn all() -> impl DoubleEndedIterator<Item = Self> {
        Self::VARIANTS.iter().copied()
    }

    pub fn table(self) -> &'static Table {
        match self {
            Self::Department => &DEPARTMENTS,
            Self::Template => &TEMPLATES,
            Self::License => &LICENSES,
            Self::Rank => &RANKS,
            Self::Staff => &STAFF,
            Self::Charge => &CHARGES,
            Self::Weapon => &WEAPONS,
            Self::Plate => &PLATES,
            Self::RemovedCharge => &REMOVED_CHARGES,
            Self::Lockout => &LOCKOUTS,
        }
    }

    /// Whether a change to such a row is in the history of every department that keeps records.
    pub fn is_news_to_all(self) -> bool {
        match self {
            Self::Charge | Self::Plate => true,
            Self::Department
            | Self::Template
            | Self::License
            | Self::Rank
            | Self::Staff
            | Self::Weapon
            | Self::RemovedCharge
            | Self::Lockout => false,
        }
    }

    pub fn is_parent(self) -> bool {
        Self::all().any(|child| child.reference_to(self).is_some())
    }

    /// The column in which such a row names its `parent`, if it has one.
    pub fn reference_to(self, parent: Self) -> Option<ColumnName> {
        self.table().reference_to(parent.table())
    }
}

/// Some or all of a row's columns, each with its value as text. A value of `None` is NULL.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RowValues(pub BTreeMap<ColumnName, Option<String>>);

impl RowValues {
    pub fn get(&self, column: impl Into<ColumnName>) -> Option<&str> {
        self.0.get(&column.into())?.as_deref()
    }

    pub fn number(&self, column: impl Into<ColumnName>) -> Option<i64> {
        self.get(column)?.parse().ok()
    }

    #[must_use]
    pub fn with(mut self, column: impl Into<ColumnName>, value: Option<impl ToString>) -> Self {
        self.0.insert(column.into(), value.map(|value| value.to_string()));
        self
    }

    #[must_use]
    pub fn with_null(self, column: impl Into<ColumnName>) -> Self {
        self.with(column, None::<&str>)
    }
}

/// A type that stands for a row of a journalled table.
pub trait JournalledRow {
    const KIND: RowKind;
    type Column: ColumnSet;

    fn id(&self) -> i64;

    fn value(&self, column: Self::Column) -> Option<String>;

    fn values(&self) -> RowValues {
        RowValues(Self::Column::ALL.iter().map(|column| ((*column).into(), self.value(*column))).collect())
    }
}

/// What a change does to one row. A row that is made has no `before`, and one that is deleted has no `after`.
#[derive(Clone, Debug)]
pub struct Edit {
    pub kind: RowKind,
    pub id: i64,
    pub before: Option<RowValues>,
    pub after: Option<RowValues>,
}

impl Edit {
    /// The columns that it changes. For a row that is made or deleted, that is all of them.
    pub fn changed_columns(&self) -> Vec<ColumnName> {
        let differs = |column: &ColumnName| match (&self.before, &self.after) {
            (Some(before), Some(after)) => before.get(*column) != after.get(*column),
            _ => true,
        };
        self.latest().into_iter().flat_map(|row| row.0.keys().copied()).filter(differs).collect()
    }

    /// Makes it as if the edit had not changed these columns, so that its undo leaves them.
    pub fn leave_out(&mut self, columns: &[ColumnName]) {
        if let Some(before) = &mut self.before
            && let Some(after) = &self.after
        {
            before.0.extend(columns.iter().filter_map(|column| Some((*column, after.0.get(column)?.clone()))));
        }
    }

    /// A column's value after the edit, or before it if the row is deleted.
    pub fn get(&self, column: impl Into<ColumnName>) -> Option<&str> {
        self.latest()?.get(column)
    }

    /// The id of the `parent` that the row is, or belongs to.
    pub fn id_of(&self, parent: RowKind) -> Option<i64> {
        if self.kind == parent { Some(self.id) } else { self.latest()?.number(self.kind.reference_to(parent)?) }
    }

    /// The row after the edit, or before it if it is deleted.
    pub fn latest(&self) -> Option<&RowValues> {
        self.after.as_ref().or(self.before.as_ref())
    }
}
