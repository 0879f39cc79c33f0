//! Reads both sides of a linked department, for the link's rules to compare.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use crate::failure::{Failure, Outcome, fail};
use crate::host::request::{DescribeJob, GetConvar};
use crate::host::wire;
use crate::rules::link::{FrameworkView, JobDefinition, Link, Member, Presence, RankGrades};
use crate::rules::roster::lockout::is_locked_out;
use crate::rules::setup::bridges::FrameworkKind;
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
pub async fn describe_job(state: &State, job: &str) -> Outcome<Option<JobDefinition>> {
    let resource = state.bridges.framework.resource().unwrap_or_default();
    if state.bridges.is_framework_stopped() {
        fail!("{resource} is not running. Start it, then try again.");
    }
    let described = state.host.ask_within(FRAMEWORK_DEADLINE_MS, DescribeJob { job: job.to_owned() }).await;
    let described = described.map_err(|reason| format!("{resource} did not list its jobs: {reason}. Try again."))?;
    let mut job = wire::read::<Option<JobDefinition>>(described)?.filter(|job| !job.grades.is_empty());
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
    let definition = describe_job(state, &department.job).await.ok().flatten();
    read_with(state, department, definition, ids, checksums).await
}

pub async fn read_with(
    state: &State,
    department: &Department,
    definition: Option<JobDefinition>,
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
        Err(Failure::Database(error)) if ids.is_some() && error.is_out_of_reach() => None,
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
    let department = Rc::new(department.clone());
    let rank_grades = Rc::new(RankGrades::new(&ours.ranks, definition.as_ref()));
    let mut groups = GroupTypes::default();
    let mut members = Vec::new();
    for (key, id) in people {
        let record = records.remove(&key);
        let job_state = states.get(&key).map(|row| row.state(record.as_ref(), &rank_grades)).unwrap_or_default();
        let row = saved.as_ref().and_then(|saved| saved.get(&key));
        let mut view = state.online.framework_view(&department, &id, row);
        if saved.is_none() && view.presence == Presence::Missing {
            let grade = job_state.agreed_grade;
            view = FrameworkView { presence: Presence::Offline, grade, saved_grade: grade, ..view };
        }
        let online = state.online.find(&id.0);
        let accounts: Vec<_> = online.iter().chain(row).flat_map(|character| character.accounts.clone()).collect();
        if let Some(definition) = &definition
            && let Some(character) = online.as_ref().or(row)
            && view.grade.is_none()
        {
            view.rival_group = groups.rival(state, definition, character).await;
        }
        members.push(Member {
            is_locked_out: is_locked_out(&ours.lockouts, &id, &accounts),
            id,
            department: Rc::clone(&department),
            rank_grades: Rc::clone(&rank_grades),
            record,
            state: job_state,
            framework: view,
        });
    }
    if definition.is_some() {
        add_save_times(state, &framework, &mut members).await?;
    }
    Ok(Link { department, definition, rank_grades, members })
}

/// The type of each group that has been asked about.
#[derive(Default)]
struct GroupTypes(HashMap<String, Option<String>>);

impl GroupTypes {
    /// The group of theirs beside which `ox_core` refuses this job, since it allows one group of each type.
    async fn rival(&mut self, state: &State, job: &JobDefinition, character: &Character) -> Option<String> {
        job.kind.as_ref().filter(|_| state.bridges.is_framework(FrameworkKind::OxCore))?;
        for name in character.work.grades.keys() {
            if !self.0.contains_key(name) {
                let kind = describe_job(state, name).await.ok().flatten().and_then(|group| group.kind);
                self.0.insert(name.clone(), kind);
            }
            if self.0.get(name) == Some(&job.kind) {
                return Some(name.clone());
            }
        }
        None
    }
}

/// Notes, for each job that has changed offline, the time by which it had.
async fn add_save_times(state: &State, framework: &FrameworkTables, members: &mut [Member]) -> Outcome {
    let mut changed: HashMap<_, _> = members
        .iter_mut()
        .filter(|member| member.has_changed_offline())
        .map(|member| (member.id.key(), member))
        .collect();
    if changed.is_empty() {
        return Ok(());
    }
    // Qbox keeps second jobs in a table that has no times, and a job that is gone may have been one.
    if state.bridges.is_framework(FrameworkKind::Qbox) {
        let room = state.host.ask(GetConvar { name: "qbx:max_jobs_per_player" }).await?;
        if room.parse().is_ok_and(|jobs: u32| jobs > 1) {
            changed.retain(|_, member| member.framework.grade.is_some() && !member.framework.is_second_job);
        }
    }
    let ids: Vec<_> = changed.values().map(|member| member.id.clone()).collect();
    let times = match framework.saved_times(&ids).await {
        Err(error) if error.is_out_of_reach() => Vec::new(),
        times => times?,
    };
    for (id, time) in times {
        changed.entry(id.key()).and_modify(|member| member.framework.saved_at = Some(time));
    }
    Ok(())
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
