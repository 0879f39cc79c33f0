use expect_test::expect;

use super::check;
use super::database::{Database, MARIADB};
use crate::rules::schema::tables::{RANKS, STAFF, WEAPONS};

#[test]
fn a_missing_index_is_added() {
    check(
        |database| {
            database.drop_index(&WEAPONS, "serial");
        },
        expect![[r#"
            step: add unique index on vx_mdt_weapons (serial)
              ALTER TABLE `vx_mdt_weapons` ADD UNIQUE KEY `serial` (`serial`);
        "#]],
    );
    check(
        |database| {
            database.drop_index(&WEAPONS, "owner");
        },
        expect![[r#"
            step: add index on vx_mdt_weapons (owner)
              ALTER TABLE `vx_mdt_weapons` ADD KEY `owner` (`owner`);
        "#]],
    );
    check(
        |database| {
            database.drop_index(&WEAPONS, "PRIMARY");
        },
        expect![[r#"
            step: add unique index on vx_mdt_weapons (id)
              ALTER TABLE `vx_mdt_weapons` ADD PRIMARY KEY (`id`);
        "#]],
    );
}

#[test]
fn an_owners_index_counts_if_it_does_the_same_job() {
    check(
        |database| {
            database.drop_index(&WEAPONS, "owner").add_index(&WEAPONS, "mine", &["owner", "model"], false);
        },
        expect![[r#"
            nothing to do
        "#]],
    );
    check(
        |database| {
            database.drop_index(&WEAPONS, "owner").add_index(&WEAPONS, "owner", &["model", "owner"], false);
        },
        expect![[r#"
            step: add index on vx_mdt_weapons (owner)
              ALTER TABLE `vx_mdt_weapons` ADD KEY `owner_2` (`owner`);
        "#]],
    );
    check(
        |database| {
            database.drop_index(&WEAPONS, "serial").add_index(&WEAPONS, "mine", &["serial", "model"], true);
        },
        expect![[r#"
            step: add unique index on vx_mdt_weapons (serial)
              ALTER TABLE `vx_mdt_weapons` ADD UNIQUE KEY `serial` (`serial`);
        "#]],
    );
}

#[test]
fn duplicates_block_a_unique_index() {
    check(
        |database| {
            database.drop_index(&WEAPONS, "serial").answer("duplicates vx_mdt_weapons serial", 2);
        },
        expect![[r#"
            blocked: The unique index on vx_mdt_weapons (serial) is missing, and 2 value(s) have duplicates. List them with this, delete or rename the extra rows, then run mdt_runmigration. What follows the list deletes all but the oldest of each, so back up first:
              SELECT `serial`, COUNT(*) AS copies FROM `vx_mdt_weapons` WHERE `serial` IS NOT NULL GROUP BY `serial` HAVING COUNT(*) > 1;
              DELETE newer FROM `vx_mdt_weapons` newer JOIN `vx_mdt_weapons` older ON newer.`serial` = older.`serial` AND newer.`id` > older.`id`;
        "#]],
    );
}

#[test]
fn duplicate_ids_are_reported_before_any_other_duplicates() {
    check(
        |database| {
            database.drop_index(&WEAPONS, "PRIMARY").drop_index(&WEAPONS, "serial");
            database.edit_column(&WEAPONS, "id", |row| row.extra.clear());
            database.answer("duplicates vx_mdt_weapons id", 1).answer("duplicates vx_mdt_weapons serial", 1);
        },
        expect![[r#"
            blocked: The unique index on vx_mdt_weapons (id) is missing, and 1 value(s) have duplicates. List them with this, delete or rename the extra rows, then run mdt_runmigration. What follows the list deletes all but the oldest of each, so back up first:
              SELECT `id`, COUNT(*) AS copies FROM `vx_mdt_weapons` WHERE `id` <> 0 GROUP BY `id` HAVING COUNT(*) > 1;
              ALTER TABLE `vx_mdt_weapons` ADD COLUMN `mdt_row` SERIAL;
              DELETE newer FROM `vx_mdt_weapons` newer JOIN `vx_mdt_weapons` older ON newer.`id` = older.`id` AND newer.`mdt_row` > older.`mdt_row` WHERE newer.`id` <> 0;
              ALTER TABLE `vx_mdt_weapons` DROP COLUMN `mdt_row`;
        "#]],
    );
}

#[test]
fn a_missing_id_comes_with_its_primary_key() {
    check(
        |database| {
            database.drop_column(&WEAPONS, "id").drop_index(&WEAPONS, "PRIMARY");
        },
        expect![[r#"
            step: add column vx_mdt_weapons.id
              ALTER TABLE `vx_mdt_weapons` ADD COLUMN `id` INT UNSIGNED NOT NULL AUTO_INCREMENT FIRST, ADD PRIMARY KEY (`id`);
        "#]],
    );
}

#[test]
fn an_id_is_made_to_number_new_rows() {
    check(
        |database| {
            database.edit_column(&WEAPONS, "id", |row| row.extra.clear());
        },
        expect![[r#"
            step: add automatic numbering to vx_mdt_weapons.id
              ALTER TABLE `vx_mdt_weapons` MODIFY COLUMN `id` int unsigned NOT NULL AUTO_INCREMENT;
        "#]],
    );
    check(
        |database| {
            database.edit_column(&RANKS, "id", |row| row.extra.clear());
        },
        expect![[r#"
            [MariaDB]
            step: add automatic numbering to vx_mdt_ranks.id
              SET foreign_key_checks = 0;
              ALTER TABLE `vx_mdt_ranks` MODIFY COLUMN `id` int unsigned NOT NULL AUTO_INCREMENT;
              SET foreign_key_checks = 1;
            [MySQL]
            blocked: vx_mdt_ranks.id does not number new rows, and MySQL changes that only with its foreign key checks off. Run this, then mdt_runmigration:
              SET foreign_key_checks = 0;
              ALTER TABLE `vx_mdt_ranks` MODIFY COLUMN `id` int unsigned NOT NULL AUTO_INCREMENT;
              SET foreign_key_checks = 1;
        "#]],
    );
}

#[test]
fn rows_with_the_id_0_are_numbered_unless_something_refers_to_0() {
    check(
        |database| {
            database.edit_column(&WEAPONS, "id", |row| row.extra.clear()).drop_index(&WEAPONS, "PRIMARY");
            database.answer("unnumbered vx_mdt_weapons", 4).answer("highest vx_mdt_weapons id", 10);
        },
        expect![[r#"
            step: number 4 row(s) of vx_mdt_weapons that had no id
              ALTER TABLE `vx_mdt_weapons` MODIFY COLUMN `id` int unsigned NOT NULL AUTO_INCREMENT, ADD PRIMARY KEY (`id`), AUTO_INCREMENT=11;
        "#]],
    );
    check(
        |database| {
            database.edit_column(&RANKS, "id", |row| row.extra.clear());
            database.answer("unnumbered vx_mdt_ranks", 4).answer("zeros vx_mdt_staff rank_id", 1);
        },
        expect![[r#"
            blocked: 4 row(s) of vx_mdt_ranks have the id 0, and rows of vx_mdt_staff refer to that id, so nobody can tell which they mean. This gives each an id, and leaves those that refer to 0 as orphans, which grant nothing. Run it, then mdt_runmigration:
              SET foreign_key_checks = 0;
              ALTER TABLE `vx_mdt_ranks` MODIFY COLUMN `id` int unsigned NOT NULL AUTO_INCREMENT, AUTO_INCREMENT=1;
              SET foreign_key_checks = 1;
        "#]],
    );
}

#[test]
fn no_new_row_gets_an_id_that_is_still_referred_to() {
    let with_next_id = |next_id| {
        move |database: &mut Database| {
            database.answer("highest vx_mdt_staff rank_id", 8);
            if database.is_mariadb() {
                database.table(&RANKS).next_id = next_id;
            } else {
                database.facts.counters.insert(RANKS.name, next_id);
            }
        }
    };
    check(
        with_next_id(8),
        expect![[r#"
            step: raise the next id of vx_mdt_ranks above 8, which other rows still refer to
              ALTER TABLE `vx_mdt_ranks` AUTO_INCREMENT=9;
        "#]],
    );
    check(
        with_next_id(9),
        expect![[r#"
            nothing to do
        "#]],
    );
}

#[test]
fn a_start_asks_for_no_counts() {
    for skips_counts in [false, true] {
        let mut database = Database::healthy(MARIADB);
        database.facts.skips_counts = skips_counts;
        database.drop_index(&STAFF, "identifier_department").plan();
        let counts = database.facts.wanted.take().values().any(|query| query.to_string().contains("COUNT(*)"));
        assert_eq!(counts, !skips_counts);
    }
}
