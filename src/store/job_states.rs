//! What is known of characters' jobs in linked departments, and the changes that have yet to reach the framework.

use std::collections::BTreeSet;

use crate::failure::Outcome;
use crate::host::{Host, WRITE_DEADLINE_MS};
use crate::rules::link::LinkTask;
use crate::rules::schema::tables::JOBS;
use crate::rules::{ChangeId, CharacterId, Plan};
use crate::sql::{Select, Sql, sql};
use crate::store::retry::retry_conflicts;
use crate::store::rows;

pub fn of_characters(ids: &[CharacterId]) -> Select {
    rows::matching(&JOBS, &sql!("character_id IN ({})", Sql::list(ids)))
}

/// A plan's notes of jobs. They must run after its records are written, and before any is deleted.
pub fn statements(plan: &Plan, change: ChangeId) -> Vec<Sql> {
    let mut statements = Vec::new();
    if plan.is_new_link {
        statements
            .push(sql!("DELETE FROM vx_mdt_jobs WHERE department_id = {} AND owed_change IS NULL", plan.department_id));
    }
    let grades: BTreeSet<_> = plan.seen_grades.iter().map(|(grade, _)| grade).collect();
    statements.extend(grades.into_iter().map(|grade| {
        let ids = plan.seen_grades.iter().filter(|(seen, _)| seen == grade).map(|(_, id)| id);
        sql!(
            "INSERT IGNORE INTO vx_mdt_jobs (character_id, department_id, grade) SELECT identifier, department_id, \
             {grade} FROM vx_mdt_staff WHERE id IN ({})",
            Sql::list(ids)
        )
    }));
    for gives_job in [false, true] {
        let ids: Vec<_> = plan.pending_jobs.iter().filter(|job| job.gives_job == gives_job).map(|job| job.id).collect();
        statements.extend((!ids.is_empty()).then(|| {
            sql!(
                "INSERT INTO vx_mdt_jobs (character_id, department_id, owed_change, owes_job) SELECT s.identifier, \
                 s.department_id, {change}, {gives_job} FROM vx_mdt_staff s JOIN vx_mdt_departments d ON d.id = \
                 s.department_id WHERE d.linked = 1 AND s.id IN ({}) ON DUPLICATE KEY UPDATE owes_job = {gives_job} \
                 OR (owes_job AND owed_change IS NOT NULL), owed_change = {change}",
                Sql::list(ids)
            )
        }));
    }
    statements
}

/// Notes the grade that the framework has now. A change that was made since `task` was read stays pending.
pub async fn note_grade(host: &Host, id: &CharacterId, task: &LinkTask, grade: Option<i64>) -> Outcome {
    let note = sql!(
        "INSERT INTO vx_mdt_jobs (character_id, department_id, grade) VALUES ({id}, {}, {grade}) ON DUPLICATE KEY \
         UPDATE last_grade = COALESCE(grade, last_grade), grade = {grade}, owed_change = NULLIF(owed_change, {})",
        task.department.id,
        task.pending_change.unwrap_or_default()
    );
    retry_conflicts(host, async || {
        Ok(host.transaction("job state", vec![note.clone().strict()], WRITE_DEADLINE_MS).await?)
    })
    .await
}
