//! `mdt_doctor`. Each check reports by itself, so that one broken part never hides another.

mod boundary;
mod database;
mod rights;

use std::cell::Cell;

pub use self::boundary::check_boundary;
use crate::app::App;
use crate::bridges::{Bridge, Link};
use crate::config::Config;
use crate::console::Console;
use crate::failure::Outcome;
use crate::host::Effect;
use crate::migration::charges;
use crate::wire::Wire;
use crate::{vehicles, weapons};

struct Report<'a> {
    console: &'a Console<'a>,
    problems: Cell<usize>,
}

impl Report<'_> {
    fn fine(&self, text: &str) {
        self.console.say(&format!("ok: {text}"));
    }

    /// `text` ends with what mends it.
    fn problem(&self, text: &str) {
        self.problems.set(self.problems.get() + 1);
        self.console.warn(&format!("PROBLEM: {text}"));
    }

    fn checked<T>(&self, outcome: Outcome<T>) -> Option<T> {
        outcome.inspect_err(|failure| self.problem(&failure.to_string())).ok()
    }
}

pub async fn command(app: &App, console: &Console<'_>) -> Outcome {
    let report = Report { console, problems: Cell::new(0) };
    console.doing("checking the files");
    let server =
        app.host.ask(Effect::GetConvar { name: "version" }).await?.text().filter(|version| !version.is_empty());
    console.say(&format!(
        "mdt_admin {} on {}",
        env!("CARGO_PKG_VERSION"),
        server.as_deref().unwrap_or("an unknown server build")
    ));
    if report.checked(check_boundary(&app.host).await).is_some() {
        report.fine("Values cross the WASM boundary unchanged.");
    }
    let config = Config::load(&app.host).await;
    check_config(app, &config, &report);
    check_bridges(app, &config, &report);
    check_vehicles(app, &report).await;
    app.host.next_tick().await;
    let catalogue = report.checked(weapons::load_catalogue(app, &config).await);
    catalogue.iter().flat_map(|catalogue| &catalogue.warnings).for_each(|warning| report.problem(warning));
    let charges = report.checked(charges::load(&app.host).await);
    console.doing("checking the database");
    report.checked(database::check(app, &config, catalogue.as_deref(), charges.as_deref(), &report).await);
    match report.problems.get() {
        0 => console.say("No problems found."),
        count => console.warn(&format!("{count} problem(s) found. Nothing was changed.")),
    }
    Ok(())
}

fn check_config(app: &App, config: &Config, report: &Report) {
    config.problems.iter().for_each(|problem| report.problem(&problem.text));
    if app.config().require("exportAllowlist").is_err() {
        report.problem("The exports are off, because config.lua had a mistake at start. Mend it, then run mdt_reload.");
    } else if config.problems.is_empty() {
        report.fine("config.lua has no mistakes.");
    }
}

fn check_bridges(app: &App, config: &Config, report: &Report) {
    let attached = app.bridges.borrow();
    let check = |slot: &str, bridge: Option<&Bridge>, link: &Link, remark: &str| match (
        bridge.map(|bridge| bridge.resource),
        link,
    ) {
        (name, Link::Failed(reason)) => report.problem(&format!(
            "The {slot} bridge for {} could not attach: {reason}. Update that resource, or set bridges.{slot} in \
             config.lua. Then run mdt_reload.",
            name.unwrap_or("none")
        )),
        (None, _) => report.fine(&format!("No {slot} was found, or the config says none.")),
        (Some(name), Link::Stopped) => report.problem(&format!("The {slot} {name} is not running. Run: ensure {name}")),
        (Some(name), Link::Attached { .. }) => report.fine(&format!("The {slot} is {name}.{remark}")),
    };
    check("framework", attached.framework.map(AsRef::as_ref), &attached.framework_link, "");
    let lacks_purchases = config.auto_register && attached.inventory_link == Link::Attached { reports_events: false };
    let remark = if lacks_purchases {
        " It does not report purchases, so shops must call the registerWeapon export."
    } else {
        ""
    };
    check("inventory", attached.inventory.map(AsRef::as_ref), &attached.inventory_link, remark);
}

async fn check_vehicles(app: &App, report: &Report<'_>) {
    match vehicles::staleness(app).await {
        Ok(Some(reason)) => report.problem(&format!(
            "The vehicle cache needs refreshing: {reason}. With a player online, run mdt_refresh_vehicle_cache."
        )),
        Err(failure) => report.problem(&failure.to_string()),
        Ok(None) => report.fine(&format!("The vehicle cache holds {} vehicles.", app.vehicles.borrow().count())),
    }
    match app.host.probe_file(vehicles::PATH).await {
        Ok(()) => report.fine("data/ is writable."),
        Err(reason) => report
            .problem(&format!("data/ is not writable: {reason}. Give the server's user write access to that folder.")),
    }
}
