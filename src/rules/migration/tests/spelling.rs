//! A declared column as `information_schema` shows it. The tests of the built module include this file too.

use super::{COLLATION, Column, ColumnDefault, ColumnType};

pub struct SpelledColumn {
    pub kind: String,
    pub nullable: bool,
    pub default: Option<String>,
    pub extra: Option<&'static str>,
    pub collation: Option<&'static str>,
}

pub fn spell(column: &Column, is_mariadb: bool) -> SpelledColumn {
    let spelled = |mariadb: &str, mysql: &str| if is_mariadb { mariadb } else { mysql }.to_owned();
    let kind = match column.kind {
        ColumnType::Id | ColumnType::Unsigned => spelled("int(10) unsigned", "int unsigned"),
        ColumnType::Int => spelled("int(11)", "int"),
        ColumnType::BigInt => spelled("bigint(20)", "bigint"),
        ColumnType::Varchar(width) => format!("varchar({width})"),
        ColumnType::Varbinary(width) => format!("varbinary({width})"),
        ColumnType::Text => "text".into(),
        ColumnType::DateTime => "datetime".into(),
        ColumnType::Enum(values) => format!("enum('{}')", values.join("','")),
    };
    let default = match column.default {
        ColumnDefault::Required => None,
        ColumnDefault::Null => is_mariadb.then(|| "NULL".to_owned()),
        ColumnDefault::Value("CURRENT_TIMESTAMP") => Some(spelled("current_timestamp()", "CURRENT_TIMESTAMP")),
        ColumnDefault::Value(default) | ColumnDefault::Guarded { default, .. } => {
            Some(spelled(default, default.trim_matches('\'')))
        }
    };
    let is_generated = column.kind == ColumnType::DateTime && !is_mariadb;
    let extra =
        (column.kind == ColumnType::Id).then_some("auto_increment").or(is_generated.then_some("DEFAULT_GENERATED"));
    let collation =
        matches!(column.kind, ColumnType::Varchar(_) | ColumnType::Text | ColumnType::Enum(_)).then_some(COLLATION);
    let nullable = column.default == ColumnDefault::Null;
    SpelledColumn { kind, nullable, default, extra, collation }
}
