//! Refreshes a missing or stale cache when a client reports that it is ready. Nothing polls.

use std::rc::Rc;

use super::{Refreshing, file, game_build, refresh};
use crate::app::App;
use crate::collections::insert_sorted;
use crate::console::Console;
use crate::failure::Outcome;
use crate::text::excerpt;

const MAX_FAILURES: usize = 5;
const RETRY_PAUSE: i32 = 10_000;
/// A file from further in the future than a clock drifts would otherwise never expire.
const CLOCK_DRIFT_SECONDS: i64 = 86_400;

#[derive(Default)]
pub struct State {
    is_running: bool,
    pub failures: usize,
}

pub fn client_ready(app: &Rc<App>, source: i32) {
    let is_new = insert_sorted(&mut app.vehicles.borrow_mut().ready, source);
    if is_new {
        ensure_running(app);
    }
}

pub fn ensure_running(app: &Rc<App>) {
    let mut cache = app.vehicles.borrow_mut();
    if app.config().vehicle_ttl_seconds > 0 && !std::mem::replace(&mut cache.automatic.is_running, true) {
        app.spawn(async |app| {
            keep_fresh(&app).await;
            app.vehicles.borrow_mut().automatic.is_running = false;
        });
    }
}

pub fn client_left(app: &App, source: i32) {
    app.vehicles.borrow_mut().ready.retain(|other| *other != source);
}

/// Why the cache wants refreshing, if it does.
pub async fn staleness(app: &App) -> Outcome<Option<String>> {
    let build = game_build(&app.host).await?;
    let (cache, ttl) = (app.vehicles.borrow(), app.config().vehicle_ttl_seconds);
    let Some(listing) = cache.listing.as_ref().filter(|_| cache.file_problem.is_none()) else {
        return Ok(Some(cache.file_problem.clone().unwrap_or_else(|| format!("{} is missing", file::PATH))));
    };
    if build != listing.game_build {
        return Ok(Some(format!("it is from game build \"{}\", not \"{build}\"", excerpt(&listing.game_build, 20))));
    }
    let age = app.host.unix_seconds().saturating_sub(listing.generated_at);
    Ok((ttl > 0 && !(-CLOCK_DRIFT_SECONDS..=ttl).contains(&age))
        .then(|| "it is older than vehicleCache.ttlSeconds".into()))
}

async fn is_fresh(app: &App) -> bool {
    matches!(staleness(app).await, Ok(None))
}

async fn keep_fresh(app: &App) {
    let console = Console::resource(&app.host);
    while !is_fresh(app).await {
        let Some(source) = next_client(app) else { return };
        if let Some(_guard) = Refreshing::begin(app) {
            let Err(failure) = refresh(app, &console, source, app.config().min_vehicles).await else { return };
            // Only the file could not be saved, and asking again would not help.
            if is_fresh(app).await {
                return console.warn(&failure.to_string());
            }
            let mut cache = app.vehicles.borrow_mut();
            cache.automatic.failures += 1;
            if cache.automatic.failures == MAX_FAILURES {
                return console.warn(&format!(
                    "Gave up refreshing the vehicle cache after {MAX_FAILURES} failed attempts; \
                     mdt_refresh_vehicle_cache tries again. {failure}"
                ));
            }
        }
        app.host.sleep(RETRY_PAUSE).await;
    }
}

/// Each attempt asks another client, where there is one.
fn next_client(app: &App) -> Option<i32> {
    let cache = app.vehicles.borrow();
    let failures = cache.automatic.failures;
    cache.ready.iter().cycle().nth(failures).copied().filter(|_| failures < MAX_FAILURES)
}
