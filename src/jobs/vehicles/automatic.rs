//! Refreshes a missing or stale cache when a client reports that it is ready. Nothing polls.

use super::{adopt, fetch_list};
use crate::host::{Console, Source};
use crate::state::vehicles::VehicleCache;

const MAX_FAILURES: usize = 5;
/// For this long after its scripts start, a silent client may just be on the loading screen.
const LOADING_MS: i64 = 300_000;
const RETRY_PAUSE: i32 = 10_000;

/// Gives whether it had not said so before.
pub fn client_ready(cache: &'static VehicleCache, source: Source) -> bool {
    let is_new = !cache.ready.borrow().contains_key(&source);
    if is_new {
        cache.ready.borrow_mut().insert(source, cache.host.clock_ms());
        ensure_running(cache);
    }
    is_new
}

pub fn ensure_running(cache: &'static VehicleCache) {
    if cache.settings.get().vehicle_ttl_seconds > 0 && !cache.is_refreshing_by_itself.replace(true) {
        cache.host.spawn(async move {
            keep_fresh(cache).await;
            cache.is_refreshing_by_itself.set(false);
        });
    }
}

async fn is_fresh(cache: &VehicleCache) -> bool {
    matches!(cache.staleness().await, Ok(None))
}

async fn keep_fresh(cache: &VehicleCache) {
    let console = Console::resource(cache.host);
    for attempt in 0.. {
        let client = next_client(cache, attempt).filter(|_| cache.failed_attempts.get() < MAX_FAILURES);
        let (Some((source, ready_at)), false) = (client, is_fresh(cache).await) else { return };
        if let Some(_refreshing) = cache.refreshing.try_lock() {
            match fetch_list(cache, source, cache.settings.get().min_vehicles).await {
                // If only the file cannot be saved, asking again would not help.
                Ok(list) => {
                    return adopt(cache, &console, source, list)
                        .await
                        .unwrap_or_else(|failure| console.warn(&failure.text));
                }
                Err(failed) if failed.is_silence && cache.host.clock_ms().saturating_sub(ready_at) < LOADING_MS => {}
                Err(failed) => {
                    cache.failed_attempts.update(|count| count + 1);
                    if cache.failed_attempts.get() == MAX_FAILURES {
                        return console.warn(&format!(
                            "Gave up refreshing the vehicle cache after {MAX_FAILURES} failed attempts; \
                             mdt_refresh_vehicle_cache tries again. {}",
                            failed.failure
                        ));
                    }
                }
            }
        }
        cache.host.sleep(RETRY_PAUSE).await;
    }
}

/// Each attempt asks another client, where there is one.
fn next_client(cache: &VehicleCache, attempt: usize) -> Option<(Source, i64)> {
    let ready = cache.ready.borrow();
    ready.iter().nth(attempt.checked_rem(ready.len())?).map(|(source, since)| (*source, *since))
}
