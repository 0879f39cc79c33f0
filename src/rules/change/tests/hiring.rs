use super::*;
use crate::rules::change::DepartmentRef;
use crate::rules::schema::ids::DepartmentId;

const BLANKS: [&str; 6] = ["", "   ", "\t\n", "\u{a0}\u{3000}", "\u{200b}\u{feff}", "\u{3164}"];

#[test]
fn a_hire_makes_a_record_but_never_a_second_one() {
    let unknown = Subject::unknown(CharacterId("A".into()), "No character matches.".into());
    let detailed = OfficerFields { first_name: Some("Zoë".into()), callsign: Some(Some("1-A".into())), ..rank(4) };
    check(
        &Station::staffed(),
        [
            (CONSOLE, hire("A", OfficerFields::default()), "new Staff 50: A|1|NULL|Jo|Doe|active|NULL|NULL|0"),
            ("CAPTAIN", hire("A", detailed), "new Staff 50: A|1|4|Zoë|Doe|active|1-A|NULL|0"),
            (CONSOLE, hire("MEDIC", rank(4)), "new Staff 50: MEDIC|1|4|Jo|Doe|active|NULL|NULL|0"),
            (CONSOLE, Change::Hire(unknown, rank(4)), "new Staff 50: A|1|4|||active|NULL|NULL|1"),
            (CONSOLE, hire("cadet", rank(4)), "AlreadyHired..."),
            (CONSOLE, hire("FIRED", rank(4)), "AlreadyHired..."),
            (CONSOLE, hire("A", rank(99)), "Gone(Rank 99 is not a rank of department 1.)"),
        ],
    );
}

#[test]
fn consent_hires_someone_new_or_former_but_lifts_no_suspension_and_ends_no_leave() {
    check(&Station::staffed(), [("CAPTAIN", hire_with_consent("A", rank(4)), "new Staff 50: A|1|4|Jo|Doe|active...")]);
    for (status, expected) in [
        ("inactive", "Staff 10: rank_id=4 status=active"),
        ("fired", "Staff 10: rank_id=4 status=active"),
        ("terminated", "Staff 10: rank_id=4 status=active"),
        ("active", "Staff 10: rank_id=4"),
        ("suspended", "AlreadyHired..."),
        ("on_leave", "AlreadyHired..."),
    ] {
        let station = Station::staffed().record("A", Some(3), status);
        check(&station, [("CAPTAIN", hire_with_consent("A", rank(4)), expected)]);
    }
}

#[test]
fn setting_a_rank_hires_someone_new_or_former_and_a_suspension_stays() {
    let nameless = Change::SetRank(Subject { name: None, ..subject("A") }, "Cadet".into());
    check(
        &Station::staffed(),
        [
            (CONSOLE, set_rank("A", "Cadet"), "new Staff 50: A|1|4|Jo|Doe|active|NULL|NULL|0"),
            (CONSOLE, nameless, "new Staff 50: A|1|4|Admin|Recovery|active|NULL|NULL|0"),
            (CONSOLE, set_rank("FIRED", "Sergeant"), "Staff 7: rank_id=3 status=active"),
            (CONSOLE, set_rank("CLERK", "Sergeant"), "Staff 5: rank_id=3"),
            (CONSOLE, set_rank("CADET", "Cadet"), "nothing"),
            (CONSOLE, set_rank("CADÉT", "Chief"), "The database cannot tell CADÉT from CADET..."),
        ],
    );
    let warnings = |id| Station::staffed().plan(CONSOLE, &set_rank(id, "Sergeant")).unwrap().warnings.concat();
    assert!(warnings("CLERK").starts_with("The rank grants nothing while Al Roe (CLERK) is suspended."));
    assert_eq!(warnings("FIRED"), "");
}

#[test]
fn a_rank_is_named_in_any_letter_case_or_by_its_id() {
    let station = Station::bare().rank("Évêque", 9, "").rank("Twin", 8, "").rank("twin ", 7, "").rank("1", 6, "");
    check(
        &station.record("A", None, "active"),
        [
            (CONSOLE, set_rank("A", "éVÊQUE"), "Staff 1: rank_id=1"),
            (CONSOLE, set_rank("A", "3"), "Staff 1: rank_id=3"),
            (CONSOLE, set_rank("A", "1"), "Staff 1: rank_id=4"),
            (
                CONSOLE,
                set_rank("A", "twin"),
                "Several ranks of police have that name. Type the id of one instead: 2 ...",
            ),
            (CONSOLE, set_rank("A", "King"), "police has no rank \"King\". Its ranks: \"Évêque\", \"Twin\"..."),
        ],
    );
    check(&Station::bare(), [(CONSOLE, set_rank("A", "King"), "police has no ranks yet. mdt_syncroster police ...")]);
}

#[test]
fn a_field_is_left_set_or_cleared() {
    let mut station = Station::staffed();
    station.records[3].callsign = Some("1-A".into());
    station.records[3].badge_number = Some("7".into());
    let cleared = OfficerFields { callsign: Some(None), badge_number: Some(None), ..OfficerFields::rank(None) };
    check(
        &station,
        [
            (CONSOLE, update("CADET", callsign("2-B")), "Staff 4: callsign=2-B"),
            (CONSOLE, update("CADET", cleared), "Staff 4: rank_id=NULL callsign=NULL badge_number=NULL"),
            (CONSOLE, update("CADET", OfficerFields::default()), "nothing"),
        ],
    );
}

#[test]
fn what_is_missing_is_named_as_it_was_asked_for() {
    for (asked, expected) in [
        (DepartmentRef::Job("police".into()), "MEDIC is not on the staff of police. mdt_roster police lists..."),
        (DepartmentRef::Id(DepartmentId(1)), "Gone(MEDIC has no staff record in department 1.)"),
        (DepartmentRef::Job("taxi".into()), "There is no department for the job \"taxi\". Departments: police, a..."),
        (DepartmentRef::Id(DepartmentId(9)), "Gone(There is no department 9.)"),
        (DepartmentRef::OfRank(RankId(99)), "Gone(There is no rank 99.)"),
    ] {
        check(&Station { asked, ..Station::staffed() }, [(CONSOLE, update("MEDIC", status("fired")), expected)]);
    }
}

#[test]
fn a_name_that_nobody_could_see_is_refused_but_one_name_is_enough() {
    let mut station = Station::staffed();
    station.records[7].name.first.clear();
    for blank in BLANKS.map(Some) {
        let nameless = Change::Hire(Subject { name: None, ..subject("A") }, name(None, blank));
        check(
            &station,
            [
                (CONSOLE, hire("A", name(blank, Some("Doe"))), "data.first_name must not be blank..."),
                (CONSOLE, update("CADET", name(blank, None)), "data.first_name must not be blank..."),
                (CONSOLE, nameless, "data.last_name must not be blank..."),
                (CONSOLE, update("ROOKIE", name(None, blank)), "data.last_name must not be blank..."),
                (CONSOLE, hire("A", name(Some("Cher"), blank)), "new Staff 50: A|1|NULL|Cher|..."),
                (CONSOLE, update("CADET", name(None, blank)), "Staff 4: last_name=..."),
                (CONSOLE, update("ROOKIE", callsign("A")), "Staff 8: callsign=A"),
            ],
        );
    }
}
