//! Refreshes a missing or stale cache when a client reports that it is ready. Nothing polls.

use super::{fetch_list, save_and_use};
use crate::host::{Console, Source};
use crate::state::State;

const MAX_FAILURES: usize = 5;
/// For this long after its scripts start, a silent client may just be on the loading screen.
const LOADING_MS: i64 = 300_000;
const RETRY_PAUSE_MS: i32 = 10_000;

/// Notes that a client's script has started, and gives whether that is news.
pub fn client_ready(state: &'static State, source: Source) -> bool {
    let is_new = !state.vehicles.ready.borrow().contains_key(&source);
    if is_new {
        state.vehicles.ready.borrow_mut().insert(source, state.host.clock_ms());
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

async fn is_fresh(state: &State) -> bool {
    matches!(state.vehicles.staleness().await, Ok(None))
}

async fn keep_fresh(state: &State) {
    let console = Console::resource(state.host);
    for attempt in 0.. {
        let client = next_client(state, attempt).filter(|_| state.vehicles.failed_attempts.get() < MAX_FAILURES);
        let (Some((source, ready_at)), false) = (client, is_fresh(state).await) else { return };
        if let Ok(_refreshing) = state.vehicles.refreshing.try_lock() {
            match fetch_list(state, source, state.settings.get().min_vehicles).await {
                // If only the file cannot be saved, asking again would not help.
                Ok(list) => {
                    return save_and_use(state, &console, source, list)
                        .await
                        .unwrap_or_else(|failure| console.warn(&failure.to_string()));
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

/// The client to ask, and when it became ready. Each attempt asks another, where there is one.
fn next_client(state: &State, attempt: usize) -> Option<(Source, i64)> {
    let ready = state.vehicles.ready.borrow();
    ready.iter().nth(attempt.checked_rem(ready.len())?).map(|(source, since)| (*source, *since))
}
