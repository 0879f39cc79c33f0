use super::{Catalogue, MAX_VALUES, Tally};

fn tally<T: Into<String>>(values: impl IntoIterator<Item = (T, i64)>) -> Tally {
    let mut catalogue = Catalogue::default();
    for (name, label) in [("weapon_pistol", "Pistol"), ("weapon_railgun", "Railgun"), ("weapon_railgunxm3", "Railgun")]
    {
        catalogue.add_label(name.into(), label);
    }
    let mut tally = Tally::default();
    for (value, rows) in values {
        tally.count(&catalogue, value.into(), rows);
    }
    tally
}

#[test]
fn rows_are_counted_by_kind_and_by_value() {
    let tally =
        tally([("weapon_pistol", 1), ("Pistol", 2), ("Pistol", 4), ("Railgun", 8), ("Relic", 16), ("Relic", 32)]);
    assert_eq!([tally.valid_rows, tally.remap_rows, tally.unmatched_rows, tally.total_rows()], [1, 6, 56, 63]);
    assert_eq!(tally.valid_values, ["weapon_pistol".to_owned()].into());
    assert_eq!((&*tally.remaps["Pistol"].model, tally.remaps["Pistol"].rows), ("weapon_pistol", 6));
    assert_eq!(tally.unmatched, [("Railgun".to_owned(), 8), ("Relic".to_owned(), 48)].into());
}

#[test]
fn unmatched_values_past_the_limit_are_counted_but_not_remembered() {
    for (distinct, knows_all) in [(MAX_VALUES, true), (MAX_VALUES + 1, false)] {
        let tally = tally((0..distinct).chain([0]).map(|number| (format!("Relic {number}"), 1)));
        assert_eq!(usize::try_from(tally.unmatched_rows), Ok(distinct + 1));
        assert_eq!((tally.unmatched.len(), tally.unmatched["Relic 0"]), (MAX_VALUES, 2));
        assert_eq!(tally.knows_every_unmatched_value(), knows_all);
    }
}

#[test]
fn remaps_past_the_limit_are_counted_and_flagged() {
    // Punctuation is ignored, so each number gives another spelling of one label.
    let spelling = |number: usize| format!("Pistol{number:b}").replace('0', ".").replace('1', "-");
    for (distinct, has_more) in [(MAX_VALUES, false), (MAX_VALUES + 1, true)] {
        let tally = tally((0..distinct).chain([0]).map(|number| (spelling(number), 1)));
        assert_eq!(usize::try_from(tally.remap_rows), Ok(distinct + 1));
        assert_eq!((tally.remaps.len(), tally.has_more_remaps), (MAX_VALUES, has_more));
    }
}

#[test]
fn huge_counts_do_not_overflow() {
    assert_eq!(tally([("Pistol", i64::MAX), ("Pistol", 1), ("Relic", 1)]).total_rows(), i64::MAX);
}
