//! What is taken from a client, and when the cache refreshes by itself.

use expect_test::expect;
use serde_json::{Value, json};

use crate::host::rows::{cars, page_of, script_game};
use crate::host::{Host, NOW, Reply, assert_has};

const REFRESH: &str = "mdt_refresh_vehicle_cache";
const FILE: &str = "data/vehicles.json";

fn host_with_game(vehicles: Vec<Value>) -> Host {
    let mut host = Host::started();
    host.join(3, "AB12", "police");
    script_game(&mut host, vehicles);
    host
}

fn saved(host: &Host) -> Value {
    serde_json::from_slice(&host.files[FILE]).unwrap()
}

fn ready(host: &mut Host) -> String {
    host.send(json!({ "type": "clientReady", "source": 3 }))
}

#[test]
fn hashes_are_computed_and_junk_is_dropped() {
    let odd = json!([
        ["ADDER", "Adder", "Truffade", 123],
        ["adder", "Impostor", ""],
        ["blank", "", "NULL"],
        ["lost", "CARNOTFOUND", "CARNOTFOUND"],
        ["long", "é".repeat(500), "x\n\u{1b}y"],
        ["", "Nameless", ""],
        ["x".repeat(65), "Too long", ""],
        [5, "Number", ""],
        "text",
        {},
    ]);
    let mut host = host_with_game([cars(100), odd.as_array().unwrap().clone()].concat());
    assert_has(&host.run(REFRESH), "Cached 104 vehicles from player 3: 104 added, 0 removed, 0 renamed.");
    let file = saved(&host);
    assert_eq!(
        [&file["schemaVersion"], &file["count"], &file["generatedAt"], &file["gameBuild"]],
        [&json!(1), &json!(104), &json!(NOW), &json!("3258")]
    );
    assert_eq!(file["vehicles"]["3078201489"], json!({ "model": "adder", "label": "Adder", "make": "Truffade" }));
    let find =
        |model: &str| file["vehicles"].as_object().unwrap().values().find(|vehicle| vehicle["model"] == model).unwrap();
    assert_eq!(*find("blank"), json!({ "model": "blank", "label": "blank", "make": "" }));
    assert_eq!(*find("lost"), json!({ "model": "lost", "label": "lost", "make": "" }));
    assert_eq!(*find("long"), json!({ "model": "long", "label": "é".repeat(100), "make": "xy" }));
}

#[test]
fn unnamed_and_repeated_models_do_not_count_toward_the_threshold() {
    let unnamed = (0..50).map(|number| json!([format!("ghost{number}"), "NULL", ""]));
    let mut host = host_with_game(cars(99).into_iter().chain(cars(99)).chain(unnamed).collect());
    assert_has(&host.run(REFRESH), "sent only 99 named vehicle(s), fewer than the 100");
    assert!(host.of_kind("publishVehicles").is_empty() && !host.files.contains_key(FILE));
}

#[test]
fn changes_are_listed() {
    let mut host = host_with_game(cars(101));
    host.run(REFRESH);
    script_game(&mut host, [&cars(101)[2..], &[json!(["car1", "Uno", ""]), json!(["adder", "Adder", ""])]].concat());
    expect![[r#"
        [mdt_refresh_vehicle_cache] Cached 101 vehicles from player 3: 1 added, 1 removed, 1 renamed.
          - added adder (Adder)
          - removed car0 (Car 0)
          - renamed car1 (Car 1 -> Uno)
        [mdt_refresh_vehicle_cache] The names are in English.
    "#]]
    .assert_eq(&host.run(REFRESH));
}

#[test]
fn a_reply_that_is_not_the_page_asked_for_is_rejected() {
    let spoilers: [fn(&mut Value); 6] = [
        |page| page["token"] = "guess".into(),
        |page| page["total"] = 20_001.into(),
        |page| page["total"] = (-1).into(),
        |page| page["total"] = (300 + page["vehicles"].as_array().unwrap().len()).into(),
        |page| page["vehicles"] = cars(201).into(),
        |page| *page = "cb_invalid".into(),
    ];
    for spoil in spoilers {
        let mut host = host_with_game(Vec::new());
        host.script("askClient", move |effect| {
            let mut page = page_of(&cars(300), &effect["request"]);
            spoil(&mut page);
            Reply::Value(page.to_string().into())
        });
        assert_has(&host.run(REFRESH), "The old cache stays.");
        assert!(host.of_kind("publishVehicles").is_empty());
    }
}

#[test]
fn every_page_has_a_token_of_its_own() {
    let mut host = host_with_game(cars(1000));
    host.run(REFRESH);
    let tokens: std::collections::BTreeSet<_> =
        host.of_kind("askClient").iter().map(|ask| ask["request"]["token"].to_string()).collect();
    assert_eq!(tokens.len(), 5);
}

#[test]
fn only_a_missing_corrupt_old_or_foreign_cache_refreshes_by_itself() {
    let file = |age: i64, build: &str, count: usize| {
        let vehicles = json!({ "3078201489": { "model": "adder", "label": "Adder", "make": "" } });
        Some(json!({ "schemaVersion": 1, "count": count, "generatedAt": NOW - age, "gameBuild": build, "vehicles": vehicles }).to_string())
    };
    for (contents, serves, refreshes) in [
        (file(432_000, "3258", 1), true, false),
        (file(432_001, "3258", 1), true, true),
        (file(-1_000_000, "3258", 1), true, true),
        (file(0, "3095", 1), true, true),
        (file(0, "3258", 2), false, true),
        (Some("{\"schemaVer".into()), false, true),
        (None, false, true),
    ] {
        for ttl in [432_000, 0] {
            let mut host = Host::new();
            host.config = json!({ "vehicleCache": { "ttlSeconds": ttl } });
            host.files.extend(contents.clone().map(|contents| (FILE.to_owned(), contents.into())));
            script_game(&mut host, cars(100));
            host.start();
            let [published] = host.of_kind("publishVehicles")[..] else { panic!("{contents:?}") };
            assert_eq!(published["labels"], if serves { json!(["Adder"]) } else { json!([]) }, "{contents:?}");
            assert_eq!(ready(&mut host).contains("Cached 100"), refreshes && ttl > 0, "{contents:?}");
        }
    }
}

#[test]
fn automatic_refreshing_gives_up_after_five_attempts_and_the_command_still_works() {
    let mut host = host_with_game(cars(3));
    host.effects.clear();
    let output = ready(&mut host) + &host.wait(3600) + &host.send(json!({ "type": "clientReady", "source": 4 }));
    assert_eq!(output.lines().count(), 1);
    assert_has(&output, "after 5 failed attempts; mdt_refresh_vehicle_cache tries again");
    assert_eq!(host.of_kind("askClient").len(), 5);
    script_game(&mut host, cars(100));
    assert_has(&host.run(REFRESH), "Cached 100");
}
