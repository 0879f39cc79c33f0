use crate::rules::link::{Goal, Grade, JobDefinition, JobState, Pending, RankGrades};
use crate::rules::roster::department::Rank;
use crate::rules::roster::permissions::Permissions;
use crate::rules::schema::ids::{DepartmentId, RankId};

fn rank(name: &str, priority: i64, grade: Option<i64>) -> Rank {
    let id = RankId(priority);
    let department_id = DepartmentId(1);
    let permissions = Permissions(Vec::new());
    Rank { id, department_id, name: name.into(), priority, permissions, grade, grade_name: grade.map(|_| name.into()) }
}

fn ranks() -> [Rank; 3] {
    [rank("Cadet", 10, Some(0)), rank("Officer", 20, Some(1)), rank("Boss", 30, Some(2))]
}

fn rank_grades(ranks: &[Rank], names: &str) -> RankGrades {
    let grade = |(level, name): (i64, &str)| Grade { level, name: Some(name.into()), is_boss: None };
    let grades = (0..).zip(names.split(' ')).map(grade).collect();
    RankGrades::new(ranks, Some(&JobDefinition { name: "police".into(), label: None, kind: None, grades }))
}

#[test]
fn a_rank_follows_its_grades_name() {
    for (names, expected) in [
        ("Cadet Officer Boss", [Some(0), Some(1), Some(2)]),
        ("Cadet Corporal OFFICER Boss", [Some(0), Some(2), Some(3)]),
        ("Rookie Constable Chief", [Some(0), Some(1), Some(2)]),
        ("Cadet Boss", [Some(0), None, Some(1)]),
        ("Cadet Officer Boss Boss", [Some(0), Some(1), Some(2)]),
    ] {
        assert_eq!(
            rank_grades(&ranks(), names).ranks.iter().map(|rank| rank.grade).collect::<Vec<_>>(),
            expected,
            "{names}"
        );
    }
}

#[test]
fn a_rank_from_version_1_1_is_found_by_its_own_name() {
    let old = ranks().map(|rank| Rank { grade_name: None, ..rank });
    assert_eq!(rank_grades(&old, "Cadet Officer Corporal Boss").moves(&old), ["\"Boss\" from grade 2 to 3"]);
}

#[test]
fn a_rank_with_no_grade_keeps_the_known_one_up_to_its_own_seniority() {
    let rank_grades = rank_grades(&ranks(), "Cadet Officer Boss");
    for (priority, known, expected) in
        [(25, Some(2), 1), (25, Some(0), 0), (99, Some(2), 2), (99, None, 0), (5, Some(2), 0)]
    {
        assert_eq!(rank_grades.grade_for(Some(&rank("Own", priority, None)), known), expected, "{priority}, {known:?}");
    }
}

#[test]
fn a_grade_that_is_gone_becomes_the_next_lower_one() {
    let old = rank_grades(&[], "Cadet Officer Sergeant Boss").names.unwrap();
    for (names, expected) in [
        ("Cadet Officer Sergeant Boss", [0, 1, 2, 3]),
        ("Cadet Corporal Officer Sergeant Boss", [0, 2, 3, 4]),
        ("Cadet Officer Boss", [0, 1, 1, 2]),
        ("Cadet Officer", [0, 1, 1, 1]),
        ("Cadet Constable Sergeant Chief", [0, 1, 2, 3]),
        ("Cadet Boss Mayor", [0, 0, 0, 1]),
        ("Officer Sergeant Boss", [0, 0, 1, 2]),
    ] {
        assert_eq!([0, 1, 2, 3].map(|level| rank_grades(&[], names).renumber(&old, level)), expected, "{names}");
    }
}

#[test]
fn a_pending_grade_of_version_1_2_follows_the_rank_when_a_sync_has_moved_the_numbers() {
    let synced = [rank("Officer", 20, Some(0)), rank("Boss", 30, Some(1))];
    let goal = Goal { grade: 1, grade_when_asked: None, saved_when_asked: None, as_second: false };
    let state = JobState { pending: Some(Pending::Hire(goal)), ..JobState::default() };
    let renumbered = state.renumbered(&rank_grades(&synced, "Officer Boss"), None, Some(&synced[0]));
    assert_eq!(renumbered.expected_grade(), Some(0));
}
