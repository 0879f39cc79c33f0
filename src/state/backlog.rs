//! The list of writes that nobody waits for. It is saved in the KVP, so it outlasts an outage and a restart.

use std::cell::{Cell, Ref, RefCell};

use crate::failure::Failure;
use crate::host::request::SetKvp;
use crate::host::{Console, Host};
use crate::rules::weapons::backlog::PendingWrite;

const KEY: &str = "backlog";

pub struct Backlog {
    host: &'static Host,
    writes: RefCell<Vec<PendingWrite>>,
    /// Whether a task is registering the purchases.
    pub is_registering: Cell<bool>,
    /// Why the purchases are waiting, while they are.
    pub obstacle: RefCell<Option<Failure>>,
    has_warned_of_delay: Cell<bool>,
    /// It is false while purchases go straight through, which spares each of them two writes to disk.
    is_in_kvp: Cell<bool>,
}

impl Backlog {
    pub fn new(host: &'static Host) -> Self {
        Self {
            host,
            writes: RefCell::default(),
            is_registering: Cell::default(),
            obstacle: RefCell::default(),
            has_warned_of_delay: Cell::default(),
            is_in_kvp: Cell::default(),
        }
    }

    /// Takes over what the last run left.
    pub async fn load(&self) {
        let stored: Vec<PendingWrite> =
            serde_json::from_str(&self.host.kvp(KEY).await.unwrap_or_default()).unwrap_or_default();
        self.is_in_kvp.set(!stored.is_empty());
        self.writes.borrow_mut().splice(..0, stored);
    }

    pub fn writes(&self) -> Ref<'_, Vec<PendingWrite>> {
        self.writes.borrow()
    }

    /// Changes the list and saves it. If that ends a delay, the console is told.
    pub fn edit(&self, edit: impl FnOnce(&mut Vec<PendingWrite>)) {
        edit(&mut self.writes.borrow_mut());
        let writes = self.writes();
        let is_just_bought = |write: &PendingWrite| matches!(write, PendingWrite::Register(_));
        if self.is_in_kvp.get() || !writes.iter().all(is_just_bought) {
            self.save();
        }
        if writes.iter().all(|write| write.set_aside().is_some()) && self.has_warned_of_delay.take() {
            Console::resource(self.host).say("The writes that were waiting for the database are done.");
        }
    }

    /// Says that a write has to wait, and makes sure that it is saved meanwhile.
    pub fn warn_of_delay(&self, write: &PendingWrite, obstacle: &Failure) {
        Console::resource(self.host)
            .warn(&format!("{} yet. It is tried again by itself. {obstacle}", write.consequence()));
        self.has_warned_of_delay.set(true);
        if !self.is_in_kvp.get() {
            self.save();
        }
    }

    fn save(&self) {
        let writes = self.writes();
        self.host.emit(SetKvp { key: KEY, value: serde_json::to_string(&*writes).unwrap_or_default() });
        self.is_in_kvp.set(!writes.is_empty());
    }
}
