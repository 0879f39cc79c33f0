//! The outside world as tasks see it: effects go into an outbox, and a task that needs an answer awaits it.

mod console;
mod database;
mod database_error;
mod effect;
mod files;
mod input;
mod rows;
pub mod wire;

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use futures_channel::oneshot;
use futures_executor::LocalSpawner;
use futures_util::task::LocalSpawnExt;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

pub use self::console::Console;
pub use self::database::{READ_DEADLINE, SCAN_DEADLINE, WRITE_DEADLINE, retry_conflicts};
pub use self::database_error::DatabaseError;
pub use self::effect::{Effect, Order};
pub use self::input::{Entity, ExportArguments, Input, InventoryItem, Neighbour, ReportedCharacter, Source};
pub use self::rows::Rows;
use self::wire::Outgoing;
use crate::failure::Outcome;
use crate::text::excerpt;

pub enum Answer {
    Value(Value),
    Bytes(Vec<u8>),
    Error { message: String, errno: Option<i64> },
    TimedOut,
}

impl Answer {
    /// The value, or the bare reason why there is none.
    pub fn value<T: DeserializeOwned>(self) -> Result<T, String> {
        match self {
            Self::Value(value) => wire::read(value).map_err(|mismatch| format!("the answer is odd ({mismatch})")),
            Self::Bytes(_) => Err("the answer was a file".into()),
            Self::Error { message, .. } => Err(excerpt(&message, 300)),
            Self::TimedOut => Err("no answer came in time".into()),
        }
    }
}

pub struct Host {
    spawner: LocalSpawner,
    outbox: RefCell<Vec<Order>>,
    waiting: RefCell<HashMap<i32, oneshot::Sender<Answer>>>,
    hurry: Cell<Option<oneshot::Sender<()>>>,
    last_id: Cell<i32>,
    unix_seconds: Cell<i64>,
    clock_ms: Cell<i64>,
    secret: RefCell<String>,
    /// The subjects of the warnings that are given only once.
    mentioned: RefCell<HashSet<String>>,
    connections: database::Connections,
}

impl Host {
    pub fn new(spawner: LocalSpawner) -> Self {
        Self {
            spawner,
            outbox: RefCell::default(),
            waiting: RefCell::default(),
            hurry: Cell::default(),
            last_id: Cell::default(),
            unix_seconds: Cell::default(),
            clock_ms: Cell::default(),
            secret: RefCell::default(),
            mentioned: RefCell::default(),
            connections: database::Connections::default(),
        }
    }

    pub fn spawn(&self, task: impl Future<Output = ()> + 'static) {
        // Spawning fails only once the pool is gone, and the pool outlives every task.
        let _ = self.spawner.spawn_local(task);
    }

    pub fn set_time(&self, unix_seconds: Option<i64>, clock_ms: Option<i64>) {
        self.unix_seconds.set(unix_seconds.unwrap_or(self.unix_seconds.get()));
        self.clock_ms.set(clock_ms.unwrap_or(self.clock_ms.get()));
    }

    pub fn unix_seconds(&self) -> i64 {
        self.unix_seconds.get()
    }

    pub fn clock_ms(&self) -> i64 {
        self.clock_ms.get()
    }

    pub fn set_secret(&self, secret: String) {
        self.secret.replace(secret);
    }

    /// Text that nobody can guess without the loader's random secret.
    pub fn token(&self) -> String {
        let mut hasher = DefaultHasher::new();
        (&*self.secret.borrow(), self.next_id()).hash(&mut hasher);
        format!("{:016x}", hasher.finish())
    }

    /// True once for each subject, up to a thousand subjects.
    pub fn is_first_time(&self, subject: &str) -> bool {
        let mut mentioned = self.mentioned.borrow_mut();
        mentioned.len() < 1_000 && mentioned.insert(subject.to_owned())
    }

    pub fn take_orders(&self) -> Vec<Order> {
        self.outbox.take()
    }

    /// An answer that nobody waits for any more is dropped.
    pub fn resolve(&self, id: i32, answer: Answer) {
        let waiter = self.waiting.borrow_mut().remove(&id);
        if let Some(waiter) = waiter {
            let _ = waiter.send(answer);
        }
    }

    pub fn emit(&self, effect: Effect) {
        self.outbox.borrow_mut().push(Order { id: None, deadline: None, effect });
    }

    pub fn raise_event(&self, name: &'static str, payload: &impl Serialize) {
        self.emit(Effect::RaiseEvent { name, payload: Outgoing::of(payload) });
    }

    pub fn tell_client(&self, source: Source, event: &'static str, payload: &impl Serialize) {
        self.emit(Effect::TellClient { source, event, payload: Outgoing::of(payload) });
    }

    /// For effects that the shim answers on the spot. The error is the bare reason.
    pub async fn request_now<T: DeserializeOwned>(&self, effect: Effect) -> Result<T, String> {
        self.request(effect, None).await.value()
    }

    /// The same, for callers that have nothing to add to a failure.
    pub async fn ask<T: DeserializeOwned>(&self, effect: Effect) -> Outcome<T> {
        let answer = self.request_now(effect).await;
        answer.map_err(|reason| format!("The server refused a request: {reason}. Try again.").into())
    }

    /// Empty for a key that is not set.
    pub async fn kvp(&self, key: &'static str) -> Outcome<String> {
        Ok(self.ask::<Option<String>>(Effect::GetKvp { key }).await?.unwrap_or_default())
    }

    pub async fn set_kvp(&self, key: &'static str, value: String) -> Outcome {
        self.ask(Effect::SetKvp { key, value }).await
    }

    pub async fn convar(&self, name: &'static str) -> Outcome<String> {
        self.ask(Effect::GetConvar { name }).await
    }

    /// For effects that wait. The shim answers [`Answer::TimedOut`] after `deadline_ms`.
    pub async fn wait_for(&self, effect: Effect, deadline_ms: i32) -> Answer {
        self.request(effect, Some(deadline_ms)).await
    }

    pub async fn sleep(&self, ms: i32) {
        self.wait_for(Effect::Sleep, ms).await;
    }

    /// Gives the server thread back until the next tick.
    pub async fn next_tick(&self) {
        self.sleep(0).await;
    }

    /// The same, unless [`Self::hurry`] is called first.
    pub async fn next_tick_unless_hurried(&self) {
        let (sender, hurried) = oneshot::channel();
        self.hurry.set(Some(sender));
        futures_util::future::select(Box::pin(self.next_tick()), hurried).await;
    }

    pub fn hurry(&self) {
        self.hurry.take();
    }

    /// In a loop, waits a tick after each `per_tick` items.
    pub async fn pace(&self, items_done: usize, per_tick: usize) {
        if items_done > 0 && items_done.is_multiple_of(per_tick) {
            self.next_tick().await;
        }
    }

    async fn request(&self, effect: Effect, deadline: Option<i32>) -> Answer {
        let id = self.next_id();
        let (sender, receiver) = oneshot::channel();
        self.waiting.borrow_mut().insert(id, sender);
        self.outbox.borrow_mut().push(Order { id: Some(id), deadline, effect });
        let _cancel_if_abandoned = Awaited { host: self, id };
        receiver.await.unwrap_or(Answer::TimedOut)
    }

    fn next_id(&self) -> i32 {
        self.last_id.set(self.last_id.get().wrapping_add(1));
        self.last_id.get()
    }
}

struct Awaited<'a> {
    host: &'a Host,
    id: i32,
}

impl Drop for Awaited<'_> {
    fn drop(&mut self) {
        if self.host.waiting.borrow_mut().remove(&self.id).is_some() {
            self.host.emit(Effect::Cancel { id: self.id });
        }
    }
}
