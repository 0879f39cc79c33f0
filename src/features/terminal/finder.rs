//! Finding a person by part of their name or id.

use super::session::{Requirement, Session, TerminalResult};
use crate::rules::Character;
use crate::rules::roster::permissions::VIEW_RECORDS;
use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::terminal::menu::{Menu, MenuAnswer, Page};
use crate::rules::terminal::screen::{FormField, MenuItem, Text, phrase, plain};
use crate::state::screens::Pace;
use crate::store;

pub const REQUIREMENT: Requirement = Requirement::OfRecords(VIEW_RECORDS);
const MAX_MATCHES: u8 = 50;

pub fn name_of(character: &Character) -> Text {
    character.full_name().map_or_else(|| phrase("person.no_name"), plain)
}

pub fn search_field() -> FormField {
    FormField::required(phrase("person.search"), "", NAME_WIDTH)
}

/// The people who match: one with exactly that id first, then those who are online, then the rest. The player
/// is told if there are none.
pub async fn find(session: &Session, typed: &str) -> TerminalResult<Vec<Character>> {
    let state = session.state;
    let limit = i64::from(MAX_MATCHES) + 1;
    session.screen.wait_for_rate_limit(Pace::Search).await;
    session.viewer(REQUIREMENT).await?;
    let _searching = state.screens.searching.lock().await;
    let (exact, saved) = match state.bridges.framework_tables() {
        Some(framework) => (framework.character(typed).await?, framework.search(typed, limit).await?),
        None => (None, store::staff::search(state.host, typed, limit).await?),
    };
    let playing = state.online.matching(|character| character.is_found_by(typed));
    let mut found: Vec<Character> = Vec::new();
    for character in exact.into_iter().chain(playing).chain(saved) {
        if found.len() <= MAX_MATCHES.into() && !found.iter().any(|other| other.id == character.id) {
            found.push(character);
        }
    }
    if found.is_empty() {
        session.refuse(phrase("menu.empty"));
    }
    Ok(found)
}

/// Has the player choose among several people. One alone needs no choosing.
pub async fn choose<'a>(
    session: &Session,
    found: &'a [Character],
    page: &mut Page,
) -> TerminalResult<Option<&'a Character>> {
    if found.len() <= 1 {
        return Ok(found.first());
    }
    loop {
        let mut menu = Menu::new(phrase("person.matches"));
        if found.len() > MAX_MATCHES.into() {
            menu.line(MenuItem::new(phrase("person.too_many")));
        }
        menu.list(
            *page,
            found
                .iter()
                .map(|character| (MenuItem::new(name_of(character)).about(plain(&character.id)), Some(character))),
        );
        match session.pick_on(page, menu).await? {
            MenuAnswer::Back => return Ok(None),
            MenuAnswer::Chosen(character) => return Ok(Some(character)),
            MenuAnswer::Turn(_) => session.viewer(REQUIREMENT).await.map(drop)?,
        }
    }
}
