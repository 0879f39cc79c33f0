//! The map of vehicle hash to label, and the clients that could refresh it.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use tokio::sync::Mutex;

use crate::failure::Outcome;
use crate::host::request::GetConvar;
use crate::host::{Console, Effect, Host, Source};
use crate::rules::vehicles::VehicleList;
use crate::state::settings::Settings;
use crate::store::vehicle_file::{self, PATH};

pub struct VehicleCache {
    host: &'static Host,
    settings: &'static Settings,
    list: RefCell<Option<Rc<VehicleList>>>,
    /// Why the file gave no list, if it did not.
    file_problem: Cell<Option<&'static str>>,
    /// Whether the names in use are newer than the file's.
    pub is_unsaved: Cell<bool>,
    pub refreshing: Mutex<()>,
    pub is_refreshing_by_itself: Cell<bool>,
    pub failed_attempts: Cell<usize>,
    /// Players whose client script has started, and when.
    pub ready: RefCell<HashMap<Source, i64>>,
}

impl VehicleCache {
    pub fn new(host: &'static Host, settings: &'static Settings) -> Self {
        Self {
            host,
            settings,
            list: RefCell::default(),
            file_problem: Cell::default(),
            is_unsaved: Cell::default(),
            refreshing: Mutex::default(),
            is_refreshing_by_itself: Cell::default(),
            failed_attempts: Cell::default(),
            ready: RefCell::default(),
        }
    }

    pub fn label(&self, hash: u32) -> Option<String> {
        Some(self.list.borrow().as_ref()?.vehicles.get(&hash)?.label.clone())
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
        let build = self.game_build().await?;
        Ok(match (self.list.borrow().as_ref(), self.file_problem.get()) {
            (Some(list), None) => {
                list.staleness(&build, self.host.unix_seconds(), self.settings.get().vehicle_ttl_seconds)
            }
            (_, problem) => Some(format!("{PATH} is {}", problem.unwrap_or("missing"))),
        })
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
        let entries = list.vehicles.iter().map(|(hash, vehicle)| (hash.cast_signed(), vehicle.label.clone()));
        let (hashes, labels) = entries.unzip();
        self.host.emit(Effect::PublishVehicles { hashes, labels });
        self.file_problem.set(None);
        self.failed_attempts.set(0);
        self.list.replace(Some(list))
    }
}
