//! The console commands: who may run them, how they are typed, and the job that each starts.

use futures_util::future::LocalBoxFuture;

use crate::entry::arguments::{ABOUT, ALL, Arguments, BY, DRY_RUN, JOB, OFF, REASON, Syntax, TARGET, TITLE, TYPE};
use crate::failure::Outcome;
use crate::host::wire::Outgoing;
use crate::host::{Console, Effect, Host, Source};
use crate::jobs::migration::Migration;
use crate::jobs::undo::Undo;
use crate::jobs::{doctor, history, listing, lockout, reload, repair, roster, setadmin, vehicles};
use crate::rules::ChangeId;
use crate::rules::roster::DepartmentFields;
use crate::rules::schema::tables::{CODE_WIDTH, DEPARTMENT_TYPES, LINE_WIDTH, NAME_WIDTH, STATUSES};
use crate::rules::screen::phrase;
use crate::state::State;
use crate::store::journal::{FIX_WEAPON_MODELS, LOCKOUT, ROLLBACK, RUN_MIGRATION, SET_ADMIN, SYNC_ROSTER, UNDO};

/// Turns arguments into a job that is not started yet, or says what is wrong with them.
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
            Ok(Box::pin(setadmin::run(roster_command(state, console, arguments, 1), arguments.word(0))))
        },
    },
    Command {
        name: RUN_MIGRATION,
        syntax: Syntax { required: &[], optional: &[], flags: &[DRY_RUN] },
        purpose: "adds missing tables, columns, indexes and charges",
        prepare: |state, console, arguments| {
            let is_dry_run = arguments.has(&DRY_RUN);
            Ok(Box::pin(async move { Migration::new(state, console).run(is_dry_run).await }))
        },
    },
    Command {
        name: FIX_WEAPON_MODELS,
        syntax: Syntax { required: &[], optional: &[], flags: &[DRY_RUN, ALL, TARGET] },
        purpose: "turns weapon labels back into hash names",
        prepare: |state, console, arguments| {
            let request = repair::RepairOptions {
                target: arguments.value(&TARGET),
                is_dry_run: arguments.has(&DRY_RUN),
                wants_all: arguments.has(&ALL),
            };
            Ok(Box::pin(repair::run(state, console, request)))
        },
    },
    Command {
        name: "mdt_refresh_vehicle_cache",
        syntax: Syntax { required: &[], optional: &["serverId"], flags: &[DRY_RUN] },
        purpose: "reads vehicle names from a player's game",
        prepare: |state, console, arguments| {
            let source = arguments.number(0, "A server id is a number.")?.map(Source);
            Ok(Box::pin(vehicles::run(state, console, source, arguments.has(&DRY_RUN))))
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
        name: "mdt_roster",
        syntax: Syntax { required: &[], optional: &["job"], flags: &[ALL] },
        purpose: "lists the departments and their admins, or one's ranks and staff",
        prepare: |state, console, arguments| {
            Ok(match arguments.bare_word(0) {
                job if job.is_empty() => Box::pin(listing::departments(state, console)),
                job => Box::pin(listing::roster(state, console, job, arguments.has(&ALL))),
            })
        },
    },
    Command {
        name: "mdt_setrank",
        syntax: Syntax { required: &["identifier", "job", "rank"], optional: &[], flags: &[DRY_RUN] },
        purpose: "gives a character a rank, hiring them if need be",
        prepare: |state, console, arguments| {
            Ok(Box::pin(
                roster_command(state, console, arguments, 1).set_rank(arguments.word(0), arguments.bare_word(2)),
            ))
        },
    },
    Command {
        name: "mdt_setstatus",
        syntax: Syntax { required: &["identifier", "job", "status"], optional: &[], flags: &[REASON, DRY_RUN] },
        purpose: "suspends, fires or reinstates someone",
        prepare: |state, console, arguments| {
            let status = arguments.choice("status", &arguments.bare_word(2), STATUSES)?.as_str().into();
            let command = roster::RosterCommand {
                reason: arguments.text(&REASON, LINE_WIDTH)?,
                ..roster_command(state, console, arguments, 1)
            };
            Ok(Box::pin(command.set_status(arguments.word(0), status)))
        },
    },
    Command {
        name: "mdt_setdepartment",
        syntax: Syntax { required: &["job"], optional: &[], flags: &[JOB, TITLE, TYPE, DRY_RUN] },
        purpose: "changes a department's job, title or type",
        prepare: |state, console, arguments| {
            let kind =
                arguments.text(&TYPE, CODE_WIDTH)?.map(|typed| arguments.choice("type", &typed, DEPARTMENT_TYPES));
            let fields = DepartmentFields {
                job: arguments.text(&JOB, CODE_WIDTH)?,
                title: arguments.text(&TITLE, NAME_WIDTH)?,
                kind: kind.transpose()?.map(|kind| kind.as_str().into()),
            };
            if fields.job.is_none() && fields.title.is_none() && fields.kind.is_none() {
                return Err(arguments.misuse("Say what to change."));
            }
            Ok(Box::pin(roster_command(state, console, arguments, 0).set_department(fields)))
        },
    },
    Command {
        name: SYNC_ROSTER,
        syntax: Syntax { required: &["job"], optional: &[], flags: &[OFF, DRY_RUN] },
        purpose: "copies a job's grades and staff from the framework, and keeps them in step",
        prepare: |state, console, arguments| {
            let command = roster_command(state, console, arguments, 0);
            Ok(if arguments.has(&OFF) { Box::pin(command.unlink()) } else { Box::pin(command.link()) })
        },
    },
    Command {
        name: "mdt_history",
        syntax: Syntax { required: &[], optional: &[], flags: &[ALL, BY, ABOUT] },
        purpose: "lists the latest changes",
        prepare: |state, console, arguments| {
            Ok(Box::pin(history::run(
                state,
                console,
                arguments.value(&BY),
                arguments.value(&ABOUT),
                arguments.has(&ALL),
            )))
        },
    },
    Command {
        name: UNDO,
        syntax: Syntax { required: &[], optional: &["id"], flags: &[BY, DRY_RUN] },
        purpose: "takes back one change, or all by a character or a resource",
        prepare: |state, console, arguments| {
            let undo = Undo { state, console, is_dry_run: arguments.has(&DRY_RUN) };
            match (arguments.number(0, "The id is a number from mdt_history.")?, arguments.value(&BY)) {
                (Some(id), None) => Ok(Box::pin(undo.one(ChangeId(id)))),
                (None, Some(author)) => Ok(Box::pin(undo.all_by(author))),
                _ => Err(arguments.misuse("Give either an id from mdt_history, or --by.")),
            }
        },
    },
    Command {
        name: LOCKOUT,
        syntax: Syntax { required: &["identifier"], optional: &[], flags: &[OFF, DRY_RUN] },
        purpose: "shuts a character out of every department, or ends that",
        prepare: |state, console, arguments| {
            let (command, character) = (roster_command(state, console, arguments, 1), arguments.word(0));
            Ok(if arguments.has(&OFF) {
                Box::pin(lockout::end(command, character))
            } else {
                Box::pin(lockout::start(command, character))
            })
        },
    },
    Command {
        name: ROLLBACK,
        syntax: Syntax { required: &["job", "when"], optional: &[], flags: &[DRY_RUN] },
        purpose: "puts a department back as it was 90m, 3h or 2d ago, or just before a change",
        prepare: |state, console, arguments| {
            let moment = arguments.bare_word(1).parse();
            let moment =
                moment.map_err(|()| arguments.misuse("Say when as 90m, 3h or 2d, or as an id from mdt_history."))?;
            let undo = Undo { state, console, is_dry_run: arguments.has(&DRY_RUN) };
            Ok(Box::pin(undo.roll_back(arguments.bare_word(0), moment)))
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

/// Begins a command about one department. `job` is the place of the word that names the department.
fn roster_command<'a>(
    state: &'static State,
    console: &'a Console,
    arguments: &Arguments,
    job: usize,
) -> roster::RosterCommand<'a> {
    roster::RosterCommand {
        state,
        console,
        job: arguments.bare_word(job),
        reason: None,
        is_dry_run: arguments.has(&DRY_RUN),
    }
}

pub fn register(host: &Host) {
    host.emit(Effect::RegisterCommands { names: COMMANDS.iter().map(|command| command.name).collect() });
}

pub fn start(state: &'static State, call: i32, name: &str, source: Source, words: Vec<String>) -> Outcome {
    let command = COMMANDS.iter().find(|command| command.name == name).ok_or("There is no such command.")?;
    state.host.spawn(async move {
        let console = Console::new(state.host, command.name);
        if source != Source::CONSOLE {
            console.warn(&format!("Refused for player {source}: this command is for the server console only."));
            state.screens.refuse(source, phrase("console_only"));
        } else if let Err(failure) = console.report_progress(run(state, &console, command, words)).await {
            console.error(&failure.to_string());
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
