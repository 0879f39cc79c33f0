//! A table of weapons, and the checks that it can be repaired and restored exactly.

use crate::failure::{Outcome, fail};
use crate::history;
use crate::host::Host;
use crate::migration::inspect::{self, Database};
use crate::schema::tables::{HISTORY, HISTORY_WEAPONS, LINE_WIDTH, WEAPONS};
use crate::sql::{Name, Sql, exact, rows_of, sql};
use crate::wire::Wire;

#[derive(Clone)]
pub struct Target {
    pub table: Name,
    pub key: Name,
    pub serial: Name,
    pub model: Name,
}

impl Target {
    pub fn own() -> Self {
        Self::fixed(WEAPONS.name, "model")
    }

    pub fn fixed(table: &'static str, model: &'static str) -> Self {
        Self {
            table: Name::fixed(table),
            key: Name::fixed("id"),
            serial: Name::fixed("serial"),
            model: Name::fixed(model),
        }
    }

    pub fn names(&self) -> [&Name; 4] {
        [&self.table, &self.key, &self.serial, &self.model]
    }

    pub fn advice(&self) -> &'static str {
        if self.table.as_str() == WEAPONS.name {
            "Run mdt_runmigration, then try again."
        } else {
            "Check weapons.targets in config.lua."
        }
    }
}

/// A target as the database has it. Its expressions call the table `w`.
pub struct Checked {
    pub target: Target,
    /// The collation of a key that is text.
    pub key_collation: Option<String>,
    pub model_width: usize,
    pub can_roll_back: bool,
    pub next_history_id: i64,
}

impl Checked {
    pub async fn inspect(host: &Host, target: Target) -> Outcome<Self> {
        let Target { table, key, serial, model } = &target;
        let advice = target.advice();
        let query = inspect::describe(&[table.as_str()]).part_with(
            "history",
            vec![
                ("number", history::highest_id(&HISTORY)),
                ("kind", history::lacks_rollback(&[HISTORY.name, HISTORY_WEAPONS.name])),
            ],
            Sql::default(),
        );
        let rows = host.query("weapon table", query.build()).await?;
        let database = Database::read(&rows);
        database.server.require_supported()?;
        // Windows servers keep table names in lower case.
        let Some(found) = database.table(table.as_str()).or(database.table(&table.as_str().to_lowercase())) else {
            fail!("The table {table} is missing. {advice}");
        };
        let column = |name: &Name| {
            found.column(name.as_str()).ok_or_else(|| format!("The column {table}.{name} is missing. {advice}"))
        };
        let (key_column, _, model_column) = (column(key)?, column(serial)?, column(model)?);
        let is_comparable = key_column.is_integer() || matches!(key_column.family(), "char" | "varchar");
        if !is_comparable || key_column.nullable || !found.is_unique(&[key.as_str()]) {
            fail!("{table}.{key} is not a unique, NOT NULL number or text, so a repair could not be undone. {advice}");
        }
        let is_own_column = [key, serial].iter().all(|other| !other.as_str().eq_ignore_ascii_case(model.as_str()));
        let Some(model_width) = model_column.width().filter(|_| is_own_column) else {
            fail!("{table}.{model} is not a text column of its own. {advice}");
        };
        Ok(Self {
            key_collation: key_column.collation.clone(),
            model_width,
            can_roll_back: found.can_roll_back() && !rows_of(&rows, "history").any(|row| row["kind"].flag()),
            next_history_id: rows_of(&rows, "history")
                .find_map(|row| row["number"].int())
                .unwrap_or(0)
                .saturating_add(1),
            target,
        })
    }

    pub fn source(&self) -> Sql {
        sql!("{} w", self.target.table)
    }

    pub fn key(&self) -> Sql {
        sql!("w.{}", self.target.key)
    }

    pub fn serial(&self) -> Sql {
        sql!("CONVERT(w.{} USING utf8mb4)", self.target.serial)
    }

    pub fn model(&self) -> Sql {
        sql!("w.{}", self.target.model)
    }

    /// The model's bytes, cut just past the longest value that can be repaired.
    pub fn value(&self) -> Sql {
        if self.model_width > LINE_WIDTH {
            return Sql::bytes_of(&sql!("LEFT({}, {})", self.model(), LINE_WIDTH + 1));
        }
        Sql::bytes_of(&self.model())
    }

    /// The next rows with a model, in key order, as `row_key`, `value` and `extra_columns`.
    pub fn page(&self, extra_columns: &Sql, filter: &Sql, after: Option<&str>, size: usize) -> Sql {
        let (key, value) = (self.key(), self.value());
        let after = after.map(|after| sql!(" AND {} > {}", key, after)).unwrap_or_default();
        sql!(
            "SELECT {}, {}{} FROM {} WHERE LENGTH({}) > 0{}{} ORDER BY {} LIMIT {}",
            exact("row_key", Some(&key)),
            exact("value", Some(&value)),
            extra_columns,
            self.source(),
            self.model(),
            filter,
            after,
            key,
            size
        )
    }
}
