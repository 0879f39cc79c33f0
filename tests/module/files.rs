//! Files as owners save them.

use serde_json::{Value, json};

use crate::host::{Host, assert_has};
use crate::weapons::verdict;

fn host_with(path: &str, contents: impl Into<Vec<u8>>) -> Host {
    let mut host = Host::started();
    host.files.insert(path.into(), contents.into());
    host.answer("charges present", json!([]));
    host
}

/// `text` in each encoding and line ending. It may hold é and ’, and no other character past ASCII.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    vec![
        text.into(),
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        text.chars().map(|character| if character == '’' { 0x92 } else { u8::try_from(character).unwrap() }).collect(),
    ]
}

#[test]
fn weapons_read_the_same_however_saved() {
    let text = "// mine\n{\n\u{a0}\" WEAPON_Epee \" : \" Pop’s épée // 2 \", /* new */\n} // end";
    for contents in as_saved(text) {
        assert_eq!(verdict(&mut host_with("data/weapons.json", contents), "Pop’s Épée 2"), "weapon_epee");
    }
}

#[test]
fn the_config_reaches_lua_the_same_however_saved() {
    let text = "return {\n -- Café’s\n}";
    for contents in as_saved(text) {
        let mut host = host_with("config.lua", contents);
        host.run("mdt_doctor");
        assert_eq!(host.of_kind("runLua")[0]["code"], text);
    }
}

#[test]
fn mistakes_in_weapons_name_the_place_and_the_fix() {
    for (contents, message) in [
        (
            "{\n\"weapon_a\": \"A\"\n\"weapon_b\": \"B\"\n}",
            "data/weapons.json, line 3: expected `,` or `}`. Look there and on the line before",
        ),
        ("/* one\ntwo */ {\n“weapon_a”: \"A\"}", "line 3: key must be a string"),
        ("{\n\"weapon_a\": \"A\"", "line 2: EOF while parsing an object. Close every quote"),
        ("[\"weapon_a\"]", "The file should hold one object"),
        (" \n", "data/weapons.json is empty"),
        ("{\"Pistol\": \"weapon_pistol\"}", "key \"Pistol\": that is not a hash name"),
        ("{\"weapon_a\": 5}", "key \"weapon_a\": the label must be"),
        (&format!("{{\"weapon_a\": {}", "[".repeat(9999)), "Nesting is limited to 127 levels"),
        (&format!("{{{}}}", "\"weapon_a\":\"A\",".repeat(5001)), "the limit is 5000"),
        (&" ".repeat((2 << 20) + 1), "larger than the limit of 2 MB"),
    ] {
        let mut host = host_with("data/weapons.json", contents);
        assert_has(&host.run("mdt_fixweaponmodels"), message);
        assert!(host.of_kind("query").is_empty());
    }
}

#[test]
fn mistakes_in_charges_name_the_charge_and_seed_nothing() {
    for (charge, message) in [
        (json!({ "code": "a-1", "title": "B" }), "charge 2 (a-1): an earlier charge has the same code"),
        (json!({ "title": "B" }), "charge 2 (): \"code\" is missing"),
        (json!({ "code": "B", "title": "x".repeat(101) }), "\"title\" is too long. Shorten it to 100"),
        (json!({ "code": "B", "title": "B", "fine": "1,500" }), "\"fine\" must be a whole number"),
        (json!({ "code": "B", "title": "B", "months": -1 }), "\"months\" must be a whole number"),
        (json!({ "code": "B", "title": "B", "monhts": 1 }), "\"monhts\" is not a key. Did you mean months?"),
    ] {
        let mut host = host_with("data/charges.json", json!([{ "code": "A-1", "title": "A" }, charge]).to_string());
        assert_has(&host.run("mdt_runmigration"), message);
        assert!(host.transactions().is_empty());
    }
}

#[test]
fn mistakes_in_the_config_name_the_key_and_the_fix() {
    for (config, message) in [
        (json!({ "vehiclecache": [] }), "vehiclecache is not a setting. Did you mean vehicleCache?"),
        (json!({ "vehicleCache": { "ttl": 1 } }), "vehicleCache.ttl is not a setting. Did you mean ttlSeconds?"),
        (json!({ "vehicleCache": { "ttlSeconds": -1 } }), "vehicleCache.ttlSeconds must be a whole number"),
        (json!({ "weapons": { "autoRegister": "no" } }), "weapons.autoRegister must be true or false"),
        (json!({ "weapons": { "aliases": { "A": "Pistol" } } }), "weapons.aliases.A must be a hash name"),
        (
            json!({ "weapons": { "targets": { "x": { "table": "a`; DROP", "key": "k", "serial": "s", "model": "m" } } } }),
            "weapons.targets.x.table must be a plain name",
        ),
        (json!({ "weapons": { "targets": { "x": { "table": "t" } } } }), "weapons.targets.x.key is missing"),
        (json!({ "bridges": { "framework": "qbox" } }), "cannot be \"qbox\". Did you mean qbx?"),
        (
            json!({ "departments": { "fire": { "type": "fire" } } }),
            "departments.fire.type cannot be \"fire\". Use one of: law, ems, judge.",
        ),
        (json!({ "departments": ["police"] }), "departments must be a table of the form"),
        (json!({ "exportAllowlist": "mine" }), "exportAllowlist must be a list"),
        (Value::Null, "config.lua does not return a table"),
    ] {
        let mut host = Host::new();
        host.config = config;
        assert_has(&host.start(), message);
        let doctor = host.run("mdt_doctor");
        assert_has(&doctor, message);
        assert_has(&doctor, "The schema is current");
    }
}

#[test]
fn a_mistyped_key_never_falls_back_on_a_permissive_default() {
    let mut host = Host::new();
    host.config = json!({ "exportAllowList": ["mine"], "migration": { "frameworkColums": false }, "departments": { "fire": { "Type": "ems" } } });
    host.start();
    assert_eq!(host.of_kind("publish")[0]["value"]["everyone"], false);
    assert_has(&host.run("mdt_runmigration"), "The framework's tables are left alone");
    assert_has(&host.run("mdt_setadmin AB12 fire"), "cannot be made because of config.lua: departments.fire.Type");
}

#[test]
fn a_broken_data_file_disables_only_what_needs_it() {
    let mut host = Host::new();
    host.files.insert("data/weapons.json".into(), "{".into());
    assert_has(&host.start(), "data/weapons.json, line 1");
    assert_has(&host.run("mdt_runmigration"), "up to date");
    host.files.remove("data/charges.json");
    assert_has(&host.run("mdt_setadmin AB12 police"), "Promoted");
}

#[test]
fn the_penal_code_is_whole() {
    let charges: Vec<Value> = serde_json::from_slice(&Host::new().files["data/charges.json"]).unwrap();
    assert!(charges.len() >= 190);
    for charge in &charges {
        let description = charge["description"].as_str().unwrap();
        assert!(description.ends_with('.') && !description.contains(". "), "{charge}");
        assert!(["infraction", "misdemeanor", "felony"].contains(&charge["class"].as_str().unwrap()), "{charge}");
        assert_eq!(charge["class"] == "infraction", charge["months"] == 0, "{charge}");
        assert_eq!(charges.iter().filter(|other| other["title"] == charge["title"]).count(), 1, "{charge}");
    }
}
