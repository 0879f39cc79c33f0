//! What becomes of a deleted character's rows when a new character gets the same id.

use crate::rules::plan::Plan;
use crate::rules::roster::staff::Status;
use crate::rules::schema::ids::{ChangeId, CharacterId, RETIRED};
use crate::rules::schema::row::{Edit, RowKind, RowValues};
use crate::rules::schema::tables::{NAME_WIDTH, StaffColumn, WeaponColumn};
use crate::text::cut;

/// What the old character has left.
pub struct Leftovers {
    pub record_ids: Vec<i64>,
    pub weapon_ids: Vec<i64>,
    pub has_job_state: bool,
}

/// An id that no character can have, made from the old one and the number of the change.
pub fn retired_id(id: &CharacterId, change: ChangeId) -> CharacterId {
    CharacterId(cut(&format!("{RETIRED}{change}:{id}"), NAME_WIDTH))
}

/// Plans the move to `retired_id`. Its edits name only the columns that change, and the journal reads the rest.
pub fn plan(id: &CharacterId, retired_id: &CharacterId, Leftovers { record_ids, weapon_ids, .. }: &Leftovers) -> Plan {
    let summary = format!(
        "{id} is a new character, so the {} staff record(s) and {} weapon(s) of the old one now belong to {retired_id}",
        record_ids.len(),
        weapon_ids.len()
    );
    let record = RowValues::default()
        .with(StaffColumn::Identifier, Some(retired_id))
        .with(StaffColumn::Status, Some(Status::Terminated));
    let weapon = RowValues::default().with(WeaponColumn::Owner, Some(retired_id));
    let edit =
        |kind, id, after: &RowValues| Edit { kind, id, before: Some(RowValues::default()), after: Some(after.clone()) };
    let records = record_ids.iter().map(|id| edit(RowKind::Staff, *id, &record));
    let weapons = weapon_ids.iter().map(|id| edit(RowKind::Weapon, *id, &weapon));
    Plan { summary: Some(summary), edits: records.chain(weapons).collect(), ..Plan::default() }
}
