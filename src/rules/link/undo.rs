//! Putting a job back as it was. An undo gives no job that the change did not take.

use super::{JobChange, JobState, Ladder, LinkUpdate, Member, OtherJob, Wish};
use crate::rules::ids::RankId;
use crate::rules::staff::{Record, Status};

/// The part of a record that bears on the job.
#[derive(Clone, Debug, PartialEq)]
pub struct Post {
    pub status: Status,
    pub rank_id: Option<RankId>,
}

/// One member's job, while changes are taken back from the newest to the oldest.
pub struct PutBack<'a> {
    pub member: Member,
    ladder: &'a Ladder,
    job: Option<i64>,
    give_back: Option<OtherJob>,
    has_changed: bool,
    /// Whether a change whose time is unknown has been taken back.
    pub includes_offline_change: bool,
}

impl Post {
    /// Whether they are not to have the job. Inactive with no rank is what an undone hire leaves if its record stays.
    pub fn has_left(&self) -> bool {
        self.status.is_dismissal() || (self.status == Status::Inactive && self.rank_id.is_none())
    }
}

impl Record {
    pub fn post(&self) -> Post {
        Post { status: self.status.clone(), rank_id: self.rank_id }
    }
}

impl<'a> PutBack<'a> {
    pub fn new(member: Member, ladder: &'a Ladder) -> Self {
        Self {
            job: member.state.expected_job(),
            member,
            ladder,
            give_back: None,
            has_changed: false,
            includes_offline_change: false,
        }
    }

    /// The job as far as it has been put back.
    pub fn job(&self) -> Option<i64> {
        self.job
    }

    /// Takes a change back if they still have what it gave them, or `in_any_case`. Gives whether nothing is left of it.
    pub fn take_back(&mut self, change: &JobChange, in_any_case: bool) -> bool {
        if change.before != change.after && (self.job == change.after || in_any_case) {
            // A rollback since the lockout may have changed which job they are owed.
            let is_lockout = self.member.is_locked_out && change.after.is_none() && !in_any_case && !self.has_changed;
            let before = if is_lockout { self.member.state.former_grade } else { change.before };
            (self.job, self.give_back, self.has_changed) = (before, change.replaced.clone(), true);
            self.includes_offline_change |= change.was_offline;
            return true;
        }
        // A grade that they have left behind is put back by `finish`, for their return.
        change.before == change.after || self.job == change.before || (self.job.is_none() && change.after.is_some())
    }

    /// Takes back a change from before jobs were journalled, or before the link. The record has to tell what it did.
    pub fn take_back_by_record(&mut self, undone: Option<&Post>, restored: Option<&Post>) {
        let (undone, restored) = (undone.filter(|post| !post.has_left()), restored.filter(|post| !post.has_left()));
        let known = self.job.or(self.member.state.former_grade);
        self.job = match (undone, restored) {
            (Some(_), None) => None,
            (None, Some(post)) if self.job.is_none() => known.map(|_| self.grade_for(post, known)),
            (Some(undone), Some(post)) if undone.rank_id != post.rank_id => {
                self.job.map(|_| self.grade_for(post, known))
            }
            _ => self.job,
        };
    }

    /// Gives a job that is put back this grade. The journal has only a number, which may be another grade's by now.
    pub fn renumber(&mut self, grade: i64) {
        self.job = self.job.map(|old| if self.has_changed { grade } else { old });
    }

    /// What to note, now that their record is to be `post`.
    pub fn finish(&self, post: Option<&Post>) -> LinkUpdate {
        let Self { member, job, give_back, .. } = self;
        let (state, had) = (&member.state, member.state.expected_job());
        let is_fired = post.is_some_and(|post| post.status.is_dismissal());
        let is_being_removed = state.pending.as_ref().is_some_and(|pending| pending.wish == Wish::Remove);
        match (*job, post) {
            (job, _) if member.is_locked_out && self.has_changed && had.is_none() => {
                member.update(JobState { former_grade: job, ..state.clone() })
            }
            (Some(_), _) if *job == had || self.is_barred(post) => member.update(state.clone()),
            (Some(grade), _) if had.is_none() => member.give(Wish::Hire, grade),
            (Some(grade), _) => member.regrade(grade),
            (None, _) if is_being_removed => member.update(state.clone()),
            (None, _) if is_fired && member.framework.job.is_none() => member.fire(),
            (None, _) if had.is_some() => member.ask(Wish::Remove, None, give_back.clone()),
            (None, Some(post)) if state.former_grade.is_some() => {
                let awake = Member { state: JobState { pending: None, ..state.clone() }, ..member.clone() };
                awake.regrade(self.grade_for(post, state.former_grade))
            }
            (None, _) => member.update(JobState { pending: None, ..state.clone() }),
        }
    }

    /// Whether only a lockout, or a firing that still stands, keeps them from getting the job back.
    pub fn is_barred(&self, post: Option<&Post>) -> bool {
        let stays_fired =
            post.is_some_and(|post| post.status.is_dismissal()) && self.member.state.expected_job().is_none();
        self.job.is_some() && (self.member.is_locked_out || stays_fired)
    }

    fn grade_for(&self, post: &Post, known: Option<i64>) -> i64 {
        match self.ladder.ranks.iter().find(|rank| Some(rank.id) == post.rank_id) {
            // The rank comes back with this same undo, or they have none. Neither says anything of a grade.
            None => known.unwrap_or_else(|| self.ladder.grade_for(None, None)),
            rank => self.ladder.grade_for(rank, known),
        }
    }
}
