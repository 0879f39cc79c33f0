//! Keeps online characters' jobs and their records in linked departments in step. It takes one player at a time, and
//! decides from what both sides hold afterwards, so the events that its own changes raise find nothing to do.

use futures_util::StreamExt;

use crate::failure::{Outcome, fail};
use crate::host::{Console, Effect, Source};
use crate::jobs::change::{ChangeRequest, submit};
use crate::rules::character::Character;
use crate::rules::link::{LinkAction, LinkTask, grade_for};
use crate::rules::roster::{Change, DepartmentRef, Job};
use crate::rules::schema::tables::JOBS;
use crate::state::online::Online;
use crate::store::journal::{JOB_CHANGE, Origin};
use crate::store::{departments, job_states};

/// Frameworks wait for their own queries.
const FRAMEWORK_DEADLINE: i32 = 15_000;
const RETRY_PAUSE: i32 = 15_000;

/// `None` if the framework has no such job, or it has no grades.
pub async fn describe_job(online: &Online, job: &str) -> Outcome<Option<Job>> {
    let resource = online.bridges.framework.resource().unwrap_or_default();
    if online.bridges.stopped().any(|stopped| stopped == resource) {
        fail!("{resource} is not running. Start it, then try again.");
    }
    let answer = online.host.wait_for(Effect::DescribeJob { job: job.to_owned() }, FRAMEWORK_DEADLINE).await;
    let described: Option<Job> =
        answer.value().map_err(|reason| format!("{resource} did not list its jobs: {reason}. Try again."))?;
    Ok(described.filter(|job| !job.grades.is_empty()).map(|mut job| {
        job.grades.sort_by_key(|grade| grade.level);
        job
    }))
}

pub async fn keep_in_step(online: &'static Online) {
    let (mut players, console) = (online.players_out_of_step(), Console::resource(online.host));
    let mut is_failing = false;
    while let Some(source) = players.next().await {
        match bring_in_step(online, &console, source).await {
            Ok(()) => is_failing = false,
            Err(failure) => {
                if !std::mem::replace(&mut is_failing, true) {
                    console.warn(&format!(
                        "A job and its staff record are not in step yet, and will be tried again. {failure}"
                    ));
                }
                online.host.spawn(async move {
                    online.host.sleep(RETRY_PAUSE).await;
                    online.offer_again(source);
                });
            }
        }
    }
}

async fn bring_in_step(online: &'static Online, console: &Console, source: Source) -> Outcome {
    // The framework may be halfway through its own change.
    online.host.next_tick().await;
    let Some(Character { id, .. }) = online.character(source).filter(|_| !online.due(source).is_empty()) else {
        return Ok(());
    };
    online.tables.require_ours(&[&JOBS])?;
    let ids = std::slice::from_ref(&id);
    online.reload(ids).await?;
    let Some(character) = online.character(source).filter(|character| character.id == id) else { return Ok(()) };
    for due in online.due(source) {
        let mut grade = character.work.grade_in(&due.department.job);
        match &due.action {
            LinkAction::Note => {}
            LinkAction::Follow(job_change) => {
                let origin = Origin::resource(JOB_CHANGE, online.bridges.framework.resource().unwrap_or_default());
                let (place, change) = (DepartmentRef::Id(due.department.id), Change::Follow(job_change.clone()));
                submit(online, &ChangeRequest { origin, place, change, is_dry_run: false }).await?;
            }
            LinkAction::Employ(..) | LinkAction::Dismiss => match set_job(online, source, &character, &due).await {
                Ok(set) => grade = set,
                Err(failure) => {
                    let job = &due.department.job;
                    console.warn(&format!(
                        "The job {job} of {character} could not be set: {failure} It is tried again when they next \
                         load."
                    ));
                    continue;
                }
            },
        }
        job_states::settle(online.host, &id, &due, grade).await?;
    }
    online.reload(ids).await
}

/// Gives the grade that they have now.
async fn set_job(
    online: &'static Online,
    source: Source,
    character: &Character,
    due: &LinkTask,
) -> Outcome<Option<i64>> {
    let (job, grade) = match &due.action {
        LinkAction::Employ(rank, known) => {
            let wanted =
                grade_for(rank.as_ref(), *known, &departments::ranks_of(online.host, due.department.id).await?);
            let job = describe_job(online, &due.department.job).await?.ok_or("the framework has no such job.")?;
            // QBCore would take an unknown grade for grade 0.
            let grade =
                job.grades.iter().map(|grade| grade.level).find(|level| wanted.is_none_or(|wanted| wanted == *level));
            (job.name, Some(grade.ok_or("the framework no longer has their rank's grade. Give them another rank.")?))
        }
        _ => (due.department.job.clone(), None),
    };
    if character.work.grade_in(&job) == grade {
        return Ok(grade);
    }
    let effect = Effect::SetJob {
        source,
        character_id: character.id.0.clone(),
        job: job.clone(),
        grade: grade.map(i32::try_from).transpose().map_err(|_| "its grade is out of range.")?,
    };
    online
        .host
        .wait_for(effect, FRAMEWORK_DEADLINE)
        .await
        .value::<Option<bool>>()
        .map_err(|reason| format!("{reason}."))?;
    // Some frameworks only print a refusal.
    let now =
        online.ask_framework(vec![source]).await.pop().and_then(|(_, now)| now).filter(|now| now.id == character.id);
    let now = now.ok_or("they have left.")?;
    if now.work.grade_in(&job) != grade {
        fail!("the framework refused, perhaps because of another job that they have.");
    }
    online.character_changed(source, Some(now));
    Ok(grade)
}
