//! Turns each input into a task or an answer, runs the tasks until all wait, and collects their effects.

use futures_executor::LocalPool;
use serde::Serialize;
use serde_json::Value;

use crate::entry::{commands, exports};
use crate::failure::Outcome;
use crate::features::change::retirement;
use crate::features::setup::startup;
use crate::features::weapons::purchases;
use crate::features::{plates, terminal, vehicle_cache};
use crate::host::{Answer, Host, Input, Order, RequestError, wire};
use crate::rules::terminal::screen;
use crate::rules::vehicle_cache::Language;
use crate::state::State;
use crate::state::online::character_from;
use crate::text::excerpt;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Output {
    Orders(Vec<Order>),
    /// The input was not understood, and nothing happened.
    Rejected(String),
}

pub struct Engine {
    tasks: LocalPool,
    state: &'static State,
}

impl Engine {
    pub fn new() -> Self {
        let tasks = LocalPool::new();
        let state = State::new(Host::new(tasks.spawner()));
        Self { tasks, state }
    }

    pub fn step(&mut self, input: Value, file: Option<Vec<u8>>) -> Output {
        let time = |name| wire::read(input.get(name)?.clone()).ok();
        self.state.host.set_time(time("now"), time("clock"));
        if let Err(failure) = wire::read(input).map_err(Into::into).and_then(|input| dispatch(self.state, input, file))
        {
            return Output::Rejected(format!("an input was not understood. {failure}"));
        }
        self.tasks.run_until_stalled();
        Output::Orders(self.state.host.take_orders())
    }
}

fn dispatch(state: &'static State, input: Input, file: Option<Vec<u8>>) -> Outcome {
    let State { host, online, .. } = *state;
    match input {
        Input::Start { secret } => {
            host.set_secret(secret);
            commands::register(host);
            host.spawn(startup::run(state));
        }
        Input::Answer { id, value, error, errno, timed_out } => host.resolve(
            id,
            match error {
                _ if timed_out => Err(RequestError::TimedOut),
                Some(message) => {
                    Err(RequestError::Failed { message: excerpt(message.trim_end_matches('.'), 400), errno })
                }
                None => Ok(Answer { value, file }),
            },
        ),
        Input::Command { call, name, source, args } => commands::start(state, call, &name, source, args)?,
        Input::Export { call, name, caller, args } => {
            exports::start(state, call, name, caller.unwrap_or_default(), args);
        }
        Input::ResourceChanged { name } => host.spawn(startup::resource_changed(state, name)),
        Input::Character { source, character, is_new } => {
            let character = character.and_then(character_from);
            if let Some(character) = character.as_ref().filter(|_| is_new) {
                retirement::character_created(state, character.id.clone());
            }
            state.screens.character_changed(source, character.as_ref().map(|character| &character.id));
            online.character_changed(source, character);
        }
        Input::VehiclesWanted {} => host.spawn(state.vehicles.ensure_loaded()),
        Input::PlayerDropped { source } => {
            online.character_changed(source, None);
            state.screens.player_dropped(source);
            state.vehicles.ready.borrow_mut().remove(&source);
        }
        Input::ClientReady { source, language } => {
            if vehicle_cache::client_ready(state, source, Language::of_game(language)) {
                terminal::offer(state, source);
            }
        }
        Input::OpenTerminal { source, command } => terminal::open(state, source, command.as_deref()),
        Input::ScreenAnswer { source, token, json } => {
            state.screens.answer(
                source,
                &token,
                serde_json::from_str(&json).unwrap_or(screen::ScreenAnswer::Flag(false)),
            );
        }
        Input::Purchase { source, item } => purchases::reported(state, source, &item),
        Input::PlateCheck { source, entity } => plates::requested(state, source, entity),
    }
    Ok(())
}
