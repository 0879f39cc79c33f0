//! Which framework and inventory are running, and keeping their Lua adapters attached as they stop and start.

pub mod directory;
mod known;

use std::rc::Rc;

use serde_json::Value;

pub use self::known::{Bridge, FRAMEWORKS, Framework, INVENTORIES, Inventory, all_generated_columns};
use crate::app::App;
use crate::config::{Choice, Config};
use crate::console::Console;
use crate::host::{Effect, Host};
use crate::{live, migration, weapons};

pub const FRAMEWORK_SLOT: &str = "framework";
pub const INVENTORY_SLOT: &str = "inventory";

#[derive(Default)]
pub struct Attached {
    /// Stays set while it is stopped: its players must not fall back on the rules for having no framework.
    pub framework: Option<&'static Framework>,
    pub inventory: Option<&'static Inventory>,
    pub framework_link: Link,
    pub inventory_link: Link,
}

#[derive(Clone, Default, PartialEq)]
pub enum Link {
    #[default]
    Stopped,
    Attached {
        reports_events: bool,
    },
    Failed(String),
}

impl Attached {
    /// The resources that were seen or named, and are not running.
    pub fn stopped(&self) -> impl Iterator<Item = &'static str> {
        let slots = [
            (self.framework.map(AsRef::as_ref), &self.framework_link),
            (self.inventory.map(AsRef::as_ref), &self.inventory_link),
        ];
        slots
            .into_iter()
            .filter(|(_, link)| **link == Link::Stopped)
            .filter_map(|(bridge, _)| bridge.map(|bridge: &Bridge| bridge.resource))
    }
}

impl Link {
    pub fn is_attached(&self) -> bool {
        matches!(self, Self::Attached { .. })
    }
}

fn all_bridges() -> impl Iterator<Item = &'static Bridge> {
    FRAMEWORKS.iter().map(AsRef::as_ref).chain(INVENTORIES.iter().map(AsRef::as_ref))
}

pub fn resource_changed(app: &Rc<App>, name: &str) {
    let Some(bridge) = all_bridges().find(|bridge| bridge.resource == name) else { return };
    app.spawn(async |app| {
        let before = app.bridges.borrow().framework.map(|framework| framework.bridge.name);
        attach(&app, Some(bridge.resource)).await;
        // A broken weapons file was reported at start.
        let _ = weapons::reload_catalogue(&app).await;
        app.booted().await;
        let console = Console::resource(&app.host);
        let is_new = app.bridges.borrow().framework.map(|framework| framework.bridge.name) != before;
        if is_new && let Err(failure) = migration::ensure_current(&app, &console).await {
            console.warn(&failure.to_string());
        }
        live::load_pending(&app).await;
    });
}

/// Attaches both slots at start, or the one that `changed` belongs to.
pub async fn attach(app: &Rc<App>, changed: Option<&str>) {
    let concerns_framework = changed.map(|name| FRAMEWORKS.iter().any(|framework| framework.bridge.resource == name));
    if concerns_framework != Some(false) {
        attach_framework(app).await;
    }
    if concerns_framework != Some(true) {
        attach_inventory(app).await;
    }
}

/// Attaches each slot whose setting has changed, or that failed. The others keep their hooks and what they have seen.
pub async fn follow_config(app: &Rc<App>, before: &Config) {
    let config = app.config();
    if config.framework.setting() != before.framework.setting() {
        app.bridges.borrow_mut().framework = None;
        attach_framework(app).await;
    } else if matches!(app.bridges.borrow().framework_link, Link::Failed(_)) {
        attach_framework(app).await;
    }
    if config.inventory.setting() != before.inventory.setting() {
        app.bridges.borrow_mut().inventory = None;
        attach_inventory(app).await;
    } else if matches!(app.bridges.borrow().inventory_link, Link::Failed(_)) {
        attach_inventory(app).await;
    }
}

async fn states(host: &Host) -> Value {
    let names = all_bridges().map(|bridge| bridge.resource).collect();
    host.ask(Effect::ResourceStates { names }).await.unwrap_or_default()
}

async fn attach_framework(app: &Rc<App>) {
    let states = states(&app.host).await;
    let framework = choose(&app.config().framework, FRAMEWORKS, &states).or(app.bridges.borrow().framework);
    let module = match framework {
        Some(framework) => is_running(&framework.bridge, &states).then_some(framework.bridge.name),
        None => Some("none"),
    };
    app.bridges.borrow_mut().framework = framework;
    let link = connect(&app.host, FRAMEWORK_SLOT, module.map(|name| format!("frameworks.{name}"))).await;
    let is_attached = link.is_attached();
    app.bridges.borrow_mut().framework_link = link;
    live::replace_characters(app, is_attached).await;
}

async fn attach_inventory(app: &App) {
    let states = states(&app.host).await;
    let inventory = choose(&app.config().inventory, INVENTORIES, &states).or(app.bridges.borrow().inventory);
    let running = inventory.filter(|inventory| is_running(&inventory.bridge, &states));
    let module = running.map(|inventory| format!("inventories.{}", inventory.bridge.name));
    let link = connect(&app.host, INVENTORY_SLOT, module).await;
    let mut attached = app.bridges.borrow_mut();
    (attached.inventory, attached.inventory_link) = (inventory, link);
}

impl<T: AsRef<Bridge>> Choice<T> {
    fn setting(&self) -> &'static str {
        match self {
            Self::Detect => "",
            Self::Named(entry) => entry.as_ref().name,
            Self::None => "none",
        }
    }
}

fn is_running(bridge: &Bridge, states: &Value) -> bool {
    states[bridge.resource] == "started"
}

fn choose<T: AsRef<Bridge>>(choice: &Choice<T>, known: &'static [T], states: &Value) -> Option<&'static T> {
    match choice {
        Choice::Detect => known.iter().find(|entry| is_running(entry.as_ref(), states)),
        Choice::Named(entry) => Some(entry),
        Choice::None => None,
    }
}

async fn connect(host: &Host, slot: &'static str, module: Option<String>) -> Link {
    host.emit(Effect::DetachBridge { slot });
    let Some(module) = module else { return Link::Stopped };
    match host.request_now(Effect::AttachBridge { slot, module }).await {
        Ok(reports_events) => Link::Attached { reports_events: reports_events == true },
        Err(reason) => {
            Console::resource(host).warn(&format!("The {slot} bridge could not attach: {reason}. Run mdt_doctor."));
            Link::Failed(reason)
        }
    }
}
