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

#[test]
fn a_plan_that_another_server_overtook_is_made_again() {
    for unique_indexes in [true, false] {
        let mut server = Server::boot();
        let mut other = Sandbox::builder(server.database.url()).boot().unwrap();
        if !unique_indexes {
            server.sql(
                "ALTER TABLE vx_mdt_departments DROP INDEX job; ALTER TABLE vx_mdt_staff DROP INDEX \
                 identifier_department",
            );
        }
        server.inject(Fault::HoldAnswer, "s.identifier =");
        server.run("mdt_setadmin A police");
        assert_has(&other.run("mdt_setadmin A police"), "Promoted");
        server.release();
        assert_has(&server.finish(), "already an active admin");
        assert_eq!(server.value(COUNTS), "1|1|1|3");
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
