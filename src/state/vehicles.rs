//! The map of vehicle hash to label, and the clients that could refresh it.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use futures_util::lock::Mutex;

use crate::failure::Outcome;
use crate::host::{Console, Effect, Host, Source};
use crate::rules::vehicles::VehicleList;
use crate::state::settings::Settings;
use crate::store::vehicle_file::{self, PATH};

/// Vehicles handed to the shim at once.
const PER_PART: usize = 300;

pub struct VehicleCache {
    pub host: &'static Host,
    pub settings: &'static Settings,
    list: RefCell<Option<Rc<VehicleList>>>,
    /// Why the file gave no listing.
    file_problem: Cell<Option<&'static str>>,
    /// The names in use are newer than the file's.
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
        self.host.convar("sv_enforceGameBuild").await
    }

    /// Why it wants refreshing, if it does.
    pub async fn staleness(&self) -> Outcome<Option<String>> {
        let build = self.game_build().await?;
        Ok(match (self.list.borrow().as_ref(), self.file_problem.get()) {
            (Some(list), None) => {
                list.staleness(&build, self.host.unix_seconds(), self.settings.get().vehicle_ttl_seconds)
            }
            (_, problem) => Some(format!("{PATH} is {}", problem.unwrap_or("missing"))),
        })
    }

    /// Gives whether the file, if there is one, could be used. If not, the names in use stay.
    pub async fn load(&self, console: &Console, is_paced: bool) -> bool {
        let read = vehicle_file::read(self.host, is_paced).await.inspect_err(|failure| console.warn(&failure.text));
        let is_usable = read.is_ok();
        match read {
            Ok(Some(list)) => drop(self.swap(Rc::new(list), is_paced).await),
            _ => self.file_problem.set(Some(if is_usable { "missing" } else { "unusable" })),
        }
        is_usable
    }

    /// Gives the listing that was in use.
    pub async fn swap(&self, list: Rc<VehicleList>, is_paced: bool) -> Option<Rc<VehicleList>> {
        let mut entries = list.vehicles.iter();
        for part in 0..entries.len().div_ceil(PER_PART) {
            if is_paced {
                self.host.next_tick().await;
            }
            let (hashes, labels) = entries
                .by_ref()
                .take(PER_PART)
                .map(|(hash, vehicle)| (hash.cast_signed(), vehicle.label.clone()))
                .unzip();
            self.host.emit(Effect::StageVehicles { hashes, labels, first: part == 0 });
        }
        self.host.emit(Effect::SwapVehicles);
        self.file_problem.set(None);
        self.failed_attempts.set(0);
        self.list.replace(Some(list))
    }
}
