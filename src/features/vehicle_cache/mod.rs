//! `mdt_refresh_vehicle_cache`, and the refresh that a stale cache gets by itself.

mod automatic;
mod fetch;
mod listed;

use std::rc::Rc;

use serde::Serialize;

pub use self::automatic::client_ready;
pub use self::listed::read_listed_soon;
use crate::failure::{Failure, Outcome, fail};
use crate::host::request::ListPlayers;
use crate::host::{Console, Source};
use crate::rules::vehicle_cache::{Language, VehicleChanges, VehicleList, Vehicles};
use crate::state::State;
use crate::store::{self, vehicle_file};

/// The `MdtVehicleCacheSwap` of `types/mdt_admin.lua`.
#[derive(Serialize)]
struct CacheSwap {
    count: usize,
}

pub async fn run(state: &State, console: &Console, named: Option<Source>, is_dry_run: bool) -> Outcome {
    let Ok(_refreshing) = state.vehicles.refreshing.try_lock() else {
        fail!("Another refresh is already running. Wait for it to finish; it takes a few seconds.");
    };
    console.doing("reading the framework's list of vehicles");
    if let Err(failure) = listed::read_listed(state).await {
        console.warn(&format!(
            "The framework's own list of vehicles could not be read, so add-ons may lack a name. {failure}"
        ));
    }
    let wanted = state.vehicles.wanted_language().await?;
    let source = choose_player(state, named, wanted).await?;
    let config = store::config::load(state.host).await;
    if let Err(mistake) = config.require("vehicleCache.minExpectedEntries") {
        console.warn(&format!("A minimum of {} vehicles applies, because of {mistake}", config.min_vehicles));
    }
    console.doing("reading vehicle names from the player's game");
    let mut list = fetch_list(state, source, config.min_vehicles).await.map_err(|failed| failed.failure)?;
    state.vehicles.add_listed_names(&mut list.vehicles);
    let language = list.language.unwrap_or_default();
    // Only by naming a player does the owner choose a language.
    list.awaits_language = Some(wanted).filter(|wanted| named.is_none() && *wanted != language);
    let awaited = list.awaits_language;
    if is_dry_run {
        report(console, "Would cache", source, state.vehicles.list().as_deref(), &list);
    } else {
        save_and_use(state, console, source, list).await?;
    }
    console.say(&match awaited {
        None => format!("The names are in {language}."),
        Some(awaited) => format!(
            "The names are in {language}, until a player joins whose game is in {awaited}. To keep {language}, run: \
             mdt_refresh_vehicle_cache {source}"
        ),
    });
    is_dry_run.then(|| console.say("Dry run: nothing was written."));
    Ok(())
}

/// Reads the file again, and gives whether it could be used.
pub async fn reload(state: &'static State, console: &Console) -> bool {
    // Names that are being fetched, or that could not be saved, are newer than the file's.
    let refreshing = state.vehicles.refreshing.try_lock().ok().filter(|_| !state.vehicles.is_unsaved.get());
    let is_usable = refreshing.is_none() || state.vehicles.load(console).await;
    drop(refreshing);
    // The refresh command says why a list cannot be read.
    let _ = listed::read_listed(state).await;
    state.vehicles.failed_attempts.set(0);
    automatic::ensure_running(state);
    is_usable
}

async fn choose_player(state: &State, named: Option<Source>, wanted: Language) -> Outcome<Source> {
    let online = state.host.ask(ListPlayers {}).await?;
    let language_of = |source: &Source| state.vehicles.ready.borrow().get(source).map(|client| client.language);
    // Someone still on the loading screen could not answer.
    let unfitness = |source: &Source| (language_of(source) != Some(wanted), language_of(source).is_none(), *source);
    let first = online.iter().copied().min_by_key(unfitness);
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

async fn fetch_list(state: &State, source: Source, min_vehicles: usize) -> Result<VehicleList, FetchFailure> {
    let game_build =
        state.vehicles.game_build().await.map_err(|failure| FetchFailure { failure, is_silence: false })?;
    let fetched = fetch::fetch(state.host, source).await;
    let fetched = fetched.and_then(|(collector, language)| Ok((collector.finish(min_vehicles)?, language)));
    let (vehicles, language) = fetched.map_err(|reason| FetchFailure {
        is_silence: reason == fetch::SILENT,
        failure: format!(
            "Player {source} {reason}. The old cache stays. Try again, with another player's id if it fails again."
        )
        .into(),
    })?;
    state.vehicles.ready.borrow_mut().entry(source).and_modify(|client| client.language = language);
    let generated_at = state.host.unix_seconds();
    Ok(VehicleList { vehicles, generated_at, game_build, language: Some(language), awaits_language: None })
}

async fn save_and_use(state: &State, console: &Console, source: Source, list: VehicleList) -> Outcome {
    let host = state.host;
    let list = Rc::new(list);
    console.doing("saving the vehicle names");
    let saved = vehicle_file::write(host, &list).await;
    let previous = state.vehicles.swap(Rc::clone(&list));
    state.vehicles.is_unsaved.set(saved.is_err());
    let count = list.vehicles.len();
    host.raise_event("mdt_admin:vehicleCacheSwapped", &CacheSwap { count });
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
