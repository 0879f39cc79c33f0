use super::Language::{self, English, German, SimplifiedChinese};
use super::{ReportedVehicle, VehicleChanges, VehicleCollector, VehicleList, Vehicles, joaat, unsigned};

const ADDER: u32 = 3_078_201_489;

/// Each vehicle is a model and a label, which serves as its make too.
fn collect(reported: &[(&str, &str)], min_named: usize) -> Result<Vehicles, String> {
    let mut collector = VehicleCollector::default();
    for &(model, label) in reported {
        collector.add(&ReportedVehicle { model, label, make: label });
    }
    collector.finish(min_named)
}

#[test]
fn a_model_has_the_games_hash_in_any_case_and_either_sign() {
    assert_eq!([joaat("adder"), joaat("ADDER"), unsigned(-1_216_765_807), unsigned(ADDER.into())], [ADDER; 4]);
}

#[test]
fn only_distinct_named_models_count_toward_the_threshold() {
    let too_few = |named, wanted| {
        Err(format!("sent only {named} named vehicle(s), fewer than the {wanted} of vehicleCache.minExpectedEntries"))
    };
    for (reported, min_named, expected) in [
        (&[("adder", "Adder"), ("bati", "Bati")][..], 2, Ok(2)),
        (&[("adder", "Adder"), ("bati", "Bati")], 3, too_few(2, 3)),
        (&[("adder", "Adder"), ("ADDER", "Adder")], 2, too_few(1, 2)),
        (&[("adder", "Adder"), ("ghost", "NULL")], 2, too_few(1, 2)),
        (&[("adder", "Adder"), ("ghost", "NULL")], 1, Ok(2)),
        (&[], 0, too_few(0, 1)),
    ] {
        assert_eq!(collect(reported, min_named).map(|vehicles| vehicles.len()), expected, "{reported:?}");
    }
}

#[test]
fn a_model_that_no_game_could_send_is_dropped() {
    for (model, is_kept) in [
        ("my car-2", true),
        (&"x".repeat(64), true),
        (&"x".repeat(65), false),
        ("", false),
        ("café", false),
        ("two\nlines", false),
        ("delete\u{7f}", false),
    ] {
        assert_eq!(collect(&[(model, "Car")], 1).is_ok(), is_kept, "{model}");
    }
}

#[test]
fn the_first_report_of_a_model_wins() {
    let vehicles = collect(&[("ADDER", "Adder"), ("adder", "Impostor")], 1).unwrap();
    assert_eq!([&vehicles[&ADDER].model, &vehicles[&ADDER].label], ["adder", "Adder"]);
}

#[test]
fn labels_and_makes_are_cleaned() {
    for (sent, expected) in [
        (" Adder ", Some("Adder")),
        ("~r~Red~s~ ~HUD_COLOUR_RED~Adder", Some("Red Adder")),
        ("Two~n~lines", Some("Two lines")),
        ("About ~5 or ~ 6~", Some("About ~5 or ~ 6~")),
        ("Batiµ801", Some("Bati 801")),
        ("x\n\u{1b}\u{202e}y", Some("xy")),
        (&"é".repeat(500), Some(&"é".repeat(100))),
        ("NULL", None),
        ("CARNOTFOUND", None),
        ("~r~ ", None),
    ] {
        let vehicles = collect(&[("adder", sent), ("bati", "Bati")], 1).unwrap();
        assert_eq!(vehicles[&ADDER].label, expected.unwrap_or("adder"));
        assert_eq!(vehicles[&ADDER].make, expected.unwrap_or(""));
    }
}

#[test]
fn a_cache_is_stale_if_it_is_old_or_from_another_game_build() {
    const NOW: i64 = 1_800_000_000;
    for (game_build, age, ttl, expected) in [
        ("3258", 600, 600, None),
        ("3258", 601, 600, Some("it is older than vehicleCache.ttlSeconds")),
        ("3258", NOW, 0, None),
        ("3095", 0, 600, Some(r#"it is from game build "3095", not "3258""#)),
    ] {
        let list = VehicleList { generated_at: NOW - age, game_build: game_build.into(), ..VehicleList::default() };
        assert_eq!(list.staleness("3258", NOW, ttl).as_deref(), expected, "{age}");
    }
}

#[test]
fn a_cache_dated_more_than_a_day_ahead_is_stale() {
    for (generated_at, is_stale) in [(86_400, false), (86_401, true), (i64::MAX, true)] {
        let list = VehicleList { generated_at, game_build: "3258".into(), ..VehicleList::default() };
        assert_eq!(list.staleness("3258", 0, 600).is_some(), is_stale, "{generated_at}");
    }
}

#[test]
fn changes_are_listed_by_kind() {
    let old = collect(&[("adder", "Adder"), ("bati", "Bati")], 1).unwrap();
    for (new, summary, lines) in [
        (&[("adder", "Adder"), ("bati", "Bati")][..], "0 added, 0 removed, 0 renamed", &[][..]),
        (&[("adder", "Adder")], "0 added, 1 removed, 0 renamed", &["removed bati (Bati)"]),
        (
            &[("bati", "Bati 801"), ("zion", "Zion")],
            "1 added, 1 removed, 1 renamed",
            &["added zion (Zion)", "removed adder (Adder)", "renamed bati (Bati -> Bati 801)"],
        ),
    ] {
        let new = collect(new, 1).unwrap();
        let changes = VehicleChanges::between(&old, &new);
        assert_eq!(changes.summary(), summary);
        assert_eq!(changes.lines(), lines);
    }
}

#[test]
fn only_twenty_changes_of_a_kind_are_listed() {
    for (count, rest) in [(20, &[][..]), (21, &["added 1 more"])] {
        let models: Vec<_> = (0..count).map(|number| format!("car{number}")).collect();
        let new = collect(&models.iter().map(|model| (&**model, "Car")).collect::<Vec<_>>(), 1).unwrap();
        assert_eq!(VehicleChanges::between(&Vehicles::new(), &new).lines()[20..], *rest);
    }
}

fn list_in(language: Language, reported: &[(&str, &str)]) -> VehicleList {
    VehicleList { vehicles: collect(reported, 1).unwrap(), language: Some(language), ..VehicleList::default() }
}

fn describe(list: &VehicleList) -> (String, Option<Language>, Option<Language>) {
    let mut labels: Vec<_> = list.vehicles.values().map(|vehicle| vehicle.label.as_str()).collect();
    labels.sort_unstable();
    (labels.join(" "), list.language, list.awaits_language)
}

#[test]
fn a_join_in_another_language_only_adds_models() {
    let chinese = || list_in(SimplifiedChinese, &[("adder", "灵蛇"), ("new", "新")]);
    let cached = list_in(German, &[("adder", "Natter"), ("gone", "Weg")]);
    let joined = chinese().joined_with(Some(&cached), English);
    assert_eq!(describe(&joined), ("Natter Weg 新".into(), Some(German), Some(German)));
    let healed = list_in(German, &[("new", "Neu")]).joined_with(Some(&joined), English);
    assert_eq!(describe(&healed), ("Neu".into(), Some(German), None));
    let released = VehicleList { language: None, ..cached };
    assert_eq!(describe(&chinese().joined_with(Some(&released), German)), ("Natter Weg 新".into(), None, Some(German)));
}

#[test]
fn a_first_fill_in_another_language_serves_until_the_servers_comes() {
    let first = list_in(SimplifiedChinese, &[("adder", "灵蛇")]).joined_with(None, English);
    assert_eq!(describe(&first), ("灵蛇".into(), Some(SimplifiedChinese), Some(English)));
    let second = list_in(English, &[("adder", "Adder")]).joined_with(Some(&first), English);
    assert_eq!(describe(&second), ("Adder".into(), Some(English), None));
}

#[test]
fn a_locale_gives_one_of_the_games_languages() {
    let languages = ["de", "de_DE", "zh-CN", "zh", "zh-TW", "pt-br", "nl", "root-AQ", ""].map(Language::of_locale);
    let names = languages.map(|language| language.map_or("-".into(), |language| language.to_string()));
    assert_eq!(
        names.join(", "),
        "German, German, Simplified Chinese, Simplified Chinese, Traditional Chinese, Portuguese, -, -, -"
    );
}
