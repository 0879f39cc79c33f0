//! Who has a job.

use serde::Deserialize;

use super::{Found, FrameworkTables, without_json_null};
use crate::host::SCAN_DEADLINE;
use crate::rules::bridges::{Framework, FrameworkField, Grades, extract};
use crate::rules::character::{Character, FullName, real_callsign};
use crate::rules::roster::Employee;
use crate::sql::{Sql, select, sql};

const PAGE: usize = 60;

impl FrameworkTables {
    /// Everyone who has the job, as last saved. No framework has an index for this, so its pages add up to one scan.
    pub async fn employees(&self, job: &str) -> Found<Employee> {
        #[derive(Deserialize)]
        struct Row {
            id: String,
            first_name: Option<String>,
            last_name: Option<String>,
            callsign: Option<String>,
            grade: i64,
        }
        let Framework { characters, id, first_name, last_name, callsign, .. } = self.framework;
        let (key, grade) = (Sql::fixed(id), self.grade_in(job));
        let (mut employees, mut after) = (Vec::new(), Some(String::new()));
        while after.is_some() {
            let page = self.select::<Row>("employees", SCAN_DEADLINE, |read| {
                let text = |field: &FrameworkField| without_json_null(field, read(field));
                let source = sql!(
                    "{} AND {} > {} AND {} IS NOT NULL ORDER BY {} LIMIT {}",
                    Sql::fixed(characters),
                    key,
                    after,
                    grade,
                    key,
                    PAGE
                );
                select!(
                    id: *id,
                    first_name: text(first_name),
                    last_name: text(last_name),
                    callsign: text(callsign),
                    grade: grade.clone(),
                )
                .from(source)
            });
            let page = page.await?;
            after = page.get(PAGE - 1).map(|last| last.id.clone());
            employees.extend(page.into_iter().filter_map(|row| {
                let Character { id, name, .. } =
                    Character::new(row.id, row.first_name.as_deref(), row.last_name.as_deref(), None)?;
                Some(Employee {
                    id,
                    name: name.unwrap_or_else(FullName::placeholder),
                    callsign: real_callsign(row.callsign.as_deref()),
                    grade: row.grade,
                })
            }));
        }
        Ok(employees)
    }

    /// An expression, which is NULL for a character without the job.
    fn grade_in(&self, job: &str) -> Sql {
        // Looking for the word first spares nearly every row the parsing.
        let in_json = sql!(
            "CASE WHEN LOCATE({}, job) > 0 AND {} = {} THEN CAST(COALESCE({}, 0) AS SIGNED) END",
            job,
            extract("job", "$.name"),
            job,
            extract("job", "$.grade.level")
        );
        match self.framework.grades {
            Grades::Json => in_json,
            Grades::JsonAndGroups => sql!(
                "COALESCE({}, (SELECT g.grade FROM player_groups g WHERE g.citizenid = players.citizenid AND g.type = \
                 'job' AND g.`group` = {}))",
                in_json,
                job
            ),
            Grades::Column => sql!("IF(job = {}, COALESCE(job_grade, 0), NULL)", job),
            Grades::Groups => {
                sql!("(SELECT g.grade FROM character_groups g WHERE g.charId = characters.charId AND g.name = {})", job)
            }
        }
    }
}
