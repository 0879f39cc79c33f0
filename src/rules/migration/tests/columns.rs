use expect_test::expect;

use super::check;
use super::database::{Database, MARIADB, MYSQL, column_row, server};
use crate::rules::migration::found::FoundColumn;
use crate::rules::schema::tables::{CHARGES, DEPARTMENTS, RANKS, STAFF, WEAPONS};

#[test]
fn a_missing_column_is_added_in_its_place() {
    check(
        |database| {
            database.drop_column(&STAFF, "callsign");
        },
        expect![[r#"
            step: add column vx_mdt_staff.callsign
              ALTER TABLE `vx_mdt_staff` ADD COLUMN `callsign` VARCHAR(50) NULL AFTER `status`;
        "#]],
    );
    check(
        |database| {
            database.drop_column(&STAFF, "first_name");
        },
        expect![[r#"
            step: add column vx_mdt_staff.first_name
              ALTER TABLE `vx_mdt_staff` ADD COLUMN `first_name` VARCHAR(100) NOT NULL DEFAULT X'' AFTER `rank_id`;
        "#]],
    );
}

#[test]
fn existing_rows_get_no_invented_key_and_no_access() {
    let without = |column| {
        move |database: &mut Database| {
            database.answer("rows vx_mdt_staff", 1).drop_column(&STAFF, column);
        }
    };
    check(
        without("identifier"),
        expect![[r#"
            step: add column vx_mdt_staff.identifier (empty in the existing rows)
              ALTER TABLE `vx_mdt_staff` ADD COLUMN `identifier` VARCHAR(100) NULL AFTER `id`;
        "#]],
    );
    check(
        without("last_name"),
        expect![[r#"
            step: add column vx_mdt_staff.last_name ('' in the existing rows)
              ALTER TABLE `vx_mdt_staff` ADD COLUMN `last_name` VARCHAR(100) NOT NULL DEFAULT X'' AFTER `first_name`;
        "#]],
    );
    check(
        without("status"),
        expect![[r#"
            step: add column vx_mdt_staff.status ('inactive' in the existing rows)
              ALTER TABLE `vx_mdt_staff` ADD COLUMN `status` ENUM('active', 'inactive', 'on_leave', 'suspended', 'fired', 'terminated') NOT NULL DEFAULT 'inactive' AFTER `last_name`;
              ALTER TABLE `vx_mdt_staff` ALTER COLUMN `status` SET DEFAULT 'active';
        "#]],
    );
}

#[test]
fn a_narrow_column_is_widened() {
    check(
        |database| {
            database.retype(&STAFF, "identifier", "varchar(20)");
        },
        expect![[r#"
            step: widen column vx_mdt_staff.identifier
              ALTER TABLE `vx_mdt_staff` MODIFY COLUMN `identifier` VARCHAR(100) COLLATE utf8mb4_unicode_ci NOT NULL;
        "#]],
    );
    check(
        |database| {
            database.retype(&RANKS, "priority", "tinyint(4)");
        },
        expect![[r#"
            step: widen column vx_mdt_ranks.priority
              ALTER TABLE `vx_mdt_ranks` MODIFY COLUMN `priority` INT NOT NULL DEFAULT '0';
        "#]],
    );
    check(
        |database| {
            database.retype(&CHARGES, "fine", "smallint unsigned");
        },
        expect![[r#"
            step: widen column vx_mdt_charges.fine
              ALTER TABLE `vx_mdt_charges` MODIFY COLUMN `fine` INT UNSIGNED NOT NULL DEFAULT '0';
        "#]],
    );
    check(
        |database| {
            database.edit_column(&WEAPONS, "owner", |row| (row.nullable, row.default) = (false, None));
        },
        expect![[r#"
            step: widen column vx_mdt_weapons.owner to allow NULL
              ALTER TABLE `vx_mdt_weapons` MODIFY COLUMN `owner` varchar(100) COLLATE utf8mb4_unicode_ci NULL;
        "#]],
    );
}

#[test]
fn enum_values_are_appended_and_the_rest_of_the_column_is_kept() {
    check(
        |database| {
            let default = if database.is_mariadb() { "'it''s, ok'" } else { "it's, ok" };
            database.edit_column(&STAFF, "status", |row| {
                row.kind = "enum('fired','it''s, ok','ACTIVE')".into();
                row.default = Some(default.into());
                row.comment = "mine".into();
            });
        },
        expect![[r#"
            step: add ENUM value(s) inactive, on_leave, suspended, terminated to vx_mdt_staff.status
              ALTER TABLE `vx_mdt_staff` MODIFY COLUMN `status` ENUM('fired', 'it''s, ok', 'ACTIVE', 'inactive', 'on_leave', 'suspended', 'terminated') COLLATE utf8mb4_unicode_ci NOT NULL DEFAULT 'it''s, ok' COMMENT 'mine';
        "#]],
    );
}

#[test]
fn a_default_of_a_column_widened_to_text_becomes_an_expression() {
    check(
        |database| {
            let default = if database.is_mariadb() { "'[]'" } else { "[]" };
            database.edit_column(&RANKS, "permissions", |row| {
                row.kind = "varchar(255)".into();
                row.default = Some(default.into());
            });
        },
        expect![[r#"
            step: widen column vx_mdt_ranks.permissions
              ALTER TABLE `vx_mdt_ranks` MODIFY COLUMN `permissions` TEXT COLLATE utf8mb4_unicode_ci NULL DEFAULT ('[]');
        "#]],
    );
}

#[test]
fn a_definition_that_cannot_be_copied_is_left_to_the_owner() {
    check(
        |database| {
            database.retype(&STAFF, "status", "enum('active','?')");
        },
        expect![[r#"
            blocked: Column vx_mdt_staff.status is too narrow, and has a definition that cannot be copied safely. Add what it has now to this, then run it:
              ALTER TABLE `vx_mdt_staff` MODIFY COLUMN `status` ENUM('active', 'inactive', 'on_leave', 'suspended', 'fired', 'terminated') NOT NULL DEFAULT 'active';
        "#]],
    );
    check(
        |database| {
            database.edit_column(&STAFF, "status", |row| {
                row.kind = "enum('active')".into();
                row.extra = "INVISIBLE".into();
            });
        },
        expect![[r#"
            blocked: Column vx_mdt_staff.status is too narrow, and has a definition that cannot be copied safely. Add what it has now to this, then run it:
              ALTER TABLE `vx_mdt_staff` MODIFY COLUMN `status` ENUM('active', 'inactive', 'on_leave', 'suspended', 'fired', 'terminated') NOT NULL DEFAULT 'active';
        "#]],
    );
}

#[test]
fn another_type_blocks_only_if_it_cannot_hold_our_values() {
    check(
        |database| {
            database.retype(&CHARGES, "fine", "bigint");
        },
        expect![[r#"
            note: Column vx_mdt_charges.fine has the unexpected type bigint. Changing it could alter values, so back up first, then run this and mdt_runmigration:
              ALTER TABLE `vx_mdt_charges` MODIFY COLUMN `fine` INT UNSIGNED NOT NULL DEFAULT 0;
        "#]],
    );
    check(
        |database| {
            database.retype(&WEAPONS, "serial", "int");
        },
        expect![[r#"
            blocked: Column vx_mdt_weapons.serial has the unexpected type int. Changing it could alter values, so back up first, then run this and mdt_runmigration:
              ALTER TABLE `vx_mdt_weapons` MODIFY COLUMN `serial` VARCHAR(100) NOT NULL;
        "#]],
    );
}

#[test]
fn a_required_column_that_allows_null_is_noted() {
    check(
        |database| {
            database.edit_column(&WEAPONS, "serial", |row| row.nullable = true);
        },
        expect![[r#"
            note: Column vx_mdt_weapons.serial allows NULL, so some rows may lack a value. Fill those in or delete them, then run:
              ALTER TABLE `vx_mdt_weapons` MODIFY COLUMN `serial` VARCHAR(100) NOT NULL;
        "#]],
    );
    check(
        |database| {
            database
                .answer("nulls vx_mdt_weapons.serial", 3)
                .edit_column(&WEAPONS, "serial", |row| row.nullable = true);
        },
        expect![[r#"
            note: Column vx_mdt_weapons.serial allows NULL, so some rows may lack a value. Fill those in or delete them, then run: (the first statement deletes those 3 row(s), so back up first)
              DELETE FROM `vx_mdt_weapons` WHERE `serial` IS NULL;
              ALTER TABLE `vx_mdt_weapons` MODIFY COLUMN `serial` VARCHAR(100) NOT NULL;
        "#]],
    );
}

#[test]
fn an_owners_column_is_noted_only_if_it_stops_our_inserts() {
    check(
        |database| {
            for (name, kind, nullable) in
                [("notes", "text", true), ("size", "enum('s','m')", false), ("shift", "int", false)]
            {
                let mut row = column_row(STAFF.name, name, kind);
                row.nullable = nullable;
                let column = FoundColumn::new(row, false, &database.schema.server);
                database.table(&STAFF).columns.push(column);
            }
        },
        expect![[r#"
            note: Your column vx_mdt_staff.shift has no default, so mdt_admin cannot add rows. Give it one, or let it be NULL:
              ALTER TABLE `vx_mdt_staff` MODIFY COLUMN `shift` int NULL;
        "#]],
    );
}

#[test]
fn a_wider_type_is_left_as_it_is() {
    for (table, column, kind) in [
        (&STAFF, "identifier", "varchar(255)"),
        (&STAFF, "callsign", "text"),
        (&STAFF, "status", "varchar(20)"),
        (&RANKS, "permissions", "json"),
        (&DEPARTMENTS, "type", "enum('JUDGE','navy','ems','law')"),
    ] {
        let plan = Database::healthy(MARIADB).retype(table, column, kind).plan();
        assert!(plan.steps.is_empty() && plan.findings.is_empty(), "{column} {kind}");
    }
}

#[test]
fn each_servers_spelling_of_a_default_is_read() {
    for (version, spelled, default, is_special) in [
        (MARIADB, "NULL", None, false),
        (MARIADB, "'NULL'", Some("NULL"), false),
        (MARIADB, "-5", Some("-5"), false),
        (MARIADB, r"'it''s\na \\'", Some("it's\na \\"), false),
        (MARIADB, "uuid()", None, true),
        (MYSQL, "'quoted'", Some("'quoted'"), false),
    ] {
        let mut row = column_row("notes", "text", "varchar(50)");
        row.default = Some(spelled.into());
        let column = FoundColumn::new(row, false, &server(version));
        assert_eq!((column.default.as_deref(), column.is_special), (default, is_special), "{spelled}");
    }
}
