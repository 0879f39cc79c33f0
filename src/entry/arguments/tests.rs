use super::{Arguments, DRY_RUN, Syntax, TITLE};

const SYNTAX: Syntax = Syntax { required: &["who"], optional: &["job"], flags: &[TITLE, DRY_RUN] };
const USAGE: &str = "Usage: mdt_test <who> [job] [--title TEXT] [--dry-run]";

/// Splits the line at every space, as the console does outside straight double quotes.
fn parse(line: &str) -> Result<Arguments, String> {
    let words: Vec<_> = line.split(' ').map(str::to_owned).collect();
    SYNTAX.parse("mdt_test", &words).map_err(|failure| failure.to_string())
}

fn refusal<T>(complaint: &str) -> Result<T, String> {
    Err(format!("{complaint} {USAGE}"))
}

#[test]
fn flags_may_stand_anywhere_and_in_any_case() {
    for (line, job, title, is_dry_run) in [
        ("AB12", "", None, false),
        ("AB12 police --dry-run", "police", None, true),
        ("--DRY-RUN AB12 police", "police", None, true),
        ("AB12 --title Chief police", "police", Some("Chief"), false),
        ("AB12 --title=a=b --dry-run", "", Some("a=b"), true),
        ("AB12 --title=-x", "", Some("-x"), false),
    ] {
        let arguments = parse(line).unwrap();
        assert_eq!([arguments.word(0), arguments.word(1)], ["AB12", job], "{line}");
        assert_eq!((arguments.value(&TITLE).as_deref(), arguments.has(&DRY_RUN)), (title, is_dry_run), "{line}");
    }
}

#[test]
fn any_kind_of_quotes_groups_words() {
    for (line, expected) in [
        ("'Maya Reyes' police", "Maya Reyes"),
        ("‘Maya Reyes’ police", "Maya Reyes"),
        ("“Maya del Rey” police", "Maya del Rey"),
        ("„Maya Reyes“ police", "Maya Reyes"),
        ("«Maya Reyes» police", "Maya Reyes"),
        ("<Maya Reyes> police", "Maya Reyes"),
        ("[AB12] police", "AB12"),
        ("O'Neil police", "O'Neil"),
        ("'Unclosed police", "'Unclosed"),
    ] {
        let arguments = parse(line).unwrap();
        assert_eq!([arguments.bare_word(0), arguments.word(1)], [expected, "police"]);
    }
}

#[test]
fn a_line_that_does_not_fit_gets_the_usage() {
    for line in [
        "--dry-run",
        " police",
        "AB12 police extra",
        "AB12 --title",
        "AB12 --title --dry-run",
        "AB12 --title a --title b",
        "AB12 --dry-run=no",
    ] {
        assert_eq!(parse(line).err().as_deref(), Some(USAGE), "{line}");
    }
}

#[test]
fn a_mistyped_flag_is_never_taken_for_a_name() {
    for (line, complaint) in [
        ("AB12 --dryrun", "There is no option --dryrun. Did you mean --dry-run?"),
        ("AB12 —dry-run", "There is no option —dry-run. Did you mean --dry-run?"),
        ("AB12 --force=yes", "There is no option --force."),
    ] {
        assert_eq!(parse(line).map(drop), refusal(complaint));
    }
}

#[test]
fn extra_words_suggest_quotes_where_a_name_may_have_been_meant() {
    let advice = "Put double quotes around a name that has a space.";
    assert_eq!(parse("AB12 police --title Los Santos").err(), Some(format!("{USAGE}. {advice}")));

    let two_words = Syntax { required: &["who", "job"], ..Syntax::BARE };
    let outcome = two_words.parse("mdt_test", &["Maya", "Reyes", "police"].map(str::to_owned));
    let message = outcome.map_err(|failure| failure.to_string()).err();
    assert_eq!(message, Some(format!("Usage: mdt_test <who> <job>. {advice}")));
}

#[test]
fn text_must_be_visible_and_fit_its_column() {
    let refused = || refusal("--title takes 1 to 5 visible characters.");
    for (line, expected) in [
        ("AB12", Ok(None)),
        ("AB12 --title 'ééé é'", Ok(Some("ééé é".to_owned()))),
        ("AB12 --title Police", refused()),
        ("AB12 --title=", refused()),
        ("AB12 --title a\u{200b}b", refused()),
    ] {
        assert_eq!(parse(line).unwrap().text(&TITLE, 5).map_err(|failure| failure.to_string()), expected, "{line}");
    }
}

#[test]
fn a_choice_may_be_spelled_loosely() {
    for (typed, expected) in [
        ("ACTIVE", Ok("active".to_owned())),
        ("On Leave", Ok("on_leave".to_owned())),
        ("on-leave", Ok("on_leave".to_owned())),
        ("activ", refusal("There is no status \"activ\". Did you mean active?")),
        ("gone", refusal("There is no status \"gone\". Use one of: active, on_leave.")),
    ] {
        let outcome = parse("AB12").unwrap().choice("status", typed, &["active", "on_leave"]);
        assert_eq!(outcome.map_err(|failure| failure.to_string()), expected);
    }
}

#[test]
fn a_number_is_above_0_and_may_be_wrapped() {
    for (line, expected) in [
        ("AB12", Ok(None)),
        ("AB12 7", Ok(Some(7))),
        ("AB12 #7.", Ok(Some(7))),
        ("AB12 0", refusal("No number.")),
        ("AB12 last", refusal("No number.")),
        ("AB12 99999999999", refusal("No number.")),
    ] {
        let outcome = parse(line).unwrap().number::<i32>(1, "No number.");
        assert_eq!(outcome.map_err(|failure| failure.to_string()), expected, "{line}");
    }
}
