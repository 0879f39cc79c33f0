//! What happens when this resource starts, and when a framework or an inventory does.

use super::boundary;
use crate::failure::DatabaseProblem;
use crate::features::change::retirement;
use crate::features::migration::Migration;
use crate::features::weapons::purchases;
use crate::features::{link, terminal, vehicle_cache};
use crate::host::Console;
use crate::rules::setup::bridges::{FRAMEWORKS, all_bridges};
use crate::state::{State, warn_if_stale};
use crate::store;

const RETRY_PAUSE_MS: i32 = 30_000;

pub async fn run(state: &'static State) {
    let console = Console::resource(state.host);
    let opening = state.tables.opening.lock().await;
    state.host.spawn(link::keep_in_step(state));
    load_files(state, &console).await;
    state.host.next_tick().await;
    state.vehicles.ensure_loaded().await;
    vehicle_cache::read_listed_soon(state);
    if let Err(failure) = boundary::check(state.host).await {
        console.error(&failure.to_string());
    }
    let mut is_unreachable = open_database(state, &console, true).await;
    drop(opening);

    while is_unreachable {
        state.host.sleep(RETRY_PAUSE_MS).await;
        is_unreachable = open_database(state, &console, false).await;
    }
    purchases::retry_set_aside(state, &console).await;
    link::compare_all(state).await;
}

/// Loads what the exports need, but for the vehicle names, which are read a tick later or on first use. Nothing here
/// waits, so resources that start after this one find the exports ready.
async fn load_files(state: &'static State, console: &Console) {
    let config = store::config::load(state.host).await;
    config.problems.iter().for_each(|problem| console.warn(&problem.text));
    state.settings.replace(config);
    terminal::register_command(state);
    state.backlog.load().await;
    retirement::resume(state);
    purchases::ensure_registering(state);
    state.online.replace_characters(state.bridges.attach_framework().await).await;
    state.bridges.attach_inventory().await;
    if let Err(failure) = state.labels.reload(&state.settings.get()).await {
        console.warn(&failure.to_string());
    }
}

/// Checks the database and loads online players, and gives whether it could not be reached.
async fn open_database(state: &'static State, console: &Console, is_first_try: bool) -> bool {
    match Migration::new(state, console).ensure_current().await {
        Ok(()) => {
            if !is_first_try {
                console.say("The database answers again, and start-up has finished.");
                vehicle_cache::read_listed_soon(state);
            }
            warn_if_stale(console, state.online.reload_all().await);
            false
        }
        Err(failure) => {
            let is_unreachable = failure.is_any(&[DatabaseProblem::Unreachable]);
            if is_first_try || !is_unreachable {
                console.error(&format!("The start-up check failed, and mdt_runmigration repeats it. {failure}"));
            }
            is_unreachable
        }
    }
}

pub async fn resource_changed(state: &'static State, name: String) {
    if !all_bridges().any(|bridge| bridge.resource == name) {
        return;
    }
    let before = state.bridges.framework.resource();
    let is_framework = FRAMEWORKS.iter().any(|framework| framework.bridge.resource == name);
    if is_framework {
        state.online.replace_characters(state.bridges.attach_framework().await).await;
        vehicle_cache::read_listed_soon(state);
    } else {
        state.bridges.attach_inventory().await;
    }
    // A broken weapons file was reported at start.
    let _ = state.labels.reload(&state.settings.get()).await;
    state.tables.opened().await;
    let console = Console::resource(state.host);
    if state.bridges.framework.resource() != before
        && let Err(failure) = Migration::new(state, &console).ensure_current().await
    {
        console.warn(&failure.to_string());
    }
    state.online.load_pending().await;
    if is_framework && state.bridges.stopped().all(|stopped| stopped != name) {
        link::compare_all(state).await;
    }
}
