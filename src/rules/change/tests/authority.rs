//! The rules of "Who may do what" in `docs/roster.md`.

use super::*;
use crate::failure::Refusal;
use crate::rules::change::{self, ActingPlayer};
use crate::rules::roster::permissions::OURS;

#[test]
fn each_change_needs_its_own_permission_and_no_other() {
    let badge = OfficerFields { badge_number: Some(Some("7".into())), ..OfficerFields::default() };
    for (change, needed) in [
        (hire("NEW", rank(7)), "roster.hire"),
        (hire("NEW", callsign("A")), "roster.hire roster.callsign"),
        (hire_with_consent("NEW", rank(7)), "roster.hire"),
        (hire_with_consent("FORMER", rank(7)), "roster.hire roster.status"),
        (hire_with_consent("FIRED", rank(7)), "roster.hire roster.status roster.rank"),
        (update("CADET", rank(7)), "roster.rank"),
        (update("CADET", OfficerFields::rank(None)), "roster.rank"),
        (update("CADET", status("fired")), "roster.status"),
        (update("CADET", OfficerFields { rank_id: Some(None), ..status("fired") }), "roster.rank roster.status"),
        (update("CADET", callsign("A")), "roster.callsign"),
        (update("ACTOR", callsign("A")), "roster.callsign"),
        (update("CADET", badge), "roster.callsign"),
        (update("CADET", name(None, Some("Poe"))), "roster.callsign"),
        (create_rank(named("New")), "ranks.edit"),
        (update_rank(4, named("New")), "ranks.edit"),
        (Change::DeleteRank(RankId(4)), "ranks.edit"),
    ] {
        let station = Station::staffed().rank("Guest", 1, "").record("FORMER", Some(7), "terminated");
        let plan = |held: &str| station.clone().actor(held).plan("ACTOR", &change);
        assert!(plan(needed).is_ok_and(|plan| !plan.edits.is_empty()), "{needed}");
        for missing in words(needed) {
            assert_eq!(outcome(plan(&OURS.join(" ").replace(&missing, ""))), lacks(&missing));
        }
    }
}

#[test]
fn a_player_acts_only_in_their_own_department_with_an_active_record() {
    let station = Station::staffed().record("AWAY", Some(1), "on_leave");
    check(
        &station,
        [
            ("MEDIC", update("CADET", status("fired")), "OtherDepartment"),
            ("MEDIC", create_rank(named("New")), "OtherDepartment"),
            ("AWAY", update("CADET", status("fired")), "OtherDepartment"),
            ("FIRED", update("FIRED", status("active")), "OtherDepartment"),
            ("STRANGER", hire("STRANGER", rank(4)), "OtherDepartment"),
            ("CHIEF", update("CADET", rank(6)), "Gone(Rank 6 is not a rank of department 1.)"),
        ],
    );
    check(&station.asking("ambulance"), [("CHIEF", create_rank(named("New")), "OtherDepartment")]);
}

#[test]
fn the_present_job_says_which_department_is_their_own() {
    let station = Station::staffed().record("MEDIC", Some(1), "active");
    let change = update("CADET", status("fired"));
    for (job, expected) in
        [("POLICE", "Staff 4: status=fired"), ("ambulance", "OtherDepartment"), ("taxi", "OtherDepartment")]
    {
        let player = ActingPlayer { character: character("MEDIC", job), has_framework: true };
        let planned = change::plan(&station.snapshot("MEDIC", &change), Some(&player), &change);
        assert_eq!(outcome(planned.map(|(plan, _)| plan)), expected, "{job}");
    }
}

#[test]
fn a_player_changes_their_own_callsign_but_never_their_own_rank_or_status() {
    check(
        &Station::staffed(),
        [
            ("CHIEF", update("chief", rank(2)), "OwnRecord"),
            ("CAPTAIN", update("CAPTAIN", OfficerFields::rank(None)), "OwnRecord"),
            ("CAPTAIN", update("CAPTAIN", status("terminated")), "OwnRecord"),
            ("CAPTAIN", update("CAPTAIN", callsign("C-1")), "Staff 2: callsign=C-1"),
            (
                "CAPTAIN",
                update("CAPTAIN", OfficerFields { callsign: Some(Some("C".into())), ..rank(2) }),
                "Staff 2: callsign=C",
            ),
        ],
    );
}

#[test]
fn a_player_changes_only_what_is_junior_and_leaves_it_junior() {
    check(
        &Station::staffed().rank("Trainee", i32::MIN.into(), "roster.*").record("TRAINEE", Some(7), "active"),
        [
            ("CAPTAIN", update("CHIEF", status("fired")), "NotSenior"),
            ("CAPTAIN", update("PEER", status("fired")), "NotSenior"),
            ("CAPTAIN", update("PEER", rank(4)), "NotSenior"),
            ("CAPTAIN", update("PEER", callsign("A")), "NotSenior"),
            ("CAPTAIN", update("CADET", rank(2)), "NotSenior"),
            ("CAPTAIN", hire("NEW", rank(2)), "NotSenior"),
            ("CHIEF", update("CAPTAIN", rank(1)), "NotSenior"),
            ("CAPTAIN", update_rank(2, named("King")), "NotSenior"),
            ("CAPTAIN", update_rank(1, priority(1)), "NotSenior"),
            ("CAPTAIN", update_rank(4, priority(50)), "NotSenior"),
            ("CAPTAIN", create_rank(priority(50)), "NotSenior"),
            ("CAPTAIN", Change::DeleteRank(RankId(2)), "NotSenior"),
            ("CAPTAIN", update("CADET", rank(3)), "Staff 4: rank_id=3"),
            ("CAPTAIN", update_rank(4, priority(49)), "Rank 4: priority=49"),
            ("TRAINEE", update("ROOKIE", status("fired")), "Staff 8: status=fired"),
            (CONSOLE, update("CHIEF", status("fired")), "Staff 1: status=fired"),
        ],
    );
}

#[test]
fn a_player_grants_only_what_they_hold() {
    let granted = |permission| RankFields { granted: words(permission), ..RankFields::default() };
    check(
        &Station::staffed().record("TYPIST", Some(5), "fired"),
        [
            ("CAPTAIN", update_rank(4, permissions("*")), &cannot_grant("*")),
            ("CAPTAIN", update_rank(4, permissions("bolo.*")), &cannot_grant("bolo.*")),
            ("SERGEANT", update_rank(4, permissions("roster.*")), &cannot_grant("roster.*")),
            ("SERGEANT", update_rank(4, granted("roster.hire")), &cannot_grant("roster.hire")),
            ("CAPTAIN", create_rank(permissions("records.view")), &cannot_grant("records.view")),
            ("CAPTAIN", update("CADET", rank(5)), &cannot_grant("charges.edit")),
            ("CAPTAIN", hire("NEW", rank(5)), &cannot_grant("charges.edit")),
            ("CAPTAIN", update("CLERK", status("active")), &cannot_grant("charges.edit")),
            ("CAPTAIN", hire_with_consent("TYPIST", rank(5)), &cannot_grant("charges.edit")),
            ("CAPTAIN", update_rank(4, permissions("roster.hire")), r#"Rank 4: permissions=["roster.hire"]"#),
            ("CAPTAIN", update_rank(5, named("Typist")), "Rank 5: name=Typist"),
            ("CAPTAIN", update("CLERK", status("on_leave")), &cannot_grant("charges.edit")),
            ("CAPTAIN", update("CLERK", status("inactive")), &cannot_grant("charges.edit")),
            ("CAPTAIN", update("CLERK", status("fired")), "Staff 5: status=fired"),
            ("CAPTAIN", update("CLERK", callsign("A")), "Staff 5: callsign=A"),
        ],
    );
}

#[test]
fn a_request_that_changes_nothing_is_refused_to_someone_who_could_not_have_changed_it() {
    check(
        &Station::staffed(),
        [
            ("CADET", update("FIRED", status("fired")), &lacks("roster.status")),
            ("CADET", update("CLERK", rank(5)), &lacks("roster.rank")),
            ("SERGEANT", update("CADET", name(Some("Al"), None)), &lacks("roster.callsign")),
            ("CADET", update("ROOKIE", OfficerFields::default()), "LacksPermission..."),
            ("CAPTAIN", update("CHIEF", status("active")), "NotSenior"),
            ("CAPTAIN", update("CAPTAIN", rank(2)), "OwnRecord"),
            ("MEDIC", update("CADET", status("active")), "OtherDepartment"),
            ("SERGEANT", hire_with_consent("CADET", rank(4)), &lacks("roster.hire")),
            ("CAPTAIN", hire_with_consent("PEER", rank(2)), "NotSenior"),
            ("CADET", update_rank(5, named("Clerk")), &lacks("ranks.edit")),
            ("CAPTAIN", update_rank(1, RankFields::default()), "NotSenior"),
            ("CAPTAIN", update("FIRED", status("fired")), "nothing"),
            ("CAPTAIN", update("CAPTAIN", name(Some("Al"), None)), "nothing"),
            ("SERGEANT", update("CADET", OfficerFields::default()), "nothing"),
            ("CAPTAIN", update_rank(5, named("Clerk")), "nothing"),
            (CONSOLE, update("CHIEF", status("active")), "nothing"),
        ],
    );
}

#[test]
fn the_terminal_admits_active_staff_and_tells_anyone_else_why_not() {
    let not_active = |status: &str| Err(Refusal::NotActive { status: status.into() });
    for (job, records, expected) in [
        (Some("police"), "police:active", Ok("police")),
        (Some("ambulance"), "police:fired ambulance:active", Ok("ambulance")),
        (Some("police"), "", Err(Refusal::NotStaff)),
        (Some("police"), "police:training", Err(Refusal::NotStaff)),
        (Some("police"), "police:suspended", not_active("suspended")),
        (Some("police"), "police:on_leave ambulance:active", not_active("on_leave")),
        (Some("unemployed"), "police:fired", not_active("fired")),
        (Some("taxi"), "police:active", Err(Refusal::InOtherJob { wanted: "police".into() })),
        (Some("taxi"), "police:fired ambulance:active", Err(Refusal::InOtherJob { wanted: "ambulance".into() })),
        // With no framework there are no jobs, and the oldest department in which they are active counts.
        (None, "police:active ambulance:active", Ok("police")),
        (None, "police:fired ambulance:active", Ok("ambulance")),
        (None, "police:suspended", not_active("suspended")),
        (None, "", Err(Refusal::NotStaff)),
    ] {
        let entries = records.split_whitespace().filter_map(|entry| entry.split_once(':'));
        let station =
            entries.fold(Station::bare(), |station, (job, status)| station.asking(job).record("A", None, status));
        let character = Character { job: job.map(Into::into), ..character("A", "") };
        let player = ActingPlayer { character, has_framework: job.is_some() };
        assert_eq!(player.admit(&station.records).map(|record| &*record.job), expected, "{job:?} with {records}");
    }
}
