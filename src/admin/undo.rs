//! Takes a promotion back. A department or rank that it made stays, since others may be using it by now.

use std::rc::Rc;

use crate::app::App;
use crate::console::Console;
use crate::failure::Outcome;
use crate::history::{self, Undoing};
use crate::host::WRITE_DEADLINE;
use crate::live;
use crate::schema::tables::{HISTORY, STAFF};
use crate::sql::{Sql, columns, exact, sql};
use crate::staff::{self, ACTIVE};
use crate::wire::Wire;

pub async fn undo(app: &Rc<App>, console: &Console<'_>, undoing: &Undoing) -> Outcome {
    let id = undoing.id;
    let journal = app.host.query_row("promotion journal", journal_query(id)).await?;
    let (Some(staff_id), Some(identifier), Some(rank_id)) =
        (journal["staff_id"].int(), journal["character_id"].text(), journal["new_rank_id"].int())
    else {
        return Err(undoing.journal_is_gone());
    };
    let stored_id = journal["stored_id"].text().unwrap_or_else(|| identifier.clone());
    let old_rank_id = journal["surviving_rank_id"].int();
    let is_unchanged =
        sql!("id = {} AND identifier = {} AND rank_id = {} AND status = {}", staff_id, identifier, rank_id, ACTIVE);
    let set_back = |status: &str| {
        sql!("UPDATE vx_mdt_staff SET rank_id = {}, status = {} WHERE {}", old_rank_id, status, is_unchanged)
    };
    let (reversal, result) = match (journal["was_created"].flag(), journal["old_status"].text()) {
        (true, _) if journal["is_bare"].flag() => (
            sql!("DELETE FROM vx_mdt_staff WHERE {} AND callsign IS NULL AND badge_number IS NULL", is_unchanged),
            format!("removed the staff record that it made for {identifier}. Its department and rank stay"),
        ),
        (true, _) => (
            set_back("inactive"),
            format!("{identifier} is inactive and has no rank. The record stays, since it may hold data added since"),
        ),
        (false, Some(status)) => {
            (set_back(&status), format!("{identifier} has their former rank and status ({status}) again"))
        }
        (false, None) => return Err(undoing.journal_is_gone()),
    };
    if let Err(error) = app.host.transaction("undo promotion", undoing.transaction(reversal), WRITE_DEADLINE).await {
        live::distrust_after(app, &stored_id, &error);
        return Err(error.into_failure(!journal["lacks_rollback"].flag()));
    }
    live::warn_if_stale(console, live::reload_character(app, &stored_id).await);

    if history::counted_rows(&app.host, undoing.own_id).await? == 0 {
        console.warn(&format!(
            "Found nothing to undo of change {id}: 1 row, the staff record of {identifier}, has changed or gone \
             since, and was left alone."
        ));
        return Ok(());
    }
    console.say(&format!("Undid change {id}: {result}."));
    if old_rank_id != journal["old_rank_id"].int() {
        console.warn("That rank no longer exists, so they now have none.");
    }
    staff::announce_rank(app, &identifier, journal["department_id"].int().unwrap_or(0), Some(rank_id), old_rank_id);
    Ok(())
}

/// A record `is_bare` when deleting it can lose nothing: not its own details, not a column of the owner's, and not the
/// rows of a table that refers to it.
fn journal_query(id: i64) -> Sql {
    let is_bare = sql!(
        "s.callsign IS NULL AND s.badge_number IS NULL AND (SELECT COUNT(*) FROM information_schema.COLUMNS WHERE \
         TABLE_SCHEMA = DATABASE() AND TABLE_NAME = 'vx_mdt_staff') <= {} AND NOT EXISTS (SELECT 1 FROM \
         information_schema.KEY_COLUMN_USAGE WHERE TABLE_SCHEMA = DATABASE() AND REFERENCED_TABLE_NAME = \
         'vx_mdt_staff')",
        STAFF.columns.len()
    );
    let journal = [
        ("staff_id", "j.staff_id"),
        ("character_id", "j.character_id"),
        ("stored_id", "s.identifier"),
        ("was_created", "j.was_created"),
        ("old_rank_id", "j.old_rank_id"),
        ("old_status", "j.old_status"),
        ("new_rank_id", "j.new_rank_id"),
        ("department_id", "s.department_id"),
        ("surviving_rank_id", "r.id"),
    ];
    sql!(
        "SELECT {}, {}, {} FROM vx_mdt_history_staff j LEFT JOIN vx_mdt_staff s ON s.id = j.staff_id LEFT JOIN \
         vx_mdt_ranks r ON r.id = j.old_rank_id WHERE j.history_id = {}",
        columns(&journal),
        exact("is_bare", Some(&is_bare)),
        exact("lacks_rollback", Some(&history::lacks_rollback(&[STAFF.name, HISTORY.name]))),
        id
    )
}
