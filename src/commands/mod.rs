//! The console commands: who may run them, how they are typed, and how they end.

mod arguments;

use std::rc::Rc;

use serde_json::Value;

pub use self::arguments::Arguments;
use self::arguments::{ALL, DRY_RUN, Syntax, TARGET};
use crate::app::App;
use crate::console::Console;
use crate::failure::Outcome;
use crate::host::Effect;
use crate::{admin, doctor, history, migration, reload, vehicles, weapons};

pub const SET_ADMIN: &str = "mdt_setadmin";
pub const RUN_MIGRATION: &str = "mdt_runmigration";
pub const FIX_WEAPON_MODELS: &str = "mdt_fixweaponmodels";
pub const UNDO: &str = "mdt_undo";

type Run = for<'a> fn(&'a Rc<App>, &'a Console, &'a Arguments) -> futures_util::future::LocalBoxFuture<'a, Outcome>;

struct Command {
    name: &'static str,
    syntax: Syntax,
    purpose: &'static str,
    run: Run,
}

const COMMANDS: &[Command] = &[
    Command {
        name: SET_ADMIN,
        syntax: Syntax { required: &["identifier", "job"], optional: &[], flags: &[DRY_RUN] },
        purpose: "makes a character an admin of a department",
        run: |app, console, arguments| Box::pin(admin::command(app, console, arguments)),
    },
    Command {
        name: RUN_MIGRATION,
        syntax: Syntax { required: &[], optional: &[], flags: &[DRY_RUN] },
        purpose: "adds missing tables, columns, indexes and charges",
        run: |app, console, arguments| Box::pin(migration::command(app, console, arguments)),
    },
    Command {
        name: FIX_WEAPON_MODELS,
        syntax: Syntax { required: &[], optional: &[], flags: &[DRY_RUN, ALL, TARGET] },
        purpose: "turns weapon labels back into hash names",
        run: |app, console, arguments| Box::pin(weapons::command(app, console, arguments)),
    },
    Command {
        name: "mdt_refresh_vehicle_cache",
        syntax: Syntax { required: &[], optional: &["serverId"], flags: &[] },
        purpose: "reads vehicle names from a player's game",
        run: |app, console, arguments| Box::pin(vehicles::command(app, console, arguments)),
    },
    Command {
        name: "mdt_reload",
        syntax: Syntax::BARE,
        purpose: "applies config.lua and the data files, and reads online players' records again",
        run: |app, console, _| Box::pin(reload::command(app, console)),
    },
    Command {
        name: "mdt_doctor",
        syntax: Syntax::BARE,
        purpose: "checks everything and changes nothing",
        run: |app, console, _| Box::pin(doctor::command(app, console)),
    },
    Command {
        name: "mdt_history",
        syntax: Syntax { required: &[], optional: &[], flags: &[ALL] },
        purpose: "lists the latest changes",
        run: |app, console, arguments| Box::pin(history::list(app, console, arguments)),
    },
    Command {
        name: UNDO,
        syntax: Syntax { required: &["id"], optional: &[], flags: &[] },
        purpose: "takes back a weapon repair or a promotion",
        run: |app, console, arguments| Box::pin(history::undo(app, console, arguments)),
    },
    Command {
        name: "mdt_help",
        syntax: Syntax::BARE,
        purpose: "lists these commands",
        run: |_, console, _| Box::pin(async { help(console) }),
    },
];

pub fn register(app: &App) {
    app.host.emit(Effect::RegisterCommands { names: COMMANDS.iter().map(|command| command.name).collect() });
}

/// `None` if there is no such command.
pub fn start(app: &Rc<App>, call: i32, name: &str, source: i32, words: Vec<String>) -> Option<()> {
    let command = COMMANDS.iter().find(|command| command.name == name)?;
    app.spawn(async move |app| {
        let console = Console::new(&app.host, command.name);
        if source != 0 {
            console.warn(&format!("Refused for player {source}: this command is for the server console only."));
            crate::plate::notify(&app.host, source, "console_only");
        } else if let Err(failure) = console.report_progress(run(&app, &console, command, words)).await {
            console.error(&failure.to_string());
        }
        app.host.emit(Effect::Reply { call, value: Value::Bool(true).into() });
    });
    Some(())
}

async fn run(app: &Rc<App>, console: &Console<'_>, command: &Command, words: Vec<String>) -> Outcome {
    let arguments = command.syntax.parse(command.name, words)?;
    console.doing("waiting for the start-up check of the database");
    app.booted().await;
    (command.run)(app, console, &arguments).await
}

#[expect(clippy::unnecessary_wraps, reason = "it has the signature of every command")]
fn help(console: &Console) -> Outcome {
    console.say("Commands, for the server console only (--dry-run shows what would change, and writes nothing):");
    for command in COMMANDS {
        console.item(&format!("{}: {}", command.syntax.usage(command.name), command.purpose));
    }
    Ok(())
}
