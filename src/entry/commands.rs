//! The console commands: who may run them, how they are typed, and the work that each starts.

use futures_util::future::LocalBoxFuture;
use strum::{Display, VariantArray};

use crate::entry::arguments::{
    ABOUT, ALL, Arguments, BY, COLUMNS, CREATE, DELETE, DRY_RUN, GRANT, JOB, KEEP_WORDS, NAME, OFF, PRIORITY, REASON,
    REPLACE, REVOKE, Syntax, TARGET, TITLE, TYPE,
};
use crate::failure::{Outcome, fail};
use crate::features::migration::Migration;
use crate::features::penal_code::export;
use crate::features::penal_code::import::Import;
use crate::features::roster::ranks::{self, RankEdit};
use crate::features::roster::{self, listing, lockout};
use crate::features::setup::reload;
use crate::features::undo::{Undo, history};
use crate::features::{doctor, setadmin, vehicle_cache, weapon_repair};
use crate::host::wire::Outgoing;
use crate::host::{Console, Effect, Host, Source};
use crate::rules::ChangeId;
use crate::rules::change::{DepartmentFields, RankFields};
use crate::rules::schema::tables::{CODE_WIDTH, DEPARTMENT_TYPES, LINE_WIDTH, NAME_WIDTH, STATUSES};
use crate::rules::terminal::screen::phrase;
use crate::state::State;
use crate::store::journal::{
    FIX_WEAPON_MODELS, IMPORT_CHARGES, LOCKOUT, ROLLBACK, RUN_MIGRATION, SET_ADMIN, SYNC_ROSTER, UNDO,
};
use crate::text::{excerpt, is_blank, is_unprintable, length, suggest};

/// Turns arguments into work that is not started yet, or says what is wrong with them.
type Prepare = for<'a> fn(&'static State, &'a Console, &Arguments) -> Outcome<LocalBoxFuture<'a, Outcome>>;

/// What an owner wants, in the order of `mdt_help`.
#[derive(Clone, Copy, PartialEq, Display, VariantArray)]
enum Topic {
    #[strum(to_string = "Set up and recover")]
    Recovery,
    #[strum(to_string = "Check the server")]
    Upkeep,
    #[strum(to_string = "Run a roster")]
    Roster,
    #[strum(to_string = "See changes, take them back, and stop a rogue")]
    TakingBack,
    #[strum(to_string = "Bring your own penal code")]
    PenalCode,
}

struct Command {
    name: &'static str,
    topic: Topic,
    example: &'static str,
    syntax: Syntax,
    purpose: &'static str,
    prepare: Prepare,
}

const COMMANDS: &[Command] = &[
    Command {
        name: SET_ADMIN,
        topic: Topic::Recovery,
        example: "mdt_setadmin \"Maya Reyes\" police",
        syntax: Syntax { required: &["identifier", "job"], optional: &[], flags: &[DRY_RUN] },
        purpose: "makes a character an admin of a department",
        prepare: |state, console, arguments| {
            Ok(Box::pin(setadmin::run(roster_command(state, console, arguments, 1), arguments.word(0))))
        },
    },
    Command {
        name: RUN_MIGRATION,
        topic: Topic::Recovery,
        example: "mdt_runmigration --dry-run",
        syntax: Syntax { required: &[], optional: &[], flags: &[DRY_RUN] },
        purpose: "adds missing tables, columns, indexes and charges",
        prepare: |state, console, arguments| {
            let is_dry_run = arguments.has(&DRY_RUN);
            Ok(Box::pin(async move { Migration::new(state, console).run(is_dry_run).await }))
        },
    },
    Command {
        name: FIX_WEAPON_MODELS,
        topic: Topic::Recovery,
        example: "mdt_fixweaponmodels --dry-run",
        syntax: Syntax { required: &[], optional: &[], flags: &[DRY_RUN, ALL, TARGET] },
        purpose: "turns weapon labels back into hash names",
        prepare: |state, console, arguments| {
            let request = weapon_repair::RepairOptions {
                target: arguments.value(&TARGET),
                is_dry_run: arguments.has(&DRY_RUN),
                wants_all: arguments.has(&ALL),
            };
            Ok(Box::pin(weapon_repair::run(state, console, request)))
        },
    },
    Command {
        name: "mdt_refresh_vehicle_cache",
        topic: Topic::Recovery,
        example: "mdt_refresh_vehicle_cache",
        syntax: Syntax { required: &[], optional: &["serverId"], flags: &[DRY_RUN] },
        purpose: "reads vehicle names from a player's game",
        prepare: |state, console, arguments| {
            let source = arguments.number(0, "A server id is a number.")?.map(Source);
            Ok(Box::pin(vehicle_cache::run(state, console, source, arguments.has(&DRY_RUN))))
        },
    },
    Command {
        name: "mdt_reload",
        topic: Topic::Upkeep,
        example: "mdt_reload",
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
        topic: Topic::Upkeep,
        example: "mdt_doctor",
        syntax: Syntax::BARE,
        purpose: "checks everything and changes nothing",
        prepare: |state, console, _| Ok(Box::pin(doctor::run(state, console))),
    },
    Command {
        name: "mdt_roster",
        topic: Topic::Roster,
        example: "mdt_roster police",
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
        topic: Topic::Roster,
        example: "mdt_setrank \"Tom Okafor\" police Sergeant",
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
        topic: Topic::Roster,
        example: "mdt_setstatus \"Tom Okafor\" police suspended --reason \"Left his post\"",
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
        name: "mdt_editrank",
        topic: Topic::Roster,
        example: "mdt_editrank police Detective --create --priority 35 --grant records.view,weapons.edit",
        syntax: Syntax {
            required: &["job", "rank"],
            optional: &[],
            flags: &[CREATE, NAME, PRIORITY, GRANT, REVOKE, DELETE, DRY_RUN],
        },
        purpose: "creates, changes or deletes a rank",
        prepare: |state, console, arguments| {
            Ok(Box::pin(ranks::edit(
                roster_command(state, console, arguments, 0),
                arguments.bare_word(1),
                rank_edit(arguments)?,
            )))
        },
    },
    Command {
        name: "mdt_setdepartment",
        topic: Topic::Roster,
        example: "mdt_setdepartment police --title \"Mission Row\"",
        syntax: Syntax { required: &["job"], optional: &[], flags: &[JOB, TITLE, TYPE, DELETE, DRY_RUN] },
        purpose: "changes a department's job, title or type, or deletes it",
        prepare: |state, console, arguments| {
            let kind =
                arguments.text(&TYPE, CODE_WIDTH)?.map(|typed| arguments.choice("type", &typed, DEPARTMENT_TYPES));
            let fields = DepartmentFields {
                job: arguments.text(&JOB, CODE_WIDTH)?,
                title: arguments.text(&TITLE, NAME_WIDTH)?,
                kind: kind.transpose()?.map(|kind| kind.as_str().into()),
            };
            let command = roster_command(state, console, arguments, 0);
            let has_fields = fields.job.is_some() || fields.title.is_some() || fields.kind.is_some();
            match (has_fields, arguments.has(&DELETE)) {
                (true, false) => Ok(Box::pin(command.set_department(fields))),
                (false, true) => Ok(Box::pin(command.delete_department())),
                (false, false) => Err(arguments.misuse("Say what to change.")),
                (true, true) => Err(arguments.misuse("Either change it, or --delete it.")),
            }
        },
    },
    Command {
        name: SYNC_ROSTER,
        topic: Topic::Roster,
        example: "mdt_syncroster police",
        syntax: Syntax { required: &["job"], optional: &[], flags: &[OFF, DRY_RUN] },
        purpose: "copies a job's grades and staff from the framework, and keeps them in step",
        prepare: |state, console, arguments| {
            let command = roster_command(state, console, arguments, 0);
            Ok(if arguments.has(&OFF) { Box::pin(command.unlink()) } else { Box::pin(command.link()) })
        },
    },
    Command {
        name: "mdt_history",
        topic: Topic::TakingBack,
        example: "mdt_history --about \"Tom Okafor\"",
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
        topic: Topic::TakingBack,
        example: "mdt_undo 12 --dry-run",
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
        topic: Topic::TakingBack,
        example: "mdt_lockout \"Tom Okafor\"",
        syntax: Syntax { required: &["identifier"], optional: &[], flags: &[OFF, DRY_RUN] },
        purpose: "shuts a player out of every department, or ends that",
        prepare: |state, console, arguments| {
            let command = roster_command(state, console, arguments, 1);
            let character = arguments.word(0);
            Ok(if arguments.has(&OFF) {
                Box::pin(lockout::end(command, character))
            } else {
                Box::pin(lockout::start(command, character))
            })
        },
    },
    Command {
        name: ROLLBACK,
        topic: Topic::TakingBack,
        example: "mdt_rollback police 3h --dry-run",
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
        name: IMPORT_CHARGES,
        topic: Topic::PenalCode,
        example: "mdt_importcharges charges.csv --replace --dry-run",
        syntax: Syntax { required: &["file"], optional: &[], flags: &[REPLACE, COLUMNS, KEEP_WORDS, DRY_RUN] },
        purpose: "adds and updates charges from a CSV or JSON file in data/",
        prepare: |state, console, arguments| {
            let columns = arguments.text(&COLUMNS, LINE_WIDTH)?.unwrap_or_default();
            let import = Import {
                state,
                console,
                columns: columns.parse().map_err(|mistake: String| arguments.misuse(&mistake))?,
                keeps_words: arguments.has(&KEEP_WORDS),
                removes_others: arguments.has(&REPLACE),
                is_dry_run: arguments.has(&DRY_RUN),
            };
            Ok(Box::pin(import.run(arguments.bare_word(0))))
        },
    },
    Command {
        name: "mdt_exportcharges",
        topic: Topic::PenalCode,
        example: "mdt_exportcharges charges.csv",
        syntax: Syntax { required: &[], optional: &["file"], flags: &[DRY_RUN] },
        purpose: "writes the charges to a CSV file in data/",
        prepare: |state, console, arguments| {
            Ok(Box::pin(export::run(state, console, arguments.bare_word(0), arguments.has(&DRY_RUN))))
        },
    },
    Command {
        name: "mdt_help",
        topic: Topic::Upkeep,
        example: "mdt_help mdt_setadmin",
        syntax: Syntax { required: &[], optional: &["command"], flags: &[] },
        purpose: "lists these commands, or gives an example of one",
        prepare: |_, console, arguments| Ok(Box::pin(std::future::ready(help(console, &arguments.bare_word(0))))),
    },
];

fn rank_edit(arguments: &Arguments) -> Outcome<RankEdit> {
    let fields = RankFields {
        name: arguments.text(&NAME, NAME_WIDTH)?.map(|name| name.trim().to_owned()),
        priority: arguments.whole_number(&PRIORITY)?,
        permissions: None,
        granted: arguments.list(&GRANT, NAME_WIDTH)?,
        revoked: arguments.list(&REVOKE, NAME_WIDTH)?,
    };
    let has_fields = [&NAME, &PRIORITY, &GRANT, &REVOKE].iter().any(|flag| arguments.has(flag));
    let is_bad_name = |name: &String| is_blank(name) || length(name) > NAME_WIDTH || name.contains(is_unprintable);
    match (arguments.has(&CREATE), has_fields, arguments.has(&DELETE)) {
        _ if fields.name.iter().chain([&arguments.bare_word(1)]).any(is_bad_name) => {
            Err(arguments.misuse(&format!("A rank's name takes 1 to {NAME_WIDTH} visible characters.")))
        }
        (true, _, false) if fields.name.is_some() => {
            Err(arguments.misuse("A new rank gets the name that you type after the job, so leave out --name."))
        }
        (true, _, false) => Ok(RankEdit::Create(fields)),
        (false, true, false) => Ok(RankEdit::Update(fields)),
        (false, false, true) => Ok(RankEdit::Delete),
        (false, false, false) => Err(arguments.misuse("Say what to change.")),
        (_, _, true) => Err(arguments.misuse("Either change it, or --delete it.")),
    }
}

/// Begins a command about one department. `job_position` says which word names its job.
fn roster_command<'a>(
    state: &'static State,
    console: &'a Console,
    arguments: &Arguments,
    job_position: usize,
) -> roster::RosterCommand<'a> {
    roster::RosterCommand {
        state,
        console,
        job: arguments.bare_word(job_position),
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
        console.finish();
        state.host.emit(Effect::Reply { call, value: Outgoing::of(&true) });
    });
    Ok(())
}

async fn run(state: &'static State, console: &Console, command: &Command, words: Vec<String>) -> Outcome {
    let work = (command.prepare)(state, console, &command.syntax.parse(command.name, &words)?)?;
    console.doing("waiting for the start-up check of the database");
    state.tables.opened().await;
    console.doing("starting");
    work.await
}

fn help(console: &Console, typed: &str) -> Outcome {
    let line = |command: &Command| format!("{}: {}", command.syntax.usage(command.name), command.purpose);
    if typed.is_empty() {
        console.say("Commands, for the server console only (--dry-run shows what would change, and writes nothing):");
        for topic in Topic::VARIANTS {
            console.say(&format!("{topic}:"));
            console.items(COMMANDS.iter().filter(|command| command.topic == *topic).map(line));
        }
        return Ok(());
    }
    let name = format!("mdt_{}", typed.to_lowercase().trim_start_matches("mdt_"));
    let Some(command) = COMMANDS.iter().find(|command| command.name == name) else {
        let names: Vec<_> = COMMANDS.iter().map(|command| command.name).collect();
        fail!("There is no command {}. {}", excerpt(typed, 40), suggest(&name, &names));
    };
    console.say(&line(command));
    console.say(&format!("Example: {}", command.example));
    Ok(())
}
