//! Moves what a deleted character had to an id that none can have, so that nothing is lost and the new character with
//! their id starts clean. Until then the new character has no access.

use super::commit::Commit;
use crate::failure::Outcome;
use crate::features::weapons::purchases;
use crate::host::{Console, WRITE_DEADLINE_MS};
use crate::rules::CharacterId;
use crate::rules::change::retirement;
use crate::rules::weapons::backlog::{PendingWrite, finish_retirement};
use crate::state::{State, Turn};
use crate::store::journal::{self, Origin, RETIREMENT};
use crate::store::{self, Checksums, retry_conflicts};

const RETRY_PAUSE_MS: i32 = 15_000;

pub fn character_created(state: &'static State, id: CharacterId) {
    state.backlog.edit(|writes| writes.push(PendingWrite::Retire { character_id: id.clone() }));
    start(state, id);
}

/// Starts the retirements that the last run left in the backlog.
pub fn resume(state: &'static State) {
    for write in &*state.backlog.writes() {
        if let PendingWrite::Retire { character_id } = write {
            start(state, character_id.clone());
        }
    }
}

/// Each retirement has a task of its own, so that it never waits behind another write that fails.
fn start(state: &'static State, id: CharacterId) {
    state.online.block(std::slice::from_ref(&id), i64::MAX);
    state.host.spawn(async move {
        state.tables.opened().await;
        let attempt = async || finish(state, &state.queue.turn().await?, &id).await;
        if let Err(failure) = attempt().await {
            state.backlog.warn_of_delay(&PendingWrite::Retire { character_id: id.clone() }, &failure);
            state.host.sleep(RETRY_PAUSE_MS).await;
            while attempt().await.is_err() {
                state.host.sleep(RETRY_PAUSE_MS).await;
            }
        }
    });
}

/// Makes the retirements that this id is waiting for, if there are any.
pub async fn finish(state: &'static State, turn: &Turn, id: &CharacterId) -> Outcome {
    let is_waiting = || state.backlog.writes().iter().any(|write| write.retires(id));
    if is_waiting() {
        while is_waiting() {
            let retired_id = retry_conflicts(state.host, async || retire(state, turn, id).await).await?;
            state.backlog.edit(|writes| finish_retirement(writes, id, &retired_id));
        }
        state.online.unblock(id);
        purchases::ensure_registering(state);
    }
    Ok(())
}

/// Gives the id that the old character has from now on.
async fn retire(state: &'static State, turn: &Turn, id: &CharacterId) -> Outcome<CharacterId> {
    let host = state.host;
    let mut checksums = Checksums::default();
    let leftovers = store::retirement::read(host, id, &mut checksums).await?;
    let next = journal::next_entry(host).await?;
    let retired_id = retirement::retired_id(id, next.id);
    let plan = retirement::plan(id, &retired_id, &leftovers);
    let forget = store::retirement::retire_jobs(id, &retired_id);
    if !plan.edits.is_empty() {
        let origin = Origin::resource(RETIREMENT, "mdt_admin");
        Commit { next, origin: &origin, checksums: &checksums, plan: &plan, only_grants: false }
            .write(state, turn, forget)
            .await?;
        Console::resource(host).say(&format!("{}.", plan.summary()));
    } else if leftovers.has_job_state {
        host.transaction("job state", forget, WRITE_DEADLINE_MS).await?;
    }
    Ok(retired_id)
}
