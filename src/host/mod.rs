//! The outside world as tasks see it: effects go into an outbox, and a task that needs an answer awaits it.

mod console;
mod database;
mod effect;
mod files;
mod input;
mod pages;
pub mod request;
mod rows;
pub mod wire;

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::pin::pin;

use futures_executor::LocalSpawner;
use futures_util::future::{Either, select};
use futures_util::task::LocalSpawnExt;
use serde::Serialize;
use serde_json::Value;
use strum::Display;
use tokio::sync::oneshot;

pub use self::console::Console;
pub use self::database::WRITE_DEADLINE_MS;
pub use self::effect::{Effect, Order};
pub use self::input::{Entity, ExportArguments, Input, InventoryItem, ReportedCharacter, Source};
pub use self::pages::Pages;
use self::request::{GetKvp, Request, Sleep};
pub use self::rows::Rows;
use self::wire::Outgoing;
use crate::failure::{Failure, Outcome};

/// What the shim sent back for a request.
pub struct Answer {
    pub value: Value,
    pub file: Option<Vec<u8>>,
}

/// Why a request got no answer. `Display` gives the bare reason, to be put in a sentence.
#[derive(Display)]
pub enum RequestError {
    #[strum(to_string = "{message}")]
    Failed { message: String, errno: Option<i64> },
    #[strum(to_string = "no answer came in time")]
    TimedOut,
}

impl From<RequestError> for Failure {
    fn from(error: RequestError) -> Self {
        format!("The server refused a request: {error}. Try again.").into()
    }
}

pub struct Host {
    spawner: LocalSpawner,
    outbox: RefCell<Vec<Order>>,
    /// The tasks that await an answer, by their order's id.
    waiting: RefCell<HashMap<i32, oneshot::Sender<Result<Answer, RequestError>>>>,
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

    /// A number that nobody can guess without the loader's random secret.
    pub fn random(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        (&*self.secret.borrow(), self.next_id()).hash(&mut hasher);
        hasher.finish()
    }

    /// Text that a client must send back, to prove that it was the one asked.
    pub fn token(&self) -> String {
        format!("{:016x}", self.random())
    }

    /// Whether this subject is new, for a warning that is given once. After a thousand subjects, none is.
    pub fn is_first_time(&self, subject: &str) -> bool {
        let mut mentioned = self.mentioned.borrow_mut();
        mentioned.len() < 1_000 && mentioned.insert(subject.to_owned())
    }

    pub fn take_orders(&self) -> Vec<Order> {
        self.outbox.take()
    }

    /// Hands an answer to the task that awaits it. If none does any more, it is dropped.
    pub fn resolve(&self, id: i32, answer: Result<Answer, RequestError>) {
        let waiter = self.waiting.borrow_mut().remove(&id);
        if let Some(waiter) = waiter {
            let _ = waiter.send(answer);
        }
    }

    pub fn emit(&self, effect: impl Into<Effect>) {
        self.outbox.borrow_mut().push(Order { id: None, deadline: None, effect: effect.into() });
    }

    pub fn raise_event(&self, name: &'static str, payload: &impl Serialize) {
        self.emit(Effect::RaiseEvent { name, payload: Outgoing::of(payload) });
    }

    pub fn tell_client(&self, source: Source, event: &'static str, payload: &impl Serialize) {
        self.emit(Effect::TellClient { source, event, payload: Outgoing::of(payload) });
    }

    /// Makes a request that the shim answers at once.
    pub async fn ask<R: Request>(&self, request: R) -> Result<R::Answer, RequestError> {
        read_answer::<R>(self.send(request.into(), None).await?)
    }

    /// Makes a request that takes time, and gives up on it after `deadline_ms`.
    pub async fn ask_within<R: Request>(&self, deadline_ms: i32, request: R) -> Result<R::Answer, RequestError> {
        read_answer::<R>(self.send(request.into(), Some(deadline_ms)).await?)
    }

    /// The value of a KVP key, which is empty if it is not set.
    pub async fn kvp(&self, key: &'static str) -> Outcome<String> {
        Ok(self.ask(GetKvp { key }).await?.unwrap_or_default())
    }

    pub async fn sleep(&self, ms: i32) {
        let _ = self.ask_within(ms, Sleep {}).await;
    }

    /// Gives the server's thread back until the next tick.
    pub async fn next_tick(&self) {
        self.sleep(0).await;
    }

    /// Runs `work`, and drops it with `None` if it takes longer than `deadline_ms`.
    pub async fn within<T>(&self, deadline_ms: i32, work: impl Future<Output = T>) -> Option<T> {
        match select(pin!(work), pin!(self.sleep(deadline_ms))).await {
            Either::Left((done, _)) => Some(done),
            Either::Right(_) => None,
        }
    }

    async fn send(&self, effect: Effect, deadline: Option<i32>) -> Result<Answer, RequestError> {
        let id = self.next_id();
        let (sender, receiver) = oneshot::channel();
        self.waiting.borrow_mut().insert(id, sender);
        self.outbox.borrow_mut().push(Order { id: Some(id), deadline, effect });
        let _cancel = CancelOnDrop { host: self, id };
        receiver.await.unwrap_or(Err(RequestError::TimedOut))
    }

    fn next_id(&self) -> i32 {
        self.last_id.set(self.last_id.get().wrapping_add(1));
        self.last_id.get()
    }
}

fn read_answer<R: Request>(answer: Answer) -> Result<R::Answer, RequestError> {
    wire::read(answer.value)
        .map_err(|mismatch| RequestError::Failed { message: format!("the answer is odd ({mismatch})"), errno: None })
}

/// Withdraws an order whose task was dropped before the answer came.
struct CancelOnDrop<'a> {
    host: &'a Host,
    id: i32,
}

impl Drop for CancelOnDrop<'_> {
    fn drop(&mut self) {
        if self.host.waiting.borrow_mut().remove(&self.id).is_some() {
            self.host.emit(Effect::Cancel { id: self.id });
        }
    }
}
