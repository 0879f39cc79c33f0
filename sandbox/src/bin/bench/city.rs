//! The data of a usual server, or a multiple of it.

use std::fmt::Write;

use anyhow::Result;
use sandbox::{Builder, Database, Sandbox};

use crate::budget::run;
use crate::builder;
use crate::size::CHARACTERS;

/// Every character whose number is a multiple of this has the police job.
pub const STAFF_EVERY: usize = 25;

#[derive(Clone, Copy)]
pub struct City {
    pub staff: usize,
    pub weapons: usize,
    pub vehicles: usize,
    pub charges: usize,
}

impl City {
    pub const fn times_usual(factor: usize) -> Self {
        Self { staff: 200 * factor, weapons: 20_000 * factor, vehicles: 1_000 * factor, charges: 500 * factor }
    }

    /// The vehicle cache does not refresh by itself here, so that its command has the work to do.
    pub fn builder(self, database: &Database) -> Builder {
        let mut vehicles = "model\tlabel\tmake\n".to_owned();
        for number in 0..self.vehicles {
            writeln!(vehicles, "addon_car_{number}\tAdd-On Car {number}\tÜbermacht").expect("a string takes any text");
        }
        let config = "return { vehicleCache = { ttlSeconds = 0 } }";
        builder(database).write_file("game.tsv", vehicles).write_file("config.lua", config)
    }

    /// Adds the framework's characters, and brings the chief online as player 1, and `online` of the staff after them.
    pub fn populate(self, sandbox: &mut Sandbox, online: usize) -> Result<()> {
        sandbox.sql(&format!(
            "{CHARACTERS} seq_1_to_{};
             UPDATE players SET job = JSON_OBJECT('name', 'police', 'grade', JSON_OBJECT('level', userId % 4)), \
             metadata = JSON_OBJECT('callsign', userId) WHERE userId % {STAFF_EVERY} = 0",
            self.staff * STAFF_EVERY
        ));
        let game = format!(":vehicles {}", sandbox.resource_dir().join("game.tsv").display());
        run(sandbox, &game, "")?;
        run(sandbox, ":join 1 CHIEF Maya Reyes police:4", "")?;
        (1..=online).try_for_each(|officer| run(sandbox, &join(officer), ""))
    }

    /// Nine rows in ten hold a label, and the rest hold values that match nothing.
    pub fn add_weapons(self, sandbox: &Sandbox) {
        sandbox.sql(&format!(
            "INSERT INTO vx_mdt_weapons (serial, model, owner) SELECT CONCAT('SN', seq), IF(seq % 10, ELT(1 + seq % \
             3, 'Pistol', 'SMG', 'Musket'), CONCAT('Carbine Relic ', seq % 7000)), CONCAT('C', 1 + seq % {}) FROM \
             seq_1_to_{}",
            self.staff * STAFF_EVERY,
            self.weapons
        ));
    }
}

/// The character id of an officer. They are numbered from 1.
pub fn identifier(officer: usize) -> String {
    format!("C{}", officer * STAFF_EVERY)
}

/// The line with which an officer joins, as the player after their number and with the job that they had.
pub fn join(officer: usize) -> String {
    let number = officer * STAFF_EVERY;
    format!(":join {} C{number} First{number} Last{number} police:{}", officer + 1, number % 4)
}

/// The line with which the chief gives an officer a callsign through an export. It prints the callsign.
pub fn set_callsign(officer: usize, callsign: &str) -> String {
    format!(
        ":lua local mdt = exports.mdt_admin return mdt:updateOfficer('{}', mdt:getOfficerBySource(1).department_id, \
         {{ actor = 1, callsign = '{callsign}' }}).callsign",
        identifier(officer)
    )
}
