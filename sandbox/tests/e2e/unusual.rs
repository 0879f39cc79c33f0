//! Database servers that are set up in other ways.

use sandbox::{Builder, Database, MariaDb, Sandbox};

use crate::generated::WITH_COLUMNS;
use crate::migration::UP_TO_DATE;
use crate::server::{Server, assert_has, numbers};

fn every_command_works(server: &mut Server) {
    server.run(":join 1 AB12CD34 Жанна Müller police");
    server.expect("mdt_setadmin ab12cd34 police", "Player 1 is online");
    assert_eq!(server.value("SELECT first_name, last_name FROM vx_mdt_staff"), "Жанна|Müller");
    server.sql(
        "SET foreign_key_checks = 0; DROP TABLE vx_mdt_licenses; ALTER TABLE vx_mdt_weapons DROP INDEX serial; ALTER \
         TABLE vx_mdt_staff MODIFY status ENUM('active') NOT NULL",
    );
    server.expect("mdt_runmigration", "now up to date");
    assert_eq!(server.run("mdt_runmigration"), UP_TO_DATE);
    server.add_weapons(&["Pistol", "Pístol"]);
    server.expect("mdt_fixweaponmodels", "Updated 1 weapon");
    assert_has(&server.undo_last(), "restored 1");
    server.expect("mdt_history", "Undid");
    server.expect("mdt_doctor", "2 problem(s) found");
}

#[test]
fn ansi_quotes_and_only_full_group_by() {
    let mariadb = MariaDb::start(&["--sql-mode=ANSI,ONLY_FULL_GROUP_BY,TRADITIONAL"]).unwrap();
    every_command_works(&mut Server::on(mariadb.create_database(), |builder| builder));
}

#[test]
fn a_mode_in_which_an_empty_string_is_null() {
    let mariadb = MariaDb::start(&["--sql-mode=EMPTY_STRING_IS_NULL,STRICT_TRANS_TABLES"]).unwrap();
    let mut server = Server::on(mariadb.create_database(), |builder| builder);
    every_command_works(&mut server);
    server.write("data/mine.csv", "code,title,description,fine\nX-1,Dawdling,,50");
    server.expect("mdt_importcharges mine.csv", "1 added");
    assert_eq!(server.value("SELECT title, LENGTH(description) FROM vx_mdt_charges WHERE code = 'X-1'"), "Dawdling|0");
    server.run(":character EF56GH78 Tom Okafor police");
    server.expect("mdt_setadmin \"Tom Okafor\" police", "means EF56GH78");
}

#[test]
fn a_large_sync_and_its_undo_fit_a_small_max_allowed_packet() {
    let mariadb = MariaDb::start(&["--max-allowed-packet=128K"]).unwrap();
    let mut server = Server::on(mariadb.create_database(), |builder| builder.framework("esx"));
    server.sql(&format!(
        "INSERT INTO users (identifier, ssn, job, job_grade) SELECT seq, seq, 'police', 1 FROM {}",
        numbers(1, 700)
    ));
    server.expect("mdt_syncroster police", "Created 700 staff record(s)");
    server.undo_last();
    assert_eq!(server.value("SELECT COUNT(*) FROM vx_mdt_staff"), "0");
}

#[test]
fn a_latin1_database() {
    every_command_works(&mut Server::on(Database::for_test_with("CHARACTER SET latin1"), |builder| builder));
}

#[test]
fn strict_mode_off_and_messages_in_french() {
    let mariadb = MariaDb::start(&["--sql-mode=", "--lc-messages=fr_FR"]).unwrap();
    let mut server = Server::on(mariadb.create_database(), |builder| builder);
    every_command_works(&mut server);

    server.sql(
        "ALTER TABLE vx_mdt_staff MODIFY identifier VARCHAR(8) NOT NULL; ALTER TABLE vx_mdt_weapons MODIFY model \
         VARCHAR(8)",
    );
    for line in ["mdt_setadmin LONGER_THAN_8 police", "mdt_fixweaponmodels"] {
        server.expect(line, "Nothing was changed. Run mdt_runmigration");
    }
    server.expect("mdt_runmigration", "Widened column vx_mdt_staff.identifier.");
    server.expect("mdt_setadmin LONGER_THAN_8 police", "Created a staff record");
    server.sql("DROP TABLE vx_mdt_templates");
    server.expect("mdt_setadmin X bcso", "n'existe pas. Run mdt_runmigration");
}

#[test]
fn a_user_without_alter_gets_a_working_install_and_the_sql_for_the_rest() {
    let database = Database::for_test();
    let name = database.name().to_owned();
    database.connect().sql(&format!(
        "CREATE USER {name} IDENTIFIED BY 'hunter2'; GRANT SELECT, INSERT, UPDATE, DELETE, CREATE ON {name}.* TO \
         {name}"
    ));
    let url = database.url_as(&name, "hunter2");
    let mut server = Server::on(database, |_| Sandbox::builder(&url).write_file("config.lua", WITH_COLUMNS));
    assert_has(server.boot_output(), "Everything works without it.");
    assert!(!server.run(":restart").contains("[mdt_admin]"), "the refused ALTER is not repeated at every start");
    server.run(":character AB12CD34 Maya Reyes police");
    server.expect("mdt_setadmin ab12cd34 police", "Promoted AB12CD34");

    server
        .database
        .connect()
        .sql("ALTER TABLE vx_mdt_staff DROP callsign; DROP TABLE vx_mdt_licenses; DELETE FROM vx_mdt_charges");
    let output = server.expect("mdt_runmigration", "ALTER command denied");
    for expected in [
        "  - ALTER TABLE `vx_mdt_staff` ADD COLUMN `callsign`",
        "Created 1 table(s)",
        "Added 230 default",
        "not finished",
    ] {
        assert_has(&output, expected);
    }
    assert!(!server.expect("mdt_doctor", "  - GRANT ALTER ON").contains("hunter2"));
    server.database.connect().sql(&format!("DROP USER {name}"));
}

#[test]
fn a_table_held_by_a_long_transaction_is_given_up_on_once() {
    let mut server = Server::boot();
    server.sql("ALTER TABLE vx_mdt_weapons DROP owner, DROP model; ALTER TABLE vx_mdt_staff DROP callsign");
    let mut backup = server.database.connect();
    backup.sql("BEGIN; SELECT * FROM vx_mdt_weapons");
    server.reset_stats();
    let output = server.expect("mdt_runmigration", "Lock wait timeout exceeded");
    assert_has(&output, "Added column vx_mdt_staff.callsign.");
    assert_eq!(server.stats().queries.iter().filter(|query| query.contains("ALTER TABLE `vx_mdt_weapons`")).count(), 1);
    backup.sql("COMMIT");
    server.expect("mdt_runmigration", "now up to date");
}

#[test]
fn an_old_server_is_told_so_and_left_alone() {
    let mariadb = MariaDb::start(&["--version=10.3.39-MariaDB"]).unwrap();
    let mut server = Server::on(mariadb.create_database(), Builder::with_samples);
    assert_has(server.boot_output(), "too old");
    server.expect("mdt_doctor", "too old");
    assert!(server.tables().is_empty());
}
