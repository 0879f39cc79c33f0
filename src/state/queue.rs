//! The queue in which this server's changes take turns: in the order asked, and the console's before all others.

use std::cell::Cell;

use tokio::sync::{Mutex, MutexGuard};

use crate::failure::{Outcome, fail};
use crate::host::{Console, Host};

const MAX_WAITING: usize = 1_000;
const DEADLINE_SECONDS: i32 = 60;
/// A command may wait for another that rebuilds a large table.
const CONSOLE_DEADLINE_SECONDS: i32 = 600;

/// Both of its locks are given out in the order in which they were asked for.
pub struct WriteQueue {
    host: &'static Host,
    /// All but the console pass this first, so at most one of them is ever ahead of a command.
    entrance: Mutex<()>,
    writing: Mutex<()>,
    waiting: Cell<usize>,
    waiting_commands: Cell<usize>,
}

/// The right to make a change. The next in the queue gets it when this is dropped.
pub struct Turn {
    _writing: MutexGuard<'static, ()>,
    _entrance: Option<MutexGuard<'static, ()>>,
}

impl WriteQueue {
    pub fn new(host: &'static Host) -> Self {
        Self {
            host,
            entrance: Mutex::default(),
            writing: Mutex::default(),
            waiting: Cell::new(0),
            waiting_commands: Cell::new(0),
        }
    }

    /// Waits behind every change that was asked for earlier, and behind every console command.
    pub async fn turn(&'static self) -> Outcome<Turn> {
        if self.waiting.get() >= MAX_WAITING {
            fail!("{MAX_WAITING} other changes are waiting already, so nothing was changed. Try again shortly.");
        }
        self.wait(&self.waiting, DEADLINE_SECONDS, async {
            let entrance = self.entrance.lock().await;
            let mut writing = self.writing.lock().await;
            while self.waiting_commands.get() > 0 {
                drop(writing);
                writing = self.writing.lock().await;
            }
            Turn { _writing: writing, _entrance: Some(entrance) }
        })
        .await
    }

    /// Waits only for the change that is being made, and for earlier commands.
    pub async fn console_turn(&'static self, console: &Console) -> Outcome<Turn> {
        console.doing("waiting for another command to finish");
        let turn = async { Turn { _writing: self.writing.lock().await, _entrance: None } };
        self.wait(&self.waiting_commands, CONSOLE_DEADLINE_SECONDS, turn).await
    }

    async fn wait(&self, count: &Cell<usize>, seconds: i32, turn: impl Future<Output = Turn>) -> Outcome<Turn> {
        count.update(|count| count + 1);
        let turn = self.host.within(seconds * 1_000, turn).await;
        count.update(|count| count - 1);
        let Some(turn) = turn else {
            fail!(
                "Other changes held this one up for {seconds} seconds, so nothing was changed. Try again; if it \
                 happens again, run mdt_doctor."
            );
        };
        Ok(turn)
    }
}
