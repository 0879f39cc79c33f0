//! A change as the rows that it makes, alters and deletes. This is what is written, journalled and taken back.

use crate::rules::ids::{DepartmentId, StaffId};
use crate::rules::schema::Table;
use crate::rules::schema::tables::{CHARGES, DEPARTMENTS, LICENSES, RANKS, STAFF, TEMPLATES, WEAPONS};

/// Parents come before their children.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum RowKind {
    Department,
    Template,
    License,
    Rank,
    Staff,
    Charge,
    Weapon,
}

impl RowKind {
    pub const ALL: [Self; 7] =
        [Self::Department, Self::Template, Self::License, Self::Rank, Self::Staff, Self::Charge, Self::Weapon];

    pub fn table(self) -> &'static Table {
        match self {
            Self::Department => &DEPARTMENTS,
            Self::Template => &TEMPLATES,
            Self::License => &LICENSES,
            Self::Rank => &RANKS,
            Self::Staff => &STAFF,
            Self::Charge => &CHARGES,
            Self::Weapon => &WEAPONS,
        }
    }

    /// All but the id.
    pub fn columns(self) -> impl Iterator<Item = &'static str> {
        self.table().columns.iter().map(|column| column.name).filter(|name| *name != "id")
    }

    /// The columns whose values no two rows share.
    pub fn unique_columns(self) -> &'static [&'static str] {
        self.table().indexes.iter().skip(1).find(|index| index.unique).map_or(&[], |index| index.columns)
    }
}

/// Columns with their values as text. `None` is NULL.
#[derive(Clone, Default, PartialEq)]
pub struct RowValues(pub Vec<(&'static str, Option<String>)>);

impl RowValues {
    pub fn of(kind: RowKind) -> Self {
        Self(Vec::with_capacity(kind.table().columns.len()))
    }

    pub fn get(&self, column: &str) -> Option<&str> {
        self.0.iter().find(|(name, _)| *name == column)?.1.as_deref()
    }

    pub fn number(&self, column: &str) -> Option<i64> {
        self.get(column)?.parse().ok()
    }

    pub fn has(&self, column: &str) -> bool {
        self.0.iter().any(|(name, _)| *name == column)
    }

    pub fn set(&mut self, column: &'static str, value: Option<&str>) {
        let value = value.map(str::to_owned);
        match self.0.iter_mut().find(|(name, _)| *name == column) {
            Some(cell) => cell.1 = value,
            None => self.0.push((column, value)),
        }
    }

    #[must_use]
    pub fn text<'a>(mut self, column: &'static str, value: impl Into<Option<&'a str>>) -> Self {
        self.0.push((column, value.into().map(str::to_owned)));
        self
    }

    #[must_use]
    pub fn integer(mut self, column: &'static str, value: impl Into<Option<i64>>) -> Self {
        self.0.push((column, value.into().map(|number| number.to_string())));
        self
    }

    /// Those of its columns in which `other` has something else.
    pub fn differences<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'static str> + 'a {
        self.0.iter().filter(|(name, value)| value.as_deref() != other.get(name)).map(|(name, _)| *name)
    }
}

pub trait JournalledRow {
    const KIND: RowKind;
    fn id(&self) -> i64;
    fn cells(&self) -> RowValues;
}

/// A row that is made has no `before`, and one that is deleted has no `after`.
#[derive(Clone)]
pub struct Edit {
    pub kind: RowKind,
    pub id: i64,
    pub before: Option<RowValues>,
    pub after: Option<RowValues>,
}

impl Edit {
    pub fn changed_columns(&self) -> Vec<&'static str> {
        match (&self.before, &self.after) {
            (Some(before), Some(after)) => after.differences(before).collect(),
            (None, Some(only)) | (Some(only), None) => only.0.iter().map(|(name, _)| *name).collect(),
            (None, None) => Vec::new(),
        }
    }

    /// As the row is afterwards, or else as it was.
    pub fn get(&self, column: &str) -> Option<&str> {
        self.after.as_ref().or(self.before.as_ref())?.get(column)
    }
}

/// One part of a change, to be told before or after it is made.
pub struct PlanStep {
    verb: &'static str,
    past: &'static str,
    object: String,
}

impl PlanStep {
    pub fn describe(&self, is_dry_run: bool) -> String {
        let Self { verb, past, object } = self;
        if is_dry_run { format!("Would {verb} {object}") } else { format!("{past} {object}") }
    }
}

/// A record of which the framework must now be told, if its department is linked.
pub struct PendingJob {
    pub id: StaffId,
    /// If not, someone who works elsewhere stays there.
    pub gives_job: bool,
}

#[derive(Default)]
pub struct Plan {
    pub edits: Vec<Edit>,
    pub steps: Vec<PlanStep>,
    /// For the history, where the steps would say too much.
    pub summary: Option<String>,
    /// Why there is nothing to do, if there is not.
    pub no_change_message: String,
    pub warnings: Vec<String>,
    pub department_id: Option<DepartmentId>,
    pub pending_jobs: Vec<PendingJob>,
    /// A framework's grade, and the records that were just seen to have it.
    pub seen: Vec<(i64, Vec<StaffId>)>,
    /// What was noted of the framework under an earlier link counts no more.
    pub is_new_link: bool,
}

impl Plan {
    /// Gives whether that is any change.
    pub fn change<T: JournalledRow>(&mut self, before: Option<&T>, after: Option<&T>) -> bool {
        let Some(row) = after.or(before) else { return false };
        let edit = Edit { kind: T::KIND, id: row.id(), before: before.map(T::cells), after: after.map(T::cells) };
        let is_change = edit.before != edit.after;
        self.edits.extend(is_change.then_some(edit));
        is_change
    }

    pub fn step(&mut self, verb: &'static str, past: &'static str, object: String) {
        self.steps.push(PlanStep { verb, past, object });
    }

    pub fn summary(&self) -> String {
        let of_steps = || crate::text::join(self.steps.iter().map(|step| step.describe(false)), "; ");
        self.summary.clone().unwrap_or_else(of_steps)
    }

    pub fn of_kind(&self, kind: RowKind) -> impl Iterator<Item = &Edit> {
        self.edits.iter().filter(move |edit| edit.kind == kind)
    }
}
