//! What players and other resources cause all day.

use std::time::Duration;

use anyhow::{Result, ensure};
use sandbox::{MariaDb, Sandbox};

use crate::budget::{Longest, Occasions, run};
use crate::city::{self, City, STAFF_EVERY};
use crate::report;

const CITY: City = City::times_usual(1);
const ONLINE: usize = 50;
const OCCASIONS: usize = 500;
const BUDGETS: [(usize, Option<Duration>); 3] =
    [(50, Some(Duration::from_millis(3))), (99, Some(Duration::from_millis(8))), (100, None)];

/// A walk through the terminal: each line, and what its screen shows.
const SCREENS: [(&str, &str); 18] = [
    (":as 1 mdtmenu", "menu Terminal"),
    (":pick 1 roster", "menu Roster"),
    (":pick 1 next", "menu Roster"),
    (":pick 1 first", "Change rank"),
    (":as 1 mdtmenu", "menu Terminal"),
    (":pick 1 roster", "menu Roster"),
    (":pick 1 search", "form "),
    (":fill 1 last7", "  - First"),
    (":as 1 mdtmenu", "menu Terminal"),
    (":pick 1 history", "menu History"),
    (":back 1", "menu Terminal"),
    (":pick 1 penal", "menu Penal"),
    (":pick 1 search", "form "),
    (":fill 1 e", "menu "),
    (":as 1 mdtmenu", "menu Terminal"),
    (":pick 1 person", "form Person"),
    (":fill 1 first7", "  - First7"),
    (":pick 1 first", "Vehicles"),
];

/// Takes the number of the occasion.
type Occasion = fn(&mut Sandbox, usize) -> Result<Longest>;

const KINDS: [(&str, Occasion); 8] = [
    ("an officer joins, most often with a callsign to set", join),
    ("they join again, with nothing to change", join),
    ("a screen of the terminal", screen),
    ("a purchase", purchase),
    ("an export reads a record", read_record),
    ("an export reads the whole roster", read_roster),
    ("an export writes a record", write_record),
    ("the minute's check", minutes_check),
];

fn busy_server(mariadb: &MariaDb, city: City) -> Result<Sandbox> {
    let mut sandbox = city.builder(&mariadb.create_database()).boot()?;
    city.populate(&mut sandbox, ONLINE)?;
    city.add_weapons(&sandbox);
    run(&mut sandbox, "mdt_syncroster police", "Linked")?;
    run(&mut sandbox, "mdt_setadmin 1 police", "has the rank now")?;
    run(&mut sandbox, "mdt_refresh_vehicle_cache", "Cached")?;
    Ok(sandbox)
}

/// The kinds take turns in one process, as on a server, so the first occasions include V8's compiling.
pub fn stretches(mariadb: &MariaDb) -> Result<()> {
    let mut sandbox = busy_server(mariadb, CITY)?;
    let mut measured = KINDS.map(|_| Occasions::default());
    for number in 0..OCCASIONS {
        for ((_, occasion), occasions) in KINDS.iter().zip(&mut measured) {
            occasions.push(occasion(&mut sandbox, number)?);
        }
    }
    let heading = format!("{OCCASIONS} of each, with {ONLINE} of {} staff online", CITY.staff);
    report(&heading, "median (under 3 ms), 99th percentile (under 8 ms), worst");
    KINDS.iter().zip(measured).for_each(|((name, _), occasions)| occasions.judge(name, &BUDGETS));
    Ok(())
}

pub fn screens_of_a_large_roster(mariadb: &MariaDb) -> Result<()> {
    let city = City::times_usual(10);
    let mut occasions = Occasions::default();
    let mut sandbox = busy_server(mariadb, city)?;
    for number in 0..OCCASIONS {
        occasions.push(screen(&mut sandbox, number)?);
    }
    occasions.judge(&format!("{OCCASIONS} screens with {} staff", city.staff), &BUDGETS);
    Ok(())
}

/// Enough calls in a row for every collector and optimiser to run, which single occasions can miss.
pub fn burst(mariadb: &MariaDb) -> Result<()> {
    const BOOTS: usize = 3;
    let writes = format!(
        ":lua for n = 1, 1000 do assert(exports.mdt_admin:updateOfficer('C' .. {STAFF_EVERY} * n, 1, {{ actor = 1, \
         callsign = 'X' .. n, status = 'fired' }}).id) end return 'all written'"
    );
    let city = City::times_usual(10);
    let mut occasions = Occasions::default();
    for _ in 0..BOOTS {
        let mut sandbox = city.builder(&mariadb.create_database()).boot()?;
        city.populate(&mut sandbox, 0)?;
        run(&mut sandbox, "mdt_syncroster police", "Linked")?;
        run(&mut sandbox, "mdt_setadmin 1 police", "has the rank now")?;
        occasions.push(Longest::of_line(&mut sandbox, &writes, "all written")?);
    }
    let worst = occasions.percentile(100);
    let figures = format_args!("{:.1?}, {worst}", occasions.percentile(50).duration);
    report(&format!("1,000 writes in a row: median of {BOOTS} boots, worst"), figures);
    Ok(())
}

fn join(sandbox: &mut Sandbox, number: usize) -> Result<Longest> {
    let officer = ONLINE + 1 + number % (CITY.staff - ONLINE);
    let longest = Longest::of_line(sandbox, &city::join(officer), "")?;
    run(sandbox, &format!(":lua exports.mdt_admin:isOfficer({})", officer + 1), "true")?;
    run(sandbox, &format!(":drop {}", officer + 1), "")?;
    Ok(longest)
}

fn screen(sandbox: &mut Sandbox, number: usize) -> Result<Longest> {
    let (line, shown) = SCREENS[number % SCREENS.len()];
    Longest::of_line(sandbox, line, shown)
}

fn purchase(sandbox: &mut Sandbox, number: usize) -> Result<Longest> {
    let longest = Longest::of_line(sandbox, &format!(":buy {} weapon_pistol NEW{number}", 2 + number % ONLINE), "")?;
    let rows = sandbox.sql(&format!("SELECT 1 FROM vx_mdt_weapons WHERE serial = 'NEW{number}'"));
    ensure!(rows.len() == 1, "purchase {number} was not registered");
    Ok(longest)
}

fn read_record(sandbox: &mut Sandbox, number: usize) -> Result<Longest> {
    let identifier = city::identifier(1 + number % CITY.staff);
    Longest::of_line(sandbox, &format!(":lua exports.mdt_admin:getOfficer('{identifier}', 1).identifier"), &identifier)
}

fn read_roster(sandbox: &mut Sandbox, _: usize) -> Result<Longest> {
    Longest::of_line(sandbox, ":lua #exports.mdt_admin:getRoster(1)", &(CITY.staff + 1).to_string())
}

fn write_record(sandbox: &mut Sandbox, number: usize) -> Result<Longest> {
    let callsign = format!("X{number}");
    Longest::of_line(sandbox, &city::set_callsign(1 + number % CITY.staff, &callsign), &callsign)
}

fn minutes_check(sandbox: &mut Sandbox, _: usize) -> Result<Longest> {
    let longest = Longest::of_line(sandbox, ":wait 60", "")?;
    ensure!(!sandbox.stats().queries.is_empty(), "a minute passed without a check");
    Ok(longest)
}
