use crate::rules::penal_code::Charge;

fn theft() -> Charge {
    Charge {
        id: None,
        code: "PC-1".into(),
        title: "Theft".into(),
        description: "Taking.".into(),
        category: "Property".into(),
        class: "felony".into(),
        fine: 500,
        months: 5,
        file_checksum: None,
    }
}

#[test]
fn the_checksum_covers_each_value_that_the_file_can_change() {
    for (charge, differs) in [
        (Charge { title: "theft".into(), ..theft() }, true),
        (Charge { description: String::new(), ..theft() }, true),
        (Charge { category: String::new(), ..theft() }, true),
        (Charge { class: String::new(), ..theft() }, true),
        (Charge { fine: 501, ..theft() }, true),
        (Charge { months: 6, ..theft() }, true),
        (Charge { title: "TheftT".into(), description: "aking.".into(), ..theft() }, true),
        (Charge { id: Some(1), code: "pc-1".into(), file_checksum: Some(1), ..theft() }, false),
    ] {
        assert_eq!(charge.checksum() != theft().checksum(), differs);
    }
}

#[test]
fn the_checksum_stays_what_databases_have_stored() {
    assert_eq!(theft().checksum(), 332_477_490);
}

#[test]
fn a_row_is_behind_only_if_the_file_has_been_edited_since() {
    let with_fine = |fine| Charge { fine, ..theft() };
    for (seeded, in_row, in_file, expected) in [
        (Some(1), 1, 1, Some(false)),
        (Some(1), 1, 2, Some(true)),
        (Some(1), 2, 1, Some(false)),
        (Some(1), 2, 2, Some(false)),
        (Some(1), 2, 3, Some(true)),
        (None, 1, 1, Some(false)),
        (None, 1, 2, None),
    ] {
        let row = Charge { file_checksum: seeded.map(|fine| with_fine(fine).checksum()), ..with_fine(in_row) };
        assert_eq!(row.is_behind(&with_fine(in_file)), expected, "{seeded:?} {in_row} {in_file}");
    }
}

#[test]
fn every_value_must_be_legible_and_fit_its_column() {
    let long = |length| "é".repeat(length);
    let [code, title, description, category, class] = [50, 100, 1000, 100, 50].map(long);
    assert_eq!(Charge { code, title, description, category, class, ..theft() }.check(), Ok(()));
    for (charge, expected) in [
        (Charge { code: String::new(), ..theft() }, "\"code\" is missing."),
        (Charge { title: String::new(), ..theft() }, "\"title\" is missing."),
        (Charge { title: "?????".into(), ..theft() }, "\"title\" is garbled"),
        (Charge { code: long(51), ..theft() }, "\"code\" is too long. Shorten it to 50 "),
        (Charge { title: long(101), ..theft() }, "\"title\" is too long. Shorten it to 100 "),
        (Charge { description: long(1001), ..theft() }, "\"description\" is too long. Shorten it to 1000 "),
        (Charge { category: long(101), ..theft() }, "\"category\" is too long. Shorten it to 100 "),
        (Charge { class: long(51), ..theft() }, "\"class\" is too long. Shorten it to 50 "),
    ] {
        let mistake = charge.check().unwrap_err();
        assert!(mistake.starts_with(expected), "{mistake}");
    }
}
