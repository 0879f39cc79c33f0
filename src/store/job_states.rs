//! What is remembered of characters' jobs in linked departments, and the journal of those jobs.

use serde::Deserialize;

use crate::rules::link::{JobChange, JobState, OtherJob, PendingJob, Wish};
use crate::rules::schema::tables::{JOBS, NAME_WIDTH};
use crate::rules::{ChangeId, CharacterId, DepartmentId, Plan};
use crate::sql::{Select, Sql, sql};
use crate::store::rows;
use crate::text::cut;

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
    was_away: bool,
    other_job: Option<String>,
    other_grade: i64,
    seen_name: Option<String>,
    seen_callsign: Option<String>,
}

impl JobStateRow {
    pub fn state(&self) -> JobState {
        let pending = self.owed_change.map(|change| PendingJob {
            change: Some(change),
            wish: self.owed_wish.parse().unwrap_or(if self.owes_job { Wish::Hire } else { Wish::Regrade }),
            job: self.owed_grade,
            job_then: self.grade_then,
            saved_then: self.saved_then,
            was_away: self.was_away,
            give_back: self.other_job.clone().map(|name| OtherJob { name, grade: self.other_grade }),
        });
        let (seen_name, seen_callsign) = (self.seen_name.clone(), self.seen_callsign.clone());
        JobState { last_job: self.grade, former_grade: self.last_grade, pending, seen_name, seen_callsign }
    }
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
    names.chain(save_states(plan, change)).chain(journal(&plan.job_changes, change)).collect()
}

fn save_states(plan: &Plan, entry: ChangeId) -> Option<Sql> {
    let row = |(department_id, id, state): &(DepartmentId, CharacterId, JobState)| {
        let JobState { last_job, former_grade, pending, seen_name, seen_callsign } = state;
        let owed = pending.as_ref().map_or(sql!("NULL, 0, NULL, NULL, NULL, NULL, 0, NULL, NULL"), |pending| {
            let PendingJob { change, wish, job, job_then, saved_then, was_away, give_back } = pending;
            let (change, is_hire, wish) = (change.unwrap_or(entry), *wish == Wish::Hire, wish.to_string());
            sql!(
                "{change}, {is_hire}, {wish}, {job}, {job_then}, {saved_then}, {was_away}, {}",
                other_job(give_back.as_ref())
            )
        });
        let [id, seen_name, seen_callsign] = [Some(&id.0), seen_name.as_ref(), seen_callsign.as_ref()]
            .map(|text| text.map(|text| Sql::short_text(text)));
        sql!("({id}, {department_id}, {last_job}, {former_grade}, {seen_name}, {seen_callsign}, {owed})")
    };
    let columns = "grade, last_grade, seen_name, seen_callsign, owed_change, owes_job, owed_wish, owed_grade, \
                   grade_then, saved_then, was_away, other_job, other_grade";
    let updates = Sql::list(columns.split(", ").map(Sql::fixed).map(|column| sql!("{column} = VALUES({column})")));
    let (columns, rows) = (Sql::fixed(columns), Sql::list(plan.job_states.iter().map(row)));
    let save = sql!(
        "INSERT INTO vx_mdt_jobs (character_id, department_id, {columns}) VALUES {rows} ON DUPLICATE KEY UPDATE \
         {updates}"
    );
    (!plan.job_states.is_empty()).then_some(save)
}

fn journal(changes: &[JobChange], entry: ChangeId) -> Option<Sql> {
    let row = |JobChange { id, department_id, before, after, replaced, was_offline }: &JobChange| {
        sql!("({entry}, {id}, {department_id}, {before}, {after}, {was_offline}, {})", other_job(replaced.as_ref()))
    };
    let rows = Sql::list(changes.iter().map(row));
    let insert = sql!(
        "INSERT INTO vx_mdt_history_jobs (history_id, character_id, department_id, grade_before, grade_after, \
         was_offline, other_job, other_grade) VALUES {rows}"
    );
    (!changes.is_empty()).then_some(insert)
}

fn other_job(job: Option<&OtherJob>) -> Sql {
    sql!("{}, {}", job.map(|job| cut(&job.name, NAME_WIDTH)), job.map(|job| job.grade))
}
