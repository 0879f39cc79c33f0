use super::{Name, Sql, select, sql, union};

#[test]
fn text_travels_as_hex_whatever_it_holds() {
    for (text, hex) in [("", ""), ("007", "303037"), ("'\\?`", "275c3f60"), ("{}\0", "7b7d00"), ("Ч🚓", "d0a7f09f9a93")]
    {
        let statement = sql!("SELECT {text}");
        assert_eq!(statement.query, format!("SELECT _utf8mb4 X'{hex}'"));
        assert!(statement.values.is_empty() && statement.is_portable());
    }
}

#[test]
fn other_parts_are_written_as_sql() {
    let name = Name::fixed("key");
    let nothing = None::<i64>;
    for (statement, expected) in [
        (sql!("{name} = {}", i64::MIN), "`key` = -9223372036854775808"),
        (sql!("{nothing}, {}, {}", Some(5_i64), true), "NULL, 5, 1"),
        (sql!("IN ({})", Sql::list([1_i64, 2])), "IN (1, 2)"),
        (sql!("A{}{}", Sql::when(true, " B"), Sql::when(false, " C")), "A B"),
        (Sql::limit(20..30), "LIMIT 10 OFFSET 20"),
    ] {
        assert_eq!(statement.query, expected);
    }
}

#[test]
fn a_name_has_nothing_that_could_end_its_backticks() {
    for name in ["mdt_weapons", "my guns-2$", "Ѡguns", &"é".repeat(64)] {
        assert_eq!(sql!("{}", Name::parse(name).unwrap()).query, format!("`{name}`"));
    }
    for name in ["", "a`b", "a.b", "a?", "a'", "a\\", "a;", "a\n", "a\0", &"x".repeat(65)] {
        assert!(Name::parse(name).is_none(), "{name:?}");
    }
}

#[test]
fn a_word_from_the_database_is_used_only_if_it_is_plain() {
    for (word, expected) in [
        ("int(10) unsigned", true),
        ("decimal(8,2)", true),
        ("utf8mb4_bin", true),
        ("enum('a')", false),
        ("int; --", false),
        ("", false),
    ] {
        assert_eq!(Sql::word(word).is_some(), expected, "{word}");
    }
}

#[test]
fn only_ascii_that_needs_no_escape_is_portable() {
    for (text, expected) in
        [("Why not?", true), ("it's", false), ("\"", false), ("\\", false), ("\n", false), ("é", false)]
    {
        assert_eq!(sql!("COMMENT {}", Sql::quoted(text)).is_portable(), expected, "{text}");
    }
    assert!(!sql!("{}", Name::fixed("Ѡguns")).is_portable());
}

#[test]
fn quoted_text_goes_to_the_driver_apart_and_is_shown_in_its_place() {
    let statement = sql!("DEFAULT {} COMMENT {}", Sql::quoted("a?"), Sql::quoted(r"it's \"));
    let sent = serde_json::to_string(&statement).unwrap();
    assert_eq!(sent, r#"{"query":"DEFAULT ? COMMENT ?","values":["a?","it's \\"]}"#);
    assert_eq!(statement.to_string(), r"DEFAULT 'a?' COMMENT 'it''s \\';");
}

#[test]
fn a_search_takes_the_wildcards_of_like_as_plain_letters() {
    let has = |pattern: &str| sql!("{} LIKE {pattern} ESCAPE '!'", Sql::name_key(&"name".into()));
    let expected = sql!("{} AND {}", has("%5!%%"), has("%a!_b!!%"));
    assert_eq!(Sql::has_words(&"name".into(), " 5%  a_b! ").query, expected.query);
}

#[test]
fn a_row_is_read_as_one_column_of_hex_that_starts_with_the_number_of_its_read() {
    let reads = [select!(id: "r.id", name: "r.name").from("r"), select!(job: "d.job").from("d")];
    let first = "SELECT /* id, name */ CONCAT_WS(',', '0', COALESCE(HEX(CONVERT(r.id USING utf8mb4)), '-'), \
                 COALESCE(HEX(CONVERT(r.name USING utf8mb4)), '-')) AS hex_row FROM r";
    let second =
        "SELECT /* job */ CONCAT_WS(',', '1', COALESCE(HEX(CONVERT(d.job USING utf8mb4)), '-')) AS hex_row FROM d";
    assert_eq!(union(&reads[..1]).query, first);
    assert_eq!(union(&reads).query, format!("({first}) UNION ALL ({second})"));
}
