//! What the planner needs to know about the rows. It asks as it plans; questions without an answer are noted, put to
//! the database, and the plan is made again.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, HashSet};

use crate::rules::schema::VERSION;
use crate::rules::schema::tables::VERSIONS;
use crate::sql::{Name, Sql, sql};

#[derive(Default)]
pub struct RowFacts {
    /// Counts read whole tables, which a start has no time for.
    pub skips_counts: bool,
    pub known: HashMap<String, i64>,
    /// By name, the query for each.
    pub wanted: RefCell<BTreeMap<String, Sql>>,
    pub counters: HashMap<&'static str, i64>,
    pub wanted_counters: RefCell<HashSet<&'static str>>,
}

impl RowFacts {
    pub fn has_rows(&self, table: &Name) -> bool {
        self.ask(format!("rows {table}"), || sql!("SELECT 1 FROM {} LIMIT 1", table)) > 0
    }

    pub fn highest(&self, table: &Name, column: &Name) -> i64 {
        self.ask(format!("highest {table} {column}"), || sql!("SELECT CAST(MAX({}) AS SIGNED) FROM {}", column, table))
    }

    pub fn is_version_recorded(&self) -> bool {
        self.highest(&Name::fixed(VERSIONS.name), &Name::fixed("version")) >= VERSION
    }

    /// `what` names the count; `rows` is the `FROM` clause and on.
    pub fn count(&self, what: String, rows: &Sql) -> i64 {
        if self.skips_counts { 0 } else { self.ask(what, || sql!("SELECT COUNT(*) {}", rows)) }
    }

    /// The id that the table really gives next.
    pub fn counter(&self, table: &'static str) -> i64 {
        self.counters.get(table).copied().unwrap_or_else(|| {
            self.wanted_counters.borrow_mut().insert(table);
            0
        })
    }

    fn ask(&self, name: String, query: impl FnOnce() -> Sql) -> i64 {
        self.known.get(&name).copied().unwrap_or_else(|| {
            self.wanted.borrow_mut().insert(name, query());
            0
        })
    }
}
