use crate::text::spelling::{likely, nearest, suggest};

const CHOICES: [&str; 5] = ["law", "months", "suspended", "ttlSeconds", "minExpectedEntries"];

#[test]
fn a_slip_is_at_most_one_edit_in_four_letters_and_at_most_three() {
    for (word, expected) in [
        ("LAW", Some("law")),
        ("lav", None),
        ("laws", Some("law")),
        ("monhts", Some("months")),
        ("mnoht", None),
        ("suspnedde", Some("suspended")),
        ("minExpectedEntr", Some("minExpectedEntries")),
        ("maxExpectedEntrees", Some("minExpectedEntries")),
        ("maxExpactedEntrees", None),
        ("", None),
    ] {
        assert_eq!(nearest(word, CHOICES), expected, "{word}");
    }
}

#[test]
fn the_closest_of_several_is_taken() {
    assert_eq!(nearest("weapon_pistl", ["weapon_pistol5", "weapon_pistol"]), Some("weapon_pistol"));
}

#[test]
fn three_letters_may_be_short_for_a_choice() {
    for (word, expected) in [("ttl", Some("ttlSeconds")), ("tt", None), ("Seconds", None), ("month", Some("months"))] {
        assert_eq!(likely(word, &CHOICES), expected, "{word}");
    }
}

#[test]
fn a_suggestion_is_the_likely_choice_or_else_all_of_them() {
    assert_eq!(suggest("jugde", &["law", "judge"]), "Did you mean judge?");
    assert_eq!(suggest("fire", &["law", "judge"]), "Use one of: law, judge.");
}
