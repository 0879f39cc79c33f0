//! How our side follows a change that the framework has made.

use super::Pending::{Regrade, RegradeOnReturn};
use super::{Callsign, Goal, JobChange, JobState, LinkEvent, LinkStep, LinkUpdate, Member};
use crate::rules::characters::FullName;
use crate::rules::roster::staff::{Record, Status};
use crate::rules::schema::ids::StaffId;

impl Member {
    /// They have left the job while a new grade was pending. That waits for their return, since a multi-job script or a
    /// lost save may bring them back at the old grade.
    pub(super) fn postpone_regrade(&self, goal: Goal) -> LinkStep {
        let former_grade = if self.is_carried_out() { Some(goal.grade) } else { goal.grade_when_asked };
        let pending = Some(RegradeOnReturn(Goal { grade_when_asked: None, ..goal }));
        let state = JobState { agreed_grade: None, former_grade, pending, ..self.state.clone() };
        self.copy_from_framework(state, self.record.clone(), LinkEvent::Left)
    }

    pub(super) fn leave(&self) -> LinkStep {
        let state = JobState { agreed_grade: None, former_grade: self.state.expected_grade(), ..self.state.clone() };
        self.copy_from_framework(state, self.record.clone(), LinkEvent::Left)
    }

    /// They are back, and a new grade has waited for that. It is dropped if they return at some third grade, which is
    /// a newer decision of the framework's.
    pub(super) fn resume_regrade(&self, grade: i64, goal: Goal) -> LinkStep {
        if ![self.state.former_grade.unwrap_or(grade), goal.grade].contains(&grade)
            && goal.saved_when_asked != Some(grade)
        {
            return self.follow(grade);
        }
        let pending =
            Regrade(Goal { grade_when_asked: Some(grade), saved_when_asked: self.framework.saved_grade, ..goal });
        let state = JobState { agreed_grade: Some(grade), ..self.state.with_pending(Some(pending)) };
        self.copy_from_framework(state, self.record.clone(), LinkEvent::Joined(grade))
    }

    /// The record follows the framework's grade. A job that comes back at another grade is a rehire.
    pub(super) fn follow(&self, grade: i64) -> LinkStep {
        let is_back = self.state.expected_grade().is_none();
        let is_at_old_grade = self.state.former_grade == Some(grade);
        let record = self.record.clone().unwrap_or_else(|| self.new_record());
        let was_here = self.state.former_grade.is_some() || record.status.is_former();
        let is_rehire =
            is_back && (self.record.is_none() || record.rank_and_status().has_left() || (was_here && !is_at_old_grade));
        // On a rehire the rank comes from the grade, even if the old rank has none, as Admin does. Otherwise any boss
        // could give a former admin their powers back.
        let has_own_rank = record.rank.as_ref().is_some_and(|rank| self.rank_grades.grade_of(rank).is_none());
        let keeps_rank = !is_rehire && (has_own_rank || (is_back && is_at_old_grade));
        let mut record = if keeps_rank { record } else { record.with_rank(self.rank_grades.rank_for(grade)) };
        if is_rehire && record.status.is_former() {
            record.status = Status::Active;
        }
        let event = match (self.state.taken_grades.contains(&grade), is_back) {
            (true, _) => LinkEvent::GaveBack(grade),
            (false, true) => LinkEvent::Joined(grade),
            (false, false) => LinkEvent::Regraded(grade),
        };
        let mut state = JobState { agreed_grade: Some(grade), has_come_back: false, ..self.state.with_pending(None) };
        state.taken_grades.retain(|taken| *taken > grade);
        self.copy_from_framework(state, Some(record), event)
    }

    /// A record for someone who has the job and none yet.
    pub fn new_record(&self) -> Record {
        let name = self.framework.name.clone().unwrap_or_else(FullName::placeholder);
        let callsign = self.framework.callsign.clone().and_then(|callsign| callsign.0);
        Record { callsign, ..Record::new(StaffId(0), self.id.clone(), name, &self.department) }
    }

    /// The step that journals a change by the framework.
    fn copy_from_framework(&self, state: JobState, record: Option<Record>, event: LinkEvent) -> LinkStep {
        let was_offline = !self.framework.has_changed_online;
        let happened_by = self.framework.saved_at.filter(|_| was_offline);
        let job_change = Some(JobChange { was_offline, happened_by, ..self.job_change(state.expected_grade()) });
        LinkStep::Save(Box::new(LinkUpdate { state, record, job_change, event: Some(event) }))
    }

    /// A name follows the framework's changes. A callsign follows both sides', and the framework's if both have changed.
    pub(super) fn step_for_details(&self) -> Option<LinkStep> {
        let has_job = self.framework.grade.is_some();
        let mut record = self.record.clone().filter(|_| has_job || self.state.seen_name.is_some())?;
        let mut state = self.state.clone();
        if let Some(name) = self.framework.name.as_ref().filter(|name| Some(name.to_string()) != state.seen_name)
            && (state.seen_name.replace(name.to_string()).is_some() || record.name.is_placeholder())
        {
            record.name = name.clone();
        }
        let callsign = self.framework.callsign.as_ref().filter(|_| has_job && !self.is_locked_out);
        if let Some(Callsign(now)) = callsign.filter(|now| now.0 != state.seen_callsign) {
            // Another department has just set this callsign, while ours has a newer one that is still to be sent.
            let is_older = self.framework.is_callsign_ours && record.callsign != state.seen_callsign;
            state.seen_callsign.clone_from(now);
            if !self.framework.is_callsign_as_asked && !is_older {
                record.callsign.clone_from(now);
            }
        }
        if state != self.state || Some(&record) != self.record.as_ref() {
            let update = LinkUpdate { state, record: Some(record), job_change: None, event: None };
            return Some(LinkStep::Save(Box::new(update)));
        }
        callsign
            .filter(|now| self.is_online() && now.0 != record.callsign)
            .map(|_| LinkStep::SetCallsign(record.callsign))
    }
}
