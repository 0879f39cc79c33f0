//! Locking a character out of every department, and ending that. Their records stay as they are.

use super::{Change, ChangePlanner, Changed};
use crate::failure::{Outcome, Refusal};
use crate::rules::character::Subject;
use crate::rules::ids::CharacterId;
use crate::rules::lockout::Lockout;
use crate::rules::row::RowKind;
use crate::rules::staff::Record;
use crate::text::quoted_if_spaced;

impl ChangePlanner<'_> {
    pub(super) fn lock_out(&mut self, Subject { identifier, name, .. }: &Subject) -> Changed {
        let who = name.as_ref().map_or_else(|| identifier.to_string(), |name| format!("{name} ({identifier})"));
        self.plan.no_change_message = format!("{who} is locked out already.");
        if self.snapshot.is_locked_out(identifier) {
            return Changed::Nothing;
        }
        let lockout = Lockout { id: self.snapshot.free_id(RowKind::Lockout), character_id: identifier.clone() };
        self.plan.change(None, Some(&lockout));
        self.plan.step("lock", format!("{who} out of every department"));
        for link in &self.snapshot.links {
            let member = link.member(identifier).map(|member| member.caught_up(link));
            if let Some(member) = member.filter(|member| member.state.expected_job().is_some()) {
                let when = if member.is_online() { "" } else { ", at their next join" };
                self.plan.step("take", format!("the job {} from them{when}", link.department.job));
                self.plan.note_job(&member, member.remove(None));
            }
        }
        Changed::Nothing
    }

    pub(super) fn end_lockout(&mut self, identifier: &CharacterId) -> Changed {
        self.plan.no_change_message = format!("{identifier} is not locked out.");
        if let Some(lockout) = self.snapshot.lockouts.iter().find(|lockout| lockout.character_id.is(&identifier.0)) {
            self.plan.change(Some(lockout), None);
            self.plan.step("end", format!("the lockout of {identifier}"));
        }
        Changed::Nothing
    }

    /// Refuses every way of hiring someone who is locked out. They can still be demoted, suspended and fired.
    pub(super) fn refuse_if_locked_out(&self, change: &Change, after: &Record) -> Outcome {
        let is_return = after.is_active() && self.snapshot.record().is_none_or(|before| !before.is_active());
        let is_hire = is_return || !matches!(change, Change::UpdateOfficer(..));
        if is_hire && self.snapshot.is_locked_out(&after.identifier) {
            return Err(Refusal::LockedOut { id: quoted_if_spaced(&after.identifier.0) }.into());
        }
        Ok(())
    }
}
