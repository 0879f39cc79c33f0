//! Characters' jobs, as the framework has last saved them.

use serde::Deserialize;

use super::layout::{FrameworkField, Layout};
use super::{FieldSql, Found, FrameworkTables};
use crate::rules::CharacterId;
use crate::rules::bridges::FrameworkKind;
use crate::rules::character::{Character, off_duty_name, parse_callsign};
use crate::rules::migration::generated::json_value;
use crate::sql::{Sql, select, sql};

const IDS_PER_QUERY: usize = 200;

#[derive(Deserialize)]
struct EmployeeRow {
    id: String,
    first_name: Option<String>,
    last_name: Option<String>,
    callsign: Option<String>,
    main_job: Option<String>,
    main_grade: i64,
    grade: Option<i64>,
}

impl FrameworkTables {
    /// Everyone who has the job, on duty or off. No framework has an index for this, so its pages add up to one scan.
    pub async fn employees(&self, job: &str) -> Found<Character> {
        self.with_grades(job, &sql!("{} IS NOT NULL", self.grade_in(job))).await
    }

    /// Those of these characters who exist, each with their main job and their grade in `job`.
    pub async fn with_jobs(&self, job: &str, ids: &[CharacterId]) -> Found<Character> {
        let mut found = Vec::new();
        for page in ids.chunks(IDS_PER_QUERY) {
            found
                .extend(self.with_grades(job, &sql!("{} IN ({})", Sql::fixed(self.layout.id), Sql::list(page))).await?);
        }
        Ok(found)
    }

    async fn with_grades(&self, job: &str, condition: &Sql) -> Found<Character> {
        let Layout { characters, id, first_name, last_name, callsign, job: main_job, grade, .. } = &self.layout;
        let query = |read: FieldSql| {
            let text = |field: &FrameworkField| field.without_json_null(read(field));
            let names = select!(id: *id, first_name: text(first_name), last_name: text(last_name));
            let work = select!(callsign: text(callsign), main_job: text(main_job), main_grade: text(grade));
            names
                .and(work)
                .and(select!(grade: self.grade_in(job)))
                .from(sql!("{} AND {condition}", Sql::fixed(characters)))
        };
        let rows = self
            .with_fallback(query, async |select| self.host.pages("employees", select, *id).scanning().all().await)
            .await?;
        let character = |row: EmployeeRow| {
            let mut character =
                Character::new(row.id, row.first_name.as_deref(), row.last_name.as_deref(), row.main_job)?;
            let work = &mut character.work;
            work.callsign = parse_callsign(row.callsign.as_deref());
            work.grades.extend(character.job.as_ref().map(|main| (main.to_lowercase(), row.main_grade)));
            let name = work.name_of(job);
            work.grades.extend(row.grade.map(|grade| (name, grade)));
            Some(character)
        };
        Ok(rows.into_iter().filter_map(character).collect())
    }

    /// An expression for a character's grade in the job, which is NULL if they do not have it.
    fn grade_in(&self, job: &str) -> Sql {
        let names = Sql::list([job.to_owned(), job.to_lowercase(), off_duty_name(job)]);
        // Looking for the word first spares nearly every row the parsing.
        let in_json = sql!(
            "CASE WHEN LOCATE({}, job) > 0 AND {} IN ({names}) THEN CAST(COALESCE({}, 0) AS SIGNED) END",
            job.to_lowercase(),
            json_value("job", "$.name"),
            json_value("job", "$.grade.level")
        );
        match self.kind {
            FrameworkKind::QbCore => in_json,
            FrameworkKind::Qbox => sql!(
                "COALESCE({in_json}, (SELECT g.grade FROM player_groups g WHERE g.citizenid = players.citizenid AND \
                 g.type = 'job' AND g.`group` = {job}))"
            ),
            FrameworkKind::Esx => sql!("IF(job IN ({names}), COALESCE(job_grade, 0), NULL)"),
            FrameworkKind::OxCore => {
                sql!("(SELECT g.grade FROM character_groups g WHERE g.charId = characters.charId AND g.name = {job})")
            }
        }
    }
}
