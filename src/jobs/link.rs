//! Keeps online characters' jobs and their records in linked departments in step. It takes one player at a time, and
//! decides from what both sides hold afterwards, so the events that its own changes raise find nothing to do.

use crate::failure::{Outcome, fail};
use crate::host::request::{DescribeJob, SetJob};
use crate::host::wire::{self, Outgoing};
use crate::host::{Console, Source};
use crate::jobs::change::{ChangeRequest, submit};
use crate::rules::Character;
use crate::rules::link::{LinkAction, LinkTask, grade_for};
use crate::rules::roster::{Change, DepartmentRef, Job};
use crate::rules::schema::tables::JOBS;
use crate::state::State;
use crate::store::journal::{JOB_CHANGE, Origin};
use crate::store::{departments, job_states};

/// It is long, because frameworks wait for their own queries.
const FRAMEWORK_DEADLINE_MS: i32 = 15_000;
const RETRY_PAUSE_MS: i32 = 15_000;

/// Asks the framework about a job. One that has no grades counts as none.
pub async fn describe_job(state: &State, job: &str) -> Outcome<Option<Job>> {
    let resource = state.bridges.framework.resource().unwrap_or_default();
    if state.bridges.stopped().any(|stopped| stopped == resource) {
        fail!("{resource} is not running. Start it, then try again.");
    }
    let described = state.host.ask_within(FRAMEWORK_DEADLINE_MS, DescribeJob { job: job.to_owned() }).await;
    let described = described.map_err(|reason| format!("{resource} did not list its jobs: {reason}. Try again."))?;
    let mut job = wire::read::<Option<Job>>(described)?.filter(|job| !job.grades.is_empty());
    if let Some(job) = &mut job {
        job.grades.sort_by_key(|grade| grade.level);
    }
    Ok(job)
}

pub async fn keep_in_step(state: &'static State) {
    let (mut players, console) = (state.online.players_out_of_step(), Console::resource(state.host));
    let mut is_failing = false;
    while let Some(source) = players.recv().await {
        match bring_in_step(state, &console, source).await {
            Ok(()) => is_failing = false,
            Err(failure) => {
                if !std::mem::replace(&mut is_failing, true) {
                    console.warn(&format!(
                        "A job and its staff record are not in step yet, and will be tried again. {failure}"
                    ));
                }
                state.host.spawn(async move {
                    state.host.sleep(RETRY_PAUSE_MS).await;
                    state.online.report_again(source);
                });
            }
        }
    }
}

async fn bring_in_step(state: &'static State, console: &Console, source: Source) -> Outcome {
    // The framework may be halfway through its own change.
    state.host.next_tick().await;
    let Some(Character { id, .. }) =
        state.online.character(source).filter(|_| !state.online.link_tasks(source).is_empty())
    else {
        return Ok(());
    };
    state.tables.require_ours(&[&JOBS])?;
    let ids = std::slice::from_ref(&id);
    state.online.reload(ids).await?;
    let Some(character) = state.online.character(source).filter(|character| character.id == id) else { return Ok(()) };
    for task in state.online.link_tasks(source) {
        let mut grade = character.work.grade_in(&task.department.job);
        match &task.action {
            LinkAction::NoteGrade => {}
            LinkAction::Follow(job_change) => {
                let origin = Origin::resource(JOB_CHANGE, state.bridges.framework.resource().unwrap_or_default());
                let (department_ref, change) =
                    (DepartmentRef::Id(task.department.id), Change::Follow(job_change.clone()));
                submit(
                    state,
                    state.queue.turn().await?,
                    &ChangeRequest { origin, department_ref, change, is_dry_run: false },
                )
                .await?;
            }
            LinkAction::Employ(..) | LinkAction::Dismiss => match set_job(state, source, &character, &task).await {
                Ok(set) => grade = set,
                Err(failure) => {
                    let job = &task.department.job;
                    console.warn(&format!(
                        "The job {job} of {character} could not be set: {failure} It is tried again when they next \
                         load."
                    ));
                    continue;
                }
            },
        }
        job_states::note_grade(state.host, &id, &task, grade).await?;
    }
    state.online.reload(ids).await
}

/// Gives the character the job or takes it away, and gives the grade that they have then.
async fn set_job(
    state: &'static State,
    source: Source,
    character: &Character,
    task: &LinkTask,
) -> Outcome<Option<i64>> {
    let (job, grade) = match &task.action {
        LinkAction::Employ(rank, known) => {
            let wanted =
                grade_for(rank.as_ref(), *known, &departments::ranks_of(state.host, task.department.id).await?);
            let job = describe_job(state, &task.department.job).await?.ok_or("the framework has no such job.")?;
            // QBCore would take an unknown grade for grade 0.
            let grade =
                job.grades.iter().map(|grade| grade.level).find(|level| wanted.is_none_or(|wanted| wanted == *level));
            (job.name, Some(grade.ok_or("the framework no longer has their rank's grade. Give them another rank.")?))
        }
        LinkAction::Dismiss | LinkAction::Follow(_) | LinkAction::NoteGrade => (task.department.job.clone(), None),
    };
    if character.work.grade_in(&job) == grade {
        return Ok(grade);
    }
    let level = grade.map(i32::try_from).transpose().map_err(|_| "its grade is out of range.")?;
    let request =
        SetJob { source, character_id: character.id.0.clone(), job: job.clone(), grade: Outgoing::of(&level) };
    state.host.ask_within(FRAMEWORK_DEADLINE_MS, request).await.map_err(|reason| format!("{reason}."))?;
    // Some frameworks only print a refusal.
    let now = state
        .online
        .ask_framework(vec![source])
        .await
        .pop()
        .and_then(|(_, now)| now)
        .filter(|now| now.id == character.id);
    let now = now.ok_or("they have left.")?;
    if now.work.grade_in(&job) != grade {
        fail!("the framework refused, perhaps because of another job that they have.");
    }
    state.online.character_changed(source, Some(now));
    Ok(grade)
}
