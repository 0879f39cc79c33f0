//! The History page: the latest changes that concern the player's department.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::session::{Requirement, Session, TerminalResult, Viewer};
use crate::features::characters::identify::by_id;
use crate::rules::CharacterId;
use crate::rules::roster::permissions::VIEW_ROSTER;
use crate::rules::schema::tables::{DepartmentColumn, LockoutColumn, WeaponColumn};
use crate::rules::terminal::history::Narrator;
use crate::rules::terminal::menu::{Menu, MenuAnswer, Page, RowSize};
use crate::rules::terminal::screen::{MenuItem, Text, parts, phrase, plain};
use crate::rules::undo::LoggedChange;
use crate::store::history::{self, HistoryEntry, HistoryFilter};
use crate::store::journal::{IMPORT_CHARGES, LOCKOUT, ROLLBACK, SYNC_ROSTER, UNDO};
use crate::store::{self, departments, staff};

pub const REQUIREMENT: Requirement = Requirement::AnyOf(&[VIEW_ROSTER]);
/// Older changes are for the console.
const MAX_ENTRIES: usize = 400;

pub async fn list(session: &Session) -> TerminalResult {
    let mut page = Page::default();
    loop {
        let viewer = session.viewer(REQUIREMENT).await?;
        let mut menu = Menu::<()>::new(phrase("home.history"));
        add_entries(session, &viewer, None, page, &mut menu).await?;
        if let MenuAnswer::Back = session.pick_on(&mut page, menu).await? {
            return Ok(());
        }
    }
}

/// Adds a page of the changes that the viewer may see, or of those that are about one character.
pub async fn add_entries<T>(
    session: &Session,
    viewer: &Viewer,
    about: Option<CharacterId>,
    page: Page,
    menu: &mut Menu<T>,
) -> TerminalResult {
    let host = session.state.host;
    let filter = HistoryFilter { by: None, about, seen_by: Some(viewer.department.clone()) };
    let shown = menu.begin_list(page, history::count(host, &filter, MAX_ENTRIES).await?, RowSize::Sentence);
    if shown.is_empty() {
        return Ok(());
    }
    let entries = history::latest(host, &filter, shown).await?;
    let changes = store::undo::beginnings(host, &entries).await?;
    let own_parts = match &filter.about {
        Some(id) => store::undo::parts_about(host, &entries, id).await?,
        None => Vec::new(),
    };
    let ranks = departments::ranks_of(host, viewer.department.id).await?;
    let names = names_of(session, changes.iter().chain(&own_parts).flat_map(people_in).collect()).await?;
    let narrator = Narrator { ranks: &ranks, names: &names, weapon_label: &|model| session.state.labels.label(model) };
    let line = |(entry, change): (&HistoryEntry, &LoggedChange)| {
        let own_part = own_parts.iter().find(|part| part.id == entry.id && entry.command != LOCKOUT);
        let own_part = own_part.and_then(|part| narrator.tell(part));
        let title = match own_part.or_else(|| of_command(&entry.command, change)).or_else(|| narrator.tell(change)) {
            Some(deed) => phrase("history.entry").with(plain(entry.author_name())).with(deed),
            None => plain(&entry.summary),
        };
        let reason = entry.reason.as_ref().map(|reason| phrase("history.reason").with(plain(reason)));
        let about = parts([entry.undone_by.map(|_| phrase("history.undone")), reason, Some(plain(&entry.created_at))]);
        (MenuItem::new(title).about(about), None)
    };
    menu.add_rows(entries.iter().zip(&changes).map(line));
    Ok(())
}

/// The names of these characters, by the key of their id. Those who are not staff are looked up in the framework.
async fn names_of(Session { state, .. }: &Session, ids: Vec<CharacterId>) -> TerminalResult<HashMap<String, String>> {
    let records = staff::of_characters(state.host, &ids).await?;
    let mut names: HashMap<_, _> =
        records.iter().map(|record| (record.identifier.key(), record.name.to_string())).collect();
    for id in ids {
        if let Entry::Vacant(place) = names.entry(id.key()) {
            place.insert(by_id(state, &id.0).await?.and_then(|character| character.full_name()).unwrap_or(id.0));
        }
    }
    Ok(names)
}

/// The words for a command that changes many rows at once.
fn of_command(command: &str, change: &LoggedChange) -> Option<Text> {
    let unlinks = change.edits.iter().any(|edit| edit.get(DepartmentColumn::Linked) == Some("0"));
    let keys = [
        (SYNC_ROSTER, if unlinks { "history.unlinked" } else { "history.synced" }),
        (UNDO, "history.undid"),
        (ROLLBACK, "history.rolled_back"),
        (IMPORT_CHARGES, "history.imported"),
    ];
    keys.iter().find(|(name, _)| *name == command).map(|(_, key)| phrase(key))
}

/// The characters whom a change names only by id.
fn people_in(change: &LoggedChange) -> impl Iterator<Item = CharacterId> {
    let rows = change.edits.iter().flat_map(|edit| [&edit.before, &edit.after]).flatten();
    let ids = rows.filter_map(|row| row.get(LockoutColumn::CharacterId).or(row.get(WeaponColumn::Owner)));
    ids.map(|id| CharacterId(id.to_owned())).chain(change.jobs.iter().map(|job| job.id.clone()))
}
