//! The outside world as tasks see it: effects go into an outbox, and a task that needs an answer awaits it.

mod database;
mod effect;
mod files;

use std::cell::{Cell, RefCell};
use std::hash::{DefaultHasher, Hash, Hasher};

use futures_channel::oneshot;
use serde_bytes::ByteBuf;
use serde_json::Value;

pub use self::database::{DatabaseError, Trouble, WRITE_DEADLINE};
pub use self::effect::{Effect, Order};
use crate::collections::SortedMap;
use crate::failure::Outcome;
use crate::wire::Wire;

pub enum Answer {
    Value(Value),
    Bytes(Vec<u8>),
    Error { message: String, errno: Option<i64> },
    TimedOut,
}

impl Answer {
    pub fn read(input: &mut Value, bytes: Option<ByteBuf>) -> Self {
        if input["timedOut"].flag() {
            Self::TimedOut
        } else if let Some(message) = input["error"].text() {
            Self::Error { message, errno: input["errno"].int() }
        } else if let Some(bytes) = bytes {
            Self::Bytes(bytes.into_vec())
        } else {
            Self::Value(input.take_field("value"))
        }
    }

    /// The value, or the bare reason why there is none.
    pub fn value(self) -> Result<Value, String> {
        match self {
            Self::Value(value) => Ok(value),
            Self::Bytes(_) => Err("the answer was a file".into()),
            Self::Error { message, .. } => Err(message),
            Self::TimedOut => Err("no answer came in time".into()),
        }
    }
}

#[derive(Default)]
pub struct Host {
    outbox: RefCell<Vec<Order>>,
    waiting: RefCell<SortedMap<i32, oneshot::Sender<Answer>>>,
    last_id: Cell<i32>,
    unix_seconds: Cell<i64>,
    clock_ms: Cell<i64>,
    secret: RefCell<String>,
    connections: database::Connections,
}

impl Host {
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

    /// For effects that the shim answers on the spot. The error is the bare reason.
    pub async fn request_now(&self, effect: Effect) -> Result<Value, String> {
        self.request(effect, None).await.value().map_err(|reason| crate::text::excerpt(&reason, 300))
    }

    /// The same, for callers that have nothing to add to a failure.
    pub async fn ask(&self, effect: Effect) -> Outcome<Value> {
        let answer = self.request_now(effect).await;
        answer.map_err(|reason| format!("The server refused a request: {reason}. Try again.").into())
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
