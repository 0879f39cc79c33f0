//! What waits to be posted to the owner's webhook.

use std::cell::{Cell, RefCell};

use tokio::sync::Notify;

use crate::rules::discord::{LogState, Outbox};

#[derive(Default)]
pub struct Webhook {
    pub outbox: RefCell<Outbox>,
    pub is_posting: Cell<bool>,
    /// The address that was last used, and how that went.
    last: RefCell<(String, LogState)>,
    /// Ends a pause that we have chosen ourselves.
    pub resumed: Notify,
}

impl Webhook {
    pub fn state_of(&self, url: &str) -> LogState {
        let (last_url, state) = &*self.last.borrow();
        if url.is_empty() {
            LogState::Off
        } else if url == last_url {
            state.clone()
        } else {
            LogState::Unused
        }
    }

    /// Notes how it is doing, and gives whether that is news.
    pub fn note(&self, url: &str, state: LogState) -> bool {
        let is_news = self.state_of(url) != state;
        self.last.replace((url.to_owned(), state));
        is_news
    }

    /// Forgets any trouble, and ends the pause that it has caused.
    pub fn resume(&self) {
        if self.last.borrow().1 != LogState::Working {
            self.last.take();
        }
        self.resumed.notify_waiters();
    }
}
