//! How the file, the bridges and the config's aliases reach a repair of weapon models.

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
