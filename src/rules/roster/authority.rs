//! What a player may change. The console, and an export without an actor, may change anything.

use super::Snapshot;
use crate::failure::{Failure, Outcome};
use crate::rules::access::job_without_framework;
use crate::rules::character::Character;
use crate::rules::permissions::{EDIT_RANKS, HIRE, Permissions, SET_CALLSIGN, SET_RANK, SET_STATUS};
use crate::rules::staff::{Department, Rank, Record};
use crate::text::same_ignoring_case;

pub struct ActingPlayer {
    pub character: Character,
    pub has_framework: bool,
}

/// The acting player's own record, if a player acts.
#[derive(Clone, Copy)]
pub struct Authority<'a>(pub Option<&'a Record>);

impl ActingPlayer {
    /// The active record in the department of their present job. `records` are in the order of their departments.
    pub fn acting_record<'a>(&self, records: &'a [Record]) -> Option<&'a Record> {
        let job = if self.has_framework { self.character.job.as_deref() } else { job_without_framework(records) }?;
        let is_own =
            |record: &&Record| record.identifier.is(&self.character.id.0) && same_ignoring_case(&record.job, job);
        records.iter().find(is_own).filter(|record| record.is_active())
    }
}

impl<'a> Authority<'a> {
    pub fn of(player: Option<&ActingPlayer>, snapshot: &'a Snapshot) -> Outcome<Self> {
        let Some(player) = player else { return Ok(Self(None)) };
        let department_id = snapshot.department()?.id;
        let record =
            player.acting_record(&snapshot.actor_records).filter(|record| record.department_id == department_id);
        record.map(|record| Self(Some(record))).ok_or_else(Self::outsider)
    }

    pub fn outsider() -> Failure {
        refuse("refused.department", "", "a player acts only in their own department, with an active record there")
    }

    pub fn require(self, permission: &str) -> Outcome {
        match self.0 {
            Some(actor) if !actor.allows(permission) => {
                Err(refuse("refused.permission", permission, &format!("that needs the permission {permission}")))
            }
            _ => Ok(()),
        }
    }

    pub fn require_of_records(self, department: &Department, permission: &str) -> Outcome {
        if self.0.is_some() && !department.kind.keeps_records() {
            return Err(refuse("refused.kind", "", "that is for law and judge departments"));
        }
        self.require(permission)
    }

    pub fn may_change_record(self, before: Option<&Record>, after: &Record) -> Outcome {
        let Some(actor) = self.0 else { return Ok(()) };
        let differs = |same: fn(&Record, &Record) -> bool| before.is_some_and(|before| !same(before, after));
        let (rank, status) = (differs(|a, b| a.rank_id == b.rank_id), differs(|a, b| a.status == b.status));
        let codes = match before {
            Some(before) => (&before.callsign, &before.badge_number) != (&after.callsign, &after.badge_number),
            None => after.callsign.is_some() || after.badge_number.is_some(),
        };
        let details = codes || differs(|a, b| a.name == b.name);
        let needed = [(before.is_none(), HIRE), (rank, SET_RANK), (status, SET_STATUS), (details, SET_CALLSIGN)];
        needed.iter().filter(|(is_needed, _)| *is_needed).try_for_each(|(_, permission)| self.require(permission))?;
        if after.id == actor.id {
            let own = || refuse("refused.own", "", "a player never changes their own rank or status");
            return if rank || status { Err(own()) } else { Ok(()) };
        }
        before.into_iter().chain([after]).try_for_each(|record| self.outranks(record.seniority()))?;
        // Reinstating someone gives them their rank's permissions as surely as promoting them does.
        let is_given = before.is_none() || rank || (status && after.is_active());
        after.rank.iter().filter(|_| is_given).try_for_each(|rank| self.may_grant(&rank.permissions, None))
    }

    pub fn may_change_rank(self, before: Option<&Rank>, after: Option<&Rank>) -> Outcome {
        self.require(EDIT_RANKS)?;
        before.into_iter().chain(after).try_for_each(|rank| self.outranks(Some(rank.priority)))?;
        after.iter().try_for_each(|rank| self.may_grant(&rank.permissions, before.map(|rank| &rank.permissions)))
    }

    pub fn outranks(self, seniority: Option<i64>) -> Outcome {
        if self.0.is_some_and(|actor| actor.seniority() <= seniority) {
            let rule = "a player changes only staff and ranks that are junior to their own, and leaves them junior";
            return Err(refuse("refused.seniority", "", rule));
        }
        Ok(())
    }

    pub fn may_grant(self, permissions: &Permissions, already: Option<&Permissions>) -> Outcome {
        let Some(actor) = self.0 else { return Ok(()) };
        let mut gained = permissions.0.iter().filter(|permission| already.is_none_or(|held| !held.allows(permission)));
        match gained.find(|permission| !actor.allows(permission)) {
            Some(lacked) => Err(refuse(
                "refused.grant",
                lacked,
                &format!("a player grants only what they hold, and that is not {lacked}"),
            )),
            None => Ok(()),
        }
    }
}

fn refuse(key: &'static str, detail: &str, rule: &str) -> Failure {
    Failure::refusal(key, detail, format!("Refused: {rule}."))
}
