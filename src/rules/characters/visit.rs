//! What has happened to a character's jobs from their load until now, and what we have asked the framework for.

use super::{Character, OtherJob, UNEMPLOYED};

/// Qbox takes one job away before it gives the next. A gap up to this long is one change, and not two.
pub const SWITCH_MS: i64 = 1_000;
const FIRST_PAUSE_MS: i64 = 250;
const LONGEST_PAUSE_MS: i64 = 60_000;
/// A script that has left them alone for this long has given up.
const GIVEN_UP_MS: i64 = 2 * LONGEST_PAUSE_MS;

#[derive(Clone, Default)]
pub struct Visit {
    pub has_changed_job: bool,
    pub last_loss: Option<JobLoss>,
    /// The main job that they gave up for the present one, or for none.
    pub given_up: Option<OtherJob>,
    /// When we first had something to ask of the framework, which has to wait for their spawn.
    pub spawn_awaited_since_ms: Option<i64>,
    /// What we have asked for, until the framework has refused it or has moved on from it.
    requests: Vec<Request>,
    /// When a job that keeps coming back was last taken from them, and how long to wait before the next time.
    last_removal: Option<(i64, i64)>,
}

#[derive(Clone)]
pub struct JobLoss {
    pub at_ms: i64,
    /// The job that they worked in until then, which need not be the one that they lost.
    pub main_job: Option<OtherJob>,
}

/// Something that is asked of the framework on behalf of the department with this job.
#[derive(Clone, PartialEq)]
pub enum Request {
    Job(String, Option<i64>),
    Callsign(String, Option<String>),
}

impl Request {
    pub fn is_met_by(&self, character: &Character) -> bool {
        match self {
            Self::Job(job, grade) => character.work.grade_in(job) == *grade,
            Self::Callsign(_, callsign) => character.work.callsign == *callsign,
        }
    }

    /// A request of the same kind and job, for the grade or the callsign that the character has now.
    fn for_present(&self, character: &Character) -> Self {
        match self {
            Self::Job(job, _) => Self::Job(job.clone(), character.work.grade_in(job)),
            Self::Callsign(job, _) => Self::Callsign(job.clone(), character.work.callsign.clone()),
        }
    }
}

impl Visit {
    pub fn note_change(&mut self, before: &Character, now: &Character, now_ms: i64) {
        if before.job != now.job {
            let is_switch = self.is_switching(now_ms);
            self.given_up = before.main_job().or(self.given_up.take().filter(|_| is_switch));
        }
        if before.work.grades.keys().any(|job| job != UNEMPLOYED && !now.work.grades.contains_key(job)) {
            self.last_loss = Some(JobLoss { at_ms: now_ms, main_job: before.main_job() });
        }
        self.has_changed_job |= before.work.grades != now.work.grades;
        self.requests.retain(|request| request.is_met_by(now) || !request.is_met_by(before));
    }

    /// Whether they have lost a job so recently that the next may be on its way.
    pub fn is_switching(&self, now_ms: i64) -> bool {
        self.last_loss.as_ref().is_some_and(|loss| now_ms.saturating_sub(loss.at_ms) < SWITCH_MS)
    }

    /// A request that gets no answer is remembered, since the framework may carry it out at any later time.
    pub fn note_request(&mut self, request: Request, character: &Character) {
        let superseded = request.for_present(character);
        self.requests.retain(|other| *other != superseded && *other != request);
        self.requests.push(request);
    }

    pub fn note_answer(&mut self, request: &Request, character: &Character) {
        self.requests.retain(|other| other != request || request.is_met_by(character));
    }

    pub fn has_asked_for_job(&self, job: &str, character: &Character) -> bool {
        self.requests.contains(&Request::Job(job.to_owned(), character.work.grade_in(job)))
    }

    pub fn has_asked_for_callsign(&self, job: &str, character: &Character) -> bool {
        self.requests.contains(&Request::Callsign(job.to_owned(), character.work.callsign.clone()))
    }

    /// Whether any department has asked for the callsign that they have.
    pub fn is_callsign_ours(&self, character: &Character) -> bool {
        self.requests.iter().any(|request| matches!(request, Request::Callsign(..)) && request.is_met_by(character))
    }

    /// Notes that a job is taken from them once more, or gives how long that has to wait. The pauses double.
    pub fn take_job_again(&mut self, now_ms: i64) -> Result<(), i64> {
        let last_removal = self.last_removal.map(|(last_ms, pause_ms)| (now_ms.saturating_sub(last_ms), pause_ms));
        let next_pause_ms = match last_removal {
            Some((passed_ms, pause_ms)) if passed_ms < pause_ms => return Err(pause_ms - passed_ms),
            Some((passed_ms, pause_ms)) if passed_ms < GIVEN_UP_MS => LONGEST_PAUSE_MS.min(pause_ms * 2),
            Some(_) | None => FIRST_PAUSE_MS,
        };
        self.last_removal = Some((now_ms, next_pause_ms));
        Ok(())
    }
}
