//! Who is online as which character, kept in step with the framework. [`load`] fetches their staff records and
//! [`access`] decides what those allow.

mod access;
mod load;
mod retire;
mod watch;

use std::rc::Rc;

use serde_json::Value;

use self::access::Access;
pub use self::load::{distrust_after, load_pending, reload_all, reload_character, reload_later, warn_if_stale};
pub use self::retire::{RETIREMENT, retire};
use crate::app::App;
use crate::backlog::{self, Chore};
use crate::collections::{SortedMap, sorted_map};
use crate::host::Effect;
use crate::schema::tables::NAME_WIDTH;
use crate::staff::Record;
use crate::text::{cut, same_ignoring_case};
use crate::wire::Wire;

#[derive(Clone, PartialEq)]
pub struct Character {
    pub id: String,
    /// First and last. `None` until the framework knows one.
    pub name: Option<(String, String)>,
    pub job: Option<String>,
}

impl Character {
    pub fn read(value: &Value) -> Option<Self> {
        let [first, last] = ["firstName", "lastName"].map(|key| cut(value[key].text_or_empty().trim(), NAME_WIDTH));
        Some(Self {
            id: value["id"].text().filter(|id| !id.is_empty())?,
            name: (!first.is_empty() || !last.is_empty()).then_some((first, last)),
            job: value["job"].text(),
        })
    }

    pub fn full_name(&self) -> Option<String> {
        self.name.as_ref().map(|(first, last)| format!("{first} {last}").trim().to_owned())
    }
}

#[derive(Default)]
pub struct Roster {
    players: SortedMap<i32, Player>,
    /// Lower-case job to department type, as of the last load.
    department_types: SortedMap<String, String>,
    /// Numbers the loads, so that a slow answer never replaces a newer one.
    last_load: u64,
    is_retrying: bool,
    is_watching: bool,
    departments_stamp: i64,
    /// When the database last showed any records.
    last_read_ms: i64,
    /// Lower-case character id to the time until which a write to their records may still be committed.
    in_doubt: SortedMap<String, i64>,
}

struct Player {
    character: Character,
    /// `None` until they are loaded.
    records: Option<Vec<Record>>,
    needs_load: bool,
    /// Loads up to this one are too old to apply.
    settled_load: u64,
    published: Access,
}

impl Roster {
    pub fn character(&self, source: i32) -> Option<&Character> {
        self.players.get(&source).map(|player| &player.character)
    }

    pub fn find(&self, identifier: &str) -> Option<(i32, &Character)> {
        let mut characters = self.players.iter().map(|(source, player)| (*source, &player.character));
        characters.find(|(_, character)| same_ignoring_case(&character.id, identifier))
    }

    pub fn may_check_plates(&self, source: i32) -> bool {
        self.players.get(&source).is_some_and(|player| player.published.may_check_plates())
    }
}

pub fn character_changed(app: &Rc<App>, source: i32, character: Option<Character>, is_new: bool) {
    if let Some(character) = character.as_ref().filter(|_| is_new) {
        set_character(app, source, None);
        backlog::add(app, Chore::Retire { character_id: character.id.clone() });
    }
    if set_character(app, source, character) {
        watch::ensure_running(app);
        app.spawn(async move |app| {
            app.booted().await;
            load::load_player(&app, source).await;
        });
    }
}

/// Reads every player's character again, or forgets them all if there is no framework to ask.
pub async fn replace_characters(app: &Rc<App>, can_ask: bool) {
    let mut found = SortedMap::new();
    if can_ask {
        let online = app.host.ask(Effect::ListPlayers).await.unwrap_or_default();
        let sources = online.list().iter().filter_map(Wire::int32).collect();
        let listed = app.host.ask(Effect::ListCharacters { sources }).await.unwrap_or_default();
        found = sorted_map(
            listed.list().iter().filter_map(|entry| entry["source"].int32().zip(Character::read(&entry["character"]))),
        );
    }
    let gone: Vec<_> = app.live.borrow().players.keys().copied().filter(|source| !found.contains_key(source)).collect();
    for source in gone {
        set_character(app, source, None);
    }
    for (source, character) in found {
        set_character(app, source, Some(character));
        watch::ensure_running(app);
    }
}

/// Gives whether this calls for loading the player's records.
fn set_character(app: &App, source: i32, character: Option<Character>) -> bool {
    let mut roster = app.live.borrow_mut();
    let previous = roster.players.remove(&source);
    let (player, must_load) = match (previous, character) {
        (Some(player), Some(character)) if player.character.id == character.id => {
            let awaits_name = player.records.iter().flatten().any(Record::has_placeholder_name);
            let must_load = awaits_name && player.character.name != character.name;
            (Some(Player { character, needs_load: player.needs_load || must_load, ..player }), must_load)
        }
        (previous, character) => {
            if let Some(mut previous) = previous {
                previous.publish(app, source, Access::default());
            }
            let settled_load = roster.last_load;
            let arrive = |character| Player {
                character,
                records: None,
                needs_load: true,
                settled_load,
                published: Access::default(),
            };
            (character.map(arrive), true)
        }
    };
    let Some(player) = player else { return false };
    roster.players.insert(source, player);
    roster.publish(app, source);
    must_load
}
