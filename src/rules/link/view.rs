//! What the framework has of one character, as far as one job is concerned.

use crate::rules::character::{Character, FullName, UNEMPLOYED, off_duty_name};
use crate::rules::ids::ChangeId;

/// Qbox takes one job away before it gives the next. A gap up to this long is one change, and not two.
pub const SWITCH_MS: i64 = 1_000;

#[derive(Clone, Debug, PartialEq)]
pub struct OtherJob {
    pub name: String,
    pub grade: i64,
}

/// What the framework has of a character: live if they are online, and otherwise from its table.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FrameworkView {
    pub presence: Presence,
    pub job: Option<i64>,
    pub saved_job: Option<i64>,
    pub is_off_duty: bool,
    /// Whether it is the job that they work in, and not `offpolice` or a second job.
    pub is_main_job: bool,
    /// The job that a hire would replace. If they have this job, it is the one that they have just given up for it.
    pub other_job: Option<OtherJob>,
    pub name: Option<FullName>,
    /// It is `None` where the framework keeps no callsigns.
    pub callsign: Option<Callsign>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Callsign(pub Option<String>);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Presence {
    /// The framework has no such character.
    #[default]
    Missing,
    Offline,
    Online {
        /// Whether any job of theirs has changed since they loaded. If none has, a difference came about offline.
        has_changed_job: bool,
        /// The pending change that has been carried out since they loaded.
        carried_out: Option<ChangeId>,
    },
}

/// How an online character's jobs have changed since they loaded.
#[derive(Clone, Default)]
pub struct JobTrail {
    pub has_changed: bool,
    /// When they last lost a job.
    pub lost_at_ms: Option<i64>,
    /// The main job that they gave up for the present one, or for none.
    given_up: Option<OtherJob>,
}

impl JobTrail {
    pub fn note(&mut self, before: &Character, now: &Character, now_ms: i64) {
        let is_switch = self.lost_at_ms.is_some_and(|lost| now_ms.saturating_sub(lost) <= SWITCH_MS);
        if before.job != now.job {
            self.given_up = main_job(before).or(self.given_up.take().filter(|_| is_switch));
        }
        if before.work.grades.keys().any(|job| job != UNEMPLOYED && !now.work.grades.contains_key(job)) {
            self.lost_at_ms = Some(now_ms);
        }
        self.has_changed |= before.work.grades != now.work.grades;
    }
}

impl FrameworkView {
    pub fn offline(job: &str, saved: Option<&Character>, keeps_callsigns: bool) -> Self {
        saved.map_or_else(Self::default, |saved| {
            Self::live(job, saved, Some(saved), &JobTrail::default(), keeps_callsigns)
        })
    }

    /// The caller says whether they are online, by setting `presence`.
    pub fn live(
        job: &str,
        character: &Character,
        saved: Option<&Character>,
        trail: &JobTrail,
        keeps_callsigns: bool,
    ) -> Self {
        let (work, name) = (&character.work, character.work.name_of(job));
        let is_main = character.job.as_ref().is_some_and(|main| main.to_lowercase() == name);
        let other_job =
            if work.grade_in(job).is_none() { main_job(character) } else { trail.given_up.clone().filter(|_| is_main) };
        Self {
            presence: Presence::Offline,
            job: work.grade_in(job),
            saved_job: saved.and_then(|saved| saved.work.grade_in(job)),
            is_off_duty: character.is_off_duty_in(job),
            is_main_job: is_main && name != off_duty_name(job),
            other_job: other_job.filter(|other| other.name != job.to_lowercase() && other.name != off_duty_name(job)),
            name: character.name.clone(),
            callsign: keeps_callsigns.then(|| Callsign(work.callsign.clone())),
        }
    }
}

fn main_job(character: &Character) -> Option<OtherJob> {
    let name = character.job.as_ref()?.to_lowercase();
    Some(OtherJob { grade: *character.work.grades.get(&name)?, name }).filter(|job| job.name != UNEMPLOYED)
}
