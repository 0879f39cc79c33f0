//! What a deleted character has left under an id that a new character now has.

use serde::Deserialize;

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::CharacterId;
use crate::rules::change::retirement::Leftovers;
use crate::sql::{Sql, select, sql};
use crate::store::checksums::Checksums;
use crate::store::staff;

#[derive(Deserialize)]
struct RowId {
    id: i64,
}

/// A record that was made for this id before any character had it is no leftover: it waits for the new character.
pub async fn read(host: &Host, id: &CharacterId, checksums: &mut Checksums) -> Outcome<Leftovers> {
    // Release 1 did not note whether a record waits, so there its placeholder name tells.
    let records = sql!(
        "vx_mdt_staff WHERE identifier = {id} AND NOT COALESCE(awaits_character, {})",
        staff::has_placeholder_name()
    );
    let mut ids_of = async |source: Sql| -> Outcome<Vec<i64>> {
        let rows: Vec<RowId> = checksums.read(host, "leftovers", select!(id: "id").from(source), "id").await?;
        Ok(rows.into_iter().map(|row| row.id).collect())
    };
    Ok(Leftovers {
        record_ids: ids_of(records).await?,
        weapon_ids: ids_of(sql!("vx_mdt_weapons WHERE owner = {id}")).await?,
        has_job_state: host.value("old job state", sql!("EXISTS (SELECT 1 FROM {})", old_job_states(id))).await?
            == Some(true),
    })
}

/// Forgets the old character's jobs, and gives their journal the retired id, so that no undo gives them to the new one.
pub fn retire_jobs(id: &CharacterId, retired_id: &CharacterId) -> Vec<Sql> {
    let rename = sql!(
        "UPDATE vx_mdt_history_jobs SET character_id = {retired_id} WHERE department_id IN (SELECT department_id FROM \
         {}) AND character_id = {id}",
        old_job_states(id)
    );
    vec![rename.strict(), sql!("DELETE FROM {}", old_job_states(id)).strict()]
}

/// A hire of an id that was never seen stays, since it waits for the new character.
fn old_job_states(id: &CharacterId) -> Sql {
    sql!("vx_mdt_jobs WHERE character_id = {id} AND COALESCE(grade, last_grade, LENGTH(seen_name)) IS NOT NULL")
}
