//! Weapons and vehicles that are not in the stock lists, and players whose game has another language.

use std::fs;

use crate::server::{Server, assert_has};

const JOIN: &str = ":join 1 AB12CD34 Maya Reyes police";
const REFRESH: &str = "mdt_refresh_vehicle_cache";
const WEAPONS: &str = "SELECT serial, model, owner FROM vx_mdt_weapons ORDER BY id";

/// The address of the picture that the terminal shows for a serial.
fn picture(server: &mut Server, serial: &str) -> Option<String> {
    let page = server.play(1, &["open", "pick serial", &format!("fill {serial}")]);
    server.play(1, &["cancel"]);
    page.lines().find_map(|line| Some(line.split_once("picture ")?.1.to_owned()))
}

fn cache_file(server: &Server) -> serde_json::Value {
    serde_json::from_slice(&fs::read(server.resource_dir().join("data/vehicles.json")).unwrap()).unwrap()
}

#[test]
fn stock_qb_inventory_registers_a_purchase_and_no_gift() {
    let mut server =
        Server::with(|builder| builder.framework("qb").inventory("qb").convar("sandbox:qbListeners", "false"));
    server.run_all(&[JOIN, ":join 2 OTHER Tom Okafor taxi", ":give 1 weapon_pistol HAD", ":buy 1 water_bottle W"]);
    server.run_all(&[":buy 1 weapon_pistol S1", ":buy 1 weapon_pistol NO1 broke", ":give 1 weapon_pistol NO2"]);
    // A script takes money for the same reason, and a gift follows.
    server.run(":lua exports['qb-core']:GetPlayer(1).Functions.RemoveMoney('cash', 5, 'shop-purchase')");
    server.run_all(&[":give 1 weapon_smg NO3", ":buy 2 weapon_smg S2", ":restart qb-core", ":drop 1", JOIN]);
    server.run_all(&[":buy 1 weapon_smg S3", ":wait 60"]);
    assert_eq!(server.rows(WEAPONS), ["S1|weapon_pistol|AB12CD34", "S2|weapon_smg|OTHER", "S3|weapon_smg|AB12CD34"]);
    assert!(!server.run("mdt_doctor").contains("registerWeapon"));
}

#[test]
fn the_inventorys_list_decides_what_a_weapon_is() {
    for (framework, inventory) in [("qbx", "ox"), ("qb", "qb")] {
        let mut server = Server::with(|builder| builder.framework(framework).inventory(inventory));
        server.run_all(&[JOIN, ":item service_pistol \"Service Pistol\"", ":buy 1 service_pistol A"]);
        server.run_all(&[":buy 1 weapon_repair_kit NO1", ":buy 1 phone NO2", ":buy 1 weapon_m4.5 B"]);
        assert_eq!(server.models(), ["service_pistol", "weapon_m4.5"]);
        assert_eq!(
            server.lua("mdt:getWeaponLabel('SERVICE_PISTOL'), mdt:registerWeapon({ serial = 'C', model = 'service pistol' }).model"),
            "Service Pistol service_pistol"
        );
        server.sql("DELETE FROM vx_mdt_weapons");
        server.add_weapons(&["Service Pistol", "Sidearm", "Repair Kit", "Old Relic"]);
        server.write(
            "config.lua",
            "return { weapons = { aliases = { Sidearm = 'service_pistol', X = 'service_pistl' } } }",
        );
        server.write("data/weapons.json", r#"{ "relic": "Old Relic" }"#);
        server.expect("mdt_fixweaponmodels", "service_pistl is no known weapon");
        assert_eq!(server.models(), ["service_pistol", "service_pistol", "Repair Kit", "relic"]);
    }
}

#[test]
fn a_broken_weapons_file_costs_no_purchase() {
    let mut server = Server::with(|builder| builder.write_file("data/weapons.json", "{"));
    server.run_all(&[JOIN, ":item service_pistol Service", ":buy 1 service_pistol A", ":buy 1 service_pistol B"]);
    assert_eq!(server.models(), ["service_pistol"; 2]);
}

#[test]
fn a_weapon_has_its_items_own_picture_and_the_doctor_names_the_files_that_are_missing() {
    for (framework, inventory, moved_to, folder) in [
        ("qb", "qb", "", "qb-inventory/html/images"),
        ("qbx", "ox", "", "ox_inventory/web/images"),
        ("qbx", "ox", "nui://ox_inventory/moved", "ox_inventory/moved"),
    ] {
        let mut server = Server::with(|builder| {
            builder.framework(framework).inventory(inventory).convar("inventory:imagepath", moved_to)
        });
        server.run_all(&[JOIN, "mdt_setadmin 1 police", ":item weapon_m9 Beretta m9a3.png", ":item bare Bare"]);
        server.run(":item weapon_web Web https://pictures.test/web.png");
        server.add_weapons(&["Beretta", "bare", "weapon_web"]);
        server.run("mdt_fixweaponmodels");
        assert_eq!(picture(&mut server, "S1"), Some(format!("nui://{folder}/m9a3.png")));
        assert_eq!(picture(&mut server, "S2"), None);
        assert_eq!(picture(&mut server, "S3").unwrap(), "https://pictures.test/web.png");
        let report = server.expect("mdt_doctor", "Note: 1 registered weapon model(s) have no picture file");
        assert_has(&report, &format!("  - bare: {folder}/bare.png\n"));
        assert_has(&report, "No problems found");

        server.run(":item other Other BARE.png");
        assert!(!server.run("mdt_doctor").contains("no picture file"));
        assert_eq!(picture(&mut server, "S2"), Some(format!("nui://{folder}/bare.png")));
    }
}

#[test]
fn a_join_in_another_language_only_adds_models_until_one_in_the_right_language() {
    let labels = "mdt:getVehicleLabel('addon_car_7'), mdt:getVehicleLabel('addon_car_200')";
    let mut server = Server::boot();
    server.set_vehicles(200, "Car");
    server.run_all(&[JOIN, ":drop 1", ":set sv_enforceGameBuild 9999", ":language 12"]);
    server.set_vehicles(201, "汽车");
    server.expect(JOIN, "1 added, 0 removed, 0 renamed");
    assert_eq!(server.lua(labels), "Car 7 汽车 200");
    assert!(!server.run_all(&[":restart", ":join 2 B B B taxi"]).contains("Cached"));

    server.set_vehicles(201, "Car");
    server.run_all(&[":language 0", ":join 3 C C C taxi"]);
    assert_eq!(server.lua(labels), "Car 7 Car 200");
    assert_has(&server.expect(REFRESH, "from player 3"), "The names are in English.");
}

#[test]
fn a_first_fill_gives_way_to_the_servers_language_and_the_command_says_which_it_took() {
    let mut server = Server::with(|builder| builder.config_line("setr ox:locale de"));
    server.expect(JOIN, "whose game is in German");
    server.run_all(&[":language 2", ":join 2 B B B taxi"]);
    assert_eq!(cache_file(&server)["language"], "de");
    server.run(":language 1");
    let output = server.expect(REFRESH, "The names are in French, until a player joins whose game is in German");
    assert_eq!(cache_file(&server)["awaitsLanguage"], "de");
    assert_has(&crate::comebacks::follow(&mut server, &output), "The names are in French.");
    assert!(!server.run_all(&[":language 2", ":join 3 C C C taxi"]).contains("Cached"));
}

fn name_from_the_list(framework: &str) {
    let labels = "mdt:getVehicleLabel('21charger'), mdt:getVehicleLabel('adder')";
    let mut server = Server::with(|builder| {
        builder.framework(framework).write_file("config.lua", "return { vehicleCache = { minExpectedEntries = 1 } }")
    });
    server.run_all(&[":dealer 21Charger \"Charger '21\"", ":dealer adder Listed", ":restart"]);
    assert_eq!(server.lua(labels), "Charger '21 Listed", "{framework}");
    server.write("game.tsv", "model\tlabel\tmake\n21charger\t\t\nadder\tAdder\tTruffade\n");
    let line = format!(":vehicles {}", server.resource_dir().join("game.tsv").display());
    server.run_all(&[&line, ":join 1 AB1234 Maya Reyes police", ":spawn 9 21charger ABC123"]);
    assert_eq!(server.lua(labels), "Charger '21 Adder", "{framework}");
    server.expect(":target 1 9", "Charger");
    server.run_all(&[":dealer 21Charger Hellcat", "mdt_reload"]);
    assert_eq!(server.lua(labels), "Hellcat Adder", "{framework}");
}

#[test]
fn the_frameworks_list_names_what_the_game_does_not() {
    for framework in ["qbx", "qb", "esx", "ox"] {
        name_from_the_list(framework);
    }
}

#[test]
fn a_list_that_is_broken_or_huge_costs_only_its_names() {
    let mut server = Server::configured("vehicleCache = { ttlSeconds = 0 }");
    server.set_vehicles(200, "Car");
    server.run(JOIN);
    let set_list = |list: &str| format!(":in qbx_core Standin.vehicles = function() {list} end");
    server.run(&set_list("return 'junk'"));
    assert_has(&server.expect(REFRESH, "own list of vehicles could not be read"), "Cached 200 vehicles");
    server.run(&set_list(
        "return { 5, { model = 7 }, a = { name = {} }, b = { name = '\\255' }, c = { name = '~r~C' } }",
    ));
    server.expect(REFRESH, "Cached 200 vehicles");
    assert_eq!(
        server.lua("type(mdt:getVehicleLabel('a')), type(mdt:getVehicleLabel('b')), mdt:getVehicleLabel('c')"),
        "table table C"
    );
    server.run(&set_list(
        "local list = {} for n = 1, 30000 do list[n] = { model = 'm' .. n, name = 'M' } end return list",
    ));
    server.run("mdt_reload");
    assert_eq!(
        server.lua(
            "mdt:getVehicleLabel('m20000'), type(mdt:getVehicleLabel('m20001')), mdt:getVehicleLabel('addon_car_7')"
        ),
        "M table Car 7"
    );
}

#[test]
fn the_cache_file_has_the_frameworks_name_and_brand() {
    let mut server = Server::configured("vehicleCache = { minExpectedEntries = 1 }");
    server.run(":in qbx_core Standin.vehicles = function(define) return { gtr = define('gtr', 'GT-R', 'Nissan') } end");
    server.write("game.tsv", "model\tlabel\tmake\ngtr\t\t\nadder\tAdder\tTruffade\n");
    let line = format!(":vehicles {}", server.resource_dir().join("game.tsv").display());
    server.run_all(&[&line, JOIN]);
    assert_has(&cache_file(&server).to_string(), r#""label":"GT-R","make":"Nissan""#);
}

#[test]
fn on_esx_a_steam_id_finds_a_character_who_is_offline() {
    let mut server = Server::with(|builder| builder.framework("esx"));
    for (id, typed) in [
        ("110000100000001", "steam:110000100000001"),
        ("char1:110000100000002", "STEAM:110000100000002"),
        ("steam:110000100000003", "steam:110000100000003"),
    ] {
        server.run(&format!(":character {id} Maya Reyes police"));
        server.expect(&format!("mdt_setadmin {typed} police"), &format!("Promoted {id}"));
    }
    server.expect("mdt_setadmin discord:110000100000001 police", "none of its characters was found");
    server.expect("mdt_setadmin steam:110000100000004 police", "none of its characters was found");
}
