//! The state machine of `mdt_setadmin`: the department, then the admin rank, then the staff record.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::{ChangePlanner, department, officers};
use crate::failure::Outcome;
use crate::rules::character::{FullName, Subject};
use crate::rules::config::Config;
use crate::rules::department::{Department, Rank};
use crate::rules::ids::{RankId, StaffId};
use crate::rules::permissions::Permissions;
use crate::rules::row::RowKind;
use crate::rules::staff::{Record, Status};
use crate::text::{excerpt, join};

const ADMIN_RANK: &str = "Admin";
/// The priority of a department's first admin rank, which leaves room for lesser ranks.
pub(super) const FIRST_PRIORITY: i64 = 100;

impl ChangePlanner<'_> {
    pub(super) fn promote(&mut self, config: &Config, subject: &Subject) -> Outcome<Record> {
        let department = self.ensure_department(config)?;
        officers::refuse_lookalike_id(self.snapshot, &subject.identifier)?;
        let rank = self.ensure_admin_rank(&department);
        let (identifier, job, before) = (&subject.identifier, &department.job, self.snapshot.record());
        let record = match before {
            Some(record) if record.is_active() => record.clone(),
            Some(record) => {
                self.plan.step("reactivate", format!("the staff record of {identifier}, which was {}", record.status));
                Record { status: Status::Active, ..record.clone() }
            }
            None => {
                let name = subject.name.clone().filter(|_| subject.is_online).unwrap_or_else(FullName::placeholder);
                let kind = if name.is_placeholder() { "placeholder name" } else { "name" };
                self.plan.step("create", format!("a staff record for {identifier} with the {kind} {name}"));
                Record::new(StaffId(self.snapshot.free_id(RowKind::Staff)), identifier.clone(), name, &department)
            }
        };
        if record.rank_id != Some(rank.id) {
            self.plan.step("promote", format!("{identifier} to \"{}\" in {job}", rank.name));
        }
        let awaits_character = record.awaits_character || (subject.warning.is_some() && !self.plan.steps.is_empty());
        let record = Record { awaits_character, ..record.with_rank(Some(&rank)) };
        self.plan.change(before, Some(&record));
        self.plan.summary = Some(format!("Made {identifier} an admin of {job}"));
        let name = subject.name.as_ref().or(Some(&record.name).filter(|name| !name.is_placeholder()));
        self.plan.log_summary = name.map(|name| format!("Made {name} ({identifier}) an admin of {job}"));
        self.plan.no_change_message =
            format!("{identifier} is already an active admin of {job} (rank \"{}\").", rank.name);
        Ok(record)
    }

    fn ensure_department(&mut self, config: &Config) -> Outcome<Department> {
        let (None, super::DepartmentRef::Job(job)) = (&self.snapshot.department, &self.snapshot.department_ref) else {
            return self.snapshot.department().cloned();
        };
        let configured = department::configured(config, job)?.ok_or_else(|| {
            let stored = self.snapshot.departments.iter().map(|other| other.job.clone());
            let known: BTreeSet<_> = stored.chain(config.departments.iter().map(|other| other.job.clone())).collect();
            format!(
                "There is no department for the job \"{}\". Known jobs: {}. Use one of those, or add it to \
                 departments in config.lua. Nothing was changed.",
                excerpt(job, 50),
                if known.is_empty() { "none".into() } else { join(known, ", ") }
            )
        })?;
        Ok(self.create_department(configured, false))
    }

    fn ensure_admin_rank(&mut self, department: &Department) -> Rank {
        let ranks = || self.snapshot.ranks.iter().filter(|rank| rank.department_id == department.id);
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
            id: RankId(self.snapshot.free_id(RowKind::Rank)),
            department_id: department.id,
            name: ADMIN_RANK.to_owned(),
            priority,
            permissions: Permissions::everything(),
            grade: None,
            grade_name: None,
        };
        self.plan.change(None, Some(&rank));
        let object =
            format!("rank \"{ADMIN_RANK}\" in {}, with every permission and priority {priority}", department.job);
        self.plan.step("create", object);
        rank
    }
}
