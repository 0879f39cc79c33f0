use crate::rules::characters::{
    Character, Subject, as_player_identifier, bare_licence, check_identifier, parse_callsign, server_id, trim_pasted,
    why_not_an_id,
};

const LICENCE: &str = "0123456789abcdef0123456789abcdef01234567";

#[test]
fn a_character_needs_an_id_but_no_name() {
    for (id, first, last, expected) in [
        ("AB12", Some(" Maya "), Some("Reyes"), Some("AB12 (Maya Reyes)")),
        ("AB12", None, Some("Reyes"), Some("AB12 (Reyes)")),
        ("AB12", Some(" "), None, Some("AB12 (no name)")),
        ("AB12", Some(&"é".repeat(101)), None, Some(&format!("AB12 ({})", "é".repeat(100)))),
        ("", Some("Maya"), Some("Reyes"), None),
    ] {
        let character = Character::new(id.into(), first, last, None);
        assert_eq!(character.map(|character| character.to_string()).as_deref(), expected);
    }
}

#[test]
fn what_was_copied_along_with_an_id_is_trimmed() {
    for (typed, expected) in [
        ("<AB12>", "AB12"),
        (" “AB12”, ", "AB12"),
        ("**`AB12`**", "AB12"),
        ("#7", "7"),
        ("(char1:abc).", "char1:abc"),
        ("'Jo O'Neil'", "Jo O'Neil"),
    ] {
        assert_eq!(trim_pasted(typed), expected);
    }
}

#[test]
fn a_server_id_is_a_plain_number_from_1_to_65535() {
    for (text, expected) in
        [("1", Some(1)), ("65535", Some(65_535)), ("65536", None), ("0", None), ("007", None), ("+7", None), ("", None)]
    {
        assert_eq!(server_id(text), expected, "{text}");
    }
}

#[test]
fn a_licence_is_recognised_with_or_without_its_prefix() {
    for (text, expected) in [
        ("license:ABC123", Some("abc123")),
        ("LICENSE2:abc", Some("abc")),
        ("ABC123", Some("abc123")),
        ("ABC12", None),
        ("XYZ123", None),
        ("license:", None),
        ("license:char1:abc123", None),
        ("license:é", None),
        ("steam:abc123", None),
    ] {
        assert_eq!(bare_licence(text).as_deref(), expected, "{text}");
    }
}

#[test]
fn with_no_framework_a_licence_is_spelled_as_the_server_does() {
    for (typed, expected) in [
        (&*LICENCE.to_uppercase(), &*format!("license:{LICENCE}")),
        ("License2:ABC", "license2:abc"),
        ("ABC123", "ABC123"),
    ] {
        assert_eq!(as_player_identifier(typed), expected);
    }
}

#[test]
fn text_that_cannot_be_an_id_gets_a_reason() {
    let account = Some("that names an account, and none of its characters was found");
    let no_name = Some("it is nobody's full name, and cannot be an id");
    for (text, has_framework, expected) in [
        ("AB12CD34", true, None),
        ("char1:abc123", true, None),
        ("100000", true, None),
        ("7", true, Some("no online player with a character has that server id")),
        ("Discord:123", false, account),
        ("license:abc123", true, account),
        ("license:abc123", false, None),
        ("CitizenID", true, Some("that word stands for what you are to type")),
        ("Maya Reyes", true, no_name),
        ("a,b", true, no_name),
        ("---", true, no_name),
    ] {
        assert_eq!(why_not_an_id(text, has_framework), expected, "{text}");
    }
}

#[test]
fn an_identifier_must_fit_its_column_and_be_visible() {
    let check = |identifier: &str| check_identifier(identifier).map_err(|failure| failure.to_string());
    assert_eq!(check(&"é".repeat(100)), Ok(()));
    assert!(check(&"é".repeat(101)).unwrap_err().contains("too long: 101 characters, and the limit is 100"));
    assert!(check("AB\u{200b}12").unwrap_err().contains("has an invisible character"));
}

#[test]
fn a_job_is_lacking_only_if_it_is_neither_the_main_one_nor_a_second() {
    for (main_job, second_job, expected) in [
        (Some("POLICE"), None, false),
        (Some("taxi"), Some("police"), false),
        (Some("taxi"), Some("ambulance"), true),
        (None, None, false),
    ] {
        let mut character = Character::new("AB12".into(), None, None, main_job.map(Into::into)).unwrap();
        character.work.grades.extend(second_job.map(|job: &str| (job.to_owned(), 0)));
        assert_eq!(Subject::known(character, true).lacks_job("Police"), expected, "{main_job:?} {second_job:?}");
    }
}

#[test]
fn a_placeholder_is_no_callsign() {
    for (stored, expected) in
        [(Some(" 1-A-12 "), Some("1-A-12")), (Some("NO CALLSIGN"), None), (Some(" "), None), (None, None)]
    {
        assert_eq!(parse_callsign(stored).as_deref(), expected, "{stored:?}");
    }
}

#[test]
fn a_name_in_the_order_typed_goes_before_one_in_the_other() {
    let people = [("A", "Danny", "Wilson"), ("B", "Wilson", "Danny")].map(|(id, first, last)| {
        crate::rules::characters::Character::new(id.into(), Some(first), Some(last), None).unwrap()
    });
    for (found, typed, expected) in
        [(&people[..], "danny wilson", "A"), (&people[..], "Danny, Wilson", "B"), (&people[..1], "WilsonDanny", "A")]
    {
        assert_eq!(
            crate::rules::characters::in_typed_order(found.to_vec(), typed)
                .iter()
                .map(|found| &*found.id.0)
                .collect::<String>(),
            expected
        );
    }
}
