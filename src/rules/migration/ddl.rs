//! Pieces of DDL that MariaDB and MySQL 8 both accept.

use super::found::FoundColumn;
use crate::rules::schema::{Column, ColumnDefault, ColumnType, ForeignKey, Index, Reference};
use crate::sql::{Name, Sql, sql};

pub fn type_of(kind: ColumnType) -> Sql {
    match kind {
        ColumnType::Id | ColumnType::Unsigned => sql!("INT UNSIGNED"),
        ColumnType::Int => sql!("INT"),
        ColumnType::BigInt => sql!("BIGINT"),
        ColumnType::Varchar(width) => sql!("VARCHAR({width})"),
        ColumnType::Varbinary(width) => sql!("VARBINARY({width})"),
        ColumnType::Text => sql!("TEXT"),
        ColumnType::DateTime => sql!("DATETIME"),
        ColumnType::Enum(values) => sql!("ENUM({})", Sql::list(values.iter().copied().map(Sql::quoted))),
    }
}

pub fn column(name: &'static str, kind: ColumnType, sql_type: &Sql, default: ColumnDefault) -> Sql {
    let rest = match default {
        ColumnDefault::Required => sql!("NOT NULL{}", Sql::when(kind == ColumnType::Id, " AUTO_INCREMENT")),
        ColumnDefault::Null => sql!("NULL"),
        // An empty default is written in hex, because MariaDB has a mode in which '' means NULL.
        ColumnDefault::Value("''") => sql!("NOT NULL DEFAULT X''"),
        ColumnDefault::Value(value) | ColumnDefault::Guarded { default: value, .. } => {
            sql!("NOT NULL DEFAULT {}", Sql::fixed(value))
        }
    };
    sql!("{} {sql_type} {rest}", Name::fixed(name))
}

/// The clause that changes a column's type and keeps the rest of it. It is `None` if something would be lost.
pub fn retype(found: &FoundColumn, sql_type: &Sql, nullable: bool) -> Option<Sql> {
    // information_schema shows a four-byte character as a question mark, so such a definition cannot be copied.
    let is_garbled = found.kind.contains('?') || found.default.as_ref().is_some_and(|default| default.contains('?'));
    if found.is_special || is_garbled {
        return None;
    }
    let mut parts = vec![sql!("MODIFY COLUMN {} {sql_type}", Name::parse(&found.name)?)];
    if let Some(collation) = &found.collation {
        parts.push(sql!("COLLATE {}", Sql::word(collation)?));
    }
    parts.push(Sql::fixed(if nullable { "NULL" } else { "NOT NULL" }));
    // MySQL takes a default for TEXT only as an expression.
    let is_text = *sql_type == type_of(ColumnType::Text);
    if let Some(default) = &found.default {
        parts.push(sql!("DEFAULT {}{}{}", Sql::when(is_text, "("), Sql::quoted(default), Sql::when(is_text, ")")));
    }
    parts.extend((!found.comment.is_empty()).then(|| sql!("COMMENT {}", Sql::quoted(&found.comment))));
    Some(Sql::join(parts, " "))
}

pub fn column_list(columns: &[&'static str]) -> Sql {
    Sql::list(columns.iter().copied().map(Name::fixed))
}

/// The clause that declares an index. Without a name, it declares the primary key.
pub fn index(index: &Index, name: Option<&Name>) -> Sql {
    match name {
        None => sql!("PRIMARY KEY ({})", column_list(index.columns)),
        Some(name) => sql!("{}KEY {name} ({})", Sql::when(index.unique, "UNIQUE "), column_list(index.columns)),
    }
}

pub fn foreign_key(reference: &Reference, key: &ForeignKey, name: &Name) -> Sql {
    let column = Name::fixed(reference.column);
    let parent = Name::fixed(reference.parent);
    let on_delete = Sql::fixed(key.on_delete);
    sql!("CONSTRAINT {name} FOREIGN KEY ({column}) REFERENCES {parent} (`id`) ON DELETE {on_delete}")
}

pub fn alter(table: &'static str, change: &Sql) -> Sql {
    sql!("ALTER TABLE {} {change}", Name::fixed(table))
}

pub fn redeclare(table: &'static str, declared: &Column, sql_type: &Sql) -> Sql {
    alter(table, &sql!("MODIFY COLUMN {}", column(declared.name, declared.kind, sql_type, declared.default)))
}

pub fn drop_foreign_key(table: &'static str, name: &Name) -> Sql {
    alter(table, &sql!("DROP FOREIGN KEY {name}"))
}

/// The first name that is not taken, out of `wanted`, `wanted_2`, `wanted_3` and so on.
pub fn free_name(wanted: &'static str, is_taken: impl Fn(&str) -> bool) -> Name {
    let wanted = Name::fixed(wanted);
    let mut names = std::iter::once(wanted.clone()).chain((2..).map(|number| wanted.numbered(number)));
    names.find(|name| !is_taken(name.as_str())).unwrap_or_else(|| wanted.clone())
}

/// Turns foreign key checks off around SQL that the owner runs. We never run it: on a pooled connection, a failure
/// would leave the checks off for other resources.
pub fn with_checks_off(statements: Vec<Sql>) -> Vec<Sql> {
    [vec![sql!("SET foreign_key_checks = 0")], statements, vec![sql!("SET foreign_key_checks = 1")]].concat()
}
