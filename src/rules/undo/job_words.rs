//! What an undo says of each job that it puts back or leaves.

use super::jobs::{JobObstacle, JobResult, LeftJob};
use super::words::DELETED_CHARACTER;
use super::{LaterChange, PlannedUndo};
use crate::rules::link::{Member, grade_in_words};
use crate::text::quoted_if_spaced;

pub fn tell(result: &JobResult, undo: &mut PlannedUndo) {
    let JobResult { member, update, give_back, .. } = result;
    let who = if member.id.is_retired() { DELETED_CHARACTER.to_owned() } else { member.title() };
    let job = &member.department.job;
    match &result.obstacle {
        Some(JobObstacle::LockedOut) => {
            undo.exceptions.push(format!("{who} stays locked out, and so does not get the job {job}."));
        }
        Some(JobObstacle::Fired) => {
            undo.exceptions.push(format!("{who} stays fired, and so does not get the job {job}."));
        }
        Some(JobObstacle::Deleted) => {
            undo.exceptions.push(format!("The job {job} is not given back to {who}, since the character is gone."));
        }
        Some(JobObstacle::RivalGroup(rival)) => undo.exceptions.push(format!(
            "ox_core will refuse {who} the job {job} while they have the group {rival}, which is of the same type. \
             Take that away with its command setgroup. They then get {job} when they next load."
        )),
        Some(JobObstacle::NotTaken) => undo.restored.push(format!(
            "{who} did not have the job {job} when they were fired. To give it, run: {}",
            setrank(member)
        )),
        None => {}
    }
    let Some(change) = update.job_change.as_ref().filter(|_| update.changes_job() && !member.is_deleted()) else {
        return;
    };
    let other = match (give_back.as_ref().filter(|_| change.after.is_none()), &change.replaced) {
        (Some((other, true)), _) => format!(", and {} again", other.name),
        (Some((other, false)), _) => {
            undo.exceptions.push(format!(
                "{who} does not get the job {} back, since they are fired or locked out there.",
                other.name
            ));
            String::new()
        }
        (None, Some(other)) => format!(", which may replace their job {}", other.name),
        (None, None) => String::new(),
    };
    let when = if member.is_online() { "" } else { ", at their next join" };
    let mark =
        if result.includes_offline_change { " [changed while they were offline, at an unknown time]" } else { "" };
    let [was, now] = [change.before, change.after].map(grade_in_words);
    undo.restored.push(format!("the job {job} of {who}: {now} (was {was}){other}{when}{mark}"));
}

impl LeftJob {
    /// Says why it is left, and what to type.
    pub fn describe(&self) -> String {
        let Self { change, member, follows_record, latest } = self;
        let start =
            format!("Change {change}: the job {} of {} is left alone, since", member.department.job, member.title());
        match latest.as_ref().filter(|latest| latest.id > *change) {
            _ if *follows_record => format!("{start} their record is. To set it, run: {}", setrank(member)),
            Some(LaterChange { id, author }) => format!(
                "{start} {author} has changed it, in change {id}. To put it back too, run: mdt_undo {id}; mdt_undo \
                 {change}"
            ),
            None => format!("{start} the framework has changed it. To set it, run: {}", setrank(member)),
        }
    }
}

fn setrank(member: &Member) -> String {
    format!("mdt_setrank {} {} <rank>", quoted_if_spaced(&member.id.0), quoted_if_spaced(&member.department.job))
}
