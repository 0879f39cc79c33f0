//! `mdt_doctor`. Each check reports by itself, so that one broken part never hides another.

mod charges;
mod connection;
mod database;
mod link;
mod pictures;
mod roster;

use std::cell::Cell;

use crate::failure::{DatabaseProblem, Outcome};
use crate::features::discord;
use crate::features::setup::boundary;
use crate::host::Console;
use crate::host::request::{GetConvar, GetResourceName, ResourceStates};
use crate::rules::Config;
use crate::rules::discord::LogState;
use crate::rules::setup::bridges::Bridge;
use crate::rules::weapons::backlog::PendingWrite;
use crate::state::State;
use crate::state::bridges::{BridgeSlot, BridgeStatus};
use crate::store::{self, charge_file, vehicle_file};
use crate::text::{excerpt, join};

struct Doctor<'a> {
    state: &'static State,
    console: &'a Console,
    /// The config as the file has it now, which may not be the one in use.
    config: Config,
    problems: Cell<usize>,
}

pub async fn run(state: &'static State, console: &Console) -> Outcome {
    let host = state.host;
    console.doing("checking the files");
    let server = Some(host.ask(GetConvar { name: "version" }).await?).filter(|version| !version.is_empty());
    console.say(&format!(
        "mdt_admin {} on {}",
        env!("CARGO_PKG_VERSION"),
        server.as_deref().unwrap_or("an unknown server build")
    ));
    let doctor = Doctor { state, console, config: store::config::load(host).await, problems: Cell::new(0) };
    if doctor.checked(boundary::check(host).await).is_some() {
        doctor.fine("Values cross the WASM boundary unchanged.");
    }
    doctor.checked(doctor.check_name().await);
    doctor.check_config();
    doctor.checked(doctor.check_allowlist().await);
    doctor.check_bridges();
    doctor.check_vehicles().await;
    let catalogue = doctor.checked(state.labels.read(&doctor.config).await);
    catalogue.iter().flat_map(|catalogue| &catalogue.warnings).for_each(|warning| doctor.problem(warning));
    if catalogue.is_some() && state.labels.get().is_none() {
        doctor.problem(
            "The weapon labels are not loaded, because data/weapons.json had a mistake at start. Run mdt_reload.",
        );
    }
    let charges = doctor.checked(charge_file::read(host).await);
    console.doing("checking the database");
    doctor.checked(doctor.check_database(catalogue.as_deref(), charges.as_deref()).await);
    doctor.check_purchases();
    doctor.checked(doctor.check_log().await);
    match doctor.problems.get() {
        0 => console.say("No problems found."),
        count => console.warn(&format!("{count} problem(s) found. Nothing was changed.")),
    }
    Ok(())
}

impl Doctor<'_> {
    fn fine(&self, text: &str) {
        self.console.say(&format!("ok: {text}"));
    }

    /// Reports and counts a problem. `text` ends with what fixes it.
    fn problem(&self, text: &str) {
        self.problems.update(|count| count + 1);
        self.console.warn(&format!("PROBLEM: {text}"));
    }

    /// Reports a failure as a problem.
    fn checked<T>(&self, outcome: Outcome<T>) -> Option<T> {
        outcome
            .map_err(|failure| {
                self.problem(
                    &failure
                        .with_last_resort(&[DatabaseProblem::Conflict, DatabaseProblem::Lost, DatabaseProblem::Other])
                        .to_string(),
                );
            })
            .ok()
    }

    async fn check_name(&self) -> Outcome {
        let name = self.state.host.ask(GetResourceName {}).await?;
        if name != "mdt_admin" {
            self.console.say(&format!(
                "Note: the folder is called {name}, so other resources must use exports['{name}'], and those that use \
                 exports.mdt_admin fail. To avoid that, rename the folder and its line in server.cfg to mdt_admin."
            ));
        }
        Ok(())
    }

    async fn check_log(&self) -> Outcome {
        match discord::log_state(self.state).await? {
            LogState::Off => self.fine("The Discord log is off, since mdt_admin:webhook is not set."),
            LogState::Unused => self.fine("The Discord log is on, and has had nothing to post yet."),
            LogState::Working => self.fine("The Discord log is working."),
            LogState::Waiting(reason) => self.console.say(&format!("Note: the Discord log is waiting. {reason}")),
            LogState::Refusing(reason) => self.console.say(&format!("Note: the Discord log is on. {reason}")),
            LogState::Stopped(reason) => self.problem(&format!("The Discord log has stopped. {reason}")),
        }
        Ok(())
    }

    fn check_config(&self) {
        self.config.problems.iter().for_each(|problem| self.problem(&problem.text));
        if self.state.settings.get().require("exportAllowlist").is_err() {
            self.problem(
                "The exports are off, because config.lua had a mistake at start. Fix it, then run mdt_reload.",
            );
        } else if self.config.problems.is_empty() {
            self.fine("config.lua has no mistakes.");
            let changed = self.state.settings.get().changes_in(&self.config).join(", ");
            if !changed.is_empty() {
                self.problem(&format!("config.lua has changed since it was applied, in {changed}. Run mdt_reload."));
            }
        }
    }

    async fn check_allowlist(&self) -> Outcome {
        let names = self.config.export_allowlist.clone();
        if names.is_empty() {
            return Ok(());
        }
        let states = self.state.host.ask(ResourceStates { names }).await?;
        for name in
            self.config.export_allowlist.iter().filter(|name| states.get(*name).is_some_and(|state| state == "missing"))
        {
            self.problem(&format!(
                "config.lua: exportAllowlist names {name}, and the server has no such resource. Spell it as its \
                 folder is, or take it out, then run mdt_reload."
            ));
        }
        Ok(())
    }

    fn check_bridges(&self) {
        let bridges = self.state.bridges;
        self.check_bridge(&bridges.framework, "");
        let lacks_purchases =
            self.config.auto_register && bridges.inventory.status() == BridgeStatus::Attached { reports_events: false };
        let remark = if lacks_purchases {
            " It does not report purchases, so shops must call the registerWeapon export."
        } else {
            ""
        };
        self.check_bridge(&bridges.inventory, remark);
    }

    fn check_bridge<T: AsRef<Bridge>>(&self, slot: &BridgeSlot<T>, remark: &str) {
        let kind = slot.name;
        match (slot.resource(), slot.status()) {
            (name, BridgeStatus::Failed(reason)) => self.problem(&format!(
                "The {kind} bridge for {} could not attach: {reason}. Update that resource, or set bridges.{kind} in \
                 config.lua. Then run mdt_reload.",
                name.unwrap_or("none")
            )),
            (None, _) => self.fine(&format!("No {kind} was found, or the config says none.")),
            (Some(name), BridgeStatus::Stopped) => self.problem(&format!(
                "The {kind} {name} is not running. If it is the wrong one, correct bridges.{kind} in config.lua. Run: \
                 ensure {name}"
            )),
            (Some(name), BridgeStatus::Attached { .. }) => self.fine(&format!("The {kind} is {name}.{remark}")),
        }
    }

    /// Lists the bought weapons that the database has refused. It is only a note, since the owner may have no cure.
    fn check_purchases(&self) {
        let writes = self.state.backlog.writes();
        let serials: Vec<_> = writes.iter().filter_map(PendingWrite::set_aside).map(|weapon| &weapon.serial).collect();
        if !serials.is_empty() {
            self.console.say(&format!(
                "Note: the database refused {} bought weapon(s), with the serials {}. Fix any problem with \
                 vx_mdt_weapons above, then run mdt_reload to try them again.",
                serials.len(),
                excerpt(&join(&serials, ", "), 200)
            ));
        }
    }

    async fn check_vehicles(&self) {
        match self.state.vehicles.staleness().await {
            Ok(Some(reason)) => self.problem(&format!(
                "The vehicle cache needs refreshing: {reason}. With a player online, run mdt_refresh_vehicle_cache."
            )),
            Err(failure) => self.problem(&failure.to_string()),
            Ok(None) => self.fine(&format!("The vehicle cache holds {} vehicles.", self.state.vehicles.count())),
        }
        match self.state.host.probe_file(vehicle_file::PATH).await {
            Ok(()) => self.fine("data/ is writable."),
            Err(reason) => self.problem(&format!(
                "data/ is not writable: {reason}. Give the server's user write access to that folder."
            )),
        }
    }
}
