//! What a change will do: its edits of rows, what the framework must be told, and how to say it.

use crate::rules::ids::{DepartmentId, StaffId};
use crate::rules::row::{Edit, JournalledRow, RowKind};
use crate::text::{join, past_tense};

#[derive(Default)]
pub struct Plan {
    pub edits: Vec<Edit>,
    pub steps: Vec<PlanStep>,
    /// What the history is to say, where the steps would say too much.
    pub summary: Option<String>,
    /// What to say if there are no steps.
    pub no_change_message: String,
    pub warnings: Vec<String>,
    pub department_id: Option<DepartmentId>,
    pub pending_jobs: Vec<PendingJob>,
    /// Records, each with the grade that the framework was just seen to have for it.
    pub seen_grades: Vec<(i64, StaffId)>,
    /// Whether it links a department. What was seen under an earlier link then counts no more.
    pub is_new_link: bool,
}

/// One part of a change, in words for before and after it is made.
pub struct PlanStep {
    verb: &'static str,
    object: String,
}

/// A record whose character's job must follow it, if its department is linked.
pub struct PendingJob {
    pub id: StaffId,
    /// Whether someone who works elsewhere gets the job. If not, they stay where they are.
    pub gives_job: bool,
}

impl Plan {
    /// Adds the edit that turns `before` into `after`, and gives whether they differ.
    pub fn change<T: JournalledRow>(&mut self, before: Option<&T>, after: Option<&T>) -> bool {
        let Some(row) = after.or(before) else { return false };
        let edit = Edit { kind: T::KIND, id: row.id(), before: before.map(T::values), after: after.map(T::values) };
        let is_change = edit.before != edit.after;
        self.edits.extend(is_change.then_some(edit));
        is_change
    }

    pub fn step(&mut self, verb: &'static str, object: String) {
        self.steps.push(PlanStep { verb, object });
    }

    pub fn summary(&self) -> String {
        self.summary.clone().unwrap_or_else(|| join(self.steps.iter().map(|step| step.describe(false)), "; "))
    }

    pub fn of_kind(&self, kind: RowKind) -> impl Iterator<Item = &Edit> {
        self.edits.iter().filter(move |edit| edit.kind == kind)
    }
}

impl PlanStep {
    pub fn describe(&self, is_dry_run: bool) -> String {
        let Self { verb, object } = self;
        if is_dry_run { format!("Would {verb} {object}") } else { format!("{} {object}", past_tense(verb)) }
    }
}
