//! What the framework has of one character, as far as one job is concerned.

use crate::rules::characters::visit::Visit;
use crate::rules::characters::{Character, FullName, OtherJob};
use crate::rules::schema::ids::ChangeId;

/// What the framework has of a character: live if they are online, and otherwise from its table.
#[derive(Clone, Default)]
#[expect(clippy::struct_excessive_bools, reason = "they are unrelated facts")]
pub struct FrameworkView {
    pub presence: Presence,
    pub grade: Option<i64>,
    pub saved_grade: Option<i64>,
    /// The Unix time of the last write to their row, if that is known and shows when the job changed.
    pub saved_at: Option<i64>,
    pub is_off_duty: bool,
    /// Whether they have the job, or had it until now, without working in it.
    pub is_second_job: bool,
    /// The job that a hire would replace. If they have this job, it is the one that they have just given up for it.
    pub other_job: Option<OtherJob>,
    /// Another group of theirs, beside which `ox_core` refuses this one.
    pub rival_group: Option<String>,
    pub name: Option<FullName>,
    /// It is `None` where the framework keeps no callsigns.
    pub callsign: Option<Callsign>,
    /// Whether any job of theirs has changed since they loaded. If none has, a difference came about offline.
    pub has_changed_online: bool,
    pub attempt: Option<Attempt>,
    /// Whether the job, or the callsign, is so because we asked for it.
    pub is_job_as_asked: bool,
    pub is_callsign_as_asked: bool,
    /// Whether the callsign is so because this department or another asked for it.
    pub is_callsign_ours: bool,
}

#[derive(Clone)]
pub struct Callsign(pub Option<String>);

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Presence {
    /// The framework has no such character.
    #[default]
    Missing,
    Offline,
    Online,
}

/// The last job that we asked the framework for, since they loaded.
#[derive(Clone, Copy, PartialEq)]
pub struct Attempt {
    pub change: Option<ChangeId>,
    pub grade: Option<i64>,
    pub has_failed: bool,
}

impl FrameworkView {
    pub fn offline(job: &str, saved: &Character, keeps_callsigns: bool) -> Self {
        Self {
            presence: Presence::Offline,
            ..Self::online(job, saved, Some(saved), &Visit::default(), keeps_callsigns)
        }
    }

    pub fn online(job: &str, now: &Character, saved: Option<&Character>, visit: &Visit, keeps_callsigns: bool) -> Self {
        let grade = now.work.grade_in(job);
        let main_job = now.main_job();
        let works_elsewhere = main_job.as_ref().is_some_and(|main| !main.is(job));
        let other_job =
            if grade.is_none() { main_job.clone() } else { visit.given_up.clone().filter(|_| !works_elsewhere) };
        Self {
            presence: Presence::Online,
            grade,
            saved_grade: saved.and_then(|saved| saved.work.grade_in(job)),
            is_off_duty: now.is_off_duty_in(job),
            is_second_job: match (grade, &visit.last_loss) {
                (Some(_), _) => works_elsewhere || main_job.is_none(),
                (None, Some(loss)) => loss.main_job.as_ref().is_none_or(|main| !main.is(job)),
                (None, None) => works_elsewhere,
            },
            other_job: other_job.filter(|other| !other.is(job)),
            name: now.name.clone(),
            callsign: keeps_callsigns.then(|| Callsign(now.work.callsign.clone())),
            has_changed_online: visit.has_changed_job,
            is_job_as_asked: visit.has_asked_for_job(job, now),
            is_callsign_as_asked: visit.has_asked_for_callsign(job, now),
            is_callsign_ours: visit.is_callsign_ours(now),
            ..Self::default()
        }
    }
}
