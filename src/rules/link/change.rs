//! What a change made here asks of the framework. The first table in `mod.rs` lists its cases.

use super::{JobState, Ladder, LinkUpdate, Member, OtherJob, PendingJob, Wish};
use crate::rules::staff::Record;

/// What was asked for, beyond what the record shows before and after.
#[derive(Clone, Copy, PartialEq)]
pub enum Cause {
    /// They are to have the job, even if the record needs no change.
    Appointment,
    /// A firing was named, even if the record has that status already.
    Firing,
    Edit,
}

impl Member {
    /// What to note when their record becomes `after`, if that concerns the job.
    pub fn after_change(&self, after: &Record, cause: Cause, ladder: &Ladder) -> Option<LinkUpdate> {
        let (before, expected) = (self.record.as_ref(), self.state.expected_job());
        if after.status.is_dismissal() {
            let is_news = before.is_some_and(|before| !before.status.is_dismissal());
            return (is_news || (cause == Cause::Firing && expected.is_some())).then(|| self.fire());
        }
        let grade = ladder.grade_for(after.rank.as_ref(), expected.or(self.state.former_grade));
        let is_hire = match before {
            Some(before) => after.is_active() && !before.is_active(),
            None => !after.status.is_former(),
        };
        if is_hire || cause == Cause::Appointment {
            return Some(self.give(Wish::Hire, grade));
        }
        before.filter(|before| before.rank_id != after.rank_id).map(|_| self.regrade(grade))
    }

    /// Takes the job away now if they have it, and otherwise when it is next seen.
    pub(super) fn fire(&self) -> LinkUpdate {
        let wish = if self.framework.job.is_some() { Wish::Remove } else { Wish::Fire };
        let mut update = self.ask(wish, None, None);
        update.state.pending.iter_mut().for_each(|pending| pending.was_away = self.is_away());
        self.losing_job(update)
    }

    fn is_away(&self) -> bool {
        self.framework.job.is_some() && !self.framework.is_main_job
    }

    /// Takes the job away, and gives `other` back.
    pub fn remove(&self, other: Option<OtherJob>) -> LinkUpdate {
        self.losing_job(self.ask(Wish::Remove, None, other))
    }

    fn losing_job(&self, mut update: LinkUpdate) -> LinkUpdate {
        update.state.former_grade = self.state.expected_job().or(self.state.former_grade);
        update
    }

    /// A new grade leaves a pending firing as it is, and a pending hire a hire.
    pub(super) fn regrade(&self, grade: i64) -> LinkUpdate {
        match self.state.pending.as_ref().map(|pending| pending.wish) {
            Some(Wish::Fire | Wish::Remove) => self.update(self.state.clone()),
            Some(Wish::Hire) => self.give(Wish::Hire, grade),
            _ if self.state.expected_job().is_none() && self.state.former_grade == Some(grade) => {
                self.update(JobState { pending: None, ..self.state.clone() })
            }
            Some(Wish::Regrade) | None => self.give(Wish::Regrade, grade),
        }
    }

    pub(super) fn give(&self, wish: Wish, grade: i64) -> LinkUpdate {
        self.ask(wish, Some(grade), None)
    }

    pub(super) fn ask(&self, wish: Wish, job: Option<i64>, give_back: Option<OtherJob>) -> LinkUpdate {
        let (job_then, saved_then) = (self.framework.job, self.framework.saved_job);
        let was_away = self.is_away() && job.is_some() && job != job_then;
        let pending = PendingJob { change: None, wish, job, job_then, saved_then, was_away, give_back };
        let is_done = !pending.is_asleep() && job == job_then && job == saved_then;
        let last_job = job_then.filter(|_| job.is_some());
        self.update(JobState { last_job, pending: (!is_done).then_some(pending), ..self.state.clone() })
    }

    /// Every such change has a row in the journal, even one that leaves the job as it is, so that its undo knows that.
    pub(super) fn update(&self, mut state: JobState) -> LinkUpdate {
        state.seen_name = state.seen_name.or(self.framework.name.as_ref().map(ToString::to_string));
        let job_change = Some(self.job_change(state.expected_job()));
        LinkUpdate { state, record: self.record.clone(), job_change, event: None }
    }
}

impl LinkUpdate {
    /// The grade that it gives, now or when they are back, unless they have that grade already.
    pub fn grade_given(&self) -> Option<i64> {
        let change = self.job_change.as_ref()?;
        let asleep = self.state.pending.as_ref().filter(|pending| pending.change.is_none() && pending.is_asleep());
        change.after.filter(|_| change.before != change.after).or(asleep.and_then(|pending| pending.job))
    }

    /// Whether the framework has anything to do because of it.
    pub fn changes_job(&self) -> bool {
        self.job_change.as_ref().is_some_and(|change| change.before != change.after)
    }
}
