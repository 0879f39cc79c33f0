//! The database as `information_schema` describes it, with MariaDB's and MySQL's spellings made one.

use serde::Deserialize;

use super::generated::{GENERATED_COLUMNS, GeneratedColumn};
use super::server::DatabaseServer;
use crate::rules::schema::MARK;

#[derive(Default)]
pub struct FoundSchema {
    pub server: DatabaseServer,
    pub tables: Vec<FoundTable>,
    pub foreign_keys: Vec<FoundForeignKey>,
}

#[derive(Deserialize)]
pub struct FoundTable {
    pub name: String,
    #[serde(skip)]
    pub health: TableHealth,
    pub engine: String,
    pub collation: String,
    pub row_format: String,
    pub next_id: i64,
    pub comment: String,
    #[serde(skip)]
    pub columns: Vec<FoundColumn>,
    #[serde(skip)]
    pub indexes: Vec<FoundIndex>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum TableHealth {
    #[default]
    Healthy,
    View,
    /// InnoDB has no record of the table, as when the database's folder was copied without `ibdata1`.
    Unregistered,
    /// The table's `.ibd` file is gone or damaged.
    FileLost,
}

pub struct FoundColumn {
    pub name: String,
    /// The type, such as `int unsigned` or `varchar(50)`. Integers have no display width.
    pub kind: String,
    pub nullable: bool,
    pub default: Option<String>,
    pub auto_increment: bool,
    /// Whether it is generated, invisible, checked or has a computed default. Our `MODIFY` would lose any of those.
    pub is_special: bool,
    /// The expression of a column that is generated, virtual and invisible.
    pub hidden_expression: Option<String>,
    pub collation: Option<String>,
    pub comment: String,
}

/// A row of `information_schema.COLUMNS`, in its server's own spelling.
#[derive(Deserialize)]
pub struct ColumnRow {
    pub table: String,
    pub column: String,
    pub(super) kind: String,
    pub(super) nullable: bool,
    pub(super) default: Option<String>,
    pub(super) extra: String,
    pub(super) expression: Option<String>,
    pub(super) collation: Option<String>,
    pub(super) comment: String,
}

pub struct FoundIndex {
    pub name: String,
    /// The column names, in lower case. One that is indexed only by a prefix has the prefix's length after it.
    pub columns: Vec<String>,
    pub unique: bool,
}

#[derive(Deserialize)]
pub struct FoundForeignKey {
    pub name: String,
    pub table: String,
    pub column: String,
    pub parent: String,
}

impl FoundSchema {
    /// The generated columns on a framework's tables that are still as we made them.
    pub fn our_generated_columns(&self) -> Vec<&'static GeneratedColumn> {
        let is_ours = |generated: &&GeneratedColumn| {
            let found = self.column(generated.table, generated.column);
            found.and_then(|column| column.hidden_expression.as_deref()).is_some_and(|sql| generated.is_spelled(sql))
        };
        GENERATED_COLUMNS.into_iter().filter(is_ours).collect()
    }

    pub fn table(&self, name: &str) -> Option<&FoundTable> {
        self.tables.iter().find(|table| table.name == name)
    }

    pub fn column(&self, table: &str, column: &str) -> Option<&FoundColumn> {
        self.table(table)?.column(column)
    }
}

impl FoundTable {
    pub fn column(&self, name: &str) -> Option<&FoundColumn> {
        self.columns.iter().find(|column| column.name.eq_ignore_ascii_case(name))
    }

    pub fn index_named(&self, name: &str) -> Option<&FoundIndex> {
        self.indexes.iter().find(|index| index.name.eq_ignore_ascii_case(name))
    }

    pub fn is_unique(&self, columns: &[&str]) -> bool {
        let covers = |index: &FoundIndex| columns.iter().all(|column| index.columns.contains(&column.to_lowercase()));
        self.indexes.iter().any(|index| index.unique && index.columns.len() == columns.len() && covers(index))
    }

    pub fn is_lost(&self) -> bool {
        matches!(self.health, TableHealth::Unregistered | TableHealth::FileLost)
    }

    pub fn is_marked(&self) -> bool {
        self.comment.contains(MARK)
    }

    pub fn can_roll_back(&self) -> bool {
        self.engine.eq_ignore_ascii_case("InnoDB")
    }
}

impl FoundColumn {
    /// `is_checked` says that the column has a CHECK of its own, which MariaDB would drop with a `MODIFY`.
    pub fn new(row: ColumnRow, is_checked: bool, server: &DatabaseServer) -> Self {
        let extra = row.extra.to_lowercase();
        let (default, is_computed) = match row.default {
            Some(spelled) if server.is_mariadb() => {
                let literal = quoted_values(&spelled).pop().or(spelled.parse::<i64>().ok().map(|_| spelled.clone()));
                let is_computed = literal.is_none() && spelled != "NULL";
                (literal, is_computed)
            }
            other => (other, false),
        };
        Self {
            name: row.column,
            kind: without_display_width(row.kind),
            nullable: row.nullable,
            default,
            auto_increment: extra.contains("auto_increment"),
            is_special: is_checked || is_computed || !matches!(&*extra, "" | "auto_increment"),
            hidden_expression: row.expression.filter(|_| extra.contains("virtual") && extra.contains("invisible")),
            collation: row.collation,
            comment: row.comment,
        }
    }

    pub fn base_type(&self) -> &str {
        self.kind.split(['(', ' ']).next().unwrap_or_default()
    }

    /// Whether an insert that leaves it out fails. An ENUM falls back on its first value.
    pub fn needs_a_value(&self) -> bool {
        !self.nullable
            && self.default.is_none()
            && !self.auto_increment
            && !self.is_special
            && self.base_type() != "enum"
    }

    pub fn is_integer(&self) -> bool {
        is_integer(self.base_type())
    }

    /// How many characters it holds, if it holds any text.
    pub fn width(&self) -> Option<usize> {
        match self.base_type() {
            "varchar" | "char" | "varbinary" => self.kind.split(['(', ')']).nth(1)?.parse().ok(),
            "tinytext" => Some(63),
            "text" | "mediumtext" | "longtext" | "json" => Some(usize::MAX),
            _ => None,
        }
    }

    pub fn enum_values(&self) -> Vec<String> {
        self.kind.strip_prefix("enum(").map(quoted_values).unwrap_or_default()
    }
}

fn is_integer(base_type: &str) -> bool {
    matches!(base_type, "tinyint" | "smallint" | "mediumint" | "int" | "bigint")
}

fn without_display_width(kind: String) -> String {
    match (kind.split_once('('), kind.split_once(')')) {
        (Some((base_type, _)), Some((_, sign))) if is_integer(base_type) => format!("{base_type}{sign}"),
        _ => kind,
    }
}

/// Parses a list of SQL strings, such as `'a','it''s'`.
fn quoted_values(list: &str) -> Vec<String> {
    let mut values = Vec::new();
    let mut characters = list.chars().peekable();
    while characters.next() == Some('\'') {
        let mut value = String::new();
        while let Some(character) = characters.next() {
            value.push(match character {
                '\'' if characters.next_if_eq(&'\'').is_none() => break,
                '\\' => match characters.next() {
                    Some('n') => '\n',
                    Some('r') => '\r',
                    Some('0') => '\0',
                    escaped => escaped.unwrap_or('\\'),
                },
                other => other,
            });
        }
        values.push(value);
        characters.next_if_eq(&',');
    }
    values
}
