//! MariaDB reports MySQL's version, which makes the core speak as it would to MySQL. `tests/mysql8.rs` judges the words.

use sandbox::MariaDb;

use crate::generated::WITH_COLUMNS;
use crate::server::{Server, assert_has};

const DAMAGE: [&str; 5] = [
    "DROP TABLE vx_mdt_ranks; ALTER TABLE vx_mdt_staff DROP status, MODIFY first_name VARCHAR(9) NOT NULL COMMENT \
     'x', MODIFY callsign VARCHAR(50) NOT NULL",
    "ALTER TABLE vx_mdt_charges DROP code; ALTER TABLE vx_mdt_weapons DROP id, DROP INDEX owner, COMMENT ''; ALTER \
     TABLE vx_mdt_departments MODIFY type ENUM('law') NOT NULL DEFAULT 'law'; DELETE FROM vx_mdt_departments",
    "ALTER TABLE vx_mdt_charges MODIFY id INT UNSIGNED NOT NULL, DROP INDEX code; UPDATE vx_mdt_charges SET code = \
     'TWIN'; ALTER TABLE vx_mdt_weapons MODIFY id INT UNSIGNED NOT NULL DEFAULT 0, ENGINE=MyISAM; UPDATE \
     vx_mdt_weapons SET id = 0 LIMIT 1",
    "ALTER TABLE vx_mdt_versions ROW_FORMAT=COMPACT, CONVERT TO CHARACTER SET latin1; RENAME TABLE vx_mdt_ranks TO \
     old_ranks",
    "DROP TABLE vx_mdt_licenses; CREATE VIEW vx_mdt_licenses AS SELECT 1",
];

/// Gives what the last migration printed.
fn use_everything(server: &mut Server) -> String {
    let id = "AB12CD34";
    server.run_all(&[
        &format!("mdt_setadmin {id} police"),
        &format!(":join 1 {id} Maya Reyes police"),
        "mdt_setadmin 42 police",
        "mdt_setadmin \"Maya Reyes\" police",
        "mdt_setadmin license:decade police --dry-run",
    ]);
    server.run_all(&[
        &format!(":own {id} ABC123 adder"),
        ":spawn 9 adder ABC123",
        ":target 1 9",
        ":buy 1 weapon_pistol S0",
    ]);
    server.lua(
        "mdt:createOfficer('B', 1, { rank_id = 1, callsign = false }), mdt:deleteOfficer('B', 1), mdt:getRanks(1), \
         mdt:getCharges(), mdt:getDepartment('police')",
    );
    server.sql("UPDATE vx_mdt_history SET created_at = '2001-01-01'; INSERT INTO vx_mdt_history (id) VALUES (200)");
    server.add_weapons(&["Pistol", "Relic"]);
    for line in ["mdt_setadmin B police", "mdt_setadmin C police", "mdt_fixweaponmodels"] {
        server.run(line);
        server.run(&format!("mdt_undo {} --dry-run", server.last_change()));
        server.undo_last();
    }
    server.run_all(&["mdt_history", "mdt_doctor", ":restart", ":wait 60", ":drop 1"]);
    server.sql("ALTER TABLE vx_mdt_staff MODIFY callsign VARCHAR(9) COMMENT 'é'");
    server.write("config.lua", "return { migration = { frameworkColumns = false } }");
    server.run("mdt_runmigration")
}

/// Gives what was printed, since some SQL is only ever printed.
fn damage_everything(server: &mut Server) -> String {
    server.sql(
        "CREATE TABLE guns (serial VARCHAR(9) PRIMARY KEY, model TEXT); INSERT INTO guns SELECT seq, IF(seq = 1, \
         'SMG', seq) FROM seq_1_to_3100",
    );
    server.write(
        "config.lua",
        "return { weapons = { targets = { guns = { table = 'guns', key = 'serial', serial = 'serial', model = 'model' \
         } } } }",
    );
    server.run("mdt_fixweaponmodels --target guns");
    server.undo_last();
    server.sql("UPDATE vx_mdt_staff SET callsign = ''");
    let migrate = |damage| {
        server.sql(&format!("SET foreign_key_checks = 0; {damage}"));
        server.run_all(&["mdt_runmigration --dry-run", "mdt_runmigration"])
    };
    DAMAGE.map(migrate).concat()
}

#[test]
fn every_command_and_every_repair_has_words_for_mysql() {
    let mariadb = MariaDb::start(&["--version=8.0.36"]).unwrap();
    let mut server = Server::on(mariadb.create_database(), |builder| builder.write_file("config.lua", WITH_COLUMNS));
    server.sql("ALTER TABLE players ADD INDEX mine (mdt_last_name)");
    assert_has(&use_everything(&mut server), "mdt_first_name");
    assert_has(&damage_everything(&mut server), "vx_mdt_licenses is a view");
}
