//! Puts the link's decisions into a plan: what a change asks of the framework, and what it takes in from there.

use super::{ActingPlayer, Change, ChangePlanner, Changed};
use crate::failure::Outcome;
use crate::rules::department::Department;
use crate::rules::ids::StaffId;
use crate::rules::link::{Cause, Ladder, LinkEvent, LinkUpdate, Member, describe_job};
use crate::rules::row::RowKind;
use crate::rules::staff::{Record, Status};
use crate::text::quoted_if_spaced;

impl ChangePlanner<'_> {
    /// Notes what the framework is to do, now that a record is to be `after`.
    pub(super) fn ask_for_job(&mut self, change: &Change, after: &Record, player: Option<&ActingPlayer>) -> Outcome {
        let found = self.snapshot.links.iter().find_map(|link| Some((link, link.member(&after.identifier)?)));
        let Some((link, member)) = found else { return Ok(()) };
        let cause = if matches!(change, Change::Promote(..) | Change::SetRank(..) | Change::HireWithConsent(..)) {
            Cause::Appointment
        } else if matches!(change, Change::UpdateOfficer(_, fields) if fields.status.as_ref().is_some_and(Status::is_dismissal))
        {
            Cause::Firing
        } else {
            Cause::Edit
        };
        let Some(update) = member.caught_up(link).after_change(after, cause, &link.ladder) else { return Ok(()) };
        if let Some(grade) = update.grade_given() {
            self.authority
                .may_give_grade(grade, player.and_then(|player| player.character.work.grade_in(&after.job)))?;
        }
        if !self.plan.is_journalled() {
            match (update.changes_job(), update.state.expected_job()) {
                (false, _) => return Ok(()),
                (true, Some(_)) => self.plan.step("give", format!("{after} the job {} again", after.job)),
                (true, None) => self.plan.step("take", format!("the job {} from {after}", after.job)),
            }
        }
        self.plan.note_job(member, update);
        Ok(())
    }

    /// Takes in what the framework has changed. A job that it does not define now is left for later.
    pub(super) fn take_in_all(&mut self) -> Changed {
        for link in self.snapshot.links.iter().filter(|link| link.job.is_some()) {
            link.members.iter().for_each(|member| self.take_in(&link.department, &link.ladder, member));
            let unnamed = self.snapshot.ranks.iter().filter(|rank| rank.grade_name.is_none());
            let named = unnamed.filter_map(|rank| link.ladder.ranks.iter().find(|known| known.id == rank.id));
            self.plan.grade_names.extend(named.filter_map(|rank| Some((rank.id, rank.grade_name.clone()?))));
        }
        Changed::Nothing
    }

    pub(super) fn take_in(&mut self, department: &Department, ladder: &Ladder, member: &Member) {
        let Some(mut update) = member.catch_up(department, ladder) else { return };
        let (job, steps_before) = (&department.job, self.plan.steps.len());
        match (&member.record, update.record.take(), update.event) {
            (None, Some(record), Some(LinkEvent::Joined(grade) | LinkEvent::Regraded(grade))) => {
                self.plan.step("hire", format!("{record} into {job}, at grade {grade}"));
                self.add_record(record);
            }
            (Some(before), Some(after), _) if self.plan.change(Some(before), Some(&after)) => {
                self.describe_record(before, &after);
                if before.status.is_dismissal() && after.is_active() {
                    self.plan.warnings.push(format!(
                        "{after} was {} here, and the framework has given them the job {job} again, so they are \
                         active. To keep them out, run: mdt_lockout {}",
                        before.status,
                        quoted_if_spaced(&after.identifier.0)
                    ));
                }
            }
            _ => {}
        }
        if update.event == Some(LinkEvent::GaveForbiddenJob) && !member.is_locked_out {
            self.plan.warnings.push(format!(
                "{} was fired here, so the job {job} is taken from them again. If the framework gives it once more, \
                 that is a rehire. To keep them out, run: mdt_lockout {}",
                member.title(),
                quoted_if_spaced(&member.id.0)
            ));
        }
        if self.plan.steps.len() == steps_before {
            self.describe_event(job, member, &update);
        }
        self.plan.note_job(member, update);
    }

    /// Adds a record under the next id that is free.
    pub(super) fn add_record(&mut self, record: Record) {
        let newest = self.plan.edits.iter().rev().find(|edit| edit.kind == RowKind::Staff && edit.before.is_none());
        let id = newest.map_or(self.snapshot.free_id(RowKind::Staff), |edit| edit.id.saturating_add(1));
        self.plan.change(None, Some(&Record { id: StaffId(id), ..record }));
    }

    /// Describes a change of job that leaves the record as it is.
    fn describe_event(&mut self, job: &str, member: &Member, update: &LinkUpdate) {
        let (who, why) = (member.title(), if member.is_locked_out { "locked out" } else { "fired" });
        match update.event {
            Some(LinkEvent::Left) => self.plan.step("note", format!("that {who} has left {job}")),
            Some(LinkEvent::Joined(grade)) => {
                self.plan.step("note", format!("that {who} is in {job}, at grade {grade}"));
            }
            Some(LinkEvent::Regraded(grade)) => {
                self.plan.step("note", format!("that {who} has grade {grade} in {job}"));
            }
            Some(LinkEvent::GaveForbiddenJob) => self.plan.step(
                "take",
                format!(
                    "the job {job} ({}) from {who} again, since they are {why}",
                    describe_job(member.framework.job)
                ),
            ),
            None => {}
        }
    }
}
