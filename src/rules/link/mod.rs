//! The link between a department's records and the framework's job. [`Member::next_step`] compares what is wanted with
//! what is, and says what to do next. It is asked on every occasion, so asking twice is harmless and one that is missed
//! is made up by the next.
//!
//! A *job* is a grade, or `None` for not having the job. Being off duty, or having it as a second job, is having it.
//! They are then *away* from it.
//!
//! A change made here leaves a pending job (`change.rs`, and `undo.rs` for an undo):
//!
//! | The change | They have the job | They lack it |
//! | --- | --- | --- |
//! | A hire, a return to `active`, `mdt_setadmin` or `mdt_setrank` | `Hire` | `Hire` |
//! | Any other new rank | `Regrade` | `Regrade`, asleep |
//! | A firing | `Remove` | `Fire`, asleep |
//! | A lockout | `Remove` | Nothing |
//! | A suspension, a leave, or deleting a rank | Nothing | Nothing |
//! | An undo | The job that was there, if they still have what the change gave them | The same |
//!
//! What the framework has then decides the next step (`step.rs`):
//!
//! | Pending | The job is | Next step |
//! | --- | --- | --- |
//! | Anything, and they are locked out | There | `Remove` it, each time |
//! | Asleep | Not there | Nothing |
//! | `Fire` | Back | `Remove` it |
//! | `Regrade`, asleep | Back at the grade that they had | It wakes. At another grade, it is a rehire. |
//! | Awake, and they were away | Their main job again | Carried out once more, if a script has brought back the old |
//! | Awake | As wanted | Done, once the framework has saved it and they are not away |
//! | `Hire` or `Regrade` | Gone since | They have left, and the grade sleeps until they are back |
//! | Awake | Changed since we set it | The framework's change is newer, and the record follows |
//! | `Remove` | Still there, at any grade | Take it away |
//! | `Hire` or `Regrade` | As it was, live or saved, at the change | Set it. Otherwise the record follows. |
//! | Nothing | Changed | The record follows |
//!
//! A record follows in this way:
//!
//! | The job | The record |
//! | --- | --- |
//! | Is gone | Stays, and is shown as having left |
//! | Has another grade | Gets that grade's rank, unless its rank has no grade |
//! | Is back at the same grade | Stays as it is, unless they were fired: that is a rehire |
//! | Is back at another grade | A rehire: it gets that grade's rank, and former staff are active again |
//! | Is new, and there is no record | Is made |
//!
//! Every change of the job that is expected is journalled. `difference.rs` says where the two sides differ, and
//! `ladder.rs` which rank stands for which grade.

mod change;
mod difference;
mod ladder;
mod step;
mod undo;
mod view;

use strum::{Display, EnumString};

pub use self::change::Cause;
pub use self::ladder::{Grade, Job, Ladder};
pub use self::step::{LinkEvent, LinkStep, LinkUpdate};
pub use self::undo::{Post, PutBack};
pub use self::view::{Callsign, FrameworkView, JobTrail, OtherJob, Presence, SWITCH_MS};
use crate::rules::department::Department;
use crate::rules::ids::{ChangeId, CharacterId, DepartmentId};
use crate::rules::staff::Record;

/// A linked department, with those of its people whom a change or a check is about.
pub struct Link {
    pub department: Department,
    /// The framework's definition of the job, unless the framework is stopped or has no such job.
    pub job: Option<Job>,
    pub ladder: Ladder,
    pub members: Vec<Member>,
}

/// One character, as both sides know them.
#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub id: CharacterId,
    pub department_id: DepartmentId,
    pub record: Option<Record>,
    pub state: JobState,
    pub framework: FrameworkView,
    pub is_locked_out: bool,
}

/// What we remember of a character's job.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct JobState {
    /// The job when record and job last agreed.
    pub last_job: Option<i64>,
    /// The grade that they had when they last lost the job.
    pub former_grade: Option<i64>,
    pub pending: Option<PendingJob>,
    /// Their name and callsign as the framework last had them, which tells on which side one has changed.
    pub seen_name: Option<String>,
    pub seen_callsign: Option<String>,
}

/// What a change made here asks of the framework.
#[derive(Clone, Debug, PartialEq)]
pub struct PendingJob {
    /// The entry of the history that asks. It is `None` until that is saved.
    pub change: Option<ChangeId>,
    pub wish: Wish,
    /// The job that is wanted.
    pub job: Option<i64>,
    /// The job at the moment of the change, and what the framework had saved then. A crash brings back the second.
    pub job_then: Option<i64>,
    pub saved_then: Option<i64>,
    /// Whether they had the job and were not working in it. A duty or second-job script may then bring the old one back.
    pub was_away: bool,
    /// Another job to give back once this one is taken away.
    pub give_back: Option<OtherJob>,
}

#[derive(Clone, Copy, Debug, PartialEq, Display, EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Wish {
    /// Gives the job, at this grade.
    Hire,
    /// Changes the grade, and never gives the job.
    Regrade,
    /// Takes the job away when it is next seen.
    Fire,
    /// Takes the job away.
    Remove,
}

/// A row of the journal of jobs.
#[derive(Clone, Debug, PartialEq)]
pub struct JobChange {
    pub id: CharacterId,
    pub department_id: DepartmentId,
    pub before: Option<i64>,
    pub after: Option<i64>,
    /// The other job that they gave up for this one.
    pub replaced: Option<OtherJob>,
    /// Whether it happened while they were offline, so that nobody knows when.
    pub was_offline: bool,
}

impl Link {
    pub fn member(&self, id: &CharacterId) -> Option<&Member> {
        self.members.iter().find(|member| member.id.is(&id.0))
    }
}

impl PendingJob {
    /// Whether it waits for a job that they do not have.
    pub fn is_asleep(&self) -> bool {
        self.wish == Wish::Fire || (self.wish == Wish::Regrade && self.job_then.is_none())
    }
}

impl JobState {
    /// The job that they have once all that is pending and awake is carried out.
    pub fn expected_job(&self) -> Option<i64> {
        match &self.pending {
            Some(pending) if pending.is_asleep() => None,
            Some(pending) => pending.job,
            None => self.last_job,
        }
    }
}

impl Member {
    pub fn is_online(&self) -> bool {
        matches!(self.framework.presence, Presence::Online { .. })
    }

    /// Their name and id, for a message.
    pub fn title(&self) -> String {
        match (&self.record, &self.framework.name) {
            (Some(record), _) => record.to_string(),
            (None, Some(name)) => format!("{name} ({})", self.id),
            (None, None) => self.id.to_string(),
        }
    }

    /// Completes a pending job of version 1.1, which noted only that the job was to follow the record.
    #[must_use]
    pub fn with_old_wish_completed(mut self, ladder: &Ladder) -> Self {
        let JobState { last_job, former_grade, .. } = self.state;
        let is_old =
            |pending: &mut PendingJob| matches!(pending.wish, Wish::Hire | Wish::Regrade) && pending.job.is_none();
        if let Some(old) = self.state.pending.take_if(is_old) {
            let (wish, job) = match self.record.as_ref().filter(|record| !record.post().has_left()) {
                Some(record) => (old.wish, Some(ladder.grade_for(record.rank.as_ref(), last_job.or(former_grade)))),
                None => (Wish::Remove, None),
            };
            self.state.pending = Some(PendingJob { wish, job, job_then: last_job, saved_then: last_job, ..old });
        }
        self
    }

    /// The journal's row for going from the job that was expected to `after`.
    fn job_change(&self, after: Option<i64>) -> JobChange {
        let before = self.state.expected_job();
        let replaced = self.framework.other_job.clone().filter(|_| before.is_none() && after.is_some());
        JobChange {
            id: self.id.clone(),
            department_id: self.department_id,
            before,
            after,
            replaced,
            was_offline: false,
        }
    }
}

/// A job in words, such as "grade 2".
pub fn describe_job(job: Option<i64>) -> String {
    job.map_or_else(|| "no job".to_owned(), |grade| format!("grade {grade}"))
}

#[cfg(test)]
mod tests;
