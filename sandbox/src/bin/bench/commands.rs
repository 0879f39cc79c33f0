//! The longest that each console command, and a start, holds the server's thread.

use std::time::Duration;

use anyhow::Result;
use sandbox::{MariaDb, Sandbox};

use crate::budget::{Longest, Occasions, run};
use crate::city::{self, City};
use crate::report;

/// For a start or a restart, with any amount of data.
const START_BUDGET: Duration = Duration::from_millis(100);

pub fn with_usual_data(mariadb: &MariaDb) -> Result<()> {
    measure(mariadb, City::times_usual(1), 5, Duration::from_millis(50))
}

pub fn with_ten_times_that(mariadb: &MariaDb) -> Result<()> {
    measure(mariadb, City::times_usual(10), 3, Duration::from_millis(100))
}

/// Each round boots afresh, so the figures include V8's compiling of each function at its first call.
fn measure(mariadb: &MariaDb, city: City, boots: usize, budget: Duration) -> Result<()> {
    let mut measured = Vec::<(String, Occasions)>::new();
    for _ in 0..boots {
        for (place, (name, longest)) in round(mariadb, city)?.into_iter().enumerate() {
            if place == measured.len() {
                measured.push((name, Occasions::default()));
            }
            measured[place].1.push(longest);
        }
    }
    let City { staff, weapons, vehicles, .. } = city;
    report(
        &format!("{staff} staff ({} online), {weapons} weapons, {vehicles} vehicles", staff / 10),
        format_args!("median of {boots} boots, worst (under {budget:?}, or {START_BUDGET:?} for a start)"),
    );
    for (name, occasions) in measured {
        let budget = if name.contains("start") { START_BUDGET } else { budget };
        occasions.judge(&name, &[(50, None), (100, Some(budget))]);
    }
    Ok(())
}

struct Round {
    sandbox: Sandbox,
    measured: Vec<(String, Longest)>,
}

impl Round {
    fn measure(&mut self, line: &str, done: &str) -> Result<()> {
        self.measure_as(line, line, done)
    }

    fn measure_as(&mut self, name: &str, line: &str, done: &str) -> Result<()> {
        self.measured.push((name.to_owned(), Longest::of_line(&mut self.sandbox, line, done)?));
        Ok(())
    }

    fn last_change(&self) -> String {
        self.sandbox.sql("SELECT MAX(id) FROM vx_mdt_history").remove(0).remove(0).unwrap_or_default()
    }

    fn undo_last(&mut self, name: &str, done: &str) -> Result<()> {
        self.measure_as(name, &format!("mdt_undo {}", self.last_change()), done)
    }

    fn roster(&mut self, city: City) -> Result<()> {
        let everyone = format!("{} staff", city.staff + 1);
        self.measure("mdt_syncroster police", &format!("Created {everyone}"))?;
        self.undo_last("mdt_undo of the sync", "Undid change")?;
        run(&mut self.sandbox, "mdt_syncroster police", "Linked")?;
        self.measure("mdt_setadmin 1 police", "has the rank now")?;
        self.measure("mdt_roster", "  - police |")?;
        self.measure("mdt_roster police", &everyone)?;
        self.measure("mdt_setrank 2 police Recruit", "Gave")?;
        self.measure("mdt_setstatus 3 police suspended", "Made")?;
        self.measure("mdt_setdepartment police --title Police", "Changed the title")?;
        let changes = city.staff / 2;
        for officer in 1..=changes {
            let callsign = format!("X{officer}");
            run(&mut self.sandbox, &city::set_callsign(officer, &callsign), &callsign)?;
        }
        self.measure("mdt_history --all", "updateOfficer")?;
        let name = format!("mdt_undo --by, {changes} changes");
        self.measure_as(&name, "mdt_undo --by sandbox", &format!("Undid {changes} change(s)"))?;
        self.measure("mdt_editrank police Recruit --grant weapons.edit", "Gave rank")?;
        let edit = self.last_change();
        self.measure("mdt_lockout 4", "Locked")?;
        self.measure_as("mdt_rollback", &format!("mdt_rollback police {edit}"), "Rolled police back")?;
        self.measure("mdt_setdepartment police --delete", "Deleted")?;
        self.undo_last("mdt_undo of the deletion", "Undid change")
    }

    fn penal_code(&mut self, city: City) -> Result<()> {
        let line = |number| {
            format!(
                "X-{number},Offence {number},Applies to taking another person's property by force or by the threat of \
                 it when no weapon is shown to anyone.,\"$1,500\",12 months\n"
            )
        };
        let rows = (0..city.charges).map(line).collect::<Vec<_>>().concat();
        std::fs::write(
            self.sandbox.resource_dir().join("data/code.csv"),
            format!("Code,Title,Description,Fine,Jail\n{rows}"),
        )?;
        let import = "mdt_importcharges code.csv --replace";
        self.measure_as(
            &format!("mdt_importcharges, {} charges", city.charges),
            import,
            &format!("{} added", city.charges),
        )?;
        self.measure("mdt_exportcharges", &format!("Exported {}", city.charges))?;
        self.undo_last("mdt_undo of the import", "Undid change")
    }

    fn weapons_and_vehicles(&mut self, city: City) -> Result<()> {
        self.sandbox.sql("DROP TABLE vx_mdt_charges, vx_mdt_weapons");
        self.measure_as("mdt_runmigration, making two tables", "mdt_runmigration", "Added 230")?;
        city.add_weapons(&self.sandbox);
        self.measure("mdt_fixweaponmodels", "other values")?;
        self.measure("mdt_fixweaponmodels --all", &format!("{} unmatched row", city.weapons / 10))?;
        self.undo_last("mdt_undo of the repair", &format!("restored {}", city.weapons / 10 * 9))?;
        let refresh = "mdt_refresh_vehicle_cache";
        self.measure(refresh, &format!("{} added", city.vehicles))?;
        self.measure_as(&format!("{refresh}, with nothing new"), refresh, ": 0 added")
    }
}

fn round(mariadb: &MariaDb, city: City) -> Result<Vec<(String, Longest)>> {
    let database = mariadb.create_database();
    let folder = tempfile::tempdir()?;
    let builder = || city.builder(&database).kvp_file(folder.path().join("kvp.json"));
    let sandbox = builder().boot()?;
    let measured = vec![("a first start".to_owned(), Longest::of(&sandbox.stats()))];
    let mut round = Round { sandbox, measured };
    city.populate(&mut round.sandbox, city.staff / 10)?;
    round.roster(city)?;
    round.weapons_and_vehicles(city)?;
    round.penal_code(city)?;
    round.measure("mdt_runmigration", "Nothing was changed")?;
    round.measure("mdt_doctor", "problem(s) found")?;
    round.measure("mdt_reload", "Reloaded")?;
    round.measure("mdt_help", "mdt_setadmin")?;
    round.measure_as("a restart with players online", ":restart", "Started resource")?;

    let Round { sandbox, mut measured } = round;
    let vehicles = std::fs::read(sandbox.resource_dir().join("data/vehicles.json"))?;
    drop(sandbox);
    let stats = builder().write_file("data/vehicles.json", vehicles).boot()?.stats();
    measured.push(("a start of the server".to_owned(), Longest::of(&stats)));
    Ok(measured)
}
