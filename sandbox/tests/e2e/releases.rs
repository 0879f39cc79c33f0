//! What each release stored opens whole. `tests/releases/N` was written by release N itself, and is never edited.

use std::fs;

use sandbox::{Database, checkout};

use crate::migration::UP_TO_DATE;
use crate::server::{Server, assert_has, contents};

fn read(file: &str) -> String {
    fs::read_to_string(checkout().join("sandbox/tests/releases").join(file)).unwrap()
}

/// Starts on release 1's database, KVP and files, and checks that the start loses no row.
pub fn upgraded() -> Server {
    let database = Database::for_test();
    database.connect().sql(&read("1/dump.sql"));
    let before = contents(&database);
    let mut server = Server::on(database, |builder| {
        let files = ["config.lua", "data/vehicles.json", "data/weapons.json"].into_iter();
        files
            .fold(builder, |builder, file| builder.write_file(file, read(&format!("1/{file}"))))
            .not_started("mdt_admin")
    });
    let kvp: serde_json::Value = serde_json::from_str(&read("1/kvp.json")).unwrap();
    for (key, value) in kvp["mdt_admin"].as_object().unwrap() {
        server.set_kvp(key, value.as_str());
    }
    let output = server.run("ensure mdt_admin");
    assert_eq!(before.iter().map(|(_, rows)| rows.len()).sum::<usize>(), 254);
    server.assert_keeps(&before, &output);
    assert_eq!(server.run("mdt_runmigration"), UP_TO_DATE);
    server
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
    let mut server = upgraded();
    server.run_all(&[
        &format!(":lua SHOW = load({:?})()", read("show.lua")),
        ":join 1 AB12CD34 Maya Reyes police",
        ":join 2 EF56GH78 Жанна O'Neil police",
    ]);
    let transcript = read("1/exports.txt");
    let calls = transcript.lines().filter_map(|line| line.strip_prefix("> "));
    let replayed: Vec<_> =
        calls.map(|call| format!("> {call}\n{}\n", server.lua(&format!("SHOW(mdt:{call})")))).collect();
    assert_eq!(replayed.concat(), transcript);
}
