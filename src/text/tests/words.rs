use crate::text::{break_links, cut, escape_markdown, excerpt, has_words, is_blank, past_tense, quoted_if_spaced};

#[test]
fn words_are_found_in_any_order_and_case_with_or_without_accents() {
    for (text, typed, expected) in [
        ("Zoë Müller", "muller ZOE", true),
        ("Zoe Muller", "zoë mül", true),
        ("Łukasz Dvořák", "lukasz dvorak", true),
        ("Nguyễn Đức", "nguyen duc", true),
        ("Søren Strauß", "soren strauss", true),
        ("Иван Чехов", "чехов", true),
        ("Иван Чехов", "ivan", false),
        ("王伟", "wang", false),
        ("Zoë Müller", "zoe meyer", false),
        ("Paweł Małek", "Malek, Pawel", true),
        ("Işık Yıldız", "isikyildiz", true),
        ("Sean O’Neil", "o'neil", true),
        ("Anne-Marie Zoe\u{308}", "annemarie zoë", true),
        ("Zoë Müller", " , ", false),
    ] {
        assert_eq!(has_words(text, typed), expected, "{typed} in {text}");
    }
}

#[test]
fn text_is_blank_if_a_reader_would_see_nothing() {
    for text in ["", " \t\r\n", "\u{a0}\u{3000}", "\0", "\u{200b}\u{202e}\u{feff}", "\u{ad}\u{2060}\u{2800}\u{3164}"] {
        assert!(is_blank(text), "{text:?}");
    }
    for text in ["a", " . ", "\u{200b}a", "王", "🚓"] {
        assert!(!is_blank(text), "{text:?}");
    }
}

#[test]
fn text_is_cut_by_characters_and_not_by_bytes() {
    for (text, expected_cut, expected_excerpt) in [("é🚓Ж", "é🚓Ж", "é🚓Ж"), ("é🚓Жx", "é🚓Ж", "é🚓Ж..."), ("", "", "")]
    {
        assert_eq!([cut(text, 3), excerpt(text, 3)], [expected_cut, expected_excerpt]);
    }
}

#[test]
fn a_word_that_the_console_would_split_is_quoted() {
    assert_eq!(["police", "state police", "a;b"].map(quoted_if_spaced), ["police", "\"state police\"", "\"a;b\""]);
}

#[test]
fn markdown_loads_no_image_and_hides_no_line() {
    for (text, expected) in [
        ("Zoë O'Neil, \"Z\"", "Zoë O'Neil, \"Z\""),
        ("![x](a.png)", r"\!\[x\]\(a\.png\)"),
        (r"<b>*a*_`\", r"\<b\>\*a\*\_\`\\"),
        ("    a\n# b\u{202e}c", r"a \# b c"),
    ] {
        assert_eq!(escape_markdown(text), expected);
    }
}

#[test]
fn every_verb_of_a_plan_or_a_migration_has_its_past_tense() {
    let verbs = "add:Added change:Changed create:Created delete:Deleted give:Gave hire:Hired link:Linked make:Made \
                 mark:Marked move:Moved number:Numbered promote:Promoted raise:Raised reactivate:Reactivated \
                 register:Registered remove:Removed rename:Renamed set:Set unlink:Unlinked widen:Widened";
    for (verb, expected) in verbs.split(' ').map(|pair| pair.split_once(':').unwrap()) {
        assert_eq!(past_tense(verb), expected);
    }
}

#[test]
fn a_link_is_broken_where_markdown_would_find_it() {
    let broken = break_links(&escape_markdown("WwW.a http://b c@d"));
    assert_eq!(broken.replace('\u{2060}', "|"), r"WwW|\.a http|\:\/\/b c|\@|d");
}

#[test]
fn the_database_is_told_of_special_letters_as_they_are_compared_here() {
    for (letter, plain) in crate::text::SPECIAL_LETTERS {
        assert_eq!(crate::text::without_accents(letter), plain);
    }
}
