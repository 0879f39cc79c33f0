use super::{CharacterId, VehicleRegistration, best_match, is_valid_plate, joaat, model_hash};

fn registration(owner: Option<&str>, group: Option<&str>, model: Option<&str>) -> VehicleRegistration {
    let owner = owner.map(|owner| CharacterId(owner.into()));
    VehicleRegistration { plate: String::new(), owner, group: group.map(Into::into), model: model.map(Into::into) }
}

#[test]
fn a_model_may_be_stored_by_name_or_by_hash() {
    for (stored, name) in [("ADDER", "adder"), ("3078201489", "adder"), ("-1216765807", "adder"), ("911", "911")] {
        assert_eq!(model_hash(Some(stored)), Some(joaat(name)), "{stored}");
    }
    assert_eq!(model_hash(None), None);
}

#[test]
fn a_society_is_read_from_the_owner_or_the_group() {
    for (owner, group, expected) in [
        (Some("society:police"), None, Some("police")),
        (Some("society_police"), Some("taxi"), Some("police")),
        (Some("AB12"), Some("taxi"), Some("taxi")),
        (None, Some("taxi"), Some("taxi")),
        (Some("AB12"), Some("civ"), None),
        (Some("AB12"), Some("unemployed"), None),
        (Some("AB12"), Some(""), None),
        (Some("AB12"), None, None),
    ] {
        assert_eq!(registration(owner, group, None).society(), expected, "{owner:?} {group:?}");
    }
}

#[test]
fn of_registrations_with_one_plate_the_cars_own_model_wins() {
    let registrations = [("first", Some("bati")), ("second", None), ("third", Some("adder"))]
        .map(|(owner, model)| registration(Some(owner), None, model));
    for (seen, owner) in [(Some("adder"), "third"), (Some("zion"), "first"), (None, "first")] {
        let best = best_match(&registrations, seen.map(joaat)).unwrap();
        assert_eq!(best.owner.as_ref().unwrap().0, owner, "{seen:?}");
    }
    assert!(best_match(&[], Some(joaat("adder"))).is_none());
}

#[test]
fn a_plate_is_ascii_and_not_blank() {
    for (plate, expected) in
        [("46EEK572", true), (" AB 12  ", true), ("        ", false), ("", false), ("ПЛ123", false)]
    {
        assert_eq!(is_valid_plate(plate), expected, "{plate}");
    }
}

#[test]
fn a_plate_is_looked_for_with_any_padding_and_a_typed_one_with_spaces_inside_too() {
    for (given, was_typed, stored, expected) in [
        ("test", true, "  TEST  ", true),
        ("  TEST  ", false, "TEST", true),
        ("TEST", false, "    test", true),
        ("XYZ789", true, "XYZ 789", true),
        ("xyz 789", true, "XYZ789", true),
        ("XYZ789", false, "XYZ 789", false),
        ("A LONG PLATE", true, "A LONG PLATE", true),
    ] {
        assert_eq!(super::stored_spellings(given, was_typed).contains(stored), expected, "{given} as {stored}");
    }
    assert!((1..=15).all(|length| super::stored_spellings(&"a".repeat(length), true).len() < 250));
}
