//! What `mdt_syncroster` makes. What it copies from the framework is tested in `rules/link/`.

use std::rc::Rc;

use super::*;
use crate::rules::link::{Grade, JobDefinition};
use crate::rules::schema::row::RowKind;
use crate::rules::schema::tables::RankColumn;

/// The grades are numbered from 0, and the framework marks none as the boss.
fn job(name: &str, grades: &[&str]) -> JobDefinition {
    let grade = |(level, name): (i64, &&str)| Grade { level, name: Some((*name).into()), is_boss: None };
    JobDefinition {
        name: name.into(),
        label: Some("Label".into()),
        kind: None,
        grades: (0..).zip(grades).map(grade).collect(),
    }
}

fn sync(grades: &[&str]) -> Change {
    Change::Sync(job("police", grades), Rc::default())
}

/// The values in one column of the ranks that a sync makes.
fn new_ranks(station: &Station, change: &Change, column: RankColumn) -> Vec<String> {
    let plan = station.plan(CONSOLE, change).unwrap();
    plan.of_kind(RowKind::Rank).map(|edit| edit.get(column).unwrap().to_owned()).collect()
}

/// A linked department whose ranks 1 and 2 stand for the grades 1 and 3, and whose rank 3 has no grade.
fn graded() -> Station {
    let station = Station::bare().linked().rank("Officer", 10, "").for_grade(1).rank("Boss", 30, "").for_grade(3);
    station.rank("Admin", 100, "*")
}

#[test]
fn a_sync_links_and_makes_a_rank_for_each_grade_and_a_record_for_each_employee() {
    let plan =
        Station::bare().employing(&[("A", 0), ("B", 1), ("C", 9)]).plan(CONSOLE, &sync(&["Recruit", "Boss"])).unwrap();
    let expected = [
        "Department 1: linked=1",
        r#"new Rank 50: 1|Recruit|10|["roster.view","records.view"]|0|Recruit"#,
        r#"new Rank 51: 1|Boss|20|["roster.view","records.view","roster.*"]|1|Boss"#,
        "new Staff 50: A|1|50|Jo|Doe|active|L-7|NULL|0",
        "new Staff 51: B|1|51|Jo|Doe|active|L-7|NULL|0",
        "new Staff 52: C|1|51|Jo|Doe|active|L-7|NULL|0",
    ];
    assert_eq!(edits(&plan), expected);
    assert!(plan.job_changes.is_empty() && plan.job_states.len() == 3);
}

#[test]
fn a_department_that_the_config_lacks_gets_the_type_that_allows_the_least_unless_it_is_police() {
    for (name, kind, expected, warnings) in [
        ("bcso", None, "new Department 50: bcso|Blaine County Sheriff's Office|law|1", 0),
        ("rangers", Some("leo"), "new Department 50: rangers|Label|law|1", 0),
        ("taxi", Some("cab"), "new Department 50: taxi|Label|ems|1", 1),
    ] {
        let change = Change::Sync(JobDefinition { kind: kind.map(Into::into), ..job(name, &[]) }, Rc::default());
        let plan = Station::bare().asking(name).plan(CONSOLE, &change).unwrap();
        assert_eq!((edits(&plan).concat(), plan.warnings.len()), (expected.to_owned(), warnings));
    }
}

#[test]
fn at_the_first_link_existing_records_keep_their_rank_and_status() {
    let station = Station::bare().rank("Admin", 100, "*").record("A", Some(1), "fired").employing(&[("A", 0)]);
    let plan = station.plan(CONSOLE, &sync(&["Recruit"])).unwrap();
    assert_eq!(plan.of_kind(RowKind::Staff).map(describe).collect::<Vec<_>>(), ["Staff 1: callsign=L-7"]);
    assert_eq!(plan.job_states.iter().map(|(.., state)| state.agreed_grade).collect::<Vec<_>>(), [Some(0)]);
}

#[test]
fn a_second_sync_changes_nothing() {
    let station = Station::bare().linked().rank("Renamed", 1, "").for_grade(0);
    assert!(!station.plan(CONSOLE, &sync(&["Recruit"])).unwrap().is_journalled());
}

#[test]
fn the_boss_is_the_grade_that_the_framework_marks_or_else_the_highest() {
    for (marks, expected) in [
        ([None; 3], [false, false, true]),
        ([Some(false), Some(true), Some(false)], [false, true, false]),
        ([Some(false); 3], [false; 3]),
    ] {
        let mut job = job("police", &["A", "B", "C"]);
        job.grades.iter_mut().zip(marks).for_each(|(grade, mark)| grade.is_boss = mark);
        let made = new_ranks(&Station::bare(), &Change::Sync(job, Rc::default()), RankColumn::Permissions);
        assert_eq!(made.iter().map(|held| held.contains("roster.*")).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_rank_of_the_owners_is_never_taken_over_for_its_name() {
    let change = sync(&[" Recruit ", "", "recruit", "CHIEF"]);
    let expected = ["Recruit", "Grade 1", "recruit (grade 2)", "CHIEF (grade 3)"];
    assert_eq!(new_ranks(&Station::staffed(), &change, RankColumn::Name), expected);
}

#[test]
fn ranks_rise_with_their_grades_and_stay_below_every_admin() {
    for (admin, count) in [(100, 5), (100, 40), (100, 99), (2, 5), (0, 3), (-50, 3), (i32::MAX.into(), 5)] {
        let station = Station::bare().rank("Owner", i32::MAX.into(), "*").rank("Admin", admin, "*");
        let made = new_ranks(&station, &sync(&vec![""; count]), RankColumn::Priority);
        let priorities: Vec<i64> = made.iter().map(|priority| priority.parse().unwrap()).chain([admin]).collect();
        assert!(made.len() == count && priorities.is_sorted_by(|lower, higher| lower < higher), "{priorities:?}");
    }
}

#[test]
fn a_grade_that_is_added_later_goes_between_its_neighbours() {
    let made = new_ranks(&graded(), &sync(&[""; 5]), RankColumn::Priority);
    let [first, third, fifth] = [0, 1, 2].map(|place| made[place].parse::<i64>().unwrap());
    assert!([first, 10, third, 30, fifth, 100].is_sorted_by(|lower, higher| lower < higher), "{made:?}");
}

#[test]
fn below_the_lowest_priority_there_is_no_room_for_a_grade() {
    let lowest = i32::MIN.into();
    for station in [Station::bare().rank("Admin", lowest, "*"), Station::bare().rank("Boss", lowest, "").for_grade(1)] {
        let expected = "There is no room for the rank \"Recruit\" below the others...";
        check(&station, [(CONSOLE, sync(&["Recruit", "Boss"]), expected)]);
    }
}

#[test]
fn unlinking_keeps_the_ranks_and_the_staff() {
    check(&Station::staffed().linked(), [(CONSOLE, Change::Unlink, "Department 1: linked=0")]);
    check(&Station::staffed(), [(CONSOLE, Change::Unlink, "nothing")]);
}
