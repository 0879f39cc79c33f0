use sandbox::Builder;

use crate::server::{Server, assert_has, numbers};

#[test]
fn the_output_has_its_fixed_form_and_a_second_run_changes_nothing() {
    let mut server = Server::with(Builder::with_samples);
    let before = server.dump();
    server.expect("mdt_fixweaponmodels --dry-run", "\"AP Pistol\" -> weapon_appistol (61 row(s))");
    assert_eq!(server.dump(), before);
    server.reset_stats();
    let expected = "\
[mdt_fixweaponmodels] Scanned 184 rows — 12 already valid, 169 to remap, 3 unmatched
[mdt_fixweaponmodels] Updated 169 weapon row(s).
[mdt_fixweaponmodels] 3 unmatched row(s) left untouched:
  - XJ829S (model: Custom Relic)
  - QP114D (model: Grandpa's Musket)
  - ZT530K (model: Prototype 7)
";
    assert_eq!(server.run("mdt_fixweaponmodels"), expected);
    assert_eq!(server.stats().queries.iter().filter(|query| query.is_transaction()).count(), 1);
    let after = server.dump();
    server.expect("mdt_fixweaponmodels", "181 already valid, 0 to remap");
    assert_eq!(server.dump(), after);
}

#[test]
fn values_are_compared_as_bytes() {
    let mut server = Server::boot();
    server.add_weapons(&["Pístol", "Pistol", "pistol ", "WEAPON_PISTOL", "", " ", "Railgun"]);
    server.sql("INSERT INTO vx_mdt_weapons (serial) VALUES ('NONE')");
    server.expect("mdt_fixweaponmodels", "Scanned 6 rows — 1 already valid, 2 to remap, 3 unmatched");
    assert_eq!(
        server.models(),
        ["Pístol", "weapon_pistol", "weapon_pistol", "WEAPON_PISTOL", "", " ", "Railgun", "NULL"]
    );
}

#[test]
fn past_100_unmatched_rows_the_rest_is_summed_up_unless_all_are_asked_for() {
    let mut server = Server::boot();
    server.sql(&format!(
        "INSERT INTO vx_mdt_weapons (serial, model) SELECT CONCAT('S', 999 - seq), ELT(1 + seq % 4, 'Pistol', \
         'Relic', 'Relic', 'Trinket') FROM {}",
        numbers(1, 400)
    ));
    let output = server.run("mdt_fixweaponmodels");
    let lines: Vec<_> = output.lines().collect();
    assert_eq!(lines[3], "  - S998 (model: Relic)");
    assert_eq!(
        lines[103..],
        [
            "[mdt_fixweaponmodels] The other 200 row(s), by value (--all lists every one):",
            "  - Relic: 133 row(s)",
            "  - Trinket: 67 row(s)"
        ]
    );
    assert_eq!(server.run("mdt_fixweaponmodels --all").matches("(model: ").count(), 300);
}

#[test]
fn many_distinct_values_are_paged() {
    for distinct in [900, 4_500] {
        let mut server = Server::boot();
        server.sql(&format!(
            "INSERT INTO vx_mdt_weapons (serial, model) SELECT seq, IF(seq % 10, CONCAT('Relic ', seq), 'SMG') FROM {}",
            numbers(1, distinct / 9 * 10)
        ));
        let output = server.expect(
            "mdt_fixweaponmodels",
            &format!("0 already valid, {} to remap, {distinct} unmatched", distinct / 9),
        );
        assert_has(&output, &format!("  - other values: {} row(s)", distinct - 200));
        let all = server.run("mdt_fixweaponmodels --all");
        assert_eq!(all.matches("(model: ").count(), distinct);
        assert!(!(output + &all).contains("oversized"));
    }
}

#[test]
fn ps_mdts_table_is_repaired_only_when_named() {
    let mut server = Server::boot();
    server.expect("mdt_fixweaponmodels --target ps-mdt", "The table mdt_weapons is missing. Check weapons.targets");
    server.expect("mdt_fixweaponmodels --target psmdt", "Did you mean ps-mdt?");
    server.sql(
        "CREATE TABLE mdt_weapons (id INT UNSIGNED PRIMARY KEY, serial VARCHAR(50) UNIQUE, weaponModel VARCHAR(50)) \
         COLLATE utf8mb4_general_ci;
         INSERT INTO mdt_weapons VALUES (4000000000, 'A', 'AP Pistol'), (4000000001, NULL, 'Relic')",
    );
    server.add_weapons(&["SMG"]);
    server.expect("mdt_fixweaponmodels --target ps-mdt", "  - id 4000000001 (model: Relic)");
    assert_eq!(
        (server.value("SELECT weaponModel FROM mdt_weapons ORDER BY id"), server.models()),
        ("weapon_appistol\nRelic".into(), vec!["SMG".into()])
    );
    assert_has(&server.undo_last(), "restored 1");
    server.run("mdt_fixweaponmodels");
    assert_eq!(server.value("SELECT weaponModel FROM mdt_weapons ORDER BY id"), "AP Pistol\nRelic");
}

#[test]
fn a_target_may_have_a_text_key_and_any_charset_but_needs_a_unique_key() {
    let mut server = Server::configured(
        "weapons = { aliases = { ['Épée'] = 'weapon_knife' }, targets = { odd = { table = 'my guns', key = 'key', \
         serial = 'key', model = 'order' } } }",
    );
    server.sql(
        "CREATE TABLE `my guns` (`key` VARCHAR(20) NOT NULL, `order` TEXT) COLLATE latin1_general_cs;
         INSERT INTO `my guns` VALUES ('é', 'épée'), ('É', 'Pistol '), ('long', CONCAT('Pistol', SPACE(300)))",
    );
    server.expect("mdt_fixweaponmodels --target odd", "so a repair could not be undone");
    server.sql("ALTER TABLE `my guns` ADD PRIMARY KEY (`key`)");
    let before = server.value("SELECT * FROM `my guns`");
    server.expect("mdt_fixweaponmodels --target=odd", "2 to remap, 1 unmatched");
    assert_eq!(server.value("SELECT `order` FROM `my guns` WHERE `key` = 'é'"), "weapon_knife");
    assert_has(&server.undo_last(), "restored 2");
    assert_eq!(server.value("SELECT * FROM `my guns`"), before);
}

#[test]
fn a_row_that_slips_past_the_journal_refuses_the_commit() {
    let mut server = Server::boot();
    server.add_weapons(&["Pistol", "SMG"]);
    // Stands in for another writer between the journal and the update.
    server.sql(
        "CREATE TRIGGER slip AFTER UPDATE ON vx_mdt_history FOR EACH ROW INSERT INTO vx_mdt_weapons (serial, model) \
         VALUES (UUID(), 'SMG')",
    );
    server.expect("mdt_fixweaponmodels", "Nothing was changed. Try again");
    assert_eq!(server.models(), ["Pistol", "SMG"]);
}

#[test]
fn no_dry_run_puts_an_edited_file_to_use() {
    let mut server = Server::boot();
    server.run_all(&[":join 1 A Maya Reyes police", "mdt_setadmin A police"]);
    server.add_weapons(&["Boomstick"]);
    server.write(
        "config.lua",
        "return { exportAllowlist = { 'other' }, weapons = { aliases = { Boomstick = 'weapon_smg' } } }",
    );
    server.write("data/weapons.json", r#"{ "weapon_smg": "Edited" }"#);
    let before = (server.dump(), server.kvp());
    server.expect("mdt_fixweaponmodels --dry-run", "\"Boomstick\" -> weapon_smg");
    for command in
        ["mdt_reload", "mdt_runmigration", "mdt_refresh_vehicle_cache", "mdt_setadmin B police", "mdt_undo 2"]
    {
        server.expect(&format!("{command} --dry-run"), "Dry run");
    }
    server.run("mdt_doctor");
    assert_eq!(
        server.lua("mdt:resolveWeaponModel('Boomstick').error ~= nil, mdt:getWeaponLabel('weapon_smg')"),
        "true SMG"
    );
    assert_eq!((server.dump(), server.kvp()), before);
    server.run("mdt_fixweaponmodels");
    assert_eq!(server.lua("mdt:resolveWeaponModel('Boomstick')"), "weapon_smg");
}
