//! What other resources can look up. Each call reads afresh, so none is ever stale.

use serde::Serialize;

use crate::failure::{Outcome, fail};
use crate::host::{Host, Source};
use crate::jobs::plate::PlateRecord;
use crate::rules::roster::DepartmentRef;
use crate::rules::weapons::RegisteredWeapon;
use crate::rules::{CharacterId, Department, DepartmentId, Record};
use crate::state::State;
use crate::state::online::Online;
use crate::store::{departments, staff, weapons};

/// The `MdtCharacter` of `types/mdt_admin.lua`.
#[derive(Serialize)]
pub struct ExportedCharacter {
    identifier: CharacterId,
    name: Option<String>,
    job: Option<String>,
}

pub fn character(online: &Online, source: Option<Source>) -> Outcome<ExportedCharacter> {
    let character = source.and_then(|source| online.character(source)).ok_or("That player has no character loaded.")?;
    Ok(ExportedCharacter { name: character.full_name(), identifier: character.id, job: character.job })
}

pub async fn department(host: &Host, job: String) -> Outcome<Department> {
    let found = departments::find(host, &DepartmentRef::Job(job.clone())).await?;
    Ok(found.ok_or_else(|| format!("There is no department for the job {job}. mdt_setadmin creates one."))?)
}

/// Gives the id back, or fails if no department has it.
pub async fn existing(host: &Host, id: DepartmentId) -> Outcome<DepartmentId> {
    Ok(departments::find(host, &DepartmentRef::Id(id))
        .await?
        .ok_or_else(|| format!("There is no department {id}."))?
        .id)
}

pub async fn officer(host: &Host, identifier: &str, id: DepartmentId) -> Outcome<Record> {
    match staff::find(host, identifier, id).await? {
        Some(record) => Ok(record),
        None => fail!("{identifier} has no staff record in department {}.", existing(host, id).await?),
    }
}

/// The `MdtRosterEntry` of `types/mdt_admin.lua`.
#[derive(Serialize)]
pub struct RosterEntry {
    #[serde(flatten)]
    record: Record,
    source: Option<Source>,
}

pub async fn roster(State { host, online, .. }: &State, id: DepartmentId) -> Outcome<Vec<RosterEntry>> {
    let entry = |record: Record| RosterEntry { source: online.source_of(&record.identifier.0), record };
    Ok(staff::of_department(host, id).await?.into_iter().map(entry).collect())
}

pub async fn weapon(host: &Host, serial: &str) -> Outcome<RegisteredWeapon> {
    Ok(weapons::find(host, serial).await?.ok_or_else(|| format!("No weapon has the serial {serial}."))?)
}

/// The `MdtPlate` of `types/mdt_admin.lua`.
#[derive(Serialize)]
pub struct ExportedPlate {
    plate: String,
    model: Option<String>,
    owner: Option<CharacterId>,
    flag: Option<String>,
    note: Option<String>,
}

pub async fn plate(state: &State, plate: &str) -> Outcome<ExportedPlate> {
    let PlateRecord { plate, registration, flagged } = PlateRecord::read(state, plate, None).await?;
    // ESX stores a hash, for which the vehicle cache may know the name.
    let name = registration.as_ref().and_then(|row| Some(state.vehicles.find(row.model_hash()?)?.model));
    let (model, owner) = registration.map(|row| (name.or(row.model), row.owner)).unwrap_or_default();
    let (flag, note) = flagged.map(|row| (row.flag, row.note)).unwrap_or_default();
    Ok(ExportedPlate { plate, model, owner: owner.filter(|owner| !owner.0.is_empty()), flag, note })
}
