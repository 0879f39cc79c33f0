//! What the link asks the framework to do to an online character: give a job, take one, or set a callsign.

use crate::failure::{Outcome, fail};
use crate::features::characters::members::{self, FRAMEWORK_DEADLINE_MS};
use crate::host::request::{IsSpawning, SetCallsign, SetJob};
use crate::host::wire::Outgoing;
use crate::host::{Console, Source};
use crate::rules::characters::visit::Request;
use crate::rules::characters::{OtherJob, off_duty_name};
use crate::rules::link::{Link, LinkStep, Member};
use crate::rules::terminal::screen::{phrase, plain};
use crate::rules::{Character, CharacterId};
use crate::state::{State, Turn};
use crate::store::Checksums;

pub const SPAWN_PAUSE_MS: i64 = 500;
/// It is the client that says when it has spawned, so the wait must end by itself.
const SPAWN_LIMIT_MS: i64 = 120_000;

/// Takes a step that needs the framework, or gives the pause after which it can be taken.
pub async fn carry_out(
    state: &'static State,
    _: &Turn,
    link: &Link,
    member: &Member,
    step: &LinkStep,
) -> Outcome<Option<i64>> {
    let now_ms = state.host.clock_ms();
    state.online.with_visit(&member.id, |visit| *visit.spawn_awaited_since_ms.get_or_insert(now_ms));
    if is_still_spawning(state, &member.id).await {
        return Ok(Some(SPAWN_PAUSE_MS));
    }
    let (outcome, again) = match step {
        LinkStep::GiveJob { grade, as_second } => {
            (give_job(state, link, member, *grade, *as_second).await, "when they next load")
        }
        LinkStep::TakeJob { give_back } => {
            let has_come_back = member.state.has_come_back || member.has_attempted();
            if has_come_back
                && let Some(Err(pause)) = state.online.with_visit(&member.id, |visit| visit.take_job_again(now_ms))
            {
                return Ok(Some(pause));
            }
            let give_back = if let Some(other) = give_back { allowed(state, &member.id, other).await? } else { None };
            (take_job(state, link, member, give_back).await, "until it works")
        }
        LinkStep::SetCallsign(callsign) => return set_callsign(state, member, callsign.as_ref()).await.map(|()| None),
        LinkStep::Nothing | LinkStep::Save(_) | LinkStep::AwaitSave => return Ok(None),
    };
    if let Err(failure) = &outcome
        && !member.has_attempted()
    {
        let who = state.online.find(&member.id.0).map_or_else(|| member.id.to_string(), |online| online.to_string());
        Console::resource(state.host).warn(&format!(
            "The job {} of {who} could not be set: {failure} It is tried again {again}.",
            member.department.job
        ));
    }
    state.online.note_attempt(member, outcome.is_err());
    Ok(None)
}

/// Whether a request must still wait for the player to spawn. Qbox saves where a player stands with every change, so an
/// earlier request would overwrite their last position.
pub async fn is_still_spawning(state: &State, id: &CharacterId) -> bool {
    let since_ms = state.online.with_visit(id, |visit| visit.spawn_awaited_since_ms).flatten();
    let is_within_limit = since_ms.is_some_and(|since| state.host.clock_ms().saturating_sub(since) < SPAWN_LIMIT_MS);
    match state.online.source_of(&id.0).filter(|_| is_within_limit) {
        Some(source) => state.host.ask(IsSpawning { source }).await.unwrap_or(false),
        None => false,
    }
}

async fn give_job(state: &'static State, link: &Link, member: &Member, grade: i64, as_second: bool) -> Outcome {
    // QBCore would take an unknown grade for grade 0.
    if link.definition.as_ref().ok_or("the framework has no such job.")?.grades.iter().all(|known| known.level != grade)
    {
        fail!("the framework no longer has their rank's grade. Give them another rank.");
    }
    let is_new = member.framework.grade.is_none();
    let now = set_own_job(state, link, member, Some(grade), is_new && !as_second).await?;
    // Any other grade than ours means that a script has set its own, which the next step copies here.
    if now.work.grade_in(&member.department.job).is_none() {
        fail!("the framework refused, perhaps because of another job that they have.");
    }
    Ok(())
}

async fn take_job(state: &'static State, link: &Link, member: &Member, give_back: Option<OtherJob>) -> Outcome {
    let now = set_own_job(state, link, member, None, false).await?;
    if member.state.has_come_back && member.is_fired_or_locked_out() {
        let text = if member.is_locked_out {
            phrase("refused.self_locked_out")
        } else {
            phrase("hire.fired").with(plain(member.department.name()))
        };
        state.screens.refuse(player(state, &member.id)?.0, text);
    }
    if let Some(OtherJob { name, grade }) = give_back.filter(|_| now.is_unemployed()) {
        // On Qbox they may still have it as a second job.
        let grade = now.work.grades.get(&name).copied().unwrap_or(grade);
        set_job(state, &member.id, name, Some(grade), true).await?;
    }
    Ok(())
}

/// The job to give back. If it is a linked department's, that department has the last word.
async fn allowed(state: &State, id: &CharacterId, other: &OtherJob) -> Outcome<Option<OtherJob>> {
    let departments = members::linked_departments(state).await?;
    let Some(department) = departments.iter().find(|department| other.is(&department.job)) else {
        return Ok(Some(other.clone()));
    };
    let link = members::read(state, department, Some(std::slice::from_ref(id)), &mut Checksums::default()).await?;
    let grade = link.member(id).and_then(|member| member.grade_to_give_back(other.grade));
    Ok(grade.map(|grade| OtherJob { grade, ..other.clone() }))
}

/// Sets the department's job, under its off-duty name if they have that.
async fn set_own_job(
    state: &'static State,
    link: &Link,
    member: &Member,
    grade: Option<i64>,
    as_main: bool,
) -> Outcome<Character> {
    let job = &member.department.job;
    let held_as = player(state, &member.id)?.1.work.name_of(job);
    let name = if held_as == off_duty_name(job) {
        held_as
    } else {
        link.definition.as_ref().map_or(job, |defined| &defined.name).clone()
    };
    remembering(state, &member.id, Request::Job(job.clone(), grade), set_job(state, &member.id, name, grade, as_main))
        .await
}

async fn set_callsign(state: &'static State, member: &Member, callsign: Option<&String>) -> Outcome {
    let Ok((source, character)) = player(state, &member.id) else { return Ok(()) };
    let set = async {
        let request = SetCallsign { source, character_id: character.id.0, callsign: Outgoing::of(&callsign) };
        state.host.ask_within(FRAMEWORK_DEADLINE_MS, request).await?;
        read_again(state, source, &member.id).await
    };
    let outcome =
        remembering(state, &member.id, Request::Callsign(member.department.job.clone(), callsign.cloned()), set).await;
    // Having left meanwhile is no failure.
    outcome.map(drop).or_else(|failure| player(state, &member.id).map_or(Ok(()), |_| Err(failure)))
}

/// Makes a request, and remembers it so that its result is never taken for the framework's own change.
async fn remembering(
    state: &State,
    id: &CharacterId,
    request: Request,
    make: impl Future<Output = Outcome<Character>>,
) -> Outcome<Character> {
    let (_, before) = player(state, id)?;
    state.online.with_visit(id, |visit| visit.note_request(request.clone(), &before));
    let now = make.await?;
    state.online.with_visit(id, |visit| visit.note_answer(&request, &now));
    Ok(now)
}

/// Gives the character afterwards, since some frameworks only print a refusal.
async fn set_job(
    state: &'static State,
    id: &CharacterId,
    job: String,
    grade: Option<i64>,
    as_main: bool,
) -> Outcome<Character> {
    let (source, character) = player(state, id)?;
    let grade = Outgoing::of(&grade.map(i32::try_from).transpose().map_err(|_| "its grade is out of range.")?);
    let request = SetJob { source, character_id: character.id.0, job, grade, as_main };
    state.host.ask_within(FRAMEWORK_DEADLINE_MS, request).await.map_err(|reason| format!("{reason}."))?;
    read_again(state, source, id).await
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
