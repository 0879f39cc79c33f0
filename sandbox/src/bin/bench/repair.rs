//! `mdt_fixweaponmodels` on large tables.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use sandbox::{Database, MariaDb, Rows, Sandbox, checkout};

use crate::budget::judge;
use crate::{builder, median, report, time};

const ROUNDS: usize = 5;
const LAST_LINE: &str = "(model: Custom Relic)";
const USUAL_MANIFEST: &str =
    "fx_version 'cerulean' game 'gta5' lua54 'yes' server_scripts { '@oxmysql/lib/MySQL.lua', 'usual.lua' }";

struct Table {
    sandbox: Sandbox,
    database: Database,
    /// Hash name and label, for the labels that name one weapon.
    weapons: Vec<(String, String)>,
}

impl Table {
    fn new(mariadb: &MariaDb) -> Result<Self> {
        let database = mariadb.create_database();
        let usual = [("fxmanifest.lua", USUAL_MANIFEST), ("usual.lua", include_str!("usual.lua"))];
        let sandbox = builder(&database).framework("none").inventory("none").extra_resource("usual", &usual).boot()?;
        let all: BTreeMap<String, String> =
            serde_json::from_slice(&std::fs::read(checkout().join("data/weapons.json"))?)?;
        let is_unique = |label: &String| all.values().filter(|other| *other == label).count() == 1;
        let weapons = all.clone().into_iter().filter(|(_, label)| is_unique(label)).collect();
        Ok(Self { sandbox, database, weapons })
    }

    /// `model` is an SQL expression over the row number `seq`.
    fn fill(&mut self, rows: usize, model: &str) {
        self.sandbox.sql(&format!(
            "TRUNCATE vx_mdt_weapons; TRUNCATE vx_mdt_history_weapons;
             INSERT INTO vx_mdt_weapons (serial, model, owner) SELECT CONCAT('SN', 1000000 + seq), {model}, \
             CONCAT('C', seq % 5000) FROM seq_1_to_{rows}"
        ));
        self.sandbox.reset_stats();
    }

    /// 92 rows in 100 hold a label, spread evenly over all weapons. The last row matches nothing.
    fn damage(&mut self, rows: usize) {
        let pick = |texts: Vec<&str>| format!("ELT(1 + seq % {}, '{}')", texts.len(), texts.join("', '"));
        let (names, labels): (Vec<_>, Vec<_>) = self.weapons.iter().map(|(name, label)| (&**name, &**label)).unzip();
        let model = format!("IF(seq = {rows}, 'Custom Relic', IF(seq % 100 < 8, {}, {}))", pick(names), pick(labels));
        self.fill(rows, &model);
    }

    fn product(&mut self) -> Duration {
        time(&mut self.sandbox, "mdt_fixweaponmodels", LAST_LINE).0
    }

    fn usual(&mut self) -> Duration {
        time(&mut self.sandbox, "usual", "usual way finished").0
    }

    /// Count the values, copy the old ones, update, and fetch the unmatched rows. The mapping is known beforehand.
    fn floor(&mut self) -> Duration {
        let labels: Vec<_> = self.weapons.iter().map(|(_, label)| format!("'{label}'")).collect();
        let mut by_length = BTreeMap::<_, Vec<_>>::new();
        for (name, label) in &self.weapons {
            by_length.entry(label.len()).or_default().push(format!("WHEN '{label}' THEN '{name}'"));
        }
        let of_length = |(length, branches): (_, Vec<_>)| {
            format!("WHEN {length} THEN CASE BINARY model {} END", branches.join(" "))
        };
        let cases = by_length.into_iter().map(of_length).collect::<Vec<_>>().join(" ");
        let is_damaged = format!("BINARY model IN ({})", labels.join(", "));
        let mut connection = self.database.connect();
        connection.sql("CREATE OR REPLACE TABLE floor_journal (id INT UNSIGNED PRIMARY KEY, model VARCHAR(100))");
        let started = Instant::now();
        connection.sql(&format!(
            "SELECT BINARY model, COUNT(*) FROM vx_mdt_weapons GROUP BY 1; BEGIN;
             INSERT INTO floor_journal SELECT id, model FROM vx_mdt_weapons WHERE {is_damaged};
             UPDATE vx_mdt_weapons SET model = CASE LENGTH(model) {cases} END WHERE {is_damaged}; COMMIT;
             SELECT serial FROM vx_mdt_weapons WHERE BINARY model = 'Custom Relic'"
        ));
        started.elapsed()
    }

    fn checksum(&self) -> Rows {
        self.sandbox.sql("SELECT COUNT(*), SUM(CRC32(CONCAT_WS('|', id, serial, model, owner))) FROM vx_mdt_weapons")
    }

    fn report_memory(&mut self, when: &str) {
        let peak = self.sandbox.stats().peak_lua_bytes;
        let held = self.sandbox.memory();
        let kilobytes = [peak, held.lua_bytes, held.wasm_bytes].map(|bytes| bytes / 1000);
        report(&format!("{when}: Lua peak, Lua held, WASM (KB)"), format_args!("{kilobytes:?}"));
    }
}

pub fn compared(mariadb: &MariaDb) -> Result<()> {
    let mut table = Table::new(mariadb)?;
    let ways: [fn(&mut Table) -> Duration; 3] = [Table::product, Table::usual, Table::floor];
    let mut times = [const { Vec::new() }; 3];
    let mut results = Vec::new();
    for _ in 0..ROUNDS {
        for (way, times) in ways.iter().zip(&mut times) {
            table.damage(100_000);
            let damaged = table.checksum();
            times.push(way(&mut table));
            results.push(table.checksum());
            ensure!(table.checksum() != damaged, "a repair changed nothing");
        }
    }
    ensure!(results.iter().all(|result| *result == results[0]), "the three ways left different rows");
    let [product, usual, floor] = times.map(median);
    report(
        "100,000 rows: this resource, the usual way, the floor",
        format_args!("{product:.2?}, {usual:.2?}, {floor:.2?}"),
    );
    let over_floor = product.div_duration_f64(floor);
    judge("times the floor (1.2 or less)", format_args!("{over_floor:.2}"), over_floor <= 1.2);
    report("times as fast as the usual way", format_args!("{:.1}", usual.div_duration_f64(product)));
    report("the floor itself, times as fast as the usual way", format_args!("{:.1}", usual.div_duration_f64(floor)));
    Ok(())
}

pub fn at_scale(mariadb: &MariaDb) -> Result<()> {
    let mut medians = Vec::new();
    for rows in [100_000, 1_000_000] {
        let mut table = Table::new(mariadb)?;
        let mut round = |_| {
            table.damage(rows);
            table.sandbox.memory();
            table.product()
        };
        medians.push(median((0..ROUNDS).map(&mut round).collect()));
        table.report_memory(&format!("{rows} rows"));
    }
    report("100,000 and 1,000,000 rows", format_args!("{medians:.2?}"));
    let growth = medians[1].div_duration_f64(medians[0]);
    judge("times as long (12 or less)", format_args!("{growth:.1}"), growth <= 12.0);
    Ok(())
}

pub fn all_unmatched(mariadb: &MariaDb) -> Result<()> {
    for rows in [10_000, 100_000] {
        let mut table = Table::new(mariadb)?;
        table.fill(rows, "CONCAT('Unknown relic ', seq)");
        let (took, output) = time(&mut table.sandbox, "mdt_fixweaponmodels", "other values");
        let warnings = output.matches("oversized").count();
        report(
            &format!("{rows} different values: time, oversized-result warnings"),
            format_args!("{took:.2?}, {warnings}"),
        );
        table.report_memory(&format!("{rows} different values"));
    }
    Ok(())
}
