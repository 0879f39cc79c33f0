//! Each effect of each command fails in turn: with an error, with no answer, and with a late one.

use std::cell::Cell;
use std::rc::Rc;

use serde_json::{Value, json};

use crate::host::{Host, Reply, assert_has, rows};

pub struct Scenario {
    pub line: &'static str,
    /// Printed only if the work is done.
    success: &'static str,
    prepare: fn(&mut Host),
}

pub const SCENARIOS: [Scenario; 22] = [
    Scenario { line: "mdt_setadmin AB12 police", success: "Promoted", prepare: |_| {} },
    Scenario { line: "mdt_runmigration", success: "up to date", prepare: lose_an_index },
    Scenario {
        line: "mdt_fixweaponmodels",
        success: "Updated",
        prepare: |host| rows::script_weapons(host, &["Pistol", "Relic"]),
    },
    Scenario {
        line: "mdt_refresh_vehicle_cache",
        success: "Cached",
        prepare: |host| rows::script_game(host, rows::cars(450)),
    },
    Scenario { line: "mdt_undo 1", success: "Undid", prepare: |host| record(host, "mdt_setadmin") },
    Scenario { line: "mdt_undo 1", success: "Undid", prepare: |host| record(host, "mdt_fixweaponmodels") },
    Scenario { line: "mdt_undo --by rogue", success: "Undid", prepare: |host| record(host, "updateOfficer") },
    Scenario {
        line: "mdt_rollback police 1",
        success: "Rolled",
        prepare: |host| {
            staff(host);
            record(host, "updateOfficer");
            host.answer("first change since", json!([{ "first": 1 }]));
        },
    },
    Scenario { line: "mdt_editrank police cadet --grant records.view", success: "Gave rank", prepare: staff },
    Scenario {
        line: "mdt_importcharges mine.csv",
        success: "Imported",
        prepare: |host| drop(host.files.insert("data/mine.csv".into(), "title\nTheft".into())),
    },
    Scenario { line: "mdt_exportcharges", success: "Exported", prepare: |_| {} },
    Scenario { line: "mdt_lockout AB12", success: "Locked", prepare: staff },
    Scenario {
        line: "mdt_lockout AB12 --off",
        success: "Ended",
        prepare: |host| host.answer("lockouts", json!([{ "id": 1, "character_id": "AB12" }])),
    },
    Scenario { line: "mdt_roster", success: "  - police |", prepare: staff },
    Scenario { line: "mdt_roster police", success: "| AB12 |", prepare: staff },
    Scenario { line: "mdt_setrank AB12 police cadet", success: "Gave", prepare: staff },
    Scenario { line: "mdt_setstatus AB12 police fired", success: "Made", prepare: staff },
    Scenario { line: "mdt_setdepartment police --type ems", success: "Changed the type", prepare: staff },
    Scenario {
        line: "mdt_syncroster police",
        success: "Linked",
        prepare: |host| {
            host.answer("describeJob", json!({ "name": "police", "grades": [{ "level": 0, "name": "Recruit" }] }));
            host.answer("employees", json!([{ "id": "EF56", "main_job": "police", "grade": 0 }]));
        },
    },
    Scenario {
        line: "mdt_syncroster police --off",
        success: "Unlinked",
        prepare: |host| {
            rows::script_roster(host, &[json!({ "for": "department", "id": 4, "job": "police", "linked": 1 })]);
        },
    },
    Scenario { line: "mdt_history", success: "  - 1 |", prepare: |host| host.answer("history", json!([{ "id": 1 }])) },
    Scenario { line: "mdt_doctor", success: "with a model are valid", prepare: |_| {} },
];

impl Scenario {
    pub fn host(&self) -> Host {
        let mut host = Host::new();
        // Each scenario is played hundreds of times, and reading the shipped files would take most of that time.
        host.files.insert("data/charges.json".into(), r#"[{ "code": "PC-101", "title": "Threats" }]"#.into());
        host.files.insert("data/weapons.json".into(), r#"{ "weapon_pistol": "Pistol" }"#.into());
        host.files.insert("config.lua".into(), "return {}".into());
        assert_eq!(host.start(), "");
        host.join(3, "AB12", "police");
        (self.prepare)(&mut host);
        host
    }
}

fn lose_an_index(host: &mut Host) {
    let is_fixed = Rc::new(Cell::new(false));
    let fix = Rc::clone(&is_fixed);
    host.script("schema change", move |_| {
        fix.set(true);
        Reply::Value(true.into())
    });
    rows::script_schema(host, move || {
        rows::schema(rows::MARIADB).into_iter().filter(|row| is_fixed.get() || row["name"] != "owner").collect()
    });
}

fn staff(host: &mut Host) {
    let department = json!({ "for": "department", "id": 4, "job": "police", "type": "law" });
    let rank = json!({ "for": "ranks", "id": 7, "department_id": 4, "name": "Cadet" });
    let record = json!({ "for": "staff", "id": 30, "identifier": "AB12", "department_id": 4, "status": "active" });
    host.answer("departments", json!([department]));
    rows::script_roster(host, &[department, rank, record]);
}

fn record(host: &mut Host, command: &str) {
    host.answer("history entry", json!([{ "id": 1, "command": command, "row_count": 1 }]));
    host.answer(
        "repair journal",
        json!([{ "table": "vx_mdt_weapons", "key": "id", "serial": "serial", "model": "model" }]),
    );
    let cells = |status| json!({ "identifier": "AB12", "department_id": "4", "status": status }).to_string();
    let side = |is_after, status| json!({ "history_id": 1, "table_name": "vx_mdt_staff", "row_id": 30, "is_after": is_after, "cells": cells(status) });
    host.answer("changes", json!([{ "id": 1, "command": command, "department_id": 4 }]));
    host.answer("journal", json!([side(0, "fired"), side(1, "active")]));
    host.answer("present rows", json!([{ "id": 30, "json": cells("active") }]));
    host.answer("history", json!([{ "id": 1 }]));
    host.answer("rows changed", json!([{ "value": 1 }]));
}

fn awaited_effects(scenario: &Scenario) -> Vec<Value> {
    const UNAWAITED: [&str; 10] = [
        "sleep",
        "cancel",
        "print",
        "reply",
        "publish",
        "publishPlayer",
        "raiseEvent",
        "publishVehicles",
        "tellClient",
        "detachBridge",
    ];
    let mut host = scenario.host();
    assert_has(&host.run(scenario.line), scenario.success);
    let awaited: Vec<_> =
        host.effects.iter().filter(|effect| !UNAWAITED.contains(&effect["kind"].as_str().unwrap())).cloned().collect();
    assert_eq!(awaited.len(), host.awaited);
    awaited
}

fn check(fault: fn() -> Reply, is_answered: bool) {
    for scenario in &SCENARIOS {
        for (place, effect) in awaited_effects(scenario).iter().enumerate() {
            // The webhook is no part of a command: it is posted to afterwards, and has tests of its own.
            if effect["name"] == "mdt_admin:webhook" {
                continue;
            }
            let mut host = scenario.host();
            host.fault = Some((place, fault()));
            let output = host.run(scenario.line) + &host.wait(600);
            let context = format!("{} with {:.90} failing:\n{output}", scenario.line, effect.to_string());
            let kind = effect["kind"].as_str().unwrap();

            let name = scenario.line.split(' ').next().unwrap();
            assert!(
                output.lines().all(|line| line.starts_with(&format!("[{name}] ")) || line.starts_with("  - ")),
                "{context}"
            );
            let reasons = output
                .lines()
                .filter(|line| ["boom", "no answer", "did not answer"].iter().any(|reason| line.contains(reason)));
            assert_eq!(reasons.count(), 1, "one message gives the reason. {context}");
            if matches!(kind, "transaction" | "writeFile" | "askClient") {
                assert!(!output.contains(scenario.success), "a false success. {context}");
            }
            if kind == "transaction" {
                assert_eq!(output.contains("unknown whether"), !is_answered, "{context}");
            }
            assert_has(&host.run(scenario.line), scenario.success);
        }
    }
}

#[test]
fn an_error() {
    check(|| Reply::Error("boom", Some(1030)), true);
}

#[test]
fn a_broken_connection() {
    check(|| Reply::Error("boom", None), false);
}

#[test]
fn no_answer() {
    check(|| Reply::Silence, false);
}

#[test]
fn a_late_answer() {
    check(|| Reply::Late, false);
}

#[test]
fn a_start_without_the_database_says_so_once_and_catches_up() {
    let mut host = Host::new();
    host.script("server", |_| Reply::Silence);
    let output = host.start() + &host.wait(100);
    assert_eq!(output.lines().count(), 1);
    assert_has(&output, "no answer within 15 seconds");
    rows::script_healthy_database(&mut host);
    assert_eq!(host.wait(600), "[mdt_admin] The database answers again, and start-up has finished.\n");
}

#[test]
fn players_who_join_during_an_outage_are_loaded_after_it() {
    let mut host = Host::started();
    host.script("online staff", |_| Reply::Error("gone", None));
    assert_eq!((host.join(1, "A", "police") + &host.join(2, "B", "police") + &host.wait(40)).lines().count(), 1);
    assert!(host.of_kind("publishPlayer").is_empty());
    host.answer("online staff", json!([]));
    host.wait(20);
    assert_eq!(host.of_kind("publishPlayer").len(), 2);
}
