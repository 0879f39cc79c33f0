//! Making, changing and deleting a rank.

use super::{Authority, Snapshot};
use crate::failure::{Failure, Outcome, fail};
use crate::rules::edit::{Plan, RowKind};
use crate::rules::ids::RankId;
use crate::rules::permissions::Permissions;
use crate::rules::staff::Rank;
use crate::text::same_ignoring_case;

/// So that a department's ranks can always be read at once.
const MAX_RANKS: usize = 100;
const MAX_PERMISSIONS: usize = 200;

/// What is `None` stays as it is.
#[derive(Clone, Default)]
pub struct RankFields {
    pub name: Option<String>,
    pub priority: Option<i64>,
    pub permissions: Option<Vec<String>>,
    pub granted: Vec<String>,
    pub revoked: Vec<String>,
}

impl RankFields {
    fn apply(&self, rank: &Rank) -> Rank {
        let mut permissions = self
            .permissions
            .as_ref()
            .map_or_else(|| rank.permissions.clone(), |wanted| rank.permissions.with_ours(wanted));
        self.granted.iter().for_each(|permission| permissions.grant(permission));
        self.revoked.iter().for_each(|permission| permissions.revoke(permission));
        Rank {
            name: self.name.clone().unwrap_or_else(|| rank.name.clone()),
            priority: self.priority.unwrap_or(rank.priority),
            permissions,
            ..rank.clone()
        }
    }
}

/// With no priority, it goes below all others.
pub fn create(plan: &mut Plan, snapshot: &Snapshot, authority: Authority, fields: &RankFields) -> Outcome<Rank> {
    let department = snapshot.department()?;
    let name = fields.name.clone().ok_or("data.name is missing.")?;
    let lowest = snapshot.ranks.iter().map(|rank| rank.priority).min();
    let rank = fields.apply(&Rank {
        id: RankId(snapshot.free_id(RowKind::Rank)),
        department_id: department.id,
        name,
        priority: lowest.map_or(0, |lowest| lowest.saturating_sub(1).min(0)),
        permissions: Permissions::default(),
        grade: None,
    });
    authority.may_change_rank(None, Some(&rank))?;
    if snapshot.ranks.len() >= MAX_RANKS {
        let text = format!("A department can have {MAX_RANKS} ranks, and {} has them.", department.job);
        return Err(Failure::refusal("refused.many_ranks", &MAX_RANKS.to_string(), text));
    }
    check(snapshot, None, &rank)?;
    plan.change(None, Some(&rank));
    plan.step(
        "create",
        "Created",
        format!(
            "rank \"{}\" in {}, with priority {} and the permissions {}",
            rank.name,
            department.job,
            rank.priority,
            rank.permissions.stored()
        ),
    );
    Ok(rank)
}

pub fn update(
    plan: &mut Plan,
    snapshot: &Snapshot,
    authority: Authority,
    id: RankId,
    fields: &RankFields,
) -> Outcome<Rank> {
    let (before, job) = (snapshot.rank(id)?, &snapshot.department()?.job);
    let after = fields.apply(before);
    authority.may_change_rank(Some(before), Some(&after))?;
    check(snapshot, Some(before), &after)?;
    plan.change(Some(before), Some(&after));
    let name = &after.name;
    if before.name != after.name {
        plan.step("rename", "Renamed", format!("rank \"{}\" of {job} to \"{name}\"", before.name));
    }
    if before.priority != after.priority {
        plan.step(
            "move",
            "Moved",
            format!("rank \"{name}\" of {job} from priority {} to {}", before.priority, after.priority),
        );
    }
    if before.permissions != after.permissions {
        plan.step(
            "set",
            "Set",
            format!("the permissions of rank \"{name}\" of {job} to {}", after.permissions.stored()),
        );
    }
    Ok(after)
}

/// The foreign key would take the rank from its holders too, but unjournalled.
pub fn delete(plan: &mut Plan, snapshot: &Snapshot, authority: Authority, id: RankId) -> Outcome<Rank> {
    let (rank, job) = (snapshot.rank(id)?, &snapshot.department()?.job);
    authority.may_change_rank(Some(rank), None)?;
    for holder in &snapshot.records {
        plan.change(Some(holder), Some(&holder.clone().with_rank(None)));
    }
    plan.change(Some(rank), None);
    plan.step("delete", "Deleted", format!("rank \"{}\" of {job}, which {} held", rank.name, snapshot.records.len()));
    Ok(rank.clone())
}

fn check(snapshot: &Snapshot, before: Option<&Rank>, rank: &Rank) -> Outcome {
    let is_namesake = |other: &Rank| other.id != rank.id && same_ignoring_case(&other.name, &rank.name);
    if before.is_none_or(|before| before.name != rank.name) && snapshot.ranks.iter().any(is_namesake) {
        let text = format!("The department has a rank named \"{}\" already.", rank.name);
        return Err(Failure::refusal("refused.rank_name", &rank.name, text));
    }
    if rank.permissions.0.len() > MAX_PERMISSIONS.max(before.map_or(0, |before| before.permissions.0.len())) {
        fail!("A rank can have {MAX_PERMISSIONS} permissions.");
    }
    Ok(())
}
