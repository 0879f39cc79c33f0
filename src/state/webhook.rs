//! What waits to be posted to the owner's webhook.

use std::cell::{Cell, RefCell};

use crate::rules::webhook::Outbox;

#[derive(Default)]
pub struct Webhook {
    pub outbox: RefCell<Outbox>,
    pub is_posting: Cell<bool>,
    /// An address that Discord does not know. It is not used again.
    pub dead_url: RefCell<String>,
}
