//! A backlog is written here as words: `S1@a` is a purchase by `a`, `!S1@a` is one that is set aside, and `-a` is the
//! retirement of `a`.

use crate::rules::schema::ids::CharacterId;
use crate::rules::weapons::Weapon;
use crate::rules::weapons::backlog::{PendingWrite, finish_purchase, finish_retirement, next_purchase, set_aside};

fn id(text: &str) -> CharacterId {
    CharacterId(text.into())
}

fn backlog(text: &str) -> Vec<PendingWrite> {
    let weapon = |word: &str| {
        let (serial, owner) = word.split_once('@').map_or((word, None), |(serial, owner)| (serial, Some(id(owner))));
        Weapon { serial: serial.into(), model: "weapon_pistol".into(), owner }
    };
    let write = |word: &str| match word.split_at(1) {
        ("-", character) => PendingWrite::Retire { character_id: id(character) },
        ("!", purchase) => PendingWrite::SetAside(weapon(purchase)),
        _ => PendingWrite::Register(weapon(word)),
    };
    text.split_whitespace().map(write).collect()
}

#[track_caller]
fn check(change: impl Fn(&mut Vec<PendingWrite>), cases: &[(&str, &str)]) {
    for (before, after) in cases {
        let mut writes = backlog(before);
        change(&mut writes);
        assert!(writes == backlog(after), "{before} became {}", serde_json::to_string(&writes).unwrap());
    }
}

#[test]
fn the_oldest_purchase_goes_first_unless_it_is_set_aside_or_its_buyer_awaits_a_retirement() {
    for (writes, expected) in [
        ("", None),
        ("S1@a S2@b", Some("S1")),
        ("!S1@a S2@a", Some("S2")),
        ("-a S1@a S2@b", Some("S2")),
        ("S1@A -a S2@a", None),
        ("-a S1", Some("S1")),
    ] {
        assert_eq!(next_purchase(&backlog(writes)).map(|weapon| &*weapon.serial), expected, "{writes}");
    }
}

#[test]
fn only_the_oldest_purchase_of_a_serial_is_finished() {
    let cases = [("S2@a S1@a S1@b", "S2@a S1@b"), ("!S1@a S1@b", "S1@b"), ("-S1 S2", "-S1 S2")];
    check(|writes| finish_purchase(writes, "S1"), &cases);
}

#[test]
fn every_purchase_of_a_serial_is_set_aside_in_its_place() {
    check(|writes| set_aside(writes, "S1"), &[("S1@a -a S2@a S1@b", "!S1@a -a S2@a !S1@b"), ("!S1", "!S1")]);
}

#[test]
fn what_was_bought_before_a_retirement_goes_to_the_old_character() {
    let cases = [
        ("S1@a !S2@A S3@b S4 -a S5@a", "S1@old !S2@old S3@b S4 S5@a"),
        ("S1@a -a S2@a -a", "S1@old S2@a -a"),
        ("S1@a -b", "S1@a -b"),
    ];
    check(|writes| finish_retirement(writes, &id("a"), &id("old")), &cases);
}

#[test]
fn the_stored_form_is_that_of_earlier_releases() {
    let released = concat!(
        r#"[{"register":{"serial":"A","model":"weapon_pistol","owner":"char1:bb"}},"#,
        r#"{"retire":{"characterId":"char1:ff"}}]"#
    );
    let refused = r#"[{"setAside":{"serial":"A","model":"weapon_pistol","owner":null}}]"#;
    for (stored, writes) in [(released, "A@char1:bb -char1:ff"), (refused, "!A")] {
        assert!(serde_json::from_str::<Vec<PendingWrite>>(stored).unwrap() == backlog(writes), "{stored}");
        assert_eq!(serde_json::to_string(&backlog(writes)).unwrap(), stored);
    }
}
