//! Whole rows of our own tables, read by the columns that the schema declares.

use serde_json::Value;

use crate::rules::schema::Table;
use crate::rules::schema::columns::ColumnName;
use crate::rules::{RowKind, RowValues};
use crate::sql::{Name, Select, Sql, SqlPart, sql};

impl SqlPart for ColumnName {
    fn write(&self, sql: &mut Sql) {
        Name::fixed(self.as_str()).write(sql);
    }
}

impl SqlPart for Table {
    fn write(&self, sql: &mut Sql) {
        Name::fixed(self.name).write(sql);
    }
}

/// Every column of `table`, which the query calls `alias`.
pub fn columns(table: &Table, alias: &'static str) -> Select {
    let column = |name| (name, sql!("{}.{}", Sql::fixed(alias), Name::fixed(name)));
    Select::of(table.columns.iter().map(|declared| column(declared.name)).collect())
}

/// The whole rows of `table` that meet `condition`.
pub fn matching(table: &Table, condition: &Sql) -> Select {
    columns(table, "t").from(sql!("{table} t WHERE {condition}"))
}

/// An expression for a row as the journal keeps it. Its text comes from the database, so it is exact.
pub fn as_json(kind: RowKind) -> Sql {
    let pair = |column: ColumnName| sql!("'{}', CONVERT({column} USING utf8mb4)", Sql::fixed(column.as_str()));
    sql!("JSON_OBJECT({})", Sql::list(kind.table().value_columns().map(pair)))
}

/// Reads what [`as_json`] gave. It is `None` if the text is damaged.
pub fn from_json(kind: RowKind, json: &str) -> Option<RowValues> {
    let Ok(Value::Object(mut object)) = serde_json::from_str(json) else { return None };
    // MariaDB embeds a column that it knows to hold JSON, where other columns are text.
    let text =
        |value: Value| (!value.is_null()).then(|| value.as_str().map_or_else(|| value.to_string(), str::to_owned));
    let values =
        kind.table().value_columns().filter_map(|column| Some((column, text(object.remove(column.as_str())?))));
    Some(RowValues(values.collect()))
}
