//! The link between a department's records and the framework's job. [`Member::next_step`] compares what is wanted with
//! what is, and says what to do next. It is asked at every join, event and change. Asking twice is harmless, and an
//! event that is missed is made up by the next.
//!
//! `docs/architecture.md` has the laws that it keeps, and `docs/roster.md` every case.
//!
//! A grade of `None` means that they do not have the job. Someone who is off duty, or has it as a second job, has it.

mod change;
mod difference;
mod follow;
mod grades;
mod state;
mod step;
mod undo;
mod view;

use std::rc::Rc;

pub use self::change::Cause;
pub use self::grades::{Grade, GradeNames, JobDefinition, RankGrades};
pub use self::state::{Goal, JobState, Pending};
pub use self::step::{LinkEvent, LinkStep, LinkUpdate};
pub use self::undo::JobUndo;
pub use self::view::{Attempt, Callsign, FrameworkView, Presence};
use crate::rules::characters::OtherJob;
use crate::rules::roster::department::Department;
use crate::rules::roster::staff::Record;
use crate::rules::schema::ids::{CharacterId, DepartmentId};

/// A linked department, with those of its people whom a change or a check is about.
pub struct Link {
    pub department: Rc<Department>,
    /// The framework's definition of the job, unless the framework is stopped or has no such job.
    pub definition: Option<JobDefinition>,
    pub rank_grades: Rc<RankGrades>,
    pub members: Vec<Member>,
}

/// One character in one department, as both sides know them.
#[derive(Clone)]
pub struct Member {
    pub id: CharacterId,
    pub department: Rc<Department>,
    pub rank_grades: Rc<RankGrades>,
    pub record: Option<Record>,
    pub state: JobState,
    pub framework: FrameworkView,
    pub is_locked_out: bool,
}

/// A row of the journal of jobs.
#[derive(Clone, Debug, PartialEq)]
pub struct JobChange {
    pub id: CharacterId,
    pub department_id: DepartmentId,
    pub before: Option<i64>,
    pub after: Option<i64>,
    /// The name that each grade had then, since the framework may renumber them. Versions before 1.3 did not note it.
    pub grade_names: Option<Rc<GradeNames>>,
    /// Whether `before` was a second job.
    pub was_second: bool,
    /// The other job that they gave up for this one.
    pub replaced: Option<OtherJob>,
    /// Whether it happened while they were offline, so that nobody knows when.
    pub was_offline: bool,
    /// The Unix time by which such a change had happened, where the framework's row showed one.
    pub happened_by: Option<i64>,
}

impl JobChange {
    /// The grades before and after, in the numbers that they have now.
    fn grades_today(&self, rank_grades: &RankGrades) -> [Option<i64>; 2] {
        let today = |grade| self.grade_names.as_ref().map_or(grade, |names| rank_grades.renumber(names, grade));
        [self.before, self.after].map(|grade| grade.map(today))
    }
}

impl Link {
    pub fn member(&self, id: &CharacterId) -> Option<&Member> {
        self.members.iter().find(|member| member.id.is(&id.0))
    }
}

impl Member {
    pub fn is_online(&self) -> bool {
        self.framework.presence == Presence::Online
    }

    pub fn is_fired(&self) -> bool {
        self.record.as_ref().is_some_and(|record| record.status.is_dismissal())
    }

    /// Whether the job is taken from them whenever it comes.
    pub fn is_fired_or_locked_out(&self) -> bool {
        self.is_locked_out || self.is_fired()
    }

    /// Whether their character is gone, as opposed to never having existed.
    pub fn is_deleted(&self) -> bool {
        let has_existed =
            self.record.as_ref().map_or(self.state.seen_name.is_some(), |record| !record.awaits_character);
        self.id.is_retired() || (self.framework.presence == Presence::Missing && has_existed)
    }

    /// Whether they have the job, or are about to get it.
    pub fn holds_job(&self) -> bool {
        self.framework.grade.is_some()
            || (self.state.has_pending_hire() && self.framework.presence != Presence::Missing)
    }

    /// Their name and id, for a message.
    pub fn title(&self) -> String {
        match (&self.record, &self.framework.name) {
            (Some(record), _) => record.to_string(),
            (None, Some(name)) => format!("{name} ({})", self.id),
            (None, None) => self.id.to_string(),
        }
    }

    /// Adds today's names of the grades to a state that is about to be stored.
    pub fn with_grade_names(&self, state: JobState) -> JobState {
        JobState { grade_names: self.rank_grades.names.clone().or(state.grade_names), ..state }
    }

    /// The journal's row for going from the grade that was expected to `after`.
    fn job_change(&self, after: Option<i64>) -> JobChange {
        let before = self.state.expected_grade();
        JobChange {
            id: self.id.clone(),
            department_id: self.department.id,
            before,
            after,
            grade_names: self.rank_grades.names.clone(),
            was_second: self.is_second_job(),
            replaced: self.framework.other_job.clone().filter(|_| before.is_none() && after.is_some()),
            was_offline: false,
            happened_by: None,
        }
    }

    fn is_second_job(&self) -> bool {
        match (&self.state.pending, self.framework.grade) {
            (Some(Pending::Hire(goal)), None) => goal.as_second,
            _ => self.framework.is_second_job,
        }
    }
}

/// Gives "grade 2" or "no job".
pub fn grade_in_words(grade: Option<i64>) -> String {
    grade.map_or_else(|| "no job".to_owned(), |grade| format!("grade {grade}"))
}

#[cfg(test)]
mod tests;
