//! Moves what a deleted character had to an id that none can have, so that nothing is lost and the new character with
//! their id starts clean.

use serde::Deserialize;

use crate::failure::Outcome;
use crate::host::{Console, Rows, WRITE_DEADLINE, retry_conflicts};
use crate::jobs::change::Write;
use crate::rules::edit::{Edit, Plan, RowKind, RowValues};
use crate::rules::ids::CharacterId;
use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::staff::Status;
use crate::sql::{select, sql};
use crate::state::online::Online;
use crate::store::journal::{Origin, RETIREMENT};
use crate::store::seal::{self, Watched};
use crate::store::{job_states, roster, staff};
use crate::text::cut;

#[derive(Deserialize)]
struct Row {
    id: i64,
}

pub async fn retire(online: &'static Online, character_id: &CharacterId) -> Outcome {
    let host = online.host;
    // Where nobody has noted whether a record waits, its name tells.
    let of_staff =
        sql!("identifier = {} AND NOT COALESCE(awaits_character, {})", character_id, staff::has_placeholder_name());
    let watched = [Watched(RowKind::Staff, of_staff), Watched(RowKind::Weapon, sql!("owner = {}", character_id))];
    let mut parts = roster::basis_parts();
    parts.extend(
        ["record", "weapon"]
            .into_iter()
            .zip(&watched)
            .map(|(part, rows)| (part, select!(id: "id").from(rows.source()))),
    );
    parts.extend([seal::part(&watched), ("standing", job_states::seen(character_id))]);
    let _turn = online.tables.turn.lock().await;
    retry_conflicts(async || {
        let rows = host.union("inheritance", &parts).await?;
        let mut basis = roster::basis(&rows)?;
        basis.seal.add(watched.to_vec(), &rows)?;
        let plan = plan(&rows, character_id, &cut(&format!("retired{}:{character_id}", basis.slot.id), NAME_WIDTH))?;
        let forget = vec![job_states::forget(character_id)];
        if !plan.edits.is_empty() {
            let origin = Origin::resource(RETIREMENT, "mdt_admin");
            Write { online, origin: &origin, basis: &basis, only_grants: false }.commit(&plan, forget).await?;
            Console::resource(host).say(&format!("{}.", plan.summary()));
        } else if rows.first::<Row>("standing")?.is_some() {
            host.transaction("standing", forget, WRITE_DEADLINE).await?;
        }
        Ok(())
    })
    .await
}

/// Only the columns that change are named. The journal takes the rest from the rows themselves.
fn plan(rows: &Rows, character_id: &CharacterId, retired_id: &str) -> Outcome<Plan> {
    let (records, weapons): (Vec<Row>, Vec<Row>) = (rows.of("record")?, rows.of("weapon")?);
    let summary = format!(
        "{character_id} is a new character, so the {} staff record(s) and {} weapon(s) of the old one now belong to \
         {retired_id}",
        records.len(),
        weapons.len()
    );
    let mut plan = Plan { summary: Some(summary), ..Plan::default() };
    for (kind, rows, after) in [
        (
            RowKind::Staff,
            records,
            RowValues::default().text("identifier", retired_id).text("status", Status::Terminated.as_str()),
        ),
        (RowKind::Weapon, weapons, RowValues::default().text("owner", retired_id)),
    ] {
        let edit = |Row { id }| Edit { kind, id, before: Some(RowValues::default()), after: Some(after.clone()) };
        plan.edits.extend(rows.into_iter().map(edit));
    }
    Ok(plan)
}
