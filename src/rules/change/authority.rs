//! What a player may change. The console, and an export without an actor, may change anything.

use super::Snapshot;
use crate::failure::{Outcome, Refusal};
use crate::rules::characters::{Character, off_duty_name};
use crate::rules::roster::access::job_without_framework;
use crate::rules::roster::department::{Department, Rank};
use crate::rules::roster::lockout::is_locked_out;
use crate::rules::roster::permissions::{EDIT_RANKS, HIRE, Permissions, SET_CALLSIGN, SET_RANK, SET_STATUS};
use crate::rules::roster::staff::{Record, Status};
use crate::text::same_ignoring_case;

pub struct ActingPlayer {
    pub character: Character,
    pub has_framework: bool,
}

/// Who makes a change. It holds the acting player's record, or `None` if no player acts.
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

    /// The record with which they may use the terminal, or why they have none.
    pub fn admit<'a>(&self, records: &'a [Record]) -> Result<&'a Record, Refusal> {
        let is_of_job =
            |record: &Record| self.character.job.as_ref().is_none_or(|job| same_ignoring_case(job, &record.job));
        let active = records.iter().find(|record| record.is_active());
        // A firing in a linked department takes the job too, so with no active record a record of any job explains it.
        let halted = records.iter().find(|record| !record.is_active() && (active.is_none() || is_of_job(record)));
        self.acting_record(records).ok_or_else(|| match (halted, active) {
            (Some(record), _) if !matches!(record.status, Status::Other(_)) => {
                Refusal::NotActive { status: record.status.to_string() }
            }
            (None, Some(record)) => self.why_not_in(&record.job),
            _ => Refusal::NotStaff,
        })
    }

    fn why_not_in(&self, job: &str) -> Refusal {
        let work = &self.character.work;
        match work.grade_in(job) {
            None => Refusal::InOtherJob { wanted: job.to_owned() },
            Some(_) if work.name_of(job) == off_duty_name(job) => Refusal::OffDuty,
            Some(_) => Refusal::JobNotActive { job: job.to_owned() },
        }
    }
}

impl<'a> Authority<'a> {
    pub fn of(player: Option<&ActingPlayer>, snapshot: &'a Snapshot) -> Outcome<Self> {
        let Some(player) = player else { return Ok(Self(None)) };
        if is_locked_out(&snapshot.lockouts, &player.character.id, &player.character.accounts) {
            return Err(Refusal::OtherDepartment.into());
        }
        let department_id = snapshot.department()?.id;
        let record =
            player.acting_record(&snapshot.actor_records).filter(|record| record.department_id == department_id);
        Ok(Self(Some(record.ok_or(Refusal::OtherDepartment)?)))
    }

    pub fn require(self, permission: &str) -> Outcome {
        if self.0.is_some_and(|actor| !actor.allows(permission)) {
            return Err(Refusal::LacksPermission { permission: permission.to_owned() }.into());
        }
        Ok(())
    }

    /// Requires a permission that counts only in a department that keeps records.
    pub fn require_of_records(self, department: &Department, permission: &str) -> Outcome {
        if self.0.is_some() && !department.kind.keeps_records() {
            return Err(Refusal::KeepsNoRecords.into());
        }
        self.require(permission)
    }

    /// Judges a request that changes nothing in `record`. It succeeds only for someone who could have changed one of
    /// the fields that it names, each of which is given by its permission.
    pub fn may_leave_unchanged(self, record: &Record, permissions: &[&str]) -> Outcome {
        let may_change = |permission: &&str| {
            self.require(permission)?;
            match self.0.filter(|actor| actor.id == record.id) {
                Some(_) if *permission == SET_CALLSIGN => Ok(()),
                Some(_) => Err(Refusal::OwnRecord.into()),
                None => self.outranks(record.seniority()),
            }
        };
        permissions.iter().map(may_change).reduce(|first, other| other.or(first)).unwrap_or(Ok(()))
    }

    pub fn may_change_record(self, before: Option<&Record>, after: &Record) -> Outcome {
        let Some(actor) = self.0 else { return Ok(()) };
        let differs = |same: fn(&Record, &Record) -> bool| before.is_some_and(|before| !same(before, after));
        let rank = differs(|a, b| a.rank_id == b.rank_id);
        let status = differs(|a, b| a.status == b.status);
        let codes = match before {
            Some(before) => (&before.callsign, &before.badge_number) != (&after.callsign, &after.badge_number),
            None => after.callsign.is_some() || after.badge_number.is_some(),
        };
        let details = codes || differs(|a, b| a.name == b.name);
        let needed = [(before.is_none(), HIRE), (rank, SET_RANK), (status, SET_STATUS), (details, SET_CALLSIGN)];
        needed.iter().filter(|(is_needed, _)| *is_needed).try_for_each(|(_, permission)| self.require(permission))?;
        if after.id == actor.id {
            return if rank || status { Err(Refusal::OwnRecord.into()) } else { Ok(()) };
        }
        before.into_iter().chain([after]).try_for_each(|record| self.outranks(record.seniority()))?;
        // Reinstating someone gives them their rank's permissions as surely as promoting them does. Any other way out
        // of a suspension gives the plate check back, and so needs the same.
        let is_let_back = before.is_some_and(|before| before.status.bars_access()) && !after.status.bars_access();
        let is_given = before.is_none() || rank || is_let_back || (status && after.is_active());
        after.rank.iter().filter(|_| is_given).try_for_each(|rank| self.may_grant(&rank.permissions, None))
    }

    pub fn may_change_rank(self, before: Option<&Rank>, after: Option<&Rank>) -> Outcome {
        self.require(EDIT_RANKS)?;
        before.into_iter().chain(after).try_for_each(|rank| self.outranks(Some(rank.priority)))?;
        after.iter().try_for_each(|rank| self.may_grant(&rank.permissions, before.map(|rank| &rank.permissions)))
    }

    /// Requires that the player, whose grade in the framework is `own`, has at least this grade or is an admin.
    pub fn may_give_grade(self, grade: i64, own: Option<i64>) -> Outcome {
        if self.0.is_some_and(|actor| !actor.is_admin()) && own < Some(grade) {
            return Err(Refusal::GradeTooHigh { grade }.into());
        }
        Ok(())
    }

    pub fn outranks(self, seniority: Option<i64>) -> Outcome {
        if self.0.is_some_and(|actor| actor.seniority() <= seniority) {
            return Err(Refusal::NotSenior.into());
        }
        Ok(())
    }

    /// Requires that the player holds each of `permissions`, apart from those that the rank had `already`.
    pub fn may_grant(self, permissions: &Permissions, already: Option<&Permissions>) -> Outcome {
        let Some(actor) = self.0 else { return Ok(()) };
        let mut gained = permissions.0.iter().filter(|permission| already.is_none_or(|held| !held.allows(permission)));
        match gained.find(|permission| !actor.allows(permission)) {
            Some(lacked) => Err(Refusal::CannotGrant { permission: lacked.clone() }.into()),
            None => Ok(()),
        }
    }
}
