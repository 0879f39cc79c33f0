//! What other resources can look up. Each call reads afresh, so none is ever stale.

use serde::Serialize;

use crate::failure::Outcome;
use crate::host::{Host, Source};
use crate::rules::ids::{CharacterId, DepartmentId};
use crate::rules::staff::{Department, Rank};
use crate::state::online::Online;
use crate::store::departments;

/// The `MdtCharacter` of `types/mdt_admin.lua`.
#[derive(Serialize)]
pub struct Playing {
    identifier: CharacterId,
    name: Option<String>,
    job: Option<String>,
}

pub fn character(online: &Online, source: Option<Source>) -> Outcome<Playing> {
    let character = source.and_then(|source| online.character(source)).ok_or("That player has no character loaded.")?;
    Ok(Playing { name: character.full_name(), identifier: character.id, job: character.job })
}

pub async fn department(host: &Host, job: &str) -> Outcome<Department> {
    Ok(departments::find(host, job)
        .await?
        .ok_or_else(|| format!("There is no department for the job {job}. mdt_setadmin creates one."))?)
}

pub async fn ranks(host: &Host, id: DepartmentId) -> Outcome<Vec<Rank>> {
    Ok(departments::ranks_of(host, id).await?.ok_or_else(|| format!("There is no department {id}."))?)
}
