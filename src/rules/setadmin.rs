//! What `mdt_setadmin` does once `change/department.rs` has made sure of the department: first the admin rank, then the
//! staff record. Its tests plan the whole change, so they are in `change/tests/setadmin.rs`.

use std::cmp::Reverse;

use crate::rules::characters::{FullName, Subject};
use crate::rules::plan::Plan;
use crate::rules::roster::department::{Department, Rank};
use crate::rules::roster::permissions::Permissions;
use crate::rules::roster::staff::{Record, Status};
use crate::rules::schema::ids::{RankId, StaffId};

const ADMIN_RANK: &str = "Admin";
/// The priority of a department's first admin rank, which leaves room for lesser ranks.
pub const FIRST_PRIORITY: i64 = 100;

/// What the database has of the department and of the new admin.
pub struct FoundRoster<'a> {
    pub department: &'a Department,
    pub ranks: &'a [Rank],
    pub record: Option<&'a Record>,
    pub free_rank_id: RankId,
    pub free_staff_id: StaffId,
}

/// Adds to the plan what makes the character an admin, and gives their record as it is afterwards.
pub fn promote(plan: &mut Plan, found: &FoundRoster, subject: &Subject) -> Record {
    let FoundRoster { department, record: before, .. } = *found;
    let identifier = &subject.identifier;
    let job = &department.job;
    let rank = ensure_admin_rank(plan, found);
    let record = match before {
        Some(record) if record.is_active() => record.clone(),
        Some(record) => {
            plan.step("reactivate", format!("the staff record of {identifier}, which was {}", record.status));
            Record { status: Status::Active, ..record.clone() }
        }
        None => {
            let name = subject.name.clone().filter(|_| subject.is_online).unwrap_or_else(FullName::placeholder);
            let kind = if name.is_placeholder() { "placeholder name" } else { "name" };
            plan.step("create", format!("a staff record for {identifier} with the {kind} {name}"));
            Record::new(found.free_staff_id, identifier.clone(), name, department)
        }
    };
    if record.rank_id != Some(rank.id) {
        plan.step("promote", format!("{identifier} to \"{}\" in {job}", rank.name));
    }
    let awaits_character = record.awaits_character || (subject.warning.is_some() && !plan.steps.is_empty());
    let record = Record { awaits_character, ..record.with_rank(Some(&rank)) };
    plan.change(before, Some(&record));
    plan.summary = Some(format!("Made {identifier} an admin of {job}"));
    let name = subject.name.as_ref().or(Some(&record.name).filter(|name| !name.is_placeholder()));
    plan.log_summary = name.map(|name| format!("Made {name} ({identifier}) an admin of {job}"));
    plan.no_change_message = format!("{identifier} is already an active admin of {job} (rank \"{}\").", rank.name);
    record
}

fn ensure_admin_rank(plan: &mut Plan, found: &FoundRoster) -> Rank {
    let department = found.department;
    let ranks = || found.ranks.iter().filter(|rank| rank.department_id == department.id);
    if let Some(senior) =
        ranks().filter(|rank| rank.permissions.is_admin()).max_by_key(|rank| (rank.priority, Reverse(rank.id)))
    {
        return senior.clone();
    }
    // If a rank has the highest priority that the column holds, the new one ties with it rather than be refused.
    let above = |priority: i64| if priority == i64::from(i32::MAX) { priority } else { priority.saturating_add(1) };
    let priority = ranks().map(|rank| rank.priority).max().map_or(FIRST_PRIORITY, above);
    // A sync spreads its ranks out below `FIRST_PRIORITY`, and grades that are added later need that room.
    let priority = if ranks().any(|rank| rank.grade.is_some()) { priority.max(FIRST_PRIORITY) } else { priority };
    let rank = Rank {
        id: found.free_rank_id,
        department_id: department.id,
        name: ADMIN_RANK.to_owned(),
        priority,
        permissions: Permissions::everything(),
        grade: None,
        grade_name: None,
    };
    plan.change(None, Some(&rank));
    let object = format!("rank \"{ADMIN_RANK}\" in {}, with every permission and priority {priority}", department.job);
    plan.step("create", object);
    rank
}
