use crate::server::{Server, assert_has};

/// Asks as a modified client would, without the option.
const ASK: &str = ":client 1 TriggerServerEvent('mdt_admin:checkPlate', 9)";

fn on_patrol(framework: &str, owner: &str) -> Server {
    let mut server = Server::with(|builder| builder.framework(framework));
    let character = format!(":character {owner} ![x](y) *Doe* taxi");
    let car = format!(":own {owner} ABC123 adder");
    server.run_all(&[":join 1 AB1234 Maya Reyes police", &character, &car, ":spawn 9 adder ABC123"]);
    server
}

#[test]
fn names_stay_plain_text() {
    let mut server = on_patrol("qbx", "EF56GH78");
    assert_has(&server.expect(":target 1 9", r"\!\[x\]\(y\) \*Doe\*"), "None");
}

#[test]
fn the_server_decides_who_may_ask() {
    let mut server = on_patrol("qbx", "EF56GH78");
    for job in ["ambulance", "taxi"] {
        server.run(&format!(":job 1 {job}"));
        server.expect(":target 1 9", "options: none");
        server.expect(ASK, "You may not check plates.");
    }
    server.run_all(&[":job 1 police", "mdt_setadmin AB1234 police"]);
    for (status, expected) in
        [("suspended", "may not"), ("fired", "may not"), ("terminated", "may not"), ("on_leave", "Adder")]
    {
        server.lua(&format!("mdt:updateOfficer('AB1234', 1, {{ status = '{status}' }})"));
        server.expect(ASK, expected);
    }
    server.sql("UPDATE vx_mdt_departments SET type = 'judge'");
    server.lua("mdt:invalidateCaches()");
    server.expect(ASK, "may not");
}

#[test]
fn distance_and_cooldown_are_checked_on_the_server() {
    let mut server = on_patrol("qbx", "EF56GH78");
    server.start(ASK);
    assert_has(&server.expect(ASK, "Wait a moment"), "Adder");
    server.run_all(&[":wait 2", ":spawn 8 adder ABC123 50"]);
    for net_id in ["8", "404", "'9'", "{}"] {
        server.expect(&format!(":client 1 TriggerServerEvent('mdt_admin:checkPlate', {net_id})"), "Move closer");
    }
}

#[test]
fn a_plate_on_another_model_is_pointed_out() {
    for (framework, owner) in [("qb", "DEF67890"), ("esx", "char1:c0ffee")] {
        let mut server = on_patrol(framework, owner);
        server.run(":spawn 8 sultan ABC123");
        assert_has(&server.expect(":target 1 8", "The plate belongs to another model"), "Adder");
    }
}

#[test]
fn the_option_follows_ox_target_and_goes_on_stop() {
    let mut server = Server::with(|builder| builder.not_started("ox_target"));
    server.run_all(&[":join 1 AB12CD34 Maya Reyes police", ":spawn 9 adder NOBODY"]);
    for line in ["ensure ox_target", ":restart ox_target", ":restart"] {
        server.run_all(&[line, ":wait 2"]);
        assert_has(&server.expect(":target 1 9", "options: Check plate\n"), "Not registered");
    }
    server.run("stop mdt_admin");
    server.expect(":target 1 9", "options: none");
}

#[test]
fn players_read_it_in_the_servers_language() {
    let german = r#"{ "plate_check": "Kennzeichen prüfen" }"#;
    let mut server =
        Server::with(|builder| builder.config_line("setr ox:locale de").write_file("locales/de.json", german));
    server.run_all(&[":join 1 AB12CD34 Maya Reyes police", ":spawn 9 adder NOBODY"]);
    server.expect(":target 1 9", "Kennzeichen prüfen");
}

#[test]
fn a_player_who_joins_after_ox_target_restarted_gets_the_option_once() {
    let mut server = Server::boot();
    let output = server.run_all(&[
        ":join 2 B B B police",
        ":restart ox_target",
        ":join 1 AB12CD34 Maya Reyes police",
        ":spawn 9 adder NOBODY",
    ]);
    assert!(!output.contains("Replacing"), "{output}");
    server.expect(":target 1 9", "Not registered");
}

#[test]
fn a_player_whose_ped_is_gone_is_not_near_anything() {
    let mut server = on_patrol("qbx", "EF56GH78");
    server.run(":despawn 1");
    server.expect(ASK, "Move closer");
}

#[test]
fn a_society_is_named_and_so_is_a_mr_null() {
    for (framework, owner, handover) in [
        ("esx", "char1:c0ffee", "UPDATE owned_vehicles SET owner = 'society:police'"),
        ("esx", "char1:c0ffee", "UPDATE owned_vehicles SET owner = NULL, job = 'police'"),
        ("ox", "EF5678", "UPDATE vehicles SET owner = NULL, `group` = 'police'"),
        ("qb", "DEF67890", "UPDATE player_vehicles SET citizenid = 'police'"),
    ] {
        let mut server = on_patrol(framework, owner);
        server.run(&format!(":character {owner} Chris Null taxi"));
        server.expect(ASK, "Registered owner: Chris Null\n");
        server.sql(handover);
        server.run(":wait 2");
        server.expect(ASK, "Registered owner: Los Santos Police Department\n");
    }
}

#[test]
fn of_two_departments_for_one_job_the_older_decides() {
    let mut server = on_patrol("qbx", "EF56GH78");
    server.sql("ALTER TABLE vx_mdt_departments DROP INDEX job");
    for (types, expected) in [(["law", "ems"], "Adder"), (["ems", "law"], "may not")] {
        server.sql(&format!(
            "REPLACE INTO vx_mdt_departments (id, job, type) VALUES (1, 'police', '{}'), (2, 'police', '{}')",
            types[0], types[1]
        ));
        server.run("mdt_reload");
        server.expect(ASK, expected);
    }
}
