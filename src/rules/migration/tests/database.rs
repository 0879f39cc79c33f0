//! A database as the planner is told of it, and ways to damage it.

#[path = "spelling.rs"]
mod spelling;

use self::spelling::{SpelledColumn, spell};
use crate::rules::migration::found::{
    ColumnRow, FoundColumn, FoundForeignKey, FoundIndex, FoundSchema, FoundTable, TableHealth,
};
use crate::rules::migration::{DatabaseServer, MigrationPlan, MigrationScope, RowFacts, plan};
use crate::rules::schema::{COLLATION, Column, ColumnDefault, ColumnType, MARK, TABLES, Table};

pub const MARIADB: &str = "10.11.6-MariaDB-0+deb12u1";
pub const MYSQL: &str = "8.0.36";

pub struct Database {
    pub schema: FoundSchema,
    pub facts: RowFacts,
    pub scope: MigrationScope,
}

pub fn server(version: &str) -> DatabaseServer {
    let database = "fivem".into();
    let data_folder = "/var/lib/mysql/".into();
    DatabaseServer { version: version.into(), lacks_autocommit: false, database, data_folder }
}

impl Database {
    /// Every declared table, empty, as `mdt_runmigration` would see it on a server of this version.
    pub fn healthy(version: &str) -> Self {
        let server = server(version);
        let tables = TABLES.iter().map(|table| healthy_table(table, &server)).collect();
        let foreign_keys = TABLES.iter().flat_map(|table| healthy_foreign_keys(table)).collect();
        Self {
            schema: FoundSchema { server, tables, foreign_keys },
            facts: RowFacts::default(),
            scope: MigrationScope { adopt: true, framework: None, removes_columns: false },
        }
    }

    pub fn plan(&self) -> MigrationPlan {
        plan(&self.schema, &self.facts, self.scope)
    }

    pub fn is_mariadb(&self) -> bool {
        self.schema.server.is_mariadb()
    }

    /// Answers one of the planner's questions about the rows. The others count as 0.
    pub fn answer(&mut self, question: &str, answer: i64) -> &mut Self {
        self.facts.known.insert(question.into(), answer);
        self
    }

    pub fn table(&mut self, table: &Table) -> &mut FoundTable {
        self.schema.tables.iter_mut().find(|found| found.name == table.name).unwrap()
    }

    pub fn drop_table(&mut self, table: &Table) -> &mut Self {
        self.schema.tables.retain(|found| found.name != table.name);
        self.schema.foreign_keys.retain(|key| key.table != table.name);
        self
    }

    pub fn drop_column(&mut self, table: &Table, column: &str) -> &mut Self {
        self.table(table).columns.retain(|found| found.name != column);
        self
    }

    pub fn drop_index(&mut self, table: &Table, index: &str) -> &mut Self {
        self.table(table).indexes.retain(|found| found.name != index);
        self
    }

    pub fn drop_foreign_key(&mut self, name: &str) -> &mut Self {
        self.schema.foreign_keys.retain(|key| key.name != name);
        self
    }

    pub fn add_index(&mut self, table: &Table, name: &str, columns: &[&str], unique: bool) -> &mut Self {
        self.table(table).indexes.push(index(name, columns, unique));
        self
    }

    /// Changes what `information_schema` says of a declared column.
    pub fn edit_column(&mut self, table: &Table, column: &str, edit: impl FnOnce(&mut ColumnRow)) -> &mut Self {
        let mut row = healthy_row(table, table.column(column).unwrap(), self.is_mariadb());
        edit(&mut row);
        let found = FoundColumn::new(row, false, &self.schema.server);
        self.drop_column(table, column).table(table).columns.push(found);
        self
    }

    pub fn retype(&mut self, table: &Table, column: &str, kind: &str) -> &mut Self {
        self.edit_column(table, column, |row| row.kind = kind.into())
    }
}

pub fn index(name: &str, columns: &[&str], unique: bool) -> FoundIndex {
    FoundIndex { name: name.into(), columns: columns.iter().map(ToString::to_string).collect(), unique }
}

pub fn foreign_key(name: &str, table: &str, column: &str, parent: &str) -> FoundForeignKey {
    FoundForeignKey { name: name.into(), table: table.into(), column: column.into(), parent: parent.into() }
}

/// A `NOT NULL` column with no default.
pub fn column_row(table: &str, column: &str, kind: &str) -> ColumnRow {
    ColumnRow {
        table: table.into(),
        column: column.into(),
        kind: kind.into(),
        nullable: false,
        default: None,
        extra: String::new(),
        expression: None,
        collation: None,
        comment: String::new(),
    }
}

pub fn found_table(name: &str, rows: Vec<ColumnRow>, server: &DatabaseServer) -> FoundTable {
    FoundTable {
        name: name.into(),
        health: TableHealth::Healthy,
        engine: "InnoDB".into(),
        collation: COLLATION.into(),
        row_format: "Dynamic".into(),
        next_id: 1,
        comment: String::new(),
        columns: rows.into_iter().map(|row| FoundColumn::new(row, false, server)).collect(),
        indexes: Vec::new(),
    }
}

fn healthy_table(table: &Table, server: &DatabaseServer) -> FoundTable {
    let rows = table.columns.iter().map(|column| healthy_row(table, column, server.is_mariadb())).collect();
    let mut indexes: Vec<_> = table.indexes.iter().map(|key| index(key.name, key.columns, key.unique)).collect();
    indexes[0].name = "PRIMARY".into();
    FoundTable { comment: MARK.into(), indexes, ..found_table(table.name, rows, server) }
}

fn healthy_foreign_keys(table: &Table) -> impl Iterator<Item = FoundForeignKey> {
    table.references.iter().filter_map(|reference| {
        Some(foreign_key(reference.foreign_key.as_ref()?.name, table.name, reference.column, reference.parent))
    })
}

fn healthy_row(table: &Table, column: &Column, is_mariadb: bool) -> ColumnRow {
    let SpelledColumn { kind, nullable, default, extra, collation } = spell(column, is_mariadb);
    let extra = extra.unwrap_or_default().to_owned();
    let collation = collation.map(str::to_owned);
    ColumnRow { nullable, default, extra, collation, ..column_row(table.name, column.name, &kind) }
}
