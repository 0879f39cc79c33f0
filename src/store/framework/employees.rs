//! Characters' jobs, as the framework has last saved them.

use serde::Deserialize;

use super::layout::{FrameworkField, Layout};
use super::{FieldSql, Found, FrameworkTables};
use crate::rules::CharacterId;
use crate::rules::characters::{Character, off_duty_name, parse_callsign};
use crate::rules::migration::generated::json_value;
use crate::rules::setup::bridges::FrameworkKind;
use crate::sql::{Sql, select, sql};

const IDS_PER_QUERY: usize = 200;
/// `ox_core` keeps a character's jobs as groups, of which one may be active.
const GROUPS: &str =
    "(SELECT GROUP_CONCAT(g.name, ':', g.grade) FROM character_groups g WHERE g.charId = characters.charId)";
const ACTIVE_GROUP: FrameworkField = FrameworkField::Optional(
    "(SELECT MIN(g.name) FROM character_groups g WHERE g.charId = characters.charId AND g.isActive)",
);

#[derive(Deserialize)]
struct EmployeeRow {
    id: String,
    first_name: Option<String>,
    last_name: Option<String>,
    callsign: Option<String>,
    main_job: Option<String>,
    main_grade: i64,
    grade: Option<i64>,
    account: Option<String>,
    all_groups: String,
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

    /// When each of these characters' rows was last written, as a Unix time. Not every version keeps that.
    pub async fn saved_times(&self, ids: &[CharacterId]) -> Found<(CharacterId, i64)> {
        #[derive(Deserialize)]
        struct SavedTime {
            id: CharacterId,
            time: Option<i64>,
        }
        let Layout { characters, id, saved_at: Some(column), .. } = self.layout else { return Ok(Vec::new()) };
        // A column that the owner has changed, so that writes no longer move it, shows nothing.
        let table = characters.split(' ').next().unwrap_or_default();
        let is_kept = sql!(
            "EXISTS (SELECT 1 FROM information_schema.COLUMNS WHERE {} AND COLUMN_NAME = {column} AND LOWER(EXTRA) LIKE \
             '%on update%')",
            Sql::is_about_tables(&[table])
        );
        let mut found = Vec::new();
        if self.host.value("keeps save times", is_kept).await? == Some(true) {
            for page in ids.chunks(IDS_PER_QUERY) {
                let source = sql!("{} AND {} IN ({})", Sql::fixed(characters), Sql::fixed(id), Sql::list(page));
                let select = select!(id: id, time: sql!("FLOOR(UNIX_TIMESTAMP({}))", Sql::fixed(column))).from(source);
                let rows: Vec<SavedTime> = self.host.rows("save times", select).await?;
                found.extend(rows.into_iter().filter_map(|row| Some((row.id, row.time.filter(|time| *time > 0)?))));
            }
        }
        Ok(found)
    }

    async fn with_grades(&self, wanted: &str, condition: &Sql) -> Found<Character> {
        let Layout { characters, id, first_name, last_name, callsign, job, grade, account, .. } = &self.layout;
        let is_ox = self.kind == FrameworkKind::OxCore;
        let main_job = if is_ox { &ACTIVE_GROUP } else { job };
        let query = |read: FieldSql| {
            let text = |field: &FrameworkField| field.without_json_null(read(field));
            let names = select!(id: *id, first_name: text(first_name), last_name: text(last_name));
            let work = select!(callsign: text(callsign), main_job: text(main_job), main_grade: text(grade));
            names
                .and(work)
                .and(select!(grade: self.grade_in(wanted), account: text(account), all_groups: if is_ox { GROUPS } else { "NULL" }))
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
            let groups = row.all_groups.split(',').filter_map(|group| group.rsplit_once(':'));
            work.grades.extend(groups.filter_map(|(name, grade)| Some((name.to_lowercase(), grade.parse().ok()?))));
            let name = work.name_of(wanted);
            work.grades.extend(row.grade.map(|grade| (name, grade)));
            Some(character.with_accounts(row.account))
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
