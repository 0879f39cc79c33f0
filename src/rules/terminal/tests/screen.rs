use std::collections::HashMap;

use serde::Deserialize;

use crate::failure::Refusal;
use crate::rules::terminal::screen::{
    FormField, MenuItem, Screen, ScreenAnswer, Text, parts, phrase, plain, refusal_text,
};

/// A phrase is shown as its key with its values in brackets.
fn show(text: &Text) -> String {
    let list = |texts: &[Text]| texts.iter().map(show).collect::<Vec<_>>().join(", ");
    match text {
        Text::Plain(text) => text.clone(),
        Text::Phrase { key, values } => format!("{key}({})", list(values)),
        Text::Parts { parts } => list(parts),
        Text::Money { thousands } => thousands.join("_"),
    }
}

/// A client's answer, written as JSON. Empty text is no answer.
fn answer(json: &str) -> Option<ScreenAnswer> {
    (!json.is_empty()).then(|| serde_json::from_str(json).unwrap())
}

fn fill(field: &mut FormField, json: &str) -> Result<(), String> {
    field.fill(answer(json).as_ref()).map_err(|complaint| show(&complaint))
}

#[test]
fn peoples_words_are_escaped_in_menus_and_questions_but_not_in_forms() {
    let words = || parts([Some(phrase("a_b.c").with(phrase("a_b.c").with(plain("*x*"))))]);
    let item = MenuItem::new(words()).about(words());
    for (screen, escaped, unescaped) in [
        (Screen::Menu { title: words(), items: vec![item.clone(), item], has_back: true }, 5, 0),
        (Screen::Question { title: words(), content: words() }, 2, 0),
        (Screen::Form { title: words(), fields: vec![FormField::required(words(), "*x*", 9)] }, 0, 3),
    ] {
        let sent = serde_json::to_string(&screen.escaped()).unwrap();
        let counts = [r#""\\*x\\*""#, r#""*x*""#].map(|form| sent.matches(form).count());
        assert!(counts == [escaped, unescaped] && sent.contains("a_b.c"), "{sent}");
    }
}

#[test]
fn a_line_leaves_out_parts_that_are_missing_or_empty() {
    assert_eq!(show(&parts([Some(plain("a")), None, Some(plain(" ")), Some(phrase("b"))])), "a, b()");
}

#[test]
fn a_text_row_is_trimmed_and_held_to_its_length_and_keeps_what_was_typed() {
    for (is_required, typed, is_accepted, kept) in [
        (true, r#"" é🚓Ж ""#, true, Some("é🚓Ж")),
        (true, r#""a\nb\u202e""#, true, Some("a b")),
        (true, r#""abcd""#, false, Some("abcd")),
        (true, r#"" \u200b""#, false, None),
        (true, r#""\u3164""#, false, Some("\u{3164}")),
        (true, r#"["a"]"#, false, None),
        (true, "", false, None),
        (false, r#""abcd""#, false, Some("abcd")),
        (false, r#"" ""#, true, None),
        (false, "", true, None),
    ] {
        let mut field = FormField::Input { label: plain("Name"), default: "old".into(), max: 3, required: is_required };
        let complaint = (!is_accepted).then(|| format!("form.length(Name, {}, 3)", u8::from(is_required)));
        assert_eq!((fill(&mut field, typed).err(), field.text().as_deref()), (complaint, kept), "{typed}");
    }
}

#[test]
fn a_number_row_takes_only_a_whole_number_that_its_column_holds() {
    for (typed, expected) in [
        (r#""0""#, Some(0)),
        (r#""$1,500""#, Some(1500)),
        (r#""2147483647""#, Some(2_147_483_647)),
        (r#""2147483648""#, None),
        (r#""-1""#, None),
        (r#""1.5""#, None),
        ("5", None),
        ("", None),
    ] {
        let mut field = FormField::number(plain("Fine"), 7, 0);
        let filled = fill(&mut field, typed).map(|()| field.value());
        assert_eq!(filled, expected.map(Some).ok_or_else(|| "form.range(Fine, 0, 2147483647)".to_owned()), "{typed}");
    }
    for number in [f64::NAN, f64::INFINITY] {
        assert_eq!(ScreenAnswer::Number(number).whole_number(), None);
    }
}

#[test]
fn only_true_ticks_a_box_and_only_confirm_is_consent() {
    for typed in ["true", "false", "1", r#""true""#, r#""confirm""#, r#""cancel""#, r#"["confirm"]"#, ""] {
        let mut field = FormField::Checkbox { label: plain(""), checked: true };
        assert_eq!((fill(&mut field, typed), field.is_checked()), (Ok(()), typed == "true"), "{typed}");
        assert_eq!(answer(typed).is_some_and(|answer| answer.is_consent()), typed == r#""confirm""#, "{typed}");
    }
}

#[test]
fn each_refusal_has_a_phrase_in_the_locale_with_a_place_for_each_value() {
    #[derive(Deserialize)]
    struct Locale {
        refused: HashMap<String, String>,
    }
    let Locale { refused } = serde_json::from_str(include_str!("../../../../locales/en.json")).unwrap();
    let x = || "x".to_owned();
    for (refusal, expected) in [
        (Refusal::OtherDepartment, "department()"),
        (Refusal::LacksPermission { permission: x() }, "permission(x)"),
        (Refusal::KeepsNoRecords, "kind()"),
        (Refusal::OwnRecord, "own()"),
        (Refusal::NotSenior, "seniority()"),
        (Refusal::CannotGrant { permission: x() }, "grant(x)"),
        (Refusal::Gone(x()), "gone()"),
        (Refusal::AlreadyHired(x()), "hired()"),
        (Refusal::SerialTaken { serial: x() }, "serial(x)"),
        (Refusal::RankNameTaken { name: x() }, "rank_name(x)"),
        (Refusal::TooManyRanks { limit: 100, job: x() }, "many_ranks(100)"),
        (Refusal::CodeTaken { code: x() }, "code(x)"),
        (Refusal::GradeTooHigh { grade: 4 }, "grade()"),
        (Refusal::LockedOut { id: x() }, "locked_out()"),
        (Refusal::SelfLockedOut, "self_locked_out()"),
        (Refusal::JobNotActive { job: x() }, "inactive_job(x)"),
        (Refusal::TerminalOff, "off()"),
        (Refusal::RecordsUnavailable, "unavailable()"),
        (Refusal::OffDuty, "duty()"),
        (Refusal::NotStaff, "staff()"),
        (Refusal::NotActive { status: "fired".into() }, "status(status.fired())"),
        (Refusal::NotActive { status: x() }, "status(x)"),
        (Refusal::InOtherJob { wanted: x() }, "job(x)"),
    ] {
        assert_eq!(show(&refusal_text(&refusal)), format!("refused.{expected}"));
        let (key, values) = expected.split_once('(').unwrap();
        assert_eq!(refused[key].matches("%s").count(), usize::from(values != ")"), "{key}");
    }
}

#[test]
fn money_is_sent_in_groups_of_three_digits() {
    let shown = [0, 999, 1_500, 1_234_567].map(|amount| show(&crate::rules::terminal::screen::money(amount)));
    assert_eq!(shown, ["0", "999", "1_500", "1_234_567"]);
}
