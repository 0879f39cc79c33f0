//! Rows as a database and a game client would give them.

#[path = "../../../src/rules/migration/tests/spelling.rs"]
mod spelling;

use mdt_admin::schema::{COLLATION, Column, ColumnDefault, ColumnType, MARK, TABLES};
use serde_json::{Value, json};

use self::spelling::{SpelledColumn, spell};
use super::{Host, Reply, render};

pub const MARIADB: &str = "10.11.6-MariaDB-0+deb12u1";
pub const MYSQL: &str = "8.0.36";

/// A fresh schema, in the spelling of that server's `information_schema`.
pub fn schema(version: &str) -> Vec<Value> {
    let mut rows = vec![json!({ "for": "server", "version": version, "database": "fivem" })];
    for table in TABLES {
        let owner = table.name;
        rows.push(json!({ "for": "table", "table": owner, "name": owner, "engine": "InnoDB", "collation": COLLATION, "row_format": "Dynamic", "next_id": 1, "comment": MARK }));
        rows.extend(table.columns.iter().map(|column| describe(owner, column, version.contains("MariaDB"))));
        for (place, index) in table.indexes.iter().enumerate() {
            let name = if place == 0 { "PRIMARY" } else { index.name };
            rows.extend(index.columns.iter().zip(1..).map(|(column, number)| {
                json!({ "for": "index", "table": owner, "name": name, "column": column, "place": number, "is_unique": index.unique })
            }));
        }
        rows.extend(table.references.iter().filter_map(|reference| {
            Some(json!({ "for": "key", "table": owner, "name": reference.foreign_key.as_ref()?.name, "column": reference.column, "parent": reference.parent }))
        }));
    }
    rows
}

fn describe(owner: &str, column: &Column, is_mariadb: bool) -> Value {
    let SpelledColumn { kind, nullable, default, extra, collation } = spell(column, is_mariadb);
    json!({ "for": "column", "table": owner, "column": column.name, "kind": kind, "nullable": nullable, "default": default, "extra": extra, "collation": collation })
}

/// Answers each query of an inspection with its own parts of what `schema` gives at the time.
pub fn script_schema(host: &mut Host, schema: impl Fn() -> Vec<Value> + Clone + 'static) {
    for (purpose, part) in [
        ("server", "server"),
        ("schema tables", "table"),
        ("schema columns", "column"),
        ("schema indexes", "index"),
        ("schema keys", "key"),
    ] {
        let schema = schema.clone();
        host.script(purpose, move |effect| {
            let query = render(&effect["statement"]);
            let quoted: Vec<_> = query.split('\'').collect();
            let is_asked = |row: &Value| row["table"].as_str().is_none_or(|table| quoted.contains(&table));
            Reply::Value(schema().into_iter().filter(|row| row["for"] == part && is_asked(row)).collect())
        });
    }
}

pub fn script_healthy_database(host: &mut Host) {
    let healthy = schema(MARIADB);
    script_schema(host, move || healthy.clone());
    script_facts(host, &[]);
    host.script("free id", |effect| {
        let query = render(&effect["statement"]);
        let ids = [("departments", 5), ("ranks", 20), ("staff", 31)];
        let id = ids.iter().find(|(table, _)| query.contains(&format!("'vx_mdt_{table}'"))).map_or(1, |(_, id)| *id);
        Reply::Value(json!([{ "version": MARIADB, "unused": id }]))
    });
    host.answer("next history id", json!([{ "id": 1, "can_roll_back": true }]));
    host.script("charges present", |effect| {
        let asked = effect["statement"]["query"].as_str().unwrap().matches("X'").count();
        Reply::Value(json!([{ "value": (1..=asked).map(|place| place.to_string()).collect::<Vec<_>>().join(",") }]))
    });
    host.answer("session", json!([{ "version": MARIADB, "database": "fivem", "account": "mdt@%", "mode": "" }]));
    host.script("quoting", |effect| Reply::Value(json!([{ "value": effect["statement"]["values"][0] }])));
    host.answer("grants", json!([{ "Grants": "GRANT ALL PRIVILEGES ON `fivem`.* TO `mdt`@`%`" }]));
}

/// The department, ranks and records that a change finds. Each row's `for` is the purpose of its query.
pub fn script_roster(host: &mut Host, found: &[Value]) {
    for purpose in ["department", "ranks", "staff"] {
        host.answer(purpose, found.iter().filter(|row| row["for"] == purpose).cloned().collect());
    }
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
    let rows =
        models.iter().zip(1..).map(|(model, key)| json!({ "key": key, "value": model, "serial": format!("S{key}") }));
    host.answer("unmatched weapons", rows.collect());
    host.answer("rows changed", json!([{ "value": 1 }]));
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
