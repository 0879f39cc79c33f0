//! Work on a server ten times the usual size, beside the same work on a small one.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use sandbox::{MariaDb, Sandbox};

use crate::budget::run;
use crate::{builder, median, report, time};

const ROUNDS: usize = 5;
pub const CHARACTERS: &str = "INSERT INTO players (citizenid, userId, license, name, money, charinfo, job, position, \
                              metadata) SELECT CONCAT('C', seq), seq, CONCAT('license2:', SHA1(seq)), '', '', \
                              JSON_OBJECT('firstname', CONCAT('First', seq), 'lastname', CONCAT('Last', seq)), \
                              JSON_OBJECT('name', 'taxi'), '', '{}' FROM ";

/// The simulated clock would add its waits for a tick, which do not depend on the size.
fn working_time(sandbox: &mut Sandbox, line: &str, wanted: &str) -> Result<Duration> {
    let mut round = |_| {
        let started = Instant::now();
        let output = sandbox.run(line);
        ensure!(output.contains(wanted), "{line} printed:\n{output}");
        Ok(started.elapsed())
    };
    Ok(median((0..ROUNDS).map(&mut round).collect::<Result<_>>()?))
}

fn compare(what: &str, [small, large]: [Duration; 2]) {
    report(what, format_args!("{small:.1?}, {large:.1?}: {:.1} times", large.div_duration_f64(small)));
}

fn at_both_sizes<T>(sizes: [usize; 2], measure: impl Fn(usize) -> Result<T>) -> Result<[T; 2]> {
    Ok([measure(sizes[0])?, measure(sizes[1])?])
}

pub fn characters(mariadb: &MariaDb) -> Result<()> {
    let [small, large] = at_both_sizes([5_000, 500_000], |count| {
        let mut sandbox = builder(&mariadb.create_database()).boot()?;
        sandbox.sql(&format!(
            "{CHARACTERS} seq_1_to_{count}; INSERT INTO users (userId, license, license2) SELECT seq, \
             CONCAT('license:', SHA1(-seq)), CONCAT('license2:', SHA1(seq)) FROM seq_1_to_{count}"
        ));
        let licence = sandbox.sql("SELECT license FROM users WHERE userId = 4321")[0][0].clone().unwrap_or_default();
        let mut look_up = |typed: &str| {
            working_time(&mut sandbox, &format!("mdt_setadmin {typed} police --dry-run"), "promote C4321")
        };
        Ok([look_up("c4321")?, look_up(&licence)?])
    })?;
    compare("by id, among 5,000 and 500,000", [small[0], large[0]]);
    compare("by the account's other licence", [small[1], large[1]]);
    Ok(())
}

pub fn staff(mariadb: &MariaDb) -> Result<()> {
    let times = at_both_sizes([5_000, 50_000], |count| {
        let mut sandbox = builder(&mariadb.create_database()).boot()?;
        sandbox.run("mdt_setadmin CHIEF police");
        let ranks = count / 10;
        let departments = count / 100;
        sandbox.sql(&format!(
            "INSERT INTO vx_mdt_departments (id, job) SELECT seq, seq FROM seq_2_to_{departments};
             INSERT INTO vx_mdt_ranks (id, department_id, permissions) SELECT seq, 1 + seq % {departments}, '[]' FROM \
             seq_2_to_{ranks};
             INSERT INTO vx_mdt_staff (identifier, department_id, rank_id) SELECT seq, 1 + seq % {departments}, 1 + \
             (seq - 1) % {ranks} FROM seq_2_to_{count}"
        ));
        working_time(&mut sandbox, "mdt_setadmin NEW police --dry-run", "Would promote")
    })?;
    compare("mdt_setadmin with 5,000 and 50,000 staff", times);
    Ok(())
}

pub fn online(mariadb: &MariaDb) -> Result<()> {
    let [small, large] = at_both_sizes([200, 2_000], |count| {
        let mut sandbox = builder(&mariadb.create_database()).inventory("none").not_started("ox_target").boot()?;
        sandbox.run("mdt_setadmin CHIEF police");
        sandbox.sql(&format!(
            "INSERT INTO vx_mdt_staff (identifier, department_id, rank_id) SELECT CONCAT('P', seq), 1, 1 FROM \
             seq_1_to_{count}"
        ));
        (1..=count).for_each(|source| drop(sandbox.run(&format!(":join {source} P{source} A B police"))));
        sandbox.reset_stats();
        let took = working_time(&mut sandbox, ":lua exports.mdt_admin:invalidateCaches()", "true")?;
        sandbox.run(":wait 60");
        Ok([took, sandbox.stats().longest_stretch.duration])
    })?;
    compare("reloading 200 and 2,000 staff", [small[0], large[0]]);
    compare("its longest stretch, and the minute's check", [small[1], large[1]]);
    Ok(())
}

pub fn labels(mariadb: &MariaDb) -> Result<()> {
    let labels: BTreeMap<_, _> =
        (0..5_000).map(|number| (format!("weapon_addon{number}"), format!("Addon Carbine Rifle {number}"))).collect();
    let mut sandbox =
        builder(&mariadb.create_database()).write_file("data/weapons.json", serde_json::to_vec(&labels)?).boot()?;
    let mut miss = |text| {
        sandbox.reset_stats();
        time(&mut sandbox, &format!(":lua exports.mdt_admin:resolveWeaponModel('{text}').error"), "does not name");
        sandbox.stats().longest_stretch.duration
    };
    let misses =
        ["Addon Carbine Rifle 12x4", "weapon_addon12x4", "Addon Carbine Rifle X", "Addon Carbnie Rifle 77", "Relic"]
            .map(&mut miss);
    report("misses among 5,000 similar labels", format_args!("{misses:.1?}"));
    Ok(())
}

pub fn name_search(mariadb: &MariaDb) -> Result<()> {
    report("a name that one has; that many have", "without the generated columns; with them");
    for count in [50_000, 500_000] {
        let mut sandbox = builder(&mariadb.create_database()).boot()?;
        sandbox.sql(&format!("{CHARACTERS} seq_1_to_{count}"));
        run(&mut sandbox, ":join 1 CHIEF Maya Reyes police", "")?;
        run(&mut sandbox, "mdt_setadmin 1 police", "has the rank")?;
        let mut times = Vec::new();
        for wants_columns in [false, true] {
            let config = format!("return {{ migration = {{ frameworkColumns = {wants_columns} }} }}");
            std::fs::write(sandbox.resource_dir().join("config.lua"), config)?;
            run(&mut sandbox, "mdt_runmigration", "up to date")?;
            let mut search = |typed: &str| {
                let round = |_| {
                    run(&mut sandbox, ":as 1 mdtmenu", "menu Terminal")?;
                    run(&mut sandbox, ":pick 1 person", "form Person")?;
                    let started = Instant::now();
                    run(&mut sandbox, &format!(":fill 1 {typed}"), "First").map(|()| started.elapsed())
                };
                (0..ROUNDS).map(round).collect::<Result<_>>().map(median)
            };
            times.push([search(&format!("last{count}"))?, search("first1")?]);
        }
        let ratio = times[1][0].div_duration_f64(times[0][0]);
        report(&format!("{count} characters"), format_args!("{:.1?}; {:.1?}: {ratio:.2} times", times[0], times[1]));
    }
    Ok(())
}
