//! The database as `information_schema` describes it, with MariaDB's and MySQL's spellings made one.

use serde_json::Value;

use super::server::Server;
use crate::bridges::Framework;
use crate::schema::{MARK, TABLES};
use crate::sql::{Sql, Union, rows_of, sql};
use crate::wire::Wire;

#[derive(Default)]
pub struct Database {
    pub server: Server,
    pub tables: Vec<FoundTable>,
    pub foreign_keys: Vec<FoundKey>,
}

pub struct FoundTable {
    pub name: String,
    /// Empty for a view.
    pub engine: String,
    pub collation: String,
    pub row_format: String,
    pub next_id: i64,
    pub comment: String,
    pub columns: Vec<FoundColumn>,
    pub indexes: Vec<FoundIndex>,
}

pub struct FoundColumn {
    pub name: String,
    /// Such as `int unsigned` or `varchar(50)`. Integers have no display width.
    pub kind: String,
    pub nullable: bool,
    pub default: Option<String>,
    pub auto_increment: bool,
    /// Generated, invisible, checked or with a computed default: more than a `MODIFY` of ours would keep.
    pub is_special: bool,
    /// The expression of a column that is generated, virtual and invisible.
    pub hidden_expression: Option<String>,
    pub collation: Option<String>,
    pub comment: String,
}

pub struct FoundIndex {
    pub name: String,
    /// In lower case. A column indexed only by a prefix has its length after it.
    pub columns: Vec<String>,
    pub unique: bool,
}

pub struct FoundKey {
    pub name: String,
    pub table: String,
    pub column: String,
    pub parent: String,
}

/// Describes the named tables, but for their foreign keys.
pub fn describe(tables: &[&str]) -> Union {
    let among = |view| sql!("FROM information_schema.{} WHERE {}", Sql::fixed(view), Sql::is_among(tables));
    let table = [
        ("owner", "TABLE_NAME"),
        ("kind", "ENGINE"),
        ("collation", "TABLE_COLLATION"),
        ("extra", "ROW_FORMAT"),
        ("number", "AUTO_INCREMENT"),
        ("comment", "TABLE_COMMENT"),
    ];
    let column = [
        ("owner", "TABLE_NAME"),
        ("column", "COLUMN_NAME"),
        ("kind", "COLUMN_TYPE"),
        ("nullable", "IS_NULLABLE"),
        ("default", "COLUMN_DEFAULT"),
        ("extra", "NULLIF(EXTRA, '')"),
        ("collation", "COLLATION_NAME"),
        ("comment", "NULLIF(COLUMN_COMMENT, '')"),
        ("name", "NULLIF(GENERATION_EXPRESSION, '')"),
    ];
    let index = [
        ("owner", "TABLE_NAME"),
        ("name", "INDEX_NAME"),
        ("column", "COLUMN_NAME"),
        ("number", "SEQ_IN_INDEX"),
        ("kind", "NON_UNIQUE"),
        ("extra", "SUB_PART"),
    ];
    Union::default()
        .part("server", &[("name", "VERSION()"), ("number", "@@autocommit + 0")], Sql::default())
        .part("table", &table, among("TABLES"))
        .part("column", &column, among("COLUMNS"))
        .part("index", &index, among("STATISTICS"))
        .part(
            "check",
            &[("owner", "TABLE_NAME"), ("name", "CONSTRAINT_NAME")],
            sql!("{} AND CONSTRAINT_TYPE = 'CHECK'", among("TABLE_CONSTRAINTS")),
        )
}

/// Describes our tables and the framework's. `thorough` also finds other tables' keys into ours, which makes the
/// server open every table in the database.
pub fn describe_ours(framework: Option<&Framework>, thorough: bool) -> Union {
    let ours: Vec<_> = TABLES.iter().map(|table| table.name).collect();
    let scope = if thorough {
        sql!(
            "TABLE_SCHEMA = DATABASE() AND (LEFT(CONSTRAINT_NAME, 7) = 'vx_mdt_' OR TABLE_NAME IN ({}) OR \
             REFERENCED_TABLE_NAME IN ({}))",
            Sql::list(&ours),
            Sql::list(&ours)
        )
    } else {
        Sql::is_among(&ours)
    };
    let key = [
        ("owner", "TABLE_NAME"),
        ("name", "CONSTRAINT_NAME"),
        ("column", "COLUMN_NAME"),
        ("kind", "REFERENCED_TABLE_NAME"),
    ];
    let keys = sql!("FROM information_schema.KEY_COLUMN_USAGE WHERE {} AND REFERENCED_TABLE_NAME IS NOT NULL", scope);
    let theirs = framework.map_or(&[][..], |framework| framework.inspected_tables);
    let extended: Vec<_> = crate::bridges::all_generated_columns().iter().map(|column| column.table).collect();
    describe(&[&ours, theirs, &extended].concat()).part("key", &key, keys)
}

impl Database {
    pub fn read(rows: &[Value]) -> Self {
        let server = Server { version: rows_of(rows, "server").map(|row| row["name"].text_or_empty()).collect() };
        let owners: Vec<_> = rows.iter().map(|row| row["owner"].as_str()).collect();
        let read_table = |table: &Value| {
            let name = table["owner"].as_str();
            let own = rows.iter().zip(&owners).filter(|(_, owner)| **owner == name).map(|(row, _)| row);
            FoundTable::read(table, &own.collect::<Vec<_>>(), &server)
        };
        let tables = rows_of(rows, "table").map(read_table).collect();
        let read_key = |row: &Value| FoundKey {
            name: row["name"].text_or_empty(),
            table: row["owner"].text_or_empty(),
            column: row["column"].text_or_empty(),
            parent: row["kind"].text_or_empty(),
        };
        Self { server, tables, foreign_keys: rows_of(rows, "key").map(read_key).collect() }
    }

    pub fn table(&self, name: &str) -> Option<&FoundTable> {
        self.tables.iter().find(|table| table.name == name)
    }

    pub fn column(&self, table: &str, column: &str) -> Option<&FoundColumn> {
        self.table(table)?.column(column)
    }
}

impl FoundTable {
    fn read(row: &Value, rows: &[&Value], server: &Server) -> Self {
        let own = |part: &'static str| rows.iter().copied().filter(move |other| other["part"] == part);
        let read_index = |first: &Value| {
            let column_at =
                |place| own("index").find(|part| part["name"] == first["name"] && part["number"].int() == Some(place));
            let columns = (1..)
                .map_while(column_at)
                .map(|part| part["column"].text_or_empty().to_lowercase() + &part["extra"].text_or_empty());
            FoundIndex {
                name: first["name"].text_or_empty(),
                columns: columns.collect(),
                unique: !first["kind"].flag(),
            }
        };
        Self {
            name: row["owner"].text_or_empty(),
            engine: row["kind"].text_or_empty(),
            collation: row["collation"].text_or_empty(),
            row_format: row["extra"].text_or_empty(),
            next_id: row["number"].int().unwrap_or(1),
            comment: row["comment"].text_or_empty(),
            columns: own("column")
                .map(|column| {
                    FoundColumn::read(column, own("check").any(|check| check["name"] == column["column"]), server)
                })
                .collect(),
            indexes: own("index").filter(|part| part["number"].int() == Some(1)).map(read_index).collect(),
        }
    }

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

    pub fn is_marked(&self) -> bool {
        self.comment.contains(MARK)
    }

    pub fn can_roll_back(&self) -> bool {
        self.engine.eq_ignore_ascii_case("InnoDB")
    }
}

impl FoundColumn {
    /// MariaDB names a column's own CHECK after it, and drops it with a `MODIFY`.
    fn read(row: &Value, is_checked: bool, server: &Server) -> Self {
        let extra = row["extra"].text_or_empty().to_lowercase();
        let (default, is_computed) = match row["default"].text() {
            Some(spelled) if server.is_mariadb() => {
                let literal = quoted_values(&spelled).pop().or(spelled.parse::<i64>().ok().map(|_| spelled.clone()));
                let is_computed = literal.is_none() && spelled != "NULL";
                (literal, is_computed)
            }
            other => (other, false),
        };
        Self {
            name: row["column"].text_or_empty(),
            kind: without_display_width(row["kind"].text_or_empty()),
            nullable: row["nullable"] == "YES",
            default,
            auto_increment: extra.contains("auto_increment"),
            is_special: is_checked || is_computed || !matches!(&*extra, "" | "auto_increment"),
            hidden_expression: row["name"].text().filter(|_| extra.contains("virtual") && extra.contains("invisible")),
            collation: row["collation"].text(),
            comment: row["comment"].text_or_empty(),
        }
    }

    pub fn family(&self) -> &str {
        self.kind.split(['(', ' ']).next().unwrap_or_default()
    }

    /// Whether an insert that leaves it out fails. An ENUM falls back on its first value.
    pub fn needs_a_value(&self) -> bool {
        !self.nullable && self.default.is_none() && !self.auto_increment && !self.is_special && self.family() != "enum"
    }

    pub fn is_integer(&self) -> bool {
        is_integer(self.family())
    }

    /// How many characters it holds, if it holds any text.
    pub fn width(&self) -> Option<usize> {
        match self.family() {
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

fn is_integer(family: &str) -> bool {
    matches!(family, "tinyint" | "smallint" | "mediumint" | "int" | "bigint")
}

fn without_display_width(kind: String) -> String {
    match (kind.split_once('('), kind.split_once(')')) {
        (Some((family, _)), Some((_, sign))) if is_integer(family) => format!("{family}{sign}"),
        _ => kind,
    }
}

/// The strings in `'a','it''s'`.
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
