//! `mdt_history`.

use serde_json::Value;

use super::KEPT_ENTRIES;
use crate::app::App;
use crate::commands::Arguments;
use crate::console::Console;
use crate::failure::Outcome;
use crate::sql::{columns, sql};
use crate::wire::Wire;

const LATEST: i64 = 20;

pub async fn list(app: &App, console: &Console<'_>, arguments: &Arguments) -> Outcome {
    console.doing("reading the history");
    let query = sql!(
        "SELECT {} FROM vx_mdt_history ORDER BY id DESC LIMIT {}",
        columns(&["id", "created_at", "command", "summary", "row_count", "undone_by"].map(|name| (name, name))),
        if arguments.wants_all() { KEPT_ENTRIES } else { LATEST }
    );
    let rows = app.host.query("history", query).await?;
    if rows.is_empty() {
        console.say("No changes are on record.");
        return Ok(());
    }
    console.say("The latest changes, newest first. mdt_undo <id> takes back a weapon repair or a promotion.");
    for row in &rows {
        console.item(&describe(row));
    }
    Ok(())
}

/// An id never has a `#` before it: typed back, that would end the console line.
fn describe(row: &Value) -> String {
    let [id, at, command, summary] = ["id", "created_at", "command", "summary"].map(|name| row[name].text_or_empty());
    let rows = row["row_count"].int().filter(|count| *count > 0).map(|count| format!(", {count} row(s)"));
    let undone = row["undone_by"].int().map(|by| format!(" (undone by change {by})"));
    format!("{id} | {at} | {command}: {summary}{}{}", rows.unwrap_or_default(), undone.unwrap_or_default())
}
