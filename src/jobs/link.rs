//! Keeps jobs and the records of linked departments in step. It takes one character at a time, and decides from what
//! both sides hold afterwards, so the events that its own changes raise find nothing to do.

use std::cell::RefCell;
use std::collections::HashSet;
use std::rc::Rc;

use crate::failure::{Outcome, fail};
use crate::host::request::{SetCallsign, SetJob};
use crate::host::wire::Outgoing;
use crate::host::{Console, Source};
use crate::jobs::change::take_in;
use crate::jobs::members::{self, FRAMEWORK_DEADLINE_MS, is_linked};
use crate::rules::character::off_duty_name;
use crate::rules::link::{Link, LinkStep, Member, OtherJob, SWITCH_MS};
use crate::rules::roster::DepartmentRef;
use crate::rules::{Character, CharacterId, DepartmentId};
use crate::state::{State, Turn};
use crate::store::{Checksums, departments};

const RETRY_PAUSE_MS: i64 = 15_000;
/// ESX saves every ten minutes, and there is no way to ask it to.
const SAVE_PAUSE_MS: i64 = 60_000;
/// No case needs more steps. The limit ends a fight with a script that changes the job back each time.
const MAX_STEPS: usize = 6;

/// Takes in what has changed in the framework's tables while nobody was looking.
pub async fn compare_all(state: &'static State) {
    let compare = async || -> Outcome {
        for department in members::linked_departments(state).await? {
            take_in(state, &state.queue.turn().await?, department.id, None).await?;
        }
        Ok(())
    };
    if state.bridges.has_framework()
        && let Err(failure) = compare().await
    {
        Console::resource(state.host).warn(&format!(
            "A linked department could not be compared with the framework. mdt_syncroster does that too. {failure}"
        ));
    }
}

pub async fn keep_in_step(state: &'static State) {
    let (mut reports, console) = (state.online.out_of_step(), Console::resource(state.host));
    let (waiting, mut is_failing) = (Rc::new(RefCell::new(HashSet::new())), false);
    while let Some((department, id)) = reports.recv().await {
        let outcome = bring_in_step(state, &console, department, &id).await;
        if let (Err(failure), false) = (&outcome, std::mem::replace(&mut is_failing, outcome.is_err())) {
            console
                .warn(&format!("A job and its staff record are not in step yet, and will be tried again. {failure}"));
        }
        let Some(pause) = outcome.unwrap_or(Some(RETRY_PAUSE_MS)) else { continue };
        // One timer of each length is enough for a character.
        let (key, waiting) = ((department, id.clone(), pause), Rc::clone(&waiting));
        if waiting.borrow_mut().insert(key.clone()) {
            state.host.spawn(async move {
                state.host.sleep(i32::try_from(pause).unwrap_or_default()).await;
                waiting.borrow_mut().remove(&key);
                state.online.report(department, &id);
            });
        }
    }
}

/// Takes steps until there is none left, and gives the pause after which to look again, if there is a need.
async fn bring_in_step(
    state: &'static State,
    console: &Console,
    department: DepartmentId,
    id: &CharacterId,
) -> Outcome<Option<i64>> {
    // The framework may be halfway through its own change.
    state.host.next_tick().await;
    if state.online.is_in_step(department, id) {
        return Ok(None);
    }
    let turn = state.queue.turn().await?;
    let found = departments::find(state.host, &DepartmentRef::Id(department)).await?;
    let Some(department) = found.filter(|department| is_linked(state, department)) else { return Ok(None) };
    let ids = std::slice::from_ref(id);
    for _ in 0..MAX_STEPS {
        let link = members::read(state, &department, Some(ids), &mut Checksums::default()).await?;
        let Some(member) = link.member(id) else { break };
        let step = member.next_step(&department, &link.ladder);
        let is_switching =
            state.online.job_lost_at_ms(id).is_some_and(|lost| state.host.clock_ms().saturating_sub(lost) < SWITCH_MS);
        match step {
            LinkStep::Nothing => break,
            LinkStep::Save(update) if update.event.is_some() && member.framework.job.is_none() && is_switching => {
                return Ok(Some(SWITCH_MS));
            }
            LinkStep::Save(_) if link.job.is_none() => break,
            LinkStep::Save(_) => take_in(state, &turn, department.id, Some(ids.to_vec())).await?,
            LinkStep::AwaitSave => {
                note_carried_out(state, member);
                return Ok(Some(SAVE_PAUSE_MS));
            }
            LinkStep::SetCallsign(callsign) => return set_callsign(state, id, callsign).await.map(|()| None),
            LinkStep::SetJob(job, give_back) => {
                if let Err(failure) = set_job(state, &turn, &link, member, job, give_back).await {
                    let (job, who) = (
                        &department.job,
                        state.online.find(&id.0).map_or_else(|| id.to_string(), |character| character.to_string()),
                    );
                    console.warn(&format!(
                        "The job {job} of {who} could not be set: {failure} It is tried again when they next load."
                    ));
                    break;
                }
            }
        }
    }
    state.online.reload(ids).await.map(|()| None)
}

fn note_carried_out(state: &State, member: &Member) {
    if let Some(change) = member.state.pending.as_ref().and_then(|pending| pending.change) {
        state.online.note_carried_out(member.department_id, &member.id, change);
    }
}

/// The turn keeps other changes from seeing the job halfway through.
async fn set_job(
    state: &'static State,
    _: &Turn,
    link: &Link,
    member: &Member,
    grade: Option<i64>,
    give_back: Option<OtherJob>,
) -> Outcome {
    let (source, character) = player(state, &member.id)?;
    let job = &link.department.job;
    let defined = link.job.as_ref().filter(|_| grade.is_some());
    // QBCore would take an unknown grade for grade 0.
    if grade.is_some()
        && !defined.ok_or("the framework has no such job.")?.grades.iter().any(|known| Some(known.level) == grade)
    {
        fail!("the framework no longer has their rank's grade. Give them another rank.");
    }
    let on_duty = link.job.as_ref().map_or(job, |defined| &defined.name).clone();
    let name = Some(character.work.name_of(job)).filter(|name| *name == off_duty_name(job)).unwrap_or(on_duty);
    let now = ask_for(state, source, &character, name, grade, false).await?;
    if now.work.grade_in(job) != grade {
        fail!("the framework refused, perhaps because of another job that they have.");
    }
    note_carried_out(state, member);
    if let Some(OtherJob { name, grade }) = give_back.filter(|_| now.is_unemployed()) {
        // On Qbox they may still have it as a second job.
        let grade = now.work.grades.get(&name).copied().unwrap_or(grade);
        ask_for(state, source, &now, name, Some(grade), true).await?;
    }
    Ok(())
}

/// Asks the framework to set a job, and gives the character afterwards. Some frameworks only print a refusal.
async fn ask_for(
    state: &'static State,
    source: Source,
    character: &Character,
    job: String,
    grade: Option<i64>,
    as_main: bool,
) -> Outcome<Character> {
    let grade = Outgoing::of(&grade.map(i32::try_from).transpose().map_err(|_| "its grade is out of range.")?);
    let request = SetJob { source, character_id: character.id.0.clone(), job, grade, as_main };
    state.host.ask_within(FRAMEWORK_DEADLINE_MS, request).await.map_err(|reason| format!("{reason}."))?;
    read_again(state, source, &character.id).await
}

async fn set_callsign(state: &'static State, id: &CharacterId, callsign: Option<String>) -> Outcome {
    let Ok((source, character)) = player(state, id) else { return Ok(()) };
    let request = SetCallsign { source, character_id: character.id.0, callsign: Outgoing::of(&callsign) };
    state.host.ask_within(FRAMEWORK_DEADLINE_MS, request).await?;
    let _ = read_again(state, source, id).await;
    Ok(())
}

fn player(state: &State, id: &CharacterId) -> Outcome<(Source, Character)> {
    Ok(state.online.source_of(&id.0).zip(state.online.find(&id.0)).ok_or("they have left.")?)
}

async fn read_again(state: &'static State, source: Source, id: &CharacterId) -> Outcome<Character> {
    let now = state.online.ask_framework(vec![source]).await.pop().and_then(|(_, now)| now);
    let now = now.filter(|now| now.id.is(&id.0)).ok_or("they have left.")?;
    state.online.character_changed(source, Some(now.clone()));
    Ok(now)
}
