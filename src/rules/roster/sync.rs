//! A framework's job as a roster: linking a department, and a record following its character's grade.

use std::collections::HashMap;

use serde::Deserialize;

use super::promotion::FIRST_PRIORITY;
use super::{ChangePlanner, department};
use crate::failure::Outcome;
use crate::rules::character::FullName;
use crate::rules::config::{Config, DepartmentConfig};
use crate::rules::department::{Department, DepartmentType, Rank};
use crate::rules::ids::{CharacterId, RankId, StaffId};
use crate::rules::link::JobChange;
use crate::rules::permissions::{Permissions, VIEW_RECORDS, VIEW_ROSTER, WHOLE_ROSTER};
use crate::rules::row::RowKind;
use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::staff::{Record, Status};
use crate::text::{cut, quoted_if_spaced, same_ignoring_case};

/// The space between two grades' priorities, which leaves room for ranks of the owner's.
const WIDEST_GAP: i64 = 10;

/// A job as the framework defines it.
#[derive(Deserialize)]
pub struct Job {
    pub name: String,
    pub label: Option<String>,
    /// Its grades, the lowest first.
    pub grades: Vec<Grade>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Grade {
    pub level: i64,
    pub name: Option<String>,
    /// Whether it is the boss's grade. It is `None` where the framework marks no grade as one.
    pub is_boss: Option<bool>,
}

pub struct Employee {
    pub id: CharacterId,
    pub name: FullName,
    pub callsign: Option<String>,
    pub grade: i64,
}

pub struct JobWithEmployees {
    pub job: Job,
    pub employees: Vec<Employee>,
}

impl ChangePlanner<'_> {
    pub(super) fn link(
        &mut self,
        config: &Config,
        JobWithEmployees { job, employees }: &JobWithEmployees,
    ) -> Outcome<Department> {
        let department = self.ensure_linked(config, job)?;
        let ranks = self.ensure_ranks(&department, job);
        ranks.iter().try_for_each(super::ranks::check_priority)?;
        let mut ids: HashMap<_, _> =
            self.snapshot.records.iter().map(|record| (record.identifier.key(), record.id)).collect();
        let mut made = 0;
        for Employee { id, name, callsign, grade } in employees {
            let staff_id = *ids.entry(id.key()).or_insert_with(|| {
                let record = Record::new(
                    StaffId(self.snapshot.free_id(RowKind::Staff).saturating_add(made)),
                    id.clone(),
                    name.clone(),
                    &department,
                );
                let rank_id = rank_for(&ranks, *grade).map(|rank| rank.id);
                made += 1;
                self.plan.change(None, Some(&Record { rank_id, callsign: callsign.clone(), ..record }));
                record.id
            });
            self.plan.seen_grades.push((*grade, staff_id));
        }
        let job = &department.job;
        if made > 0 {
            self.plan
                .step("create", format!("{made} staff record(s), of {} character(s) with the job", employees.len()));
        }
        if self.plan.is_new_link {
            self.plan.step("link", format!("{job} to the framework: hires, ranks and firings now pass both ways"));
        }
        let new_ranks = self.plan.of_kind(RowKind::Rank).count();
        self.plan.summary =
            Some(format!("Linked {job} to the framework, with {new_ranks} new rank(s) and {made} new staff record(s)"));
        self.plan.no_change_message =
            format!("{job} is linked already, and has every grade and all {} employee(s).", employees.len());
        Ok(department)
    }

    fn ensure_linked(&mut self, config: &Config, job: &Job) -> Outcome<Department> {
        if let Some(before) = &self.snapshot.department {
            let after = Department { is_linked: true, ..before.clone() };
            self.plan.is_new_link = self.plan.change(Some(before), Some(&after));
            return Ok(after);
        }
        self.plan.is_new_link = true;
        if let Some(configured) = department::configured(config, &job.name)? {
            return Ok(self.create_department(configured, true));
        }
        self.plan.warnings.push(format!(
            "config.lua does not have {0}, so its type is ems, which cannot look up records. If it is police, run: \
             mdt_setdepartment {0} --type law",
            quoted_if_spaced(&job.name)
        ));
        let title = cut(job.label.as_ref().unwrap_or(&job.name), NAME_WIDTH);
        let configured = DepartmentConfig {
            job: job.name.clone(),
            kind: DepartmentType::Ems,
            title,
            reports: Vec::new(),
            licenses: Vec::new(),
        };
        Ok(self.create_department(&configured, true))
    }

    /// Makes a rank for each grade that has none, and returns all ranks. An existing rank with a grade's name is not
    /// taken over, since its permissions were not meant for everyone with that grade.
    fn ensure_ranks(&mut self, department: &Department, job: &Job) -> Vec<Rank> {
        let mut ranks = self.snapshot.ranks.clone();
        let admins = ranks.iter().filter(|rank| rank.permissions.is_admin());
        let ceiling = admins.map(|rank| rank.priority).min().unwrap_or(FIRST_PRIORITY);
        let count = i64::try_from(job.grades.len()).unwrap_or(i64::MAX);
        let gap = (ceiling / count.saturating_add(1)).clamp(1, WIDEST_GAP);
        let lowest = gap.min(ceiling.saturating_sub(count));
        let mut next_id = self.snapshot.free_id(RowKind::Rank);
        for (grade, place) in job.grades.iter().zip(1..) {
            if ranks.iter().any(|rank| rank.grade == Some(grade.level)) {
                continue;
            }
            let graded = || ranks.iter().filter_map(|rank| Some((rank.grade?, rank.priority)));
            let below = graded().filter(|(level, _)| *level < grade.level).map(|(_, priority)| priority).max();
            let above = graded().filter(|(level, _)| *level > grade.level).map(|(_, priority)| priority).min();
            let limit = above.unwrap_or(ceiling).min(ceiling).saturating_sub(1);
            let is_boss = grade.is_boss.unwrap_or(place == count);
            let permissions = [VIEW_ROSTER, VIEW_RECORDS].into_iter().chain(is_boss.then_some(WHOLE_ROSTER));
            let rank = Rank {
                id: RankId(next_id),
                department_id: department.id,
                name: free_name(&ranks, grade),
                priority: below.map_or(lowest, |below| below.saturating_add(gap)).min(limit),
                permissions: Permissions(permissions.map(str::to_owned).collect()),
                grade: Some(grade.level),
            };
            next_id = next_id.saturating_add(1);
            self.plan.change(None, Some(&rank));
            self.plan.step(
                "create",
                format!("rank \"{}\" for grade {}, with {}", rank.name, grade.level, rank.permissions.0.join(", ")),
            );
            ranks.push(rank);
        }
        ranks
    }

    pub(super) fn unlink(&mut self) -> Outcome<Department> {
        let before = self.snapshot.department()?;
        let after = Department { is_linked: false, ..before.clone() };
        if self.plan.change(Some(before), Some(&after)) {
            self.plan.step("unlink", format!("{} from the framework. Its ranks and staff stay", before.job));
        }
        self.plan.no_change_message = format!("{} is not linked.", before.job);
        Ok(after)
    }

    pub(super) fn follow(&mut self, job_change: &JobChange) -> Outcome<Department> {
        let (department, before) = (self.snapshot.department()?, self.snapshot.record());
        let JobChange { character, grade, is_new_job, checksum } = job_change;
        // If the record has changed since this was decided, the link compares it with the job again afterwards.
        if !department.is_linked || before.map(|record| record.checksum) != *checksum {
            return Ok(department.clone());
        }
        let rank = rank_for(&self.snapshot.ranks, *grade);
        let Some(before) = before else {
            let (id, name) = (
                StaffId(self.snapshot.free_id(RowKind::Staff)),
                character.name.clone().unwrap_or_else(FullName::placeholder),
            );
            let record = Record::new(id, character.id.clone(), name, department).with_rank(rank);
            self.plan.step("hire", format!("{record} into {}, at grade {grade}", department.job));
            self.plan.change(None, Some(&Record { callsign: character.work.callsign.clone(), ..record }));
            return Ok(department.clone());
        };
        let is_rehired = *is_new_job && before.status.is_former();
        // A rehire loses a rank that has no grade, or any boss could give a former admin their powers back.
        let keeps_rank = before.rank.as_ref().is_some_and(|held| held.grade.is_none()) && !is_rehired;
        let after = if keeps_rank { before.clone() } else { before.clone().with_rank(rank) };
        let after = Record { status: if is_rehired { Status::Active } else { after.status.clone() }, ..after };
        self.plan.change(Some(before), Some(&after));
        self.describe_record(before, &after);
        Ok(department.clone())
    }
}

fn free_name(ranks: &[Rank], Grade { level, name, .. }: &Grade) -> String {
    match name.as_deref().map(|name| cut(name.trim(), NAME_WIDTH - 20)).filter(|name| !name.is_empty()) {
        Some(name) if ranks.iter().any(|rank| same_ignoring_case(&rank.name, &name)) => {
            format!("{name} (grade {level})")
        }
        Some(name) => name,
        None => format!("Grade {level}"),
    }
}

/// The rank for a grade, or else for the nearest grade below it.
fn rank_for(ranks: &[Rank], grade: i64) -> Option<&Rank> {
    ranks.iter().filter(|rank| rank.grade.is_some_and(|level| level <= grade)).max_by_key(|rank| rank.grade)
}
