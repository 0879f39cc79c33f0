//! `mdt_setadmin` as a whole: a snapshot in, lines and writes out. Its rules have their own tests beside them.

use serde_json::{Value, json};

use crate::host::{Host, Reply, assert_has, rows};

fn department() -> Value {
    json!({ "for": "department", "id": "4", "job": "police" })
}

fn rank(id: i64, name: &str, priority: i64, permissions: &str) -> Value {
    json!({ "for": "ranks", "department_id": "4", "id": id, "name": name, "priority": priority, "permissions": permissions })
}

fn chief() -> Value {
    rank(7, "Chief", 9, r#"["*"]"#)
}

fn staff(rank_id: Option<i64>, status: &str) -> Value {
    json!({ "for": "staff", "id": "30", "identifier": "AB12", "department_id": "4", "job": "police", "rank_id": rank_id, "status": status })
}

fn host_with(snapshot: &[Value]) -> Host {
    let mut host = Host::started();
    rows::script_roster(&mut host, snapshot);
    host.answer("characters", json!([{ "id": "AB12", "first_name": "Saved", "last_name": "Name" }]));
    host
}

/// `writes` leaves the bookkeeping out.
#[track_caller]
fn check(host: &mut Host, job: &str, lines: &[&str], writes: &[&str]) {
    let output = host.run(&format!("mdt_setadmin ab12 {job}"));
    assert_eq!(output.lines().map(|line| line.strip_prefix("[mdt_setadmin] ").unwrap()).collect::<Vec<_>>(), lines);
    let transactions = host.transactions();
    assert_eq!(transactions.len(), usize::from(!writes.is_empty()));
    let is_bookkeeping =
        |statement: &str| ["_history", "_jobs", "as_planned"].iter().any(|part| statement.contains(part));
    let written = transactions.concat().into_iter().filter(|statement| !is_bookkeeping(statement));
    let written = written.map(|statement| statement.replace('`', ""));
    let without_columns = |statement: String| match statement.split_once(" (").zip(statement.split_once(") VALUES")) {
        Some(((table, _), (_, values))) => format!("{table}{values}"),
        None => statement,
    };
    assert_eq!(written.map(without_columns).collect::<Vec<_>>(), writes);
}

const OFFLINE: &str = "The player is offline, and gets the rank at their next join.";
const TO_CHIEF: &str = "Promoted AB12 to \"Chief\" in police.";
const SET_CHIEF: &str = "UPDATE vx_mdt_staff SET rank_id = 7 WHERE id IN (30)";

#[test]
fn a_department_only_in_the_config_is_created_with_its_defaults() {
    let mut host = host_with(&[]);
    host.config = json!({ "departments": { "Doj": {
        "type": "judge", "title": "Courts", "defaultTemplates": [{ "title": "Ruling", "content": "Held:" }], "defaultLicenses": ["Bar", "Notary"],
    } } });
    let lines = [
        "Created department Doj (Courts) with 1 template(s) and 2 licence(s).",
        "Created rank \"Admin\" in Doj, with every permission and priority 100.",
        "Created a staff record for AB12 with the placeholder name Admin Recovery.",
        "Promoted AB12 to \"Admin\" in Doj.",
        OFFLINE,
    ];
    let writes = [
        "INSERT INTO vx_mdt_departments (5, 'Doj', 'Courts', 'judge', 0)",
        "INSERT INTO vx_mdt_templates (1, 5, 'Ruling', 'Held:')",
        "INSERT INTO vx_mdt_licenses (1, 5, 'Bar', ''), (2, 5, 'Notary', '')",
        "INSERT INTO vx_mdt_ranks (20, 5, 'Admin', 100, '[\"*\"]', NULL, NULL)",
        "INSERT INTO vx_mdt_staff (31, 'AB12', 5, 20, 'Admin', 'Recovery', 'active', NULL, NULL, 0)",
    ];
    check(&mut host, "DOJ", &lines, &writes);
}

#[test]
fn a_department_in_the_database_is_used_whatever_the_config_says() {
    for config in
        [json!({ "departments": [] }), json!({ "departments": { "police": { "type": "navy" } } }), json!("nonsense")]
    {
        let mut host = host_with(&[department(), chief(), staff(None, "active")]);
        host.config = config;
        check(&mut host, "POLICE", &[TO_CHIEF, OFFLINE], &[SET_CHIEF]);
    }
}

#[test]
fn a_department_in_neither_lists_the_known_jobs() {
    let mut host = host_with(&[]);
    host.answer("departments", json!([{ "id": 1, "job": "sasp" }]));
    let refusal = "There is no department for the job \"taxi\". Known jobs: ambulance, bcso, police, sasp. Use one of \
                   those, or add it to departments in config.lua. Nothing was changed.";
    check(&mut host, "taxi", &[refusal], &[]);
}

#[test]
fn an_online_player_gets_their_real_name_and_their_bags_at_once() {
    let mut host = host_with(&[department(), chief()]);
    host.join(3, "AB12", "police");
    let mut record = staff(Some(7), "active");
    record["own_rank_id"] = 7.into();
    host.answer("online staff", json!([record]));
    let lines =
        ["Created a staff record for AB12 with the name Jo Doe.", TO_CHIEF, "Player 3 is online and has the rank now."];
    check(
        &mut host,
        "police",
        &lines,
        &["INSERT INTO vx_mdt_staff (31, 'AB12', 4, 7, 'Jo', 'Doe', 'active', NULL, NULL, 0)"],
    );
    let bags = json!({ "mdt_ranks": { "police": 7 }, "mdt_dep_id": 4, "mdt_rank_id": 7, "mdt_can_check_plates": true });
    assert_eq!(host.of_kind("publishPlayer")[0]["bags"], bags);
}

#[test]
fn an_admin_already_is_left_alone() {
    let mut host = host_with(&[department(), chief(), staff(Some(7), "active")]);
    check(
        &mut host,
        "police",
        &["AB12 is already an active admin of police (rank \"Chief\"). Nothing was changed."],
        &[],
    );
    assert!(host.of_kind("raiseEvent").is_empty());
}

#[test]
fn a_dry_run_writes_nothing() {
    let mut host = host_with(&[department(), chief(), staff(None, "fired")]);
    let lines = [
        "Would reactivate the staff record of AB12, which was fired.",
        "Would promote AB12 to \"Chief\" in police.",
        "Dry run: nothing was written.",
    ];
    check(&mut host, "police --dry-run", &lines, &[]);
}

#[test]
fn identifiers_stay_text_and_are_never_cut() {
    let mut host = host_with(&[department(), chief()]);
    host.answer("characters", json!([]));
    for identifier in ["007", "1e3", &"é".repeat(100)] {
        assert_has(&host.run(&format!("mdt_setadmin {identifier} police")), "No qbx_core character matches");
        assert_has(&host.transactions().concat().concat(), &format!("(31, '{identifier}', 4"));
    }
    assert_has(
        &host.run(&format!("mdt_setadmin {} police", "x".repeat(101))),
        "too long: 101 characters, and the limit is 100",
    );
    assert!(host.transactions().is_empty());
}

#[test]
fn a_lost_race_is_planned_again_but_not_for_ever() {
    for errno in [1062, 1213, 1467] {
        let mut host = host_with(&[department(), chief()]);
        host.script("change", move |_| Reply::Error("Lost the race", Some(errno)));
        assert_has(&host.run("mdt_setadmin AB12 police"), "Lost the race. Nothing was changed.");
        assert_eq!(host.transactions().len(), 4);
    }
}
