//! The roster and the terminal on a large server.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use sandbox::{MariaDb, Sandbox};

use crate::size::CHARACTERS;
use crate::{builder, median, report};

const BOOTS: usize = 5;
const EMPLOYEES: &str = "UPDATE players SET job = JSON_OBJECT('name', 'police', 'grade', JSON_OBJECT('level', userId \
                         % 4)), metadata = JSON_OBJECT('callsign', userId) WHERE userId % 250 = 0";
const ROGUE: &str = ":lua for n = 1, 1000 do assert(exports.mdt_admin:updateOfficer('C' .. 250 * n, 2, { actor = 1, \
                     callsign = 'X' .. n, status = 'fired' }).id) end";

/// A name, its lines, and what they print.
const STEPS: [(&str, &[&str], &str); 9] = [
    ("mdt_syncroster, 2,000 among 500,000", &["mdt_syncroster police"], "Created 2001 staff"),
    ("mdt_undo of that", &["mdt_undo 2"], "Undid change 2"),
    ("", &["mdt_syncroster police", "mdt_setadmin 1 police"], "has the rank now"),
    ("a join with nothing changed", &[":join 2 C500000 A B police:0"], ""),
    ("mdt_roster, 2,000 staff", &["mdt_roster police"], "2001 staff"),
    (
        "a page of Roster, a member, a new rank",
        &[":as 1 mdtmenu", ":pick 1 roster", ":pick 1 next", ":pick 1 first", ":pick 1 change rank", ":pick 1 recruit"],
        "Saved.",
    ),
    ("1,000 changes by an export", &[ROGUE], ""),
    (
        "the other screens",
        &[
            ":as 1 mdtmenu",
            ":pick 1 history",
            ":as 1 mdtmenu",
            ":pick 1 penal",
            ":pick 1 search",
            ":fill 1 e",
            ":as 1 mdtmenu",
            ":pick 1 person",
            ":fill 1 first7",
            ":pick 1 first",
        ],
        "Vehicles",
    ),
    ("mdt_undo --by, 1,000 changes", &["mdt_undo --by sandbox"], "Undid 1000 change(s)"),
];

pub fn stretches(mariadb: &MariaDb) -> Result<()> {
    let database = mariadb.create_database();
    builder(&database).boot()?.sql(&format!("{CHARACTERS} seq_1_to_500000; {EMPLOYEES}"));
    let mut figures = STEPS.map(|_| (Vec::new(), Vec::new(), 0));
    for _ in 0..BOOTS {
        let tables = database.connect().sql(
            "SELECT GROUP_CONCAT(TABLE_NAME) FROM information_schema.TABLES WHERE TABLE_SCHEMA = DATABASE() AND \
             TABLE_NAME LIKE 'vx%'",
        );
        database
            .connect()
            .sql(&format!("SET foreign_key_checks = 0; DROP TABLE {}", tables[0][0].as_deref().unwrap_or_default()));
        let mut sandbox = builder(&database).boot()?;
        sandbox.run(":join 1 CHIEF Maya Reyes police:4");
        for ((_, lines, done), (stretches, times, queries)) in STEPS.iter().zip(&mut figures) {
            sandbox.reset_stats();
            times.push(run(&mut sandbox, lines, done)?);
            stretches.push(sandbox.stats().longest_stretch.duration);
            *queries = sandbox.stats().queries.len();
        }
    }
    report(&format!("over {BOOTS} boots (target: under 5 ms, 10 ms)"), "stretch: median, worst; time; queries");
    for ((name, ..), (stretches, times, queries)) in
        STEPS.iter().zip(figures).filter(|((name, ..), _)| !name.is_empty())
    {
        let worst = stretches.iter().copied().max().unwrap_or_default();
        report(name, format_args!("{:.1?}, {worst:.1?}; {:.1?}; {queries}", median(stretches), median(times)));
    }
    Ok(())
}

fn run(sandbox: &mut Sandbox, lines: &[&str], done: &str) -> Result<Duration> {
    let started = Instant::now();
    let output: String = lines.iter().map(|line| sandbox.run(line)).collect();
    ensure!(output.contains(done) && sandbox.script_errors().is_empty(), "{lines:?} printed:\n{output}");
    Ok(started.elapsed())
}

pub fn name_search(mariadb: &MariaDb) -> Result<()> {
    report("a name that one has; that many have", "without the generated columns; with them");
    for count in [50_000, 500_000] {
        let mut sandbox = builder(&mariadb.create_database()).boot()?;
        sandbox.sql(&format!("{CHARACTERS} seq_1_to_{count}"));
        run(&mut sandbox, &[":join 1 CHIEF Maya Reyes police", "mdt_setadmin 1 police"], "has the rank")?;
        let mut times = Vec::new();
        for wants_columns in [false, true] {
            let config = format!("return {{ migration = {{ frameworkColumns = {wants_columns} }} }}");
            std::fs::write(sandbox.resource_dir().join("config.lua"), config)?;
            run(&mut sandbox, &["mdt_runmigration"], "up to date")?;
            let mut search = |typed: &str| {
                let round = |_| {
                    run(&mut sandbox, &[":as 1 mdtmenu", ":pick 1 person"], "form Person")?;
                    run(&mut sandbox, &[&format!(":fill 1 {typed}")], "  - First")
                };
                (0..BOOTS).map(round).collect::<Result<_>>().map(median)
            };
            times.push([search(&format!("last{count}"))?, search("first1")?]);
        }
        let ratio = times[1][0].div_duration_f64(times[0][0]);
        report(&format!("{count} characters"), format_args!("{:.1?}; {:.1?}: {ratio:.2} times", times[0], times[1]));
    }
    Ok(())
}
