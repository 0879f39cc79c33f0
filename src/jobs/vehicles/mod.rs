//! `mdt_refresh_vehicle_cache`, and the refresh that a stale cache gets by itself.

mod automatic;
mod fetch;

use std::rc::Rc;

use serde::Serialize;

pub use self::automatic::client_ready;
use crate::failure::{Failure, Outcome, fail};
use crate::host::{Console, Effect, Source};
use crate::rules::vehicles::{VehicleChanges, VehicleList, Vehicles};
use crate::state::vehicles::VehicleCache;
use crate::store::{self, vehicle_file};

/// The `MdtVehicleCacheSwap` of `types/mdt_admin.lua`.
#[derive(Serialize)]
struct Swap {
    count: usize,
}

pub async fn run(cache: &VehicleCache, console: &Console, named: Option<Source>, is_dry_run: bool) -> Outcome {
    let Some(_refreshing) = cache.refreshing.try_lock() else {
        fail!("Another refresh is already running. Wait for it to finish; it takes a few seconds.");
    };
    let source = choose_player(cache, named).await?;
    let config = store::config::load(cache.host).await;
    if let Err(mistake) = config.require("vehicleCache.minExpectedEntries") {
        console.warn(&format!("A minimum of {} vehicles applies, because of {mistake}", config.min_vehicles));
    }
    console.doing("reading vehicle names from the player's game");
    let list = fetch_list(cache, source, config.min_vehicles).await.map_err(|failed| failed.failure)?;
    if !is_dry_run {
        return adopt(cache, console, source, list).await;
    }
    report(console, "Would cache", source, cache.list().as_deref(), &list);
    console.say("Dry run: nothing was written.");
    Ok(())
}

/// Reads the file again. Gives whether it could be used.
pub async fn reload(cache: &'static VehicleCache, console: &Console) -> bool {
    // Names that are being fetched, or that could not be saved, are newer than the file's.
    let refreshing = cache.refreshing.try_lock().filter(|_| !cache.is_unsaved.get());
    let is_usable = refreshing.is_none() || cache.load(console, true).await;
    drop(refreshing);
    cache.failed_attempts.set(0);
    automatic::ensure_running(cache);
    is_usable
}

async fn choose_player(cache: &VehicleCache, named: Option<Source>) -> Outcome<Source> {
    let online: Vec<Source> = cache.host.ask(Effect::ListPlayers).await?;
    // Someone still on the loading screen could not answer.
    let first = online.iter().copied().min_by_key(|source| (!cache.ready.borrow().contains_key(source), *source));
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

struct FetchFailure {
    failure: Failure,
    is_silence: bool,
}

async fn fetch_list(cache: &VehicleCache, source: Source, min_vehicles: usize) -> Result<VehicleList, FetchFailure> {
    let game_build = cache.game_build().await.map_err(|failure| FetchFailure { failure, is_silence: false })?;
    let vehicles = fetch::fetch(cache.host, source).await.and_then(|collector| collector.finish(min_vehicles));
    let vehicles = vehicles.map_err(|reason| FetchFailure {
        is_silence: reason == fetch::SILENT,
        failure: format!(
            "Player {source} {reason}. The old cache stays. Try again, with another player's id if it fails again."
        )
        .into(),
    })?;
    Ok(VehicleList { vehicles, generated_at: cache.host.unix_seconds(), game_build })
}

async fn adopt(cache: &VehicleCache, console: &Console, source: Source, list: VehicleList) -> Outcome {
    let (host, list) = (cache.host, Rc::new(list));
    console.doing("saving the vehicle names");
    let saved = vehicle_file::write(host, &list).await;
    let previous = cache.swap(Rc::clone(&list), true).await;
    cache.is_unsaved.set(saved.is_err());
    let count = list.vehicles.len();
    host.raise_event("mdt_admin:vehicleCacheSwapped", &Swap { count });
    host.next_tick().await;
    if let Err(reason) = saved {
        fail!(
            "The {count} vehicles from player {source} are in use, but saving {} failed: {reason}. Make the data \
             folder writable and run this again, or they are lost at the next restart.",
            vehicle_file::PATH
        );
    }
    report(console, "Cached", source, previous.as_deref(), &list);
    Ok(())
}

fn report(console: &Console, verb: &str, source: Source, previous: Option<&VehicleList>, list: &VehicleList) {
    let none = Vehicles::new();
    let changes = VehicleChanges::between(previous.map_or(&none, |previous| &previous.vehicles), &list.vehicles);
    console.say(&format!("{verb} {} vehicles from player {source}: {}.", list.vehicles.len(), changes.summary()));
    if previous.is_some() {
        console.items(changes.lines());
    }
}
