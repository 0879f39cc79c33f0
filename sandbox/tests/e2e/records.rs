//! What a shift needs: finding an officer, saying why, flagging plates and correcting records.

use crate::authority::station;
use crate::server::{Server, assert_has, numbers};
use crate::terminal::options;

#[test]
fn an_officer_is_found_and_their_screen_says_what_happened_and_why() {
    let mut server = station();
    server.sql(&format!(
        "INSERT INTO vx_mdt_staff (identifier, department_id, rank_id, last_name, callsign) SELECT seq, 1, 5, \
         CONCAT('N', seq), CONCAT('Z-', seq) FROM {}",
        numbers(1001, 1200)
    ));
    let question =
        server.play(1, &["open", "pick roster", "pick search", "fill z-1200", "pick change rank", "pick cadet"]);
    assert_has(&question, "Change the rank of N1200 from Clerk to Cadet?");
    assert_has(
        &server.play(1, &["cancel", "pick callsign", "fill z-1199"]),
        r"(warning) N1199 has the callsign Z\-1199 too.",
    );

    server.play(
        1,
        &[
            "open",
            "pick person",
            "fill first4",
            "pick staff record",
            "pick status",
            "pick suspended",
            "fill \"Left his post\"",
        ],
    );
    let officer = server.play(1, &["confirm"]);
    assert_eq!(options(&officer)[0], "Suspended · Cadet · Online");
    assert_has(&officer, "icon triangle-exclamation");
    assert_has(&officer, "changed the status of First4 Last from Active to Suspended: Reason: Left his post");
    server.run_all(&[
        "mdt_setstatus P4 police active --reason \"Cleared\"",
        "mdt_setstatus P3 police on_leave",
        "mdt_lockout P4",
    ]);
    server.lua(
        "mdt:deleteOfficer('P4', 1, { reason = 'Gone' }), mdt:updateOfficer('P4', 1, { status = 'fired', reason = \
         'Really' })",
    );
    let history = server.run("mdt_history --about \"First4 Last\"");
    let reasons: Vec<_> = history
        .lines()
        .filter(|line| line.starts_with("  - "))
        .map(|line| line.split_once("reason: ").unwrap_or_default().1)
        .collect();
    assert_eq!(reasons, ["Really", "Gone", "", "Cleared", "Left his post", ""]);
}

#[test]
fn a_flagged_plate_shows_first_everywhere_and_is_taken_back_like_the_rest() {
    let mut server = station();
    server.run_all(&[":own P3 \"  TEST  \" adder", ":own P3 \"XYZ 789\" adder", ":spawn 9 adder \"  TEST  \""]);
    for typed in ["test", "XYZ789"] {
        assert_has(&server.play(1, &["open", "pick plate", &format!("fill {typed}")]), "Registered owner: First3 Last");
    }
    let first = server.last_change().parse::<u32>().unwrap() + 1;
    assert_eq!(
        options(&server.play(1, &["open", "pick plate", "fill test", "pick stolen", "fill \"From the pier\""]))[0],
        "STOLEN"
    );
    assert_has(&server.play(4, &["target 9"]), "TEST\n[client 4]   - STOLEN: From the pier\n");
    assert_has(
        &server.play(1, &["open", "pick person", "fill first3"]),
        "menu First3 Last\n[client 1]   - Adder: STOLEN · TEST\n",
    );
    let export = |server: &mut Server, call: &str| {
        server.lua(&format!(
            "(function(plate) return plate.error or ('%s|%s|%s|%s|%s'):format(plate.plate, plate.model, plate.owner, \
             plate.flag, plate.note) end)(mdt:{call})"
        ))
    };
    for (call, expected) in [
        ("getPlate(' test')", "TEST|adder|P3|stolen|From the pier"),
        ("getPlate('nobody')", "NOBODY|nil|nil|nil|nil"),
        ("updatePlate('no body', { actor = 1, flag = 'wanted' })", "NO BODY|nil|nil|wanted|nil"),
        ("updatePlate('TEST', { actor = 1, flag = false })", "TEST|adder|P3|nil|nil"),
        ("updatePlate('TEST', { actor = 1, flag = 'wanted', note = 'Again' })", "TEST|adder|P3|wanted|Again"),
        ("updatePlate('TEST', { actor = 2, flag = false })", "Refused: that needs the permission vehicles.edit."),
        ("updatePlate('TEST', { flag = 'lost' })", "data.flag must be false or one of: stolen, wanted."),
    ] {
        assert_eq!(export(&mut server, call), expected);
    }
    assert_has(&export(&mut server, "updatePlate('OTHER', { note = 'x' })"), "has no flag");
    assert_eq!(options(&server.play(1, &["open", "pick flagged"])), ["TEST", "NOBODY"]);
    server.run(&format!("mdt_rollback police {}", first + 1));
    assert_eq!(server.rows("SELECT plate, flag FROM vx_mdt_plates"), ["TEST|stolen"]);
    server.run(&format!("mdt_undo {first}"));
    assert_eq!(options(&server.play(1, &["open", "pick flagged"])), ["Nothing found"]);
}

#[test]
fn the_radar_hook_of_the_docs_locks_onto_a_flagged_plate() {
    let page = std::fs::read_to_string(sandbox::checkout().join("docs/exports.md")).unwrap();
    let hook = page
        .split("```lua")
        .filter_map(|block| block.split("```").next())
        .find(|code| code.contains("wk:onPlateScanned"))
        .unwrap();
    let manifest = "fx_version 'cerulean' game 'gta5' server_script 'server.lua'";
    let radar = "exports('TogglePlateLock', function(source, cam) print('locked', source, cam) end)";
    let mut server = Server::with(|builder| {
        builder
            .extra_resource("wk_wars2x", &[("fxmanifest.lua", manifest), ("server.lua", radar)])
            .extra_resource("hook", &[("fxmanifest.lua", manifest), ("server.lua", hook)])
    });
    server.run_all(&[
        ":join 1 P1 A B police",
        "mdt_setadmin 1 police",
        ":lua exports.mdt_admin:updatePlate('HOT', { flag = 'stolen' })",
    ]);
    let mut scan =
        |plate| server.run(&format!(":client 1 TriggerServerEvent('wk:onPlateScanned', 'front', '{plate}', 1)"));
    assert_eq!([scan("  COLD  "), scan("  HOT   ")], ["", "locked\t1\tfront\n"]);
}

#[test]
fn weapons_and_charges_are_corrected_and_a_removed_charge_stays_removed() {
    let mut server = station();
    server.lua("mdt:registerWeapon({ serial = 'S1', model = 'SMG', owner = 'P3' })");
    let first = server.roster_rows();
    assert_has(
        &server.play(1, &["open", "pick serial", "fill s1", "pick its model", "fill Pistol", "pick its owner"]),
        r"of Pistol \(S1\) from First3 Last · P3 to None?",
    );
    assert_has(&server.play(1, &["confirm"]), "Registered owner: None");
    assert_has(&server.play(1, &["pick unregister", "confirm"]), "Not registered");
    assert_has(
        &server.play(1, &["open", "pick penal", "pick add", "fill pc-101 Piracy 1,000 5"]),
        "Another charge has the code",
    );
    server.play(1, &["fill SEA-1", "pick search", "fill sea-1", "pick retitle", "fill Plunder"]);
    assert_eq!(server.value("SELECT title, fine, months FROM vx_mdt_charges WHERE code = 'SEA-1'"), "Plunder|1000|5");
    server.play(1, &["open", "pick penal", "pick search", "fill PC-101", "pick remove", "confirm"]);
    server.expect("mdt_runmigration", "Nothing was changed.");
    server.expect("mdt_undo --by P1", "Undid 6 change(s)");
    assert_eq!(server.roster_rows(), first);
    server.sql("DELETE FROM vx_mdt_charges WHERE code = 'PC-101'");
    server.expect("mdt_runmigration", "Added 1 default charge(s)");
}

#[test]
fn a_whole_callsign_finds_one_officer_whose_history_says_what_a_sync_did_to_them() {
    let mut server = Server::with(|builder| builder.framework("esx"));
    server.run_all(&[
        ":join 1 char1:aa Maya Reyes police:4",
        ":character char1:bb Charlie Lee police:3",
        ":character char1:cc Tom Okafor taxi",
        "mdt_syncroster police",
        "mdt_setadmin 1 police",
        ":character char1:bb Charlie Lee police:0",
        "mdt_syncroster police",
    ]);
    let history = server.expect("mdt_history --about char1:bb", "| char1:bb: rank Recruit (was Lieutenant)");
    assert_has(&history, "| char1:bb: hired with the rank Lieutenant");
    server.lua("mdt:updateOfficer('char1:aa', 1, { callsign = '1-A-12' })");
    server.sql("UPDATE vx_mdt_staff SET callsign = '1-A-1' WHERE identifier = 'char1:bb'");
    for typed in ["1-a-1", "char"] {
        let screen = server.play(1, &["open", "pick roster", "pick search", &format!("fill {typed}")]);
        assert_has(&screen, "changed the rank of Charlie Lee from Lieutenant to Recruit");
    }
    assert_has(&server.play(1, &["open", "pick person", "fill char"]), "menu Charlie Lee");
    server.lua(
        "mdt:registerWeapon({ serial = 'S1', model = 'SMG' }), mdt:updateWeapon('S1', { actor = 1, owner = \
         'char1:cc', model = 'weapon_appistol' })",
    );
    let history = server.play(1, &["open", "pick history"]);
    assert!(history.contains("from SMG to AP Pistol") && history.contains("to Tom Okafor"), "{history}");
}
