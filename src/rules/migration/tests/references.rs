use expect_test::expect;

use super::check;
use super::database::{Database, MARIADB, foreign_key};
use crate::rules::schema::tables::{RANKS, STAFF};

const RANK_KEY: &str = "vx_mdt_staff_rank";

#[test]
fn a_missing_foreign_key_is_added_under_a_free_name() {
    check(
        |database| {
            database.drop_foreign_key(RANK_KEY);
        },
        expect![[r#"
            step: add foreign key from vx_mdt_staff.rank_id to vx_mdt_ranks
              ALTER TABLE `vx_mdt_staff` ADD CONSTRAINT `vx_mdt_staff_rank` FOREIGN KEY (`rank_id`) REFERENCES `vx_mdt_ranks` (`id`) ON DELETE SET NULL;
        "#]],
    );
    check(
        |database| {
            database.drop_foreign_key(RANK_KEY);
            database.schema.foreign_keys.push(foreign_key(RANK_KEY, "old_staff", "rank_id", "old_ranks"));
        },
        expect![[r#"
            step: add foreign key from vx_mdt_staff.rank_id to vx_mdt_ranks
              ALTER TABLE `vx_mdt_staff` ADD CONSTRAINT `vx_mdt_staff_rank_2` FOREIGN KEY (`rank_id`) REFERENCES `vx_mdt_ranks` (`id`) ON DELETE SET NULL;
        "#]],
    );
}

#[test]
fn mysql_gets_no_foreign_key_over_orphans() {
    check(
        |database| {
            database.drop_foreign_key(RANK_KEY).answer("orphans vx_mdt_staff rank_id", 2);
        },
        expect![[r#"
            [MariaDB]
            step: add foreign key from vx_mdt_staff.rank_id to vx_mdt_ranks (with foreign_key_checks off, to keep the orphan rows)
              SET foreign_key_checks = 0;
              ALTER TABLE `vx_mdt_staff` ADD CONSTRAINT `vx_mdt_staff_rank` FOREIGN KEY (`rank_id`) REFERENCES `vx_mdt_ranks` (`id`) ON DELETE SET NULL;
              SET foreign_key_checks = 1;
            note: 2 orphan row(s) of vx_mdt_staff have a rank_id that is not in vx_mdt_ranks. They are kept, and grant nothing. Restore vx_mdt_ranks from a backup, or clear the reference with:
              UPDATE `vx_mdt_staff` SET `rank_id` = NULL WHERE `rank_id` IS NOT NULL AND `rank_id` NOT IN (SELECT `id` FROM `vx_mdt_ranks`);
            [MySQL]
            note: 2 orphan row(s) of vx_mdt_staff have a rank_id that is not in vx_mdt_ranks. They are kept, and grant nothing. Restore vx_mdt_ranks from a backup, or clear the reference with:
              UPDATE `vx_mdt_staff` SET `rank_id` = NULL WHERE `rank_id` IS NOT NULL AND `rank_id` NOT IN (SELECT `id` FROM `vx_mdt_ranks`);
            blocked: The foreign key from vx_mdt_staff.rank_id to vx_mdt_ranks cannot be added until the orphan rows are fixed. Fix that, then run mdt_runmigration.
        "#]],
    );
}

#[test]
fn orphans_are_kept_and_noted() {
    check(
        |database| {
            database.answer("orphans vx_mdt_ranks department_id", 3);
        },
        expect![[r#"
            note: 3 orphan row(s) of vx_mdt_ranks have a department_id that is not in vx_mdt_departments. They are kept, and grant nothing. Restore vx_mdt_departments from a backup, or delete them with:
              DELETE FROM `vx_mdt_ranks` WHERE `department_id` IS NOT NULL AND `department_id` NOT IN (SELECT `id` FROM `vx_mdt_departments`);
        "#]],
    );
}

#[test]
fn a_foreign_key_to_another_table_is_left_to_the_owner() {
    check(
        |database| {
            database.drop_foreign_key(RANK_KEY);
            database.schema.foreign_keys.push(foreign_key(RANK_KEY, STAFF.name, "rank_id", "old_ranks"));
        },
        expect![[r#"
            blocked: vx_mdt_staff.rank_id refers to old_ranks instead of vx_mdt_ranks. If that table is an old copy, run this, then mdt_runmigration:
              ALTER TABLE `vx_mdt_staff` DROP FOREIGN KEY `vx_mdt_staff_rank`;
        "#]],
    );
}

#[test]
fn a_foreign_key_waits_until_both_ends_can_take_it() {
    check(
        |database| {
            database.drop_foreign_key(RANK_KEY).table(&RANKS).engine = "MyISAM".into();
        },
        expect![[r#"
            note: vx_mdt_ranks uses the MyISAM engine, which cannot roll back a failed change. Changing that rewrites the table, so back up first, then run:
              ALTER TABLE `vx_mdt_ranks` ENGINE=InnoDB;
            blocked: The foreign key from vx_mdt_staff.rank_id to vx_mdt_ranks cannot be added until both tables use InnoDB. Fix that, then run mdt_runmigration.
        "#]],
    );
    check(
        |database| {
            database.drop_foreign_key(RANK_KEY).retype(&STAFF, "rank_id", "bigint");
        },
        expect![[r#"
            note: Column vx_mdt_staff.rank_id has the unexpected type bigint. Changing it could alter values, so back up first, then run this and mdt_runmigration:
              ALTER TABLE `vx_mdt_staff` MODIFY COLUMN `rank_id` INT UNSIGNED NULL;
            blocked: The foreign key from vx_mdt_staff.rank_id to vx_mdt_ranks cannot be added until both columns have the same integer type. Fix that, then run mdt_runmigration.
        "#]],
    );
}

#[test]
fn a_new_column_takes_the_type_of_its_parents_id() {
    let mut database = Database::healthy(MARIADB);
    let plan = database.retype(&RANKS, "id", "bigint").drop_foreign_key(RANK_KEY).drop_column(&STAFF, "rank_id").plan();
    assert_eq!(
        plan.steps[0].statements[0].to_string(),
        "ALTER TABLE `vx_mdt_staff` ADD COLUMN `rank_id` BIGINT NULL AFTER `department_id`;"
    );
}

#[test]
fn an_id_changes_type_only_after_the_columns_that_refer_to_it() {
    check(
        |database| {
            database.retype(&RANKS, "id", "int").retype(&STAFF, "rank_id", "int");
        },
        expect![[r#"
            note: Column vx_mdt_ranks.id has the unexpected type int. Changing it could alter values, so back up first, then run this and mdt_runmigration:
              ALTER TABLE `vx_mdt_staff` DROP FOREIGN KEY `vx_mdt_staff_rank`;
              ALTER TABLE `vx_mdt_staff` MODIFY COLUMN `rank_id` INT UNSIGNED NULL;
              ALTER TABLE `vx_mdt_ranks` MODIFY COLUMN `id` INT UNSIGNED NOT NULL AUTO_INCREMENT;
        "#]],
    );
}

#[test]
fn the_sql_for_an_id_foresees_the_foreign_key_of_a_missing_column() {
    check(
        |database| {
            database.retype(&RANKS, "id", "bigint").drop_foreign_key(RANK_KEY).drop_column(&STAFF, "rank_id");
        },
        expect![[r#"
            step: add column vx_mdt_staff.rank_id
              ALTER TABLE `vx_mdt_staff` ADD COLUMN `rank_id` BIGINT NULL AFTER `department_id`;
            step: add foreign key from vx_mdt_staff.rank_id to vx_mdt_ranks
              ALTER TABLE `vx_mdt_staff` ADD CONSTRAINT `vx_mdt_staff_rank` FOREIGN KEY (`rank_id`) REFERENCES `vx_mdt_ranks` (`id`) ON DELETE SET NULL;
            note: Column vx_mdt_ranks.id has the unexpected type bigint. Changing it could alter values, so back up first, then run this and mdt_runmigration:
              ALTER TABLE `vx_mdt_staff` DROP FOREIGN KEY `vx_mdt_staff_rank`;
              ALTER TABLE `vx_mdt_staff` MODIFY COLUMN `rank_id` INT UNSIGNED NULL;
              ALTER TABLE `vx_mdt_ranks` MODIFY COLUMN `id` INT UNSIGNED NOT NULL AUTO_INCREMENT;
        "#]],
    );
}

#[test]
fn the_owners_tables_keep_an_id_from_being_reused() {
    check(
        |database| {
            database.schema.foreign_keys.push(foreign_key("mine", "payroll", "staff_id", STAFF.name));
            database.answer("highest payroll staff_id", 40);
        },
        expect![[r#"
            step: raise the next id of vx_mdt_staff above 40, which other rows still refer to
              ALTER TABLE `vx_mdt_staff` AUTO_INCREMENT=41;
        "#]],
    );
}
