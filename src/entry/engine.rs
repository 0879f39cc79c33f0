//! Turns each input into a task or an answer, runs the tasks until all wait, and collects their effects.

use std::rc::Rc;

use futures_executor::LocalPool;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use serde_json::Value;

use crate::app::App;
use crate::host::{Answer, Order};
use crate::wire::Wire;
use crate::{boot, bridges, commands, exports, live, plate, vehicles, weapons};

#[derive(Deserialize)]
pub struct Envelope {
    input: Value,
    /// The file that a `readFile` asked for.
    #[serde(default)]
    bytes: Option<ByteBuf>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Output {
    Orders(Vec<Order>),
    /// The input was not understood, and nothing happened.
    Rejected(String),
}

pub struct Engine {
    tasks: LocalPool,
    app: Rc<App>,
}

impl Engine {
    pub fn new() -> Self {
        let tasks = LocalPool::new();
        let app = Rc::new(App::new(tasks.spawner()));
        Self { tasks, app }
    }

    pub fn step(&mut self, envelope: Envelope) -> Output {
        self.app.host.set_time(envelope.input["now"].int(), envelope.input["clock"].int());
        let kind = envelope.input["type"].text_or_empty();
        if dispatch(&self.app, &kind, envelope).is_none() {
            return Output::Rejected(format!("an input of type \"{kind}\" is unknown or incomplete"));
        }
        self.tasks.run_until_stalled();
        Output::Orders(self.app.host.take_orders())
    }
}

fn dispatch(app: &Rc<App>, kind: &str, Envelope { mut input, bytes }: Envelope) -> Option<()> {
    let source = input["source"].int32();
    match kind {
        "answer" => app.host.resolve(input["id"].int32()?, Answer::read(&mut input, bytes)),
        "start" => boot::start(app, input["secret"].text()?),
        "command" => {
            let words = input["args"].list().iter().map(Wire::text).collect::<Option<_>>()?;
            commands::start(app, input["call"].int32()?, &input["name"].text()?, source?, words)?;
        }
        "export" => {
            let caller = input["caller"].text_or_empty();
            exports::start(app, input["call"].int32()?, input["name"].text()?, caller, input.take_field("args"));
        }
        "resourceChanged" => bridges::resource_changed(app, &input["name"].text()?),
        "character" => {
            live::character_changed(app, source?, live::Character::read(&input["character"]), input["isNew"] == true)
        }
        "playerDropped" => {
            live::character_changed(app, source?, None, false);
            vehicles::client_left(app, source?);
            app.plate_checks.borrow_mut().remove(&source?);
        }
        "clientReady" => vehicles::client_ready(app, source?),
        "purchase" => weapons::purchase_reported(app, source?, &input["item"]),
        "plateCheck" => plate::requested(app, source?, plate::Sighting::read(&input["entity"])),
        _ => return None,
    }
    Some(())
}
