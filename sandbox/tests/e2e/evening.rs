//! A server's first evening, from an empty database to taking it all back.

use crate::jobs::live_job;
use crate::link::{FRAMEWORKS, employer};
use crate::server::{Server, assert_has};

fn first_evening(framework: &str, ids @ [chief, _, officer, civilian]: [&str; 4]) {
    let mut server = employer(framework, ids);
    server.run(&format!(":own {officer} ABC123 adder"));
    server.lua(&format!("mdt:registerWeapon({{ serial = 'GUN1', model = 'AP Pistol', owner = '{officer}' }})"));
    server.run("mdt_syncroster police");
    let linked = server.roster_rows();
    server.expect("mdt_setadmin \"Maya Reyes\" police", "has the rank now");
    assert_has(&server.play(1, &["open"]), "Maya Reyes: Admin · Los Santos Police Department");

    assert_has(&server.play(1, &["pick ranks", "pick create", "fill Detective 25"]), "  - Detective: Priority 25\n");
    assert_has(
        &server.play(1, &["pick detective", "pick permissions", "fill yes yes"]),
        r"Permissions: records\.view, weapons\.edit",
    );

    let offer = server
        .play(1, &["pick back", "pick back", "pick roster", "pick hire", "pick lena", "pick detective", "confirm"]);
    assert_has(
        &offer,
        "[client 4] question A job offer: Maya Reyes offers you a place in Los Santos Police Department.",
    );
    assert_has(&server.play(4, &["confirm"]), "[client 1]   - Lena Fischer: Detective · Online\n");
    assert!(live_job(&mut server, framework, 4).starts_with("police:"));

    let flagged = server.play(4, &["open", "pick serial", "fill gun1", "pick stolen", "confirm"]);
    assert_has(&flagged, "  - AP Pistol \\(GUN1\\) · STOLEN\n");
    assert_has(&flagged, "picture nui://ox_inventory/web/images/WEAPON_APPISTOL.png");
    let plate = server.play(2, &["open", "pick plate", "fill abc123"]);
    for line in ["Vehicle: Adder\n", "Registered owner: Zoë Müller\n", "AP Pistol \\(GUN1\\) · STOLEN\n"] {
        assert_has(&plate, line);
    }
    assert!(!server.play(2, &["pick stolen"]).contains("Transfer"));
    assert_has(&server.play(2, &["open", "pick person", "fill \"MULL zoe\""]), "  - Adder: ABC123\n");
    assert_has(
        &server.play(2, &["open", "pick history"]),
        "Lena Fischer changed the flag of GUN1 from none to STOLEN: ",
    );

    server.expect(&format!("mdt_undo --by {civilian}"), "Undid 1 change(s)");
    server.expect(&format!("mdt_undo --by {chief}"), "Undid 3 change(s)");
    server.expect("mdt_undo 3", "has their former rank");
    let without_admin_rank =
        |mut rows: Vec<String>| rows.extract_if(.., |row| !row.contains("|Admin|")).collect::<Vec<_>>();
    assert_eq!(without_admin_rank(server.roster_rows()), linked);
    assert_eq!([live_job(&mut server, framework, 4), live_job(&mut server, framework, 1)], ["", "police:4"]);
    server.expect("mdt_undo 2", "Undid change 2");
    assert_eq!(server.value("SELECT linked, (SELECT COUNT(*) FROM vx_mdt_staff) FROM vx_mdt_departments"), "0|0");
}

#[test]
fn on_each_framework() {
    for (framework, ids) in FRAMEWORKS {
        first_evening(framework, ids);
    }
}

#[test]
fn with_none() {
    let mut server = Server::with(|builder| builder.framework("none"));
    server.run_all(&[
        ":join 1 license:aa11aa Maya Reyes x",
        ":join 2 license:bb22bb Zoë Müller x",
        "mdt_setadmin 1 police",
    ]);
    let first = server.roster_rows();
    server.play(1, &["open", "pick roster", "pick hire", "pick zoë", "pick no rank", "confirm"]);
    assert_has(&server.play(2, &["confirm"]), "You are hired.");
    let registered = server.play(1, &["open", "pick serial", "fill X1", "pick register", "fill SMG muller", "confirm"]);
    assert_has(&registered, "Registered owner: Zoë Müller · license");
    server.expect("mdt_undo --by 1", "Undid 2 change(s)");
    assert_eq!(server.roster_rows(), first);
}
