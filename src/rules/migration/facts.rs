//! What the planner needs to know about the rows. It asks as it plans; questions without an answer are noted, put to
//! the database in one query, and the plan is made again.

use std::cell::RefCell;

use serde_json::Value;

use crate::collections::SortedMap;
use crate::failure::Outcome;
use crate::host::Host;
use crate::schema::VERSION;
use crate::schema::tables::VERSIONS;
use crate::sql::{Name, Sql, Union, sql};
use crate::wire::Wire;

#[derive(Default)]
pub struct Facts {
    known: SortedMap<String, i64>,
    wanted: RefCell<SortedMap<String, Sql>>,
    counters: SortedMap<&'static str, i64>,
    wanted_counters: RefCell<Vec<&'static str>>,
}

impl Facts {
    pub fn has_rows(&self, table: &Name) -> bool {
        self.ask(format!("rows {table}"), sql!("SELECT 1 FROM {} LIMIT 1", table)) > 0
    }

    pub fn highest(&self, table: &Name, column: &Name) -> i64 {
        self.ask(format!("highest {table} {column}"), sql!("SELECT CAST(MAX({}) AS SIGNED) FROM {}", column, table))
    }

    pub fn is_version_recorded(&self) -> bool {
        self.highest(&Name::fixed(VERSIONS.name), &Name::fixed("version")) >= VERSION
    }

    /// `what` names the count; `rows` is the `FROM` clause and on.
    pub fn count(&self, what: String, rows: &Sql) -> i64 {
        self.ask(what, sql!("SELECT COUNT(*) {}", rows))
    }

    /// The id that the table really gives next.
    pub fn counter(&self, table: &'static str) -> i64 {
        self.counters.get(table).copied().unwrap_or_else(|| {
            self.wanted_counters.borrow_mut().push(table);
            0
        })
    }

    /// Gives whether any was asked for.
    pub async fn learn_counters(&mut self, host: &Host) -> Outcome<bool> {
        let wanted = self.wanted_counters.take();
        for table in &wanted {
            self.counters.insert(table, super::counter::read(host, table).await?);
        }
        Ok(!wanted.is_empty())
    }

    /// The query for what is still unknown, if anything is.
    pub fn query(&self) -> Option<Sql> {
        let wanted = self.wanted.borrow();
        (!wanted.is_empty()).then(|| self.add_to(Union::default()).build())
    }

    pub fn add_to(&self, union: Union) -> Union {
        self.wanted.borrow().iter().fold(union, |union, (name, select)| {
            union.part_with("fact", vec![("fact", sql!("{}", name)), ("answer", sql!("({})", select))], Sql::default())
        })
    }

    pub fn learn(&mut self, rows: &[Value]) {
        for (name, _) in self.wanted.take() {
            let answer = rows.iter().find(|row| row["fact"] == name).and_then(|row| row["answer"].int());
            self.known.insert(name, answer.unwrap_or(0));
        }
    }

    fn ask(&self, name: String, select: Sql) -> i64 {
        self.known.get(&name).copied().unwrap_or_else(|| {
            self.wanted.borrow_mut().insert(name, select);
            0
        })
    }
}
