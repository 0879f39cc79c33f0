//! The migration against databases that have lost or changed something.

use std::process::Command;

use fastrand::Rng;

use crate::migration::UP_TO_DATE;
use crate::server::{Server, assert_has, output_of};

fn populated() -> Server {
    let mut server = Server::with(|builder| {
        builder
            .framework("none")
            .inventory("none")
            .write_file("data/charges.json", r#"[{ "code": "A", "title": "A" }]"#)
    });
    server.add_weapons(&["Pistol", "SMG"]);
    server.run_all(&[
        "mdt_setadmin ONE police",
        "mdt_setadmin ONE bcso",
        "mdt_setadmin TWO police",
        "mdt_fixweaponmodels",
    ]);
    server
}

/// Removes something at random. What the database refuses to remove simply stays.
fn damage(server: &Server, rng: &mut Rng) -> Option<String> {
    let ours = "TABLE_SCHEMA = DATABASE() AND TABLE_NAME LIKE 'vx%'";
    let alter = "CONCAT('ALTER TABLE ', TABLE_NAME";
    let choices = match rng.u8(..8) {
        0 => format!("SELECT CONCAT('DROP TABLE ', TABLE_NAME) FROM information_schema.TABLES WHERE {ours}"),
        1..=3 => format!(
            "SELECT {alter}, ' DROP COLUMN `', COLUMN_NAME, '`') FROM information_schema.COLUMNS WHERE {ours} AND \
             COLUMN_NAME <> 'mine'"
        ),
        4 => format!(
            "SELECT DISTINCT {alter}, ' DROP INDEX `', INDEX_NAME, '`') FROM information_schema.STATISTICS WHERE \
             {ours} AND INDEX_NAME <> 'mine'"
        ),
        5 => format!(
            "SELECT {alter}, ' DROP FOREIGN KEY ', CONSTRAINT_NAME) FROM information_schema.TABLE_CONSTRAINTS WHERE \
             {ours} AND CONSTRAINT_TYPE = 'FOREIGN KEY'"
        ),
        6 => format!(
            "SELECT {alter}, ' MODIFY id INT UNSIGNED NOT NULL, DROP PRIMARY KEY') FROM information_schema.COLUMNS \
             WHERE {ours} AND COLUMN_NAME = 'id'"
        ),
        _ => format!(
            "SELECT {alter}, ' MODIFY ', COLUMN_NAME, ' ', REGEXP_REPLACE(COLUMN_TYPE, ',[^,]*$', ')'), ' NOT NULL \
             DEFAULT ', COLUMN_DEFAULT) FROM information_schema.COLUMNS WHERE {ours} AND DATA_TYPE = 'enum'"
        ),
    };
    let statement = rng.choice(server.rows(&format!("{choices} ORDER BY 1")))?;
    server.database.connect().try_sql(&format!("SET foreign_key_checks = 0; {statement}")).ok().map(|_| statement)
}

#[test]
fn any_mix_of_losses_converges_in_one_run_and_keeps_every_value() {
    for seed in 0..12 {
        let mut server = populated();
        let mut rng = Rng::with_seed(seed);
        let losses: Vec<_> = (0..3 + seed * 4).filter_map(|_| damage(&server, &mut rng)).collect();
        let before = server.contents();
        let output = server.run("mdt_runmigration");
        let context = format!("seed {seed}: {losses:#?}\n{output}");
        assert!(!losses.is_empty() && output.contains("now up to date"), "{context}");
        assert!(server.run("mdt_runmigration --dry-run").contains("there is nothing to add"), "{context}");
        server.assert_keeps(&before, &context);
        assert!(server.run("mdt_setadmin NEW police").contains("Promoted"), "{context}");
    }
}

#[test]
fn skeema_finds_a_repaired_schema_equal_to_a_fresh_one() {
    let mut server = populated();
    let folder = tempfile::tempdir().unwrap();
    let name = server.database.name().to_owned();
    let flags = server.database.client_flags();
    output_of(
        Command::new("skeema").args(["init", "--dir=fresh", "--schema", &name]).args(&flags).current_dir(&folder),
    );
    let diff = || {
        let mut command = Command::new("skeema");
        command
            .args(["diff", "--allow-unsafe", "--skip-lint", "--skip-verify", &flags[3]])
            .current_dir(folder.path().join("fresh"));
        command
    };
    for seed in 100..103 {
        // A key column that is lost with rows in its table comes back allowing NULL, which is a difference on purpose.
        for table in server.tables() {
            server.sql(&format!("SET foreign_key_checks = 0; DELETE FROM {table}"));
        }
        let mut rng = Rng::with_seed(seed);
        let losses: Vec<_> = (0..30).filter_map(|_| damage(&server, &mut rng)).collect();
        assert_eq!(diff().output().unwrap().status.code(), Some(1), "{losses:#?}");
        // Losing a column leaves the rest of an index of several, which the migration never drops.
        for (table, index) in [("vx_mdt_history_rows", "row_changes"), ("vx_mdt_history_jobs", "member")] {
            server.sql(&format!(
                "SET foreign_key_checks = 0; ALTER TABLE IF EXISTS {table} DROP INDEX IF EXISTS {index}"
            ));
        }
        server.expect("mdt_runmigration", "now up to date");
        output_of(&mut diff());
    }
}

#[test]
fn the_owners_own_columns_indexes_and_values_stay() {
    let mut server = populated();
    server.sql(
        "ALTER TABLE vx_mdt_staff ADD mine INT DEFAULT 5, ADD INDEX mine (mine), MODIFY status ENUM('who?', 'active') \
         NOT NULL;
         ALTER TABLE vx_mdt_staff DROP callsign, MODIFY status ENUM('it''s \\\\ ours', 'active') NOT NULL DEFAULT \
         'it''s \\\\ ours' COMMENT 'why?';
         UPDATE vx_mdt_staff SET status = DEFAULT WHERE id = 1;
         ALTER TABLE vx_mdt_weapons DROP INDEX owner, ADD INDEX owner (model)",
    );
    server.expect(
        "mdt_runmigration",
        "Added ENUM value(s) inactive, on_leave, suspended, fired, terminated to vx_mdt_staff.status.",
    );
    assert_eq!(server.value("SELECT mine, status FROM vx_mdt_staff WHERE id = 1"), "5|it's \\ ours");
    let dump = server.dump();
    for kept in [
        "KEY `mine` (`mine`)",
        "DEFAULT 'it''s \\\\ ours' COMMENT 'why?'",
        "KEY `owner` (`model`)",
        "KEY `owner_2` (`owner`)",
    ] {
        assert_has(&dump, kept);
    }
}

#[test]
fn new_ids_never_meet_old_references() {
    let losses = [
        "DROP TABLE vx_mdt_ranks",
        "TRUNCATE vx_mdt_ranks",
        "ALTER TABLE vx_mdt_staff DROP FOREIGN KEY vx_mdt_staff_rank; ALTER TABLE vx_mdt_ranks DROP id",
    ];
    for loss in losses {
        let mut server = populated();
        server.sql(&format!("SET foreign_key_checks = 0; {loss}"));
        server.expect("mdt_runmigration", "3 orphan row(s) of vx_mdt_staff");
        server.sql("INSERT INTO vx_mdt_ranks (department_id, permissions) VALUES (1, '[\"*\"]')");
        assert_eq!(
            server.value("SELECT COUNT(*) FROM vx_mdt_staff s JOIN vx_mdt_ranks r ON r.id = s.rank_id"),
            "0",
            "{loss}"
        );
    }
}

#[test]
fn references_from_the_owners_tables_count_too() {
    let mut server = populated();
    server.sql(
        "SET foreign_key_checks = 0; CREATE TABLE evidence (weapon INT UNSIGNED, FOREIGN KEY (weapon) REFERENCES \
         vx_mdt_weapons (id));
         INSERT INTO evidence VALUES (41); DROP TABLE vx_mdt_weapons",
    );
    server.run("mdt_runmigration");
    server.add_weapons(&["Pistol"]);
    assert_eq!(server.value("SELECT id FROM vx_mdt_weapons"), "42");
}

#[test]
fn a_table_that_was_renamed_aside_is_made_again() {
    let mut server = populated();
    server.sql("RENAME TABLE vx_mdt_ranks TO ranks_backup");
    let output =
        server.expect("mdt_runmigration", "vx_mdt_staff.rank_id refers to ranks_backup instead of vx_mdt_ranks");
    server.sql(
        output
            .lines()
            .find_map(|line| line.strip_prefix("  - ALTER").map(|rest| format!("ALTER{rest}")))
            .unwrap()
            .as_str(),
    );
    server.expect("mdt_runmigration", "now up to date");
}

#[test]
fn losing_the_status_column_reinstates_nobody() {
    let mut server = populated();
    server.sql("ALTER TABLE vx_mdt_staff DROP status");
    server.expect("mdt_runmigration", "('inactive' in the existing rows)");
    server.sql("INSERT INTO vx_mdt_staff (identifier, department_id) VALUES ('NEW', 1)");
    assert_eq!(
        server.rows("SELECT status FROM vx_mdt_staff ORDER BY id"),
        ["inactive", "inactive", "inactive", "active"]
    );
}

#[test]
fn duplicates_are_reported_and_the_rest_is_mended() {
    let mut server = populated();
    server.sql(
        "ALTER TABLE vx_mdt_weapons DROP INDEX serial, DROP INDEX owner; UPDATE vx_mdt_weapons SET serial = 'TWIN'",
    );
    server.set_kvp("migration_version", None);
    let output = server.expect("mdt_runmigration", "1 value(s) have duplicates");
    assert_has(&output, "Added index on vx_mdt_weapons (owner).");
    assert_has(&output, "not finished");
    assert_eq!(server.value(output.lines().find_map(|line| line.strip_prefix("  - ")).unwrap()), "TWIN|2");
    assert!(!server.kvp().contains_key("migration_version"));
}

#[test]
fn what_would_rewrite_data_is_reported_with_sql_that_mends_it() {
    for (change, finding) in [
        ("vx_mdt_staff CONVERT TO CHARACTER SET latin1", "uses the collation latin1_swedish_ci"),
        ("vx_mdt_weapons ENGINE=MyISAM", "uses the MyISAM engine"),
        ("vx_mdt_weapons ROW_FORMAT=COMPACT", "old row format Compact"),
        ("vx_mdt_weapons MODIFY id BIGINT AUTO_INCREMENT", "vx_mdt_weapons.id has the unexpected type bigint"),
        ("vx_mdt_charges ADD court INT NOT NULL", "Your column vx_mdt_charges.court has no default"),
        ("vx_mdt_charges MODIFY fine TINYINT", "vx_mdt_charges.fine has the unexpected type tinyint"),
    ] {
        let mut server = populated();
        server.sql(&format!("ALTER TABLE {change}; UPDATE vx_mdt_weapons SET model = 'Pistol'"));
        let before = server.dump();
        let output = server.expect("mdt_runmigration", finding);
        assert_eq!(server.dump(), before);
        server.expect("mdt_setadmin NEW police", "Promoted");
        server.expect("mdt_fixweaponmodels", "Updated 2");
        server.sql(output.lines().find_map(|line| line.strip_prefix("  - ")).unwrap());
        assert_eq!(server.run("mdt_runmigration"), UP_TO_DATE);
    }
}

#[test]
fn the_start_raises_the_counter_of_a_truncated_parent() {
    let mut server = populated();
    server.sql("SET foreign_key_checks = 0; TRUNCATE vx_mdt_ranks");
    server.expect(":restart", "Raised the next id of vx_mdt_ranks above 2");
}

#[test]
fn staff_without_a_rank_are_not_orphans() {
    let mut server = populated();
    server.sql("DELETE FROM vx_mdt_ranks");
    assert_eq!(server.run("mdt_runmigration"), UP_TO_DATE);
}

#[test]
fn losing_the_type_column_makes_nobody_police() {
    let mut server = populated();
    server.sql("ALTER TABLE vx_mdt_departments DROP type");
    server.expect("mdt_runmigration", "('ems' in the existing rows)");
}

#[test]
fn charges_that_lost_their_codes_are_not_added_twice() {
    let mut server = Server::boot();
    server.sql("ALTER TABLE vx_mdt_charges DROP code");
    server.run("mdt_runmigration");
    assert_eq!(server.value("SELECT COUNT(*), COUNT(DISTINCT code) FROM vx_mdt_charges"), "230|230");
}

#[test]
fn narrow_columns_are_widened_unless_that_would_lose_a_check() {
    let mut server = populated();
    server.sql(
        "ALTER TABLE vx_mdt_ranks MODIFY name CHAR(8) NOT NULL, MODIFY priority TINYINT NOT NULL DEFAULT 3, MODIFY \
         permissions VARCHAR(255) CHECK (JSON_VALID(permissions));
         ALTER TABLE vx_mdt_charges MODIFY fine SMALLINT UNSIGNED NOT NULL; ALTER TABLE vx_mdt_templates MODIFY \
         content TINYTEXT DEFAULT 'x'",
    );
    assert_eq!(
        server.expect("mdt_runmigration", "vx_mdt_ranks.permissions is too narrow").matches("Widened").count(),
        4
    );
    for kept in ["json_valid(`permissions`)", "`priority` int(11) NOT NULL DEFAULT 3"] {
        assert_has(&server.dump(), kept);
    }
}

#[test]
fn the_sql_for_another_id_type_takes_the_children_along() {
    let mut server = populated();
    server.sql("DROP TABLE vx_mdt_staff; ALTER TABLE vx_mdt_ranks MODIFY id INT AUTO_INCREMENT");
    let output = server.expect("mdt_runmigration", "vx_mdt_ranks.id has the unexpected type int");
    assert_has(&server.value("SHOW CREATE TABLE vx_mdt_staff"), "CONSTRAINT `vx_mdt_staff_rank`");
    for statement in output.lines().filter_map(|line| line.strip_prefix("  - ")) {
        server.sql(statement);
    }
    server.expect("mdt_runmigration", "Added foreign key");
    assert_eq!(server.run("mdt_runmigration"), UP_TO_DATE);
}
