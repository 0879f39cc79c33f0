//! No input traps the core. Seeded, so a failure repeats.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::faults::SCENARIOS;
use crate::host::Host;
use crate::host::wasm::Wasm;

const KEYS: [&str; 24] = [
    "id",
    "source",
    "name",
    "args",
    "call",
    "first",
    "second",
    "third",
    "character",
    "job",
    "item",
    "serial",
    "model",
    "entity",
    "type",
    "departments",
    "weapons",
    "aliases",
    "targets",
    "bridges",
    "exportAllowlist",
    "rank_id",
    "status",
    "plate",
];

fn arbitrary(rng: &mut Rng, depth: u32) -> Value {
    let texts = [
        "",
        " ",
        "0",
        "-1",
        "*",
        "police",
        "weapon_pistol",
        "é\u{0}🚓",
        "enum('",
        "int(",
        ")(",
        "license:",
        "--all",
        "9223372036854775807",
    ];
    match rng.u32(..if depth == 0 { 5 } else { 7 }) {
        0 => Value::Null,
        1 => rng.bool().into(),
        2 => json!(rng.choice([0, 1, 2, -1, i64::MAX, i64::MIN, i64::from(i32::MAX), 1 << 32])),
        3 => json!(rng.choice([0.5, 3.0, 1e300, -0.0])),
        4 => rng.choice(texts).unwrap().repeat(if rng.u8(..8) == 0 { 200 } else { 1 }).into(),
        5 => (0..rng.usize(..4)).map(|_| arbitrary(rng, depth - 1)).collect(),
        _ => (0..rng.usize(..8)).map(|_| (rng.choice(KEYS).unwrap(), arbitrary(rng, depth - 1))).collect(),
    }
}

/// Replaces a few parts, so that the rest still leads deep into the code.
fn garble(rng: &mut Rng, value: Value) -> Value {
    match value {
        _ if rng.u8(..25) == 0 => arbitrary(rng, 3),
        Value::Array(items) => items.into_iter().map(|item| garble(rng, item)).collect(),
        Value::Object(entries) => entries.into_iter().map(|(key, item)| (key, garble(rng, item))).collect(),
        other => other,
    }
}

#[test]
fn what_is_not_an_input_is_rejected() {
    let mut wasm = Wasm::new();
    for text in ["", "null", "{}", "5", "{\"type\":\"command\"}", &"[".repeat(100_000)] {
        assert!(wasm.step(text, None).starts_with("{\"rejected\":"), "{text:.50}");
    }
}

#[test]
fn every_command_ends_whatever_its_answers_hold() {
    for seed in 0..25 {
        for scenario in &SCENARIOS {
            let mut host = scenario.host();
            let mut rng = Rng::with_seed(seed);
            host.config = arbitrary(&mut rng, 4 * u32::from(seed % 2 == 0));
            host.garble = Some(Box::new(move |value| garble(&mut rng, value)));
            assert_ne!(host.run(scenario.line), "", "seed {seed}");
        }
    }
}

#[test]
fn the_core_outlives_arbitrary_events_and_export_calls() {
    let types = [
        "answer",
        "command",
        "export",
        "resourceChanged",
        "character",
        "playerDropped",
        "clientReady",
        "purchase",
        "plateCheck",
    ];
    let names = [
        "getOfficer",
        "createOfficer",
        "updateOfficer",
        "getRanks",
        "registerWeapon",
        "resolveWeaponModel",
        "mdt_setadmin",
        "mdt_undo",
        "qbx_core",
    ];
    let mut host = Host::started();
    let mut rng = Rng::with_seed(1);
    host.garble = Some(Box::new(|value| value));
    for _ in 0..3000 {
        let mut input: Value = KEYS.iter().map(|key| (*key, arbitrary(&mut rng, 3))).collect();
        input["type"] = rng.choice(types).into();
        input["name"] = rng.choice(names).into();
        if rng.bool() {
            input["source"] = rng.u8(..3).into();
            input["call"] = 2.into();
        }
        host.send(input);
    }
    assert!(host.run("mdt_help").contains("mdt_setadmin"));
}

#[test]
fn the_readers_outlive_damaged_files() {
    let samples = [
        (
            "data/weapons.json",
            "mdt_fixweaponmodels",
            "{ /* a */ \"weapon_a\": \"Ä \\\" b\", // c\n\"weapon_b\": \"B\",\n}",
        ),
        ("data/charges.json", "mdt_runmigration", "[{ \"code\": \"A\", \"title\": \"é\", \"fine\": 1e2, }, /* x */]"),
    ];
    let mut host = Host::started();
    let mut rng = Rng::with_seed(2);
    for (path, line, sample) in samples {
        for _ in 0..300 {
            let mut bytes = sample.as_bytes().to_vec();
            for _ in 0..rng.usize(1..4) {
                let place = rng.usize(..=bytes.len());
                match rng.u8(..4) {
                    0 => bytes.truncate(place),
                    1 => bytes.insert(place, rng.u8(..)),
                    _ => bytes.insert(place, *rng.choice(b"/*\"\\,#[{}]\0\xff\xfe").unwrap()),
                }
            }
            host.files.insert(path.into(), bytes);
            assert!(host.run(line).contains(&format!("[{line}]")));
        }
    }
}
