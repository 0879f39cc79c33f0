use std::sync::Barrier;

use sandbox::{Database, Fault, Sandbox};

use crate::server::{Server, assert_has};

const COUNTS: &str = "SELECT (SELECT COUNT(*) FROM vx_mdt_departments), (SELECT COUNT(*) FROM vx_mdt_ranks), (SELECT \
                      COUNT(*) FROM vx_mdt_staff), (SELECT COUNT(*) FROM vx_mdt_templates)";

#[test]
fn commands_typed_together_take_turns() {
    let mut server = Server::boot();
    server.add_weapons(&["Pistol"]);
    let output = server.run(
        "mdt_setadmin A police; mdt_setadmin A police; mdt_setadmin B police; mdt_fixweaponmodels; \
         mdt_fixweaponmodels; mdt_runmigration",
    );
    assert!(!output.contains("error"), "{output}");
    assert_eq!((server.value(COUNTS), server.last_change()), ("1|1|2|3".into(), "4".into()));
}

fn be_overtaken(unique_indexes: bool) -> Server {
    let mut server = Server::boot();
    let mut other = Sandbox::builder(server.database.url()).boot().unwrap();
    if !unique_indexes {
        server.sql(
            "ALTER TABLE vx_mdt_departments DROP INDEX job; ALTER TABLE vx_mdt_staff DROP INDEX identifier_department",
        );
    }
    server.inject(Fault::HoldAnswer, "s.identifier =");
    server.run("mdt_setadmin A police");
    assert_has(&other.run("mdt_setadmin A police"), "Promoted");
    server.release();
    assert_has(&server.finish(), "already an active admin");
    server
}

#[test]
fn a_plan_that_another_server_overtook_is_made_again() {
    for unique_indexes in [true, false] {
        assert_eq!(be_overtaken(unique_indexes).value(COUNTS), "1|1|1|3");
    }
}

#[test]
fn two_servers_start_and_promote_at_once_on_an_empty_database() {
    let database = Database::for_test();
    let together = Barrier::new(2);
    let race = || {
        let mut sandbox = Sandbox::builder(database.url()).framework("none").not_started("mdt_admin").boot().unwrap();
        let lines = [
            "ensure mdt_admin",
            "mdt_setadmin A police",
            "mdt_setadmin B bcso",
            ":lua exports.mdt_admin:createOfficer('C', 1)",
        ];
        lines.map(|line| (together.wait(), sandbox.run(line)).1).concat()
    };
    let outputs =
        std::thread::scope(|scope| [scope.spawn(race), scope.spawn(race)].map(|thread| thread.join().unwrap()))
            .concat();
    assert!(!outputs.contains("Database error") && !outputs.contains("not finished"), "{outputs}");
    let server = Server::on(database, |builder| builder);
    assert_eq!(
        (server.value(COUNTS), server.value("SELECT COUNT(*) FROM vx_mdt_charges")),
        ("2|2|3|5".into(), "230".into())
    );
}

/// The callsigns that the history says were set, in its order, with `!` for a suspension.
fn order_of_changes(server: &Server) -> Vec<String> {
    let summaries = server.rows("SELECT summary FROM vx_mdt_history WHERE id > 2 ORDER BY id");
    let mark = |summary: String| summary.split_once(" to ").map_or("!".to_owned(), |(_, callsign)| callsign.to_owned());
    summaries.into_iter().map(mark).collect()
}

#[test]
fn changes_are_saved_in_the_order_asked() {
    let mut server = Server::boot();
    server.run("mdt_setadmin A police");
    server.lua(
        "(function() for n = 1, 12 do CreateThread(function() mdt:updateOfficer('A', 1, { callsign = n }) end) end \
         end)()",
    );
    assert_eq!(order_of_changes(&server), (1..=12).map(|number| number.to_string()).collect::<Vec<_>>());
}

#[test]
fn a_change_does_not_overtake_a_hire_that_is_looking_its_character_up() {
    let mut server = Server::boot();
    server.run_all(&["mdt_setadmin A police", ":character B Tom Okafor police"]);
    server.lua(
        "CreateThread(function() mdt:createOfficer('B', 1) end), CreateThread(function() mdt:updateOfficer('B', 1, { \
         callsign = 'X' }) end)",
    );
    assert_eq!(server.value("SELECT first_name, callsign FROM vx_mdt_staff WHERE identifier = 'B'"), "Tom|X");
    server.run("mdt_setrank B police admin; mdt_setstatus B police suspended; mdt_setstatus B police on_leave");
    assert_eq!(server.value("SELECT rank_id, status FROM vx_mdt_staff WHERE identifier = 'B'"), "1|on_leave");
}

#[test]
fn the_console_goes_before_all_that_are_waiting() {
    let mut server = Server::boot();
    server.run("mdt_setadmin A police");
    server.inject(Fault::HoldAnswer, "INTO vx_mdt_history (");
    server.lua(
        "(function() for n = 1, 6 do CreateThread(function() mdt:updateOfficer('A', 1, { callsign = n }) end) end \
         end)()",
    );
    server.run("mdt_setstatus A police suspended");
    server.release();
    server.finish();
    assert_eq!(order_of_changes(&server), ["1", "!", "2", "3", "4", "5", "6"]);
}

#[test]
fn two_servers_that_write_in_a_loop_lose_nothing() {
    let mut server = Server::boot();
    server.run_all(&["mdt_setadmin A police", "mdt_setadmin B police"]);
    let url = server.database.url();
    let together = Barrier::new(2);
    let write = |own: &str| {
        let mut sandbox = Sandbox::builder(url).boot().unwrap();
        together.wait();
        let errors = sandbox.run(&format!(
            ":lua for n = 1, 30 do local mdt = exports.mdt_admin local failed = mdt:updateOfficer(n % 2 == 0 and 'A' \
             or '{own}', 1, {{ callsign = '{own}' .. n }}).error or mdt:createOfficer('{own}' .. n, 1).error if \
             failed then print('FAILED', failed) end end"
        ));
        (errors, sandbox.run(&format!("mdt_setstatus {own} police suspended")))
    };
    let outputs = std::thread::scope(|scope| {
        ["A", "B"].map(|own| scope.spawn(move || write(own))).map(|thread| thread.join().unwrap())
    });
    for (errors, suspension) in outputs {
        // oxmysql prints each transaction that lost a race, and the change is then made again.
        assert!(!errors.contains("FAILED"), "{errors}");
        assert_has(&suspension, "suspended in police");
    }
    assert_eq!(server.value("SELECT COUNT(*), (SELECT COUNT(*) FROM vx_mdt_staff) FROM vx_mdt_history"), "125|62");
}
