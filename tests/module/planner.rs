//! The migration on `information_schema` rows in each server's spelling. For MySQL 8, only this reads such rows.

use serde_json::{Value, json};

use crate::host::rows::{self, MARIADB, MYSQL};
use crate::host::{Host, Reply, assert_has};

fn host_with(schema: Vec<Value>, facts: &[(&str, i64)]) -> Host {
    let mut host = Host::started();
    rows::script_schema(&mut host, move || schema.clone());
    rows::script_facts(&mut host, facts);
    host
}

fn without(version: &str, part: &str, owner: &str, column: &str) -> Vec<Value> {
    let is_gone = |row: &Value| row["for"] == part && row["table"] == owner && row["column"] == column;
    rows::schema(version).into_iter().filter(|row| !is_gone(row)).collect()
}

#[test]
fn a_fresh_schema_plans_nothing() {
    for version in [MARIADB, MYSQL] {
        let mut host = host_with(rows::schema(version), &[]);
        assert_eq!(
            host.run("mdt_runmigration"),
            "[mdt_runmigration] The database is up to date. Nothing was changed.\n"
        );
        assert!(host.transactions().is_empty());
    }
}

#[test]
fn mysql_has_its_lock_wait_shortened_and_put_back() {
    let mut host = host_with(without(MYSQL, "index", "vx_mdt_weapons", "owner"), &[]);
    host.script("schema change", |_| Reply::Error("Lock wait timeout exceeded", Some(1205)));
    host.kvp.clear();
    assert_has(&host.run("mdt_runmigration"), "not finished");
    let restore = "SET SESSION lock_wait_timeout = DEFAULT";
    assert_eq!(
        host.transactions(),
        [["SET SESSION lock_wait_timeout = 2", "ALTER TABLE `vx_mdt_weapons` ADD KEY `owner` (`owner`)", restore]]
    );
    assert!(host.of_kind("query").iter().any(|query| query["statement"]["query"] == restore));
    assert!(host.kvp.is_empty());
}

#[test]
fn mysqls_cached_counter_is_never_trusted() {
    let definition = |options: &str| json!([{ "Create Table": format!("CREATE TABLE t (\n  id int\n) {options}") }]);
    for (cached, options, is_raised) in [
        ("20", "ENGINE=InnoDB COMMENT='not AUTO_INCREMENT=20 '", true),
        ("20", "ENGINE=InnoDB AUTO_INCREMENT=8", true),
        ("1", "ENGINE=InnoDB AUTO_INCREMENT=9", false),
    ] {
        let mut schema = rows::schema(MYSQL);
        schema.iter_mut().filter(|row| row["for"] == "table").for_each(|table| table["next_id"] = cached.into());
        let mut host = host_with(schema, &[("highest vx_mdt_staff rank_id", 8)]);
        host.answer("table counter", definition(options));
        assert_has(&host.run("mdt_runmigration"), "up to date");
        let raise = "ALTER TABLE `vx_mdt_ranks` AUTO_INCREMENT=9".to_owned();
        assert_eq!(host.transactions().concat().contains(&raise), is_raised, "{options}");
    }
}

#[test]
fn our_generated_columns_are_known_in_mysqls_spelling() {
    let expression = r"(case when json_valid(`charinfo`) then left(json_unquote(json_extract(`charinfo`,_utf8mb4\'$.firstname\')),100) end)";
    let players = [
        json!({ "for": "table", "table": "players", "name": "players", "engine": "InnoDB" }),
        json!({ "for": "column", "table": "players", "column": "mdt_first_name", "extra": "VIRTUAL GENERATED INVISIBLE", "expression": expression }),
    ];
    let mut host = host_with([&rows::schema(MYSQL), &players[..]].concat(), &[]);
    host.config = json!({ "migration": { "frameworkColumns": false } });
    assert_has(&host.run("mdt_runmigration --dry-run"), "  - ALTER TABLE `players` DROP COLUMN `mdt_first_name`;");
}

#[test]
fn an_old_server_stops_the_command() {
    let mut host = host_with(rows::schema("5.7.44-log"), &[]);
    assert_has(&host.run("mdt_runmigration"), "too old. Upgrade it to MariaDB 10.4 or MySQL 8.0.23");
}
