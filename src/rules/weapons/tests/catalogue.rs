use std::collections::BTreeMap;

use crate::rules::weapons::catalogue::{Catalogue, Item, ModelMatch, hash_name, weapon_name};

fn shipped_labels() -> BTreeMap<String, String> {
    serde_json::from_str(include_str!("../../../../data/weapons.json")).unwrap()
}

fn shipped() -> Catalogue {
    let mut catalogue = Catalogue::default();
    for (name, label) in shipped_labels() {
        catalogue.add_label(name, &label);
    }
    catalogue
}

/// "valid", the hash name that the value would become, or "unmatched" and any hint.
fn verdict(catalogue: &Catalogue, value: &str) -> String {
    match catalogue.classify(value) {
        ModelMatch::Valid(_) => "valid".into(),
        ModelMatch::Remap(name) => name.into(),
        ModelMatch::Ambiguous(_) | ModelMatch::Unknown => {
            catalogue.hint(value, true).map_or("unmatched".into(), |hint| format!("unmatched: {hint}"))
        }
    }
}

#[track_caller]
fn check(catalogue: &Catalogue, cases: &[(&str, &str)]) {
    for (value, expected) in cases {
        assert_eq!(verdict(catalogue, value), *expected, "{value}");
    }
}

#[test]
fn a_hash_name_is_valid_in_any_case_but_not_with_spaces() {
    check(
        &shipped(),
        &[("weapon_appistol", "valid"), ("WEAPON_APPistol", "valid"), ("weapon_pistol ", "weapon_pistol")],
    );
}

#[test]
fn a_label_matches_whatever_its_case_spacing_and_punctuation() {
    let cases = [
        ("AP Pistol", "weapon_appistol"),
        (" a.p.\u{a0}PISTOL", "weapon_appistol"),
        ("Pistol .50", "weapon_pistol50"),
        ("Pistol Mk II", "weapon_pistol_mk2"),
        ("pistol-MK2", "weapon_pistol_mk2"),
        ("Pistol Mk. 2", "weapon_pistol_mk2"),
        ("Up–n–Atomizer", "weapon_raypistol"),
    ];
    check(&shipped(), &cases);
}

#[test]
fn a_near_miss_gets_a_hint_and_is_never_remapped() {
    let cases = [
        ("Pístol", "unmatched: did you mean Pistol (weapon_pistol)?"),
        ("Pi\u{301}stol", "unmatched: did you mean Pistol (weapon_pistol)?"),
        ("Carbine Rilfe", "unmatched: did you mean Carbine Rifle (weapon_carbinerifle)?"),
        ("weapon_pistl", "unmatched: did you mean Pistol (weapon_pistol)?"),
        (
            "Railgun",
            "unmatched: could be weapon_railgun or weapon_railgunxm3; weapons.aliases in config.lua settles it",
        ),
        ("Pistol Mk III", "unmatched"),
        ("Custom Relic", "unmatched"),
        ("weapon_g17", "unmatched"),
        (" - ", "unmatched"),
    ];
    check(&shipped(), &cases);
}

#[test]
fn without_guessing_only_an_ambiguous_label_has_a_hint() {
    let catalogue = shipped();
    for (value, has_hint) in [("Railgun", true), ("Carbine Rilfe", false), ("Pistol", false)] {
        assert_eq!(catalogue.hint(value, false).is_some(), has_hint, "{value}");
    }
}

#[test]
fn a_value_too_long_for_the_journal_is_not_remapped() {
    let catalogue = shipped();
    assert_eq!(catalogue.resolve(&format!("{:255}", "Pistol")), Some("weapon_pistol"));
    assert_eq!(catalogue.resolve(&format!("{:256}", "Pistol")), None);
}

#[test]
fn every_shipped_label_gives_its_own_weapon_but_for_the_two_that_the_game_reuses() {
    let catalogue = shipped();
    let labels = shipped_labels();
    assert!(labels.len() > 110);
    for (name, label) in labels {
        let found = verdict(&catalogue, &label);
        if ["Railgun", "Stun Gun"].contains(&&*label) {
            assert!(found.contains("could be") && found.contains(&name), "{label}: {found}");
        } else {
            assert_eq!(found, name);
        }
    }
}

#[test]
fn every_sources_label_matches_and_the_first_is_shown() {
    let mut catalogue = shipped();
    catalogue.add_label("weapon_pistol".into(), "Walther P99");
    check(&catalogue, &[("walther p99", "weapon_pistol"), ("Pistol", "weapon_pistol")]);
    assert_eq!(catalogue.labels()["weapon_pistol"], "Pistol");
}

#[test]
fn a_shared_label_means_the_only_item_that_has_it() {
    for (names, expected) in [
        (&["weapon_railgunxm3"][..], Some("weapon_railgunxm3")),
        (&["weapon_railgun", "weapon_railgun"], Some("weapon_railgun")),
        (&["weapon_railgun", "weapon_railgunxm3"], None),
        (&[], None),
    ] {
        let mut catalogue = shipped();
        let items: Vec<_> = names.iter().map(|name| item(name, "RAIL GUN", true)).collect();
        catalogue.prefer_item_labels(&items, "ox_inventory");
        assert_eq!(catalogue.resolve("Railgun"), expected, "{names:?}");
        assert_eq!(catalogue.decided_by("Railgun"), expected.and(Some("the items of ox_inventory")));
    }
}

#[test]
fn an_alias_outranks_every_source() {
    let aliases = [("Railgun", "weapon_railgunxm3"), ("Pistol", "weapon_bat"), ("Boomstick", "weapon_boomstick")];
    let mut catalogue = shipped();
    for (label, name) in aliases {
        catalogue.add_alias(label, name);
    }
    check(&catalogue, &aliases);
    assert_eq!(catalogue.decided_by("rail gun"), Some("weapons.aliases"));
}

#[test]
fn an_alias_may_name_an_add_on_that_resembles_another_weapon() {
    let aliases = [("AK47", "weapon_ak47"), ("AK74", "weapon_ak74"), ("M4", "weapon_m4"), ("Pistol", "weapon_pistol2")];
    let mut catalogue = shipped();
    for (label, name) in aliases {
        catalogue.add_alias(label, name);
    }
    check(&catalogue, &aliases);
}

#[test]
fn a_mistyped_alias_warns_and_leaves_its_label_unmatched() {
    let mut catalogue = shipped();
    catalogue.add_alias("Pistol", "weapon_pistl");
    assert_eq!([catalogue.resolve("Pistol"), catalogue.resolve("weapon_pistl")], [None, None]);
    let warning = "config.lua: weapons.aliases.Pistol is not used, since weapon_pistl is no known weapon. Did you \
                   mean weapon_pistol? If not, add it to data/weapons.json.";
    assert_eq!(catalogue.warnings, [warning]);
}

#[test]
fn a_hash_name_is_one_plain_word_and_a_weapons_has_the_prefix() {
    for (text, as_hash_name, as_weapon_name) in [
        (" WEAPON_AK-47 ", Some("weapon_ak-47"), Some("weapon_ak-47")),
        ("gadget_parachute", Some("gadget_parachute"), None),
        ("weapon_ap pistol", None, None),
        ("weapon_pístol", None, None),
        (&"x".repeat(101), None, None),
        ("", None, None),
    ] {
        assert_eq!((hash_name(text).as_deref(), weapon_name(text).as_deref()), (as_hash_name, as_weapon_name));
    }
}

fn item(name: &str, label: &str, is_marked: bool) -> Item {
    Item { name: name.to_owned(), label: label.to_owned(), is_marked, image: None }
}

#[test]
fn marks_say_what_a_weapon_is_and_names_only_in_a_list_without_marks() {
    for (is_marked, expected) in [(true, Some(false)), (false, Some(true))] {
        let mut catalogue = Catalogue::default();
        catalogue.add_items(vec![item("weapon_g17", "Glock", is_marked), item("weapon_kit", "Kit", false)]);
        assert_eq!(
            ["weapon_g17", "weapon_kit", "x"].map(|name| catalogue.is_weapon(name)),
            [Some(true), expected, None]
        );
    }
}

#[test]
fn a_label_means_the_one_item_that_has_it_to_the_letter() {
    let mut catalogue = shipped();
    let items =
        [("weapon_a", "AR-15"), ("weapon_b", "AR15"), ("pistol", "Toy"), ("weapon_c", "M4"), ("weapon_d", "M4")];
    let items = catalogue.add_items(items.map(|(name, label)| item(name, label, true)).into());
    catalogue.prefer_item_labels(&items, "ox_inventory");
    assert_eq!(
        ["AR-15", "AR15", "ar 15", "M4", "Pistol", "pistol"].map(|value| catalogue.resolve(value)),
        [Some("weapon_a"), Some("weapon_b"), None, None, Some("weapon_pistol"), Some("pistol")]
    );
}
