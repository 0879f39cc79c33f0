//! Staff records.

use serde::Deserialize;

use crate::failure::Outcome;
use crate::host::{DatabaseError, Host, Rows, WRITE_DEADLINE};
use crate::rules::character::{Character, FullName, Work};
use crate::rules::ids::{CharacterId, DepartmentId, RankId, StaffId};
use crate::rules::link::JobState;
use crate::rules::permissions::Permissions;
use crate::rules::staff::{Department, Rank, Record, Status};
use crate::sql::{Select, Sql, select, sql};
use crate::store::departments::{self, MAX_DEPARTMENTS};
use crate::store::job_states;

/// Records in one query, and so in one stretch.
const PAGE: usize = 30;

#[derive(Deserialize)]
struct StaffRow {
    id: StaffId,
    identifier: CharacterId,
    department_id: DepartmentId,
    job: String,
    rank_id: Option<RankId>,
    first_name: String,
    last_name: String,
    status: Status,
    callsign: Option<String>,
    badge_number: Option<String>,
    awaits_character: bool,
    own_rank_id: Option<RankId>,
    rank_name: String,
    priority: i64,
    permissions: Permissions,
    grade: Option<i64>,
    checksum: i64,
}

impl From<StaffRow> for Record {
    fn from(row: StaffRow) -> Self {
        let StaffRow {
            id,
            identifier,
            department_id,
            job,
            rank_id,
            status,
            callsign,
            badge_number,
            awaits_character,
            checksum,
            priority,
            permissions,
            grade,
            ..
        } = row;
        let rank =
            row.own_rank_id.map(|id| Rank { id, department_id, name: row.rank_name, priority, permissions, grade });
        let name = FullName { first: row.first_name, last: row.last_name };
        Self {
            id,
            identifier,
            department_id,
            job,
            rank_id,
            rank,
            name,
            status,
            callsign,
            badge_number,
            awaits_character,
            checksum,
        }
    }
}

fn columns() -> Select {
    select!(
        id: "s.id",
        identifier: "s.identifier",
        department_id: "s.department_id",
        job: "d.job",
        rank_id: "s.rank_id",
        first_name: "s.first_name",
        last_name: "s.last_name",
        status: "s.status",
        callsign: "s.callsign",
        badge_number: "s.badge_number",
        awaits_character: "s.awaits_character",
        own_rank_id: "r.id",
        rank_name: "r.name",
        priority: "r.priority",
        permissions: "r.permissions",
        grade: "r.grade",
    )
}

fn source(condition: &Sql) -> Sql {
    sql!(
        "vx_mdt_staff s JOIN vx_mdt_departments d ON d.id = s.department_id LEFT JOIN vx_mdt_ranks r ON r.id = \
         s.rank_id AND r.department_id = s.department_id WHERE {}",
        condition
    )
}

/// The records that meet `condition` on `s`, and on their department `d` and rank `r`.
pub fn select(condition: &Sql) -> Select {
    columns().and(select!(checksum: columns().checksum())).from(source(condition))
}

/// Oldest department first. Where damage has left twins, every job then picks the same one.
pub fn records(rows: &Rows, part: &str) -> Result<Vec<Record>, DatabaseError> {
    let mut records: Vec<Record> = rows.of::<StaffRow>(part)?.into_iter().map(Record::from).collect();
    sort(&mut records, |record| record.department_id.0);
    Ok(records)
}

/// Among equals, the oldest first.
fn sort(records: &mut [Record], key: fn(&Record) -> i64) {
    records.sort_by_key(|record| (key(record), record.id));
}

pub struct Loaded {
    pub records: Vec<Record>,
    pub job_states: Vec<JobState>,
    pub departments_checksum: i64,
    /// All of them, if they are not as the caller knows them.
    pub departments: Option<Vec<Department>>,
}

pub async fn of_characters(host: &Host, ids: &[&CharacterId], known_departments: i64) -> Outcome<Loaded> {
    #[derive(Deserialize)]
    struct Sum {
        checksum: i64,
    }
    let have_changed = sql!("{} <> {}", departments::checksum(), known_departments);
    let parts = [
        ("staff", select(&sql!("s.identifier IN ({})", Sql::list(ids)))),
        ("standing", job_states::of_characters(&Sql::list(ids))),
        ("sum", select!(checksum: departments::checksum())),
        ("department", departments::departments(&have_changed, MAX_DEPARTMENTS)),
    ];
    let rows = host.union("online staff", &parts).await?;
    let departments_checksum = rows.first::<Sum>("sum")?.map_or(0, |sum| sum.checksum);
    let departments = (departments_checksum != known_departments).then(|| rows.of("department")).transpose()?;
    Ok(Loaded {
        records: records(&rows, "staff")?,
        job_states: rows.of("standing")?,
        departments_checksum,
        departments,
    })
}

/// The sum of the checksums of these characters' records and of the departments.
pub async fn checksum(host: &Host, ids: &Sql) -> Outcome<i64> {
    let of_records =
        sql!("(SELECT COALESCE(SUM({}), 0) FROM {})", columns().checksum(), source(&sql!("s.identifier IN ({})", ids)));
    Ok(host.value("staff checksum", sql!("{} + {}", of_records, departments::checksum())).await?.unwrap_or(0))
}

/// Notes that the character has come, and gives their name to records that have the placeholder.
pub async fn record_first_join(host: &Host, id: &CharacterId, name: Option<&FullName>) -> Result<(), DatabaseError> {
    let arrive = sql!("UPDATE vx_mdt_staff SET awaits_character = 0 WHERE identifier = {}", id);
    let rename = name.map(|name| {
        sql!(
            "UPDATE vx_mdt_staff SET first_name = {}, last_name = {} WHERE identifier = {} AND {}",
            name.first,
            name.last,
            id,
            has_placeholder_name()
        )
    });
    host.transaction("first join", [arrive].into_iter().chain(rename).map(Sql::strict).collect(), WRITE_DEADLINE).await
}

pub fn has_placeholder_name() -> Sql {
    let FullName { first, last } = FullName::placeholder();
    sql!("first_name = {} AND last_name = {}", first, last)
}

/// The identifier of a record that has exactly this one.
pub async fn stored_id(host: &Host, text: &str) -> Outcome<Option<CharacterId>> {
    let stored: Option<CharacterId> =
        host.value("stored id", sql!("(SELECT MIN(identifier) FROM vx_mdt_staff WHERE identifier = {})", text)).await?;
    Ok(stored.filter(|stored| stored.is(text)))
}

/// In the order that `condition` may end with.
pub async fn matching(host: &Host, purpose: &'static str, condition: &Sql) -> Outcome<Vec<Record>> {
    Ok(host.rows::<StaffRow>(purpose, select(condition)).await?.into_iter().map(Record::from).collect())
}

/// However many they are, the oldest first.
pub async fn all_matching(host: &Host, condition: &Sql) -> Outcome<Vec<Record>> {
    let (mut records, mut after) = (Vec::new(), Some(StaffId(-1)));
    while after.is_some() {
        let page =
            matching(host, "staff page", &sql!("{} AND s.id > {} ORDER BY s.id LIMIT {}", condition, after, PAGE))
                .await?;
        after = page.get(PAGE - 1).map(|last| last.id);
        records.extend(page);
    }
    Ok(records)
}

fn is_former() -> Sql {
    sql!("s.status IN ({})", Sql::list([Status::Inactive, Status::Fired, Status::Terminated]))
}

/// A page of the present or the former staff, the most senior first.
pub async fn page(host: &Host, department: DepartmentId, are_former: bool, page: &Sql) -> Outcome<Vec<Record>> {
    let order = sql!("ORDER BY r.priority DESC, s.last_name, s.first_name, s.id {}", page);
    matching(
        host,
        "staff page",
        &sql!("s.department_id = {} AND ({}) = {} {}", department, is_former(), are_former, order),
    )
    .await
}

/// The most senior first.
pub async fn of_department(host: &Host, department: DepartmentId, with_former: bool) -> Outcome<Vec<Record>> {
    let condition = sql!("s.department_id = {} AND ({} OR NOT {})", department, with_former, is_former());
    let mut records = all_matching(host, &condition).await?;
    sort(&mut records, |record| record.seniority().map_or(i64::MAX, i64::saturating_neg));
    Ok(records)
}

pub async fn find(host: &Host, identifier: &str, department: DepartmentId) -> Outcome<Option<Record>> {
    let condition = sql!("s.identifier = {} AND s.department_id = {} ORDER BY s.id", identifier, department);
    Ok(matching(host, "officer", &condition).await?.into_iter().next())
}

pub async fn named(host: &Host, name: &str) -> Outcome<Vec<Character>> {
    characters(host, &sql!("TRIM(CONCAT(s.first_name, ' ', s.last_name)) = {} LIMIT 20", name)).await
}

pub async fn search(host: &Host, typed: &str, limit: i64) -> Outcome<Vec<Character>> {
    let text = sql!("CONCAT_WS(' ', s.first_name, s.last_name, s.identifier)");
    characters(host, &sql!("{} LIMIT {}", Sql::has_words(&text, typed), limit)).await
}

/// With no framework, the staff records are the only place that knows a name.
async fn characters(host: &Host, condition: &Sql) -> Outcome<Vec<Character>> {
    let character =
        |record: Record| Character { id: record.identifier, name: Some(record.name), job: None, work: Work::default() };
    Ok(matching(host, "named staff", condition).await?.into_iter().map(character).collect())
}

/// The active holders of these ranks.
pub async fn holding(host: &Host, ranks: &[Rank], limit: usize) -> Outcome<Vec<Record>> {
    if ranks.is_empty() {
        return Ok(Vec::new());
    }
    let condition = sql!(
        "r.id IN ({}) AND s.status = {} ORDER BY s.id LIMIT {}",
        Sql::list(ranks.iter().map(|rank| rank.id)),
        Status::Active,
        limit
    );
    matching(host, "holders", &condition).await
}
