use crate::server::{Server, assert_has};

const STAFF: &str = "SELECT identifier, first_name, last_name, status, rank_id FROM vx_mdt_staff";

#[test]
fn an_offline_player_gets_bags_and_a_real_name_at_the_next_join() {
    let mut server = Server::boot();
    server.expect("mdt_setadmin AB12CD34 Police", "Created department police");
    assert_eq!(server.rows(STAFF), ["AB12CD34|Admin|Recovery|active|1"]);
    assert_eq!(
        server.value("SELECT (SELECT COUNT(*) FROM vx_mdt_templates), (SELECT COUNT(*) FROM vx_mdt_licenses)"),
        "3|2"
    );
    server.run(":join 1 AB12CD34 Zoë O'Neil police");
    assert_eq!(server.rows(STAFF), ["AB12CD34|Zoë|O'Neil|active|1"]);
    assert_eq!(server.bags(1), r#"{"police":1} 1 1"#);
}

#[test]
fn a_dry_run_and_a_second_run_change_nothing() {
    let mut server = Server::boot();
    let before = server.dump();
    server.expect("mdt_setadmin AB12CD34 police --dry-run", "Would promote");
    assert_eq!(server.dump(), before);
    server.run("mdt_setadmin AB12CD34 police");
    let after = server.dump();
    server.expect("mdt_setadmin ab12cd34 POLICE", "Nothing was changed");
    assert_eq!(server.dump(), after);
}

#[test]
fn a_player_is_refused_even_with_the_ace() {
    let mut server = Server::boot();
    server.run(":join 1 AB12CD34 Maya Reyes police");
    server.expect(":as 1 mdt_setadmin AB12CD34 police", "Access denied");
    server.run("add_ace builtin.everyone command allow");
    let before = server.dump();
    assert_has(
        &server.expect(":as 1 mdt_setadmin AB12CD34 police", "Refused for player 1"),
        "only in the server console",
    );
    assert_eq!(server.dump(), before);
}

#[test]
fn awkward_identifiers_stay_text() {
    let mut server = Server::boot();
    let identifiers = ["007", "70000", "x'or'1'='1", "a?b\\", "Ж🚓"];
    for identifier in identifiers {
        server.expect(&format!("mdt_setadmin {identifier} police"), "Created a staff record");
    }
    assert_eq!(server.rows("SELECT identifier FROM vx_mdt_staff ORDER BY id"), identifiers);
}

#[test]
fn the_writes_are_one_transaction() {
    let mut server = Server::boot();
    server.sql(
        "CREATE TRIGGER refuse BEFORE INSERT ON vx_mdt_staff FOR EACH ROW SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = \
         'no hiring'",
    );
    server.expect("mdt_setadmin AB12CD34 police", "[mdt_setadmin] Database error: no hiring. Nothing was changed.");
    assert_eq!(
        server.value(
            "SELECT (SELECT COUNT(*) FROM vx_mdt_departments), (SELECT COUNT(*) FROM vx_mdt_ranks), (SELECT COUNT(*) \
             FROM vx_mdt_history)"
        ),
        "0|0|1"
    );
}

#[test]
fn it_reloads_everyones_permissions() {
    let mut server = Server::boot();
    server.run_all(&[":join 1 AB12CD34 Maya Reyes police", "mdt_setadmin AB12CD34 police"]);
    server.sql("UPDATE vx_mdt_ranks SET permissions = '[]'");
    server.expect("mdt_setadmin EF56GH78 police", "priority 101");
    assert_eq!(server.lua("mdt:hasPermission(1, 'reports.edit')"), "false");
}

#[test]
fn a_new_rank_never_takes_an_id_that_staff_still_hold() {
    let mut server = Server::boot();
    server.run_all(&[":join 1 CADET001 Cal Cadet police", "mdt_setadmin CADET001 police"]);
    server.sql(
        "DELETE FROM vx_mdt_history_staff; SET foreign_key_checks = 0; TRUNCATE vx_mdt_ranks; SET foreign_key_checks \
         = 1",
    );
    server.run("mdt_setadmin AB12CD34 police");
    assert_eq!(server.rows("SELECT id FROM vx_mdt_ranks"), ["2"]);
    assert_eq!(server.lua("mdt:hasPermission(1, 'x')"), "false");
}

#[test]
fn an_identifier_that_differs_only_in_accents_is_refused() {
    let mut server = Server::boot();
    server.run("mdt_setadmin EF56GH78 police");
    server.sql("UPDATE vx_mdt_staff SET status = 'fired'");
    server.expect("mdt_setadmin ÉF56GH78 police", "cannot tell ÉF56GH78 from EF56GH78");
    assert_eq!(server.value("SELECT status FROM vx_mdt_staff"), "fired");
}

#[test]
fn of_two_departments_with_one_job_everything_uses_the_older() {
    let mut server = Server::boot();
    server.run("mdt_setadmin A police");
    server.sql(
        "ALTER TABLE vx_mdt_departments DROP INDEX job; INSERT INTO vx_mdt_departments (job) VALUES ('police'); \
         INSERT INTO vx_mdt_staff (identifier, department_id) VALUES ('AB12CD34', 2)",
    );
    server.run_all(&[":join 1 AB12CD34 Maya Reyes police", "mdt_setadmin AB12CD34 police"]);
    assert_eq!(server.lua("mdt:hasPermission(1, 'x')"), "true");
    server.expect("mdt_doctor", "Every department has an active admin");
}

#[test]
fn it_promises_nothing_that_will_not_happen() {
    assert!(!Server::boot().expect("mdt_setadmin license:c0ffee police", "character matches").contains("next join"));
    let mut server = Server::with(|builder| builder.framework("none"));
    server.run_all(&[":join 1 license:c0ffee Maya Reyes police", "mdt_setadmin c0ffee ambulance"]);
    server.expect(
        "mdt_setadmin c0ffee police",
        "only the first department of license:c0ffee counts, and that is ambulance",
    );
}
