//! The map of vehicle hash to label, and `mdt_refresh_vehicle_cache`.

mod accept;
mod automatic;
mod changes;
mod fetch;
mod file;

use std::rc::Rc;

use serde::{Deserialize, Serialize};
use serde_json::json;

pub use self::accept::joaat;
pub use self::automatic::{client_left, client_ready, staleness};
pub use self::file::PATH;
use crate::app::App;
use crate::collections::{SortedMap, sorted};
use crate::commands::Arguments;
use crate::config::Config;
use crate::console::Console;
use crate::failure::{Outcome, fail};
use crate::host::{Effect, Host};
use crate::wire::Wire;

/// Vehicles handed to the shim in one tick.
const PER_TICK: usize = 300;

type Vehicles = SortedMap<u32, Vehicle>;

#[derive(Deserialize, Serialize)]
struct Vehicle {
    model: String,
    label: String,
    #[serde(default)]
    make: String,
}

struct Listing {
    vehicles: Vehicles,
    generated_at: i64,
    game_build: String,
}

#[derive(Default)]
pub struct Cache {
    listing: Option<Rc<Listing>>,
    /// Why the file gave no listing.
    file_problem: Option<String>,
    is_refreshing: bool,
    is_unsaved: bool,
    automatic: automatic::State,
    /// Players whose client script has started.
    ready: Vec<i32>,
}

impl Cache {
    pub fn label(&self, hash: u32) -> Option<String> {
        Some(self.listing.as_ref()?.vehicles.get(&hash)?.label.clone())
    }

    pub fn count(&self) -> usize {
        self.listing.as_ref().map_or(0, |listing| listing.vehicles.len())
    }
}

/// Gives whether the file, if there is one, could be used. If not, the names in use stay.
pub async fn load(app: &App, console: &Console<'_>, is_paced: bool) -> bool {
    let read = file::read(&app.host).await.inspect_err(|failure| console.warn(&failure.to_string()));
    let is_usable = read.is_ok();
    if let Ok(Some(listing)) = read {
        stage(&app.host, &listing.vehicles, is_paced).await;
        swap(app, Rc::new(listing));
    } else {
        let problem = if is_usable { "missing" } else { "unusable" };
        app.vehicles.borrow_mut().file_problem = Some(format!("{} is {problem}", file::PATH));
    }
    is_usable
}

pub async fn reload(app: &Rc<App>, console: &Console<'_>) -> bool {
    // Names that are being fetched, or that could not be saved, are newer than the file's.
    let guard = Refreshing::begin(app).filter(|_| !app.vehicles.borrow().is_unsaved);
    let is_usable = guard.is_none() || load(app, console, true).await;
    drop(guard);
    app.vehicles.borrow_mut().automatic.failures = 0;
    automatic::ensure_running(app);
    is_usable
}

pub async fn command(app: &App, console: &Console<'_>, arguments: &Arguments) -> Outcome {
    let named = match arguments.word(0) {
        "" => None,
        word => Some(
            word.parse::<i32>()
                .ok()
                .filter(|id| *id > 0)
                .ok_or_else(|| arguments.misuse("A server id is a number."))?,
        ),
    };
    let Some(_guard) = Refreshing::begin(app) else {
        fail!("Another refresh is already running. Wait for it to finish; it takes a few seconds.");
    };
    let source = choose_player(app, named).await?;
    let config = Config::load(&app.host).await;
    if let Err(mistake) = config.require("vehicleCache.minExpectedEntries") {
        console.warn(&format!("A minimum of {} vehicles applies, because of {mistake}", config.min_vehicles));
    }
    console.doing("reading vehicle names from the player's game");
    refresh(app, console, source, config.min_vehicles).await
}

async fn choose_player(app: &App, named: Option<i32>) -> Outcome<i32> {
    let online = sorted(app.host.ask(Effect::ListPlayers).await?.list().iter().filter_map(Wire::int32));
    // Someone still on the loading screen could not answer.
    let first = online.iter().find(|source| app.vehicles.borrow().ready.contains(source)).or(online.first()).copied();
    match (named, first) {
        (Some(source), _) if online.contains(&source) => Ok(source),
        (Some(source), Some(first)) => {
            fail!("Player {source} is not online. Name one who is, such as {first}, or leave the id out.")
        }
        (None, Some(first)) => Ok(first),
        (_, None) => fail!(
            "No player is online, and vehicle names come from a player's game. Join the server, then run this again."
        ),
    }
}

async fn refresh(app: &App, console: &Console<'_>, source: i32, min_vehicles: usize) -> Outcome {
    let host = &app.host;
    let game_build = game_build(host).await?;
    let vehicles = fetch::fetch(host, source).await.and_then(|accepted| accepted.finish(min_vehicles));
    let vehicles = vehicles.map_err(|reason| {
        format!("Player {source} {reason}. The old cache stays. Try again, with another player's id if it fails again.")
    })?;
    let listing = Rc::new(Listing { vehicles, generated_at: host.unix_seconds(), game_build });
    console.doing("saving the vehicle names");
    let saved = file::write(host, &listing).await;
    stage(host, &listing.vehicles, true).await;
    let previous = swap(app, Rc::clone(&listing));
    app.vehicles.borrow_mut().is_unsaved = saved.is_err();
    let count = listing.vehicles.len();
    host.emit(Effect::RaiseEvent { name: "mdt_admin:vehicleCacheSwapped", payload: json!({ "count": count }).into() });
    host.next_tick().await;
    if let Err(reason) = saved {
        fail!(
            "The {count} vehicles from player {source} are in use, but saving {} failed: {reason}. Make the data \
             folder writable and run this again, or they are lost at the next restart.",
            file::PATH
        );
    }
    changes::report(console, source, previous.as_ref().map(|previous| &previous.vehicles), &listing.vehicles);
    Ok(())
}

async fn game_build(host: &Host) -> Outcome<String> {
    Ok(host.ask(Effect::GetConvar { name: "sv_enforceGameBuild" }).await?.text_or_empty())
}

async fn stage(host: &Host, vehicles: &Vehicles, is_paced: bool) {
    let entries: Vec<_> = vehicles.iter().collect();
    for (index, part) in entries.chunks(PER_TICK).enumerate() {
        if is_paced {
            host.next_tick().await;
        }
        let (hashes, labels) = part.iter().map(|(hash, vehicle)| (hash.cast_signed(), vehicle.label.clone())).unzip();
        host.emit(Effect::StageVehicles { hashes, labels, first: index == 0 });
    }
}

fn swap(app: &App, listing: Rc<Listing>) -> Option<Rc<Listing>> {
    app.host.emit(Effect::SwapVehicles);
    let mut cache = app.vehicles.borrow_mut();
    cache.file_problem = None;
    cache.automatic.failures = 0;
    cache.listing.replace(listing)
}

/// The right to refresh, released on every way out.
struct Refreshing<'a>(&'a App);

impl<'a> Refreshing<'a> {
    fn begin(app: &'a App) -> Option<Self> {
        let was_refreshing = std::mem::replace(&mut app.vehicles.borrow_mut().is_refreshing, true);
        (!was_refreshing).then(|| Self(app))
    }
}

impl Drop for Refreshing<'_> {
    fn drop(&mut self) {
        self.0.vehicles.borrow_mut().is_refreshing = false;
    }
}
