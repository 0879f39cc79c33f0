//! The terminal beside other resources' windows, an older `ox_lib`, and players of other languages.

use crate::server::{Server, assert_has};

fn chief_and_civilian(config_line: &str) -> Server {
    let mut server = Server::with(|builder| builder.config_line(config_line));
    server.run_all(&[":join 1 P1 Maya Reyes police:4", ":join 2 P2 Tom Okafor taxi"]);
    server.run_all(&["mdt_syncroster police", "mdt_setadmin 1 police"]);
    server
}

#[test]
fn nothing_of_ours_opens_over_another_resources_window() {
    let mut server = chief_and_civilian("");
    for (open, close) in [
        (
            "lib.registerContext({ id = 'shop', title = 'Shop', options = {} }) lib.showContext('shop')",
            "lib.hideContext()",
        ),
        ("CreateThread(function() lib.inputDialog('Bank', {}) end)", "lib.closeInputDialog()"),
        ("SetNuiFocus(true, true)", "SetNuiFocus(false, false)"),
    ] {
        server.run(&format!(":client 2 {open}"));
        let output = server.play(1, &["open", "pick roster", "pick hire", "pick tom", "pick recruit", "confirm"]);
        assert_has(&output, "Tom Okafor has another screen open.");
        assert!(!output.contains("[client 2]"), "{output}");
        server.run_all(&[&format!(":client 2 {close}"), ":cancel 1", &format!(":client 1 {open}")]);
        assert_eq!(server.run(":as 1 mdtmenu"), "[client 1] notify (error) Close your other window first.\n");
        server.run(&format!(":client 1 {close}"));
    }
}

#[test]
fn a_form_that_an_older_ox_lib_answers_twice_leaves_the_next_menu_its_mouse() {
    let mut server = chief_and_civilian("setr sandbox:oxLibBefore339 true");
    server.play(1, &["open", "pick serial"]);
    server.run(":wait 5");
    let twice = ":client 1 TriggerEvent('sandbox:fill', { 'S1' }) Wait(180) TriggerEvent('sandbox:fill', { 'S1' })";
    assert!(!server.expect(twice, "menu Serial S1").contains("no mouse"));
    assert_has(&server.run(":client 1 return IsNuiFocused()"), "1\n");
}

#[test]
fn a_long_header_leaves_every_row_on_the_screen_and_keeps_the_page_number() {
    let mut server = chief_and_civilian("");
    server.sql("UPDATE vx_mdt_charges SET category = REPEAT('Long words ', 9), title = REPEAT('Many words ', 9)");
    assert_has(
        &server.play(1, &["open", "pick penal", "pick long", "pick next"]).lines().next().unwrap().replace('\\', ""),
        "2/",
    );
}

#[test]
fn a_fine_is_in_the_servers_currency_and_the_players_number_format() {
    for (of_server, of_player, expected) in [("en", "de", "$12.500"), ("de", "en", "12,500 €"), ("nl", "en", "$12,500")]
    {
        let mut server = chief_and_civilian(&format!("setr ox:locale {of_server}"));
        server.sql("UPDATE vx_mdt_charges SET fine = 12500, category = 'All'");
        server.run(":client 1 TriggerEvent('ox_lib:setLocale', 'en')");
        server.play(1, &["open", "pick penal"]);
        server.run(&format!(":client 1 TriggerEvent('ox_lib:setLocale', '{of_player}')"));
        assert_has(&server.play(1, &["pick All"]), expected);
    }
}

#[test]
fn persian_and_joined_emoji_are_kept_and_shown_whole() {
    let text = "می\u{200c}خواهم 👮\u{200d}♀️";
    let mut server = chief_and_civilian("");
    server.run_all(&[
        &format!(":join 3 P3 \"{text}\" Karimi police:1"),
        &format!("mdt_setstatus \"{text} Karimi\" police suspended --reason \"{text}\""),
    ]);
    assert_has(&server.expect("mdt_history", &format!("reason: {text}")), &format!("Made {text} Karimi"));
    assert_has(&server.play(1, &["open", "pick roster"]), text);
}
