//! Reads both sides of a linked department, for the link's rules to compare.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::failure::{DatabaseProblem, Outcome, fail};
use crate::host::request::DescribeJob;
use crate::host::wire;
use crate::rules::link::{FrameworkView, Job, Ladder, Link, Member, Presence};
use crate::rules::{Character, CharacterId, Department};
use crate::state::State;
use crate::store::framework::FrameworkTables;
use crate::store::{Checksums, departments, members};

/// It is long, because frameworks wait for their own queries.
pub const FRAMEWORK_DEADLINE_MS: i32 = 15_000;

/// Whether the department's roster and the framework's job follow each other.
pub fn is_linked(state: &State, department: &Department) -> bool {
    department.is_linked && state.bridges.has_framework()
}

pub async fn linked_departments(state: &State) -> Outcome<Vec<Department>> {
    Ok(departments::all(state.host).await?.into_iter().filter(|department| is_linked(state, department)).collect())
}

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

/// Reads these characters, or all who have a record or the job. It works while the framework is stopped, too.
pub async fn read(
    state: &State,
    department: &Department,
    ids: Option<&[CharacterId]>,
    checksums: &mut Checksums,
) -> Outcome<Link> {
    let job = describe_job(state, &department.job).await.ok().flatten();
    read_with(state, department, job, ids, checksums).await
}

pub async fn read_with(
    state: &State,
    department: &Department,
    job: Option<Job>,
    ids: Option<&[CharacterId]>,
    checksums: &mut Checksums,
) -> Outcome<Link> {
    let framework = state.bridges.framework_tables().ok_or("There is no framework.")?;
    let ours = members::read(state.host, department.id, ids, checksums).await?;
    let known =
        ours.records.iter().map(|record| &record.identifier).chain(ours.states.iter().map(|row| &row.character_id));
    // The first spelling of an id is kept, which is the record's if there is one.
    let mut people = BTreeMap::new();
    for id in known.chain(ids.into_iter().flatten()) {
        people.entry(id.key()).or_insert_with(|| id.clone());
    }
    let saved = match read_saved(&framework, &department.job, &people, ids.is_none()).await {
        // A recovery must not depend on the framework's tables. What was last seen stands in for them.
        Err(failure) if ids.is_some() && failure.is_any(&[DatabaseProblem::Schema, DatabaseProblem::Denied]) => None,
        saved => Some(saved?),
    };
    if ids.is_none() {
        let playing = state.online.matching(|character| character.work.grade_in(&department.job).is_some());
        for Character { id, .. } in saved.iter().flat_map(HashMap::values).chain(&playing) {
            people.entry(id.key()).or_insert_with(|| id.clone());
        }
        // Such a record may be a deleted character's, which the job of the new one says nothing about.
        people.retain(|_, id| !state.online.is_blocked(id));
    }
    let mut records: HashMap<_, _> =
        ours.records.into_iter().rev().map(|record| (record.identifier.key(), record)).collect();
    let states: HashMap<_, _> = ours.states.iter().map(|row| (row.character_id.key(), row)).collect();
    let locked_out: HashSet<_> = ours.lockouts.iter().map(|lockout| lockout.character_id.key()).collect();
    let ladder = Ladder::new(&ours.ranks, job.as_ref());
    let member = |(key, id): (String, CharacterId)| {
        let job_state = states.get(&key).map(|row| row.state()).unwrap_or_default();
        let mut framework =
            state.online.framework_view(department, &id, saved.as_ref().and_then(|saved| saved.get(&key)));
        if saved.is_none() && framework.presence == Presence::Missing {
            framework = FrameworkView {
                presence: Presence::Offline,
                job: job_state.last_job,
                saved_job: job_state.last_job,
                ..framework
            };
        }
        let (record, is_locked_out) = (records.remove(&key), locked_out.contains(&key));
        Member { id, department_id: department.id, record, state: job_state, framework, is_locked_out }
            .with_old_wish_completed(&ladder)
    };
    let members: Vec<_> = people.into_iter().map(member).collect();
    state.host.pause_after(members.len()).await;
    Ok(Link { department: department.clone(), job, ladder, members })
}

/// What the framework has saved of these people, and perhaps of all who have the job, by their key.
async fn read_saved(
    framework: &FrameworkTables,
    job: &str,
    people: &BTreeMap<String, CharacterId>,
    with_employees: bool,
) -> Outcome<HashMap<String, Character>> {
    let by_key = |character: Character| (character.id.key(), character);
    let mut saved = HashMap::new();
    if with_employees {
        saved.extend(framework.employees(job).await?.into_iter().map(by_key));
    }
    let others: Vec<_> = people.iter().filter(|(key, _)| !saved.contains_key(*key)).map(|(_, id)| id.clone()).collect();
    saved.extend(framework.with_jobs(job, &others).await?.into_iter().map(by_key));
    Ok(saved)
}
