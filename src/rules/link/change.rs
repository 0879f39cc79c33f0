//! What a change made here asks of the framework.

use super::Pending::{self, Hire, Regrade, RegradeOnReturn, Remove};
use super::{Goal, JobChange, JobState, LinkUpdate, Member};
use crate::rules::characters::OtherJob;
use crate::rules::roster::staff::Record;

/// Why a record is changed. Its values before and after do not always tell.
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
    pub fn after_change(&self, after: &Record, cause: Cause) -> Option<LinkUpdate> {
        let before = self.record.as_ref();
        let expected = self.state.expected_job();
        if after.status.is_dismissal() {
            let is_news = before.is_some() && !self.is_fired();
            return (is_news || (cause == Cause::Firing && expected.is_some())).then(|| self.remove(None));
        }
        let grade = self.rank_grades.grade_for(after.rank.as_ref(), expected.or(self.state.former_grade));
        let is_hire = before.map_or(!after.status.is_former(), |before| after.is_active() && !before.is_active());
        if is_hire || cause == Cause::Appointment {
            return Some(self.hire(grade, false));
        }
        before.filter(|before| before.rank_id != after.rank_id).map(|_| self.regrade(grade))
    }

    pub(super) fn hire(&self, grade: i64, as_second: bool) -> LinkUpdate {
        self.ask(Hire(Goal { as_second, ..self.goal(grade) }))
    }

    /// Takes the job away, and gives the other back.
    pub fn remove(&self, give_back: Option<OtherJob>) -> LinkUpdate {
        let mut update = self.ask(Remove(give_back));
        update.state.former_grade = self.state.expected_job().or(self.state.former_grade);
        update
    }

    /// A new grade leaves a pending removal as it is, and a pending hire a hire.
    pub(super) fn regrade(&self, grade: i64) -> LinkUpdate {
        match &self.state.pending {
            Some(Remove(_)) => self.update(self.state.clone()),
            Some(Hire(goal)) => self.hire(grade, goal.as_second),
            _ if self.state.expected_job().is_some() => self.ask(Regrade(self.goal(grade))),
            _ => self.ask(RegradeOnReturn(self.goal(grade))),
        }
    }

    /// Their job state went with a deleted department, which is back. Rebuilds it from their `latest` change in the
    /// journal, if that was a firing or a demotion. Otherwise the job counts as it is now.
    pub fn resume(&self, latest: &JobChange) -> Option<JobState> {
        let [before, after] = latest.jobs_today(&self.rank_grades);
        let job = self.framework.job;
        let was = Self { state: JobState { last_job: before.or(job), ..JobState::default() }, ..self.clone() };
        match after {
            None if self.is_fired() || (self.record.is_none() && job.is_some() && job == before) => {
                Some(was.remove(None).state)
            }
            Some(grade) if after < before && [before, after].contains(&job) => Some(was.regrade(grade).state),
            None | Some(_) => None,
        }
    }

    fn goal(&self, grade: i64) -> Goal {
        Goal { grade, job_when_asked: self.framework.job, saved_when_asked: self.framework.saved_job, as_second: false }
    }

    /// Makes something pending, unless the framework has that job already and has saved it.
    pub(super) fn ask(&self, pending: Pending) -> LinkUpdate {
        let wanted = pending.goal().map(|goal| goal.grade);
        let is_for_return = matches!(pending, RegradeOnReturn(_));
        let mut state = self.state.with_pending(Some(pending));
        state.last_job = self.framework.job.filter(|_| state.expected_job().is_some());
        state.has_come_back &= is_for_return;
        state.taken_grades.extend(self.state.expected_job().or(self.state.former_grade));
        state.taken_grades.retain(|taken| Some(*taken) > wanted);
        state.taken_grades.sort_unstable();
        state.taken_grades.dedup();
        let is_so = [self.framework.job, self.framework.saved_job] == [wanted; 2];
        state.pending.take_if(|_| if is_for_return { self.state.former_grade == wanted } else { is_so });
        self.update(state)
    }

    /// Journals the job even if it stays as it is. An undo then knows that this change gave no job and took none.
    pub(super) fn update(&self, mut state: JobState) -> LinkUpdate {
        state.seen_name = state.seen_name.or(self.framework.name.as_ref().map(ToString::to_string));
        let job_change = Some(self.job_change(state.expected_job()));
        LinkUpdate { state, record: self.record.clone(), job_change, event: None }
    }
}

impl LinkUpdate {
    /// The grade that it gives, now or when they are back, unless they have that grade already.
    pub fn grade_given(&self) -> Option<i64> {
        match &self.state.pending {
            Some(RegradeOnReturn(goal)) => Some(goal.grade),
            _ => self.job_change.as_ref().filter(|_| self.changes_job())?.after,
        }
    }

    /// Whether the framework has anything to do because of it.
    pub fn changes_job(&self) -> bool {
        self.job_change.as_ref().is_some_and(|change| change.before != change.after)
    }
}
