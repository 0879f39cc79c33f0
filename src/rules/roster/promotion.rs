//! The state machine of `mdt_setadmin`: the department, then the admin rank, then the staff record.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::{Snapshot, department, officers};
use crate::failure::Outcome;
use crate::rules::character::{FullName, Subject};
use crate::rules::config::Config;
use crate::rules::department::{Department, Rank};
use crate::rules::ids::{RankId, StaffId};
use crate::rules::permissions::Permissions;
use crate::rules::plan::Plan;
use crate::rules::row::RowKind;
use crate::rules::staff::{Record, Status};
use crate::text::{excerpt, join};

const ADMIN_RANK: &str = "Admin";
/// The priority of a department's first admin rank, which leaves room for lesser ranks.
pub(super) const FIRST_PRIORITY: i64 = 100;

pub fn plan(plan: &mut Plan, snapshot: &Snapshot, config: &Config, subject: &Subject) -> Outcome<Record> {
    let department = ensure_department(plan, snapshot, config)?;
    officers::refuse_lookalike_id(snapshot, &subject.identifier)?;
    let rank = ensure_admin_rank(plan, snapshot, &department);
    let (identifier, job, before) = (&subject.identifier, &department.job, snapshot.record());
    let record = match before {
        Some(record) if record.is_active() => record.clone(),
        Some(record) => {
            plan.step(
                "reactivate",
                "Reactivated",
                format!("the staff record of {identifier}, which was {}", record.status),
            );
            Record { status: Status::Active, ..record.clone() }
        }
        None => {
            let name = subject.name.clone().filter(|_| subject.is_online).unwrap_or_else(FullName::placeholder);
            let kind = if name.is_placeholder() { "placeholder name" } else { "name" };
            plan.step("create", "Created", format!("a staff record for {identifier} with the {kind} {name}"));
            Record::new(StaffId(snapshot.free_id(RowKind::Staff)), identifier.clone(), name, &department)
        }
    };
    if record.rank_id != Some(rank.id) {
        plan.step("promote", "Promoted", format!("{identifier} to \"{}\" in {job}", rank.name));
    }
    let awaits_character = record.awaits_character || (subject.warning.is_some() && !plan.steps.is_empty());
    let record = Record { awaits_character, ..record.with_rank(Some(&rank)) };
    plan.change(before, Some(&record));
    plan.summary = Some(format!("Made {identifier} an admin of {job}"));
    plan.no_change_message = format!("{identifier} is already an active admin of {job} (rank \"{}\").", rank.name);
    Ok(record)
}

fn ensure_department(plan: &mut Plan, snapshot: &Snapshot, config: &Config) -> Outcome<Department> {
    let (None, super::DepartmentRef::Job(job)) = (&snapshot.department, &snapshot.department_ref) else {
        return snapshot.department().cloned();
    };
    let configured = department::configured(config, job)?.ok_or_else(|| {
        let stored = snapshot.departments.iter().map(|other| other.job.clone());
        let known: BTreeSet<_> = stored.chain(config.departments.iter().map(|other| other.job.clone())).collect();
        format!(
            "There is no department for the job \"{}\". Known jobs: {}. Use one of those, or add it to departments in \
             config.lua. Nothing was changed.",
            excerpt(job, 50),
            if known.is_empty() { "none".into() } else { join(known, ", ") }
        )
    })?;
    Ok(department::create(plan, snapshot, configured, false))
}

fn ensure_admin_rank(plan: &mut Plan, snapshot: &Snapshot, department: &Department) -> Rank {
    let ranks = || snapshot.ranks.iter().filter(|rank| rank.department_id == department.id);
    if let Some(senior) =
        ranks().filter(|rank| rank.permissions.is_admin()).max_by_key(|rank| (rank.priority, Reverse(rank.id)))
    {
        return senior.clone();
    }
    // At the column's limit a tie is the best there is, and better than refusing a recovery.
    let above = |priority: i64| if priority == i64::from(i32::MAX) { priority } else { priority.saturating_add(1) };
    let priority = ranks().map(|rank| rank.priority).max().map_or(FIRST_PRIORITY, above);
    // The grades of a link were spread out to leave room under this.
    let priority = if ranks().any(|rank| rank.grade.is_some()) { priority.max(FIRST_PRIORITY) } else { priority };
    let rank = Rank {
        id: RankId(snapshot.free_id(RowKind::Rank)),
        department_id: department.id,
        name: ADMIN_RANK.to_owned(),
        priority,
        permissions: Permissions::everything(),
        grade: None,
    };
    plan.change(None, Some(&rank));
    let object = format!("rank \"{ADMIN_RANK}\" in {}, with every permission and priority {priority}", department.job);
    plan.step("create", "Created", object);
    rank
}
