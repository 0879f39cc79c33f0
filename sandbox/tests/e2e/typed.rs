//! What owners type where a command takes a character, and `--dry-run`.

use crate::server::{FRAMEWORKS, Server, assert_has};

#[test]
fn every_way_to_name_a_character_says_whom_it_meant() {
    for (framework, id) in FRAMEWORKS {
        let mut server = Server::with(|builder| builder.framework(framework));
        server.run(&format!(":join 12 {id} Maya Reyes police ab12cd34"));
        let wrapped = [format!("<{id}>"), format!("'{id}'"), format!("“{id}”"), format!("[{id}],"), format!("{id}.")];
        let others = ["12", "<12>", "license2:AB12CD34", "\"maya  reyes\"", "'Maya Reyes'", "“Maya Reyes”"];
        for typed in wrapped.iter().map(String::as_str).chain(others) {
            let output =
                server.expect(&format!("mdt_setadmin {typed} <police> --dry-run"), &format!("promote {id} to"));
            assert_has(&output, &format!(" means {id} (Maya Reyes)."));
        }
    }
}

#[test]
fn a_name_finds_offline_characters_and_lists_namesakes() {
    let mut server = Server::boot();
    server.run(":character AB12CD34 Zoë Null police");
    server.expect("mdt_setadmin \"zoe null\" police --dry-run", "means AB12CD34 (Zoë Null).");
    server.run(":character EF56GH78 Zoe Null taxi");
    assert_has(
        &server.expect("mdt_setadmin \"Zoe Null\" police", "could mean 2 characters"),
        "  - EF56GH78 (Zoe Null)",
    );
    assert_eq!(server.value("SELECT COUNT(*) FROM vx_mdt_staff"), "0");
}

#[test]
fn what_cannot_be_an_id_is_refused_and_what_can_is_promoted_with_a_warning() {
    let mut server = Server::boot();
    for typed in ["\"John Doe\"", "7", "discord:1234567", "<identifier>", "..."] {
        server.expect(&format!("mdt_setadmin {typed} police"), "Nothing was changed.");
    }
    server.expect("mdt_setadmin John Doe police", "Put double quotes around a name");
    assert_eq!(server.value("SELECT COUNT(*) FROM vx_mdt_departments"), "0");
    assert_has(&server.expect("mdt_setadmin <ZZ99ZZ99> police", "Promoted ZZ99ZZ99 "), "No qbx_core character matches");
    server.expect("mdt_doctor", "Department police has no active admin");
}

#[test]
fn dry_runs_of_an_undo_a_refresh_and_a_reload_write_nothing() {
    let mut server = Server::configured("vehicleCache = { ttlSeconds = 0 }");
    server.add_weapons(&["Pistol"]);
    server.run_all(&[":join 1 AB12CD34 Maya Reyes police", "mdt_setadmin 1 police", "mdt_fixweaponmodels"]);
    server.write("config.lua", "return { vehicleCache = { ttlSeconds = 0 }, exportAllowlist = { 'ox_lib' } }");
    let before = server.dump();
    server.expect("mdt_undo 2 --dry-run", "Would undo change 2");
    server.expect("mdt_undo 3 --dry-run", "Would restore 1 of the 1 weapon row(s)");
    server.expect("mdt_refresh_vehicle_cache --dry-run", "Would cache 305 vehicles");
    server.expect("mdt_reload --dry-run", "Would apply the new exportAllowlist.");
    assert_eq!(server.dump(), before);
    assert!(server.is_admin(1) && !server.resource_dir().join("data/vehicles.json").exists());
    assert_has(&server.lua("mdt:getVehicleLabel('adder').error"), "No vehicle is known");
}
