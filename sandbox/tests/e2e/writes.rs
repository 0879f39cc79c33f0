//! A write that reports success is stored, once.

use std::time::Duration;

use sandbox::{Fault, MariaDb, Sandbox};

use crate::server::{Server, assert_has};

const JOIN: &str = ":join 1 AB12CD34 Maya Reyes police";
const COUNT_RANK_CHANGES: &str =
    ":lua COUNT = 0 AddEventHandler('mdt_admin:rankChanged', function() COUNT = COUNT + 1 end)";

#[test]
fn without_autocommit_writes_are_stored_and_reads_are_fresh() {
    let mariadb = MariaDb::start(&["--autocommit=0"]).unwrap();
    let mut server = Server::on(mariadb.create_database(), |builder| builder.framework("none"));
    server.run_all(&[
        "mdt_setadmin license:aa police",
        ":join 1 license:aa Maya Reyes police",
        ":buy 1 weapon_pistol S1",
    ]);
    server.lua(
        "mdt:registerWeapon({ serial = 'S2', model = 'SMG' }), mdt:createOfficer('B', 1), mdt:deleteOfficer('B', 1)",
    );
    assert_eq!(server.models(), ["weapon_pistol", "weapon_smg"]);
    assert_eq!(
        server.rows("SELECT first_name, status FROM vx_mdt_staff ORDER BY id"),
        ["Maya Reyes|active", "|terminated"]
    );
    for (status, is_admin) in [("fired", false), ("active", true), ("fired", false)] {
        server.sql(&format!("UPDATE vx_mdt_staff SET status = '{status}'"));
        server.run(":wait 61");
        assert_eq!(server.is_admin(1), is_admin);
    }
    server.expect("mdt_doctor", "PROBLEM: The database has autocommit off");
    server.sql("SET lock_wait_timeout = 1; ALTER TABLE vx_mdt_staff DROP callsign");
    server.expect("mdt_runmigration", "now up to date");
}

#[test]
fn a_weapon_whose_owner_came_under_another_key_is_warned_of_once() {
    let mut server = Server::boot();
    let mut register = |fields: &str| server.lua(&format!("mdt:registerWeapon({{ model = 'SMG', {fields} }}).serial"));
    assert_eq!(register("serial = 'A', owner = 'X', note = 1"), "A");
    assert_has(
        &register("serial = 'B', citizenid = 'X'"),
        "sandbox registered the weapon B with no owner. registerWeapon takes the character id as owner, and ignores: \
         citizenid.",
    );
    assert_eq!(register("serial = 'C', citizenid = 'X'"), "C");
}

#[test]
fn purchases_during_an_outage_are_registered_after_it_even_across_a_restart() {
    let mariadb = MariaDb::start(&[]).unwrap();
    let mut server = Server::on(mariadb.create_database(), |builder| builder);
    server.run(JOIN);
    mariadb.kill();
    let output = server.run_all(&[":buy 1 weapon_pistol S1", ":wait 20", ":buy 1 weapon_smg S2", ":wait 600"]);
    assert_eq!(output.matches("is not registered yet").count(), 2, "{output}");
    server.run_all(&[":restart", ":wait 3600"]);
    mariadb.start_again().unwrap();
    server.expect(":wait 90", "The writes that were waiting for the database are done.");
    assert_eq!(server.rows("SELECT serial, owner FROM vx_mdt_weapons ORDER BY id"), ["S1|AB12CD34", "S2|AB12CD34"]);
    assert_eq!(server.kvp()["backlog"], "[]");
}

#[test]
fn identical_updates_at_once_announce_one_change() {
    let mut server = Server::boot();
    server.run_all(&["mdt_setadmin CHIEF police", ":lua exports.mdt_admin:createOfficer('A', 1)", COUNT_RANK_CHANGES]);
    server.run(
        ":lua for _ = 1, 5 do CreateThread(function() assert(exports.mdt_admin:updateOfficer('A', 1, { rank_id = 1 \
         }).rank_id == 1) end) end",
    );
    assert_eq!(server.lua("COUNT"), "1");

    let mut other = Sandbox::builder(server.database.url()).boot().unwrap();
    let demote = ":lua exports.mdt_admin:updateOfficer('A', 1, { rank_id = false }).id";
    server.inject(Fault::HoldAnswer, "vx_mdt_staff");
    server.run(demote);
    other.run(demote);
    server.release();
    server.wait(Duration::from_secs(1));
    assert_eq!(server.lua("COUNT"), "1");
}
