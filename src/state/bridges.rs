//! Which framework and inventory are running, and their Lua adapters.

use std::cell::{Cell, RefCell};

use crate::host::request::{AttachBridge, ResourceStates};
use crate::host::{Console, Effect, Host};
use crate::rules::setup::bridges::{
    Bridge, BridgeChoice, FRAMEWORKS, Framework, FrameworkKind, INVENTORIES, Inventory, all_bridges,
};
use crate::state::settings::Settings;
use crate::state::tables::Tables;
use crate::store::framework::FrameworkTables;

pub struct Bridges {
    host: &'static Host,
    settings: &'static Settings,
    tables: &'static Tables,
    pub framework: BridgeSlot<Framework>,
    pub inventory: BridgeSlot<Inventory>,
}

/// The place of the framework's bridge, or of the inventory's.
pub struct BridgeSlot<T: 'static> {
    pub name: &'static str,
    /// The resource in use. It stays set while that is stopped, or its players would get the rules for having none.
    chosen: Cell<Option<&'static T>>,
    /// What the config said when the resource was chosen.
    setting: Cell<&'static str>,
    status: RefCell<BridgeStatus>,
}

#[derive(Clone, Default, PartialEq)]
pub enum BridgeStatus {
    #[default]
    Stopped,
    Attached {
        reports_events: bool,
    },
    Failed(String),
}

impl Bridges {
    pub fn new(host: &'static Host, settings: &'static Settings, tables: &'static Tables) -> Self {
        Self {
            host,
            settings,
            tables,
            framework: BridgeSlot::new("framework"),
            inventory: BridgeSlot::new("inventory"),
        }
    }

    /// Whether the server has a framework, even if that is stopped at the moment.
    pub fn has_framework(&self) -> bool {
        self.framework.get().is_some()
    }

    pub fn is_framework(&self, kind: FrameworkKind) -> bool {
        self.framework.get().is_some_and(|framework| framework.kind == kind)
    }

    pub fn is_framework_stopped(&self) -> bool {
        self.framework.stopped().is_some()
    }

    pub fn keeps_callsigns(&self) -> bool {
        self.framework.get().is_some_and(|framework| framework.kind.keeps_callsigns())
    }

    /// The way to read the framework's tables, if there is a framework.
    pub fn framework_tables(&self) -> Option<FrameworkTables> {
        Some(FrameworkTables::new(self.host, self.framework.get()?, self.tables.generated_columns()))
    }

    /// The resources that were seen or named, and are not running.
    pub fn stopped(&self) -> impl Iterator<Item = &'static str> {
        self.framework.stopped().into_iter().chain(self.inventory.stopped())
    }

    /// Attaches the running framework's adapter, and gives whether there is one to ask for characters.
    pub async fn attach_framework(&self) -> bool {
        let module = match self.framework.choose(self.host, &self.settings.get().framework, FRAMEWORKS).await {
            None if !self.has_framework() => Some("none"),
            running => running,
        };
        self.framework.connect(self.host, module.map(|name| format!("frameworks.{name}"))).await
    }

    pub async fn attach_inventory(&self) {
        let module = self.inventory.choose(self.host, &self.settings.get().inventory, INVENTORIES).await;
        self.inventory.connect(self.host, module.map(|name| format!("inventories.{name}"))).await;
    }
}

impl<T: AsRef<Bridge>> BridgeSlot<T> {
    fn new(name: &'static str) -> Self {
        Self { name, chosen: Cell::new(None), setting: Cell::new(""), status: RefCell::default() }
    }

    pub fn get(&self) -> Option<&'static T> {
        self.chosen.get()
    }

    pub fn resource(&self) -> Option<&'static str> {
        self.get().map(|chosen| chosen.as_ref().resource)
    }

    pub fn status(&self) -> BridgeStatus {
        self.status.borrow().clone()
    }

    /// Whether attaching again could give something else.
    pub fn is_behind(&self, choice: &BridgeChoice<T>) -> bool {
        self.setting.get() != choice.setting() || matches!(self.status(), BridgeStatus::Failed(_))
    }

    fn stopped(&self) -> Option<&'static str> {
        self.resource().filter(|_| self.status() == BridgeStatus::Stopped)
    }

    /// Chooses the resource, and gives its adapter's name if it is running.
    async fn choose(&self, host: &Host, choice: &BridgeChoice<T>, known: &'static [T]) -> Option<&'static str> {
        let names = all_bridges().map(|bridge| bridge.resource.to_owned()).collect();
        let states = host.ask(ResourceStates { names }).await.unwrap_or_default();
        let is_running = |bridge: &Bridge| states.get(bridge.resource).is_some_and(|state| state == "started");
        let seen = self.get().filter(|_| self.setting.get() == choice.setting());
        self.chosen.set(choice.choose(known, is_running).or(seen));
        self.setting.set(choice.setting());
        self.get().map(AsRef::as_ref).filter(|bridge| is_running(bridge)).map(|bridge| bridge.name)
    }

    async fn connect(&self, host: &'static Host, module: Option<String>) -> bool {
        let slot = self.name;
        host.emit(Effect::DetachBridge { slot });
        let status = match module {
            None => BridgeStatus::Stopped,
            Some(module) => match host.ask(AttachBridge { slot, module }).await {
                Ok(reports_events) => BridgeStatus::Attached { reports_events },
                Err(reason) => {
                    Console::resource(host)
                        .warn(&format!("The {slot} bridge could not attach: {reason}. Run mdt_doctor."));
                    BridgeStatus::Failed(reason.to_string())
                }
            },
        };
        let is_attached = matches!(status, BridgeStatus::Attached { .. });
        self.status.replace(status);
        is_attached
    }
}
