//! The in-game terminal. In `station`, player 1 is an admin, 2 a captain, 3 a sergeant and 4 a cadet.

use std::time::Duration;

use crate::authority::station;
use crate::server::{Server, assert_has};

const JOIN: &str = ":join 1 AB12CD34 Maya Reyes police";

pub fn options(output: &str) -> Vec<&str> {
    output.lines().filter_map(|line| line.split_once("  - ")?.1.split(':').next()).collect()
}

/// Lets a test answer as a modified client would.
fn spy(server: &mut Server, source: u32) {
    server.run(&format!(
        ":client {source} RegisterNetEvent('mdt_admin:showScreen', function(shown) OLD, TOKEN = TOKEN, shown.token \
         print(TOKEN) end) function SEND(token, text) TriggerServerEvent('mdt_admin:answerScreen', token, text) end"
    ));
}

#[test]
fn the_first_screen_has_only_what_the_officer_may_use() {
    let mut server = station();
    let all = [
        "First1 Last",
        "Person",
        "Plate",
        "Flagged plates",
        "Serial",
        "Penal code",
        "Roster",
        "Ranks",
        "History",
        "Close",
    ];
    assert_eq!(options(&server.play(1, &["open"])), all);
    assert_eq!(options(&server.play(4, &["open"])), ["First4 Last", "Penal code", "Roster", "History", "Close"]);
    assert_eq!(options(&server.play(3, &["open", "pick roster", "pick search", "fill first4"]))[1..2], ["Change rank"]);
    assert_eq!(options(&server.play(3, &["pick change rank"])), ["Cadet", "No rank"]);
    assert!(!server.play(3, &["open", "pick roster", "pick first2"]).contains("Change"));
    server.lua("mdt:updateRank(4, { permissions = { 'roster.hire' } })");
    assert_eq!(options(&server.play(4, &["open", "pick roster"])), ["Hire"]);
    server.run("mdt_setdepartment police --type ems");
    assert_eq!(options(&server.play(1, &["open"]))[1], "Penal code");
    assert_eq!(options(&server.play(1, &["pick penal", "pick search", "fill PC-101"])).len(), 1);
    assert_has(&server.lua("mdt:updateCharge('PC-101', { actor = 1, fine = 1 }).error"), "for law and judge");
}

#[test]
fn anyone_else_is_told_why() {
    let mut server = Server::configured("terminal = { requireDuty = true }");
    server.run_all(&[JOIN, ":spawn 9 adder NOBODY"]);
    for (lines, reason) in [
        (&[][..], "You are not on any department's staff."),
        (&["mdt_setadmin 1 police", ":job 1 taxi"], "only while your job is police."),
        (&[":job 1 police", "mdt_setstatus 1 police suspended"], "your status is: Suspended."),
        (&["mdt_setstatus 1 police active", ":lua exports.qbx_core:SetJobDuty(1, false)"], "Go on duty first."),
    ] {
        server.run_all(lines);
        assert_has(&server.play(1, &["open"]), reason);
    }
    server.expect(":target 1 9", "options: none");
    server.run(":lua exports.qbx_core:SetJobDuty(1, true)");
    server.expect(":target 1 9", "Not registered");
    server.run(":logout 1");
    server.expect(":as 1 mdtmenu", "Choose a character first.");
    server.expect("mdtmenu", "opens in the game");
}

#[test]
fn a_command_a_key_a_desk_and_an_export_open_it_until_it_is_turned_off() {
    let mut server = Server::configured(
        "terminal = { command = '/PD', key = 'F6', desks = { { coords = vec3(1.5, -2, 3), size = { 4, 1, 1 } }, \
         vec3(9, 9, 9) } }",
    );
    server.run_all(&[JOIN, "mdt_setadmin 1 police", ":restart ox_target"]);
    let doors =
        [":as 1 pd", ":press 1 F6", ":aim 1 3.4 -2 3", ":aim 1 9 9 9", ":client 1 exports.mdt_admin:openTerminal()"];
    for door in doors {
        assert_eq!(server.run(door).matches("menu Terminal").count(), 1, "{door}");
    }
    server.expect(":aim 1 3.6 -2 3", "options: none");
    server.write("config.lua", "return { terminal = false }");
    server.run("mdt_reload");
    server.expect(":pick 1 roster", "The terminal is turned off.");
    assert!(!server.run_all(&doors).contains("menu"));
    for (setting, mistake) in
        [("command = 'mdt_undo'", "cannot start with mdt_"), ("desks = { { coords = 5 } }", "three numbers")]
    {
        server.write("config.lua", format!("return {{ terminal = {{ {setting} }} }}"));
        server.expect("mdt_reload", mistake);
    }
}

#[test]
fn forged_replayed_and_stolen_answers_change_nothing() {
    let mut server = station();
    spy(&mut server, 1);
    spy(&mut server, 4);
    let asked = server.play(1, &["open", "pick roster", "pick first4", "pick status", "pick fired", "fill"]);
    let token = asked
        .lines()
        .filter_map(|line| line.strip_prefix("[client 1] "))
        .find(|line| line.len() == 16)
        .unwrap()
        .to_owned();
    let before = server.dump();
    for call in [
        "'guess', '\"confirm\"'",
        "OLD, '\"confirm\"'",
        "nil, nil",
        "TOKEN, {}",
        "TOKEN, ('x'):rep(9999)",
        "TOKEN, '\\xff'",
    ] {
        assert_eq!(server.run(&format!(":client 1 SEND({call})")), "");
    }
    assert_eq!(server.run(&format!(":client 4 SEND('{token}', '\"confirm\"')")), "");
    for not_consent in ["true", "1", "\"Confirm\"", "[\"confirm\"]", "{", "null"] {
        server.expect(&format!(":client 1 SEND(TOKEN, '{not_consent}')"), "menu First4 Last");
        server.play(1, &["pick status", "pick fired", "fill"]);
    }
    for unoffered in ["1", "0", "-1", "99", "2.5", "1e300"] {
        server.play(1, &["open"]);
        assert_eq!(server.run(&format!(":client 1 SEND(TOKEN, '{unoffered}') SEND(TOKEN, '2')")), "", "{unoffered}");
    }
    assert_eq!(server.dump(), before);
}

#[test]
fn what_happens_while_a_question_is_open_counts() {
    for meanwhile in [
        ":sql UPDATE vx_mdt_ranks SET permissions = '[\"roster.view\"]' WHERE id = 2",
        ":sql UPDATE vx_mdt_staff SET rank_id = 1 WHERE identifier = 'P4'",
        "mdt_setstatus 2 police suspended",
        ":job 2 bcso",
        ":join 2 P9 Other One police",
        ":wait 601",
        ":restart",
    ] {
        let mut server = station();
        spy(&mut server, 2);
        server.play(2, &["open", "pick roster", "pick first4", "pick status", "pick fired", "fill"]);
        server.run_all(&[meanwhile, ":confirm 2", ":client 2 SEND(TOKEN, '\"confirm\"')"]);
        assert_eq!(server.value("SELECT status FROM vx_mdt_staff WHERE identifier = 'P4'"), "active", "{meanwhile}");
    }
}

#[test]
fn a_hire_needs_a_near_player_who_agrees() {
    let mut server = station();
    server.run_all(&[
        ":join 6 NEW Lena Fischer taxi",
        ":move 5 10.5",
        ":join 7 FAR A B taxi",
        ":lua SetPlayerRoutingBucket(7, 2)",
    ]);
    assert_eq!(options(&server.play(2, &["open", "pick roster", "pick hire"])), ["Lena Fischer"]);
    let invite = ["open", "pick roster", "pick hire", "pick lena", "pick cadet", "confirm"];
    for (lines, told) in [
        (&[":cancel 6"][..], "Lena Fischer did not accept."),
        (&[":wait 61"], "did not accept."),
        (&[":pick 2 back", ":confirm 6"], "no question is open"),
        (&[":move 6 11", ":confirm 6", ":move 6 0"], "is not within 10 m."),
        (&[":logout 6", ":join 6 NEW Lena Fischer taxi"], "did not accept."),
    ] {
        server.play(2, &invite);
        assert_has(&server.run_all(lines), told);
    }
    server.run(":client 6 CreateThread(function() lib.alertDialog({ header = 'Theirs', content = '' }) end)");
    assert_has(&server.play(2, &invite), "has another screen open.");
    server.play(6, &["confirm"]);
    assert_eq!(server.value("SELECT COUNT(*) FROM vx_mdt_staff WHERE identifier = 'NEW'"), "0");
    for _ in 0..2 {
        server.play(2, &invite);
        assert_has(&server.play(6, &["confirm"]), "You are hired.");
        server.run("mdt_setstatus NEW police fired");
    }
    assert_has(&server.play(2, &["pick former"]), "Lena Fischer: Fired · Cadet · Online");
}

#[test]
fn names_are_escaped_where_markdown_is_rendered_and_only_there() {
    let mut server = station();
    server.lua(
        "mdt:updateOfficer('P4', 1, { first_name = '![x](http://y)', callsign = '*%s*' }), mdt:updateRank(4, { name = \
         '# Big' })",
    );
    let name = r"\!\[x\]\(http\:\/\/y\) Last";
    let about = r"\# Big · \*\%s\*";
    assert_has(&server.play(1, &["open", "pick roster"]), &format!("{name}: {about}"));
    assert_has(
        &server.play(1, &["pick ![x]", "pick status", "pick fired", "fill"]),
        &format!("Fire {}?", name.replace(r"\:", "\u{2060}\\:")),
    );
    assert_has(
        &server.play(1, &["cancel", "pick callsign"]),
        "form ![x](http://y) Last\n[client 1]   - Callsign [*%s*]",
    );
    assert!(!server.play(1, &["open", "pick history"]).contains("![x]"));
    assert_has(&server.play(1, &["open", "pick ranks", "pick create", "fill \"# big\" 1"]), r"named \# big already.");
}

#[test]
fn a_form_keeps_what_was_typed_after_a_refusal() {
    let mut server = station();
    let refused = server.play(2, &["open", "pick ranks", "pick create", "fill General 77"]);
    assert_has(&refused, "they must stay junior.\n[client 2] form Create a rank\n[client 2]   - Name [General]");
    assert_has(&server.play(2, &[&format!("fill {} 7", "x".repeat(101))]), "Name takes 1 to 100 characters.");
    assert_has(&server.play(2, &["fill General 1.5"]), "takes a whole number");
    assert_has(&server.play(2, &["fill - 7"]), "  - General: Priority 7");
    assert_has(&server.play(2, &["pick general", "pick rename", "fill Major", "pick move", "fill 20"]), "menu Major\n");
    assert_eq!(options(&server.play(2, &["pick back"]))[3..5], ["Sergeant", "Major"]);
    assert!(server.play(2, &["pick major", "pick delete", "cancel"]).contains("menu Major"));
    assert!(!server.play(2, &["pick delete", "confirm"]).contains("Major"));
}

#[test]
fn ticking_permissions_keeps_wildcards_and_those_of_other_resources() {
    let mut server = station();
    server.play(1, &["open", "pick ranks", "pick captain"]);
    for (ticks, expected) in [
        ("yes", r#"["roster.*","ranks.edit","bolo.view","records.view"]"#),
        ("no - - - no", r#"["ranks.edit","bolo.view","roster.view","roster.rank","roster.status","roster.callsign"]"#),
    ] {
        assert_has(&server.play(1, &["pick permissions"]), "roster.hire: hire players nearby [true]");
        server.play(1, &[&format!("fill {ticks}")]);
        assert_eq!(server.value("SELECT permissions FROM vx_mdt_ranks WHERE id = 2"), expected);
    }
    assert_eq!(
        options(&server.play(3, &["open", "pick ranks", "pick clerk", "pick permissions"])),
        ["charges.edit", "roster.view", "roster.rank", "ranks.edit"]
    );
}

#[test]
fn weapons_and_charges_are_edited_journalled_and_taken_back() {
    let mut server = station();
    let first = server.roster_rows();
    assert_has(&server.play(1, &["open", "pick penal"]), "charge(s)");
    let category = server.value("SELECT category FROM vx_mdt_charges WHERE code = 'PC-101'");
    assert_has(
        &server.play(1, &[&format!("pick {category}"), "pick PC-101", "pick change", "fill 123 4"]),
        "Fine $123, 4 month(s)",
    );
    assert_has(
        &server.play(1, &["open", "pick serial", "fill N1", "pick register", "fill Relic"]),
        "Relic is not the name of one known weapon.",
    );
    assert_has(
        &server.play(1, &["fill \"ap pistol\"", "pick transfer", "fill first3", "confirm", "pick seized", "confirm"]),
        "owner: First3 Last · P3",
    );
    server.run_all(&[":own P3 XYZ adder", ":spawn 9 adder XYZ"]);
    server.expect(":target 2 9", r"AP Pistol \(N1\) · SEIZED");
    assert_has(&server.play(1, &["open", "pick person", "fill p3"]), "SEIZED");
    assert_eq!(
        server.lua("mdt:getWeapon('n1').flag, mdt:updateWeapon('N1', { flag = false, actor = 1 }).flag"),
        "seized nil"
    );
    for (call, error) in [
        ("updateWeapon('N1', { flag = 'lost' })", "one of: stolen, seized"),
        ("updateWeapon('N1', { flag = 'stolen', actor = 2 })", "needs the permission weapons.edit"),
        ("getWeapon('N2')", "No weapon has the serial"),
        ("updateCharge('PC-101', { fine = -1 })", "data.fine must be a whole number"),
        ("updateCharge('XX', { fine = 1 })", "No charge has the code"),
    ] {
        assert_has(&server.lua(&format!("mdt:{call}.error")), error);
    }
    server.expect("mdt_undo --by P1", "Undid 5 change(s)");
    assert_eq!(server.roster_rows(), first);
    assert_eq!(server.lua("mdt:updateCharge('pc-101', { months = 9 }).months"), "9");
}

#[test]
fn a_flood_is_slowed_and_a_closed_terminal_leaves_nothing() {
    let mut server = station();
    server.reset_stats();
    server.start(
        ":client 4 CreateThread(function() for _ = 1, 100 do exports.mdt_admin:openTerminal() Wait(50) end end)",
    );
    server.wait(Duration::from_secs(5));
    let openings = server.stats().queries.iter().filter(|query| query.contains("s.identifier IN")).count();
    assert!((2..=7).contains(&openings), "{openings}");
    server.finish();
    server.play(4, &["cancel"]);
    server.play(1, &["open", "pick person", "cancel", "pick close"]);
    let activity = server.activity();
    assert!(activity.server_threads.is_empty() && activity.client_threads.is_empty(), "{activity:?}");
    server.play(3, &["open", "pick ranks", "pick create"]);
    server.run(":join 3 P9 Other One police");
    server.expect(":fill 3 Rank 1", "no form is open");
    server.play(2, &["open", "pick ranks", "pick create"]);
    server.run_all(&[":drop 1", ":drop 2", ":drop 3", ":drop 4", ":drop 5", ":wait 601"]);
    assert!(server.activity().is_idle(), "{:?}", server.activity());
}
