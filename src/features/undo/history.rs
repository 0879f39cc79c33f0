//! `mdt_history`, and whom its `--by` means.

use crate::failure::Outcome;
use crate::features::characters::identify::identify;
use crate::host::{Console, Host};
use crate::rules::CharacterId;
use crate::rules::characters::{server_id, trim_pasted};
use crate::rules::undo::{LoggedChange, differences};
use crate::state::State;
use crate::store::history::{self, Author, HistoryEntry, HistoryFilter};
use crate::store::{departments, staff, undo};
use crate::text::join;

const LISTED: usize = 20;

pub async fn run(
    state: &State,
    console: &Console,
    by: Option<String>,
    about: Option<String>,
    wants_all: bool,
) -> Outcome {
    let mut filter = HistoryFilter::default();
    if let Some(typed) = &by {
        filter.by = Some(author(state, console, typed).await?);
    }
    if let Some(typed) = &about {
        filter.about = Some(identify(state, console, typed).await?.identifier);
    }
    console.doing("reading the history");
    let entries = history::latest(state.host, &filter, 0..LISTED).await?;
    console.say(match (entries.is_empty(), by) {
        (true, _) if about.is_some() => "No such changes are on record.",
        (true, None) => "No changes are on record.",
        (true, Some(_)) => "No changes of theirs are on record.",
        (false, _) => {
            "The latest changes, newest first. mdt_undo <id> takes back a weapon repair or a promotion. It takes back \
             roster changes too."
        }
    });
    if wants_all {
        let mut pages = history::all(state.host, &filter);
        while let Some(page) = pages.next().await? {
            console.items(lines(state.host, &page.parse()?, filter.about.as_ref()).await?);
        }
    } else {
        console.items(lines(state.host, &entries, filter.about.as_ref()).await?);
    }
    Ok(())
}

/// A line for each entry. Where its summary does not name the character whom the list is about, it adds their part.
async fn lines(host: &Host, entries: &[HistoryEntry], about: Option<&CharacterId>) -> Outcome<Vec<String>> {
    let Some(id) = about else { return Ok(entries.iter().map(describe).collect()) };
    let parts = undo::parts_about(host, entries, id).await?;
    let mut ranks = Vec::new();
    for record in staff::of_characters(host, std::slice::from_ref(id)).await? {
        ranks.extend(departments::ranks_of(host, record.department_id).await?);
    }
    let rank_name = |id| Some(ranks.iter().find(|rank| rank.id.0 == id)?.name.clone());
    let line = |(entry, part): (&HistoryEntry, &LoggedChange)| {
        let own = join(part.edits.iter().map(|edit| differences(edit, &rank_name)), "; ");
        let is_told = own.is_empty() || entry.summary.contains(&id.0);
        describe(entry) + &if is_told { String::new() } else { format!(" | {id}: {own}") }
    };
    Ok(entries.iter().zip(&parts).map(line).collect())
}

/// Whom a `--by` means: a resource that is on record under exactly this name, or else a character.
pub async fn author(state: &State, console: &Console, typed: &str) -> Outcome<Author> {
    let resource = Author::Via(trim_pasted(typed).to_owned());
    let theirs = HistoryFilter { by: Some(resource.clone()), ..HistoryFilter::default() };
    if server_id(trim_pasted(typed)).is_none() && !history::latest(state.host, &theirs, 0..1).await?.is_empty() {
        return Ok(resource);
    }
    Ok(Author::Character(identify(state, console, typed).await?.identifier))
}

/// An entry as one line. Its id has no `#` before it, since that would end the console line if it were typed back.
fn describe(entry: &HistoryEntry) -> String {
    let HistoryEntry { id, created_at, command, summary, row_count, undone_by, .. } = entry;
    let rows = if *row_count > 0 { format!(", {row_count} row(s)") } else { String::new() };
    let undone = undone_by.map(|by| format!(" (undone by change {by})")).unwrap_or_default();
    let reason = entry.reason.as_ref().map(|reason| format!(" | reason: {reason}")).unwrap_or_default();
    format!("{id} | {created_at} | {command}: {summary}{rows}{undone} | by {}{reason}", entry.author())
}
