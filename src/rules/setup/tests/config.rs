use crate::rules::setup::config::{Config, ConfigProblem};

fn with_mistake_in(key: &str) -> Config {
    let problem = ConfigProblem { affected_keys: vec!["other".into(), key.into()], text: "A mistake.".into() };
    Config { problems: vec![problem], framework_columns: Some(true), ..Config::default() }
}

#[test]
fn a_mistake_affects_its_key_and_those_around_and_within_it() {
    for (mistake, required, is_affected) in [
        ("weapons.autoregister", "weapons.autoRegister", true),
        ("weapons", "weapons.aliases", true),
        ("weapons.aliases.pistol", "weapons", true),
        ("", "weapons", true),
        ("weapons.targets", "weapons.aliases", false),
        ("departments.police", "departments.police2", false),
        ("departments.police2", "departments.police", false),
    ] {
        let outcome = with_mistake_in(mistake).require(required).map_err(|failure| failure.to_string());
        assert_eq!(outcome, if is_affected { Err("A mistake.".into()) } else { Ok(()) }, "{mistake} for {required}");
    }
}

#[test]
fn a_mistake_switches_off_only_what_it_could_have_meant_to() {
    let switched_off = |config: &Config| -> Vec<_> {
        let features = [
            ("generated columns", config.wants_framework_columns().is_some()),
            ("purchases", config.wants_purchases_registered()),
            ("terminal", config.terminal().is_some()),
            ("off-duty use", !config.requires_duty()),
            ("plate check", config.is_law("POLICE")),
        ];
        features.into_iter().filter(|(_, is_on)| !is_on).map(|(name, _)| name).collect()
    };
    for (mistake, expected) in [
        ("vehiclecache", &[][..]),
        ("migration.frameworkcolumns", &["generated columns"]),
        ("weapons.autoregister", &["purchases"]),
        ("terminal.key", &[]),
        ("terminal.requireduty", &["off-duty use"]),
        ("terminal", &["terminal", "off-duty use"]),
        ("departments.police.title", &[]),
        ("departments.police.type", &["plate check"]),
        ("", &["generated columns", "purchases", "terminal", "off-duty use", "plate check"]),
    ] {
        assert_eq!(switched_off(&with_mistake_in(mistake)), expected, "{mistake}");
    }
}

#[test]
fn only_a_mistake_in_the_whole_file_makes_it_unreadable() {
    assert!(Config::unreadable("No file.".into()).is_unreadable());
    assert!(!with_mistake_in("weapons").is_unreadable());
}

#[test]
fn only_a_law_department_is_law() {
    for (job, expected) in [("police", true), ("BCSO", true), ("ambulance", false), ("taxi", false)] {
        assert_eq!(Config::default().is_law(job), expected, "{job}");
    }
}

#[test]
fn the_keys_that_wait_for_a_reload_are_listed_when_they_change() {
    for (newer, expected) in [
        (Config { min_vehicles: 1, ..Config::default() }, &[][..]),
        (
            Config { vehicle_ttl_seconds: 0, terminal: None, ..Config::default() },
            &["vehicleCache.ttlSeconds", "terminal"],
        ),
        (Config { export_allowlist: vec!["my_mdt".into()], ..Config::default() }, &["exportAllowlist"]),
        (with_mistake_in("weapons"), &["weapons.autoRegister"]),
    ] {
        assert_eq!(Config::default().changes_in(&newer), expected);
    }
}
