//! The next step that brings a record and a job together.

use super::Pending::{Hire, Regrade, RegradeOnReturn, Remove};
use super::{Attempt, JobChange, JobState, Link, Member};
use crate::rules::characters::OtherJob;
use crate::rules::roster::staff::Record;
use crate::rules::schema::ids::DepartmentId;

#[derive(Clone, Debug, PartialEq)]
pub enum LinkStep {
    Nothing,
    /// Our side has to change.
    Save(Box<LinkUpdate>),
    GiveJob {
        grade: i64,
        as_second: bool,
    },
    TakeJob {
        give_back: Option<OtherJob>,
    },
    SetCallsign(Option<String>),
    /// The framework has what is wanted, and has not saved it yet.
    AwaitSave,
}

/// What one transaction is to write for a member.
#[derive(Clone, Debug, PartialEq)]
pub struct LinkUpdate {
    pub state: JobState,
    /// Their record afterwards. One that is new has the id 0.
    pub record: Option<Record>,
    pub job_change: Option<JobChange>,
    pub event: Option<LinkEvent>,
}

/// What the framework has done, for the history.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LinkEvent {
    Left,
    Joined(i64),
    Regraded(i64),
    /// It gave back a grade that a change here had taken away.
    GaveBack(i64),
    /// It gave the job to someone who is fired or locked out.
    GaveForbiddenJob,
}

/// How the framework's job stands to the one that is expected.
enum Comparison {
    Same,
    /// The framework has yet to be told.
    NotToldYet,
    /// They have the job, or are about to get it, and must not.
    Forbidden,
    /// The framework has taken away a job that we expected them to have.
    Gone,
    /// The framework has given a grade that we did not ask for.
    Given(i64),
}

impl LinkStep {
    pub fn event(&self) -> Option<LinkEvent> {
        if let Self::Save(update) = self { update.event } else { None }
    }
}

impl Link {
    /// Whether the framework has changed a job in a way that our side has yet to copy.
    pub fn has_uncopied_change(&self) -> bool {
        self.definition.is_some() && self.members.iter().any(Member::has_uncopied_change)
    }
}

impl Member {
    pub fn next_step(&self) -> LinkStep {
        let rank = self.record.as_ref().and_then(|record| record.rank.as_ref());
        let renumbered = self.state.renumbered(&self.rank_grades, self.framework.grade, rank);
        // Version 1.2 stored a pending grade as a bare number. Its name is saved now, before the numbers can move.
        let lacks_names =
            self.state.pending.is_some() && self.state.grade_names.is_none() && self.rank_grades.names.is_some();
        if renumbered != self.state || lacks_names {
            return self.note(renumbered);
        }
        let step = self.step_for_job();
        if matches!(step, LinkStep::Nothing | LinkStep::AwaitSave) {
            self.step_for_details().unwrap_or(step)
        } else {
            step
        }
    }

    /// One character's steps in all departments, the oldest decision first so that the newest has the last word.
    ///
    /// Say that a script makes a medic, whom the police have fired, a police officer. That is no resignation from the
    /// medics, since the police job is about to be taken away and the medic's given back. So that step is left out.
    pub fn next_steps(mut members: Vec<Self>) -> Vec<(DepartmentId, LinkStep)> {
        members.sort_by_key(|member| (member.state.asked_by, member.department.id));
        let mut steps: Vec<_> = members.iter().map(|member| (member.department.id, member.next_step())).collect();
        let is_taking = steps.iter().any(|(_, step)| {
            matches!(step, LinkStep::TakeJob { .. }) || step.event() == Some(LinkEvent::GaveForbiddenJob)
        });
        steps.retain(|(_, step)| *step != LinkStep::Nothing && !(is_taking && step.event() == Some(LinkEvent::Left)));
        steps
    }

    /// Takes every step that needs nothing of the framework, and gives them as one.
    pub fn catch_up(&self) -> Option<LinkUpdate> {
        let LinkStep::Save(first) = self.next_step() else { return None };
        let Some(rest) = self.after(&first).catch_up() else { return Some(*first) };
        Some(LinkUpdate { job_change: first.job_change.or(rest.job_change), event: first.event.or(rest.event), ..rest })
    }

    pub(super) fn has_uncopied_change(&self) -> bool {
        self.catch_up().is_some_and(|update| update.event.is_some())
    }

    /// The member as they are once the framework's changes are copied here.
    #[must_use]
    pub fn caught_up(&self) -> Self {
        self.catch_up().map_or_else(|| self.clone(), |update| self.after(&update))
    }

    fn after(&self, update: &LinkUpdate) -> Self {
        Self { state: self.with_grade_names(update.state.clone()), record: update.record.clone(), ..self.clone() }
    }

    /// The grade at which they may have this job back, when another department takes away the job that replaced it.
    /// There is none if they are fired or locked out, if a change is pending, or if a change here took that grade.
    pub fn grade_to_give_back(&self, remembered_grade: i64) -> Option<i64> {
        let JobState { pending, former_grade, taken_grades, .. } = self.caught_up().state;
        let grade = match pending {
            None => Some(former_grade.unwrap_or(remembered_grade)).filter(|grade| !taken_grades.contains(grade)),
            Some(RegradeOnReturn(goal)) => Some(goal.grade),
            Some(Hire(_) | Regrade(_) | Remove(_)) => None,
        };
        grade.filter(|_| !self.is_fired_or_locked_out())
    }

    pub fn has_changed_offline(&self) -> bool {
        !self.framework.has_changed_online && matches!(self.compare(), Comparison::Gone | Comparison::Given(_))
    }

    /// A note that we have asked the framework for the expected grade. If the same note is stored already, we have
    /// asked during this visit, and do not ask again.
    pub fn attempt(&self, has_failed: bool) -> Attempt {
        Attempt { change: self.state.asked_by, grade: self.state.expected_grade(), has_failed }
    }

    pub fn has_attempted(&self) -> bool {
        self.is_carried_out() || self.framework.attempt == Some(self.attempt(true))
    }

    pub(super) fn is_carried_out(&self) -> bool {
        self.framework.attempt == Some(self.attempt(false))
    }

    fn compare(&self) -> Comparison {
        let current = self.framework.grade;
        let expected = self.state.expected_grade();
        let is_due =
            self.state.pending.as_ref().is_some_and(|pending| pending.applies_to(current) && !self.is_carried_out());
        // Someone who was fired while the department was not linked keeps the job that they had then.
        let must_not_keep = self.is_locked_out && expected.is_some() && current.is_some();
        if must_not_keep || (self.is_fired_or_locked_out() && self.state.has_pending_hire()) {
            Comparison::Forbidden
        } else if current == expected {
            Comparison::Same
        } else if is_due || self.framework.is_job_as_asked {
            Comparison::NotToldYet
        } else if self.is_fired_or_locked_out() && current.is_some() {
            Comparison::Forbidden
        } else {
            current.map_or(Comparison::Gone, Comparison::Given)
        }
    }

    /// No two arms overlap, so they could stand in any order.
    fn step_for_job(&self) -> LinkStep {
        match (self.compare(), &self.state.pending) {
            (Comparison::Same, None | Some(RegradeOnReturn(_))) => LinkStep::Nothing,
            (Comparison::Same, Some(Hire(_) | Regrade(_) | Remove(_))) => self.finish(),
            (Comparison::NotToldYet, Some(Remove(give_back))) => self.carry_out(give_back.clone()),
            (Comparison::NotToldYet, None | Some(Hire(_) | Regrade(_) | RegradeOnReturn(_))) => self.carry_out(None),
            (Comparison::Forbidden, _) => self.take_away_again(),
            (Comparison::Gone, Some(Hire(goal) | Regrade(goal))) => self.postpone_regrade(*goal),
            (Comparison::Gone, None | Some(RegradeOnReturn(_) | Remove(_))) => self.leave(),
            (Comparison::Given(grade), Some(RegradeOnReturn(goal))) => self.resume_regrade(grade, *goal),
            (Comparison::Given(grade), None | Some(Hire(_) | Regrade(_) | Remove(_))) => self.follow(grade),
        }
    }

    /// A pending job is done only once the framework has saved it, since a crash would bring the old one back.
    fn finish(&self) -> LinkStep {
        if self.framework.grade != self.framework.saved_grade {
            return LinkStep::AwaitSave;
        }
        self.note(JobState { agreed_grade: self.framework.grade, ..self.state.with_pending(None) })
    }

    /// Asks the framework for the expected grade, if they are online. A grade that it has refused waits for their next
    /// load, but a removal is asked for until it works.
    fn carry_out(&self, give_back: Option<OtherJob>) -> LinkStep {
        match self.state.expected_grade() {
            None if self.is_online() => LinkStep::TakeJob { give_back },
            Some(grade) if self.is_online() && self.framework.attempt != Some(self.attempt(true)) => {
                LinkStep::GiveJob { grade, as_second: self.state.has_pending_hire() && self.is_second_job() }
            }
            None | Some(_) => LinkStep::Nothing,
        }
    }

    fn take_away_again(&self) -> LinkStep {
        let give_back = self.framework.other_job.clone();
        if self.state.has_come_back && self.state.expected_grade().is_none() {
            // Repeated removals are spaced out, and they may log out meanwhile. So the job to give back is stored
            // first.
            let removal = Some(Remove(give_back.clone()));
            if give_back.is_some() && self.state.pending != removal {
                return self.note(JobState { pending: removal, ..self.state.clone() });
            }
            return self.carry_out(give_back);
        }
        let mut update = self.remove(give_back);
        update.state.has_come_back = true;
        update.job_change.take_if(|change| change.before.is_none());
        LinkStep::Save(Box::new(LinkUpdate { event: Some(LinkEvent::GaveForbiddenJob), ..update }))
    }

    /// The step that only notes something, and so needs no entry in the history.
    fn note(&self, state: JobState) -> LinkStep {
        LinkStep::Save(Box::new(LinkUpdate { state, record: self.record.clone(), job_change: None, event: None }))
    }
}
