//! The one way to change a roster: read a snapshot, authorise, plan, write with the journal, publish.

use crate::failure::{DatabaseProblem, Failure, Outcome};
use crate::host::{Source, WRITE_DEADLINE, retry_conflicts};
use crate::rules::character::Character;
use crate::rules::edit::{Edit, Plan, RowKind, RowValues};
use crate::rules::ids::{CharacterId, DepartmentId, RankId};
use crate::rules::roster::{self, ActingPlayer, Authority, Change, Changed, DepartmentRef, Snapshot};
use crate::rules::schema::tables::{DEPARTMENTS, HISTORY, HISTORY_ROWS, JOBS, RANKS, STAFF, STAGING};
use crate::sql::Sql;
use crate::state::online::Online;
use crate::store;
use crate::store::edits::{self, Basis};
use crate::store::journal::{NewEntry, Origin};

const EVENTS_PER_TICK: usize = 25;
/// With more rows than this, each stage of a change gets a tick to itself.
const LARGE_PLAN: usize = 50;

pub struct ChangeRequest {
    pub origin: Origin,
    pub place: DepartmentRef,
    pub change: Change,
    pub is_dry_run: bool,
}

pub struct AppliedChange {
    pub plan: Plan,
    pub changed: Changed,
    /// From before the change.
    pub snapshot: Snapshot,
    /// Whether online players have it yet.
    pub published: Outcome,
}

/// The character whom a request is to be judged as.
pub fn actor(online: &Online, source: Source) -> Outcome<Character> {
    online
        .character(source)
        .ok_or_else(|| format!("Refused: the actor, player {source}, has no character loaded.").into())
}

pub async fn submit(online: &'static Online, request: &ChangeRequest) -> Outcome<AppliedChange> {
    let ChangeRequest { origin, place, change, is_dry_run } = request;
    let turn = online.tables.turn.lock().await;
    online.tables.require_ours(&[&DEPARTMENTS, &RANKS, &STAFF])?;
    let (plan, changed, snapshot) = retry_conflicts(async || {
        let actor_id = origin.actor.as_ref().map(|actor| &actor.id);
        let (snapshot, basis) = store::roster::read(online.host, place, change, actor_id).await?;
        let player = actor_id.map(|id| present_player(online, id)).transpose()?;
        let (plan, changed) = roster::plan(&snapshot, player.as_ref(), change)?;
        if plan.edits.is_empty() && !plan.pending_jobs.is_empty() && !is_dry_run {
            edits::owe(online.host, &basis, &plan).await?;
        } else if !plan.edits.is_empty() && !is_dry_run {
            Write { online, origin, basis: &basis, only_grants: change.only_grants() }
                .commit(&plan, Vec::new())
                .await?;
        }
        Ok((plan, changed, snapshot))
    })
    .await?;
    drop(turn);
    let published = match &changed {
        _ if *is_dry_run => Ok(()),
        Changed::Officer(record) if plan.edits.is_empty() => {
            online.reload(std::slice::from_ref(&record.identifier)).await
        }
        _ => publish(online, &plan).await,
    };
    Ok(AppliedChange { plan, changed, snapshot, published })
}

/// The actor may have left, or changed job, while the request waited its turn.
fn present_player(online: &Online, id: &CharacterId) -> Outcome<ActingPlayer> {
    let character = online.find(&id.0).filter(|_| !online.is_blocked(id)).ok_or_else(Authority::outsider)?;
    Ok(ActingPlayer { character, has_framework: online.bridges.framework.get().is_some() })
}

/// For whoever holds the turn.
pub struct Write<'a> {
    pub online: &'static Online,
    pub origin: &'a Origin,
    pub basis: &'a Basis,
    /// If so, and it is unknown whether it was saved, online players keep what they have meanwhile.
    pub only_grants: bool,
}

impl Write<'_> {
    /// `further` are statements for the same transaction.
    pub async fn commit(&self, plan: &Plan, further: Vec<Sql>) -> Outcome {
        let Self { online, origin, basis, only_grants } = *self;
        let mut tables = vec![&HISTORY, &HISTORY_ROWS, &JOBS, &STAGING];
        tables.extend(RowKind::ALL.into_iter().filter(|kind| plan.of_kind(*kind).next().is_some()).map(RowKind::table));
        online.tables.require_ours(&tables)?;
        pause_if_large(online, plan).await;
        let entry = NewEntry { department_id: plan.department_id, ..NewEntry::new(basis.slot, origin, plan.summary()) };
        let mut statements = edits::statements(online.host, &entry, &basis.seal, plan).await?;
        statements.extend(further);
        pause_if_large(online, plan).await;
        online.host.transaction("change", statements, WRITE_DEADLINE).await.map_err(|error| -> Failure {
            match error.problem {
                DatabaseProblem::Unreachable if only_grants => online.reload_later(&concerned(online, plan)),
                _ => online.withdraw_if_maybe_saved(&concerned(online, plan), &error),
            }
            error.into_failure(basis.can_roll_back)
        })
    }
}

async fn pause_if_large(online: &Online, plan: &Plan) {
    if plan.edits.len() > LARGE_PLAN {
        online.host.next_tick().await;
    }
}

/// The characters whose access a plan may change.
fn concerned(online: &Online, plan: &Plan) -> Vec<CharacterId> {
    let mut ids = Vec::new();
    for edit in &plan.edits {
        match edit.kind {
            RowKind::Staff => {
                let [old, new] = [&edit.before, &edit.after].map(|row| row.as_ref()?.get("identifier"));
                ids.extend(
                    [old.filter(|_| old != new), new].into_iter().flatten().map(|id| CharacterId(id.to_owned())),
                );
            }
            RowKind::Rank if edit.before.is_some() => ids.extend(online.holders(RankId(edit.id))),
            RowKind::Department => ids.extend(online.everyone().into_iter().map(|(_, character)| character.id)),
            _ => {}
        }
    }
    ids
}

/// Call it without the turn: an event's handler may make a change of its own.
pub async fn publish(online: &'static Online, plan: &Plan) -> Outcome {
    pause_if_large(online, plan).await;
    let reloaded = online.reload(&concerned(online, plan)).await;
    pause_if_large(online, plan).await;
    for (done, edit) in plan.of_kind(RowKind::Staff).enumerate() {
        online.host.pace(done, EVENTS_PER_TICK).await;
        announce(online, edit);
    }
    reloaded
}

fn announce(online: &Online, edit: &Edit) {
    let rank = |row: &Option<RowValues>| row.as_ref()?.number("rank_id").map(RankId);
    let department_id = edit.get("department_id").and_then(|id| id.parse().ok()).map(DepartmentId);
    if let Some((identifier, department_id)) = edit.get("identifier").zip(department_id) {
        online.announce_rank(&CharacterId(identifier.to_owned()), department_id, rank(&edit.before), rank(&edit.after));
    }
}
