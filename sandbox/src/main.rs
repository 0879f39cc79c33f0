//! `cargo xtask sandbox`: boots the resource, then runs the lines that are typed or piped in.

mod prompt;

use std::io::{self, BufRead, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use sandbox::{Builder, Colours, Connection, MariaDb, Sandbox};

/// Runs mdt_admin on a stand-in for FXServer. Type :help at its prompt, or pipe lines in.
#[derive(Parser)]
#[command(bin_name = "cargo xtask sandbox")]
#[expect(clippy::doc_markdown, reason = "these comments are the text of --help")]
struct Flags {
    /// Use this database, with no sample rows, instead of a private MariaDB
    #[arg(long, value_name = "mysql://user:password@host:port/name")]
    db: Option<String>,
    /// qbx, qb, esx, ox or none
    #[arg(long, value_name = "NAME", default_value = "qbx")]
    framework: String,
    /// ox, qb, qs, tgiann, origen, jaksam (or the resource's full name) or none
    #[arg(long, value_name = "NAME", default_value = "ox_inventory")]
    inventory: String,
    /// Run this folder in place, as mdt_admin, instead of a temporary copy of the checkout
    #[arg(long, value_name = "DIR")]
    resource: Option<PathBuf>,
    /// Keep KVP in this file between runs
    #[arg(long, value_name = "FILE")]
    kvp: Option<PathBuf>,
}

fn main() -> ExitCode {
    match run(Flags::parse()) {
        Ok(0) => return ExitCode::SUCCESS,
        Ok(count) => eprintln!("sandbox: scripts raised {count} uncaught error(s)"),
        Err(error) => eprintln!("sandbox: {error:#}"),
    }
    ExitCode::FAILURE
}

/// Returns the number of uncaught script errors, which a crash leaves nobody to count.
fn run(flags: Flags) -> Result<usize> {
    let private_server;
    let mut builder = if let Some(url) = &flags.db {
        Connection::new(url)?.try_sql("SELECT 1")?;
        Sandbox::builder(url)
    } else {
        private_server = MariaDb::start_durable(&[])?;
        let database = private_server.create_database();
        eprintln!("Started a private MariaDB, which is deleted on exit: {}", database.url());
        Sandbox::builder(database.url()).with_samples()
    };
    builder = builder.framework(&flags.framework).inventory(&flags.inventory);
    if let Some(folder) = flags.resource {
        builder = builder.resource_dir(folder);
    }
    if let Some(file) = flags.kvp {
        builder = builder.kvp_file(file);
    }

    let is_interactive = io::stdin().is_terminal() && io::stdout().is_terminal();
    let sandbox = if is_interactive { prompt::run(builder)? } else { run_piped(builder)? };
    Ok(if sandbox.has_crashed() { 0 } else { sandbox.script_errors().len() })
}

fn run_piped(builder: Builder) -> Result<Sandbox> {
    let mut sandbox = builder.stream_console(Colours::Removed, print).boot()?;
    eprint!("{}", suggestions(&sandbox));
    for line in io::stdin().lock().split(b'\n') {
        let line = String::from_utf8_lossy(&line?).into_owned();
        if is_quit(&line) {
            break;
        }
        if let Err(mistake) = sandbox.try_start(&line) {
            print(&format!("[sandbox] {mistake}\n"));
        }
        if sandbox.has_crashed() {
            break;
        }
        sandbox.try_finish()?;
    }
    Ok(sandbox)
}

/// Unlike `print!`, this does not panic when the reader has gone, as `head` does.
fn print(text: &str) {
    let _ = io::stdout().write_all(text.as_bytes());
}

fn is_quit(line: &str) -> bool {
    matches!(line.trim(), "quit" | ":quit")
}

fn suggestions(sandbox: &Sandbox) -> String {
    let identifier = sandbox.sample_identifier();
    format!(
        "
Things to type:
  mdt_runmigration
  mdt_fixweaponmodels
  :join 1 {identifier} Maya Reyes police
  mdt_setadmin {identifier} police
  mdt_refresh_vehicle_cache
  :help, or quit

"
    )
}
