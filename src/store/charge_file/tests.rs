use crate::failure::Outcome;
use crate::rules::Charge;
use crate::rules::penal_code::defaults::{SHIPPED_CHECKSUM, checksum_of_all};

fn parse(text: &str) -> Outcome<Vec<Charge>> {
    super::parse(super::PATH, text)
}

/// Each charge's values between bars, or the mistake.
fn read(text: &str) -> String {
    let describe = |Charge { code, title, description, category, class, fine, months, .. }| {
        format!("{code}|{title}|{description}|{category}|{class}|{fine}|{months}")
    };
    parse(text).map_or_else(|mistake| mistake.to_string(), |charges| charges.into_iter().map(describe).collect())
}

#[test]
fn the_shipped_file_reads() {
    let charges = parse(include_str!("../../../data/charges.json")).unwrap();
    assert!(charges.len() >= 190);
    assert_eq!(checksum_of_all(&charges), SHIPPED_CHECKSUM);
}

#[test]
fn charges_are_read_as_owners_type_them() {
    for (text, expected) in [
        ("[]", ""),
        (r#"[{ "code": "A", "title": "B" }]"#, "A|B||||0|0"),
        (r#"[{ "code": "A", "title": "B", "description": "C", "category": "D", "class": "E" }]"#, "A|B|C|D|E|0|0"),
        (r#"[{ " code ": " A ", "title": "B ", "fine": " 250", "months": 3.0 }]"#, "A|B||||250|3"),
        (r#"[{ "Code": "A", "Offense": "B", "jailTime": 3 }]"#, "A|B||||0|3"),
        (r#"[{ "code": 101, "title": "B", "class": null, "fine": "", "months": null }]"#, "101|B||||0|0"),
        (r#"[{ "code": "A", "title": "B", "fine": 2147483647 }]"#, "A|B||||2147483647|0"),
        ("// mine\n[\u{a0}{ \"code\": \"A\", /* new */ \"title\": \"B // 2\", },\n] // end", "A|B // 2||||0|0"),
    ] {
        assert_eq!(read(text), expected, "{text}");
    }
}

#[test]
fn a_mistake_in_a_charge_names_its_place_its_code_and_the_key() {
    for (charge, expected) in [
        (r#""code": "a-1", "title": "B""#, "(a-1): an earlier charge has the same code."),
        (r#""title": "B""#, "(): \"code\" is missing."),
        (r#""code": "B", "title": " ""#, "(B): \"title\" is missing."),
        (r#""code": "B", "title": ["B"]"#, "(B): \"title\" must be text in double quotes."),
        (r#""code": "B", "title": "?????""#, "(B): \"title\" is garbled"),
        (&format!(r#""code": "B", "title": "{}""#, "x".repeat(101)), "(B): \"title\" is too long. Shorten it to 100"),
        (
            r#""code": "B", "title": "B", "fine": "1,500""#,
            "(B): \"fine\" must be a whole number, from 0 to 2147483647.",
        ),
        (r#""code": "B", "title": "B", "fine": 2147483648"#, "(B): \"fine\" must be a whole number"),
        (r#""code": "B", "title": "B", "months": -1"#, "(B): \"months\" must be a whole number"),
        (r#""code": "B", "title": "B", "months": 1.5"#, "(B): \"months\" must be a whole number"),
        (r#""code": "B", "title": "B", "monhts": 1"#, "(B): \"monhts\" is not a key. Did you mean months?"),
    ] {
        let mistake = read(&format!(r#"[{{ "code": "A-1", "title": "A" }}, {{ {charge} }}]"#));
        assert!(mistake.starts_with(&format!("data/charges.json, charge 2 {expected}")), "{mistake}");
    }
}

#[test]
fn a_mistake_in_the_file_names_its_line_and_the_fix() {
    for (text, place, fix) in [
        (" // none\n", " is empty.", "Restore it from the download."),
        ("{}", ", line 1:", "The file should hold a list of charges"),
        ("[\n\"Theft\"]", ", line 2:", "The file should hold a list of charges"),
        ("/* one\ntwo */ [{}\n{}]", ", line 3:", "for a missing comma"),
        ("[\n{ “code”: \"A\" }]", ", line 2:", "straight double quote"),
        ("[\n{ \"code\": \"A\" }", ", line 2:", "Close every quote and bracket"),
        (&format!("[{{ \"code\": {}", "[".repeat(200)), ", line 1:", "Nesting is limited to 127 levels."),
        (&format!("[{}]", "{},".repeat(5001)), " has 5001 charges", "the limit is 5000."),
    ] {
        let mistake = read(text);
        assert!(mistake.starts_with(&format!("data/charges.json{place}")) && mistake.contains(fix), "{mistake}");
    }
}
