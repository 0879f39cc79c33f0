use sandbox::Database;

use crate::server::{Server, assert_has};

pub const UP_TO_DATE: &str = "[mdt_runmigration] The database is up to date. Nothing was changed.\n";
const CHARGES: &str = "SELECT COUNT(*) FROM vx_mdt_charges";

#[test]
fn a_healthy_database_is_left_as_it_is() {
    let mut server = Server::boot();
    assert_eq!((server.value(CHARGES), &*server.kvp()["migration_version"]), ("230".into(), "1"));
    let before = server.dump();
    assert_eq!(server.run("mdt_runmigration"), UP_TO_DATE);
    assert_eq!(server.dump(), before);
}

#[test]
fn missing_charges_come_back_and_edited_ones_stay() {
    let mut server = Server::boot();
    server.sql(
        "UPDATE vx_mdt_charges SET code = 'pc-101', fine = 1 WHERE code = 'PC-101'; DELETE FROM vx_mdt_charges WHERE \
         id IN (2, 230)",
    );
    server.run(":restart");
    assert_eq!(server.value(CHARGES), "228", "a current version is not migrated at start");
    server.expect("mdt_runmigration", "Added 2 default charge(s).");
    assert_eq!(
        server.value("SELECT COUNT(*), (SELECT fine FROM vx_mdt_charges WHERE id = 1) FROM vx_mdt_charges"),
        "230|1"
    );
}

#[test]
fn a_current_kvp_over_an_empty_or_older_database_does_not_fool_the_start() {
    let mut server = Server::boot();
    let everything = format!("SET foreign_key_checks = 0; DROP TABLE {}", server.tables().join(", "));
    for damage in [
        &everything,
        "ALTER TABLE vx_mdt_staff DROP callsign",
        "UPDATE vx_mdt_versions SET version = 0; DELETE FROM vx_mdt_charges",
    ] {
        server.sql(damage);
        server.expect(":restart", "now up to date");
        assert_eq!(server.run("mdt_runmigration"), UP_TO_DATE);
    }
}

#[test]
fn a_command_typed_during_the_start_waits_for_it() {
    let mut server = Server::with(|builder| builder.not_started("mdt_admin"));
    server.start("ensure mdt_admin");
    server.run_until_queries(1);
    let output = server.run("mdt_setadmin AB12CD34 police");
    assert!(output.find("now up to date").unwrap() < output.find("Promoted").unwrap(), "{output}");
}

#[test]
fn a_missing_table_points_to_the_migration() {
    let mut server = Server::boot();
    for (table, line) in [
        ("staff", "mdt_setadmin A police"),
        ("weapons", "mdt_fixweaponmodels"),
        ("history", "mdt_history"),
        ("history", "mdt_undo 1"),
    ] {
        server.sql(&format!("SET foreign_key_checks = 0; DROP TABLE vx_mdt_{table}"));
        server.expect(line, "Run mdt_runmigration");
        server.expect("mdt_runmigration", "now up to date");
    }
}

#[test]
fn a_dry_run_prints_sql_that_does_the_job_and_writes_nothing() {
    let mut server = Server::boot();
    server.sql(
        "DROP TABLE vx_mdt_templates; ALTER TABLE vx_mdt_staff DROP callsign, MODIFY status ENUM('active', 'it''s') \
         NOT NULL",
    );
    server.set_kvp("migration_version", None);
    let before = server.dump();
    let output = server.run("mdt_runmigration --dry-run");
    assert!(server.dump() == before && !server.kvp().contains_key("migration_version"));
    for statement in output.lines().filter_map(|line| line.strip_prefix("  - ")) {
        server.sql(statement);
    }
    assert_eq!(server.run("mdt_runmigration"), UP_TO_DATE);
}

#[test]
fn an_unmarked_table_is_left_alone_until_the_owner_asks() {
    let database = Database::for_test();
    database.connect().sql(
        "CREATE TABLE vx_mdt_staff (id INT UNSIGNED AUTO_INCREMENT PRIMARY KEY, identifier VARCHAR(60) NOT NULL, \
         notes TEXT) COMMENT 'theirs?';
         INSERT INTO vx_mdt_staff VALUES (1, 'OLD', 'keep me');
         CREATE TABLE vx_mdt_weapons (id INT UNSIGNED AUTO_INCREMENT PRIMARY KEY, serial VARCHAR(100) NOT NULL, model \
         VARCHAR(100), owner VARCHAR(100))",
    );
    let definition = database.connect().sql("SHOW CREATE TABLE vx_mdt_staff");
    let mut server = Server::on(database, |builder| builder);
    assert_has(server.boot_output(), "Table vx_mdt_staff was not made by mdt_admin");
    assert_has(
        &server.lua("mdt:registerWeapon({ serial = 'A', model = 'Pistol' }).error"),
        "was not made by mdt_admin",
    );
    for line in ["mdt_setadmin AB12CD34 police", "mdt_fixweaponmodels"] {
        server.expect(line, "so nothing was changed. To take it over, run mdt_runmigration.");
    }
    assert!(server.sql("SHOW CREATE TABLE vx_mdt_staff") == definition && server.kvp().is_empty());

    server.expect("mdt_runmigration", "Marked table vx_mdt_staff");
    assert_has(&server.value("SHOW CREATE TABLE vx_mdt_staff"), "theirs? (Managed by mdt_admin)");
    assert_eq!(server.value("SELECT identifier, notes, status FROM vx_mdt_staff"), "OLD|keep me|inactive");
    server.expect("mdt_setadmin AB12CD34 police", "Promoted");
    assert!(!server.run(":restart").contains("[mdt_admin]"));
}
