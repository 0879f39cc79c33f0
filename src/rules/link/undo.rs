//! Putting a job back as it was. An undo gives no job that the change did not take.

use super::{JobChange, JobState, LinkUpdate, Member, Pending};
use crate::rules::character::OtherJob;
use crate::rules::staff::Standing;

/// One member's job, while changes are taken back from the newest to the oldest.
pub struct JobUndo {
    pub member: Member,
    /// The job as far as it has been put back.
    pub job: Option<i64>,
    /// The oldest change of job that has been taken back.
    pub oldest: Option<JobChange>,
    /// Whether a change whose time is unknown has been taken back.
    pub includes_offline_change: bool,
}

impl JobUndo {
    pub fn new(member: Member) -> Self {
        Self { job: member.state.expected_job(), member, oldest: None, includes_offline_change: false }
    }

    /// Takes a change back if they still have what it gave them, or `in_any_case`. Gives whether nothing is left of it.
    pub fn take_back(&mut self, change: &JobChange, in_any_case: bool) -> bool {
        let [before, after] = change.jobs_today(&self.member.ladder);
        if change.before != change.after && ([after, change.after].contains(&self.job) || in_any_case) {
            // A rollback since the lockout may have changed which job they are owed.
            let is_lockout = self.member.is_locked_out && after.is_none() && !in_any_case && self.oldest.is_none();
            self.job = if is_lockout { self.member.state.former_grade } else { before };
            self.oldest = Some(change.clone());
            self.includes_offline_change |= change.was_offline;
            return true;
        }
        // A grade that they have left behind is put back by `finish`, for their return.
        change.before == change.after || self.job == before || (self.job.is_none() && after.is_some())
    }

    /// Takes back a change of version 1.1, which did not journal jobs. The record has to tell what it did.
    pub fn take_back_by_record(&mut self, undone: Option<Standing>, restored: Option<Standing>) {
        let known = self.job.or(self.member.state.former_grade);
        self.job = match [undone, restored].map(|standing| standing.filter(|standing| !standing.has_left())) {
            [Some(_), None] => None,
            [None, Some(restored)] if self.job.is_none() => known.map(|_| self.grade_for(&restored, known)),
            [Some(undone), Some(restored)] if undone.rank_id != restored.rank_id => {
                self.job.map(|_| self.grade_for(&restored, known))
            }
            _ => self.job,
        };
    }

    /// What to note, now that their record is to have this `standing`.
    pub fn finish(&self, standing: Option<&Standing>, give_back: Option<OtherJob>) -> LinkUpdate {
        let Self { member, oldest, .. } = self;
        let state = &member.state;
        let had = state.expected_job();
        if member.is_locked_out && oldest.is_some() && had.is_none() {
            return member.update(JobState { former_grade: self.job, ..state.clone() });
        }
        match (had, self.job, standing.filter(|_| state.former_grade.is_some())) {
            (_, Some(_), _) if self.job == had || self.stays_barred(standing) => member.update(state.clone()),
            (None, Some(grade), _) => member.hire(grade, oldest.as_ref().is_some_and(|change| change.was_second)),
            (Some(_), Some(grade), _) => member.regrade(grade),
            (Some(_), None, _) => member.ask(Pending::Remove(give_back)),
            (None, None, Some(standing)) => member.regrade(self.grade_for(standing, state.former_grade)),
            (None, None, None) if matches!(state.pending, Some(Pending::Remove(_))) => member.update(state.clone()),
            (None, None, None) => member.update(state.with_pending(None)),
        }
    }

    /// Whether only a lockout, or a firing that still stands, keeps them from getting the job back.
    pub fn stays_barred(&self, standing: Option<&Standing>) -> bool {
        let is_fired = standing.is_some_and(|standing| standing.status.is_dismissal());
        self.job.is_some() && (self.member.is_locked_out || (is_fired && self.member.state.expected_job().is_none()))
    }

    pub fn grade_for(&self, standing: &Standing, known: Option<i64>) -> i64 {
        let ladder = &self.member.ladder;
        match ladder.ranks.iter().find(|rank| Some(rank.id) == standing.rank_id) {
            // The rank comes back with this same undo, or they have none. Neither says anything of a grade.
            None => known.unwrap_or_else(|| ladder.grade_for(None, None)),
            rank => ladder.grade_for(rank, known),
        }
    }
}
