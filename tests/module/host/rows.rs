//! Rows as a database and a game client would give them.

use mdt_admin::schema::{COLLATION, Column, Kind, MARK, TABLES, Unset};
use serde_json::{Value, json};

use super::{Host, Reply};

pub const MARIADB: &str = "10.11.6-MariaDB-0+deb12u1";
pub const MYSQL: &str = "8.0.36";

/// A fresh schema, in the spelling of that server's `information_schema`.
pub fn schema(version: &str) -> Vec<Value> {
    let mut rows = vec![
        json!({ "part": "server", "name": version }),
        json!({ "part": "fact", "fact": "highest vx_mdt_versions version", "answer": "1" }),
    ];
    for table in TABLES {
        let owner = table.name;
        rows.push(json!({ "part": "table", "owner": owner, "kind": "InnoDB", "collation": COLLATION, "extra": "Dynamic", "number": "1", "comment": MARK }));
        rows.extend(table.columns.iter().map(|column| describe(owner, column, version.contains("MariaDB"))));
        for (place, index) in table.indexes.iter().enumerate() {
            let name = if place == 0 { "PRIMARY" } else { index.name };
            rows.extend(index.columns.iter().zip(1..).map(|(column, number)| {
                json!({ "part": "index", "owner": owner, "name": name, "column": column, "number": number, "kind": u8::from(!index.unique).to_string() })
            }));
        }
        rows.extend(table.references.iter().filter_map(|reference| {
            Some(json!({ "part": "key", "owner": owner, "name": reference.foreign_key.as_ref()?.name, "column": reference.column, "kind": reference.parent }))
        }));
    }
    rows
}

fn describe(owner: &str, column: &Column, is_mariadb: bool) -> Value {
    let spelled = |mariadb: &str, mysql: &str| if is_mariadb { mariadb } else { mysql }.to_owned();
    let kind = match column.kind {
        Kind::Id | Kind::Unsigned => spelled("int(10) unsigned", "int unsigned"),
        Kind::Int => spelled("int(11)", "int"),
        Kind::BigInt => spelled("bigint(20)", "bigint"),
        Kind::Varchar(width) => format!("varchar({width})"),
        Kind::Varbinary(width) => format!("varbinary({width})"),
        Kind::Text => "text".into(),
        Kind::DateTime => "datetime".into(),
        Kind::Enum(values) => format!("enum('{}')", values.join("','")),
    };
    let default = match column.unset {
        Unset::Refused => None,
        Unset::Null => is_mariadb.then(|| "NULL".to_owned()),
        Unset::Default("CURRENT_TIMESTAMP") => Some(spelled("current_timestamp()", "CURRENT_TIMESTAMP")),
        Unset::Default(default) | Unset::Guarded { default, .. } => Some(spelled(default, default.trim_matches('\''))),
    };
    let extra = match column.kind {
        Kind::Id => Some("auto_increment"),
        Kind::DateTime if !is_mariadb => Some("DEFAULT_GENERATED"),
        _ => None,
    };
    let collation = matches!(column.kind, Kind::Varchar(_) | Kind::Text | Kind::Enum(_)).then_some(COLLATION);
    let nullable = if column.unset == Unset::Null { "YES" } else { "NO" };
    json!({ "part": "column", "owner": owner, "column": column.name, "kind": kind, "nullable": nullable, "default": default, "extra": extra, "collation": collation })
}

pub fn script_healthy_database(host: &mut Host) {
    for purpose in ["schema", "schema and version", "weapon table"] {
        host.answer(purpose, schema(MARIADB).into());
    }
    script_facts(host, &[]);
    host.script("charges present", |effect| {
        Reply::Value(
            (1..=effect["statement"]["query"].as_str().unwrap().matches("X'").count())
                .map(|place| json!({ "place": place }))
                .collect(),
        )
    });
    host.answer("session", json!([{ "version": MARIADB, "name": "fivem", "account": "mdt@%", "mode": "" }]));
    host.script("quoting", |effect| Reply::Value(json!([{ "probe": effect["statement"]["values"][0] }])));
    host.answer("grants", json!([{ "Grants": "GRANT ALL PRIVILEGES ON `fivem`.* TO `mdt`@`%`" }]));
}

/// The version is on record, and every fact not named is 0.
pub fn script_facts(host: &mut Host, facts: &[(&str, i64)]) {
    let facts = facts.iter().chain(&[("highest vx_mdt_versions version", 1)]);
    host.answer("schema facts", facts.map(|(fact, answer)| json!({ "fact": fact, "answer": answer })).collect());
}

/// A weapon table whose rows have these models, and the serials S1, S2 and so on.
pub fn script_weapons(host: &mut Host, models: &[&str]) {
    let mut distinct = models.to_vec();
    distinct.sort_unstable();
    distinct.dedup();
    let copies = |model| models.iter().filter(|other| **other == model).count();
    let values =
        distinct.iter().map(|model| json!({ "value": model, "copies": copies(*model), "remaining": distinct.len() }));
    host.answer("weapon values", values.collect());
    let rows = models
        .iter()
        .zip(1..)
        .map(|(model, key)| json!({ "row_key": key, "value": model, "serial_text": format!("S{key}") }));
    host.answer("unmatched weapons", rows.collect());
    host.answer("rows changed", json!([{ "row_count": 1 }]));
}

pub fn cars(count: usize) -> Vec<Value> {
    (0..count).map(|number| json!([format!("car{number}"), format!("Car {number}"), "Vapid"])).collect()
}

pub fn page_of(vehicles: &[Value], request: &Value) -> Value {
    let [first, count] = ["first", "count"].map(|name| usize::try_from(request[name].as_u64().unwrap()).unwrap());
    let page: Vec<_> = vehicles.iter().skip(first - 1).take(count).collect();
    json!({ "token": request["token"], "total": vehicles.len(), "vehicles": page })
}

pub fn script_game(host: &mut Host, vehicles: Vec<Value>) {
    host.script("askClient", move |effect| Reply::Value(page_of(&vehicles, &effect["request"]).to_string().into()));
}
