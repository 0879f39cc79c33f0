//! Hiring, and changing a staff record.

use super::{ChangePlanner, DepartmentRef, Snapshot, gone};
use crate::failure::{Outcome, Refusal, fail};
use crate::rules::characters::{FullName, Subject};
use crate::rules::roster::department::Rank;
use crate::rules::roster::permissions::{SET_CALLSIGN, SET_RANK, SET_STATUS};
use crate::rules::roster::staff::{Record, Status};
use crate::rules::schema::ids::{CharacterId, RankId, StaffId};
use crate::rules::schema::row::RowKind;
use crate::rules::setadmin::{self, FoundRoster};
use crate::rules::setup::config::Config;
use crate::text::{excerpt, is_blank, join, same_ignoring_case};

/// The fields to change. One that is `None` stays as it is, and `Some(None)` clears it.
#[derive(Clone, Default)]
#[expect(clippy::option_option, reason = "a field is left, cleared or set")]
pub struct OfficerFields {
    pub first_name: Option<String>,
    pub last_name: Option<String>,
    pub callsign: Option<Option<String>>,
    pub badge_number: Option<Option<String>>,
    pub rank_id: Option<Option<RankId>>,
    pub status: Option<Status>,
}

impl OfficerFields {
    pub fn status(status: Status) -> Self {
        Self { status: Some(status), ..Self::default() }
    }

    pub fn rank(rank_id: Option<RankId>) -> Self {
        Self { rank_id: Some(rank_id), ..Self::default() }
    }

    /// The permissions for the fields that it names, or for any field if it names none.
    fn permissions(&self) -> Vec<&'static str> {
        let has_details = self.first_name.is_some()
            || self.last_name.is_some()
            || self.callsign.is_some()
            || self.badge_number.is_some();
        let all =
            [(SET_RANK, self.rank_id.is_some()), (SET_STATUS, self.status.is_some()), (SET_CALLSIGN, has_details)];
        let names_none = all.iter().all(|(_, is_named)| !is_named);
        all.into_iter().filter(|(_, is_named)| *is_named || names_none).map(|(permission, _)| permission).collect()
    }

    /// Refuses a name that nobody could see. A last name may be blank, for someone who has only one name.
    fn check_name(&self, name: &FullName) -> Outcome {
        if self.first_name.as_deref().is_some_and(is_blank) {
            fail!("data.first_name must not be blank. Leave it out to keep the name. Nothing was changed.");
        }
        if self.last_name.is_some() && is_blank(&name.to_string()) {
            fail!("data.last_name must not be blank, since there is no first name. Nothing was changed.");
        }
        Ok(())
    }

    fn apply(&self, snapshot: &Snapshot, mut record: Record) -> Outcome<Record> {
        let Self { first_name, last_name, callsign, badge_number, rank_id, status } = self.clone();
        if let Some(rank_id) = rank_id {
            record = record.with_rank(rank_id.map(|id| snapshot.rank(id)).transpose()?);
        }
        Ok(Record {
            name: FullName {
                first: first_name.unwrap_or(record.name.first),
                last: last_name.unwrap_or(record.name.last),
            },
            callsign: callsign.unwrap_or(record.callsign),
            badge_number: badge_number.unwrap_or(record.badge_number),
            status: status.unwrap_or(record.status),
            ..record
        })
    }
}

impl ChangePlanner<'_> {
    pub(super) fn promote(&mut self, config: &Config, subject: &Subject) -> Outcome<Record> {
        let department = self.ensure_department(config)?;
        refuse_lookalike_id(self.snapshot, &subject.identifier)?;
        let found = FoundRoster {
            department: &department,
            ranks: &self.snapshot.ranks,
            record: self.snapshot.record(),
            free_rank_id: RankId(self.snapshot.free_id(RowKind::Rank)),
            free_staff_id: StaffId(self.snapshot.free_id(RowKind::Staff)),
        };
        Ok(setadmin::promote(&mut self.plan, &found, subject))
    }

    pub(super) fn hire(&mut self, subject: &Subject, fields: &OfficerFields) -> Outcome<Record> {
        let department = self.snapshot.department()?;
        let identifier = &subject.identifier;
        let id = StaffId(self.snapshot.free_id(RowKind::Staff));
        let bare = Record::new(id, identifier.clone(), subject.name.clone().unwrap_or_default(), department);
        let record = fields.apply(self.snapshot, Record { awaits_character: subject.warning.is_some(), ..bare })?;
        self.authority.may_change_record(None, &record)?;
        fields.check_name(&record.name)?;
        if self.snapshot.record().is_some() {
            let text =
                format!("{identifier} already has a staff record in department {}. Use updateOfficer.", department.id);
            return Err(Refusal::AlreadyHired(text).into());
        }
        self.plan.change(None, Some(&record));
        self.plan.step("hire", format!("{record} into {}, with {}", record.job, rank_of(&record)));
        Ok(record)
    }

    pub(super) fn update_record(&mut self, identifier: &CharacterId, fields: &OfficerFields) -> Outcome<Record> {
        let department = self.snapshot.department()?;
        let Some(before) = self.snapshot.record() else {
            if let DepartmentRef::Job(_) = self.snapshot.department_ref {
                fail!(
                    "{identifier} is not on the staff of {0}. mdt_roster {0} lists who is. Nothing was changed.",
                    department.job
                );
            }
            return Err(gone(format!("{identifier} has no staff record in department {}.", department.id)));
        };
        let after = fields.apply(self.snapshot, before.clone())?;
        self.plan.no_change_message =
            format!("{before} is {} in {} already, with {}.", before.status, before.job, rank_of(before));
        if self.plan.change(Some(before), Some(&after)) {
            self.authority.may_change_record(Some(before), &after)?;
            self.describe_record(before, &after);
        } else {
            self.authority.may_leave_unchanged(before, &fields.permissions())?;
        }
        if before.name != after.name {
            fields.check_name(&after.name)?;
        }
        Ok(after)
    }

    /// Hires someone new or former. It does not lift a suspension or end a leave.
    pub(super) fn hire_with_consent(&mut self, subject: &Subject, fields: &OfficerFields) -> Outcome<Record> {
        let Some(before) = self.snapshot.record() else { return self.hire(subject, fields) };
        if !before.is_active() && !before.status.is_former() {
            return Err(Refusal::AlreadyHired(format!("{before} is on the staff already.")).into());
        }
        let after =
            OfficerFields { status: Some(Status::Active), ..fields.clone() }.apply(self.snapshot, before.clone())?;
        if self.plan.change(Some(before), Some(&after)) {
            self.authority.may_change_record(Some(before), &after)?;
            self.describe_record(before, &after);
        }
        self.authority.may_change_record(None, &Record { callsign: None, badge_number: None, ..after.clone() })?;
        Ok(after)
    }

    pub(super) fn set_rank(&mut self, subject: &Subject, rank: &str) -> Outcome<Record> {
        let fields =
            OfficerFields::rank(Some(named_rank(&self.snapshot.department()?.job, &self.snapshot.ranks, rank)?.id));
        refuse_lookalike_id(self.snapshot, &subject.identifier)?;
        let Some(before) = self.snapshot.record() else {
            let name = Some(subject.name.clone().unwrap_or_else(FullName::placeholder));
            return self.hire(&Subject { name, ..subject.clone() }, &fields);
        };
        let status = before.status.is_former().then_some(Status::Active);
        let after = self.update_record(&subject.identifier, &OfficerFields { status, ..fields })?;
        if !after.is_active() {
            self.plan.warnings.push(format!(
                "The rank grants nothing while {after} is {}. mdt_setstatus changes that.",
                after.status
            ));
        }
        Ok(after)
    }

    pub(super) fn describe_record(&mut self, before: &Record, after: &Record) {
        let job = &after.job;
        if before.status != after.status {
            self.plan.step("make", format!("{after} {} in {job} (was {})", after.status, before.status));
        }
        if before.rank_id != after.rank_id {
            self.plan.step("give", format!("{after} {} in {job} (had {})", rank_of(after), rank_of(before)));
        }
        for (what, old, new) in
            [("callsign", &before.callsign, &after.callsign), ("badge", &before.badge_number, &after.badge_number)]
        {
            if old != new {
                self.plan.step("set", format!("the {what} of {after} to {}", new.as_deref().unwrap_or("none")));
            }
        }
        if before.name != after.name {
            self.plan.step("rename", format!("{before} to {}", after.name));
        }
    }
}

/// Finds a rank by its name in any letter case, or else by its id.
pub fn named_rank<'a>(job: &str, ranks: &'a [Rank], typed: &str) -> Outcome<&'a Rank> {
    let mut found: Vec<_> = ranks.iter().filter(|rank| same_ignoring_case(rank.name.trim(), typed)).collect();
    if found.is_empty() {
        found.extend(ranks.iter().find(|rank| rank.id.to_string() == typed));
    }
    match found[..] {
        [rank] => Ok(rank),
        [] if ranks.is_empty() => fail!(
            "{job} has no ranks yet. mdt_syncroster {job} makes one for each of the framework's grades. Nothing was \
             changed."
        ),
        [] => {
            let known = excerpt(&join(ranks.iter().map(|rank| format!("\"{}\"", rank.name)), ", "), 600);
            fail!("{job} has no rank \"{}\". Its ranks: {known}. Nothing was changed.", excerpt(typed, 50))
        }
        _ => {
            let ids = join(found.iter().map(|rank| format!("{} (priority {})", rank.id, rank.priority)), ", ");
            fail!("Several ranks of {job} have that name. Type the id of one instead: {ids}. Nothing was changed.")
        }
    }
}

/// Refuses an id that the database, which ignores accents, would take for that of a different staff member.
fn refuse_lookalike_id(snapshot: &Snapshot, identifier: &CharacterId) -> Outcome {
    match snapshot.records.iter().find(|record| record.identifier.key() != identifier.key()) {
        Some(twin) => fail!(
            "The database cannot tell {identifier} from {}, who is on the staff. Check the spelling of both. Nothing \
             was changed.",
            twin.identifier
        ),
        None => Ok(()),
    }
}

fn rank_of(record: &Record) -> String {
    record.rank.as_ref().map_or_else(|| "no rank".to_owned(), |rank| format!("the rank \"{}\"", rank.name))
}
