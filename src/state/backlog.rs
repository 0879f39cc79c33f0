//! Writes that nobody waits for and that must not be lost. They stay in order, and outlast an outage and a restart.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use crate::failure::Failure;
use crate::host::{Console, Effect, Host};
use crate::rules::ids::CharacterId;
use crate::rules::weapons::Weapon;

const KEY: &str = "backlog";
const MAX_PURCHASES: usize = 500;

#[derive(Clone, Deserialize, Serialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum PendingWrite {
    Register(Weapon),
    Retire { character_id: CharacterId },
}

pub struct Backlog {
    host: &'static Host,
    writes: RefCell<VecDeque<PendingWrite>>,
    pub is_being_worked: Cell<bool>,
    /// Why the chores are waiting.
    obstacle: RefCell<Option<Failure>>,
    /// A purchase that goes straight through is spared two writes to disk.
    is_in_kvp: Cell<bool>,
}

impl PendingWrite {
    pub fn undone(&self) -> String {
        match self {
            Self::Register(Weapon { serial, model, owner }) => {
                let owner = owner.as_ref().map_or("somebody", |owner| &owner.0);
                format!("The {model} with serial {serial} that {owner} bought is not registered")
            }
            Self::Retire { character_id } => {
                format!("The new character {character_id} has no access, since what an older one left is not retired")
            }
        }
    }
}

impl Backlog {
    pub fn new(host: &'static Host) -> Self {
        Self {
            host,
            writes: RefCell::default(),
            is_being_worked: Cell::default(),
            obstacle: RefCell::default(),
            is_in_kvp: Cell::default(),
        }
    }

    /// Gives what the last run left.
    pub async fn stored(&self) -> Vec<PendingWrite> {
        let writes: Vec<PendingWrite> =
            serde_json::from_str(&self.host.kvp(KEY).await.unwrap_or_default()).unwrap_or_default();
        self.is_in_kvp.set(!writes.is_empty());
        writes
    }

    pub fn add(&self, write: PendingWrite) {
        if matches!(write, PendingWrite::Retire { .. }) {
            self.is_in_kvp.set(true);
        } else if self.writes.borrow().len() >= MAX_PURCHASES {
            let text = format!("{}, since {MAX_PURCHASES} are waiting already. Run mdt_doctor.", write.undone());
            return Console::resource(self.host).warn(&text);
        }
        self.obstacle.borrow().iter().for_each(|obstacle| self.warn_of_delay(&write, obstacle));
        self.writes.borrow_mut().push_back(write);
        self.save();
    }

    pub fn next(&self) -> Option<PendingWrite> {
        self.writes.borrow().front().cloned()
    }

    pub fn finish_next(&self) {
        self.writes.borrow_mut().pop_front();
        self.save();
        if self.writes.borrow().is_empty() && self.obstacle.take().is_some() {
            Console::resource(self.host).say("The writes that were waiting for the database are done.");
        }
    }

    /// Says so once for each chore, however long the outage.
    pub fn stall(&self, failure: Failure) {
        if self.obstacle.borrow().is_none() {
            self.writes.borrow().iter().for_each(|write| self.warn_of_delay(write, &failure));
            self.obstacle.replace(Some(failure));
            self.is_in_kvp.set(true);
            self.save();
        }
    }

    fn warn_of_delay(&self, write: &PendingWrite, obstacle: &Failure) {
        Console::resource(self.host).warn(&format!("{} yet. It is tried again by itself. {obstacle}", write.undone()));
    }

    fn save(&self) {
        if self.is_in_kvp.get() {
            let writes = self.writes.borrow();
            self.host.emit(Effect::SetKvp { key: KEY, value: serde_json::to_string(&*writes).unwrap_or_default() });
            self.is_in_kvp.set(!writes.is_empty());
        }
    }
}
