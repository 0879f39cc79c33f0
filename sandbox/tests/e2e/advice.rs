//! Advice is tested by following it.

use std::fs;

use sandbox::{Database, MariaDb, Sandbox};

use crate::owner::{follow_the_doctor, healthy, while_stopped};
use crate::server::{Server, assert_has};

/// SQL that breaks a healthy server, and words of the finding.
const DAMAGE: &[(&str, &str)] = &[
    ("DROP TABLE vx_mdt_licenses; DELETE FROM vx_mdt_charges LIMIT 3", "3 default charge(s) are missing"),
    ("DELETE FROM vx_mdt_versions", "no record of this version"),
    ("DROP TABLE vx_mdt_departments", "orphan row(s)"),
    ("UPDATE vx_mdt_staff SET rank_id = 77", "clear the reference"),
    ("DELETE FROM vx_mdt_staff", "has no active admin"),
    ("RENAME TABLE vx_mdt_ranks TO old_ranks", "refers to old_ranks"),
    ("DROP TABLE vx_mdt_licenses; CREATE VIEW vx_mdt_licenses AS SELECT 1", "is a view"),
    ("ALTER TABLE vx_mdt_weapons COMMENT ''", "mark table vx_mdt_weapons"),
    ("ALTER TABLE vx_mdt_weapons ENGINE=MyISAM", "cannot roll back"),
    ("ALTER TABLE vx_mdt_weapons ROW_FORMAT=COMPACT", "old row format"),
    ("ALTER TABLE vx_mdt_staff CONVERT TO CHARACTER SET latin1", "uses the collation"),
    ("ALTER TABLE vx_mdt_charges ADD court INT NOT NULL", "has no default"),
    ("ALTER TABLE vx_mdt_ranks MODIFY priority VARCHAR(9)", "unexpected type varchar"),
    ("DROP TABLE vx_mdt_staff; ALTER TABLE vx_mdt_ranks MODIFY id INT AUTO_INCREMENT", "unexpected type int"),
    ("ALTER TABLE vx_mdt_ranks MODIFY permissions VARCHAR(99) CHECK (JSON_VALID(permissions))", "is too narrow"),
    ("ALTER TABLE vx_mdt_weapons DROP serial; INSERT INTO vx_mdt_weapons () VALUES ()", "allows NULL"),
    (
        "ALTER TABLE vx_mdt_weapons DROP INDEX serial; INSERT INTO vx_mdt_weapons (serial) VALUES ('A'), ('a'), ('B')",
        "1 value(s) have duplicates",
    ),
    (
        "ALTER TABLE vx_mdt_charges MODIFY id INT UNSIGNED NOT NULL, DROP PRIMARY KEY, DROP INDEX code; INSERT INTO \
         vx_mdt_charges SELECT * FROM vx_mdt_charges",
        "230 value(s) have duplicates",
    ),
    (
        "ALTER TABLE vx_mdt_weapons MODIFY id INT UNSIGNED NOT NULL, DROP PRIMARY KEY; INSERT INTO vx_mdt_weapons \
         (id, serial) VALUES (0, 'B'), (7, 'A'), (0, 'C')",
        "Numbered 2 row(s) of vx_mdt_weapons",
    ),
    (
        "ALTER TABLE vx_mdt_ranks MODIFY id INT UNSIGNED NOT NULL; UPDATE vx_mdt_ranks SET id = 0; UPDATE \
         vx_mdt_staff SET rank_id = 0",
        "nobody can tell which they mean",
    ),
    ("ALTER TABLE vx_mdt_ranks MODIFY id INT UNSIGNED NOT NULL", "automatic numbering"),
    ("UPDATE vx_mdt_ranks SET permissions = '*'", "If [\"*\"] was meant"),
    ("UPDATE vx_mdt_ranks SET permissions = '{\"*\": true, \"a.b\": false}'", "If [\"*\"] was meant"),
    ("UPDATE vx_mdt_ranks SET permissions = \"['*', 'a.b']\"", "If [\"*\",\"a.b\"] was meant"),
    (
        "UPDATE vx_mdt_staff SET identifier = 'GONE1234'",
        "GONE1234 is an admin of police, but that character was deleted",
    ),
    (
        "INSERT INTO vx_mdt_staff (identifier, department_id, rank_id) VALUES ('<AB12CD34>', 1, 1)",
        "Made <AB12CD34> terminated",
    ),
    ("INSERT INTO vx_mdt_weapons (serial, model) VALUES ('A', 'Pistol')", "1 weapon row(s) hold a label"),
    (
        "CREATE TABLE mdt_weapons (id INT PRIMARY KEY, serial TEXT, weaponModel TEXT); INSERT INTO mdt_weapons VALUES \
         (1, 'A', 'Pistol')",
        "Run: mdt_fixweaponmodels --target ps-mdt",
    ),
];

fn cure(mut server: Server, damage: &str) -> (Server, String) {
    server.sql(&format!("SET foreign_key_checks = 0; {damage}"));
    let transcript = follow_the_doctor(&mut server, None);
    (server, transcript)
}

#[test]
fn every_finding_about_rows_and_tables_has_a_cure() {
    for (damage, finding) in DAMAGE {
        assert_has(&cure(healthy(Database::for_test(), |builder| builder), damage).1, finding);
    }
}

#[test]
fn rows_that_an_import_left_with_the_id_0_are_numbered_and_kept() {
    let (damage, _) = DAMAGE.iter().find(|(_, finding)| finding.starts_with("Numbered")).unwrap();
    let (server, _) = cure(healthy(Database::for_test(), |builder| builder), damage);
    assert_eq!(server.rows("SELECT id, serial FROM vx_mdt_weapons ORDER BY id"), ["7|A", "8|B", "9|C"]);
}

fn edit_a_charge() -> (Server, String) {
    let mut server = healthy(Database::for_test(), |builder| builder);
    let charges = fs::read_to_string(server.resource_dir().join("data/charges.json")).unwrap();
    server.write("data/charges.json", charges.replacen("\"title\": \"", "\"title\": \"Rudy's ", 1));
    let transcript = follow_the_doctor(&mut server, None);
    (server, transcript)
}

#[test]
fn findings_about_files_and_resources_have_cures() {
    let (mut server, transcript) = edit_a_charge();
    assert_has(&transcript, "data/charges.json has been edited");
    assert_eq!(server.value("SELECT COUNT(*) FROM vx_mdt_charges WHERE title LIKE 'Rudy''s %'"), "1");
    server.sql("UPDATE vx_mdt_charges SET fine = 1");
    server.expect("mdt_doctor", "No problems found.");

    server.write("config.lua", "return { exportAllowlist = { 'ox_lib', 'my-mdt' } }");
    server.run("mdt_reload");
    assert_has(&server.expect("mdt_doctor", "exportAllowlist names my-mdt"), "1 problem(s)");
    server.write("config.lua", "return { exportAllowlist = { 'ox_lib' } }");
    assert_has(&follow_the_doctor(&mut server, None), "config.lua has changed");

    server.run("stop ox_inventory");
    assert_has(&follow_the_doctor(&mut server, None), "> ensure ox_inventory");
    server.write("config.lua", "return { vehicleCache = { ttlSeconds = 0 } }");
    fs::remove_file(server.resource_dir().join("data/vehicles.json")).unwrap();
    server.run(":restart");
    assert_has(&follow_the_doctor(&mut server, None), "> mdt_refresh_vehicle_cache");
}

#[test]
fn the_plain_repair_points_to_a_target_that_has_labels() {
    let mut server = Server::boot();
    server.sql(DAMAGE.iter().find(|(_, finding)| finding.ends_with("ps-mdt")).unwrap().0);
    server.expect("mdt_fixweaponmodels", "Run: mdt_fixweaponmodels --target ps-mdt");
    assert_eq!(server.value("SELECT weaponModel FROM mdt_weapons"), "Pistol");
}

fn lose_files(mariadb: &MariaDb) {
    let mut server = healthy(mariadb.create_database(), |builder| builder);
    let file = |extension| mariadb.data_dir().join(server.database.name()).join(format!("vx_mdt_weapons.{extension}"));
    let definition = file("frm");
    let rows = file("ibd");
    let mut transcript = String::new();
    let mut cure = |server: &mut Server, finding: &str| {
        let followed = follow_the_doctor(server, Some(mariadb));
        assert_has(&followed, finding);
        transcript += &followed;
    };
    let move_it = format!("move vx_mdt_weapons.ibd from the folder {}", rows.parent().unwrap().display());

    while_stopped(mariadb, || fs::remove_file(&definition).unwrap());
    cure(&mut server, &move_it);
    while_stopped(mariadb, || fs::remove_file(&rows).unwrap());
    cure(&mut server, "InnoDB has lost the file of the table(s) vx_mdt_weapons. Restore a backup.");
    server.sql("DROP TABLE vx_mdt_weapons");
    fs::write(&rows, "stray").unwrap();
    cure(&mut server, &move_it);
}

#[test]
fn lost_and_stray_files_are_named() {
    lose_files(&MariaDb::start(&[]).unwrap());
}

#[test]
fn a_folder_copied_without_ibdata1_can_start_afresh() {
    let old = MariaDb::start(&[]).unwrap();
    let new = MariaDb::start(&[]).unwrap();
    let without_framework = |builder: sandbox::Builder| builder.framework("none").inventory("none");
    let name = Server::on(old.create_database(), without_framework).database.name().to_owned();
    let database = new.create_database();
    old.stop().unwrap();
    while_stopped(&new, || {
        for file in fs::read_dir(old.data_dir().join(&name)).unwrap().flatten() {
            fs::copy(file.path(), new.data_dir().join(database.name()).join(file.file_name())).unwrap();
        }
    });
    let mut server = Server::on(database, without_framework);
    assert_has(server.boot_output(), "InnoDB has lost the table(s) vx_mdt_departments, ");
    server.run(":join 1 license:ab12cd34 Maya Reyes police");
    server.expect("mdt_runmigration", "Restore the ibdata1 that belongs with them, or a backup.");
    server.expect("mdt_setadmin license:ab12cd34 police", "InnoDB has lost that table.");
    follow_the_doctor(&mut server, Some(&new));
}

#[test]
fn mysql_is_given_sql_that_it_can_run_on_a_parents_id() {
    let mariadb = MariaDb::start(&["--version=8.0.36"]).unwrap();
    let server = healthy(mariadb.create_database(), |builder| builder);
    let (_, transcript) = cure(server, "ALTER TABLE vx_mdt_ranks MODIFY id INT UNSIGNED NOT NULL");
    assert_has(&transcript, "MySQL changes that only with its foreign key checks off");
}

fn grant_late(mariadb: &MariaDb) {
    let database = mariadb.create_database();
    let rights = "SELECT, INSERT, UPDATE, DELETE, CREATE";
    database.connect().sql(&format!("GRANT {rights} ON {}.* TO mdt IDENTIFIED BY 'hunter2'", database.name()));
    let url = database.url_as("mdt", "hunter2");
    let mut server = healthy(database, |_| Sandbox::builder(&url));
    let advice = server.expect("mdt_doctor", "Then restart the server, or the database");
    server.database.connect().sql(advice.lines().find_map(|line| line.strip_prefix("  - ")).unwrap());
    let transcript = follow_the_doctor(&mut server, Some(mariadb));
    assert_has(&transcript, "granted ALTER, but oxmysql's pooled connections keep their old rights");
}

#[test]
fn a_grant_counts_only_once_the_connections_are_new() {
    grant_late(&MariaDb::start(&[]).unwrap());
}

#[test]
fn safe_updates_compact_rows_and_an_old_oxmysql_work_anyway() {
    let mariadb = MariaDb::start(&["--innodb-default-row-format=compact"]).unwrap();
    let database = mariadb.create_database();
    let mut editor = database.connect();
    editor.sql("SET GLOBAL sql_safe_updates = 1");
    let mut server =
        Server::on(database, |builder| builder.framework("none").convar("sandbox:oxmysqlBefore280", "true"));
    assert!(!server.boot_output().contains("ALTER"), "{}", server.boot_output());
    server.run(":join 1 license:ab12cd34 Maya Reyes police");
    server.expect("mdt_setadmin 1 police", "has the rank now");
    server.add_weapons(&["Pistol"]);
    server.expect("mdt_fixweaponmodels", "Updated 1");
    server.expect("mdt_doctor", "No problems found.");
    assert_has(&server.undo_last(), "restored 1");
}

#[test]
fn a_log_of_statements_gets_one_cause_and_one_cure() {
    let mariadb = MariaDb::start(&["--log-bin=log", "--binlog-format=STATEMENT", "--server-id=1"]).unwrap();
    let mut server = Server::on(mariadb.create_database(), |builder| builder.framework("none"));
    server.run(":join 1 license:ab12cd34 Maya Reyes police");
    server.expect("mdt_setadmin 1 police", "has the rank now");
    assert_has(&server.expect("mdt_doctor", "Set binlog_format=MIXED"), "1 problem(s)");
    while_stopped(&mariadb, || {});
    server.sql("SET GLOBAL binlog_format = MIXED");
    server.run(":wait 15");
    server.expect("mdt_doctor", "No problems found.");
}

#[test]
fn a_connection_string_without_a_database_gets_one_line() {
    let mariadb = MariaDb::shared();
    let mut server = Server::on(mariadb.create_database(), |_| Sandbox::builder(&mariadb.url()).framework("none"));
    assert_eq!(server.boot_output().matches("[mdt_admin]").count(), 1, "{}", server.boot_output());
    for line in ["mdt_runmigration", "mdt_setadmin license:ab12cd34 police", "mdt_fixweaponmodels", "mdt_history"] {
        assert_eq!(server.expect(line, " name to mysql_connection_string").lines().count(), 1, "{line}");
    }
}
