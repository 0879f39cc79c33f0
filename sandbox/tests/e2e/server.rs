//! A sandbox with a database of its own, and the questions that tests ask of it.

use std::fmt::Write;
use std::ops::{Deref, DerefMut};
use std::process::Command;

use sandbox::{Builder, Database, Sandbox};

use crate::statements;

/// Each framework, with a character id in its style.
pub const FRAMEWORKS: [(&str, &str); 5] = [
    ("qbx", "AB12CD34"),
    ("qb", "ABC12345"),
    ("esx", "char1:ab12cd34"),
    ("ox", "AB1234"),
    ("none", "license:ab12cd34"),
];

/// Fails its test if a script raised an error that nothing caught.
pub struct Server {
    sandbox: Sandbox,
    pub database: Database,
}

impl Server {
    pub fn boot() -> Self {
        Self::with(|builder| builder)
    }

    pub fn with(setup: impl FnOnce(Builder) -> Builder) -> Self {
        Self::on(Database::for_test(), setup)
    }

    pub fn on(database: Database, setup: impl FnOnce(Builder) -> Builder) -> Self {
        Self { sandbox: setup(builder_on(&database)).boot().unwrap(), database }
    }

    /// Crashes, and boots with the same database, files and KVP. `setup` gives the framework and convars again.
    pub fn crash_and_boot(&mut self, setup: impl FnOnce(Builder) -> Builder) {
        self.crash();
        self.note_statements();
        assert!(self.script_errors().is_empty(), "{:?}", self.script_errors());
        self.sandbox = setup(builder_on(&self.database).after(&self.sandbox)).boot().unwrap();
    }

    /// Leaves out progress lines, which depend on the machine's speed.
    #[track_caller]
    pub fn run(&mut self, line: &str) -> String {
        let output = self.sandbox.run(line);
        statements::note_printed(&output);
        output.split_inclusive('\n').filter(|line| !line.contains("] Still working: ")).collect()
    }

    pub fn reset_stats(&mut self) {
        self.note_statements();
        self.sandbox.reset_stats();
    }

    fn note_statements(&self) {
        statements::note(self.stats().queries.into_iter().flat_map(|query| query.statements));
    }

    /// `settings` is the inside of the table that `config.lua` returns.
    pub fn configured(settings: &str) -> Self {
        Self::with(|builder| builder.write_file("config.lua", format!("return {{ {settings} }}")))
    }

    #[track_caller]
    pub fn expect(&mut self, line: &str, wanted: &str) -> String {
        let output = self.run(line);
        assert_has(&output, wanted);
        output
    }

    pub fn run_all(&mut self, lines: &[&str]) -> String {
        lines.iter().map(|line| self.run(line)).collect()
    }

    /// Plays a player's steps, such as `pick Roster`, and gives what the last one printed.
    #[track_caller]
    pub fn play(&mut self, source: u32, steps: &[&str]) -> String {
        let mut play = |step: &&str| {
            let (verb, rest) = step.split_once(' ').unwrap_or((step, ""));
            let output = self.run(&if verb == "open" {
                format!(":as {source} mdtmenu")
            } else {
                format!(":{verb} {source} {rest}")
            });
            let is_stray = [
                "no open menu",
                "no form is",
                "no question is",
                "SCRIPT ERROR",
                "below the fold",
                "no mouse",
                "      link ",
            ]
            .iter()
            .any(|text| output.contains(text));
            assert!(!is_stray, "{step} of {steps:?}: {output}");
            output
        };
        steps.iter().map(&mut play).fold(String::new(), |_, last| last)
    }

    /// What a Lua expression gives in another resource, where `mdt` is this one's exports.
    pub fn lua(&mut self, expression: &str) -> String {
        self.run(&format!(":lua local mdt = exports.mdt_admin return {expression}")).trim_end().replace('\t', " ")
    }

    /// Rows, with `|` between their values.
    #[track_caller]
    pub fn rows(&self, query: &str) -> Vec<String> {
        self.sql(query).into_iter().map(spell).collect()
    }

    #[track_caller]
    pub fn value(&self, query: &str) -> String {
        self.rows(query).join("\n")
    }

    /// For each of our tables, the query for the columns that it has now, and its rows.
    pub fn contents(&self) -> Vec<(String, Vec<String>)> {
        contents(&self.database)
    }

    #[track_caller]
    pub fn assert_keeps(&self, contents: &[(String, Vec<String>)], context: &str) {
        for (query, rows) in contents {
            let after = self.rows(query);
            assert!(rows.iter().all(|row| after.contains(row)), "{query}\n{context}");
        }
    }

    /// By the whole database server, so a test that asks needs one of its own.
    pub fn rows_read(&self) -> usize {
        self.sql("SHOW GLOBAL STATUS LIKE 'Rows_read'")[0][1].as_ref().unwrap().parse().unwrap()
    }

    /// Whether the player holds `*`.
    pub fn is_admin(&mut self, source: u32) -> bool {
        self.lua(&format!("mdt:hasPermission({source}, 'anything')")).parse().unwrap()
    }

    pub fn tables(&self) -> Vec<String> {
        self.rows("SHOW TABLES LIKE 'vx\\_mdt\\_%'")
    }

    /// The definitions, counters and rows of our tables.
    pub fn dump(&self) -> String {
        let describe = |table| {
            self.value(&format!("SHOW CREATE TABLE {table}"))
                + &self.value(&format!("SELECT * FROM {table} ORDER BY 1, 2"))
        };
        self.tables().into_iter().map(describe).collect()
    }

    /// Gives them the serials S1, S2 and so on.
    pub fn add_weapons(&self, models: &[&str]) {
        let rows =
            models.iter().zip(1..).map(|(model, number)| format!("('S{number}', '{}')", model.replace('\'', "''")));
        self.sql(&format!("INSERT INTO vx_mdt_weapons (serial, model) VALUES {}", rows.collect::<Vec<_>>().join(", ")));
    }

    pub fn models(&self) -> Vec<String> {
        self.rows("SELECT model FROM vx_mdt_weapons ORDER BY id")
    }

    /// `mdt_ranks`, `mdt_dep_id` and `mdt_rank_id`.
    pub fn bags(&mut self, source: u32) -> String {
        let state = format!("Player({source}).state");
        self.lua(&format!(
            "{state}.mdt_ranks and json.encode({state}.mdt_ranks), {state}.mdt_dep_id, {state}.mdt_rank_id"
        ))
    }

    /// The rows that a roster's changes touch.
    pub fn roster_rows(&self) -> Vec<String> {
        let tables = ["departments", "templates", "licenses", "ranks", "staff", "weapons", "charges"];
        tables.iter().flat_map(|table| self.rows(&format!("SELECT * FROM vx_mdt_{table} ORDER BY id"))).collect()
    }

    pub fn last_change(&self) -> String {
        self.value("SELECT MAX(id) FROM vx_mdt_history")
    }

    pub fn undo_last(&mut self) -> String {
        let id = self.last_change();
        self.run(&format!("mdt_undo {id}"))
    }

    pub fn write(&self, file: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.resource_dir().join(file), contents).unwrap();
    }

    /// Gives every client this many vehicles, named after `label`.
    pub fn set_vehicles(&mut self, count: usize, label: &str) {
        let mut table = "model\tlabel\tmake\n".to_owned();
        (0..count).for_each(|number| writeln!(table, "addon_car_{number}\t{label} {number}\tÜbermacht").unwrap());
        self.write("game.tsv", table);
        let line = format!(":vehicles {}", self.resource_dir().join("game.tsv").display());
        self.run(&line);
    }
}

impl Deref for Server {
    type Target = Sandbox;

    fn deref(&self) -> &Sandbox {
        &self.sandbox
    }
}

impl DerefMut for Server {
    fn deref_mut(&mut self) -> &mut Sandbox {
        &mut self.sandbox
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.note_statements();
        assert!(std::thread::panicking() || self.script_errors().is_empty(), "{:?}", self.script_errors());
    }
}

fn builder_on(database: &Database) -> Builder {
    Sandbox::builder(database.url()).reusing_node().convar("mysql_slow_query_warning", "600000")
}

#[track_caller]
pub fn assert_has(output: &str, wanted: &str) {
    assert!(output.contains(wanted), "expected {wanted:?} in:\n{output}");
}

#[track_caller]
pub fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{command:?}\n{printed}\n{}", String::from_utf8_lossy(&output.stderr));
    printed
}

/// A table whose column `seq` counts from `first` to `last`, in SQL that MySQL takes too.
pub fn numbers(first: usize, last: usize) -> String {
    let digits = (0..10).map(|digit| format!("SELECT {digit} AS d")).collect::<Vec<_>>().join(" UNION ALL ");
    let places = 0..last.to_string().len();
    let sum =
        places.clone().map(|place| format!("p{place}.d * 1{}", "0".repeat(place))).collect::<Vec<_>>().join(" + ");
    let tables = places.map(|place| format!("({digits}) AS p{place}")).collect::<Vec<_>>().join(", ");
    format!("(SELECT {sum} AS seq FROM {tables}) AS numbers WHERE seq BETWEEN {first} AND {last} ORDER BY seq")
}

fn spell(row: Vec<Option<String>>) -> String {
    row.into_iter().map(|value| value.unwrap_or_else(|| "NULL".into())).collect::<Vec<_>>().join("|")
}

pub fn contents(database: &Database) -> Vec<(String, Vec<String>)> {
    let mut connection = database.connect();
    let queries = connection.sql(
        "SELECT CONCAT('SELECT `', GROUP_CONCAT(COLUMN_NAME SEPARATOR '`, `'), '` FROM ', TABLE_NAME) FROM \
         information_schema.COLUMNS WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME LIKE 'vx%' GROUP BY TABLE_NAME",
    );
    let read = |query: String| (query.clone(), connection.sql(&query).into_iter().map(spell).collect());
    queries.into_iter().map(spell).map(read).collect()
}
