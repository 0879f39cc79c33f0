use super::{JobState, LinkAction, LinkTask, grade_for, next_task, pending_jobs};
use crate::rules::character::{Character, FullName};
use crate::rules::department::{Department, DepartmentType, Rank};
use crate::rules::ids::{ChangeId, CharacterId, DepartmentId, RankId, StaffId};
use crate::rules::permissions::Permissions;
use crate::rules::plan::Plan;
use crate::rules::staff::Record;

/// What a change made here has yet to ask of the framework.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Pending {
    Nothing,
    Grade,
    Job,
}

fn police() -> Department {
    let (job, title) = ("Police".into(), String::new());
    Department { id: DepartmentId(1), job, title, kind: DepartmentType::Law, is_linked: true }
}

/// A rank whose id is its priority.
fn rank(priority: i64, grade: Option<i64>) -> Rank {
    let (name, permissions) = (String::new(), Permissions::default());
    Rank { id: RankId(priority), department_id: DepartmentId(1), name, priority, permissions, grade }
}

/// A record is written as its status and its rank's id, as in `active 10`. Empty text means that there is none.
fn record(text: &str) -> Option<Record> {
    let mut words = text.split_whitespace();
    let (status, rank) = (words.next()?.parse().unwrap(), words.next().map(|id| rank(id.parse().unwrap(), None)));
    let record = Record::new(StaffId(7), CharacterId("A".into()), FullName::default(), &police());
    Some(Record { status, checksum: 42, ..record.with_rank(rank.as_ref()) })
}

fn character(grade: Option<i64>) -> Character {
    let mut character = Character::new("A".into(), None, None, Some("taxi".into())).unwrap();
    character.work.grades.extend(grade.map(|grade| ("police".into(), grade)));
    character
}

/// The last grade that they had before losing the job is always 4.
fn job_state(seen: Option<i64>, pending: Pending) -> JobState {
    JobState {
        identifier: CharacterId("A".into()),
        department_id: DepartmentId(1),
        grade: seen,
        pending_change: (pending != Pending::Nothing).then_some(ChangeId(9)),
        gives_job: pending == Pending::Job,
        last_grade: Some(4),
    }
}

fn describe(task: Option<LinkTask>) -> String {
    match task.map(|task| task.action) {
        None => "nothing".into(),
        Some(LinkAction::Follow(change)) if change.is_new_job => format!("follow new job {}", change.grade),
        Some(LinkAction::Follow(change)) => format!("follow grade {}", change.grade),
        Some(LinkAction::Employ(rank, known)) => format!("employ {:?} {known:?}", rank.map(|rank| rank.id.0)),
        Some(LinkAction::Dismiss) => "dismiss".into(),
        Some(LinkAction::NoteGrade) => "note".into(),
    }
}

/// Each case is the record, the grade last seen, the grade held now, what is pending, and the task.
type Case<'a> = (&'a str, Option<i64>, Option<i64>, Pending, &'a str);

#[track_caller]
fn check(cases: &[Case]) {
    for case @ (text, seen, held, pending, expected) in cases {
        let job_state = job_state(*seen, *pending);
        let task = next_task(&character(*held), &police(), std::slice::from_ref(&job_state), record(text).as_slice());
        assert!(task.iter().all(|task| task.pending_change == job_state.pending_change), "{case:?}");
        assert_eq!(describe(task), *expected, "{case:?}");
    }
}

#[test]
fn a_record_follows_a_job_that_is_given_and_outlasts_one_that_is_taken() {
    check(&[
        ("", None, None, Pending::Nothing, "nothing"),
        ("active 10", Some(1), Some(1), Pending::Nothing, "nothing"),
        ("", None, Some(1), Pending::Nothing, "follow new job 1"),
        ("fired 10", None, Some(1), Pending::Nothing, "follow new job 1"),
        ("active 10", Some(1), Some(2), Pending::Nothing, "follow grade 2"),
        ("active 10", Some(1), None, Pending::Nothing, "note"),
    ]);
}

#[test]
fn a_change_made_here_sets_the_job() {
    check(&[
        ("active 10", Some(1), Some(1), Pending::Grade, "employ Some(10) Some(1)"),
        ("inactive 10", Some(1), Some(1), Pending::Grade, "employ Some(10) Some(1)"),
        ("active", Some(1), Some(1), Pending::Grade, "employ None Some(1)"),
        ("active 10", None, None, Pending::Job, "employ Some(10) Some(4)"),
        ("active 10", None, None, Pending::Grade, "note"),
        ("fired 10", Some(1), Some(1), Pending::Grade, "dismiss"),
        ("terminated 10", Some(1), Some(1), Pending::Job, "dismiss"),
        ("inactive", Some(1), Some(1), Pending::Grade, "dismiss"),
        ("", Some(1), Some(1), Pending::Grade, "dismiss"),
        ("fired 10", None, None, Pending::Job, "note"),
    ]);
}

#[test]
fn where_both_sides_changed_a_firing_stands_and_otherwise_the_framework_wins() {
    check(&[
        ("fired 10", Some(1), Some(3), Pending::Grade, "dismiss"),
        ("fired 10", None, Some(3), Pending::Grade, "dismiss"),
        ("active 10", Some(1), Some(3), Pending::Job, "follow grade 3"),
        ("active 10", None, Some(3), Pending::Job, "follow new job 3"),
        ("active 10", Some(1), None, Pending::Job, "note"),
    ]);
}

#[test]
fn only_a_linked_departments_own_rows_count() {
    let (character, states, records) = (character(Some(1)), [job_state(Some(1), Pending::Grade)], record("fired 10"));
    let task = |department| describe(next_task(&character, &department, &states, records.as_slice()));
    assert_eq!(task(Department { is_linked: false, ..police() }), "nothing");
    assert_eq!(task(Department { id: DepartmentId(2), ..police() }), "follow new job 1");
}

#[test]
fn a_job_change_carries_the_checksum_that_it_was_decided_on() {
    for (text, expected) in [("active 10", Some(42)), ("", None)] {
        let task = next_task(&character(Some(1)), &police(), &[], record(text).as_slice()).unwrap();
        assert!(matches!(task.action, LinkAction::Follow(change) if change.checksum == expected));
    }
}

#[test]
fn a_rank_with_no_grade_keeps_the_known_grade_but_none_that_is_senior_to_it() {
    let ranks = [rank(10, Some(1)), rank(20, Some(2)), rank(30, Some(3))];
    for (rank, known, expected) in [
        (Some(rank(20, Some(2))), Some(3), Some(2)),
        (Some(rank(20, Some(2))), None, Some(2)),
        (Some(rank(100, None)), Some(2), Some(2)),
        (Some(rank(25, None)), Some(1), Some(1)),
        (Some(rank(25, None)), Some(3), Some(2)),
        (Some(rank(20, None)), Some(3), Some(2)),
        (Some(rank(5, None)), Some(3), None),
        (Some(rank(100, None)), None, None),
        (None, Some(3), None),
    ] {
        assert_eq!(grade_for(rank.as_ref(), known, &ranks), expected, "{:?} {known:?}", rank.map(|rank| rank.id));
    }
    assert_eq!(grade_for(Some(&rank(5, None)), Some(3), &[rank(5, None)]), Some(3));
}

/// Whether the edit of a record gives the job, or `None` if it leaves no pending job. `plan` has the other edits.
fn gives_job(mut plan: Plan, before: &str, after: &str) -> Option<bool> {
    plan.change(record(before).as_ref(), record(after).as_ref());
    pending_jobs(&plan.edits).first().map(|pending| pending.gives_job)
}

#[test]
fn a_hire_a_firing_and_a_new_rank_leave_a_pending_job_and_only_a_hire_gives_the_job() {
    for (before, after, expected) in [
        ("", "active", Some(true)),
        ("fired 10", "active 10", Some(true)),
        ("inactive", "active", Some(true)),
        ("active 10", "active 20", Some(false)),
        ("active 10", "active", Some(false)),
        ("active 10", "fired 10", Some(false)),
        ("suspended 10", "terminated 10", Some(false)),
        ("active 10", "inactive", Some(false)),
        ("active 10", "", Some(false)),
        ("active 10", "suspended 10", None),
        ("active 10", "on_leave 10", None),
        ("fired 10", "terminated 20", None),
        ("", "fired 10", None),
    ] {
        assert_eq!(gives_job(Plan::default(), before, after), expected, "{before} to {after}");
    }
}

#[test]
fn a_rank_that_is_deleted_or_brought_back_changes_no_job() {
    let rank = rank(10, Some(1));
    for (old_rank, new_rank, before, after, expected) in [
        (Some(&rank), None, "active 10", "active", None),
        (None, Some(&rank), "active", "active 10", None),
        (None, Some(&rank), "active 20", "active 10", Some(false)),
        (Some(&rank), None, "active 20", "active", Some(false)),
        (Some(&rank), None, "inactive 10", "inactive", None),
        (None, Some(&rank), "inactive", "inactive 10", None),
        (None, Some(&rank), "", "active 10", Some(true)),
        (Some(&rank), None, "active 10", "inactive", Some(false)),
    ] {
        let mut plan = Plan::default();
        plan.change(old_rank, new_rank);
        assert_eq!(gives_job(plan, before, after), expected, "{before} to {after}");
    }
}
