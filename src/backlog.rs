//! Writes that nobody waits for and that must not be lost. They are made in order, and outlast an outage and a restart.

use std::collections::VecDeque;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::app::App;
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::host::{Effect, Trouble};
use crate::text::same_ignoring_case;
use crate::{live, weapons};

const KEY: &str = "backlog";
const MAX_PURCHASES: usize = 500;
const RETRY_PAUSE: i32 = 15_000;

#[derive(Clone, Deserialize, Serialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Chore {
    Register { serial: String, model: String, owner: String },
    Retire { character_id: String },
}

#[derive(Default)]
pub struct Backlog {
    chores: VecDeque<Chore>,
    is_running: bool,
    /// Why the chores are waiting.
    obstacle: Option<Failure>,
    /// A purchase that goes straight through is spared two writes to disk.
    is_in_kvp: bool,
}

impl Backlog {
    pub fn is_retiring(&self, id: &str) -> bool {
        self.chores
            .iter()
            .any(|chore| matches!(chore, Chore::Retire { character_id } if same_ignoring_case(character_id, id)))
    }
}

impl Chore {
    fn undone(&self) -> String {
        match self {
            Self::Register { serial, model, owner } => {
                format!("The {model} with serial {serial} that {owner} bought is not registered")
            }
            Self::Retire { character_id } => {
                format!("The new character {character_id} has no access, since what an older one left is not retired")
            }
        }
    }

    async fn perform(&self, app: &App) -> Outcome {
        match self {
            Self::Register { serial, model, owner } => {
                weapons::register(app, serial, model, Some(owner)).await.map(drop)
            }
            Self::Retire { character_id } => live::retire(app, character_id).await,
        }
    }
}

pub async fn restore(app: &Rc<App>) {
    let stored = app.host.ask(Effect::GetKvp { key: KEY }).await.unwrap_or_default();
    let chores: VecDeque<Chore> = stored.as_str().and_then(|text| serde_json::from_str(text).ok()).unwrap_or_default();
    app.backlog.replace(Backlog { is_in_kvp: !chores.is_empty(), chores, ..Backlog::default() });
    ensure_running(app);
}

pub fn add(app: &Rc<App>, chore: Chore) {
    let (console, mut backlog) = (Console::resource(&app.host), app.backlog.borrow_mut());
    if matches!(chore, Chore::Retire { .. }) {
        backlog.is_in_kvp = true;
    } else if backlog.chores.len() >= MAX_PURCHASES {
        return console
            .warn(&format!("{}, since {MAX_PURCHASES} are waiting already. Run mdt_doctor.", chore.undone()));
    }
    if let Some(obstacle) = &backlog.obstacle {
        warn_of_delay(&console, &chore, obstacle);
    }
    backlog.chores.push_back(chore);
    drop(backlog);
    save(app);
    ensure_running(app);
}

fn warn_of_delay(console: &Console, chore: &Chore, obstacle: &Failure) {
    console.warn(&format!("{} yet. It is tried again by itself. {obstacle}", chore.undone()));
}

fn save(app: &App) {
    let mut backlog = app.backlog.borrow_mut();
    if backlog.is_in_kvp {
        app.host.emit(Effect::SetKvp { key: KEY, value: serde_json::to_string(&backlog.chores).unwrap_or_default() });
        backlog.is_in_kvp = !backlog.chores.is_empty();
    }
}

fn ensure_running(app: &Rc<App>) {
    if !std::mem::replace(&mut app.backlog.borrow_mut().is_running, true) {
        app.spawn(async |app| {
            app.booted().await;
            work_off(&app).await;
            app.backlog.borrow_mut().is_running = false;
        });
    }
}

async fn work_off(app: &Rc<App>) {
    let console = Console::resource(&app.host);
    let next = || app.backlog.borrow().chores.front().cloned();
    while let Some(chore) = next() {
        let is_purchase = matches!(chore, Chore::Register { .. });
        match chore.perform(app).await {
            Ok(()) => {}
            // The database refuses this very row, and would hold up the rest for ever.
            Err(failure) if is_purchase && failure.trouble == Some(Trouble::Other) => {
                console.warn(&format!("{}. {failure}", chore.undone()));
            }
            Err(failure) => {
                stall(app, &console, failure);
                app.host.sleep(RETRY_PAUSE).await;
                continue;
            }
        }
        app.backlog.borrow_mut().chores.pop_front();
        save(app);
        if !is_purchase {
            app.spawn(async |app| live::load_pending(&app).await);
        }
    }
    if app.backlog.borrow_mut().obstacle.take().is_some() {
        console.say("The writes that were waiting for the database are done.");
    }
}

fn stall(app: &App, console: &Console, failure: Failure) {
    let mut backlog = app.backlog.borrow_mut();
    if backlog.obstacle.is_none() {
        backlog.chores.iter().for_each(|chore| warn_of_delay(console, chore, &failure));
        (backlog.obstacle, backlog.is_in_kvp) = (Some(failure), true);
        drop(backlog);
        save(app);
    }
}
