//! Whose screen is open, and the token that its answer must bring. What the options mean stays in the task that waits.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use serde::Serialize;
use tokio::sync::{Mutex, oneshot};

use crate::host::{Host, Source};
use crate::rules::CharacterId;
use crate::rules::terminal::screen::{Screen, ScreenAnswer, Text};

/// What a player may do only so often. One who is faster waits, and loses nothing. Each kind has its own clock.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Pace {
    Screen,
    Opening,
    Change,
    /// A search by name may read every character.
    Search,
    /// An offer takes the other player's mouse away.
    Offer,
}

impl Pace {
    fn gap_ms(self) -> i64 {
        match self {
            Self::Screen => 250,
            Self::Change => 500,
            Self::Opening => 1_000,
            Self::Search => 2_000,
            Self::Offer => 3_000,
        }
    }
}

/// How long a screen waits for its answer. Another resource's menu can take the place of ours without a word.
pub const PATIENCE_MS: i32 = 600_000;

pub struct Screens {
    host: &'static Host,
    owners: RefCell<HashMap<Source, ScreenOwner>>,
    /// When each player may take their next step. It outlasts the screen, so that opening again saves no time.
    next_step_ms: RefCell<HashMap<(Source, Pace), i64>>,
    last_number: Cell<u64>,
    /// A search by name holds this lock, so that however many players search at once, they use one connection.
    pub searching: Mutex<()>,
}

/// The task that has a player's screen.
struct ScreenOwner {
    number: u64,
    character: CharacterId,
    /// The token of the screen that is showing, and where its answer goes.
    waiting: Option<(String, oneshot::Sender<ScreenAnswer>)>,
}

/// A player's screen, for as long as one task has it.
pub struct OpenScreen {
    screens: &'static Screens,
    pub source: Source,
    number: u64,
}

#[derive(Serialize)]
struct ShownScreen {
    token: Option<String>,
    screen: Screen,
}

#[derive(Serialize)]
struct Notification {
    text: Text,
    #[serde(rename = "type")]
    kind: &'static str,
}

impl Screens {
    pub fn new(host: &'static Host) -> Self {
        Self {
            host,
            owners: RefCell::default(),
            next_step_ms: RefCell::default(),
            last_number: Cell::default(),
            searching: Mutex::default(),
        }
    }

    pub fn is_open(&self, source: Source) -> bool {
        self.owners.borrow().contains_key(&source)
    }

    /// Takes a player's screen, even from a task that awaits an answer, but not while their last step is worked on.
    pub fn open(&'static self, source: Source, character: CharacterId) -> Option<OpenScreen> {
        let mut owners = self.owners.borrow_mut();
        if owners.get(&source).is_some_and(|owner| owner.waiting.is_none()) {
            return None;
        }
        self.last_number.update(|number| number + 1);
        owners.insert(source, ScreenOwner { number: self.last_number.get(), character, waiting: None });
        Some(OpenScreen { screens: self, source, number: self.last_number.get() })
    }

    /// Passes an answer on. A token works once, and only for the player who was given it.
    pub fn answer(&self, source: Source, token: &str, answer: ScreenAnswer) {
        let mut owners = self.owners.borrow_mut();
        if let Some((_, waiter)) =
            owners.get_mut(&source).and_then(|owner| owner.waiting.take_if(|(own, _)| own == token))
        {
            let _ = waiter.send(answer);
        }
    }

    pub fn character_changed(&self, source: Source, character: Option<&CharacterId>) {
        if self.owners.borrow().get(&source).is_some_and(|owner| Some(&owner.character) != character) {
            self.close(source);
        }
    }

    pub fn player_dropped(&self, source: Source) {
        self.owners.borrow_mut().remove(&source);
        self.next_step_ms.borrow_mut().retain(|(player, _), _| *player != source);
    }

    fn close(&self, source: Source) {
        if self.owners.borrow_mut().remove(&source).is_some_and(|owner| owner.waiting.is_some()) {
            self.host.tell_client(source, "closeScreen", &true);
        }
    }

    /// Shows a menu that takes no answer.
    pub fn show_read_only(&self, source: Source, screen: Screen) {
        self.host.tell_client(source, "showScreen", &ShownScreen { token: None, screen: screen.escaped() });
    }

    pub fn refuse(&self, source: Source, text: Text) {
        self.notify(source, text, "error");
    }

    pub fn confirm(&self, source: Source, text: Text) {
        self.notify(source, text, "success");
    }

    pub fn warn(&self, source: Source, text: Text) {
        self.notify(source, text, "warning");
    }

    fn notify(&self, source: Source, mut text: Text, kind: &'static str) {
        text.escape();
        self.host.tell_client(source, "notify", &Notification { text, kind });
    }
}

impl OpenScreen {
    pub fn is_current(&self) -> bool {
        self.screens.owners.borrow().get(&self.source).is_some_and(|owner| owner.number == self.number)
    }

    /// Waits until the player may take a step, and holds their next one of this kind back.
    pub async fn wait_for_rate_limit(&self, pace: Pace) {
        let host = self.screens.host;
        let next_step_ms = &self.screens.next_step_ms;
        let wait_ms =
            next_step_ms.borrow().get(&(self.source, pace)).map_or(0, |next| next.saturating_sub(host.clock_ms()));
        if let Ok(pause @ 1..) = i32::try_from(wait_ms) {
            host.sleep(pause).await;
        }
        if self.is_current() {
            next_step_ms.borrow_mut().insert((self.source, pace), host.clock_ms().saturating_add(pace.gap_ms()));
        }
    }

    /// Shows a screen and gives its answer, unless none came in time or the screen is no longer this task's.
    pub async fn show(&self, screen: Screen, patience_ms: i32) -> Option<ScreenAnswer> {
        let host = self.screens.host;
        let (sender, receiver) = oneshot::channel();
        let token = host.token();
        self.screens.owners.borrow_mut().get_mut(&self.source).filter(|owner| owner.number == self.number)?.waiting =
            Some((token.clone(), sender));
        host.tell_client(self.source, "showScreen", &ShownScreen { token: Some(token), screen: screen.escaped() });
        let answer = host.within(patience_ms, receiver).await?.ok()?;
        self.wait_for_rate_limit(Pace::Screen).await;
        self.is_current().then_some(answer)
    }
}

impl Drop for OpenScreen {
    fn drop(&mut self) {
        if self.is_current() {
            self.screens.close(self.source);
        }
    }
}
