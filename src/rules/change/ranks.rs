//! Making, changing and deleting a rank.

use super::{ChangePlanner, Snapshot};
use crate::failure::{Outcome, Refusal, fail};
use crate::rules::roster::department::Rank;
use crate::rules::roster::permissions::Permissions;
use crate::rules::schema::ids::RankId;
use crate::rules::schema::row::RowKind;
use crate::text::same_ignoring_case;

/// The most ranks that a department can have. It lets one query read them all.
const MAX_RANKS: usize = 100;
const MAX_PERMISSIONS: usize = 200;

/// The fields to change. One that is `None` stays as it is.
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

impl ChangePlanner<'_> {
    /// Makes a rank. If no priority is given, it goes below all others.
    pub(super) fn create_rank(&mut self, fields: &RankFields) -> Outcome<Rank> {
        let department = self.snapshot.department()?;
        let name = fields.name.clone().ok_or("data.name is missing.")?;
        let lowest = self.snapshot.ranks.iter().map(|rank| rank.priority).min();
        let rank = fields.apply(&Rank {
            id: RankId(self.snapshot.free_id(RowKind::Rank)),
            department_id: department.id,
            name,
            priority: lowest.map_or(0, |lowest| lowest.saturating_sub(1).min(0)),
            permissions: Permissions::default(),
            grade: None,
            grade_name: None,
        });
        self.authority.may_change_rank(None, Some(&rank))?;
        if self.snapshot.ranks.len() >= MAX_RANKS {
            return Err(Refusal::TooManyRanks { limit: MAX_RANKS, job: department.job.clone() }.into());
        }
        check(self.snapshot, None, &rank)?;
        self.plan.change(None, Some(&rank));
        self.plan.step(
            "create",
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

    pub(super) fn update_rank(&mut self, id: RankId, fields: &RankFields) -> Outcome<Rank> {
        let before = self.snapshot.rank(id)?;
        let job = &self.snapshot.department()?.job;
        let after = fields.apply(before);
        self.authority.may_change_rank(Some(before), Some(&after))?;
        check(self.snapshot, Some(before), &after)?;
        self.plan.change(Some(before), Some(&after));
        let name = &after.name;
        self.plan.no_change_message = format!(
            "Rank \"{name}\" of {job} has priority {} and the permissions {}.",
            after.priority,
            after.permissions.stored()
        );
        if before.name != after.name {
            self.plan.step("rename", format!("rank \"{}\" of {job} to \"{name}\"", before.name));
        }
        if before.priority != after.priority {
            self.plan.step(
                "move",
                format!("rank \"{name}\" of {job} from priority {} to {}", before.priority, after.priority),
            );
        }
        let old = &before.permissions;
        let new = &after.permissions;
        let [gained, lost] = [new.not_allowed_by(old), old.not_allowed_by(new)].map(|listed| listed.join(", "));
        if !gained.is_empty() {
            self.plan.step("give", format!("rank \"{name}\" of {job} the permission(s) {gained}"));
        }
        if !lost.is_empty() {
            self.plan.step("take", format!("the permission(s) {lost} from rank \"{name}\" of {job}"));
        }
        // A rank that loses `*` may keep most of what that covered.
        if old != new && ((gained.is_empty() && lost.is_empty()) || (old.is_admin() && !new.is_admin())) {
            self.plan.step("set", format!("the permissions of rank \"{name}\" of {job} to {}", new.stored()));
        }
        Ok(after)
    }

    /// Deletes a rank and takes it from its holders. The foreign key would do that too, but outside the journal.
    pub(super) fn delete_rank(&mut self, id: RankId) -> Outcome<Rank> {
        let rank = self.snapshot.rank(id)?;
        let job = &self.snapshot.department()?.job;
        self.authority.may_change_rank(Some(rank), None)?;
        for holder in &self.snapshot.records {
            self.plan.change(Some(holder), Some(&holder.clone().with_rank(None)));
        }
        self.plan.change(Some(rank), None);
        self.plan
            .step("delete", format!("rank \"{}\" of {job}, which {} held", rank.name, self.snapshot.records.len()));
        Ok(rank.clone())
    }
}

fn check(snapshot: &Snapshot, before: Option<&Rank>, rank: &Rank) -> Outcome {
    let is_namesake = |other: &Rank| other.id != rank.id && same_ignoring_case(&other.name, &rank.name);
    if before.is_none_or(|before| before.name != rank.name) && snapshot.ranks.iter().any(is_namesake) {
        return Err(Refusal::RankNameTaken { name: rank.name.clone() }.into());
    }
    if rank.permissions.0.len() > MAX_PERMISSIONS.max(before.map_or(0, |before| before.permissions.0.len())) {
        fail!("A rank can have {MAX_PERMISSIONS} permissions.");
    }
    check_priority(rank)
}

/// Refuses a rank that was put below the lowest priority that the column holds.
pub(super) fn check_priority(rank: &Rank) -> Outcome {
    if rank.priority < i32::MIN.into() {
        fail!(
            "There is no room for the rank \"{}\" below the others, since no priority is lower than {}. Give the \
             lowest ranks a higher priority first. Nothing was changed.",
            rank.name,
            i32::MIN
        );
    }
    Ok(())
}
