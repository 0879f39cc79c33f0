//! What each release stored opens whole. `tests/releases/N` was written by release N itself, and is never edited.

use std::fs;

use sandbox::{Database, checkout};

use crate::jobs::{live_job, set_grades};
use crate::link::rank_and_status;
use crate::migration::UP_TO_DATE;
use crate::server::{Server, assert_has};

fn read(file: &str) -> String {
    fs::read_to_string(checkout().join("sandbox/tests/releases").join(file)).unwrap()
}

/// A server with a release's database, KVP and files, on which `mdt_admin` has not started yet.
fn left_by(release: u8, framework: &str) -> Server {
    let database = Database::for_test();
    database.connect().sql(&read(&format!("{release}/dump.sql")));
    let mut server = Server::on(database, |builder| {
        let data = fs::read_dir(checkout().join(format!("sandbox/tests/releases/{release}/data"))).unwrap();
        let files =
            data.map(|file| format!("data/{}", file.unwrap().file_name().display())).chain(["config.lua".into()]);
        let builder =
            files.fold(builder, |builder, file| builder.write_file(&file, read(&format!("{release}/{file}"))));
        builder.framework(framework).not_started("mdt_admin")
    });
    let kvp: serde_json::Value = serde_json::from_str(&read(&format!("{release}/kvp.json"))).unwrap();
    for (key, value) in kvp["mdt_admin"].as_object().unwrap() {
        server.set_kvp(key, value.as_str());
    }
    server
}

/// Starts, and checks that the start keeps every one of that many rows.
fn start(mut server: Server, rows: usize) -> Server {
    let mut before = server.contents();
    let output = server.run("ensure mdt_admin");
    assert_eq!(before.iter().map(|(_, rows)| rows.len()).sum::<usize>(), rows);
    // The start compares linked jobs with the framework, and notes what it finds.
    before.retain(|(query, _)| !query.ends_with("vx_mdt_jobs"));
    server.assert_keeps(&before, &output);
    assert_eq!(server.run("mdt_runmigration"), UP_TO_DATE);
    server
}

fn upgraded() -> Server {
    start(left_by(1, "qbx"), 254)
}

/// Release 2 without its backlog, which changes rows at the start.
fn second_at_rest() -> Server {
    let mut server = left_by(2, "esx");
    server.set_kvp("backlog", None);
    start(server, 327)
}

/// Release 3, on a server with room for two jobs.
fn third() -> Server {
    let mut server = left_by(3, "qbx");
    server.run(":set qbx:max_jobs_per_player 2");
    start(server, 349)
}

/// Calls each export of a release's transcript, and compares the answers.
fn replay(server: &mut Server, release: u8, joins: [&str; 2]) {
    server.run(&format!(":lua SHOW = load({:?})()", read("show.lua")));
    server.run_all(&joins);
    let transcript = read(&format!("{release}/exports.txt"));
    let calls = transcript.lines().filter_map(|line| line.strip_prefix("> "));
    let replayed: Vec<_> =
        calls.map(|call| format!("> {call}\n{}\n", server.lua(&format!("SHOW(mdt:{call})")))).collect();
    // The upgrade has an entry in the history, so a retirement that waited gets the next number.
    assert_eq!(replayed.concat().replace("retired21:", "retired20:"), transcript);
}

#[test]
fn release_1_keeps_its_vehicle_names_and_generated_columns() {
    let mut server = upgraded();
    assert_eq!(server.lua("mdt:getVehicleLabel('car98')"), "Car 98");
    assert_has(&server.value("SHOW CREATE TABLE players"), "mdt_last_name");
}

#[test]
fn release_1s_changes_can_be_undone() {
    let mut server = upgraded();
    server.expect("mdt_history", "mdt_setadmin: Made JK90LM12 an admin of police");
    server.expect("mdt_undo 4", "restored 2 weapon row(s)");
    assert_eq!(server.models(), ["AP Pistol", "pistol ", "WEAPON_SMG", "Épée"]);
    server.expect("mdt_undo 3", "JK90LM12 has their former rank and status (fired) again");
    server.expect("mdt_undo 2", "removed the staff record that it made for AB12CD34");
    assert_eq!(
        server.rows("SELECT identifier, rank_id, status FROM vx_mdt_staff ORDER BY id"),
        ["EF56GH78|2|active", "JK90LM12|2|fired"]
    );
}

#[test]
fn every_export_of_release_1_answers_as_it_did() {
    replay(&mut upgraded(), 1, [":join 1 AB12CD34 Maya Reyes police", ":join 2 EF56GH78 Жанна O'Neil police"]);
}

#[test]
fn every_export_of_release_2_answers_as_it_did() {
    let mut server = left_by(2, "esx");
    server.run("ensure mdt_admin");
    replay(&mut server, 2, [":join 1 char1:aa Maya Reyes police:4", ":join 2 char1:bb Жанна O'Neil police:1"]);
}

#[test]
fn release_2s_backlog_is_worked_off() {
    let mut server = left_by(2, "esx");
    server.expect(
        "ensure mdt_admin",
        "1 staff record(s) and 1 weapon(s) of the old one now belong to retired21:char1:ff",
    );
    assert_eq!(
        server.rows("SELECT serial, owner FROM vx_mdt_weapons WHERE serial LIKE 'LATE%' OR serial = 'OLD1' ORDER BY 1"),
        ["LATE1|char1:bb", "LATE2|char1:ff", "OLD1|retired21:char1:ff"]
    );
    assert_eq!(server.kvp()["backlog"], "[]");
}

#[test]
fn release_2s_pending_job_changes_reach_the_framework() {
    let mut server = second_at_rest();
    server.run_all(&[
        ":join 1 char1:cc Zoë Müller police:1",
        ":join 2 char1:dd Tom Okafor police:1",
        ":join 3 char1:ee Ida Ek taxi:1",
        ":wait 661",
    ]);
    let job = |source| format!("exports.es_extended:getSharedObject().GetPlayerFromId({source}).job");
    let jobs = [1, 2, 3].map(|source| server.lua(&format!("{0}.name, {0}.grade", job(source))));
    assert_eq!(jobs, ["unemployed 0", "police 2", "police 0"]);
    assert_eq!(server.value("SELECT COUNT(owed_change) FROM vx_mdt_jobs WHERE character_id <> 'char1:00'"), "0");
}

#[test]
fn release_2s_changes_of_each_kind_can_be_undone() {
    let mut server = second_at_rest();
    server.expect("mdt_undo 14", "already undone, by change 15");
    for (change, query, restored) in [
        (19, "SELECT status FROM vx_mdt_staff WHERE identifier = 'char1:99'", "active"),
        (18, "SELECT COUNT(*) FROM vx_mdt_staff WHERE identifier = 'char1:ee'", "0"),
        (16, "SELECT status FROM vx_mdt_staff WHERE identifier = 'char1:cc'", "active"),
        (15, "SELECT undone_by FROM vx_mdt_history WHERE id = 14", "NULL"),
        (
            12,
            "SELECT GROUP_CONCAT(model ORDER BY id) FROM vx_mdt_weapons WHERE serial IN ('S3', 'S4')",
            "AP Pistol,Épée",
        ),
        (11, "SELECT title = 'Mission Row' FROM vx_mdt_departments", "0"),
        (10, "SELECT COUNT(*) FROM vx_mdt_weapons WHERE serial = 'S2'", "0"),
        (9, "SELECT flag FROM vx_mdt_weapons WHERE serial = 'S1'", "NULL"),
        (8, "SELECT fine FROM vx_mdt_charges WHERE code = 'PC-101'", "500"),
        (7, "SELECT callsign FROM vx_mdt_staff WHERE identifier = 'char1:bb'", "NULL"),
        (6, "SELECT grade FROM vx_mdt_ranks WHERE name = 'Lieutenant'", "3"),
        (5, "SELECT name FROM vx_mdt_ranks WHERE id = 2", "Officer"),
        (4, "SELECT COUNT(*) FROM vx_mdt_ranks WHERE name = 'Detective'", "0"),
    ] {
        assert_undo_restores(&mut server, change, query, restored);
    }
    server.expect("mdt_undo 3", "Undid change 3");
    server.expect("mdt_undo 2", "Undid change 2");
    assert_eq!(server.value("SELECT COUNT(*) FROM vx_mdt_departments WHERE linked"), "0");
}

#[test]
fn release_2_keeps_its_config_and_its_staging_table_goes_unmentioned() {
    let mut server = second_at_rest();
    server.run(":join 1 char1:aa Maya Reyes police:4");
    server.expect(":as 1 pd", "Mission Row");
    let output = server.run_all(&["mdt_doctor", "mdt_runmigration --dry-run", "mdt_syncroster police"]);
    assert!(!output.contains("staging"), "{output}");
    assert!(server.stats().queries.iter().all(|query| !query.contains("staging")));
    assert!(server.tables().contains(&"vx_mdt_staging".to_owned()));
}

#[test]
fn release_3s_table_of_incoming_charges_stays_and_goes_unmentioned() {
    let mut server = third();
    let output = server.run_all(&["mdt_doctor", "mdt_runmigration --dry-run", "mdt_undo 7"]);
    assert!(!output.contains("incoming"), "{output}");
    assert!(server.stats().queries.iter().all(|query| !query.contains("incoming")));
    assert!(server.tables().contains(&"vx_mdt_incoming_charges".to_owned()));
}

#[test]
fn every_export_of_release_3_answers_as_it_did() {
    replay(&mut third(), 3, [":join 1 AA11 Maya Reyes police:4", ":join 2 BB22 Жанна O'Neil police:1"]);
}

#[test]
fn release_3s_pending_jobs_of_each_kind_reach_the_framework() {
    let mut server = third();
    for (character, given, expected) in [
        ("CC33 Zoë Müller", None, ["Lieutenant|fired", ""]),
        ("DD44 Tom Okafor", None, ["Officer|active", "police:1"]),
        ("EE55 Ida Ek", None, ["Sergeant|active", "police:2"]),
        ("FF66 Noor Haddad", Some("police:2"), ["Officer|active", "police:1"]),
        ("GG77 Sam Berg", Some("police:2"), ["Sergeant|terminated", "taxi:1"]),
        ("HH88 Kai Lind", None, ["Officer|active", "taxi:1"]),
        ("JJ99 Rex Stone", None, ["Chief|active", ""]),
        ("LL11 Lena Fischer", None, ["", "taxi:2"]),
        ("MM22 Eva Holm", None, ["Sergeant|active", "police:2"]),
    ] {
        server.run(&format!(":join 1 {character} -"));
        if let Some(job) = given {
            server.run(&format!(":job 1 {job}"));
        }
        assert_eq!(
            [rank_and_status(&server, &character[..4]), live_job(&mut server, "qbx", 1)],
            expected,
            "{character}"
        );
        server.run(":drop 1");
    }
}

#[test]
fn release_3s_changes_of_each_kind_can_be_undone() {
    let mut server = third();
    for (change, query, restored) in [
        (19, "SELECT COUNT(*) FROM vx_mdt_lockouts", "0"),
        (18, "SELECT rank_id FROM vx_mdt_staff WHERE identifier = 'MM22'", "2"),
        (17, "SELECT status FROM vx_mdt_staff WHERE identifier = 'GG77'", "active"),
        (15, "SELECT COUNT(*) FROM vx_mdt_staff WHERE identifier = 'EE55'", "0"),
        (13, "SELECT status FROM vx_mdt_staff WHERE identifier = 'CC33'", "active"),
        (12, "SELECT COUNT(*) FROM vx_mdt_staff WHERE identifier = 'LL11'", "1"),
        (7, "SELECT COUNT(*), SUM(code = 'PC-111' AND fine = 3500) FROM vx_mdt_charges", "230|1"),
        (5, "SELECT plate FROM vx_mdt_plates", "ZZ999"),
    ] {
        assert_undo_restores(&mut server, change, query, restored);
    }
    for (character, job) in [
        ("JJ99 Rex Stone", "police:4"),
        ("MM22 Eva Holm", "police:1"),
        ("EE55 Ida Ek", "taxi:1"),
        ("CC33 Zoë Müller", "police:3"),
        ("LL11 Lena Fischer", "police:2"),
    ] {
        server.run(&format!(":join 1 {character} -"));
        assert_eq!(live_job(&mut server, "qbx", 1), job, "{character}");
    }
}

#[test]
fn release_3s_import_and_export_are_still_what_the_database_has() {
    let mut server = third();
    server.expect("mdt_importcharges penal.csv", "All 3 charge(s) of data/penal.csv are in the database already");
    server.expect("mdt_importcharges charges.csv", "All 232 charge(s) of data/charges.csv are in the database already");
    server.lua("mdt:updateCharge('T-1', { fine = 1 })");
    // Only the stored checksum tells that nobody has edited the file, so that it may be replaced.
    server.expect("mdt_exportcharges", "Exported 232 charge(s) to data/charges.csv");
}

#[test]
fn undoing_a_firing_of_release_2_that_has_not_reached_the_framework_leaves_the_job() {
    let mut server = second_at_rest();
    server.run_all(&["mdt_undo 16", ":join 1 char1:cc Zoë Müller -"]);
    assert_eq!(
        [rank_and_status(&server, "char1:cc"), live_job(&mut server, "esx", 1)],
        ["Constable|active", "police:1"]
    );
}

#[test]
fn release_3s_lockout_stays_one_characters_and_the_doctor_names_the_others() {
    let mut server = third();
    let join = ":join 1 KK00 Roy Stone police:1 abcdef01";
    server.run(join);
    assert_eq!(server.lua("mdt:isOfficer(1)"), "true");
    server.expect("mdt_lockout KK00 --off", "KK00 is not locked out");
    let note = "only JJ99 is locked out, and the same player also has KK00 (Roy Stone). To lock out the player, run: \
                mdt_lockout JJ99";
    server.expect("mdt_doctor", note);
    server.expect("mdt_lockout JJ99", "Widened the lockout of Rex Stone (JJ99)");
    assert_eq!((server.lua("mdt:isOfficer(1)"), live_job(&mut server, "qbx", 1)), ("false".into(), String::new()));
    assert!(!server.run("mdt_doctor").contains("same player"));
}

#[test]
fn release_3s_bare_grade_numbers_give_no_senior_grade_once_one_is_gone() {
    let mut server = third();
    server.run_all(&[":join 1 CC33 Zoë Müller -", ":drop 1"]);
    set_grades(&mut server, "qbx", "police", &["Recruit", "Sergeant", "Chief"]);
    server.run_all(&["mdt_syncroster police", "mdt_undo 13"]);
    for character in ["CC33 Zoë Müller", "EE55 Ida Ek"] {
        server.run(&format!(":join 1 {character} -"));
        assert_eq!(live_job(&mut server, "qbx", 1), "police:1", "{character}");
    }
}

/// The query must give `restored` after the undo, and not before it.
#[track_caller]
fn assert_undo_restores(server: &mut Server, change: u32, query: &str, restored: &str) {
    assert_ne!(server.value(query), restored, "{change}");
    server.expect(&format!("mdt_undo {change}"), &format!("Undid change {change}"));
    assert_eq!(server.value(query), restored, "{change}");
}
