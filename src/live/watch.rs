//! Bounds how long a change made elsewhere, or an outage, leaves an online player with old permissions.

use std::rc::Rc;

use super::load::{self, DEPARTMENTS, department_stamp};
use crate::app::App;
use crate::collections::sorted_map;
use crate::console::Console;
use crate::failure::Outcome;
use crate::sql::{Sql, exact, sql};
use crate::staff;
use crate::wire::Wire;

/// Leaves a second for the reload, so that a change takes effect within a minute.
const CHECK_PERIOD_MS: i64 = 59_000;
const TRUSTED_FOR_MS: i64 = 300_000;

/// It ends by itself once nobody is online.
pub fn ensure_running(app: &Rc<App>) {
    let mut roster = app.live.borrow_mut();
    if !std::mem::replace(&mut roster.is_watching, true) {
        roster.last_read_ms = app.host.clock_ms();
        app.spawn(async |app| {
            watch(&app).await;
            app.live.borrow_mut().is_watching = false;
        });
    }
}

async fn watch(app: &Rc<App>) {
    let expiry = || app.live.borrow().last_read_ms.saturating_add(TRUSTED_FOR_MS);
    let mut next_check = app.host.clock_ms().saturating_add(CHECK_PERIOD_MS);
    loop {
        let now = app.host.clock_ms();
        let wake = if expiry() > now { next_check.min(expiry()) } else { next_check };
        app.host.sleep(i32::try_from(wake.saturating_sub(now).clamp(0, CHECK_PERIOD_MS)).unwrap_or(0)).await;
        if app.live.borrow().players.is_empty() {
            return;
        }
        if app.host.clock_ms() >= expiry() && load::withdraw_all(app) {
            Console::resource(&app.host).warn("Staff records could not be read for 5 minutes, so nobody has a permission until they can. Run mdt_doctor.");
        }
        if wake == next_check {
            next_check = app.host.clock_ms().saturating_add(CHECK_PERIOD_MS);
            match has_changed(app).await {
                Ok(false) => {}
                Ok(true) => load::load_unprompted(app, |_, _| true).await,
                Err(failure) => load::reload_all_later(app, failure),
            }
        }
    }
}

/// Players who wait for a load are left to the retries.
async fn has_changed(app: &App) -> Outcome<bool> {
    let (identifiers, expected) = {
        let roster = app.live.borrow();
        let settled = || roster.players.values().filter(|player| !player.needs_load);
        if settled().next().is_none() {
            return Ok(false);
        }
        let records = settled().flat_map(|player| player.records.iter().flatten());
        let stamps = sorted_map(records.map(|record| (record.id, record.stamp)));
        let sum = stamps.values().fold(roster.departments_stamp, |sum, stamp| sum.wrapping_add(*stamp));
        (Sql::list(settled().map(|player| &player.character.id)), sum)
    };
    let sum = sql!(
        "(SELECT COALESCE(SUM({}), 0) {}) + (SELECT COALESCE(SUM(stamp), 0) FROM (SELECT {} AS stamp {}) AS latest)",
        staff::record_stamp(),
        staff::records_where(&sql!("s.identifier IN ({})", identifiers)),
        department_stamp(),
        Sql::fixed(DEPARTMENTS)
    );
    let row = app.host.query_row("staff checksum", sql!("SELECT {}", exact("sum", Some(&sum)))).await?;
    app.live.borrow_mut().last_read_ms = app.host.clock_ms();
    Ok(row["sum"].int() != Some(expected))
}
