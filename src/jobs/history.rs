//! `mdt_history`, and whom its `--by` means.

use crate::failure::Outcome;
use crate::host::Console;
use crate::jobs::identify::identify;
use crate::rules::character::{server_id, without_wrapping};
use crate::state::online::Online;
use crate::store::history::{self, Author, HistoryEntry};

const PAGE: usize = 20;

pub async fn run(online: &Online, console: &Console, by: Option<String>, wants_all: bool) -> Outcome {
    let author = match &by {
        Some(typed) => author(online, console, typed).await?,
        None => Author::Anyone,
    };
    console.doing("reading the history");
    let mut entries = history::latest(online.host, &author, None, PAGE).await?;
    console.say(match (entries.is_empty(), by) {
        (true, None) => "No changes are on record.",
        (true, Some(_)) => "No changes of theirs are on record.",
        (false, _) => {
            "The latest changes, newest first. mdt_undo <id> takes back a weapon repair or a promotion. It takes back \
             roster changes too."
        }
    });
    loop {
        console.items(entries.iter().map(describe));
        let Some(last) = entries.get(PAGE - 1).filter(|_| wants_all) else { return Ok(()) };
        entries = history::latest(online.host, &author, Some(last.id), PAGE).await?;
    }
}

/// A resource that is on record under exactly this name, or else a character.
pub async fn author(online: &Online, console: &Console, typed: &str) -> Outcome<Author> {
    let resource = Author::Via(without_wrapping(typed).to_owned());
    if server_id(without_wrapping(typed)).is_none()
        && !history::latest(online.host, &resource, None, 1).await?.is_empty()
    {
        return Ok(resource);
    }
    Ok(Author::Character(identify(online, console, typed).await?.identifier))
}

/// An id never has a `#` before it: typed back, that would end the console line.
pub fn describe(entry: &HistoryEntry) -> String {
    let HistoryEntry { id, created_at, command, summary, row_count, undone_by, .. } = entry;
    let rows = if *row_count > 0 { format!(", {row_count} row(s)") } else { String::new() };
    let undone = undone_by.map(|by| format!(" (undone by change {by})")).unwrap_or_default();
    format!("{id} | {created_at} | {command}: {summary}{rows}{undone} | by {}", entry.author())
}
