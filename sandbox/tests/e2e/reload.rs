//! `mdt_reload` in place of a restart, and a restart that harms nothing.

use std::process::Command;

use sandbox::{checkout, node_binary};

use crate::server::{Server, assert_has, output_of};

const RELOADED: &str = "[mdt_reload] Reloaded config.lua, the data files and online players' records.\n";

fn reload(server: &mut Server, settings: &str) -> String {
    server.write("config.lua", format!("return {{ {settings} }}"));
    server.run("mdt_reload")
}

#[test]
fn every_key_takes_effect() {
    let mut server = Server::configured("vehicleCache = { ttlSeconds = 0 }, weapons = { autoRegister = false }");
    server.run_all(&[":join 1 AB12CD34 Maya Reyes police", "mdt_setadmin AB12CD34 police", ":buy 1 weapon_smg S1"]);
    assert_has(&reload(&mut server, "weapons = { aliases = { Zapper = 'weapon_stungun' } }"), "Cached 305 vehicles");
    server.run(":buy 1 weapon_pistol S2");
    assert_eq!(server.lua("mdt:resolveWeaponModel('Zapper')"), "weapon_stungun");

    assert_eq!(reload(&mut server, "exportAllowlist = { 'other' }"), RELOADED);
    assert!(!server.is_admin(1));
    assert_eq!(reload(&mut server, "bridges = { framework = 'none', inventory = 'none' }"), RELOADED);
    assert_has(&server.lua("mdt:getCharacter(1).identifier"), "license:");
    server.run(":buy 1 weapon_smg S3");
    assert_has(&reload(&mut server, "migration = { frameworkColumns = true }"), "Added generated column");
    server.run(":buy 1 weapon_knife S4");
    assert!(server.is_admin(1));
    assert_eq!(server.models(), ["weapon_pistol", "weapon_knife"]);
}

#[test]
fn the_data_files_and_records_are_read_again() {
    let mut server = Server::boot();
    server.run_all(&[":join 1 AB12CD34 Maya Reyes police", "mdt_setadmin AB12CD34 police"]);
    let vehicles = std::fs::read_to_string(server.resource_dir().join("data/vehicles.json")).unwrap();
    server.write("data/vehicles.json", vehicles.replace("\"Adder\"", "\"Viper\""));
    server.write("data/weapons.json", r#"{ "weapon_relic": "Relic" }"#);
    server.write("data/charges.json", r#"[{ "code": "NEW", "title": "New" }]"#);
    server.sql("UPDATE vx_mdt_staff SET status = 'fired'");
    server.expect(
        "mdt_reload",
        "1 charge(s) of data/charges.json are not in the database. To add them, run mdt_runmigration.",
    );
    assert_eq!(
        server.lua("mdt:getVehicleLabel('adder'), mdt:getWeaponLabel('weapon_relic'), mdt:isOfficer(1)"),
        "Viper Relic false"
    );
    server.run("mdt_runmigration");
    assert_eq!(server.run("mdt_reload"), RELOADED);
}

#[test]
fn a_file_that_cannot_be_read_leaves_what_was_in_use() {
    let mut server = Server::configured("exportAllowlist = { 'sandbox' }");
    server.run_all(&[":join 1 AB12CD34 Maya Reyes police", "mdt_setadmin AB12CD34 police", ":silent 1"]);
    for file in ["config.lua", "data/weapons.json", "data/vehicles.json"] {
        server.write(file, "{");
        assert_has(&server.expect("mdt_reload", file), "Reloaded all but what is listed above.");
    }
    assert_eq!(
        server.lua("mdt:getVehicleLabel('adder'), mdt:getWeaponLabel('weapon_smg'), mdt:isOfficer(1)"),
        "Adder SMG true"
    );
}

#[test]
fn exports_that_a_mistake_turned_off_come_back_by_the_doctors_advice() {
    let mut server = Server::configured("exportAllowlist = {");
    server.write("config.lua", "return {}");
    server.expect("mdt_doctor", "Fix it, then run mdt_reload.");
    assert_eq!((server.run("mdt_reload"), server.lua("#mdt:getCharges()")), (RELOADED.into(), "230".into()));
}

/// Runs the real loader, with no `readbuffer`, until V8 has optimised some of the core and could free the old code.
const WARM_UP: &str = "
    let claim;
    Object.assign(globalThis, { GetResourcePath: () => '.', GetCurrentResourceName: () => 'a', GetInvokingResource: () \
                       => 'a' });
    globalThis.exports = (_, exported) => (claim = exported);
    for (const file of ['dist/core.js', 'js/files.js', 'js/loader.js']) {
        const code = require('fs').readFileSync(file, 'utf8');
        require('vm').runInThisContext(process.argv[1] === 'unguarded' ? code.replace('--no-wasm-code-gc', '') : code);
    }
    const { step } = claim();
    for (let source = 0; source < 20000; source++) {
        require('assert')(JSON.parse(step({ type: 'playerDropped', source })).orders);
    }
    setTimeout(() => {}, 100);";

#[test]
fn v8_never_collects_the_modules_code() {
    let collects = |variant: &str| {
        let flags =
            ["--stress-wasm-code-gc", "--trace-wasm-code-gc", "--wasm-tiering-budget=1000", "--eval", WARM_UP, variant];
        output_of(Command::new(node_binary()).args(flags).current_dir(checkout())).contains("[wasm-gc]")
    };
    assert_eq!((collects("as shipped"), collects("unguarded")), (false, true));
}
