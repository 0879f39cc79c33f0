use crate::server::{Server, assert_has, numbers};

const STAFF: &str = "SELECT * FROM vx_mdt_staff";

#[test]
fn a_repair_is_taken_back_byte_for_byte_but_for_rows_changed_since() {
    let mut server = Server::boot();
    server.add_weapons(&["Pistol", "pistol ", "P.I.S.T.O.L", "weapon_pistol", "SMG", "SMG", "SMG", "SMG"]);
    server.run("mdt_fixweaponmodels");
    server.sql(
        "UPDATE vx_mdt_weapons SET model = 'WEAPON_SMG' WHERE id = 5; DELETE FROM vx_mdt_weapons WHERE id IN (6, 7);
         INSERT INTO vx_mdt_weapons (id, serial, model, owner) VALUES (7, 'ANOTHER', 'weapon_smg', NULL); UPDATE \
         vx_mdt_weapons SET owner = 'SOLD' WHERE id = 8",
    );
    let expected = "[mdt_undo] Undid change 2: restored 4 weapon row(s).\n[mdt_undo] 3 row(s) have changed or gone \
                    since, and were left alone.\n";
    assert_eq!(server.run("mdt_undo 2"), expected);
    assert_eq!(
        server.models(),
        ["Pistol", "pistol ", "P.I.S.T.O.L", "weapon_pistol", "WEAPON_SMG", "weapon_smg", "SMG"]
    );
}

#[test]
fn a_promotion_is_taken_back_and_live_state_follows() {
    let mut server = Server::boot();
    server.run_all(&[":join 1 AB12CD34 Maya Reyes police", "mdt_setadmin AB12CD34 police"]);
    assert_has(&server.undo_last(), "removed the staff record");
    assert_eq!((server.value(STAFF), server.bags(1)), (String::new(), "nil nil nil".into()));

    server.sql(
        "INSERT INTO vx_mdt_ranks (id, department_id) VALUES (9, 1); INSERT INTO vx_mdt_staff (identifier, \
         department_id, rank_id) VALUES ('AB12CD34', 1, 9)",
    );
    for (status, bags) in [("active", r#"{"police":9} 1 9"#), ("suspended", "nil nil nil")] {
        server.sql(&format!("UPDATE vx_mdt_staff SET status = '{status}'"));
        let before = server.value(STAFF);
        server.run("mdt_setadmin AB12CD34 police");
        assert_eq!(server.lua("mdt:hasPermission(1, 'x')"), "true");
        server.undo_last();
        assert_eq!(
            (server.value(STAFF), server.bags(1), server.lua("mdt:hasPermission(1, 'x')")),
            (before, bags.into(), "false".into())
        );
    }

    server.run("mdt_setadmin AB12CD34 police");
    server.sql("DELETE FROM vx_mdt_ranks WHERE id = 9");
    assert_has(&server.undo_last(), "That rank no longer exists");
}

#[test]
fn a_record_changed_since_is_left_alone_and_the_undo_can_be_tried_again() {
    let mut server = Server::boot();
    server.run("mdt_setadmin A police");
    server.sql("UPDATE vx_mdt_staff SET status = 'on_leave'");
    let before = server.value(STAFF);
    server.expect("mdt_undo 2", "was left alone");
    assert_eq!(server.value(STAFF), before);
    assert!(!server.expect("mdt_history", "Found nothing to undo of change 2").contains("undone by"));
    server.sql("UPDATE vx_mdt_staff SET status = 'active'");
    server.expect("mdt_undo 2", "Undid change 2");
}

#[test]
fn a_new_record_that_may_hold_data_is_demoted_but_not_deleted() {
    for addition in [
        "UPDATE vx_mdt_staff SET callsign = '1-A-1'",
        "ALTER TABLE vx_mdt_staff ADD notes TEXT",
        "CREATE TABLE reports (author INT UNSIGNED, FOREIGN KEY (author) REFERENCES vx_mdt_staff (id) ON DELETE \
         CASCADE)",
    ] {
        let mut server = Server::boot();
        server.run("mdt_setadmin A police");
        server.sql(addition);
        assert_has(&server.undo_last(), "The record stays");
        assert_eq!(server.value("SELECT rank_id, status FROM vx_mdt_staff"), "NULL|inactive");
    }
}

#[test]
fn a_lost_journal_and_a_table_that_cannot_roll_back_are_named() {
    let mut server = Server::boot();
    server.add_weapons(&["Pistol"]);
    server.run("mdt_fixweaponmodels");
    server.sql("DELETE FROM vx_mdt_history_weapons");
    server.expect("mdt_undo 2", "The journal of change 2 is gone");
    server.sql(
        "UPDATE vx_mdt_weapons SET model = 'SMG'; ALTER TABLE vx_mdt_weapons ADD CHECK (model = 'SMG'); ALTER TABLE \
         vx_mdt_history_weapons ENGINE=MyISAM",
    );
    server.expect("mdt_fixweaponmodels", "may be partly saved");
}

#[test]
fn migrations_are_listed_but_not_undone() {
    let mut server = Server::boot();
    server.expect("mdt_history", "mdt_runmigration: Brought the database to version 1");
    server.expect("mdt_undo 1", "Migrations only add");
    server.expect("mdt_undo 99", "There is no change 99");
}

#[test]
fn entries_are_kept_for_90_days_and_the_latest_100_for_ever() {
    let mut server = Server::boot();
    server.add_weapons(&["Pistol"]);
    server.run_all(&["mdt_fixweaponmodels", "mdt_setadmin A police"]);
    server.sql(&format!("INSERT INTO vx_mdt_history (id) SELECT seq FROM {}", numbers(4, 200)));
    let kept = "SELECT MIN(id), (SELECT COUNT(*) FROM vx_mdt_history_weapons), (SELECT MIN(history_id) FROM \
                vx_mdt_history_rows) FROM vx_mdt_history";
    for (name, age, up_to, expected) in [("B", 89, 999, "1|1|3"), ("C", 91, 2, "3|0|3"), ("D", 91, 999, "104|0|201")] {
        server.sql(&format!("UPDATE vx_mdt_history SET created_at = NOW() - INTERVAL {age} DAY WHERE id <= {up_to}"));
        server.run(&format!("mdt_setadmin {name} police"));
        assert_eq!(server.value(kept), expected);
    }
    assert_eq!([server.run("mdt_history").lines().count(), server.run("mdt_history --all").lines().count()], [21, 101]);
}

#[test]
fn a_repair_that_was_partly_undone_stays_open() {
    let mut server = Server::boot();
    server.add_weapons(&["Pistol", "SMG"]);
    server.run("mdt_fixweaponmodels");
    server.sql("UPDATE vx_mdt_weapons SET model = 'weapon_knife' WHERE serial = 'S2'");
    assert_has(&server.expect("mdt_undo 2", "restored 1 weapon row(s)"), "1 row(s) have changed or gone since");
    assert_has(&server.expect("mdt_undo 2", "Found nothing to undo"), "1 row(s) have changed or gone since");
    server.sql("UPDATE vx_mdt_weapons SET model = 'weapon_smg' WHERE serial = 'S2'");
    assert!(!server.expect("mdt_undo 2", "restored 1 weapon row(s)").contains("left alone"));
    assert_eq!(server.models(), ["Pistol", "SMG"]);
    server.expect("mdt_undo 2", "already undone, by change 5");
    server.expect("mdt_history", "Repaired weapon models in vx_mdt_weapons, 2 row(s) (undone by change 5)");
}
