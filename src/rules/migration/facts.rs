//! What the planner needs to know about the rows. A question with no answer yet is noted and counts as 0; the caller
//! then puts the noted questions to the database, and plans again.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, HashSet};

use crate::rules::schema::VERSION;
use crate::rules::schema::tables::VERSIONS;
use crate::sql::{Name, Sql, sql};

#[derive(Default)]
pub struct RowFacts {
    /// Whether every count is taken as 0. Counting reads whole tables, which is too slow for a start.
    pub skips_counts: bool,
    pub known: HashMap<String, i64>,
    /// The query for each unanswered question, by the question's name.
    pub wanted: RefCell<BTreeMap<String, Sql>>,
    pub counters: HashMap<&'static str, i64>,
    pub wanted_counters: RefCell<HashSet<&'static str>>,
}

impl RowFacts {
    pub fn has_rows(&self, table: &Name) -> bool {
        self.ask(format!("rows {table}"), || sql!("SELECT 1 FROM {table} LIMIT 1")) > 0
    }

    pub fn highest(&self, table: &Name, column: &Name) -> i64 {
        self.ask(format!("highest {table} {column}"), || sql!("SELECT CAST(MAX({column}) AS SIGNED) FROM {table}"))
    }

    pub fn is_version_recorded(&self) -> bool {
        self.highest(&Name::fixed(VERSIONS.name), &Name::fixed("version")) >= VERSION
    }

    /// Counts rows. `name` identifies the question, and `from` is its query from `FROM` onwards.
    pub fn count(&self, name: String, from: &Sql) -> i64 {
        if self.skips_counts { 0 } else { self.ask(name, || sql!("SELECT COUNT(*) {from}")) }
    }

    /// The id that the table gives next. MySQL needs this question, because its `information_schema` caches the id.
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
