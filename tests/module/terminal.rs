//! The terminal's screens as the core sends them.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::host::{Host, Reply, assert_has};

fn with_officer(permissions: &str) -> Host {
    let mut host = Host::started();
    host.join(3, "AB12", "police");
    let record = json!({ "id": 1, "identifier": "AB12", "department_id": 4, "job": "police", "status": "active", "first_name": "*Jo*", "own_rank_id": 7, "permissions": permissions });
    host.answer("own records", json!([record]));
    host.answer("department", json!([{ "id": 4, "job": "police", "type": "law" }]));
    host
}

fn last_told(host: &Host) -> Value {
    host.of_kind("tellClient").pop().unwrap()["payload"].clone()
}

fn answer(host: &mut Host, value: &str) -> String {
    let token = last_told(host)["token"].clone();
    host.send(json!({ "type": "screenAnswer", "source": 3, "token": token, "json": value }))
}

#[test]
fn a_screen_is_locale_keys_and_escaped_text() {
    let mut host = with_officer(r#"["ranks.edit"]"#);
    host.send(json!({ "type": "openTerminal", "source": 3 }));
    let items = last_told(&host)["screen"]["items"].as_array().unwrap().clone();
    assert_eq!(items[0]["title"], r"\*Jo\*");
    assert_eq!(
        items[1..].iter().map(|item| &item["title"]["key"]).collect::<Vec<_>>(),
        ["home.charges", "home.ranks", "menu.close"]
    );
}

#[test]
fn a_database_that_fails_tells_the_player_and_the_console_and_frees_the_screen() {
    let mut host = with_officer("[]");
    host.script("categories", |_| Reply::Error("boom", None));
    host.send(json!({ "type": "openTerminal", "source": 3 }));
    assert_has(&answer(&mut host, "2"), "The terminal of AB12 (Jo Doe) failed. Database error: boom.");
    assert_eq!(last_told(&host)["text"]["key"], "refused.unavailable");
    host.send(json!({ "type": "openTerminal", "source": 3 }));
    assert_eq!(last_told(&host)["screen"]["kind"], "menu");
}

#[test]
fn no_run_of_answers_upsets_the_core() {
    let values = [
        "1",
        "2",
        "3",
        "4",
        "5",
        "6",
        "7",
        "8",
        "\"confirm\"",
        "false",
        r#"["a", 1]"#,
        r#"["\u0000", 1e99, true]"#,
        "[]",
        "{",
    ];
    let mut host = with_officer(r#"["*"]"#);
    let mut rng = fastrand::Rng::with_seed(1);
    let mut screens = BTreeSet::new();
    host.answer("listNeighbours", json!([]));
    for _ in 0..200 {
        host.send(json!({ "type": "openTerminal", "source": 3 }));
        for _ in 0..4 {
            let count = if last_told(&host)["screen"]["kind"] == "menu" { 8 } else { values.len() };
            if last_told(&host)["token"].is_string() {
                answer(&mut host, values[rng.usize(..count)]);
                screens.insert(last_told(&host)["screen"]["title"].to_string());
            }
        }
        host.effects.clear();
    }
    assert!(screens.len() > 10, "{screens:?}");
}

#[test]
fn the_locale_has_every_phrase_and_no_other() {
    let root = crate::dist::root();
    let files = ["src", "lua"].into_iter().flat_map(|folder| walkdir::WalkDir::new(root.join(folder))).flatten();
    let files = files.filter(|file| {
        !file.path().strip_prefix(root).unwrap().iter().any(|part| part == "tests" || part == "tests.rs")
    });
    let source: String = files.filter_map(|file| std::fs::read_to_string(file.path()).ok()).collect();
    let locale: Value = serde_json::from_str(&std::fs::read_to_string(root.join("locales/en.json")).unwrap()).unwrap();
    let is_quoted = |text: &str| source.contains(&format!("\"{text}\"")) || source.contains(&format!("'{text}'"));
    for (group, entry) in locale.as_object().unwrap() {
        let Some(phrases) = entry.as_object() else {
            assert!(is_quoted(group), "{group} is not used");
            continue;
        };
        // These are looked up by a value of their own.
        let is_by_value = ["status", "flag", "allows"].contains(&group.as_str());
        for key in phrases.keys() {
            let name = if is_by_value { key.clone() } else { format!("{group}.{key}") };
            // The client reads the currency straight from the file of the server's language.
            assert!(is_quoted(&name) || source.contains(&format!(").{name}")), "{group}.{key} is not used");
            // A key that was split off takes its words from the one that translations already have.
            let borrowed = phrases[key].as_str().unwrap().strip_prefix("${").and_then(|rest| rest.strip_suffix('}'));
            assert!(borrowed.is_none_or(|other| locale[other].is_string()), "{group}.{key} refers to nothing");
        }
    }
    for key in ["phrase(\"", "locale('"].iter().flat_map(|call| source.split(call).skip(1)) {
        let key = key.split(['"', '\'']).next().unwrap();
        let phrase = key.split_once('.').map_or(&locale[key], |(group, rest)| &locale[group][rest]);
        assert!(phrase.is_string(), "{key} is missing");
    }
}

#[test]
fn the_plate_checks_keys_are_used_by_it_alone() {
    let terminal = crate::dist::root().join("src/features/terminal");
    let source: String = std::fs::read_dir(terminal)
        .unwrap()
        .map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap())
        .collect();
    let borrowed: BTreeSet<_> = source.split("\"plate_").skip(1).filter_map(|rest| rest.split('"').next()).collect();
    // The Plate page has the same title as a check, which is one meaning.
    assert_eq!(borrowed, ["title"].into());
}

#[test]
fn each_translation_has_the_keys_and_the_placeholders_of_english() {
    let placeholders = |language: &str| {
        let file = crate::dist::root().join(format!("locales/{language}.json"));
        let locale: serde_json::Map<String, Value> = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
        let count = |text: &Value| ["%", "%s"].map(|mark| text.as_str().unwrap().matches(mark).count());
        let of_group = |(group, entry): (&String, &Value)| match entry.as_object() {
            Some(phrases) => phrases.iter().map(|(key, text)| (format!("{group}.{key}"), count(text))).collect(),
            None => vec![(group.clone(), count(entry))],
        };
        locale.iter().flat_map(of_group).collect::<BTreeSet<_>>()
    };
    for language in ["de", "es", "fr", "pt-br"] {
        assert_eq!(placeholders(language).symmetric_difference(&placeholders("en")).next(), None, "{language}");
    }
}
