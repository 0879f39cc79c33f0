//! Which framework and inventory are running, and their Lua adapters.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use crate::host::{Console, Effect, Host};
use crate::rules::bridges::{Bridge, BridgeChoice, FRAMEWORKS, Framework, INVENTORIES, Inventory, all_bridges};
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

pub struct BridgeSlot<T: 'static> {
    pub name: &'static str,
    /// Stays set while it is stopped: a framework's players must not fall back on the rules for having none.
    chosen: Cell<Option<&'static T>>,
    /// The setting that it was chosen under.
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

    /// `None` with no framework.
    pub fn framework_tables(&self) -> Option<FrameworkTables> {
        Some(FrameworkTables {
            host: self.host,
            framework: self.framework.get()?,
            generated: self.tables.generated_columns(),
        })
    }

    /// The resources that were seen or named, and are not running.
    pub fn stopped(&self) -> impl Iterator<Item = &'static str> {
        self.framework.stopped().into_iter().chain(self.inventory.stopped())
    }

    /// Gives whether there is an adapter to ask for characters.
    pub async fn attach_framework(&self) -> bool {
        let module = match self.framework.choose(self.host, &self.settings.get().framework, FRAMEWORKS).await {
            None if self.framework.get().is_none() => Some("none"),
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

    /// Gives the adapter's name, if its resource is running.
    async fn choose(&self, host: &Host, choice: &BridgeChoice<T>, known: &'static [T]) -> Option<&'static str> {
        let names = all_bridges().map(|bridge| bridge.resource.to_owned()).collect();
        let states: HashMap<String, String> = host.ask(Effect::ResourceStates { names }).await.unwrap_or_default();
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
            Some(module) => match host.request_now(Effect::AttachBridge { slot, module }).await {
                Ok(reports_events) => BridgeStatus::Attached { reports_events },
                Err(reason) => {
                    Console::resource(host)
                        .warn(&format!("The {slot} bridge could not attach: {reason}. Run mdt_doctor."));
                    BridgeStatus::Failed(reason)
                }
            },
        };
        let is_attached = matches!(status, BridgeStatus::Attached { .. });
        self.status.replace(status);
        is_attached
    }
}
