//! The map of vehicle hash to label, and the clients that could refresh it.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use tokio::sync::{Mutex, OnceCell};

use crate::failure::Outcome;
use crate::host::request::GetConvar;
use crate::host::{Console, Effect, Host, Source};
use crate::rules::vehicle_cache::{Language, Vehicle, VehicleList, Vehicles};
use crate::state::settings::Settings;
use crate::store::vehicle_file::{self, PATH};

pub struct VehicleCache {
    host: &'static Host,
    settings: &'static Settings,
    list: RefCell<Option<Rc<VehicleList>>>,
    first_load: OnceCell<()>,
    /// The vehicles that the framework's own list names.
    listed: RefCell<Vehicles>,
    pub reading_listed: Mutex<()>,
    /// Why the file gave no list, if it did not.
    file_problem: Cell<Option<&'static str>>,
    /// Whether the names in use are newer than the file's.
    pub is_unsaved: Cell<bool>,
    pub refreshing: Mutex<()>,
    pub is_refreshing_by_itself: Cell<bool>,
    pub failed_attempts: Cell<usize>,
    pub ready: RefCell<HashMap<Source, ReadyClient>>,
}

/// A player whose client script has started.
#[derive(Clone, Copy)]
pub struct ReadyClient {
    pub since_ms: i64,
    pub language: Language,
}

impl VehicleCache {
    pub fn new(host: &'static Host, settings: &'static Settings) -> Self {
        Self {
            host,
            settings,
            list: RefCell::default(),
            first_load: OnceCell::new(),
            listed: RefCell::default(),
            reading_listed: Mutex::default(),
            file_problem: Cell::default(),
            is_unsaved: Cell::default(),
            refreshing: Mutex::default(),
            is_refreshing_by_itself: Cell::default(),
            failed_attempts: Cell::default(),
            ready: RefCell::default(),
        }
    }

    pub fn find(&self, hash: u32) -> Option<Vehicle> {
        let listed = self.listed.borrow();
        let cached = self.list().and_then(|list| Some(list.vehicles.get(&hash)?.or_listed(listed.get(&hash))));
        cached.or_else(|| listed.get(&hash).cloned())
    }

    pub fn label(&self, hash: u32) -> Option<String> {
        self.find(hash).map(|vehicle| vehicle.label)
    }

    /// Gives the framework's names to the vehicles that the game has none for.
    pub fn add_listed_names(&self, vehicles: &mut Vehicles) {
        for (hash, listed) in self.listed.borrow().iter() {
            vehicles.entry(*hash).and_modify(|vehicle| *vehicle = vehicle.or_listed(Some(listed)));
        }
    }

    pub fn set_listed(&self, listed: Vehicles) {
        if *self.listed.borrow() != listed {
            self.listed.replace(listed);
            self.publish();
        }
    }

    /// The language in which new names are best taken.
    pub async fn wanted_language(&self) -> Outcome<Language> {
        let of_server = self.server_language().await?;
        Ok(VehicleList::wanted_language(self.list().as_deref(), of_server))
    }

    /// The language of `ox_lib`, or else the one in the server's listing.
    pub async fn server_language(&self) -> Outcome<Language> {
        for name in ["ox:locale", "locale"] {
            let locale = self.host.ask(GetConvar { name }).await?;
            if !locale.is_empty() {
                return Ok(Language::of_locale(&locale).unwrap_or_default());
            }
        }
        Ok(Language::English)
    }

    pub fn list(&self) -> Option<Rc<VehicleList>> {
        self.list.borrow().clone()
    }

    pub fn count(&self) -> usize {
        self.list.borrow().as_ref().map_or(0, |list| list.vehicles.len())
    }

    pub async fn game_build(&self) -> Outcome<String> {
        Ok(self.host.ask(GetConvar { name: "sv_enforceGameBuild" }).await?)
    }

    /// Why the cache needs refreshing, if it does.
    pub async fn staleness(&self) -> Outcome<Option<String>> {
        self.ensure_loaded().await;
        let build = self.game_build().await?;
        Ok(match (self.list.borrow().as_ref(), self.file_problem.get()) {
            (Some(list), None) => {
                list.staleness(&build, self.host.unix_seconds(), self.settings.get().vehicle_ttl_seconds)
            }
            (_, problem) => Some(format!("{PATH} is {}", problem.unwrap_or("missing"))),
        })
    }

    /// Reads the file unless that has been done. The start leaves it for its second tick, since a large file takes half
    /// as long as all the rest. Whoever needs it sooner calls this.
    pub async fn ensure_loaded(&self) {
        let load = async || {
            self.load(&Console::resource(self.host)).await;
            // Lua learns from this that there is nothing more to ask for.
            if self.list().is_none() {
                self.publish();
            }
        };
        self.first_load.get_or_init(load).await;
    }

    /// Reads the file, and gives whether it was usable or missing. If it gives no list, the names in use stay.
    pub async fn load(&self, console: &Console) -> bool {
        let read = vehicle_file::read(self.host).await.inspect_err(|failure| console.warn(&failure.to_string()));
        let is_usable = read.is_ok();
        match read {
            Ok(Some(list)) => drop(self.swap(Rc::new(list))),
            _ => self.file_problem.set(Some(if is_usable { "missing" } else { "unusable" })),
        }
        is_usable
    }

    /// Puts a list to use, and gives the one that it replaces.
    pub fn swap(&self, list: Rc<VehicleList>) -> Option<Rc<VehicleList>> {
        self.file_problem.set(None);
        self.failed_attempts.set(0);
        let previous = self.list.replace(Some(list));
        self.publish();
        previous
    }

    fn publish(&self) {
        let list = self.list();
        let listed = self.listed.borrow();
        let none = Vehicles::new();
        let cached = list.as_ref().map_or(&none, |list| &list.vehicles);
        // Of two entries for one hash, Lua keeps the later.
        let is_used = |(hash, _): &(&u32, &Vehicle)| cached.get(hash).is_none_or(Vehicle::lacks_game_label);
        let entries = cached.iter().chain(listed.iter().filter(is_used));
        let (hashes, labels) = entries.map(|(hash, vehicle)| (hash.cast_signed(), vehicle.label.clone())).unzip();
        self.host.emit(Effect::PublishVehicles { hashes, labels });
    }
}
