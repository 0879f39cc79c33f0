//! Refreshes a missing or stale cache when a client reports that it is ready. Nothing polls.

use super::refresh;
use crate::host::{Console, Source};
use crate::state::vehicles::VehicleCache;

const MAX_FAILURES: usize = 5;
const RETRY_PAUSE: i32 = 10_000;

pub fn client_ready(cache: &'static VehicleCache, source: Source) {
    if cache.ready.borrow_mut().insert(source) {
        ensure_running(cache);
    }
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
    while !is_fresh(cache).await {
        let Some(source) = next_client(cache) else { return };
        if let Some(_refreshing) = cache.refreshing.try_lock() {
            let Err(failure) = refresh(cache, &console, source, cache.settings.get().min_vehicles).await else {
                return;
            };
            // Only the file could not be saved, and asking again would not help.
            if is_fresh(cache).await {
                return console.warn(&failure.text);
            }
            cache.failed_attempts.update(|count| count + 1);
            if cache.failed_attempts.get() == MAX_FAILURES {
                return console.warn(&format!(
                    "Gave up refreshing the vehicle cache after {MAX_FAILURES} failed attempts; \
                     mdt_refresh_vehicle_cache tries again. {failure}"
                ));
            }
        }
        cache.host.sleep(RETRY_PAUSE).await;
    }
}

/// Each attempt asks another client, where there is one.
fn next_client(cache: &VehicleCache) -> Option<Source> {
    let failures = cache.failed_attempts.get();
    cache.ready.borrow().iter().cycle().nth(failures).copied().filter(|_| failures < MAX_FAILURES)
}
