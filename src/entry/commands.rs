//! The console commands: who may run them, how they are typed, and the job that each starts.

use futures_util::future::LocalBoxFuture;

use crate::entry::arguments::{ALL, Arguments, DRY_RUN, Syntax, TARGET};
use crate::failure::Outcome;
use crate::host::wire::Outgoing;
use crate::host::{Console, Effect, Host, Source};
use crate::jobs::migration::Migration;
use crate::jobs::{doctor, history, reload, repair, setadmin, undo, vehicles};
use crate::rules::ids::ChangeId;
use crate::state::State;
use crate::store::journal::{FIX_WEAPON_MODELS, RUN_MIGRATION, SET_ADMIN, UNDO};

/// Gives the job, not started yet, or what is wrong with the arguments.
type Prepare = for<'a> fn(&'static State, &'a Console, &Arguments) -> Outcome<LocalBoxFuture<'a, Outcome>>;

struct Command {
    name: &'static str,
    syntax: Syntax,
    purpose: &'static str,
    prepare: Prepare,
}

const COMMANDS: &[Command] = &[
    Command {
        name: SET_ADMIN,
        syntax: Syntax { required: &["identifier", "job"], optional: &[], flags: &[DRY_RUN] },
        purpose: "makes a character an admin of a department",
        prepare: |state, console, arguments| {
            let request = setadmin::Request {
                character: arguments.word(0),
                job: arguments.bare_word(1),
                is_dry_run: arguments.has(&DRY_RUN),
            };
            Ok(Box::pin(setadmin::run(state.online, console, request)))
        },
    },
    Command {
        name: RUN_MIGRATION,
        syntax: Syntax { required: &[], optional: &[], flags: &[DRY_RUN] },
        purpose: "adds missing tables, columns, indexes and charges",
        prepare: |state, console, arguments| {
            let is_dry_run = arguments.has(&DRY_RUN);
            Ok(Box::pin(async move { Migration::new(state.online, console).run(is_dry_run).await }))
        },
    },
    Command {
        name: FIX_WEAPON_MODELS,
        syntax: Syntax { required: &[], optional: &[], flags: &[DRY_RUN, ALL, TARGET] },
        purpose: "turns weapon labels back into hash names",
        prepare: |state, console, arguments| {
            let request = repair::Request {
                target: arguments.value(&TARGET),
                is_dry_run: arguments.has(&DRY_RUN),
                wants_all: arguments.has(&ALL),
            };
            Ok(Box::pin(repair::run(state.host, state.tables, state.labels, console, request)))
        },
    },
    Command {
        name: "mdt_refresh_vehicle_cache",
        syntax: Syntax { required: &[], optional: &["serverId"], flags: &[DRY_RUN] },
        purpose: "reads vehicle names from a player's game",
        prepare: |state, console, arguments| {
            let source = arguments.number(0, "A server id is a number.")?.map(Source);
            Ok(Box::pin(vehicles::run(state.vehicles, console, source, arguments.has(&DRY_RUN))))
        },
    },
    Command {
        name: "mdt_reload",
        syntax: Syntax { required: &[], optional: &[], flags: &[DRY_RUN] },
        purpose: "applies config.lua and the data files, and reads online players' records again",
        prepare: |state, console, arguments| {
            Ok(if arguments.has(&DRY_RUN) {
                Box::pin(reload::preview(state, console))
            } else {
                Box::pin(reload::run(state, console))
            })
        },
    },
    Command {
        name: "mdt_doctor",
        syntax: Syntax::BARE,
        purpose: "checks everything and changes nothing",
        prepare: |state, console, _| Ok(Box::pin(doctor::run(state, console))),
    },
    Command {
        name: "mdt_history",
        syntax: Syntax { required: &[], optional: &[], flags: &[ALL] },
        purpose: "lists the latest changes",
        prepare: |state, console, arguments| Ok(Box::pin(history::run(state.host, console, arguments.has(&ALL)))),
    },
    Command {
        name: UNDO,
        syntax: Syntax { required: &["id"], optional: &[], flags: &[DRY_RUN] },
        purpose: "takes back a weapon repair or a promotion",
        prepare: |state, console, arguments| {
            let id = arguments.number(0, "The id is a number from mdt_history.")?.unwrap_or_default();
            Ok(Box::pin(undo::run(state.online, console, ChangeId(id), arguments.has(&DRY_RUN))))
        },
    },
    Command {
        name: "mdt_help",
        syntax: Syntax::BARE,
        purpose: "lists these commands",
        prepare: |_, console, _| {
            Ok(Box::pin(async {
                help(console);
                Ok(())
            }))
        },
    },
];

pub fn register(host: &Host) {
    host.emit(Effect::RegisterCommands { names: COMMANDS.iter().map(|command| command.name).collect() });
}

pub fn start(state: &'static State, call: i32, name: &str, source: Source, words: Vec<String>) -> Outcome {
    let command = COMMANDS.iter().find(|command| command.name == name).ok_or("There is no such command.")?;
    state.host.spawn(async move {
        let console = Console::new(state.host, command.name);
        if source != Source(0) {
            console.warn(&format!("Refused for player {source}: this command is for the server console only."));
            state.host.notify(source, "console_only");
        } else if let Err(failure) = console.report_progress(run(state, &console, command, words)).await {
            console.error(&failure.text);
        }
        state.host.emit(Effect::Reply { call, value: Outgoing::of(&true) });
    });
    Ok(())
}

async fn run(state: &'static State, console: &Console, command: &Command, words: Vec<String>) -> Outcome {
    let job = (command.prepare)(state, console, &command.syntax.parse(command.name, &words)?)?;
    console.doing("waiting for the start-up check of the database");
    state.tables.opened().await;
    job.await
}

fn help(console: &Console) {
    console.say("Commands, for the server console only (--dry-run shows what would change, and writes nothing):");
    console
        .items(COMMANDS.iter().map(|command| format!("{}: {}", command.syntax.usage(command.name), command.purpose)));
}
