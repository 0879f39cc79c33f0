//! The next step that brings a record and a job together. The tables in `mod.rs` list its cases.

use super::{Callsign, JobChange, JobState, Ladder, Link, Member, OtherJob, PendingJob, Presence, Wish};
use crate::rules::character::FullName;
use crate::rules::department::Department;
use crate::rules::ids::StaffId;
use crate::rules::staff::{Record, Status};

#[derive(Clone, Debug, PartialEq)]
pub enum LinkStep {
    Nothing,
    /// Our side has to change.
    Save(Box<LinkUpdate>),
    /// The framework has to give this job, or take it away and perhaps give another back.
    SetJob(Option<i64>, Option<OtherJob>),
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
    /// It gave the job to someone who must not have it.
    GaveForbiddenJob,
}

impl Link {
    /// Whether the framework has changed a job in a way that can be taken in, and has not been.
    pub fn is_behind(&self) -> bool {
        let is_behind = |member: &Member| {
            member.catch_up(&self.department, &self.ladder).is_some_and(|update| update.event.is_some())
        };
        self.job.is_some() && self.members.iter().any(is_behind)
    }
}

impl Member {
    pub fn next_step(&self, department: &Department, ladder: &Ladder) -> LinkStep {
        let step = self.step_for_job(department, ladder);
        if matches!(step, LinkStep::Nothing | LinkStep::AwaitSave) {
            self.step_for_details().unwrap_or(step)
        } else {
            step
        }
    }

    /// Takes every step that needs nothing of the framework, and gives them as one.
    pub fn catch_up(&self, department: &Department, ladder: &Ladder) -> Option<LinkUpdate> {
        let LinkStep::Save(first) = self.next_step(department, ladder) else { return None };
        let after = Self { state: first.state.clone(), record: first.record.clone(), ..self.clone() };
        let Some(rest) = after.catch_up(department, ladder) else { return Some(*first) };
        let job_change = match (first.job_change, rest.job_change.clone()) {
            (Some(first), Some(last)) => Some(JobChange { after: last.after, ..first }),
            (first, last) => first.or(last),
        };
        Some(LinkUpdate { job_change, event: first.event.or(rest.event), ..rest })
    }

    /// The member as they will be once the framework's changes are taken in. A dry run cannot take them in first.
    #[must_use]
    pub fn caught_up(&self, link: &Link) -> Self {
        let state =
            self.catch_up(&link.department, &link.ladder).map_or_else(|| self.state.clone(), |update| update.state);
        Self { state, ..self.clone() }
    }

    fn step_for_job(&self, department: &Department, ladder: &Ladder) -> LinkStep {
        let (job, state) = (self.framework.job, &self.state);
        let is_being_removed = state
            .pending
            .as_ref()
            .is_some_and(|pending| pending.wish == Wish::Remove && !self.has_carried_out(pending));
        if self.is_locked_out && job.is_some() && !is_being_removed {
            return self.take_away_again();
        }
        let Some(pending) = &state.pending else {
            return if job == state.last_job { LinkStep::Nothing } else { self.follow(department, ladder) };
        };
        let is_as_then = job == pending.job_then || job == pending.saved_then;
        match pending.wish {
            _ if pending.is_asleep() && job.is_none() => LinkStep::Nothing,
            Wish::Fire => self.take_away_again(),
            Wish::Regrade if pending.is_asleep() => {
                let is_return = [state.former_grade.or(job), pending.job, pending.saved_then].contains(&job);
                if is_return { self.wake(pending) } else { self.follow(department, ladder) }
            }
            Wish::Remove if pending.was_away && job.is_some() && self.has_carried_out(pending) => {
                self.take_away_again()
            }
            _ if pending.was_away && job.is_some() && self.framework.is_main_job => self.meet_on_return(pending),
            _ if job == pending.job && job != self.framework.saved_job => LinkStep::AwaitSave,
            _ if job == pending.job => self.finish(pending),
            Wish::Regrade if job.is_none() => self.put_to_sleep(pending),
            Wish::Hire if job.is_none() && (!is_as_then || self.has_carried_out(pending)) => self.put_to_sleep(pending),
            _ if self.has_carried_out(pending) => self.follow(department, ladder),
            Wish::Hire | Wish::Regrade if !is_as_then => self.follow(department, ladder),
            _ if self.is_online() => LinkStep::SetJob(pending.job, pending.give_back.clone()),
            Wish::Hire | Wish::Regrade | Wish::Remove => LinkStep::Nothing,
        }
    }

    fn has_carried_out(&self, pending: &PendingJob) -> bool {
        let was_saved_while_away = pending.was_away && pending.job.is_some() && self.state.last_job == pending.job;
        was_saved_while_away
            || matches!(self.framework.presence, Presence::Online { carried_out: Some(change), .. } if Some(change) == pending.change)
    }

    /// The framework has saved what was wanted. For someone who is away, it is kept until they are back.
    fn finish(&self, pending: &PendingJob) -> LinkStep {
        let kept = match (pending.was_away, pending.job) {
            (false, _) => None,
            (true, Some(_)) => Some(pending.clone()),
            (true, None) => Some(PendingJob { wish: Wish::Fire, job_then: None, was_away: false, ..pending.clone() }),
        };
        let state = JobState { last_job: pending.job, pending: kept, ..self.state.clone() };
        if state == self.state { LinkStep::Nothing } else { self.note(state) }
    }

    /// They were away at the change, and now work in the job again.
    fn meet_on_return(&self, pending: &PendingJob) -> LinkStep {
        match (pending.job, self.framework.job == pending.job_then) {
            (None, _) => self.take_away_again(),
            (job, true) if self.is_online() => LinkStep::SetJob(job, None),
            (_, true) => LinkStep::Nothing,
            (_, false) => {
                let pending = Some(PendingJob { was_away: false, ..pending.clone() });
                self.note(JobState { pending, ..self.state.clone() })
            }
        }
    }

    /// The job has come to someone who is fired or locked out.
    fn take_away_again(&self) -> LinkStep {
        let mut update = self.remove(self.framework.other_job.clone());
        update.job_change = update.job_change.filter(|change| change.before.is_some());
        LinkStep::Save(Box::new(LinkUpdate { event: Some(LinkEvent::GaveForbiddenJob), ..update }))
    }

    /// They are back, and the grade that waited for them can be given.
    fn wake(&self, pending: &PendingJob) -> LinkStep {
        let job = self.framework.job;
        let awake = PendingJob { change: None, job_then: job, saved_then: self.framework.saved_job, ..pending.clone() };
        let state = JobState { last_job: job, pending: Some(awake), ..self.state.clone() };
        self.take_in(state, self.record.clone(), pending.job)
    }

    /// They have left with a new grade still pending. It is kept for their return, since a lost save may bring the old.
    fn put_to_sleep(&self, pending: &PendingJob) -> LinkStep {
        let had = if self.has_carried_out(pending) { pending.job } else { pending.job_then };
        let asleep = PendingJob { wish: Wish::Regrade, job_then: None, was_away: false, ..pending.clone() };
        let state = JobState { last_job: None, former_grade: had, pending: Some(asleep), ..self.state.clone() };
        self.take_in(state, self.record.clone(), None)
    }

    /// The framework's change is the newer, so the record follows it and nothing stays pending.
    fn follow(&self, department: &Department, ladder: &Ladder) -> LinkStep {
        let (job, had) = (self.framework.job, self.state.expected_job());
        let former_grade = if job.is_none() { had } else { self.state.former_grade };
        let state = JobState { last_job: job, former_grade, pending: None, ..self.state.clone() };
        let Some(grade) = job else { return self.take_in(state, self.record.clone(), None) };
        let record = self.record.clone().unwrap_or_else(|| self.new_record(department));
        let (is_back, is_at_old_grade) = (had.is_none(), former_grade == job);
        let is_rehire = is_back
            && (self.record.is_none()
                || record.post().has_left()
                || (!is_at_old_grade && (former_grade.is_some() || record.status.is_former())));
        // A rehire loses a rank that has no grade, or any boss could give a former admin their powers back.
        let has_own_rank = record.rank.as_ref().is_some_and(|rank| ladder.grade_of(rank).is_none());
        let keeps_rank = !is_rehire && (has_own_rank || (is_back && is_at_old_grade));
        let record = if keeps_rank { record } else { record.with_rank(ladder.rank_for(grade)) };
        let status = if is_rehire && record.status.is_former() { Status::Active } else { record.status.clone() };
        self.take_in(state, Some(Record { status, ..record }), job)
    }

    /// A record for someone who has the job and none yet.
    pub fn new_record(&self, department: &Department) -> Record {
        let name = self.framework.name.clone().unwrap_or_else(FullName::placeholder);
        let callsign = self.framework.callsign.clone().and_then(|callsign| callsign.0);
        Record { callsign, ..Record::new(StaffId(0), self.id.clone(), name, department) }
    }

    /// The step that journals a change by the framework, after which the job `expected` is.
    fn take_in(&self, state: JobState, record: Option<Record>, expected: Option<i64>) -> LinkStep {
        let was_offline = !matches!(self.framework.presence, Presence::Online { has_changed_job: true, .. });
        let job_change = JobChange { was_offline, ..self.job_change(expected) };
        let event = match (job_change.before, self.framework.job) {
            (_, None) => LinkEvent::Left,
            (None, Some(grade)) => LinkEvent::Joined(grade),
            (Some(_), Some(grade)) => LinkEvent::Regraded(grade),
        };
        LinkStep::Save(Box::new(LinkUpdate { state, record, job_change: Some(job_change), event: Some(event) }))
    }

    /// The step that only notes something, and so needs no entry in the history.
    fn note(&self, state: JobState) -> LinkStep {
        LinkStep::Save(Box::new(LinkUpdate { state, record: self.record.clone(), job_change: None, event: None }))
    }

    /// A name follows the framework's changes. A callsign follows both sides', and the framework's if both have changed.
    fn step_for_details(&self) -> Option<LinkStep> {
        let has_job = self.framework.job.is_some();
        let mut record = self.record.clone().filter(|_| has_job || self.state.seen_name.is_some())?;
        let (mut state, mut order) = (self.state.clone(), None);
        if let Some(name) = self.framework.name.as_ref().filter(|name| Some(name.to_string()) != state.seen_name)
            && (state.seen_name.replace(name.to_string()).is_some() || record.name.is_placeholder())
        {
            record.name = name.clone();
        }
        match self.framework.callsign.as_ref().filter(|_| has_job && !self.is_locked_out) {
            Some(Callsign(now)) if *now == record.callsign || *now != state.seen_callsign => {
                (record.callsign, state.seen_callsign) = (now.clone(), now.clone());
            }
            Some(_) if self.is_online() => order = Some(LinkStep::SetCallsign(record.callsign.clone())),
            Some(_) | None => {}
        }
        let is_same = state == self.state && Some(&record) == self.record.as_ref();
        if is_same {
            order
        } else {
            Some(LinkStep::Save(Box::new(LinkUpdate { state, record: Some(record), job_change: None, event: None })))
        }
    }
}
