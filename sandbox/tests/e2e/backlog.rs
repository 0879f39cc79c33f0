//! Writes that nobody waits for: one that fails holds up no other.

use sandbox::Fault;

use crate::server::{Server, assert_has};

const WEAPONS: &str = "SELECT serial, owner FROM vx_mdt_weapons ORDER BY id";
const JOIN: &str = ":join 1 char1:aa Maya Reyes police";

fn esx() -> Server {
    Server::with(|builder| builder.framework("esx"))
}

#[test]
fn a_purchase_that_the_table_cannot_hold_is_set_aside_until_it_can() {
    let mut server = esx();
    server.sql("ALTER TABLE vx_mdt_weapons CONVERT TO CHARACTER SET latin1");
    server.run(JOIN);
    let output =
        server.run_all(&[":buy 1 weapon_pistol Ж123", ":buy 1 weapon_smg NEXT", ":wait 120", ":restart", ":wait 120"]);
    assert_eq!(output.matches("is not registered").count(), 1, "{output}");
    assert_has(&output, "serial Ж123 that char1:aa bought is not registered. It is set aside");
    assert_eq!(server.rows(WEAPONS), ["NEXT|char1:aa"]);

    server.run(":join 2 char1:bb New Comer police");
    server.expect("mdt_setadmin 2 police", "Player 2 is online and has the rank now");
    assert_eq!(server.lua("mdt:isOfficer(2)"), "true");

    let findings = server.expect("mdt_doctor", "the database refused 1 bought weapon(s), with the serials Ж123");
    server.sql(
        findings.lines().find_map(|line| line.strip_prefix("  - ").filter(|sql| sql.contains("CONVERT TO"))).unwrap(),
    );
    server.expect("mdt_reload", "Registered 1 bought weapon(s) that had been set aside.");
    assert_eq!(server.rows(WEAPONS), ["NEXT|char1:aa", "Ж123|char1:aa"]);
    assert!(!server.run("mdt_doctor").contains("refused"));
}

#[test]
fn a_new_character_does_not_wait_behind_a_purchase_that_is_tried_again() {
    let mut server = esx();
    server.run(JOIN);
    server.sql("ALTER TABLE vx_mdt_weapons ADD required_by_owner INT NOT NULL");
    server.expect(":buy 1 weapon_pistol S1", "It is tried again by itself");
    server.run(":join 2 char1:bb New Comer police");
    server.expect("mdt_setadmin 2 police", "has the rank now");
    assert!(server.is_admin(2));
}

#[test]
fn what_a_deleted_character_bought_never_goes_to_the_new_one() {
    let mut server = esx();
    server.run(JOIN);
    server.sql("ALTER TABLE vx_mdt_weapons ADD required_by_owner INT NOT NULL");
    server.run_all(&[":buy 1 weapon_pistol OLD", ":drop 1"]);
    server.sql("DELETE FROM users");
    server.run_all(&[JOIN, ":buy 1 weapon_pistol NEW"]);
    server.sql("ALTER TABLE vx_mdt_weapons DROP required_by_owner");
    server.expect(":wait 20", "The writes that were waiting for the database are done.");
    assert_eq!(server.rows(WEAPONS), ["OLD|retired2:char1:aa", "NEW|char1:aa"]);
}

#[test]
fn a_promotion_of_a_character_who_awaits_a_retirement_says_what_is_so() {
    let mut server = esx();
    server.run_all(&[JOIN, "mdt_setadmin 1 police", "mdt_setstatus 1 police fired", ":drop 1"]);
    server.sql(
        "DELETE FROM users; CREATE TRIGGER refuse BEFORE UPDATE ON vx_mdt_staff FOR EACH ROW SIGNAL SQLSTATE '45000'",
    );
    server.expect(":join 1 char1:aa New Comer police", "has no access");
    let output = server.expect("mdt_setadmin 1 police", "cannot be changed until the records of the deleted one");
    assert!(!output.contains("has the rank") && !server.is_admin(1), "{output}");

    server.sql("DROP TRIGGER refuse");
    assert_has(&server.expect("mdt_setadmin 1 police", "has the rank now"), "with the name New Comer");
    server.run(":wait 60");
    assert!(server.is_admin(1));
}

#[test]
fn so_does_one_after_a_change_that_got_no_answer() {
    let mut server = Server::boot();
    server.run_all(&[":join 1 A Maya Reyes police", "mdt_setadmin 1 police"]);
    server.inject(Fault::HoldAnswer, "INTO vx_mdt_history (");
    server.run("mdt_setstatus 1 police suspended");
    server.expect(":wait 31", "It is unknown whether the change was saved");
    server.release();
    let output = server.expect("mdt_setadmin 1 police", "Player 1 does not have the rank yet");
    assert!(!output.contains("has the rank now") && !server.is_admin(1), "{output}");
    server.run(":wait 90");
    assert!(server.is_admin(1));
}
