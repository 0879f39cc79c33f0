//! Keeps jobs and the records of linked departments in step. It takes one character at a time, and decides from what
//! both sides hold afterwards, so the events that its own changes raise find nothing to do.

mod requests;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use self::requests::SPAWN_PAUSE_MS;
use crate::failure::Outcome;
use crate::features::change::copy_from_framework;
use crate::features::characters::members::{self, is_linked};
use crate::host::Console;
use crate::rules::change::DepartmentRef;
use crate::rules::characters::visit::SWITCH_MS;
use crate::rules::link::{LinkEvent, LinkStep};
use crate::rules::{CharacterId, DepartmentId};
use crate::state::State;
use crate::store::{Checksums, departments};

const RETRY_PAUSE_MS: i64 = 15_000;
/// ESX saves every ten minutes, and there is no way to ask it to.
const SAVE_PAUSE_MS: i64 = 60_000;
/// No case needs more steps. Any that are left wait for a pause, so that other changes get their turn.
const MAX_STEPS: usize = 10;

/// Copies what has changed in the framework's tables while nobody was looking.
pub async fn compare_all(state: &'static State) {
    let compare = async || -> Outcome {
        for department in members::linked_departments(state).await? {
            copy_from_framework(state, &state.queue.turn().await?, department.id, None).await?;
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
    let mut reports = state.online.out_of_step();
    let next_looks = Rc::new(RefCell::new(HashMap::new()));
    let mut is_failing = false;
    while let Some((department, id)) = reports.recv().await {
        let outcome = bring_in_step(state, department, &id).await;
        let was_failing = std::mem::replace(&mut is_failing, outcome.is_err());
        if let Err(failure) = &outcome
            && !was_failing
        {
            Console::resource(state.host)
                .warn(&format!("A job and its staff record are not in step yet, and will be tried again. {failure}"));
        }
        let Some(pause) = outcome.unwrap_or(Some(RETRY_PAUSE_MS)) else { continue };
        // Only a member's earliest timer counts. The check that it starts sets another if one is still needed.
        let key = (department, id.key());
        let due = state.host.clock_ms().saturating_add(pause);
        if next_looks.borrow().get(&key).is_none_or(|earlier| due < *earlier) {
            next_looks.borrow_mut().insert(key.clone(), due);
            let next_looks = Rc::clone(&next_looks);
            state.host.spawn(async move {
                state.host.sleep(i32::try_from(pause).unwrap_or_default()).await;
                if next_looks.borrow().get(&key) == Some(&due) {
                    next_looks.borrow_mut().remove(&key);
                    state.online.report(department, &id);
                }
            });
        }
    }
}

/// Takes steps until there is none left, and gives the pause after which to look again, if there is a need. It keeps
/// its turn throughout, so that no other change comes between a request to the framework and noting its result.
async fn bring_in_step(state: &'static State, department: DepartmentId, id: &CharacterId) -> Outcome<Option<i64>> {
    // The framework may be halfway through its own change.
    state.host.next_tick().await;
    if state.online.is_in_step(department, id) {
        return Ok(None);
    }
    if requests::is_still_spawning(state, id).await {
        return Ok(Some(SPAWN_PAUSE_MS));
    }
    let turn = state.queue.turn().await?;
    let found = departments::find(state.host, &DepartmentRef::Id(department)).await?;
    let Some(department) = found.filter(|department| is_linked(state, department)) else { return Ok(None) };
    let ids = std::slice::from_ref(id);
    let mut last_step = LinkStep::Nothing;
    for _ in 0..MAX_STEPS {
        let link = members::read(state, &department, Some(ids), &mut Checksums::default()).await?;
        let Some(member) = link.member(id) else { return Ok(None) };
        let step = member.next_step();
        let is_switching = state.online.with_visit(id, |visit| visit.is_switching(state.host.clock_ms()));
        let pause = match &step {
            LinkStep::Save(_) if is_switching == Some(true) && step.event() == Some(LinkEvent::Left) => Some(SWITCH_MS),
            // One side has refused a name or a callsign. That is tried again when something changes.
            LinkStep::Save(_) | LinkStep::SetCallsign(_) if step == last_step => None,
            LinkStep::Save(_) if link.definition.is_none() => None,
            LinkStep::Nothing => None,
            LinkStep::AwaitSave => {
                state.online.note_attempt(member, false);
                return Ok(Some(SAVE_PAUSE_MS));
            }
            LinkStep::Save(_) => {
                copy_from_framework(state, &turn, department.id, Some(ids.to_vec())).await?;
                last_step = step;
                continue;
            }
            LinkStep::GiveJob { .. } | LinkStep::TakeJob { .. } | LinkStep::SetCallsign(_) => {
                let pause = requests::carry_out(state, &turn, &link, member, &step).await?;
                last_step = step;
                if pause.is_none() {
                    continue;
                }
                pause
            }
        };
        if pause.is_none() {
            state.online.reload(ids).await?;
        }
        return Ok(pause);
    }
    Ok(Some(RETRY_PAUSE_MS))
}
