//! What is remembered of characters' jobs in linked departments, and the journal of those jobs.

use std::rc::Rc;

use serde::Deserialize;

use crate::rules::characters::OtherJob;
use crate::rules::link::{Goal, GradeNames, JobChange, JobState, Pending, RankGrades};
use crate::rules::schema::tables::{JOBS, NAME_WIDTH};
use crate::rules::{ChangeId, CharacterId, DepartmentId, Plan, Record};
use crate::sql::{Select, Sql, sql};
use crate::store::rows;
use crate::text::cut;

/// A statement must fit the server's `max_allowed_packet`, which can be as small as 1 MB.
const ROWS_PER_STATEMENT: usize = 200;

#[derive(Deserialize)]
pub struct JobStateRow {
    pub character_id: CharacterId,
    pub department_id: DepartmentId,
    grade: Option<i64>,
    last_grade: Option<i64>,
    owed_change: Option<ChangeId>,
    owes_job: bool,
    owed_wish: String,
    owed_grade: Option<i64>,
    grade_then: Option<i64>,
    saved_then: Option<i64>,
    as_second: bool,
    other_job: Option<String>,
    other_grade: i64,
    seen_name: Option<String>,
    seen_callsign: Option<String>,
    taken_grades: Option<String>,
    grade_names: String,
    has_come_back: bool,
}

impl JobStateRow {
    /// Version 1.1 noted only that the job was to follow the record, so its grade is worked out from the record's rank.
    pub fn state(&self, record: Option<&Record>, rank_grades: &RankGrades) -> JobState {
        let pending = self.owed_change.and_then(|_| self.pending(record, rank_grades));
        let is_removal = matches!(pending, Some(Pending::Remove(_)));
        let taken_grades = match &self.taken_grades {
            Some(json) => serde_json::from_str(json).unwrap_or_default(),
            // Version 1.2 did not note them.
            None => Vec::from_iter(self.grade_then.filter(|then| Some(*then) > self.owed_grade)),
        };
        JobState {
            agreed_grade: self.grade.filter(|_| !is_removal),
            former_grade: self.grade.filter(|_| is_removal).or(self.last_grade),
            asked_by: self.owed_change.filter(|_| pending.is_some()),
            pending,
            taken_grades,
            grade_names: parse_grade_names(&self.grade_names),
            has_come_back: self.has_come_back,
            seen_name: self.seen_name.clone(),
            seen_callsign: self.seen_callsign.clone(),
        }
    }

    fn pending(&self, record: Option<&Record>, rank_grades: &RankGrades) -> Option<Pending> {
        let goal = match (&*self.owed_wish, self.owed_grade) {
            ("remove", _) => {
                return Some(Pending::Remove(
                    self.other_job.clone().map(|name| OtherJob { name, grade: self.other_grade }),
                ));
            }
            // Version 1.2 noted here what the record's status says.
            ("fire", _) => return None,
            (_, Some(grade)) => Goal {
                grade,
                grade_when_asked: self.grade_then,
                saved_when_asked: self.saved_then,
                as_second: self.as_second,
            },
            (_, None) => {
                let Some(record) = record.filter(|record| !record.rank_and_status().has_left()) else {
                    return Some(Pending::Remove(None));
                };
                let grade = rank_grades.grade_for(record.rank.as_ref(), self.grade.or(self.last_grade));
                Goal { grade, grade_when_asked: self.grade, saved_when_asked: self.grade, as_second: false }
            }
        };
        Some(match (self.owes_job, goal.grade_when_asked) {
            (true, _) => Pending::Hire(goal),
            (false, Some(_)) => Pending::Regrade(goal),
            (false, None) => Pending::RegradeOnReturn(goal),
        })
    }
}

pub fn parse_grade_names(json: &str) -> Option<Rc<GradeNames>> {
    serde_json::from_str(json).ok().map(Rc::new)
}

/// The rows of [`JobStateRow`] that meet `condition`.
pub fn matching(condition: &Sql) -> Select {
    rows::matching(&JOBS, condition)
}

/// A condition that the character of record `s` has the job of its department, or is about to get it.
pub fn holds_job() -> Sql {
    sql!(
        "EXISTS (SELECT 1 FROM vx_mdt_jobs j WHERE j.character_id = CONVERT(s.identifier USING utf8mb4) COLLATE \
         utf8mb4_unicode_ci AND j.department_id = s.department_id AND (j.grade IS NOT NULL OR (j.owed_change IS NOT \
         NULL AND j.owes_job)))"
    )
}

/// The statements for all that a plan notes of jobs and grades. `change` is the id of its entry in the history.
pub fn statements(plan: &Plan, change: ChangeId) -> Vec<Sql> {
    let names =
        plan.grade_names.iter().map(|(id, name)| sql!("UPDATE vx_mdt_ranks SET grade_name = {name} WHERE id = {id}"));
    let states = plan.job_states.chunks(ROWS_PER_STATEMENT).map(|page| save_states(page, change));
    let changes = plan.job_changes.chunks(ROWS_PER_STATEMENT).map(|page| journal(page, change));
    names.chain(states).chain(changes).collect()
}

fn save_states(states: &[(DepartmentId, CharacterId, JobState)], entry: ChangeId) -> Sql {
    let row = |(department_id, id, state): &(DepartmentId, CharacterId, JobState)| {
        let JobState { agreed_grade, former_grade, has_come_back, seen_name, seen_callsign, .. } = state;
        let pending = pending_columns(state.pending.as_ref(), state.asked_by.unwrap_or(entry));
        let taken = sql!("'[{}]'", Sql::list(&state.taken_grades));
        let names = grade_names(state.grade_names.as_deref());
        sql!(
            "({id}, {department_id}, {agreed_grade}, {former_grade}, {seen_name}, {seen_callsign}, {taken}, {names}, \
             {has_come_back}, {pending})"
        )
    };
    let columns = "grade, last_grade, seen_name, seen_callsign, taken_grades, grade_names, has_come_back, owed_change, \
                   owes_job, owed_wish, owed_grade, grade_then, saved_then, as_second, other_job, other_grade";
    let updates = Sql::list(columns.split(", ").map(Sql::fixed).map(|column| sql!("{column} = VALUES({column})")));
    let columns = Sql::fixed(columns);
    let rows = Sql::list(states.iter().map(row));
    sql!(
        "INSERT INTO vx_mdt_jobs (character_id, department_id, {columns}) VALUES {rows} ON DUPLICATE KEY UPDATE \
         {updates}"
    )
}

/// The values from `owed_change` to `other_grade`.
fn pending_columns(pending: Option<&Pending>, change: ChangeId) -> Sql {
    let (kind, goal) = match pending {
        None => return sql!("NULL, 0, NULL, NULL, NULL, NULL, 0, NULL, NULL"),
        Some(Pending::Remove(give_back)) => {
            return sql!("{change}, 0, 'remove', NULL, NULL, NULL, 0, {}", other_job(give_back.as_ref()));
        }
        Some(Pending::Hire(goal)) => ("1, 'hire'", *goal),
        // Having had the job or not is what tells these two apart.
        Some(Pending::Regrade(goal)) => {
            ("0, 'regrade'", Goal { grade_when_asked: goal.grade_when_asked.or(Some(goal.grade)), ..*goal })
        }
        Some(Pending::RegradeOnReturn(goal)) => ("0, 'regrade'", Goal { grade_when_asked: None, ..*goal }),
    };
    let Goal { grade, grade_when_asked, saved_when_asked, as_second } = goal;
    sql!("{change}, {}, {grade}, {grade_when_asked}, {saved_when_asked}, {as_second}, NULL, NULL", Sql::fixed(kind))
}

fn journal(changes: &[JobChange], entry: ChangeId) -> Sql {
    let row = |change: &JobChange| {
        let JobChange { id, department_id, before, after, was_second, was_offline, happened_by, .. } = change;
        sql!(
            "({entry}, {id}, {department_id}, {before}, {after}, {}, {was_second}, {was_offline}, {happened_by}, {})",
            grade_names(change.grade_names.as_deref()),
            other_job(change.replaced.as_ref())
        )
    };
    let rows = Sql::list(changes.iter().map(row));
    sql!(
        "INSERT INTO vx_mdt_history_jobs (history_id, character_id, department_id, grade_before, grade_after, \
         grade_names, was_second, was_offline, happened_by, other_job, other_grade) VALUES {rows}"
    )
}

fn grade_names(names: Option<&GradeNames>) -> Option<String> {
    serde_json::to_string(names?).ok()
}

fn other_job(job: Option<&OtherJob>) -> Sql {
    sql!("{}, {}", job.map(|job| cut(&job.name, NAME_WIDTH)), job.map(|job| job.grade))
}
