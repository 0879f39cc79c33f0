//! "In step with the framework" of `docs/roster.md`, from the framework's side.

use std::rc::Rc;

use super::*;
use crate::rules::character::FullName;
use crate::rules::link::JobChange;
use crate::rules::roster::sync::Grade;
use crate::rules::roster::{Employee, Job, JobWithEmployees};
use crate::rules::row::RowKind;
use crate::rules::schema::tables::RankColumn;

/// The grades are numbered from 0, and the framework marks none as the boss.
fn job(name: &str, grades: &[&str], employees: &[(&str, i64)]) -> JobWithEmployees {
    let grade = |(level, name): (i64, &&str)| Grade { level, name: Some((*name).into()), is_boss: None };
    let employee = |(id, grade): &(&str, i64)| Employee {
        id: CharacterId((*id).into()),
        name: FullName { first: "Jo".into(), last: "Doe".into() },
        callsign: Some("L-7".into()),
        grade: *grade,
    };
    let job = Job { name: name.into(), label: Some("Label".into()), grades: (0..).zip(grades).map(grade).collect() };
    JobWithEmployees { job, employees: employees.iter().map(employee).collect() }
}

fn sync(grades: &[&str], employees: &[(&str, i64)]) -> Change {
    Change::Sync(job("police", grades, employees), Rc::default())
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

fn job_change(grade: i64, is_new_job: bool, checksum: Option<i64>) -> Change {
    Change::Follow(JobChange { character: character("A", "police"), grade, is_new_job, checksum })
}

#[test]
fn a_sync_links_and_makes_a_rank_for_each_grade_and_a_record_for_each_employee() {
    let plan = Station::bare().plan(CONSOLE, &sync(&["Recruit", "Boss"], &[("A", 0), ("B", 1), ("C", 9)])).unwrap();
    let expected = [
        "Department 1: linked=1",
        r#"new Rank 50: 1|Recruit|10|["roster.view","records.view"]|0"#,
        r#"new Rank 51: 1|Boss|20|["roster.view","records.view","roster.*"]|1"#,
        "new Staff 50: A|1|50|Jo|Doe|active|L-7|NULL|0",
        "new Staff 51: B|1|51|Jo|Doe|active|L-7|NULL|0",
        "new Staff 52: C|1|51|Jo|Doe|active|L-7|NULL|0",
    ];
    assert_eq!(edits(&plan), expected);
    assert!(plan.is_new_link && plan.pending_jobs.is_empty());
}

#[test]
fn a_department_that_the_config_lacks_gets_the_type_that_allows_the_least() {
    for (name, expected, warnings) in [
        ("bcso", "new Department 50: bcso|Blaine County Sheriff's Office|law|1", 0),
        ("taxi", "new Department 50: taxi|Label|ems|1", 1),
    ] {
        let change = Change::Sync(job(name, &[], &[]), Rc::default());
        let plan = Station::bare().asking(name).plan(CONSOLE, &change).unwrap();
        assert_eq!((edits(&plan).concat(), plan.warnings.len()), (expected.to_owned(), warnings));
    }
}

#[test]
fn existing_records_keep_their_rank_and_status_and_every_grade_is_noted() {
    let station = graded().record("A", Some(3), "fired");
    let plan = station.plan(CONSOLE, &sync(&[], &[("a", 1), ("B", 3), ("b", 3)])).unwrap();
    assert_eq!(edits(&plan), ["new Staff 50: B|1|2|Jo|Doe|active|L-7|NULL|0"]);
    assert_eq!(plan.seen_grades.iter().map(|(grade, id)| (*grade, id.0)).collect::<Vec<_>>()[..2], [(1, 1), (3, 50)]);
    assert!(!plan.is_new_link);
}

#[test]
fn a_second_sync_changes_nothing() {
    let station = Station::bare().linked().rank("Renamed", 1, "").for_grade(0).record("A", None, "active");
    let plan = station.plan(CONSOLE, &sync(&["Recruit"], &[("A", 0)])).unwrap();
    assert!(plan.edits.is_empty() && plan.steps.is_empty());
}

#[test]
fn the_boss_is_the_grade_that_the_framework_marks_or_else_the_highest() {
    for (marks, expected) in [
        ([None; 3], [false, false, true]),
        ([Some(false), Some(true), Some(false)], [false, true, false]),
        ([Some(false); 3], [false; 3]),
    ] {
        let mut job = job("police", &["A", "B", "C"], &[]);
        job.job.grades.iter_mut().zip(marks).for_each(|(grade, mark)| grade.is_boss = mark);
        let made = new_ranks(&Station::bare(), &Change::Sync(job, Rc::default()), RankColumn::Permissions);
        assert_eq!(made.iter().map(|held| held.contains("roster.*")).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_rank_of_the_owners_is_never_taken_over_for_its_name() {
    let change = sync(&[" Recruit ", "", "recruit", "CHIEF"], &[]);
    let expected = ["Recruit", "Grade 1", "recruit (grade 2)", "CHIEF (grade 3)"];
    assert_eq!(new_ranks(&Station::staffed(), &change, RankColumn::Name), expected);
}

#[test]
fn ranks_rise_with_their_grades_and_stay_below_every_admin() {
    for (admin, count) in [(100, 5), (100, 40), (100, 99), (2, 5), (0, 3), (-50, 3), (i32::MAX.into(), 5)] {
        let station = Station::bare().rank("Owner", i32::MAX.into(), "*").rank("Admin", admin, "*");
        let made = new_ranks(&station, &sync(&vec![""; count], &[]), RankColumn::Priority);
        let priorities: Vec<i64> = made.iter().map(|priority| priority.parse().unwrap()).chain([admin]).collect();
        assert!(made.len() == count && priorities.is_sorted_by(|lower, higher| lower < higher), "{priorities:?}");
    }
}

#[test]
fn a_grade_that_is_added_later_goes_between_its_neighbours() {
    let made = new_ranks(&graded(), &sync(&[""; 5], &[]), RankColumn::Priority);
    let [first, third, fifth] = [0, 1, 2].map(|place| made[place].parse::<i64>().unwrap());
    assert!([first, 10, third, 30, fifth, 100].is_sorted_by(|lower, higher| lower < higher), "{made:?}");
}

#[test]
fn below_the_lowest_priority_there_is_no_room_for_a_grade() {
    let lowest = i32::MIN.into();
    for station in [Station::bare().rank("Admin", lowest, "*"), Station::bare().rank("Boss", lowest, "").for_grade(1)] {
        let expected = "There is no room for the rank \"Recruit\" below the others...";
        check(&station, [(CONSOLE, sync(&["Recruit", "Boss"], &[]), expected)]);
    }
}

#[test]
fn unlinking_keeps_the_ranks_and_the_staff() {
    check(&Station::staffed().linked(), [(CONSOLE, Change::Unlink, "Department 1: linked=0")]);
    check(&Station::staffed(), [(CONSOLE, Change::Unlink, "nothing")]);
}

#[test]
fn someone_new_to_the_job_gets_the_rank_of_their_grade_or_of_the_nearest_below() {
    for (grade, rank_id) in [(0, "NULL"), (1, "1"), (2, "1"), (3, "2"), (9, "2")] {
        let expected = format!("new Staff 50: A|1|{rank_id}|Jo|Doe|active|NULL|NULL|0");
        check(&graded(), [(CONSOLE, job_change(grade, true, None), &expected)]);
    }
}

#[test]
fn a_record_follows_its_grade_but_a_suspension_and_a_rank_with_no_grade_stay() {
    for (rank_id, status, is_new_job, expected) in [
        (Some(1), "active", false, "Staff 1: rank_id=2"),
        (None, "active", false, "Staff 1: rank_id=2"),
        (Some(2), "active", true, "nothing"),
        (Some(1), "suspended", true, "Staff 1: rank_id=2"),
        (Some(1), "on_leave", true, "Staff 1: rank_id=2"),
        (Some(3), "active", false, "nothing"),
        (Some(1), "fired", false, "Staff 1: rank_id=2"),
        (Some(1), "fired", true, "Staff 1: rank_id=2 status=active"),
        (Some(3), "terminated", true, "Staff 1: rank_id=2 status=active"),
        (Some(3), "inactive", true, "Staff 1: rank_id=2 status=active"),
    ] {
        check(&graded().record("A", rank_id, status), [(CONSOLE, job_change(3, is_new_job, Some(0)), expected)]);
    }
}

#[test]
fn nothing_follows_once_the_link_has_ended_or_the_record_has_changed() {
    let mut station = graded().record("A", Some(1), "active");
    for checksum in [None, Some(99)] {
        check(&station, [(CONSOLE, job_change(3, false, checksum), "nothing")]);
    }
    check(&graded(), [(CONSOLE, job_change(3, false, Some(0)), "nothing")]);
    station.departments[0].is_linked = false;
    check(&station, [(CONSOLE, job_change(3, false, Some(0)), "nothing")]);
}

#[test]
fn what_came_from_the_framework_is_not_sent_back() {
    let plan = graded().plan(CONSOLE, &job_change(3, true, None)).unwrap();
    assert!(plan.edits.len() == 1 && plan.pending_jobs.is_empty());
}
