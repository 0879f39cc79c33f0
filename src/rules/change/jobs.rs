//! Puts the link's decisions into a plan: what a change asks of the framework, and what it copies from there.

use super::{ActingPlayer, Change, ChangePlanner, Changed};
use crate::failure::Outcome;
use crate::rules::link::{Cause, LinkEvent, Member, grade_in_words};
use crate::rules::roster::staff::{Record, Status};
use crate::rules::schema::ids::StaffId;
use crate::rules::schema::row::RowKind;
use crate::text::quoted_if_spaced;

impl ChangePlanner<'_> {
    /// Notes what the framework is to do, now that a record is to be `after`.
    pub(super) fn ask_for_job(&mut self, change: &Change, after: &Record, player: Option<&ActingPlayer>) -> Outcome {
        let Some(member) = self.snapshot.links.iter().find_map(|link| link.member(&after.identifier)) else {
            return Ok(());
        };
        let cause = if matches!(change, Change::SetAdmin(..) | Change::SetRank(..) | Change::HireWithConsent(..)) {
            Cause::Appointment
        } else if matches!(change, Change::UpdateOfficer(_, fields) if fields.status.as_ref().is_some_and(Status::is_dismissal))
        {
            Cause::Firing
        } else {
            Cause::Edit
        };
        // The change was planned on the record as it is stored, which a dry run has not brought up to date.
        let member = &Member { record: member.record.clone(), ..member.caught_up() };
        let Some(update) = member.after_change(after, cause) else { return Ok(()) };
        if let Some(grade) = update.grade_given() {
            self.authority
                .may_give_grade(grade, player.and_then(|player| player.character.work.grade_in(&after.job)))?;
        }
        if !self.plan.is_journalled() {
            match (update.changes_job(), update.state.expected_grade()) {
                (false, _) => return Ok(()),
                (true, Some(_)) => self.plan.step("give", format!("{after} the job {} again", after.job)),
                (true, None) => self.plan.step("take", format!("the job {} from {after}", after.job)),
            }
        }
        self.plan.note_job(member, update);
        Ok(())
    }

    /// Copies what the framework has changed. A job that it does not define now is left for later.
    pub(super) fn copy_all_from_framework(&mut self) -> Changed {
        for link in self.snapshot.links.iter().filter(|link| link.definition.is_some()) {
            link.members.iter().for_each(|member| self.copy_from_framework(member));
            let unnamed = self.snapshot.ranks.iter().filter(|rank| rank.grade_name.is_none());
            let named = unnamed.filter_map(|rank| link.rank_grades.ranks.iter().find(|known| known.id == rank.id));
            self.plan.grade_names.extend(named.filter_map(|rank| Some((rank.id, rank.grade_name.clone()?))));
        }
        Changed::Nothing
    }

    pub(super) fn copy_from_framework(&mut self, member: &Member) {
        let Some(mut update) = member.catch_up() else { return };
        let steps_before = self.plan.steps.len();
        match (&member.record, update.record.take(), member.framework.grade) {
            (None, Some(record), Some(grade)) => {
                self.plan.step("hire", format!("{record} into {}, at grade {grade}", record.job));
                self.add_record(record);
            }
            (Some(before), Some(after), _) if self.plan.change(Some(before), Some(&after)) => {
                self.describe_record(before, &after);
            }
            _ => {}
        }
        if let Some(event) = update.event {
            if self.plan.steps.len() == steps_before {
                self.describe_event(member, event);
            }
            self.warn_of_event(member, event);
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
    fn describe_event(&mut self, member: &Member, event: LinkEvent) {
        let who = member.title();
        let job = &member.department.job;
        match event {
            LinkEvent::Left => self.plan.step("note", format!("that {who} has left {job}")),
            LinkEvent::Joined(grade) => self.plan.step("note", format!("that {who} is in {job}, at grade {grade}")),
            LinkEvent::Regraded(grade) | LinkEvent::GaveBack(grade) => {
                self.plan.step("note", format!("that {who} has grade {grade} in {job}"));
            }
            LinkEvent::GaveForbiddenJob => {
                let has = grade_in_words(member.framework.grade);
                let why = if member.is_locked_out { "locked out" } else { "fired" };
                self.plan.step("take", format!("the job {job} ({has}) from {who} again, since they are {why}"));
            }
        }
    }

    /// Tells the owner where the framework has gone against a change made here.
    fn warn_of_event(&mut self, member: &Member, event: LinkEvent) {
        let who = member.title();
        let id = quoted_if_spaced(&member.id.0);
        let job = quoted_if_spaced(&member.department.job);
        let warning = match event {
            LinkEvent::GaveBack(grade) => {
                let stop = format!("To stop that, run: mdt_setstatus {id} {job} fired");
                self.plan
                    .reason
                    .get_or_insert(format!("The framework gave back a grade that was taken away here. {stop}"));
                format!(
                    "The framework has given {who} grade {grade} in {job} back, which was taken away here, and their \
                     record follows. If no boss did that, a multi-job or Discord script remembers the old grade. {stop}"
                )
            }
            LinkEvent::GaveForbiddenJob if member.is_locked_out => format!(
                "{who} is locked out, so the job {job} is taken from them whenever it comes. This is said once. To end \
                 that, run: mdt_lockout {id} --off"
            ),
            LinkEvent::GaveForbiddenJob => {
                let rank = member.framework.grade.and_then(|grade| member.rank_grades.rank_for(grade));
                format!(
                    "{who} was fired here, so the job {job} is taken from them again, whoever gives it. This is said \
                     once. To hire them, run: mdt_setrank {id} {job} {}",
                    rank.map_or_else(|| "<rank>".to_owned(), |rank| quoted_if_spaced(&rank.name))
                )
            }
            LinkEvent::Left | LinkEvent::Joined(_) | LinkEvent::Regraded(_) => return,
        };
        self.plan.warnings.push(warning);
    }
}
