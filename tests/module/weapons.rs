//! Which stored value means which weapon.

use serde_json::json;

use crate::host::{Host, assert_has, rows};

/// "valid", the hash name that it would become, or what follows it in the list of unmatched rows.
pub fn verdict(host: &mut Host, model: &str) -> String {
    rows::script_weapons(host, &[model]);
    let output = host.run("mdt_fixweaponmodels --dry-run");
    let last = output.lines().last().unwrap();
    match last.split_once("\" -> ") {
        _ if output.contains("1 already valid") => "valid".into(),
        Some((_, rest)) => rest.split(" (1 row(s))").next().unwrap().into(),
        None if output.contains("1 unmatched") => {
            format!("unmatched{}", last.split_once(") —").map_or("", |(_, hint)| hint))
        }
        None => output,
    }
}

#[test]
fn values_are_classified() {
    let mut host = Host::started();
    for (model, expected) in [
        ("weapon_appistol", "valid"),
        ("WEAPON_APPistol", "valid"),
        ("weapon_pistol ", "weapon_pistol"),
        ("AP Pistol", "weapon_appistol"),
        (" a.p.\u{a0}PISTOL", "weapon_appistol"),
        ("Pistol .50", "weapon_pistol50"),
        ("Pistol Mk II", "weapon_pistol_mk2"),
        ("pistol-MK2", "weapon_pistol_mk2"),
        ("Pistol Mk. 2", "weapon_pistol_mk2"),
        ("Up–n–Atomizer", "weapon_raypistol"),
        ("Pistol Mk III", "unmatched"),
        ("Pístol", "unmatched did you mean Pistol (weapon_pistol)?"),
        ("Pi\u{301}stol", "unmatched did you mean Pistol (weapon_pistol)?"),
        ("Carbine Rilfe", "unmatched did you mean Carbine Rifle (weapon_carbinerifle)?"),
        ("weapon_pistl", "unmatched did you mean Pistol (weapon_pistol)?"),
        ("Railgun", "unmatched could be weapon_railgun or weapon_railgunxm3; weapons.aliases in config.lua settles it"),
        ("Custom Relic", "unmatched"),
        ("weapon_g17", "unmatched"),
        (" - ", "unmatched"),
    ] {
        assert_eq!(verdict(&mut host, model), expected, "{model}");
    }
}

#[test]
fn sources_add_labels_and_aliases_settle_their_disagreements() {
    let mut host = Host::started();
    host.answer(
        "listLabels",
        json!({ "weapons": { "WEAPON_G17": "Glock 17", "weapon_pistol": "Walther P99", "weapon_teargas": "Tear Gas" } }),
    );
    assert_eq!(verdict(&mut host, "walther p99"), "weapon_pistol");
    assert_eq!(verdict(&mut host, "Glock 17"), "weapon_g17");
    assert_eq!(verdict(&mut host, "weapon_g17"), "valid");
    assert_has(&verdict(&mut host, "Tear Gas"), "could be weapon_smokegrenade or weapon_teargas");

    host.config = json!({ "weapons": { "aliases": { "tear gas": "WEAPON_TEARGAS", "Pistol": "weapon_g17", "Boomstick": "weapon_boomstick" } } });
    assert_eq!(verdict(&mut host, "Tear Gas"), "weapon_teargas");
    assert_eq!(verdict(&mut host, "Pistol"), "weapon_g17");
    assert_eq!(verdict(&mut host, "Boomstick"), "weapon_boomstick");
}

#[test]
fn an_alias_may_name_an_add_on_that_resembles_another_weapon() {
    let mut host = Host::started();
    let aliases =
        json!({ "M4": "weapon_m4", "AK47": "weapon_ak47", "AK74": "weapon_ak74", "Pistol": "weapon_pistol2" });
    host.config = json!({ "weapons": { "aliases": aliases } });
    for (label, name) in aliases.as_object().unwrap() {
        assert_eq!(verdict(&mut host, label), *name);
    }
}

#[test]
fn a_mistyped_alias_rewrites_nothing() {
    let mut host = Host::started();
    host.config = json!({ "weapons": { "aliases": { "Pistol": "weapon_pistl" } } });
    rows::script_weapons(&mut host, &["Pistol"]);
    assert_has(&host.run("mdt_fixweaponmodels"), "weapon_pistl is no known weapon. Did you mean weapon_pistol?");
    assert!(host.transactions().is_empty());
}

#[test]
fn the_file_is_read_afresh_on_each_run() {
    let mut host = Host::started();
    assert_eq!(verdict(&mut host, "Custom Relic"), "unmatched");
    host.files.insert("data/weapons.json".into(), br#"{ "weapon_relic": "Custom Relic" }"#.into());
    assert_eq!(verdict(&mut host, "Custom Relic"), "weapon_relic");
}

#[test]
fn every_shipped_label_gives_its_own_weapon_but_for_the_two_that_the_game_reuses() {
    let mut host = Host::started();
    let shipped: std::collections::BTreeMap<String, String> =
        serde_json::from_slice(&host.files["data/weapons.json"]).unwrap();
    assert!(shipped.len() > 110);
    for (name, label) in shipped {
        let found = verdict(&mut host, &label);
        let is_reused = ["Railgun", "Stun Gun"].contains(&&*label);
        assert!(
            if is_reused { found.contains("could be") && found.contains(&name) } else { found == name },
            "{label}: {found}"
        );
    }
}
