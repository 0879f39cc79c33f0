//! Putting a job back as it was. An undo gives no job that the change did not take.

use super::{JobChange, JobState, LinkUpdate, Member, Pending};
use crate::rules::characters::OtherJob;
use crate::rules::roster::staff::RankAndStatus;

/// One member's job, while changes are taken back from the newest to the oldest.
pub struct JobUndo {
    pub member: Member,
    /// Their grade, as far as it has been put back.
    pub grade: Option<i64>,
    /// The oldest change of job that has been taken back.
    pub oldest: Option<JobChange>,
    /// Whether a change whose time is unknown has been taken back.
    pub includes_offline_change: bool,
}

impl JobUndo {
    pub fn new(member: Member) -> Self {
        Self { grade: member.state.expected_grade(), member, oldest: None, includes_offline_change: false }
    }

    /// Takes a change back if they still have what it gave them, or if this is a rollback. Gives false if the change
    /// must be left, because their job has changed again since.
    pub fn take_back(&mut self, change: &JobChange, is_rollback: bool) -> bool {
        let [before, after] = change.grades_today(&self.member.rank_grades);
        if change.before != change.after && ([after, change.after].contains(&self.grade) || is_rollback) {
            // Undoing a lockout gives the grade that is remembered now, since a later rollback may have changed it.
            let is_lockout = self.member.is_locked_out && after.is_none() && !is_rollback && self.oldest.is_none();
            self.grade = if is_lockout { self.member.state.former_grade } else { before };
            self.oldest = Some(change.clone());
            self.includes_offline_change |= change.was_offline;
            return true;
        }
        // If they have left the job since, `finish` notes the old grade for their return, so nothing is left here.
        change.before == change.after || self.grade == before || (self.grade.is_none() && after.is_some())
    }

    /// Takes back a change of version 1.1, which did not journal jobs. The record has to tell what it did.
    pub fn take_back_by_record(&mut self, undone: Option<RankAndStatus>, restored: Option<RankAndStatus>) {
        let known = self.grade.or(self.member.state.former_grade);
        self.grade = match [undone, restored]
            .map(|rank_and_status| rank_and_status.filter(|rank_and_status| !rank_and_status.has_left()))
        {
            [Some(_), None] => None,
            [None, Some(restored)] if self.grade.is_none() => known.map(|_| self.grade_for(&restored, known)),
            [Some(undone), Some(restored)] if undone.rank_id != restored.rank_id => {
                self.grade.map(|_| self.grade_for(&restored, known))
            }
            _ => self.grade,
        };
    }

    /// What to note, now that their record is to have this rank and status.
    pub fn finish(&self, rank_and_status: Option<&RankAndStatus>, give_back: Option<OtherJob>) -> LinkUpdate {
        let Self { member, oldest, .. } = self;
        let state = &member.state;
        let had = state.expected_grade();
        if member.is_locked_out && oldest.is_some() && had.is_none() {
            return member.update(JobState { former_grade: self.grade, ..state.clone() });
        }
        match (had, self.grade, rank_and_status.filter(|_| state.former_grade.is_some())) {
            (_, Some(_), _) if self.grade == had || self.stays_fired_or_locked_out(rank_and_status) => {
                member.update(state.clone())
            }
            (None, Some(grade), _) => member.hire(grade, oldest.as_ref().is_some_and(|change| change.was_second)),
            (Some(_), Some(grade), _) => member.regrade(grade),
            (Some(_), None, _) => member.ask(Pending::Remove(give_back)),
            (None, None, Some(rank_and_status)) => member.regrade(self.grade_for(rank_and_status, state.former_grade)),
            (None, None, None) if matches!(state.pending, Some(Pending::Remove(_))) => member.update(state.clone()),
            (None, None, None) => member.update(state.with_pending(None)),
        }
    }

    /// Whether only a lockout, or a firing that still stands, keeps them from getting the job back.
    pub fn stays_fired_or_locked_out(&self, rank_and_status: Option<&RankAndStatus>) -> bool {
        let is_fired = rank_and_status.is_some_and(|rank_and_status| rank_and_status.status.is_dismissal());
        self.grade.is_some()
            && (self.member.is_locked_out || (is_fired && self.member.state.expected_grade().is_none()))
    }

    pub fn grade_for(&self, rank_and_status: &RankAndStatus, known: Option<i64>) -> i64 {
        let rank_grades = &self.member.rank_grades;
        match rank_grades.ranks.iter().find(|rank| Some(rank.id) == rank_and_status.rank_id) {
            // They have no rank, or one that this same undo is only now bringing back, so its grade is not known.
            None => known.unwrap_or_else(|| rank_grades.grade_for(None, None)),
            rank => rank_grades.grade_for(rank, known),
        }
    }
}
