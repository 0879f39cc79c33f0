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
pub enum Chore {
    Register(Weapon),
    Retire { character_id: CharacterId },
}

pub struct Backlog {
    host: &'static Host,
    chores: RefCell<VecDeque<Chore>>,
    pub is_being_worked: Cell<bool>,
    /// Why the chores are waiting.
    obstacle: RefCell<Option<Failure>>,
    /// A purchase that goes straight through is spared two writes to disk.
    is_in_kvp: Cell<bool>,
}

impl Chore {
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
            chores: RefCell::default(),
            is_being_worked: Cell::default(),
            obstacle: RefCell::default(),
            is_in_kvp: Cell::default(),
        }
    }

    /// Gives what the last run left.
    pub async fn stored(&self) -> Vec<Chore> {
        let chores: Vec<Chore> =
            serde_json::from_str(&self.host.kvp(KEY).await.unwrap_or_default()).unwrap_or_default();
        self.is_in_kvp.set(!chores.is_empty());
        chores
    }

    pub fn add(&self, chore: Chore) {
        if matches!(chore, Chore::Retire { .. }) {
            self.is_in_kvp.set(true);
        } else if self.chores.borrow().len() >= MAX_PURCHASES {
            let text = format!("{}, since {MAX_PURCHASES} are waiting already. Run mdt_doctor.", chore.undone());
            return Console::resource(self.host).warn(&text);
        }
        self.obstacle.borrow().iter().for_each(|obstacle| self.warn_of_delay(&chore, obstacle));
        self.chores.borrow_mut().push_back(chore);
        self.save();
    }

    pub fn next(&self) -> Option<Chore> {
        self.chores.borrow().front().cloned()
    }

    pub fn finish_next(&self) {
        self.chores.borrow_mut().pop_front();
        self.save();
        if self.chores.borrow().is_empty() && self.obstacle.take().is_some() {
            Console::resource(self.host).say("The writes that were waiting for the database are done.");
        }
    }

    /// Says so once for each chore, however long the outage.
    pub fn stall(&self, failure: Failure) {
        if self.obstacle.borrow().is_none() {
            self.chores.borrow().iter().for_each(|chore| self.warn_of_delay(chore, &failure));
            self.obstacle.replace(Some(failure));
            self.is_in_kvp.set(true);
            self.save();
        }
    }

    fn warn_of_delay(&self, chore: &Chore, obstacle: &Failure) {
        Console::resource(self.host).warn(&format!("{} yet. It is tried again by itself. {obstacle}", chore.undone()));
    }

    fn save(&self) {
        if self.is_in_kvp.get() {
            let chores = self.chores.borrow();
            self.host.emit(Effect::SetKvp { key: KEY, value: serde_json::to_string(&*chores).unwrap_or_default() });
            self.is_in_kvp.set(!chores.is_empty());
        }
    }
}
