//! What all tasks share. No `RefCell` borrow is held across an `await`.

use std::cell::RefCell;
use std::rc::Rc;

use futures_executor::LocalSpawner;
use futures_util::lock::Mutex;
use futures_util::task::LocalSpawnExt;

use crate::config::Config;
use crate::host::Host;
use crate::{backlog, bridges, live, migration, plate, vehicles, weapons};

pub struct App {
    pub host: Host,
    /// The config as of the start or the last `mdt_reload`. Commands read the file again for themselves.
    pub config: RefCell<Rc<Config>>,
    pub bridges: RefCell<bridges::Attached>,
    pub database: RefCell<migration::Standing>,
    pub live: RefCell<live::Roster>,
    pub vehicles: RefCell<vehicles::Cache>,
    pub plate_checks: RefCell<plate::Cooldowns>,
    pub weapons: RefCell<Option<Rc<weapons::Catalogue>>>,
    pub backlog: RefCell<backlog::Backlog>,
    /// The resources that have been told that their weapons name no owner.
    pub warned_of_owner: RefCell<Vec<String>>,
    /// Held from start until the boot migration ends.
    pub booting: Mutex<()>,
    /// Held by whatever writes a history entry, so that this server's changes take turns.
    pub turn: Mutex<()>,
    spawner: LocalSpawner,
}

impl App {
    pub fn new(spawner: LocalSpawner) -> Self {
        Self {
            host: Host::default(),
            config: RefCell::default(),
            bridges: RefCell::default(),
            database: RefCell::default(),
            live: RefCell::default(),
            vehicles: RefCell::default(),
            plate_checks: RefCell::default(),
            weapons: RefCell::default(),
            backlog: RefCell::default(),
            warned_of_owner: RefCell::default(),
            booting: Mutex::new(()),
            turn: Mutex::new(()),
            spawner,
        }
    }

    pub fn spawn(self: &Rc<Self>, task: impl AsyncFnOnce(Rc<Self>) + 'static) {
        // Spawning fails only once the pool is gone, and the pool outlives every task.
        let _ = self.spawner.spawn_local(task(Rc::clone(self)));
    }

    pub async fn booted(&self) {
        drop(self.booting.lock().await);
    }

    pub fn config(&self) -> Rc<Config> {
        Rc::clone(&self.config.borrow())
    }
}
