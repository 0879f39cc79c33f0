//! The planner on `information_schema` rows in each server's spelling. For MySQL 8 this is the only check of them.

use serde_json::{Value, json};

use crate::host::rows::{self, MARIADB, MYSQL};
use crate::host::{Host, Reply, assert_has};

fn host_with(schema: Vec<Value>, facts: &[(&str, i64)]) -> Host {
    let mut host = Host::started();
    rows::script_schema(&mut host, move || schema.clone());
    rows::script_facts(&mut host, facts);
    host
}

fn planned(schema: Vec<Value>, facts: &[(&str, i64)]) -> Vec<String> {
    let output = host_with(schema, facts).run("mdt_runmigration --dry-run");
    output.lines().filter_map(|line| line.strip_prefix("  - ")).map(str::to_owned).collect()
}

fn without(version: &str, part: &str, owner: &str, column: &str) -> Vec<Value> {
    let is_gone = |row: &Value| row["part"] == part && row["table"] == owner && row["column"] == column;
    rows::schema(version).into_iter().filter(|row| !is_gone(row)).collect()
}

fn with_status(version: &str, changes: &Value) -> Vec<Value> {
    let mut schema = rows::schema(version);
    let status = schema.iter_mut().find(|row| row["column"] == "status").unwrap();
    status.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    schema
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
fn both_servers_get_the_same_plain_ddl() {
    for version in [MARIADB, MYSQL] {
        assert_eq!(
            planned(without(version, "column", "vx_mdt_staff", "callsign"), &[]),
            ["ALTER TABLE `vx_mdt_staff` ADD COLUMN `callsign` VARCHAR(50) NULL AFTER `status`;"]
        );
        assert_eq!(
            planned(without(version, "index", "vx_mdt_weapons", "serial"), &[]),
            ["ALTER TABLE `vx_mdt_weapons` ADD UNIQUE KEY `serial` (`serial`);"]
        );
    }
}

#[test]
fn enum_values_are_appended_and_the_rest_of_the_column_is_kept() {
    for (version, default) in [(MARIADB, "'it''s, ok'"), (MYSQL, "it's, ok")] {
        let changes = json!({ "kind": "enum('fired','it''s, ok','ACTIVE')", "default": default, "comment": "mine" });
        let expected = "ALTER TABLE `vx_mdt_staff` MODIFY COLUMN `status` ENUM('fired', 'it''s, ok', 'ACTIVE', \
                        'inactive', 'on_leave', 'suspended', 'terminated') COLLATE utf8mb4_unicode_ci NOT NULL \
                        DEFAULT 'it''s, ok' COMMENT 'mine';";
        assert_eq!(planned(with_status(version, &changes), &[]), [expected]);
    }
}

#[test]
fn a_definition_that_cannot_be_copied_is_left_to_the_owner() {
    for changes in [json!({ "kind": "enum('active','?')" }), json!({ "kind": "enum('active')", "extra": "INVISIBLE" })]
    {
        let mut host = host_with(with_status(MYSQL, &changes), &[]);
        assert_has(&host.run("mdt_runmigration"), "cannot be copied safely");
        assert!(host.transactions().is_empty());
    }
}

#[test]
fn a_default_of_a_column_widened_to_text_becomes_an_expression() {
    let mut schema = rows::schema(MYSQL);
    let permissions = schema.iter_mut().find(|row| row["column"] == "permissions").unwrap();
    (permissions["kind"], permissions["default"]) = ("varchar(255)".into(), "[]".into());
    assert!(planned(schema, &[])[0].ends_with("`permissions` TEXT COLLATE utf8mb4_unicode_ci NULL DEFAULT ('[]');"));
}

#[test]
fn mysql_gets_no_foreign_key_over_orphans() {
    let orphans = [("orphans vx_mdt_staff rank_id", 2)];
    let adds_key = |version| {
        planned(without(version, "key", "vx_mdt_staff", "rank_id"), &orphans).concat().contains("ADD CONSTRAINT")
    };
    assert!(adds_key(MARIADB) && !adds_key(MYSQL));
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
        schema.iter_mut().filter(|row| row["part"] == "table").for_each(|table| table["next_id"] = cached.into());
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
        json!({ "part": "table", "table": "players", "engine": "InnoDB" }),
        json!({ "part": "column", "table": "players", "column": "mdt_first_name", "extra": "VIRTUAL GENERATED INVISIBLE", "expression": expression }),
    ];
    let mut host = host_with([&rows::schema(MYSQL), &players[..]].concat(), &[]);
    host.config = json!({ "migration": { "frameworkColumns": false } });
    assert_has(&host.run("mdt_runmigration --dry-run"), "  - ALTER TABLE `players` DROP COLUMN `mdt_first_name`;");
}

#[test]
fn old_servers_get_a_clear_message() {
    let versions = [
        ("10.3.39-MariaDB", false),
        ("5.5.5-10.4.32-MariaDB", true),
        ("11.4.2-MariaDB-log", true),
        ("5.7.44-log", false),
        ("8.0.22", false),
        ("8.0.23", true),
        ("9.1.0", true),
    ];
    for (version, is_supported) in versions {
        let mut host = host_with(rows::schema(version), &[]);
        assert_has(
            &host.run("mdt_runmigration"),
            if is_supported { "up to date" } else { "too old. Upgrade it to MariaDB 10.4 or MySQL 8.0.23" },
        );
    }
}
