//! `mdt_history`.

use crate::failure::Outcome;
use crate::host::{Console, Host};
use crate::store::journal::{self, Entry, KEPT_ENTRIES};

const LATEST: i64 = 20;
const LINES_PER_TICK: usize = 25;

pub async fn run(host: &Host, console: &Console, wants_all: bool) -> Outcome {
    console.doing("reading the history");
    let entries = journal::latest(host, if wants_all { KEPT_ENTRIES } else { LATEST }).await?;
    if entries.is_empty() {
        console.say("No changes are on record.");
        return Ok(());
    }
    console.say("The latest changes, newest first. mdt_undo <id> takes back a weapon repair or a promotion.");
    for (line, entry) in entries.iter().enumerate() {
        host.pace(line, LINES_PER_TICK).await;
        console.item(&describe(entry));
    }
    Ok(())
}

/// An id never has a `#` before it: typed back, that would end the console line.
fn describe(Entry { id, created_at, command, summary, row_count, undone_by }: &Entry) -> String {
    let rows = (*row_count > 0).then(|| format!(", {row_count} row(s)"));
    let undone = undone_by.map(|by| format!(" (undone by change {by})"));
    format!("{id} | {created_at} | {command}: {summary}{}{}", rows.unwrap_or_default(), undone.unwrap_or_default())
}
