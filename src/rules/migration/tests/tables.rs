use expect_test::expect;

use super::check;
use super::database::{Database, MARIADB, MYSQL, column_row, found_table, index};
use crate::rules::migration::found::TableHealth;
use crate::rules::migration::{MigrationScope, SchemaAction};
use crate::rules::schema::TABLES;
use crate::rules::schema::tables::{CHARGES, DEPARTMENTS, RANKS, VERSIONS, WEAPONS};
use crate::rules::setup::bridges::FRAMEWORKS;
use crate::rules::setup::config::Config;

/// Adds QBCore's `players`, with the generated column for first names in MySQL's spelling.
fn add_players(database: &mut Database, json_path: &str) {
    let mut generated = column_row("players", "mdt_first_name", "varchar(100)");
    generated.extra = "VIRTUAL GENERATED INVISIBLE".into();
    let extract = format!(r"json_extract(`charinfo`,_utf8mb4\'{json_path}\')");
    generated.expression =
        Some(format!("(case when json_valid(`charinfo`) then left(json_unquote({extract}),100) end)"));
    let rows = vec![column_row("players", "charinfo", "text"), generated];
    database.schema.tables.push(found_table("players", rows, &database.schema.server));
}

#[test]
fn a_healthy_database_needs_nothing() {
    check(
        |_| {},
        expect![[r#"
            nothing to do
        "#]],
    );
}

#[test]
fn a_missing_table_is_created_first_and_reuses_no_id() {
    check(
        |database| {
            database.drop_column(&DEPARTMENTS, "linked").drop_table(&RANKS).answer("highest vx_mdt_staff rank_id", 8);
        },
        expect![[r#"
            step: create table vx_mdt_ranks
              CREATE TABLE IF NOT EXISTS `vx_mdt_ranks` (`id` INT UNSIGNED NOT NULL AUTO_INCREMENT, `department_id` INT UNSIGNED NOT NULL, `name` VARCHAR(100) NOT NULL DEFAULT X'', `priority` INT NOT NULL DEFAULT 0, `permissions` TEXT NULL, `grade` INT NULL, `grade_name` VARCHAR(100) NULL, PRIMARY KEY (`id`), KEY `department_id` (`department_id`), CONSTRAINT `vx_mdt_ranks_department` FOREIGN KEY (`department_id`) REFERENCES `vx_mdt_departments` (`id`) ON DELETE CASCADE) ENGINE=InnoDB AUTO_INCREMENT=9 ROW_FORMAT=DYNAMIC DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci COMMENT='Managed by mdt_admin';
            step: add column vx_mdt_departments.linked
              ALTER TABLE `vx_mdt_departments` ADD COLUMN `linked` INT UNSIGNED NOT NULL DEFAULT 0 AFTER `type`;
        "#]],
    );
}

#[test]
fn an_unmarked_table_is_taken_over_only_by_the_command() {
    let unmarked = |adopt| {
        move |database: &mut Database| {
            database.scope.adopt = adopt;
            database.drop_column(&WEAPONS, "flag").table(&WEAPONS).comment = "Guns".into();
        }
    };
    check(
        unmarked(false),
        expect![[r#"
            blocked: Table vx_mdt_weapons was not made by mdt_admin (it is unmarked), so it is left alone. To take it over, by additions only, run mdt_runmigration.
        "#]],
    );
    check(
        unmarked(true),
        expect![[r#"
            step: add column vx_mdt_weapons.flag
              ALTER TABLE `vx_mdt_weapons` ADD COLUMN `flag` ENUM('stolen', 'seized') NULL AFTER `owner`;
            step: mark table vx_mdt_weapons as mdt_admin's
              ALTER TABLE `vx_mdt_weapons` COMMENT='Guns (Managed by mdt_admin)';
        "#]],
    );
}

#[test]
fn a_view_or_a_lost_table_is_left_to_the_owner() {
    check(
        |database| database.table(&WEAPONS).health = TableHealth::View,
        expect![[r#"
            blocked: vx_mdt_weapons is a view or cannot be opened. Move it aside, then run mdt_runmigration:
              RENAME TABLE `vx_mdt_weapons` TO `vx_mdt_weapons_2`;
        "#]],
    );
    check(
        |database| database.table(&WEAPONS).health = TableHealth::Unregistered,
        expect![[r#"
            blocked: InnoDB has lost the table(s) vx_mdt_weapons, as when a database's folder is copied without its ibdata1. Restore the ibdata1 that belongs with them, or a backup. Or start afresh, without their rows: stop the database, move vx_mdt_weapons.ibd from the folder /var/lib/mysql/fivem to a safe place, and start it again. Then run this, and then mdt_runmigration:
              SET foreign_key_checks = 0;
              DROP TABLE IF EXISTS `vx_mdt_weapons`;
              SET foreign_key_checks = 1;
        "#]],
    );
    check(
        |database| database.table(&WEAPONS).health = TableHealth::FileLost,
        expect![[r#"
            blocked: InnoDB has lost the file of the table(s) vx_mdt_weapons. Restore a backup. Or start afresh, without their rows: run this, then mdt_runmigration:
              SET foreign_key_checks = 0;
              DROP TABLE IF EXISTS `vx_mdt_weapons`;
              SET foreign_key_checks = 1;
        "#]],
    );
}

#[test]
fn a_change_that_rewrites_a_table_is_only_advised() {
    check(
        |database| database.table(&WEAPONS).engine = "MyISAM".into(),
        expect![[r#"
            note: vx_mdt_weapons uses the MyISAM engine, which cannot roll back a failed change. Changing that rewrites the table, so back up first, then run:
              ALTER TABLE `vx_mdt_weapons` ENGINE=InnoDB;
        "#]],
    );
    check(
        |database| database.table(&WEAPONS).row_format = "Compact".into(),
        expect![[r#"
            note: vx_mdt_weapons has the old row format Compact, which limits its indexes. Changing that rewrites the table, so back up first, then run:
              ALTER TABLE `vx_mdt_weapons` ROW_FORMAT=DYNAMIC;
        "#]],
    );
    check(
        |database| database.table(&WEAPONS).collation = "latin1_swedish_ci".into(),
        expect![[r#"
            note: vx_mdt_weapons uses the collation latin1_swedish_ci, not utf8mb4_unicode_ci, so it may refuse or mismatch some names. Changing that rewrites the table, so back up first, then run:
              ALTER TABLE `vx_mdt_weapons` CONVERT TO CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci;
        "#]],
    );
}

#[test]
fn only_the_generated_columns_that_are_missing_are_added() {
    check(
        |database| {
            add_players(database, "$.firstname");
            database.scope.framework = FRAMEWORKS.first();
        },
        expect![[r#"
            step: add generated column players.mdt_last_name
              ALTER TABLE `players` ADD COLUMN `mdt_last_name` VARCHAR(100) CHARACTER SET utf8mb4 GENERATED ALWAYS AS (CASE WHEN JSON_VALID(`charinfo`) THEN LEFT(JSON_UNQUOTE(JSON_EXTRACT(`charinfo`, '$.lastname')), 100) END) VIRTUAL INVISIBLE;
        "#]],
    );
}

#[test]
fn a_generated_column_is_removed_only_if_it_is_ours_and_unused() {
    let removing = |json_path, is_indexed: bool| {
        move |database: &mut Database| {
            add_players(database, json_path);
            database.scope.removes_columns = true;
            let players = database.schema.tables.last_mut().unwrap();
            players.indexes.extend(is_indexed.then(|| index("mine", &["mdt_first_name"], false)));
        }
    };
    check(
        removing("$.firstname", false),
        expect![[r#"
            step: remove generated column players.mdt_first_name
              ALTER TABLE `players` DROP COLUMN `mdt_first_name`;
        "#]],
    );
    check(
        removing("$.nickname", false),
        expect![[r#"
            nothing to do
        "#]],
    );
    check(
        removing("$.firstname", true),
        expect![[r#"
            note: The generated column players.mdt_first_name stays, since your index mine uses it. To remove both, run:
              ALTER TABLE `players` DROP INDEX `mine`, DROP COLUMN `mdt_first_name`;
        "#]],
    );
}

#[test]
fn an_empty_database_gets_one_statement_for_each_table() {
    for version in [MARIADB, MYSQL] {
        let mut database = Database::healthy(version);
        database.schema.tables.clear();
        database.schema.foreign_keys.clear();
        let plan = database.plan();
        assert!(plan.steps.iter().map(|step| step.table).eq(TABLES.iter().map(|table| table.name)));
        assert!(plan.steps.iter().all(|step| step.action == SchemaAction::Create && step.statements.len() == 1));
        assert!(plan.findings.is_empty());
    }
}

#[test]
fn a_plan_says_whether_it_is_complete_and_which_tables_are_usable() {
    #[track_caller]
    fn check_state(database: &Database, is_complete: bool, unusable: &[&str]) {
        let plan = database.plan();
        let found: Vec<_> = TABLES.iter().filter(|table| !plan.is_usable(table)).map(|table| table.name).collect();
        assert_eq!((plan.is_complete(), &found[..]), (is_complete, unusable));
    }
    let healthy = || Database::healthy(MARIADB);
    check_state(&healthy(), true, &[]);
    check_state(healthy().retype(&CHARGES, "fine", "bigint"), true, &[]);
    check_state(healthy().drop_index(&WEAPONS, "owner"), false, &[]);
    check_state(healthy().drop_column(&WEAPONS, "flag"), false, &[WEAPONS.name]);
    check_state(healthy().retype(&WEAPONS, "serial", "int"), false, &[WEAPONS.name]);
    check_state(healthy().drop_table(&VERSIONS), false, &[VERSIONS.name]);
}

#[test]
fn a_start_neither_takes_tables_over_nor_removes_columns() {
    // The setting and whether it is a command; then whether it adopts tables, adds columns and removes them.
    for (framework_columns, is_by_command, expected) in [
        (None, false, [false, false, false]),
        (None, true, [true, false, false]),
        (Some(true), false, [false, true, false]),
        (Some(false), false, [false, false, false]),
        (Some(false), true, [true, false, true]),
    ] {
        let config = Config { framework_columns, ..Config::default() };
        let scope = MigrationScope::new(&config, FRAMEWORKS.first(), is_by_command);
        assert_eq!([scope.adopt, scope.framework.is_some(), scope.removes_columns], expected);
    }
}
