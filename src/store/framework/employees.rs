//! Who has a job.

use serde::Deserialize;

use super::layout::{FrameworkField, Layout};
use super::{FieldSql, Found, FrameworkTables};
use crate::rules::bridges::FrameworkKind;
use crate::rules::character::{Character, FullName, parse_callsign};
use crate::rules::migration::generated::json_value;
use crate::rules::roster::Employee;
use crate::sql::{Sql, select, sql};

#[derive(Deserialize)]
struct EmployeeRow {
    id: String,
    first_name: Option<String>,
    last_name: Option<String>,
    callsign: Option<String>,
    grade: i64,
}

impl FrameworkTables {
    /// Everyone who has the job, as last saved. No framework has an index for this, so its pages add up to one scan.
    pub async fn employees(&self, job: &str) -> Found<Employee> {
        let (Layout { characters, id, first_name, last_name, callsign, .. }, grade) =
            (&self.layout, self.grade_in(job));
        let query = |read: FieldSql| {
            let text = |field: &FrameworkField| field.without_json_null(read(field));
            let columns =
                select!(id: *id, first_name: text(first_name), last_name: text(last_name), callsign: text(callsign));
            columns.and(select!(grade: grade.clone())).from(sql!("{} AND {grade} IS NOT NULL", Sql::fixed(characters)))
        };
        let rows = self
            .with_fallback(query, async |select| self.host.pages("employees", select, *id).scanning().all().await)
            .await?;
        let employee = |row: EmployeeRow| {
            let Character { id, name, .. } =
                Character::new(row.id, row.first_name.as_deref(), row.last_name.as_deref(), None)?;
            let (name, callsign) =
                (name.unwrap_or_else(FullName::placeholder), parse_callsign(row.callsign.as_deref()));
            Some(Employee { id, name, callsign, grade: row.grade })
        };
        Ok(rows.into_iter().filter_map(employee).collect())
    }

    /// An expression for a character's grade in the job, which is NULL if they do not have it.
    fn grade_in(&self, job: &str) -> Sql {
        // Looking for the word first spares nearly every row the parsing.
        let in_json = sql!(
            "CASE WHEN LOCATE({job}, job) > 0 AND {} = {job} THEN CAST(COALESCE({}, 0) AS SIGNED) END",
            json_value("job", "$.name"),
            json_value("job", "$.grade.level")
        );
        match self.kind {
            FrameworkKind::QbCore => in_json,
            FrameworkKind::Qbox => sql!(
                "COALESCE({in_json}, (SELECT g.grade FROM player_groups g WHERE g.citizenid = players.citizenid AND \
                 g.type = 'job' AND g.`group` = {job}))"
            ),
            FrameworkKind::Esx => sql!("IF(job = {job}, COALESCE(job_grade, 0), NULL)"),
            FrameworkKind::OxCore => {
                sql!("(SELECT g.grade FROM character_groups g WHERE g.charId = characters.charId AND g.name = {job})")
            }
        }
    }
}
