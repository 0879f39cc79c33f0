//! `cargo xtask bench [--unpinned] [SECTION…]`: measures the resource in the sandbox, and says whether it meets its
//! budgets.

mod budget;
mod city;
mod commands;
mod cores;
mod everyday;
mod footprint;
mod history;
mod repair;
mod size;

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use sandbox::{Builder, Database, MariaDb, Sandbox};

type Section = fn(&MariaDb) -> Result<()>;

const SECTIONS: [(&str, Section); 17] = [
    ("everyday", everyday::stretches),
    ("screens", everyday::screens_of_a_large_roster),
    ("burst", everyday::burst),
    ("usual", commands::with_usual_data),
    ("tenfold", commands::with_ten_times_that),
    ("history", history::taking_back),
    ("start", footprint::module_start),
    ("repair", repair::compared),
    ("scale", repair::at_scale),
    ("unmatched", repair::all_unmatched),
    ("trips", footprint::round_trips),
    ("players", footprint::players),
    ("characters", size::characters),
    ("staff", size::staff),
    ("online", size::online),
    ("labels", size::labels),
    ("search", size::name_search),
];

fn main() -> Result<()> {
    let mut wanted: Vec<_> = std::env::args().skip(1).collect();
    let is_unpinned = wanted.extract_if(.., |word| word == "--unpinned").count() > 0;
    let names = SECTIONS.map(|(name, _)| name);
    ensure!(wanted.iter().all(|name| names.contains(&&**name)), "the sections are: {}", names.join(", "));
    // Room for the largest table, so that both sizes are measured in memory.
    let options = ["--innodb-buffer-pool-size=1G", "--innodb-log-file-size=512M"];
    let start = || MariaDb::start_durable(&options);
    let mariadb = if is_unpinned { start() } else { cores::apart(start) }?;
    for (name, section) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|other| other == name) {
            println!("\n{name}");
            section(&mariadb)?;
        }
    }
    Ok(())
}

fn builder(database: &Database) -> Builder {
    Sandbox::builder(database.url()).convar("mysql_slow_query_warning", "600000")
}

fn report(what: &str, figure: impl std::fmt::Display) {
    println!("  {what:<58} {figure}");
}

/// The time until a line prints `last_words`, and its output. Waits for a tick count, though the sandbox skips them.
fn time(sandbox: &mut Sandbox, line: &str, last_words: &str) -> (Duration, String) {
    let real = Instant::now();
    let simulated = sandbox.now();
    sandbox.start(line);
    sandbox.run_until(|sandbox| sandbox.output().lines().next_back().is_some_and(|last| last.contains(last_words)));
    (real.elapsed().max(sandbox.now().saturating_sub(simulated)), sandbox.finish())
}

fn median(mut durations: Vec<Duration>) -> Duration {
    durations.sort();
    durations[durations.len() / 2]
}
