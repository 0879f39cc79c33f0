//! The last two steps of every change: saving its plan along with the journal, and telling those whom it concerns.

use serde::Serialize;

use crate::failure::{DatabaseProblem, Outcome};
use crate::features::discord::announce;
use crate::host::{Source, WRITE_DEADLINE_MS};
use crate::rules::discord::SavedChange;
use crate::rules::schema::tables::{HISTORY, HISTORY_JOBS, HISTORY_ROWS, JOBS, LINE_WIDTH, LockoutColumn, StaffColumn};
use crate::rules::{CharacterId, DepartmentId, Edit, Plan, RankId, RowKind, RowValues};
use crate::sql::Sql;
use crate::state::{State, Turn};
use crate::store::journal::{NewEntry, NextEntry, Origin};
use crate::store::{Checksums, edits};
use crate::text::cut;

/// Other resources' handlers run inside each event, so their time counts against ours.
const EVENTS_PER_TICK: usize = 100;

pub struct Commit<'a> {
    pub next: NextEntry,
    pub origin: &'a Origin,
    pub checksums: &'a Checksums,
    pub plan: &'a Plan,
    /// Whether the plan takes nothing away. Players then keep what they have while it is unknown whether it was saved.
    pub only_grants: bool,
}

/// The `MdtRankChange` of `types/mdt_admin.lua`.
#[derive(Serialize)]
struct RankChange<'a> {
    identifier: &'a str,
    department_id: DepartmentId,
    old_rank_id: Option<RankId>,
    rank_id: Option<RankId>,
    source: Option<Source>,
}

impl Commit<'_> {
    /// Saves the plan and the `further` statements in one transaction.
    pub async fn write(&self, state: &'static State, _: &Turn, further: Vec<Sql>) -> Outcome {
        let Self { next, origin, checksums, plan, only_grants } = *self;
        let mut tables = vec![&HISTORY, &HISTORY_ROWS, &HISTORY_JOBS, &JOBS];
        tables.extend(RowKind::all().filter(|kind| plan.of_kind(*kind).next().is_some()).map(RowKind::table));
        state.tables.require_ours(&tables)?;
        let origin = &Origin {
            reason: origin.reason.clone().or(plan.reason.as_deref().map(|reason| cut(reason, LINE_WIDTH))),
            ..origin.clone()
        };
        let entry = NewEntry { department_id: plan.department_id, ..NewEntry::new(next, origin, plan.summary()) };
        let mut statements = edits::statements(&entry, checksums, plan);
        statements.extend(further);
        let Err(error) = state.host.transaction("change", statements, WRITE_DEADLINE_MS).await else {
            announce(state, &SavedChange { log_summary: plan.log_summary.clone(), ..entry.saved() });
            return Ok(());
        };
        if only_grants && error.problem == DatabaseProblem::Unreachable {
            state.online.reload_later(&affected_characters(state, plan));
        } else {
            state.online.withdraw_if_maybe_saved(&affected_characters(state, plan), &error);
        }
        Err(error.with_rollback(next.can_roll_back).into())
    }
}

/// Brings online players up to date with a saved plan, and raises its events.
pub async fn publish(state: &State, plan: &Plan) -> Outcome {
    let reloaded = state.online.reload(&affected_characters(state, plan)).await;
    for (change, count) in plan.of_kind(RowKind::Staff).filter_map(|edit| rank_change(state, edit)).zip(1_usize..) {
        state.host.raise_event("mdt_admin:rankChanged", &change);
        if count.is_multiple_of(EVENTS_PER_TICK) {
            state.host.next_tick().await;
        }
    }
    reloaded
}

/// The characters whose access a plan may change.
fn affected_characters(State { online, .. }: &State, plan: &Plan) -> Vec<CharacterId> {
    let affected_by = |edit: &Edit| match edit.kind {
        RowKind::Staff => {
            let ids = [&edit.before, &edit.after].map(|row| row.as_ref()?.get(StaffColumn::Identifier));
            ids.into_iter().flatten().map(|id| CharacterId(id.to_owned())).collect()
        }
        RowKind::Lockout => {
            let account = edit.get(LockoutColumn::Account);
            let players = online.matching(|other| other.accounts.iter().any(|key| Some(key.as_str()) == account));
            let named = edit.get(LockoutColumn::CharacterId).map(|id| CharacterId(id.to_owned()));
            players.into_iter().map(|character| character.id).chain(named).collect()
        }
        RowKind::Rank if edit.before.is_some() => online.holders(RankId(edit.id)),
        RowKind::Department => online.everyone().into_iter().map(|(_, character)| character.id).collect(),
        RowKind::Rank
        | RowKind::Template
        | RowKind::License
        | RowKind::Charge
        | RowKind::RemovedCharge
        | RowKind::Weapon
        | RowKind::Plate => Vec::new(),
    };
    plan.edits.iter().flat_map(affected_by).chain(plan.job_states.iter().map(|(_, id, _)| id.clone())).collect()
}

fn rank_change<'a>(state: &State, edit: &'a Edit) -> Option<RankChange<'a>> {
    let rank = |row: &Option<RowValues>| row.as_ref()?.number(StaffColumn::RankId).map(RankId);
    let old_rank_id = rank(&edit.before);
    let rank_id = rank(&edit.after);
    let identifier = edit.get(StaffColumn::Identifier).filter(|_| old_rank_id != rank_id)?;
    let department_id = DepartmentId(edit.id_of(RowKind::Department)?);
    Some(RankChange { identifier, department_id, old_rank_id, rank_id, source: state.online.source_of(identifier) })
}
