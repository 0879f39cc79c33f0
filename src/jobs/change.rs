//! The one way to change a roster: read a snapshot, authorise, plan, write with the journal, publish.

use crate::failure::{Outcome, Refusal};
use crate::jobs::commit::{Commit, publish};
use crate::jobs::retirement;
use crate::rules::roster::{self, ActingPlayer, AffectedRows, Change, Changed, DepartmentRef, Snapshot};
use crate::rules::schema::tables::{DEPARTMENTS, RANKS, STAFF};
use crate::rules::{CharacterId, Plan};
use crate::state::{State, Turn};
use crate::store::journal::{self, Origin};
use crate::store::{edits, retry_conflicts, snapshot};

pub struct ChangeRequest {
    pub origin: Origin,
    pub department_ref: DepartmentRef,
    pub change: Change,
    pub is_dry_run: bool,
}

pub struct AppliedChange {
    pub plan: Plan,
    pub changed: Changed,
    /// The rows as they were before the change.
    pub snapshot: Snapshot,
    /// Whether online players have the change yet.
    pub published: Outcome,
}

/// Makes a change. A caller takes its turn before it looks anything up, so that changes keep the order of their asking.
pub async fn submit(state: &'static State, turn: Turn, request: &ChangeRequest) -> Outcome<AppliedChange> {
    state.tables.require_ours(&[&DEPARTMENTS, &RANKS, &STAFF])?;
    // Otherwise the change would go to a deleted character's record, and be retired along with it.
    if let (AffectedRows::Character(id), false) = (request.change.affected_rows(), request.is_dry_run) {
        retirement::finish(state, &turn, id).await.map_err(|failure| {
            format!("{id} is a new character, and cannot be changed until what an older one left is retired. {failure}")
        })?;
    }
    let (plan, changed, snapshot) = retry_conflicts(state.host, async || attempt(state, &turn, request).await).await?;
    let mut published = if request.is_dry_run { Ok(()) } else { publish(state, turn, &plan).await };
    // Asking for what is so already is how a caller mends a player whose access has gone stale.
    if let (Changed::Officer(record), true) = (&changed, plan.edits.is_empty() && !request.is_dry_run) {
        published = state.online.reload(std::slice::from_ref(&record.identifier)).await;
    }
    Ok(AppliedChange { plan, changed, snapshot, published })
}

async fn attempt(state: &State, turn: &Turn, request: &ChangeRequest) -> Outcome<(Plan, Changed, Snapshot)> {
    let ChangeRequest { origin, department_ref, change, is_dry_run } = request;
    let actor_id = origin.actor.as_ref().map(|actor| &actor.id);
    let (snapshot, checksums) = snapshot::read(state.host, department_ref, change, actor_id).await?;
    let player = actor_id.map(|id| present_player(state, id)).transpose()?;
    let (plan, changed) = roster::plan(&snapshot, player.as_ref(), change)?;
    if !is_dry_run && !plan.edits.is_empty() {
        let next = journal::next_entry(state.host).await?;
        Commit { next, origin, checksums: &checksums, plan: &plan, only_grants: change.only_grants() }
            .write(state, turn, Vec::new())
            .await?;
    } else if !is_dry_run && !plan.pending_jobs.is_empty() {
        edits::save_pending_jobs(state.host, &checksums, &plan).await?;
    }
    Ok((plan, changed, snapshot))
}

/// The actor as they are now. They may have left, or changed job, while the request waited its turn.
fn present_player(state: &State, id: &CharacterId) -> Outcome<ActingPlayer> {
    let character =
        state.online.find(&id.0).filter(|_| !state.online.is_blocked(id)).ok_or(Refusal::OtherDepartment)?;
    Ok(ActingPlayer { character, has_framework: state.bridges.has_framework() })
}
