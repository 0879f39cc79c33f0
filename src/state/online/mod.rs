//! Who is online as which character, and what they may do. [`load`] fetches their staff records, and [`watch`] keeps
//! those from growing old.

mod link;
mod load;
mod watch;

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use tokio::sync::mpsc::UnboundedSender;

use self::link::PlayerLink;
pub use self::load::warn_if_stale;
use crate::host::request::{ListCharacters, ListPlayers};
use crate::host::wire::Outgoing;
use crate::host::{Effect, Host, ReportedCharacter, Source};
use crate::rules::characters::{Character, Employment, parse_callsign};
use crate::rules::link::JobState;
use crate::rules::roster::access::{Access, job_without_framework};
use crate::rules::roster::department::{Department, DepartmentType};
use crate::rules::roster::lockout::{Lockout, is_locked_out};
use crate::rules::{CharacterId, DepartmentId, RankId, Record};
use crate::state::bridges::Bridges;
use crate::state::settings::Settings;
use crate::state::tables::Tables;

pub struct Online {
    host: &'static Host,
    settings: &'static Settings,
    tables: &'static Tables,
    bridges: &'static Bridges,
    players: RefCell<BTreeMap<Source, Player>>,
    /// Each online character's player, by the character's key.
    sources: RefCell<HashMap<String, Source>>,
    /// The departments as of the last load, by their job in lower case.
    departments: RefCell<HashMap<String, Rc<Department>>>,
    lockouts: RefCell<Vec<Lockout>>,
    /// The checksum of the departments and the lockouts.
    shared_checksum: Cell<i64>,
    /// The number of the load that last showed them.
    shared_load: Cell<u64>,
    /// For a character's key, the time before which they are granted nothing.
    blocked_until: RefCell<HashMap<String, i64>>,
    /// The number of the latest load. Loads are numbered so that a slow answer never replaces a newer one.
    last_load: Cell<u64>,
    /// When the database last showed any records.
    last_read_ms: Cell<i64>,
    is_retrying: Cell<bool>,
    is_watching: Cell<bool>,
    /// Where to report a player whose job and record are out of step.
    out_of_step: RefCell<Option<UnboundedSender<(DepartmentId, CharacterId)>>>,
}

struct Player {
    character: Character,
    /// The character's id in the form in which ids are compared.
    key: String,
    /// Their staff records, which are `None` until they are loaded.
    records: Option<Vec<Record>>,
    job_states: Vec<(DepartmentId, JobState)>,
    link: PlayerLink,
    needs_load: bool,
    /// The result of a load is ignored for this player, unless its number is higher than this.
    settled_load: u64,
    /// What the shim has been told that they may do.
    published: Access,
    last_plate_check_ms: Option<i64>,
}

pub fn character_from(reported: ReportedCharacter) -> Option<Character> {
    let work = Employment {
        grades: reported.grades.into_iter().flatten().map(|(job, grade)| (job.to_lowercase(), grade)).collect(),
        is_off_duty: reported.is_on_duty == Some(false),
        callsign: parse_callsign(reported.callsign.as_deref()),
    };
    let character =
        Character::new(reported.id, reported.first_name.as_deref(), reported.last_name.as_deref(), reported.job);
    character.map(|character| Character { work, ..character }.with_accounts(reported.licences.into_iter().flatten()))
}

impl Online {
    pub fn new(
        host: &'static Host,
        settings: &'static Settings,
        tables: &'static Tables,
        bridges: &'static Bridges,
    ) -> Self {
        Self {
            host,
            settings,
            tables,
            bridges,
            players: RefCell::default(),
            departments: RefCell::default(),
            sources: RefCell::default(),
            lockouts: RefCell::default(),
            shared_checksum: Cell::new(-1),
            shared_load: Cell::default(),
            blocked_until: RefCell::default(),
            last_load: Cell::default(),
            last_read_ms: Cell::default(),
            is_retrying: Cell::default(),
            is_watching: Cell::default(),
            out_of_step: RefCell::default(),
        }
    }

    pub fn character(&self, source: Source) -> Option<Character> {
        self.players.borrow().get(&source).map(|player| player.character.clone())
    }

    /// The player who has this character, whose id may be in any letter case.
    pub fn source_of(&self, identifier: &str) -> Option<Source> {
        self.sources.borrow().get(&identifier.trim_end().to_lowercase()).copied()
    }

    /// Whether a lockout covers the character. An offline character's account is not known here, so one that was made
    /// after the lockout is missed.
    pub fn is_locked_out(&self, id: &CharacterId) -> bool {
        is_locked_out(&self.lockouts.borrow(), id, &self.accounts_of(id))
    }

    /// The accounts of a character's player, if they are online.
    pub fn accounts_of(&self, id: &CharacterId) -> Vec<String> {
        self.find(&id.0).map(|character| character.accounts).unwrap_or_default()
    }

    fn locks_out(&self, Character { id, accounts, .. }: &Character) -> bool {
        is_locked_out(&self.lockouts.borrow(), id, accounts)
    }

    pub fn find(&self, identifier: &str) -> Option<Character> {
        self.character(self.source_of(identifier)?)
    }

    pub fn everyone(&self) -> Vec<(Source, Character)> {
        self.players.borrow().iter().map(|(source, player)| (*source, player.character.clone())).collect()
    }

    /// The online characters with a record that has this rank.
    pub fn holders(&self, rank_id: RankId) -> Vec<CharacterId> {
        let players = self.players.borrow();
        let holds = |player: &&Player| {
            player.needs_load || player.records.iter().flatten().any(|record| record.rank_id == Some(rank_id))
        };
        players.values().filter(holds).map(|player| player.character.id.clone()).collect()
    }

    /// A player's active record in their present job's department, as last loaded.
    pub fn record(&self, source: Source) -> Option<Record> {
        self.players.borrow().get(&source)?.published.record.clone()
    }

    pub fn matching(&self, is_meant: impl Fn(&Character) -> bool) -> Vec<Character> {
        self.players
            .borrow()
            .values()
            .map(|player| &player.character)
            .filter(|character| is_meant(character))
            .cloned()
            .collect()
    }

    /// The title of a job's department, from the database or else from the config.
    pub fn department_title(&self, job: &str) -> Option<String> {
        let stored = self.departments.borrow().get(&job.to_lowercase()).map(|department| department.title.clone());
        let title = stored.or_else(|| Some(self.settings.get().department(job)?.title.clone()))?;
        Some(if title.is_empty() { job.to_owned() } else { title })
    }

    pub fn may_check_plates(&self, source: Source) -> bool {
        self.players.borrow().get(&source).is_some_and(|player| player.published.may_check_plates)
    }

    pub fn last_plate_check_ms(&self, source: Source) -> Option<i64> {
        self.players.borrow().get(&source)?.last_plate_check_ms
    }

    pub fn note_plate_check(&self, source: Source) {
        self.players
            .borrow_mut()
            .entry(source)
            .and_modify(|player| player.last_plate_check_ms = Some(self.host.clock_ms()));
    }

    pub fn character_changed(&'static self, source: Source, character: Option<Character>) {
        if self.set_character(source, character) {
            self.host.spawn(async move {
                self.tables.opened().await;
                self.load_unprompted(&|other, player| other == source && player.needs_load).await;
            });
        }
    }

    /// Reads every player's character again, or forgets them all if there is no framework to ask.
    pub async fn replace_characters(&'static self, can_ask: bool) {
        let mut found: HashMap<_, _> = self.players.borrow().keys().map(|source| (*source, None)).collect();
        if can_ask {
            found.extend(self.ask_framework(self.host.ask(ListPlayers {}).await.unwrap_or_default()).await);
        }
        for (source, character) in found {
            self.set_character(source, character);
        }
    }

    pub async fn ask_framework(&self, sources: Vec<Source>) -> Vec<(Source, Option<Character>)> {
        let listed = self.host.ask(ListCharacters { sources }).await.unwrap_or_default();
        listed.into_iter().map(|entry| (entry.source, entry.character.and_then(character_from))).collect()
    }

    /// Notes a player's character, and gives whether their records must be loaded.
    fn set_character(&'static self, source: Source, character: Option<Character>) -> bool {
        let previous = self.players.borrow_mut().remove(&source);
        let (mut player, must_load) = match (previous, character) {
            (Some(mut player), Some(character)) if player.character.id == character.id => {
                player.link.visit.note_change(&player.character, &character, self.host.clock_ms());
                let awaits_name = player.records.iter().flatten().any(|record| record.name.is_placeholder());
                let must_load = awaits_name && player.character.name != character.name;
                (Player { character, needs_load: player.needs_load || must_load, ..player }, must_load)
            }
            (previous, character) => {
                if let Some(mut previous) = previous {
                    self.sources.borrow_mut().retain(|_, other| *other != source);
                    // What is pending may be saved as they leave, and is then done.
                    let pending = previous.job_states.iter().filter(|(_, state)| state.awaits_framework());
                    pending.for_each(|(department, _)| self.report(*department, &previous.character.id));
                    previous.records = None;
                    self.publish(source, &mut previous);
                }
                let Some(character) = character else { return false };
                let key = character.id.key();
                let settled_load = self.last_load.get();
                let published = Access::default();
                (
                    Player {
                        character,
                        key,
                        records: None,
                        job_states: Vec::new(),
                        link: PlayerLink::default(),
                        needs_load: true,
                        settled_load,
                        published,
                        last_plate_check_ms: None,
                    },
                    true,
                )
            }
        };
        self.publish(source, &mut player);
        self.sources.borrow_mut().insert(player.key.clone(), source);
        self.players.borrow_mut().insert(source, player);
        self.ensure_watched();
        must_load
    }

    /// Tells the shim what the player may do now, if that has changed. Gives whether it had.
    fn publish(&self, source: Source, player: &mut Player) -> bool {
        let access = player
            .records
            .as_ref()
            .filter(|_| !self.locks_out(&player.character))
            .map(|records| self.decide(&player.character, records))
            .unwrap_or_default();
        let has_changed = player.published != access;
        if has_changed {
            self.host.emit(Effect::PublishPlayer {
                source,
                access: Outgoing::of(&access.granted()),
                bags: Outgoing::of(&access.bags()),
            });
            player.published = access;
        }
        self.report_if_out_of_step(player);
        has_changed
    }

    fn decide(&self, character: &Character, records: &[Record]) -> Access {
        let job = if self.bridges.has_framework() { character.job.as_deref() } else { job_without_framework(records) };
        let is_excused = character.work.is_off_duty && self.settings.get().requires_duty();
        Access::decide(job, records, |job| match self.departments.borrow().get(&job.to_lowercase()) {
            _ if is_excused => false,
            Some(department) => department.kind == DepartmentType::Law,
            None => self.settings.get().is_law(job),
        })
    }
}
