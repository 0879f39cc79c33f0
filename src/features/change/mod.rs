//! The one way to change a roster: read a snapshot, authorise, plan, write with the journal, publish.

pub mod commit;
pub mod details;
pub mod retirement;

use self::commit::{Commit, publish};
use self::details::{Details, even_without_details};
use crate::failure::{Outcome, Refusal};
use crate::features::characters::{identify, members};
use crate::host::Console;
use crate::rules::change::{self, ActingPlayer, AffectedRows, Change, Changed, DepartmentRef, Snapshot};
use crate::rules::link::Link;
use crate::rules::roster::department::DepartmentType;
use crate::rules::schema::tables::{DEPARTMENTS, JOBS, RANKS, STAFF};
use crate::rules::{CharacterId, Department, DepartmentId, Plan};
use crate::state::{State, Turn};
use crate::store::journal::{self, JOB_CHANGE, Origin};
use crate::store::{Checksums, departments, edits, retry_conflicts, snapshot, undo};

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
    // Otherwise the change would go to a deleted character's record, and be retired along with it.
    if let AffectedRows::Character(id) = request.change.affected_rows()
        && !request.is_dry_run
    {
        retirement::finish(state, &turn, id).await.map_err(|failure| {
            format!(
                "{id} is a new character, and cannot be changed until the records of the deleted one with that id are \
                 moved away. {failure}"
            )
        })?;
    }
    let attempt = async |details| attempt(state, &turn, request, details).await;
    let (plan, changed, snapshot) = if let Change::Sync(..) = request.change {
        Box::pin(even_without_details(state.host, true, attempt)).await?
    } else {
        retry_conflicts(state.host, async || attempt(Details::Included).await).await?
    };
    drop(turn);
    let mut published = if request.is_dry_run { Ok(()) } else { publish(state, &plan).await };
    // A change that edits nothing still reloads the player, so that repeating a command repairs stale access.
    if let Changed::Officer(record) = &changed
        && plan.edits.is_empty()
        && !request.is_dry_run
    {
        published = state.online.reload(std::slice::from_ref(&record.identifier)).await;
    }
    Ok(AppliedChange { plan, changed, snapshot, published })
}

/// Copies into a linked department what the framework has changed, of these characters or of everyone.
pub async fn copy_from_framework(
    state: &'static State,
    turn: &Turn,
    department: DepartmentId,
    ids: Option<Vec<CharacterId>>,
) -> Outcome {
    apply_link_change(state, turn, department, Change::CopyFromFramework(ids)).await
}

/// What [`copy_from_framework`] would do, for a dry run.
pub async fn plan_copy_from_framework(
    state: &'static State,
    department: DepartmentId,
    ids: Option<Vec<CharacterId>>,
) -> Outcome<Plan> {
    let request = link_request(state, department, Change::CopyFromFramework(ids));
    let (snapshot, _) = read(state, &request, Details::Included).await?;
    Ok(change::plan(&snapshot, None, &request.change)?.0)
}

/// Starts the link afresh for a department that an undo has brought back. Deleting it deleted its job states too.
pub async fn restart_link(state: &'static State, turn: &Turn, department: DepartmentId) -> Outcome {
    let latest = undo::latest_job_changes(state.host, department).await?;
    apply_link_change(state, turn, department, Change::RestartLink(latest)).await
}

fn link_request(state: &State, department: DepartmentId, change: Change) -> ChangeRequest {
    let origin = Origin::resource(JOB_CHANGE, state.bridges.framework.resource().unwrap_or_default());
    ChangeRequest { origin, department_ref: DepartmentRef::Id(department), change, is_dry_run: false }
}

async fn apply_link_change(state: &'static State, turn: &Turn, department: DepartmentId, change: Change) -> Outcome {
    let request = link_request(state, department, change);
    let (plan, ..) = even_without_details(state.host, false, async |details| {
        let (snapshot, checksums) = read(state, &request, details).await?;
        plan_and_save(state, turn, &request, snapshot, &checksums).await
    })
    .await?;
    plan.warnings.iter().for_each(|warning| Console::resource(state.host).warn(warning));
    publish(state, &plan).await
}

async fn attempt(
    state: &'static State,
    turn: &Turn,
    request: &ChangeRequest,
    details: Details,
) -> Outcome<(Plan, Changed, Snapshot)> {
    let (mut snapshot, mut checksums) = read(state, request, details).await?;
    // What the framework has done to the character comes first, as an entry of its own.
    let ids = request.change.may_change_jobs_of();
    if !ids.is_empty() && !request.is_dry_run {
        let behind: Vec<_> =
            snapshot.links.iter().filter(|link| link.has_uncopied_change()).map(|link| link.department.id).collect();
        for department in &behind {
            Box::pin(copy_from_framework(state, turn, *department, Some(ids.clone()))).await?;
        }
        if !behind.is_empty() {
            (snapshot, checksums) = read(state, request, details).await?;
        }
    }
    plan_and_save(state, turn, request, snapshot, &checksums).await
}

async fn read(
    state: &State,
    ChangeRequest { origin, department_ref, change, .. }: &ChangeRequest,
    details: Details,
) -> Outcome<(Snapshot, Checksums)> {
    state.tables.require_ours(&[&DEPARTMENTS, &RANKS, &STAFF])?;
    let actor_id = origin.actor.as_ref().map(|actor| &actor.id);
    let (mut snapshot, mut checksums) = snapshot::read(state.host, department_ref, change, actor_id).await?;
    if let AffectedRows::Character(id) = change.affected_rows()
        && snapshot.lockouts.iter().any(|lockout| lockout.account.is_some())
    {
        snapshot.accounts = identify::accounts_of(state, id).await?;
    }
    snapshot.links = read_links(state, change, snapshot.department.as_ref(), &mut checksums).await?;
    if details == Details::LeftOut {
        for member in snapshot.links.iter_mut().flat_map(|link| &mut link.members) {
            member.framework.name.take_if(|_| member.record.is_some());
            member.framework.callsign = None;
        }
    }
    Ok((snapshot, checksums))
}

/// Reads the linked departments that a change concerns, with those of their people whom it is about.
async fn read_links(
    state: &State,
    change: &Change,
    department: Option<&Department>,
    checksums: &mut Checksums,
) -> Outcome<Vec<Link>> {
    if let Change::Sync(job, _) = change {
        let unmade = || Department {
            id: DepartmentId(0),
            job: job.name.clone(),
            title: String::new(),
            kind: DepartmentType::Ems,
            is_linked: false,
        };
        let department = department.cloned().unwrap_or_else(unmade);
        return Ok(vec![members::read_with(state, &department, Some(job.clone()), None, checksums).await?]);
    }
    let ids = match (change, change.may_change_jobs_of()) {
        (Change::CopyFromFramework(ids), _) => ids.clone(),
        (Change::RestartLink(_), _) => None,
        (_, ids) if ids.is_empty() => return Ok(Vec::new()),
        (_, ids) => Some(ids),
    };
    let concerned = if let Change::LockOut(_) = change {
        departments::all(state.host).await?
    } else {
        Vec::from_iter(department.cloned())
    };
    let mut links = Vec::new();
    for department in concerned.iter().filter(|department| members::is_linked(state, department)) {
        links.push(members::read(state, department, ids.as_deref(), checksums).await?);
    }
    Ok(links)
}

async fn plan_and_save(
    state: &'static State,
    turn: &Turn,
    request: &ChangeRequest,
    snapshot: Snapshot,
    checksums: &Checksums,
) -> Outcome<(Plan, Changed, Snapshot)> {
    let ChangeRequest { origin, change, is_dry_run, .. } = request;
    let player = origin.actor.as_ref().map(|actor| present_player(state, &actor.id)).transpose()?;
    let (plan, changed) = change::plan(&snapshot, player.as_ref(), change)?;
    if !is_dry_run && plan.is_journalled() {
        let next = journal::next_entry(state.host).await?;
        Commit { next, origin, checksums, plan: &plan, only_grants: change.only_grants() }
            .write(state, turn, Vec::new())
            .await?;
    } else if !is_dry_run && plan.job_states.len() + plan.grade_names.len() > 0 {
        state.tables.require_ours(&[&JOBS])?;
        edits::save_notes(state.host, checksums, &plan).await?;
    }
    Ok((plan, changed, snapshot))
}

/// The actor as they are now. They may have left, or changed job, while the request waited its turn.
fn present_player(state: &State, id: &CharacterId) -> Outcome<ActingPlayer> {
    let character =
        state.online.find(&id.0).filter(|_| !state.online.is_blocked(id)).ok_or(Refusal::OtherDepartment)?;
    Ok(ActingPlayer { character, has_framework: state.bridges.has_framework() })
}
