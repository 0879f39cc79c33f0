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
    /// The change sets a status of dismissal. The job is taken even if the record has that status already.
    Firing,
    Edit,
}

impl Member {
    /// What to note when their record becomes `after`, if that concerns the job.
    pub fn after_change(&self, after: &Record, cause: Cause) -> Option<LinkUpdate> {
        let before = self.record.as_ref();
        let expected = self.state.expected_grade();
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
        update.state.former_grade = self.state.expected_grade().or(self.state.former_grade);
        update
    }

    /// Asks for a new grade. A pending removal stays as it is, and a pending hire stays a hire, at the new grade.
    /// Someone who has left gets the grade when they come back.
    pub(super) fn regrade(&self, grade: i64) -> LinkUpdate {
        match &self.state.pending {
            Some(Remove(_)) => self.update(self.state.clone()),
            Some(Hire(goal)) => self.hire(grade, goal.as_second),
            _ if self.state.expected_grade().is_some() => self.ask(Regrade(self.goal(grade))),
            _ => self.ask(RegradeOnReturn(self.goal(grade))),
        }
    }

    /// Deleting a department deletes its job states. After an undo has brought it back, this rebuilds theirs from their
    /// `latest` change in the journal. It gives `None` unless that was a removal or a demotion that still applies.
    pub fn resume(&self, latest: &JobChange) -> Option<JobState> {
        let [before, after] = latest.grades_today(&self.rank_grades);
        let current = self.framework.grade;
        let was = Self { state: JobState { agreed_grade: before.or(current), ..JobState::default() }, ..self.clone() };
        match after {
            None if self.is_fired() || (self.record.is_none() && current.is_some() && current == before) => {
                Some(was.remove(None).state)
            }
            Some(grade) if after < before && [before, after].contains(&current) => Some(was.regrade(grade).state),
            None | Some(_) => None,
        }
    }

    fn goal(&self, grade: i64) -> Goal {
        Goal {
            grade,
            grade_when_asked: self.framework.grade,
            saved_when_asked: self.framework.saved_grade,
            as_second: false,
        }
    }

    /// Makes something pending, unless the framework has that job already and has saved it.
    pub(super) fn ask(&self, pending: Pending) -> LinkUpdate {
        let wanted = pending.goal().map(|goal| goal.grade);
        let is_for_return = matches!(pending, RegradeOnReturn(_));
        let mut state = self.state.with_pending(Some(pending));
        state.agreed_grade = self.framework.grade.filter(|_| state.expected_grade().is_some());
        state.has_come_back &= is_for_return;
        state.taken_grades.extend(self.state.expected_grade().or(self.state.former_grade));
        state.taken_grades.retain(|taken| Some(*taken) > wanted);
        state.taken_grades.sort_unstable();
        state.taken_grades.dedup();
        let is_so = [self.framework.grade, self.framework.saved_grade] == [wanted; 2];
        state.pending.take_if(|_| if is_for_return { self.state.former_grade == wanted } else { is_so });
        self.update(state)
    }

    /// Journals the job even if it stays as it is. An undo then knows that this change gave no job and took none.
    pub(super) fn update(&self, mut state: JobState) -> LinkUpdate {
        state.seen_name = state.seen_name.or(self.framework.name.as_ref().map(ToString::to_string));
        let job_change = Some(self.job_change(state.expected_grade()));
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
