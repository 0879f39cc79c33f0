//! The longest that each command holds the server's thread.

use std::fmt::Write;

use anyhow::{Result, ensure};
use sandbox::MariaDb;

use crate::{builder, median, report};

const BOOTS: usize = 5;
const WEAPONS: &str = "INSERT INTO vx_mdt_weapons (serial, model) SELECT seq, IF(seq % 10, ELT(1 + seq % 3, 'Pistol', \
                       'SMG', 'Musket'), CONCAT('Carbine Relic ', seq % 7000)) FROM seq_1_to_20000";

/// What to measure, the SQL that gives it work, and what it prints when that is done.
const LINES: [(&str, &str, &str); 11] = [
    ("mdt_setadmin AB12CD34 police", "DO 0", "Promoted"),
    ("mdt_runmigration", "DO 0", "Nothing was changed"),
    ("mdt_runmigration", "DROP TABLE vx_mdt_charges, vx_mdt_weapons", "Added 230"),
    ("mdt_fixweaponmodels", WEAPONS, "other values"),
    ("mdt_fixweaponmodels --all", "DO 0", "2000 unmatched row"),
    ("mdt_undo 4", "DO 0", "restored 18000"),
    ("mdt_refresh_vehicle_cache", "DO 0", "5000 added"),
    ("mdt_refresh_vehicle_cache", "DO 0", "Cached 5000"),
    ("mdt_doctor", "DO 0", "problem(s) found"),
    ("mdt_reload", "DO 0", "Reloaded"),
    ("mdt_history --all", "INSERT INTO vx_mdt_history (summary) SELECT SPACE(200) FROM seq_1_to_100", "latest changes"),
];

/// Each round boots afresh, so the figures include V8's compiling of each function at its first call.
pub fn of_every_command(mariadb: &MariaDb) -> Result<()> {
    let mut vehicles = "model\tlabel\tmake\n".to_owned();
    (0..5000).try_for_each(|number| writeln!(vehicles, "addon_car_{number}\tAdd-On Car {number}\tÜbermacht"))?;
    let mut stretches = LINES.map(|_| Vec::new());
    for _ in 0..BOOTS {
        let database = mariadb.create_database();
        let config = "return { vehicleCache = { ttlSeconds = 0 } }";
        let mut sandbox =
            builder(&database).write_file("game.tsv", &*vehicles).write_file("config.lua", config).boot()?;
        let game = format!(":vehicles {}", sandbox.resource_dir().join("game.tsv").display());
        for line in [&game, ":restart", ":join 1 AB12CD34 Maya Reyes police"] {
            sandbox.run(line);
        }
        for ((line, preparation, done), stretches) in LINES.iter().zip(&mut stretches) {
            sandbox.sql(preparation);
            sandbox.reset_stats();
            let output = sandbox.run(line);
            ensure!(output.contains(done), "{line} printed:\n{output}");
            stretches.push(sandbox.stats().longest_stretch.duration);
        }
    }
    report(&format!("longest stretch over {BOOTS} boots (target: under 5 ms, 10 ms)"), "median, worst");
    for ((line, _, done), stretches) in LINES.iter().zip(stretches) {
        let worst = stretches.iter().copied().max().unwrap_or_default();
        report(&format!("{line} ({done})"), format_args!("{:.1?}, {worst:.1?}", median(stretches)));
    }
    Ok(())
}
