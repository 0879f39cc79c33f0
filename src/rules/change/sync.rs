//! Linking a department to a framework's job, with a rank for each of its grades.

use std::rc::Rc;

use super::{ChangePlanner, Changed, department};
use crate::failure::Outcome;
use crate::rules::link::{Grade, JobChange, JobDefinition, JobState, Member, RankGrades};
use crate::rules::roster::department::{Department, DepartmentType, Rank};
use crate::rules::roster::permissions::{Permissions, VIEW_RECORDS, VIEW_ROSTER, WHOLE_ROSTER};
use crate::rules::schema::ids::RankId;
use crate::rules::schema::row::RowKind;
use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::setadmin::FIRST_PRIORITY;
use crate::rules::setup::config::{Config, DepartmentConfig};
use crate::text::{cut, quoted_if_spaced, same_ignoring_case};

/// The space between two grades' priorities, which leaves room for ranks of the owner's.
const WIDEST_GAP: i64 = 10;

impl ChangePlanner<'_> {
    pub(super) fn link(&mut self, config: &Config, job: &JobDefinition) -> Outcome<Department> {
        let is_new_link = self.snapshot.department.as_ref().is_none_or(|department| !department.is_linked);
        let department = Rc::new(self.ensure_linked(config, job)?);
        let rank_grades =
            Rc::new(RankGrades::new(&self.snapshot.ranks, Some(job)).with_ranks(self.ensure_ranks(&department, job)));
        rank_grades.ranks.iter().try_for_each(super::ranks::check_priority)?;
        let members = self.snapshot.links.iter().flat_map(|link| &link.members);
        for member in members.clone() {
            let member =
                Member { department: Rc::clone(&department), rank_grades: Rc::clone(&rank_grades), ..member.clone() };
            let is_unrecorded = member.record.is_none()
                && member.framework.grade.is_some()
                && member.framework.grade == member.state.agreed_grade;
            let has_decision =
                member.state.pending.is_some() || (member.state.has_come_back && member.is_fired_or_locked_out());
            if !has_decision && (is_new_link || is_unrecorded) {
                self.start_from_present_job(member);
            } else {
                self.copy_from_framework(&member);
            }
        }
        let job = &department.job;
        let employees = members.filter(|member| member.framework.grade.is_some()).count();
        let made = |kind| self.plan.of_kind(kind).filter(|edit| edit.before.is_none()).count();
        let ranks = made(RowKind::Rank);
        let records = made(RowKind::Staff);
        if records > 0 {
            self.plan.step("create", format!("{records} staff record(s), of {employees} character(s) with the job"));
        }
        if is_new_link {
            self.plan.step("link", format!("{job} to the framework: hires, ranks and firings now pass both ways"));
        }
        let copied = self.plan.job_changes.len();
        let copied = if copied > 0 { format!(", and copied {copied} change(s) of job") } else { String::new() };
        self.plan.summary = Some(format!(
            "Linked {job} to the framework, with {ranks} new rank(s) and {records} new staff record(s){copied}"
        ));
        self.plan.no_change_message =
            format!("{job} is linked already, and has every grade and all {employees} employee(s).");
        Ok((*department).clone())
    }

    /// Starts again from the `latest` change of each job in the journal. A firing or a demotion stands, if the framework
    /// has not carried it out.
    pub(super) fn restart_link(&mut self, latest: &[JobChange]) -> Changed {
        for member in self.snapshot.links.iter().flat_map(|link| &link.members) {
            let latest = latest.iter().find(|change| change.id.is(&member.id.0));
            match latest.and_then(|latest| member.resume(latest)) {
                Some(state) => self.plan.note_job_state(member, state),
                // Someone who got the job meanwhile is a hire, which a rollback must find in the journal.
                None if member.record.is_none() => self.copy_from_framework(member),
                None => self.start_from_present_job(member.clone()),
            }
        }
        self.plan.summary = Some("Linked the department to the framework again".to_owned());
        Changed::Nothing
    }

    /// Starts from the job as it is. That changes no job, so it is not journalled as one, and its undo fires nobody.
    fn start_from_present_job(&mut self, mut member: Member) {
        let job = member.framework.grade;
        let former_grade = member.state.agreed_grade.or(member.state.former_grade);
        let grade_names = member.rank_grades.names.clone();
        member.state = JobState { agreed_grade: job, former_grade, grade_names, ..JobState::default() };
        if let Some(grade) = job
            && member.record.is_none()
        {
            let record = member.new_record().with_rank(member.rank_grades.rank_for(grade));
            member.state.seen_name = member.framework.name.as_ref().map(ToString::to_string);
            member.state.seen_callsign.clone_from(&record.callsign);
            self.add_record(record);
        }
        let noted = self.plan.job_states.len();
        self.copy_from_framework(&member);
        if self.plan.job_states.len() == noted {
            self.plan.note_job_state(&member, member.state.clone());
        }
    }

    fn ensure_linked(&mut self, config: &Config, job: &JobDefinition) -> Outcome<Department> {
        if let Some(before) = &self.snapshot.department {
            let after = Department { is_linked: true, ..before.clone() };
            self.plan.change(Some(before), Some(&after));
            return Ok(after);
        }
        if let Some(configured) = department::configured(config, &job.name)? {
            return Ok(self.create_department(configured, true));
        }
        let kind = if job.kind.as_deref() == Some("leo") { DepartmentType::Law } else { DepartmentType::Ems };
        if kind == DepartmentType::Ems {
            self.plan.warnings.push(format!(
                "config.lua does not have {0}, so its type is ems, which cannot look up records. If it is police, \
                 run: mdt_setdepartment {0} --type law",
                quoted_if_spaced(&job.name)
            ));
        }
        let title = cut(job.label.as_ref().unwrap_or(&job.name), NAME_WIDTH);
        let configured =
            DepartmentConfig { job: job.name.clone(), kind, title, reports: Vec::new(), licenses: Vec::new() };
        Ok(self.create_department(&configured, true))
    }

    /// Gives each rank the number that its grade has now, and returns the ranks.
    fn follow_grades(&mut self, job: &JobDefinition) -> Vec<Rank> {
        let rank_grades = RankGrades::new(&self.snapshot.ranks, Some(job));
        for (before, after) in self.snapshot.ranks.iter().zip(&rank_grades.ranks) {
            if before.grade != after.grade {
                self.plan.change(Some(before), Some(after));
            } else if before.grade_name != after.grade_name {
                self.plan.grade_names.extend(after.grade_name.clone().map(|name| (after.id, name)));
            }
        }
        for moved in rank_grades.moves(&self.snapshot.ranks) {
            self.plan.step("move", format!("rank {moved}, as in the framework"));
        }
        rank_grades.ranks
    }

    /// Makes a rank for each grade that has none, and returns all ranks. An existing rank with a grade's name is not
    /// taken over, since its permissions were not meant for everyone with that grade.
    fn ensure_ranks(&mut self, department: &Department, job: &JobDefinition) -> Vec<Rank> {
        let mut ranks = self.follow_grades(job);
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
                grade_name: grade.stored_name(),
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
