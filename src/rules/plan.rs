//! What a change will do: its edits of rows, what the framework must be told, and how to say it.

use crate::rules::link::{JobChange, JobState, LinkUpdate, Member};
use crate::rules::schema::ids::{CharacterId, DepartmentId, RankId};
use crate::rules::schema::row::{Edit, JournalledRow, RowKind};
use crate::text::{join, past_tense};

#[derive(Default)]
pub struct Plan {
    pub edits: Vec<Edit>,
    pub steps: Vec<PlanStep>,
    /// What the history is to say, where the steps would say too much.
    pub summary: Option<String>,
    /// What the Discord log is to say instead, since its readers do not know characters by their ids.
    pub log_summary: Option<String>,
    /// The reason for the history, where whoever asked has given none.
    pub reason: Option<String>,
    /// What to say if there are no steps.
    pub no_change_message: String,
    pub warnings: Vec<String>,
    pub department_id: Option<DepartmentId>,
    /// What to remember of these characters' jobs from now on.
    pub job_states: Vec<(DepartmentId, CharacterId, JobState)>,
    pub job_changes: Vec<JobChange>,
    /// The ranks that do not know their grade's name yet, each with that name.
    pub grade_names: Vec<(RankId, String)>,
}

/// One part of a change, in words for before and after it is made.
pub struct PlanStep {
    verb: &'static str,
    object: String,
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

    pub fn delete_all(&mut self, rows: &[impl JournalledRow]) {
        for row in rows {
            self.change(Some(row), None);
        }
    }

    /// Adds what an update notes and journals of a member's job. Their record is the caller's to change.
    pub fn note_job(&mut self, member: &Member, update: LinkUpdate) {
        self.note_job_state(member, update.state);
        self.job_changes.extend(update.job_change);
    }

    pub fn note_job_state(&mut self, member: &Member, state: JobState) {
        self.job_states.push((member.department.id, member.id.clone(), member.with_grade_names(state)));
    }

    /// Whether the member has the job once this is saved and carried out.
    pub fn leaves_job_with(&self, member: &Member) -> bool {
        let noted = self
            .job_states
            .iter()
            .find(|(department, id, _)| *department == member.department.id && id.is(&member.id.0));
        let job = noted.map_or_else(|| member.caught_up().state.expected_grade(), |(.., state)| state.expected_grade());
        job.is_some() && !member.is_locked_out
    }

    /// Whether it needs an entry in the history.
    pub fn is_journalled(&self) -> bool {
        !self.edits.is_empty() || !self.steps.is_empty()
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
