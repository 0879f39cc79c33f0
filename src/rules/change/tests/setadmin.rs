//! The states of `mdt_setadmin`, as the table in `docs/commands.md` gives them.

use std::rc::Rc;

use super::*;
use crate::rules::setup::config::{Config, ConfigProblem, TitledText};

fn promote(subject: Subject) -> Change {
    Change::SetAdmin(subject, Rc::default())
}

#[test]
fn a_department_that_only_the_config_has_is_made_with_its_templates_and_licences() {
    let text = |title: &str, body: &str| TitledText { title: title.into(), body: body.into() };
    let mut config = Config::default();
    let bcso = config.departments.iter_mut().find(|department| department.job == "bcso").unwrap();
    bcso.reports = vec![text("Arrest", "Plea:")];
    bcso.licenses = vec![text("Hunting", "Deer"), text("Fishing", "")];
    let plan = Station::staffed().asking("BCSO").plan(CONSOLE, &Change::SetAdmin(subject("A"), config.into())).unwrap();
    let expected = [
        "new Department 50: bcso|Blaine County Sheriff's Office|law|0",
        "new Template 50: 50|Arrest|Plea:",
        "new License 50: 50|Hunting|Deer",
        "new License 51: 50|Fishing|",
        r#"new Rank 50: 50|Admin|100|["*"]|NULL|NULL"#,
        "new Staff 50: A|50|50|Jo|Doe|active|NULL|NULL|0",
    ];
    assert_eq!(edits(&plan), expected);
    assert_eq!(plan.department_id.map(|id| id.0), Some(50));
    assert_eq!(plan.summary(), "Made A an admin of bcso");
}

#[test]
fn a_mistake_in_the_config_stops_only_the_making_of_that_department() {
    for (job, key, expected) in [
        ("bcso", "departments.bcso.type", "Nothing was changed: bcso is not in the database, and cannot be made..."),
        ("bcso", "", "Nothing was changed: bcso is not in the database, and cannot be made because of a slip"),
        ("bcso", "departments.police", "new Department 50: bcso..."),
        ("POLICE", "departments.police", "Staff 4: rank_id=1"),
    ] {
        let problems = vec![ConfigProblem { affected_keys: vec![key.into()], text: "a slip".into() }];
        let change = Change::SetAdmin(subject("CADET"), Config { problems, ..Config::default() }.into());
        check(&Station::staffed().asking(job), [(CONSOLE, change, expected)]);
    }
}

#[test]
fn an_unknown_job_lists_those_of_the_database_and_of_the_config() {
    let mut station = Station::bare().asking("taxi");
    station.departments[1].job = "sasp".into();
    let expected = "There is no department for the job \"taxi\". Known jobs: ambulance, bcso, police, sasp. ...";
    check(&station, [(CONSOLE, promote(subject("A")), expected)]);
}

#[test]
fn the_most_senior_admin_rank_is_given_or_else_one_is_made_above_all_others() {
    let made = |priority: i64| format!(r#"new Rank 50: 1|Admin|{priority}|["*"]|NULL|NULL; Staff 1: rank_id=50"#);
    let bare = Station::bare;
    let highest = i32::MAX.into();
    for (station, expected) in [
        (bare().rank("Deputy", 8, "*").rank("Chief", 9, "a *").rank("Mayor", 99, ""), "Staff 1: rank_id=2".into()),
        (bare().rank("Chief", 9, "*").rank("Twin", 9, "*"), "Staff 1: rank_id=1".into()),
        (bare(), made(100)),
        (bare().rank("Admin", 3, "roster.*").rank("Chief", 250, ""), made(251)),
        (bare().asking("ambulance").rank("Director", 500, "*").asking("police"), made(100)),
        (bare().rank("Officer", 10, "").for_grade(0), made(100)),
        (bare().rank("Officer", 150, "").for_grade(0), made(151)),
        (bare().rank("King", highest, ""), made(highest)),
    ] {
        check(&station.record("A", None, "active"), [(CONSOLE, promote(subject("A")), &expected)]);
    }
}

#[test]
fn a_record_of_any_status_becomes_active_with_the_admin_rank() {
    for status in ["inactive", "on_leave", "suspended", "fired", "terminated", "training"] {
        check(
            &Station::staffed().record("A", Some(4), status).record("B", Some(1), status),
            [
                (CONSOLE, promote(subject("A")), "Staff 10: rank_id=1 status=active"),
                (CONSOLE, promote(subject("B")), "Staff 11: status=active"),
            ],
        );
    }
}

#[test]
fn a_new_record_has_the_name_only_of_someone_online_and_waits_for_an_unknown_id() {
    let offline = Subject { is_online: false, ..subject("A") };
    let unknown = |id: &str| promote(Subject::unknown(CharacterId(id.into()), "No character matches.".into()));
    check(
        &Station::staffed(),
        [
            (CONSOLE, promote(subject("A")), "new Staff 50: A|1|1|Jo|Doe|active|NULL|NULL|0"),
            (CONSOLE, promote(subject("MEDIC")), "new Staff 50: MEDIC|1|1|Jo|Doe|active|NULL|NULL|0"),
            (CONSOLE, promote(offline), "new Staff 50: A|1|1|Admin|Recovery|active|NULL|NULL|0"),
            (CONSOLE, unknown("A"), "new Staff 50: A|1|1|Admin|Recovery|active|NULL|NULL|1"),
            (CONSOLE, unknown("CADET"), "Staff 4: rank_id=1 awaits_character=1"),
            (CONSOLE, unknown("CHIEF"), "nothing"),
            (CONSOLE, promote(subject("FÍRED")), "The database cannot tell FÍRED from FIRED..."),
        ],
    );
}

#[test]
fn each_step_is_told_and_a_second_run_has_none() {
    let plan = |id| Station::staffed().plan(CONSOLE, &promote(subject(id))).unwrap();
    let steps = |id, is_dry_run| plan(id).steps.iter().map(|step| step.describe(is_dry_run)).collect::<Vec<_>>();
    assert_eq!(
        steps("FIRED", false),
        ["Reactivated the staff record of FIRED, which was fired", "Promoted FIRED to \"Chief\" in police"]
    );
    assert_eq!(steps("CADET", true), ["Would promote CADET to \"Chief\" in police"]);
    let again = plan("chief");
    assert!(again.steps.is_empty() && again.edits.is_empty());
    assert_eq!(again.no_change_message, "chief is already an active admin of police (rank \"Chief\").");
}
