use std::time::Duration;

use crate::server::{Server, assert_has};

const REFRESH: &str = "mdt_refresh_vehicle_cache";
const JOIN: &str = ":join 1 AB12CD34 Maya Reyes police";
const LABEL: &str = "mdt:getVehicleLabel('addon_car_7')";

pub fn manual() -> Server {
    let mut server = Server::configured("vehicleCache = { ttlSeconds = 0 }");
    server.set_vehicles(1000, "Old");
    server
}

#[test]
fn it_needs_a_player_and_takes_the_first_or_the_named_one() {
    let mut server = manual();
    server.expect(REFRESH, "No player is online");
    assert_eq!(server.run_all(&[":join 12 A A A police", ":join 3 B B B police"]), "");
    server.expect(REFRESH, "from player 3:");
    server.expect(&format!("{REFRESH} 12"), "from player 12:");
    server.expect(&format!("{REFRESH} 5"), "Player 5 is not online");
}

#[test]
fn a_swap_binds_a_new_table_raises_an_event_and_outlasts_a_restart() {
    let mut server = manual();
    server.run_all(&[JOIN, REFRESH, ":in mdt_admin OLD = GLOBAL.STORAGE.VEHICLES"]);
    server.run(
        ":lua AddEventHandler('mdt_admin:vehicleCacheSwapped', function(swap) print('swapped', swap.count, \
         exports.mdt_admin:getVehicleLabel('addon_car_7')) end)",
    );
    server.set_vehicles(999, "New");
    assert_has(&server.expect(REFRESH, "0 added, 1 removed, 999 renamed."), "swapped\t999\tNew 7");
    server.expect(
        ":in mdt_admin local hash = joaat('addon_car_7') & 0xFFFFFFFF return OLD[hash], GLOBAL.STORAGE.VEHICLES[hash]",
        "Old 7\tNew 7",
    );
    server.run_all(&[":drop 1", ":restart"]);
    assert_eq!(server.lua(LABEL), "New 7");
    assert_eq!(std::fs::read_dir(server.resource_dir().join("data")).unwrap().count(), 3, "no temporary file is left");
}

#[test]
fn five_thousand_long_names_stay_well_under_the_network_limit() {
    let mut server = manual();
    server.set_vehicles(5000, "A Rather Long Add-On Name");
    server.run(JOIN);
    server.reset_stats();
    let started = server.now();
    server.start(REFRESH);
    server.run_until_output("Cached 5000");
    let seconds = usize::try_from(server.now().checked_sub(started).unwrap().as_secs()).unwrap();
    assert!(server.stats().client_bytes_sent / seconds < 128 * 1024 / 3);
}

#[test]
fn a_second_refresh_is_refused_while_one_runs() {
    let mut server = manual();
    server.run(JOIN);
    assert_has(&server.expect(&format!("{REFRESH}; {REFRESH}"), "already running"), "Cached 1000");

    let mut server = Server::boot();
    server.start(JOIN);
    server.run_until(|sandbox| sandbox.stats().client_events_sent >= 2);
    assert_has(&server.expect(REFRESH, "already running"), "[mdt_admin] Cached");
}

#[test]
fn a_client_that_drops_mid_page_or_stays_silent_costs_seconds() {
    for mishap in [":drop 1", ":silent 1"] {
        let mut server = manual();
        server.run_all(&[JOIN, ":join 2 B B B police", REFRESH]);
        server.set_vehicles(1000, "New");
        server.reset_stats();
        server.start(REFRESH);
        server.run_until(|sandbox| sandbox.stats().client_events_sent == 2);
        server.start(mishap);
        assert_has(&server.wait(Duration::from_secs(6)), "The old cache stays.");
        assert_eq!(server.lua(LABEL), "Old 7");
        server.expect(&format!("{REFRESH} 2"), "1000 renamed");
    }
}

#[test]
fn a_client_that_sends_junk_is_refused() {
    let mut server = manual();
    server.run(JOIN);
    for reply in ["('x'):rep(200000)", "'\\xff'", "{ token = 'guess', total = 0, vehicles = {} }", "nil"] {
        server.run(&format!(
            ":client 1 if H then RemoveEventHandler(H) end H = RegisterNetEvent('__ox_cb_mdt_admin:listVehicles', \
             function(_, key) TriggerServerEvent('__ox_cb_mdt_admin', key, {reply}) end)"
        ));
        server.expect(REFRESH, "The old cache stays.");
    }
}

#[test]
fn a_stale_cache_serves_until_a_player_is_there() {
    let mut server = Server::boot();
    server.set_vehicles(100, "First");
    server.expect(JOIN, "Cached 100");
    server.set_vehicles(100, "Second");
    assert!(!server.run(":restart").contains("Cached"));
    server.run(":set sv_enforceGameBuild 3407");
    server.expect(":restart", "100 renamed");

    server.set_vehicles(100, "Third");
    server.run_all(&[":drop 1", ":wait 432100", ":restart"]);
    assert_eq!(server.lua(LABEL), "Second 7");
    server.run(JOIN);
    assert_eq!(server.lua(LABEL), "Third 7");

    server.write("data/vehicles.json", "{\"schemaVersion\": 1, \"cou");
    assert_has(&server.expect(":restart", "is corrupt"), "Cached 100");
}

#[test]
fn an_unwritable_folder_is_reported_and_the_old_file_stays_whole() {
    let mut server = manual();
    server.run_all(&[JOIN, REFRESH]);
    server.set_vehicles(1000, "New");
    server.refuse_file_writes(true);
    assert_has(&server.expect(REFRESH, "saving data/vehicles.json failed"), "EACCES");
    server.expect("mdt_doctor", "data/ is not writable");
    server.run(":restart");
    assert_eq!(server.lua(LABEL), "Old 7");
    server.refuse_file_writes(false);
    server.expect(REFRESH, "1000 renamed");
}

#[test]
fn labels_lose_the_games_codes() {
    let mut server = manual();
    server.set_vehicles(100, "~r~Red~s~µHot");
    server.run_all(&[JOIN, REFRESH]);
    assert_eq!(server.lua(LABEL), "Red Hot 7");
}

#[test]
fn a_client_that_is_still_loading_uses_up_no_attempt() {
    let mut server = Server::boot();
    server.reset_stats();
    server.start(JOIN);
    server.run_until(|sandbox| sandbox.stats().client_events_sent >= 1);
    server.start(":silent 1");
    server.wait(Duration::from_mins(2));
    assert_has(&server.run_all(&[":silent 1 off", ":wait 30"]), "Cached 305");
}
