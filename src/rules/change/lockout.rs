//! Locking a player out of every department, and ending that. Their records stay as they are.

use super::{Change, ChangePlanner, Changed};
use crate::failure::{Outcome, Refusal};
use crate::rules::characters::Character;
use crate::rules::link::Member;
use crate::rules::roster::lockout::{Account, Lockout, is_locked_out};
use crate::rules::roster::staff::Record;
use crate::rules::schema::row::RowKind;
use crate::text::quoted_if_spaced;

impl ChangePlanner<'_> {
    pub(super) fn lock_out(&mut self, account: &Account) -> Changed {
        for (character, new_id) in account.characters.iter().zip(self.snapshot.free_id(RowKind::Lockout)..) {
            let before = self.snapshot.lockouts.iter().find(|lockout| lockout.character_id.is(&character.id.0));
            let mut after =
                before.cloned().unwrap_or(Lockout { id: new_id, character_id: character.id.clone(), account: None });
            after.account = after.account.or(account.keys.first().cloned());
            match (self.plan.change(before, Some(&after)), before) {
                (true, None) => {
                    self.plan.step("lock", format!("{} out of every department", title(character)));
                    self.take_jobs(character);
                }
                (true, Some(_)) => {
                    self.plan.step("widen", format!("the lockout of {} to their player", title(character)));
                }
                (false, _) => {}
            }
        }
        self.plan
            .no_change_message
            .extend(account.characters.first().map(|named| format!("{} is locked out already.", title(named))));
        Changed::Nothing
    }

    fn take_jobs(&mut self, character: &Character) {
        for member in self.snapshot.links.iter().filter_map(|link| link.member(&character.id)).map(Member::caught_up) {
            if member.state.expected_grade().is_some() {
                let when = if member.is_online() { "" } else { ", at their next join" };
                self.plan.step("take", format!("the job {} from them{when}", member.department.job));
                self.plan.note_job(&member, member.remove(None));
            }
        }
    }

    pub(super) fn end_lockout(&mut self, account: &Account) -> Changed {
        let lockouts = &self.snapshot.lockouts;
        let is_theirs = |lockout: &&Lockout| {
            account.characters.iter().any(|character| lockout.covers(&character.id, &account.keys))
        };
        // Qbox knows one account by two licences, and the rows may have the other.
        let stored_keys: Vec<_> =
            lockouts.iter().filter(is_theirs).filter_map(|lockout| lockout.account.clone()).collect();
        for lockout in lockouts {
            if is_theirs(&lockout) || lockout.account.as_ref().is_some_and(|key| stored_keys.contains(key)) {
                self.plan.change(Some(lockout), None);
                self.plan.step("end", format!("the lockout of {}", lockout.character_id));
            }
        }
        self.plan
            .no_change_message
            .extend(account.characters.first().map(|named| format!("{} is not locked out.", named.id)));
        Changed::Nothing
    }

    /// Refuses every way of hiring someone who is locked out. They can still be demoted, suspended and fired.
    pub(super) fn refuse_if_locked_out(&self, change: &Change, after: &Record) -> Outcome {
        let is_return = after.is_active() && self.snapshot.record().is_none_or(|before| !before.is_active());
        let is_hire = is_return || !matches!(change, Change::UpdateOfficer(..));
        if is_hire && is_locked_out(&self.snapshot.lockouts, &after.identifier, &self.snapshot.accounts) {
            return Err(Refusal::LockedOut { id: quoted_if_spaced(&after.identifier.0) }.into());
        }
        Ok(())
    }
}

fn title(Character { id, name, .. }: &Character) -> String {
    name.as_ref().map_or_else(|| id.to_string(), |name| format!("{name} ({id})"))
}
