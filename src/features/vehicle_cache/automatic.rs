//! Refreshes a missing or stale cache when a client reports that it is ready. Nothing polls.

use super::{fetch_list, listed, save_and_use};
use crate::host::{Console, Source};
use crate::rules::vehicle_cache::{Language, VehicleList};
use crate::state::State;
use crate::state::vehicles::ReadyClient;

const MAX_FAILURES: usize = 5;
/// For this long after its scripts start, a silent client may just be on the loading screen.
const LOADING_MS: i64 = 300_000;
const RETRY_PAUSE_MS: i32 = 10_000;

/// Notes that a client's script has started, and gives whether that is news.
pub fn client_ready(state: &'static State, source: Source, language: Language) -> bool {
    let is_new = !state.vehicles.ready.borrow().contains_key(&source);
    if is_new {
        state.vehicles.ready.borrow_mut().insert(source, ReadyClient { since_ms: state.host.clock_ms(), language });
        ensure_running(state);
    }
    is_new
}

pub fn ensure_running(state: &'static State) {
    if state.settings.get().vehicle_ttl_seconds > 0 && !state.vehicles.is_refreshing_by_itself.replace(true) {
        state.host.spawn(async move {
            keep_fresh(state).await;
            state.vehicles.is_refreshing_by_itself.set(false);
        });
    }
}

async fn keep_fresh(state: &State) {
    let console = Console::resource(state.host);
    for attempt in 0.. {
        let client = next_client(state, attempt).await.filter(|_| state.vehicles.failed_attempts.get() < MAX_FAILURES);
        let Some((source, ready_at)) = client else { return };
        if let Ok(_refreshing) = state.vehicles.refreshing.try_lock() {
            match fetch_list(state, source, state.settings.get().min_vehicles).await {
                Ok(list) => {
                    take_from_join(state, &console, source, list).await;
                    // A player with the right language may have joined meanwhile.
                    if state.vehicles.list().is_none_or(|list| list.awaits_language.is_none()) {
                        return;
                    }
                    continue;
                }
                Err(failed) if failed.is_silence && state.host.clock_ms().saturating_sub(ready_at) < LOADING_MS => {}
                Err(failed) => {
                    state.vehicles.failed_attempts.update(|count| count + 1);
                    if state.vehicles.failed_attempts.get() == MAX_FAILURES {
                        return console.warn(&format!(
                            "Gave up refreshing the vehicle cache after {MAX_FAILURES} failed attempts; \
                             mdt_refresh_vehicle_cache tries again. {}",
                            failed.failure
                        ));
                    }
                }
            }
        }
        state.host.sleep(RETRY_PAUSE_MS).await;
    }
}

async fn take_from_join(state: &State, console: &Console, source: Source, list: VehicleList) {
    // The refresh command says why a list cannot be read.
    let _ = listed::read_listed(state).await;
    let language = list.language.unwrap_or_default();
    let mut list =
        list.joined_with(state.vehicles.list().as_deref(), state.vehicles.server_language().await.unwrap_or_default());
    state.vehicles.add_listed_names(&mut list.vehicles);
    let awaited = list.awaits_language;
    // If only the file cannot be saved, asking again would not help.
    save_and_use(state, console, source, list).await.unwrap_or_else(|failure| console.warn(&failure.to_string()));
    if let Some(awaited) = awaited {
        console.say(&format!(
            "That player's game is in {language}, so the names are read again from the next one whose game is in {awaited}."
        ));
    }
}

/// The client to ask, if the cache needs one, and when it became ready. Those with the wanted language come first.
/// Each attempt asks another, where there is one.
async fn next_client(state: &State, attempt: usize) -> Option<(Source, i64)> {
    if state.vehicles.ready.borrow().is_empty() {
        return None;
    }
    let is_fresh = matches!(state.vehicles.staleness().await, Ok(None));
    let list = state.vehicles.list();
    if is_fresh && list.as_ref()?.awaits_language.is_none() {
        return None;
    }
    let wanted = state.vehicles.wanted_language().await.unwrap_or_default();
    let mut clients: Vec<_> = state.vehicles.ready.borrow().clone().into_iter().collect();
    clients.retain(|(_, client)| !is_fresh || client.language == wanted);
    clients.sort_by_key(|(source, client)| (client.language != wanted, *source));
    clients.get(attempt.checked_rem(clients.len())?).map(|(source, client)| (*source, client.since_ms))
}
