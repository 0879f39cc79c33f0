//! ESX gives a deleted character's id to the next one made in that slot, who must inherit nothing.

use crate::app::App;
use crate::console::Console;
use crate::failure::{Outcome, retry_conflicts};
use crate::history::{self, Entry};
use crate::host::WRITE_DEADLINE;
use crate::schema::tables::{HISTORY, NAME_WIDTH, STAFF, WEAPONS};
use crate::sql::{Sql, sql};
use crate::staff::PLACEHOLDER;
use crate::text::cut;
use crate::wire::Wire;

/// What the history calls it.
pub const RETIREMENT: &str = "new character";

/// Moves what the id had to an id that no character can have, so that nothing is lost and the new one starts clean.
pub async fn retire(app: &App, character_id: &str) -> Outcome {
    // Where nobody has noted whether a record waits, its name tells.
    let of_staff = sql!(
        "identifier = {} AND NOT COALESCE(awaits_character, first_name = {} AND last_name = {})",
        character_id,
        PLACEHOLDER.0,
        PLACEHOLDER.1
    );
    let of_weapons = sql!("owner = {}", character_id);
    let count = sql!(
        "SELECT (SELECT COUNT(*) FROM vx_mdt_staff WHERE {}) AS records, (SELECT COUNT(*) FROM vx_mdt_weapons WHERE {}) AS weapons",
        of_staff,
        of_weapons
    );
    let found = app.host.query_row("inheritance", count).await?;
    let [records, weapons] = ["records", "weapons"].map(|name| found[name].int().unwrap_or(0));
    if records == 0 && weapons == 0 {
        return Ok(());
    }
    let _turn = app.turn.lock().await;
    app.database.borrow().require_ours(&[&STAFF, &WEAPONS, &HISTORY])?;
    retry_conflicts(async || {
        let id = history::next_id(&app.host).await?;
        let retired_id = cut(&format!("retired{id}:{character_id}"), NAME_WIDTH);
        let summary = format!("{character_id} is a new character, so the {records} staff record(s) and {weapons} weapon(s) of the old one now belong to {retired_id}");
        let mut statements = Entry { id, command: RETIREMENT, summary: summary.clone(), target: None }.open();
        statements.extend([
            sql!("UPDATE vx_mdt_staff SET identifier = {}, status = 'terminated' WHERE {}", retired_id, of_staff),
            sql!("UPDATE vx_mdt_weapons SET owner = {} WHERE {}", retired_id, of_weapons),
        ].map(Sql::strict));
        app.host.transaction("retirement", statements, WRITE_DEADLINE).await?;
        Console::resource(&app.host).say(&format!("{summary}."));
        Ok(())
    })
    .await
}
