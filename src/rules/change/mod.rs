//! Every change to a roster, a weapon, a charge or a plate, wherever it came from: who may make it, and what it does to
//! the rows.

mod authority;
mod department;
mod jobs;
mod lockout;
mod officers;
mod ranks;
mod records;
pub mod retirement;
mod sync;

use std::collections::HashMap;
use std::rc::Rc;

pub use self::authority::{ActingPlayer, Authority};
pub use self::department::{DepartmentFields, unknown_job};
pub use self::officers::{OfficerFields, named_rank};
pub use self::ranks::RankFields;
pub use self::records::{ChargeFields, PlateFields, WeaponFields};
use crate::failure::{Failure, Outcome, Refusal};
use crate::rules::characters::Subject;
use crate::rules::link::{JobChange, JobDefinition, Link};
use crate::rules::penal_code::{Charge, Removal};
use crate::rules::plan::Plan;
use crate::rules::plates::FlaggedPlate;
use crate::rules::roster::department::{Department, License, Rank, ReportTemplate};
use crate::rules::roster::lockout::{Account, Lockout};
use crate::rules::roster::staff::Record;
use crate::rules::schema::ids::{CharacterId, DepartmentId, RankId};
use crate::rules::schema::row::RowKind;
use crate::rules::setup::config::Config;
use crate::rules::weapons::{RegisteredWeapon, Weapon};

pub enum Change {
    /// Makes a character an admin, for `mdt_setadmin`.
    SetAdmin(Subject, Rc<Config>),
    /// Gives the rank with this name, and hires them if need be.
    SetRank(Subject, String),
    Hire(Subject, OfficerFields),
    /// Hires someone who has agreed to it, and who may have a record from before.
    HireWithConsent(Subject, OfficerFields),
    UpdateOfficer(CharacterId, OfficerFields),
    CreateRank(RankFields),
    UpdateRank(RankId, RankFields),
    DeleteRank(RankId),
    SetDepartment(DepartmentFields),
    DeleteDepartment,
    /// Copies a job from the framework, and links the department to it.
    Sync(JobDefinition, Rc<Config>),
    Unlink,
    /// Copies what the framework has changed of these characters, or of everyone.
    CopyFromFramework(Option<Vec<CharacterId>>),
    /// Starts the link afresh from the jobs as they are, for a department that an undo has brought back. It holds
    /// the last change of each job in the journal.
    RestartLink(Vec<JobChange>),
    LockOut(Account),
    EndLockout(Account),
    RegisterWeapon(Weapon),
    /// Changes the weapon with this serial.
    UpdateWeapon(String, WeaponFields),
    /// Changes the charge with this code.
    UpdateCharge(String, ChargeFields),
    UnregisterWeapon(String),
    AddCharge(Charge),
    RemoveCharge(String),
    /// Flags this plate, changes its note, or clears its flag.
    UpdatePlate(String, PlateFields),
}

/// How a change names its department.
#[derive(Clone, Default)]
pub enum DepartmentRef {
    Job(String),
    Id(DepartmentId),
    OfRank(RankId),
    /// No department is needed, for a weapon or a charge that no player changes.
    #[default]
    Nowhere,
}

/// The rows that a change depends on, besides its department and that one's ranks.
pub enum AffectedRows<'a> {
    Nobody,
    /// This character's records, in every department.
    Character(&'a CharacterId),
    /// The records of all of an account's characters.
    Account(&'a Account),
    Holders(RankId),
    /// All that belongs to the department.
    Everything,
    Weapon(&'a str),
    Charge(&'a str),
    Plate(&'a str),
}

/// All that a change depends on, as the rows are now.
#[derive(Default)]
pub struct Snapshot {
    pub department_ref: DepartmentRef,
    pub department: Option<Department>,
    /// Every department. It is read only if the job is unknown or is to change.
    pub departments: Vec<Department>,
    pub ranks: Vec<Rank>,
    pub records: Vec<Record>,
    /// The records of the player who acts, in every department.
    pub actor_records: Vec<Record>,
    pub templates: Vec<ReportTemplate>,
    pub licenses: Vec<License>,
    pub weapon: Option<RegisteredWeapon>,
    pub charge: Option<Charge>,
    pub removal: Option<Removal>,
    pub plate: Option<FlaggedPlate>,
    /// Every lockout, if a player acts or the change is about a character.
    pub lockouts: Vec<Lockout>,
    /// The accounts of the character whom the change is about. They are looked up only if a lockout names any.
    pub accounts: Vec<String>,
    /// The linked departments that the change concerns, as the framework has them now.
    pub links: Vec<Link>,
    /// The id for the next new row of each kind that the change may make.
    pub free_ids: HashMap<RowKind, i64>,
}

/// What a change was about, as it is afterwards or, if deleted, as it was.
#[derive(serde::Serialize)]
#[serde(untagged)]
pub enum Changed {
    Officer(Record),
    Rank(Rank),
    Department(Department),
    Weapon(RegisteredWeapon),
    Charge(Charge),
    Nothing,
}

impl Change {
    pub fn affected_rows(&self) -> AffectedRows<'_> {
        match self {
            Self::SetAdmin(subject, _)
            | Self::SetRank(subject, _)
            | Self::Hire(subject, _)
            | Self::HireWithConsent(subject, _) => AffectedRows::Character(&subject.identifier),
            Self::UpdateOfficer(identifier, _) => AffectedRows::Character(identifier),
            Self::LockOut(account) | Self::EndLockout(account) => AffectedRows::Account(account),
            Self::DeleteDepartment => AffectedRows::Everything,
            Self::DeleteRank(id) => AffectedRows::Holders(*id),
            Self::RegisterWeapon(Weapon { serial, .. })
            | Self::UpdateWeapon(serial, _)
            | Self::UnregisterWeapon(serial) => AffectedRows::Weapon(serial),
            Self::UpdateCharge(code, _) | Self::AddCharge(Charge { code, .. }) | Self::RemoveCharge(code) => {
                AffectedRows::Charge(code)
            }
            Self::UpdatePlate(plate, _) => AffectedRows::Plate(plate),
            Self::CreateRank(_)
            | Self::UpdateRank(..)
            | Self::SetDepartment(_)
            | Self::Unlink
            | Self::Sync(..)
            | Self::RestartLink(_)
            | Self::CopyFromFramework(_) => AffectedRows::Nobody,
        }
    }

    /// The kinds of row that it may make.
    pub fn kinds_made(&self) -> &'static [RowKind] {
        use RowKind::{Department, License, Rank, Staff, Template};
        match self {
            Self::SetAdmin(..) | Self::Sync(..) => &[Department, Template, License, Rank, Staff],
            Self::SetRank(..)
            | Self::Hire(..)
            | Self::HireWithConsent(..)
            | Self::RestartLink(_)
            | Self::CopyFromFramework(_) => &[Staff],
            Self::LockOut(_) => &[RowKind::Lockout],
            Self::CreateRank(_) => &[Rank],
            Self::AddCharge(_) => &[RowKind::Charge],
            Self::RemoveCharge(_) => &[RowKind::RemovedCharge],
            Self::UpdatePlate(..) => &[RowKind::Plate],
            Self::RegisterWeapon(_) => &[RowKind::Weapon],
            Self::UpdateOfficer(..)
            | Self::UpdateRank(..)
            | Self::DeleteRank(_)
            | Self::SetDepartment(_)
            | Self::Unlink
            | Self::DeleteDepartment
            | Self::EndLockout(_)
            | Self::UpdateWeapon(..)
            | Self::UnregisterWeapon(_)
            | Self::UpdateCharge(..) => &[],
        }
    }

    /// The characters whose job it may change.
    pub fn may_change_jobs_of(&self) -> Vec<CharacterId> {
        match (self, self.affected_rows()) {
            (Self::UpdateOfficer(_, OfficerFields { rank_id: None, status: None, .. }), _) => Vec::new(),
            (_, AffectedRows::Character(id)) => vec![id.clone()],
            (Self::LockOut(account), _) => account.ids(),
            _ => Vec::new(),
        }
    }

    /// Whether it can take nothing away from anyone.
    pub fn only_grants(&self) -> bool {
        matches!(self, Self::SetAdmin(..) | Self::EndLockout(_))
    }
}

/// Plans one change. Its methods are in the files beside this one, grouped by what they change.
struct ChangePlanner<'a> {
    snapshot: &'a Snapshot,
    authority: Authority<'a>,
    plan: Plan,
}

pub fn plan(snapshot: &Snapshot, player: Option<&ActingPlayer>, change: &Change) -> Outcome<(Plan, Changed)> {
    let mut planner = ChangePlanner { snapshot, authority: Authority::of(player, snapshot)?, plan: Plan::default() };
    let changed = match change {
        Change::SetAdmin(subject, config) => Changed::Officer(planner.promote(config, subject)?),
        Change::SetRank(subject, rank) => Changed::Officer(planner.set_rank(subject, rank)?),
        Change::Hire(subject, fields) => Changed::Officer(planner.hire(subject, fields)?),
        Change::HireWithConsent(subject, fields) => Changed::Officer(planner.hire_with_consent(subject, fields)?),
        Change::UpdateOfficer(identifier, fields) => Changed::Officer(planner.update_record(identifier, fields)?),
        Change::CreateRank(fields) => Changed::Rank(planner.create_rank(fields)?),
        Change::UpdateRank(id, fields) => Changed::Rank(planner.update_rank(*id, fields)?),
        Change::DeleteRank(id) => Changed::Rank(planner.delete_rank(*id)?),
        Change::SetDepartment(fields) => Changed::Department(planner.update_department(fields)?),
        Change::Sync(job, config) => Changed::Department(planner.link(config, job)?),
        Change::DeleteDepartment => Changed::Department(planner.delete_department()?),
        Change::RestartLink(latest) => planner.restart_link(latest),
        Change::Unlink => Changed::Department(planner.unlink()?),
        Change::CopyFromFramework(_) => planner.copy_all_from_framework(),
        Change::LockOut(account) => planner.lock_out(account),
        Change::EndLockout(account) => planner.end_lockout(account),
        Change::RegisterWeapon(weapon) => Changed::Weapon(planner.register_weapon(weapon)?),
        Change::UpdateWeapon(serial, fields) => Changed::Weapon(planner.update_weapon(serial, fields)?),
        Change::UpdateCharge(code, fields) => Changed::Charge(planner.update_charge(code, fields)?),
        Change::UnregisterWeapon(serial) => Changed::Weapon(planner.unregister_weapon(serial)?),
        Change::AddCharge(new) => Changed::Charge(planner.add_charge(new)?),
        Change::RemoveCharge(code) => Changed::Charge(planner.remove_charge(code)?),
        Change::UpdatePlate(plate, fields) => planner.update_plate(plate, fields).map(|()| Changed::Nothing)?,
    };
    if let Changed::Officer(record) = &changed {
        planner.refuse_if_locked_out(change, record)?;
        planner.ask_for_job(change, record, player)?;
    }
    let mut plan = planner.plan;
    plan.department_id = plan.department_id.or(snapshot.department.as_ref().map(|department| department.id));
    Ok((plan, changed))
}

impl Snapshot {
    pub fn department(&self) -> Outcome<&Department> {
        self.department.as_ref().ok_or_else(|| match &self.department_ref {
            DepartmentRef::Job(job) => unknown_job(job, &self.departments),
            DepartmentRef::Id(id) => gone(format!("There is no department {id}.")),
            DepartmentRef::OfRank(id) => gone(format!("There is no rank {id}.")),
            DepartmentRef::Nowhere => Refusal::OtherDepartment.into(),
        })
    }

    fn rank(&self, id: RankId) -> Outcome<&Rank> {
        let department_id = self.department()?.id;
        let found = self.ranks.iter().find(|rank| rank.id == id);
        found.ok_or_else(|| gone(format!("Rank {id} is not a rank of department {department_id}.")))
    }

    /// The record, in this department, of the character that the change is about.
    pub fn record(&self) -> Option<&Record> {
        let id = self.department.as_ref()?.id;
        self.records.iter().find(|record| record.department_id == id)
    }

    fn free_id(&self, kind: RowKind) -> i64 {
        self.free_ids.get(&kind).copied().unwrap_or(1)
    }
}

fn gone(text: String) -> Failure {
    Refusal::Gone(text).into()
}

#[cfg(test)]
mod tests;
