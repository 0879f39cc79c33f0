//! Taking changes back in a short history and in a long one. The time must follow what is taken back.

use std::time::Duration;

use anyhow::{Result, ensure};
use sandbox::{MariaDb, Sandbox};

use crate::budget::{Longest, judge, run};
use crate::city::{City, STAFF_EVERY};
use crate::{report, time};

const CITY: City = City::times_usual(1);
const TAKEN_BACK: usize = 1_000;
const LENGTHS: [usize; 2] = [10_000, 100_000];
const BUDGET: Duration = Duration::from_millis(50);

/// Fills the history with this many changes that are to stay, and gives the line that takes the chief's back.
type Prepare = fn(&mut Sandbox, usize) -> Result<String>;

pub fn taking_back(mariadb: &MariaDb) -> Result<()> {
    let ways: [(&str, &str, Prepare); 2] = [
        ("mdt_rollback", "Who holds every permission", |sandbox, others| {
            add_others(sandbox, others)?;
            Ok(format!("mdt_rollback police {}", add_chiefs(sandbox)?))
        }),
        ("mdt_undo --by", " more", |sandbox, others| {
            add_chiefs(sandbox)?;
            add_others(sandbox, others).map(|()| "mdt_undo --by CHIEF".to_owned())
        }),
    ];
    for (name, last_words, prepare) in ways {
        let [short, long] = LENGTHS.map(|length| measure(mariadb, prepare, last_words, length));
        let (short, _) = short?;
        let (long, stretch) = long?;
        let figures = format_args!("{short:.2?}, {long:.2?}: {:.1} times", long.div_duration_f64(short));
        report(&format!("{name}, {TAKEN_BACK} changes among {LENGTHS:?}"), figures);
        judge(&format!("its longest stretch (under {BUDGET:?})"), format_args!("{stretch:.1?}"), stretch < BUDGET);
    }
    Ok(())
}

/// Gives the whole time, and the longest stretch.
fn measure(mariadb: &MariaDb, prepare: Prepare, last_words: &str, length: usize) -> Result<(Duration, Duration)> {
    let mut sandbox = CITY.builder(&mariadb.create_database()).boot()?;
    CITY.populate(&mut sandbox, 0)?;
    run(&mut sandbox, "mdt_syncroster police", "Linked")?;
    run(&mut sandbox, "mdt_setadmin 1 police", "has the rank now")?;
    let line = prepare(&mut sandbox, length - TAKEN_BACK)?;
    sandbox.reset_stats();
    let (took, output) = time(&mut sandbox, &line, last_words);
    let left = sandbox.sql("SELECT 1 FROM vx_mdt_staff WHERE callsign LIKE 'X%'");
    ensure!(output.contains(&format!("{TAKEN_BACK} change(s)")) && left.is_empty(), "{line} printed:\n{output}");
    Ok((took, Longest::of(&sandbox.stats()).duration))
}

/// Makes `count` changes, spread over the staff, and gives the first one's id. `fields` may use their number, `n`.
fn change_staff(sandbox: &mut Sandbox, count: usize, fields: &str) -> Result<String> {
    let first = sandbox.sql("SELECT MAX(id) + 1 FROM vx_mdt_history").remove(0).remove(0).unwrap_or_default();
    let line = format!(
        ":lua for n = 1, {count} do assert(exports.mdt_admin:updateOfficer('C' .. {STAFF_EVERY} * (1 + n % {}), 1, {{ \
         {fields} }}).id) end return 'all written'",
        CITY.staff
    );
    run(sandbox, &line, "all written").map(|()| first)
}

fn add_chiefs(sandbox: &mut Sandbox) -> Result<String> {
    change_staff(sandbox, TAKEN_BACK, "actor = 1, callsign = 'X' .. n")
}

/// One real change of each record, and then copies of those in the history.
fn add_others(sandbox: &mut Sandbox, count: usize) -> Result<()> {
    let first = change_staff(sandbox, CITY.staff, "badge_number = 'B' .. n")?;
    let staff = CITY.staff;
    let copies = format!("seq_{staff}_to_{}_step_{staff}", count - staff);
    sandbox.sql(&format!(
        "INSERT INTO vx_mdt_history (id, command, via, department_id) SELECT id + seq, command, via, department_id \
         FROM vx_mdt_history, {copies} WHERE id >= {first};
         INSERT INTO vx_mdt_history_rows (history_id, table_name, row_id, is_after, cells, rank_id, changed) SELECT \
         history_id + seq, table_name, row_id, is_after, cells, rank_id, changed FROM vx_mdt_history_rows, {copies} \
         WHERE history_id >= {first} ORDER BY 1, is_after;
         ANALYZE TABLE vx_mdt_history, vx_mdt_history_rows"
    ));
    Ok(())
}
