//! Finding a person by part of their name or id.

use super::menu::{Menu, Page, Pick};
use super::session::{Flow, Need, Session};
use crate::rules::character::Character;
use crate::rules::permissions::VIEW_RECORDS;
use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::screen::{Field, Item, Text, phrase, plain};
use crate::store;
use crate::text::has_words;

pub const NEED: Need = Need::OfRecords(VIEW_RECORDS);
const MAX_MATCHES: u8 = 50;
/// A search may read every character.
const SEARCH_COST_MS: i64 = 2_000;

pub fn name_of(character: &Character) -> Text {
    character.full_name().map_or_else(|| phrase("plate_unknown_owner"), plain)
}

pub fn search_field() -> Field {
    Field::required(phrase("person.search"), "", NAME_WIDTH)
}

/// An exact id comes first, then those who are online.
pub async fn find(session: &Session, typed: &str) -> Flow<Vec<Character>> {
    let (state, limit) = (session.state, i64::from(MAX_MATCHES) + 1);
    session.viewing.pay(SEARCH_COST_MS).await;
    session.viewer(NEED).await?;
    let _searching = state.screens.searching.lock().await;
    let (exact, saved) = match state.bridges.directory() {
        Some(directory) => (directory.character(typed).await?, directory.search(typed, limit).await?),
        None => (None, store::staff::search(state.host, typed, limit).await?),
    };
    let playing = state.online.matching(|character| {
        has_words(&format!("{} {}", character.full_name().unwrap_or_default(), character.id), typed)
    });
    let mut found: Vec<Character> = Vec::new();
    for character in exact.into_iter().chain(playing).chain(saved) {
        if found.len() <= MAX_MATCHES.into() && !found.iter().any(|other| other.id == character.id) {
            found.push(character);
        }
    }
    Ok(found)
}

pub async fn choose<'a>(session: &Session, found: &'a [Character], page: &mut Page) -> Flow<Option<&'a Character>> {
    loop {
        let mut menu = Menu::new(phrase("person.matches"));
        if found.len() > MAX_MATCHES.into() {
            menu.line(Item::new(phrase("person.too_many")));
        }
        menu.page(
            *page,
            page.of(found)
                .map(|character| (Item::new(name_of(character)).about(plain(&character.id)), Some(character))),
        );
        match session.pick(menu).await? {
            Pick::Back => return Ok(None),
            Pick::Chosen(character) => return Ok(Some(character)),
            Pick::Turn(other) => {
                session.viewer(NEED).await?;
                *page = other;
            }
        }
    }
}
