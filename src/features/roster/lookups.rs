//! What other resources can look up of a roster. Each call reads afresh, so none is ever stale.

use serde::Serialize;

use crate::failure::{Outcome, fail};
use crate::host::{Host, Source};
use crate::rules::change::DepartmentRef;
use crate::rules::{CharacterId, Department, DepartmentId, Record};
use crate::state::State;
use crate::state::online::Online;
use crate::store::{departments, staff};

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
