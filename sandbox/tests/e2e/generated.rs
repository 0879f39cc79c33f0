//! The generated columns on a framework's tables, which only the owner's wish adds or removes.

use std::process::Command;

use sandbox::{Builder, Database, checkout, node_binary};

use crate::migration::UP_TO_DATE;
use crate::server::{Server, assert_has, output_of};

pub const WITH_COLUMNS: &str = "return { migration = { frameworkColumns = true } }";
const WITHOUT_COLUMNS: &str = "return { migration = { frameworkColumns = false } }";
const WARNING: &str = "can break backups";

fn with_columns(framework: &str) -> Server {
    Server::with(|builder| builder.framework(framework).write_file("config.lua", WITH_COLUMNS))
}

fn extra_columns(server: &Server) -> Vec<String> {
    server.rows(
        "SELECT COLUMN_NAME FROM information_schema.COLUMNS WHERE TABLE_SCHEMA = DATABASE() AND COLUMN_NAME LIKE \
         'mdt%' ORDER BY 1",
    )
}

/// The characters that come back from a backup made as FiveM's backup resources make it.
fn restored_characters(server: &Server) -> String {
    let file = server.resource_dir().join("backup.sql");
    output_of(
        Command::new(node_binary())
            .arg(checkout().join("sandbox/node/backup.js"))
            .arg(server.database.url())
            .arg(&file),
    );
    let restored = Database::for_test();
    let mut client = Command::new("mariadb");
    client.args(["--no-defaults", "--force"]).args(restored.client_flags()).arg(restored.name());
    client.stdin(std::fs::File::open(file).unwrap()).output().unwrap();
    restored.connect().sql("SELECT COUNT(*) FROM players")[0][0].clone().unwrap()
}

#[test]
fn a_default_install_keeps_npm_mysqldump_working_and_the_warning_is_true() {
    let mut server = Server::with(|builder| Builder::with_samples(builder).framework("qb"));
    server.run_all(&["mdt_setadmin ABC12345 police", "mdt_fixweaponmodels", "mdt_runmigration"]);
    assert_eq!((restored_characters(&server), extra_columns(&server).len()), ("3".into(), 0));

    server.write("config.lua", WITH_COLUMNS);
    server.expect("mdt_runmigration --dry-run", WARNING);
    server.expect("mdt_runmigration", WARNING);
    server.expect("mdt_doctor", WARNING);
    assert_eq!(restored_characters(&server), "0");

    server.write("config.lua", WITHOUT_COLUMNS);
    server.expect("mdt_runmigration", "Removed generated column players.mdt_first_name.");
    assert_eq!(restored_characters(&server), "3");
}

#[test]
fn with_false_the_start_says_so_once_and_only_the_typed_command_removes_them() {
    for (framework, count) in [("qbx", 2), ("esx", 1)] {
        let mut server = with_columns(framework);
        assert_has(server.boot_output(), WARNING);
        server.write("config.lua", WITHOUT_COLUMNS);
        assert_eq!(server.run_all(&[":restart", ":restart", "mdt_reload"]).matches("are still there").count(), 1);
        server.expect("mdt_doctor", "PROBLEM: migration.frameworkColumns is false");
        server.expect("mdt_runmigration --dry-run", "Would remove generated column");
        assert_eq!(extra_columns(&server).len(), count);
        server.expect("mdt_runmigration", "now up to date");
        assert!(extra_columns(&server).is_empty() && !server.run("mdt_doctor").contains(WARNING));
        assert_eq!(server.run("mdt_runmigration"), UP_TO_DATE);
    }
}

#[test]
fn without_a_clear_wish_nothing_is_added_or_removed() {
    for config in ["return {}", "return { migration = { frameworkColumns = False } }", "return {"] {
        let mut server = with_columns("qbx");
        server.sql("ALTER TABLE players DROP mdt_last_name");
        server.write("config.lua", config);
        server.run_all(&[":restart", "mdt_runmigration"]);
        assert_eq!(extra_columns(&server), ["mdt_first_name"], "{config}");
    }
}

#[test]
fn a_column_of_the_owners_with_our_name_or_under_their_index_stays() {
    for change in [
        "DROP mdt_last_name, ADD mdt_last_name VARCHAR(100)",
        "DROP mdt_last_name, ADD mdt_last_name VARCHAR(100) AS (LEFT(name, 100)) VIRTUAL INVISIBLE",
        "ADD INDEX mine (mdt_last_name, cid)",
    ] {
        let mut server = with_columns("qb");
        server.sql(&format!("ALTER TABLE players {change}"));
        server.write("config.lua", WITHOUT_COLUMNS);
        server.expect("mdt_runmigration", "now up to date");
        assert_eq!(extra_columns(&server), ["mdt_last_name"], "{change}");
    }
}

#[test]
fn they_break_no_save_and_no_whole_mariadb_dump() {
    let long = format!(r#"{{"firstname":"{0}","model":"{0}"}}"#, "Ж".repeat(500));
    let documents = ["{broken", "", "null", r#"{"firstname":null,"model":[1]}"#, r#"{"firstname":"\\ud800"}"#, &long];
    for (framework, table, column) in
        [("qbx", "players", "mdt_first_name"), ("esx", "owned_vehicles", "mdt_model_hash")]
    {
        let server = with_columns(framework);
        for (key, document) in documents.iter().enumerate() {
            server.sql(&match framework {
                "qbx" => format!(
                    "INSERT INTO players VALUES (NULL, 1, '{key}', 1, '', '', '', '{document}', '', '', '', '', '', \
                     '', NOW(), NULL)"
                ),
                _ => format!("INSERT INTO owned_vehicles VALUES ('', '{key}', '{document}', '', '', 0, '', '')"),
            });
        }
        server.sql(&format!("CREATE TABLE copy LIKE {table}; INSERT INTO copy SELECT * FROM {table}"));
        let dump = output_of(
            Command::new("mariadb-dump")
                .arg("--no-defaults")
                .args(server.database.client_flags())
                .arg(server.database.name()),
        );
        server.write("dump.sql", dump);
        let restored = Database::for_test();
        let dump = std::fs::File::open(server.resource_dir().join("dump.sql")).unwrap();
        output_of(
            Command::new("mariadb")
                .arg("--no-defaults")
                .args(server.database.client_flags())
                .arg(restored.name())
                .stdin(dump),
        );
        let query = format!("SELECT *, {column} FROM {table}");
        assert_eq!(restored.connect().sql(&query), server.sql(&query));
        assert!(
            !Server::on(restored, |builder| builder.framework(framework)).boot_output().contains("[mdt_admin] Add")
        );
    }
}
