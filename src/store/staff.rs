//! Staff records.

use std::cmp::Reverse;
use std::ops::Range;

use serde::Deserialize;

use crate::failure::{Outcome, Queried};
use crate::host::{Host, Rows, WRITE_DEADLINE_MS};
use crate::rules::characters::{Character, FullName};
use crate::rules::roster::lockout::Lockout;
use crate::rules::roster::permissions::Permissions;
use crate::rules::schema::tables::STAFF;
use crate::rules::{CharacterId, Department, DepartmentId, Rank, RankId, Record, StaffId, Status};
use crate::sql::{Select, Sql, select, sql};
use crate::store::checksums::Checksums;
use crate::store::job_states::{self, JobStateRow};
use crate::store::{departments, lockouts, rows};
use crate::text::name_key;

const IS_FORMER: &str = "s.status IN ('inactive', 'fired', 'terminated')";

/// A record with its department's job and its rank.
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
    grade_name: Option<String>,
    checksum: i64,
}

impl From<StaffRow> for Record {
    fn from(row: StaffRow) -> Self {
        let StaffRow { department_id, priority, permissions, grade, grade_name, .. } = row;
        Self {
            id: row.id,
            identifier: row.identifier,
            department_id,
            job: row.job,
            rank_id: row.rank_id,
            rank: row.own_rank_id.map(|id| Rank {
                id,
                department_id,
                name: row.rank_name,
                priority,
                permissions,
                grade,
                grade_name,
            }),
            name: FullName { first: row.first_name, last: row.last_name },
            status: row.status,
            callsign: row.callsign,
            badge_number: row.badge_number,
            awaits_character: row.awaits_character,
            checksum: row.checksum,
        }
    }
}

/// The records `s` that meet `condition`, which may also name their department `d` and their rank `r`.
pub fn select(condition: &Sql) -> Select {
    let rank = select!(rank_name: "r.name", priority: "r.priority", permissions: "r.permissions", grade: "r.grade");
    let joined = select!(job: "d.job", own_rank_id: "r.id", grade_name: "r.grade_name").and(rank);
    rows::columns(&STAFF, "s").and(joined).from(sql!(
        "vx_mdt_staff s JOIN vx_mdt_departments d ON d.id = s.department_id LEFT JOIN vx_mdt_ranks r ON r.id = \
         s.rank_id AND r.department_id = s.department_id WHERE {condition}"
    ))
}

fn of_ids(ids: &[CharacterId]) -> Select {
    select(&sql!("s.identifier IN ({})", Sql::list(ids)))
}

/// Puts the oldest department first, and the oldest record first where damage has left two, so that all pick the same.
fn in_order(rows: Vec<StaffRow>) -> Vec<Record> {
    let mut records: Vec<Record> = rows.into_iter().map(Record::from).collect();
    records.sort_by_key(|record| (record.department_id, record.id));
    records
}

/// The records among the rows of a [`select()`] with its checksum.
pub fn records_in(rows: &Rows) -> Queried<Vec<Record>> {
    Ok(in_order(rows.parse()?))
}

/// Reads the records that meet `condition`, for a change that depends on them.
pub async fn read_checked(
    host: &Host,
    purpose: &'static str,
    condition: &Sql,
    checksums: &mut Checksums,
) -> Outcome<Vec<Record>> {
    Ok(in_order(checksums.read(host, purpose, select(condition), "s.id").await?))
}

/// These characters' records in every department.
pub async fn of_characters(host: &Host, ids: &[CharacterId]) -> Outcome<Vec<Record>> {
    if ids.is_empty() {
        return Ok(Vec::new());
    }
    Ok(in_order(host.rows("own records", of_ids(ids).with_checksum()).await?))
}

/// All that decides what some online characters may do.
pub struct OnlineRows {
    pub records: Vec<Record>,
    pub job_states: Vec<JobStateRow>,
    /// The checksum of what concerns everyone: the departments and the lockouts.
    pub shared_checksum: i64,
    /// Those, unless their checksum is the one that the caller knows.
    pub shared: Option<(Vec<Department>, Vec<Lockout>)>,
}

fn shared_checksum() -> Sql {
    sql!("{} + {}", departments::checksum(), lockouts::matching(&sql!("TRUE")).total_checksum())
}

/// Reads it in one query, since every join does this.
pub async fn of_online(host: &Host, ids: &[CharacterId], known_checksum: i64) -> Outcome<OnlineRows> {
    #[derive(Deserialize)]
    struct Total {
        checksum: i64,
    }
    let has_changed = sql!("{} <> {known_checksum}", shared_checksum());
    let selects = [
        of_ids(ids).with_checksum(),
        job_states::matching(&sql!("character_id IN ({})", Sql::list(ids))),
        select!(checksum: shared_checksum()),
        departments::oldest_first(&has_changed),
        lockouts::matching(&has_changed),
    ];
    let [records, job_states, total, departments, lockouts] = host.together("online staff", selects).await?;
    let shared_checksum = total.parse::<Total>()?.pop().map_or(0, |total| total.checksum);
    let shared = Some((departments.parse()?, lockouts.parse()?)).filter(|_| shared_checksum != known_checksum);
    Ok(OnlineRows { records: records_in(&records)?, job_states: job_states.parse()?, shared_checksum, shared })
}

/// The sum of the checksums of these characters' records, of the departments and of the lockouts.
pub async fn checksum(host: &Host, ids: &[CharacterId]) -> Outcome<i64> {
    let sum = sql!("{} + {}", of_ids(ids).total_checksum(), shared_checksum());
    Ok(host.value("staff checksum", sum).await?.unwrap_or(0))
}

/// Notes that the character has come, and gives their name to records that have the placeholder.
pub async fn record_first_join(host: &Host, id: &CharacterId, name: Option<&FullName>) -> Queried {
    let arrive = sql!("UPDATE vx_mdt_staff SET awaits_character = 0 WHERE identifier = {id}");
    let is_unnamed = sql!("identifier = {id} AND {}", has_placeholder_name());
    let rename = name.map(|FullName { first, last }| {
        sql!("UPDATE vx_mdt_staff SET first_name = {first}, last_name = {last} WHERE {is_unnamed}")
    });
    host.transaction("first join", [arrive].into_iter().chain(rename).map(Sql::strict).collect(), WRITE_DEADLINE_MS)
        .await
}

pub fn has_placeholder_name() -> Sql {
    let FullName { first, last } = FullName::placeholder();
    sql!("first_name = {first} AND last_name = {last}")
}

/// The id as a record spells it, if one has this id in any letter case.
pub async fn stored_id(host: &Host, text: &str) -> Outcome<Option<CharacterId>> {
    let stored: Option<CharacterId> =
        host.value("stored id", sql!("(SELECT MIN(identifier) FROM vx_mdt_staff WHERE identifier = {text})")).await?;
    Ok(stored.filter(|stored| stored.is(text)))
}

/// The records that meet `condition`, in the order that it may end with.
async fn matching(host: &Host, purpose: &'static str, condition: &Sql) -> Outcome<Vec<Record>> {
    Ok(host.rows::<StaffRow>(purpose, select(condition).with_checksum()).await?.into_iter().map(Record::from).collect())
}

/// Which of a department's staff to list.
pub enum StaffList {
    Serving,
    Former,
    /// Those whose whole callsign, badge or id is this, serving or not.
    Exactly(String),
    /// Those whose name, callsign or badge has these words, serving or not.
    Matching(String),
}

impl StaffList {
    /// Where `is_linked`, serving takes having the job.
    fn condition(&self, department: DepartmentId, is_linked: bool) -> Sql {
        let is_former = sql!("({} OR ({is_linked} AND NOT {}))", Sql::fixed(IS_FORMER), job_states::holds_job());
        let text = sql!("CONCAT_WS('|', CONCAT(s.last_name, s.first_name, s.last_name), s.callsign, s.badge_number)");
        let is_listed = match self {
            Self::Serving => sql!("NOT {is_former}"),
            Self::Former => is_former,
            Self::Exactly(typed) => {
                let codes = ["s.callsign", "s.badge_number", "s.identifier"].map(|code| Sql::name_key(&code.into()));
                sql!("{} IN ({})", name_key(typed), Sql::list(codes))
            }
            Self::Matching(typed) => Sql::has_words(&text, typed),
        };
        sql!("s.department_id = {department} AND {is_listed}")
    }

    pub async fn count(&self, host: &Host, department: DepartmentId, is_linked: bool) -> Outcome<usize> {
        let count = sql!("(SELECT COUNT(*) FROM vx_mdt_staff s WHERE {})", self.condition(department, is_linked));
        Ok(host.value("staff count", count).await?.unwrap_or(0))
    }

    /// Some of them, the most senior first.
    pub async fn page(
        &self,
        host: &Host,
        department: DepartmentId,
        is_linked: bool,
        wanted: Range<usize>,
    ) -> Outcome<Vec<Record>> {
        let order = sql!("ORDER BY r.priority DESC, s.last_name, s.first_name, s.id {}", Sql::limit(wanted));
        matching(host, "staff page", &sql!("{} {order}", self.condition(department, is_linked))).await
    }
}

/// Some others in a record's department who have its callsign or its badge, and are not former staff.
pub async fn sharing_codes(
    host: &Host,
    Record { id, department_id, callsign, badge_number, .. }: &Record,
) -> Outcome<Vec<Record>> {
    let is_other = sql!("s.department_id = {department_id} AND s.id <> {id} AND NOT {}", Sql::fixed(IS_FORMER));
    matching(
        host,
        "shared codes",
        &sql!("{is_other} AND (s.callsign = {callsign} OR s.badge_number = {badge_number}) LIMIT 5"),
    )
    .await
}

/// All of a department's staff, former ones too, the most senior first.
pub async fn of_department(host: &Host, department: DepartmentId) -> Outcome<Vec<Record>> {
    let condition = sql!("s.department_id = {department}");
    let mut records = in_order(host.pages("staff", select(&condition).with_checksum(), "s.id").all().await?);
    records.sort_by_key(|record| Reverse(record.seniority()));
    Ok(records)
}

pub async fn find(host: &Host, identifier: &str, department: DepartmentId) -> Outcome<Option<Record>> {
    let condition = sql!("s.identifier = {identifier} AND s.department_id = {department} ORDER BY s.id");
    Ok(matching(host, "officer", &condition).await?.into_iter().next())
}

pub async fn named(host: &Host, name: &str) -> Outcome<Vec<Character>> {
    characters(host, &sql!("{} LIMIT 20", Sql::is_name(&sql!("s.first_name"), &sql!("s.last_name"), name))).await
}

pub async fn search(host: &Host, typed: &str, limit: i64) -> Outcome<Vec<Character>> {
    let id = Sql::searched_id(&sql!("s.identifier"), typed);
    let text = sql!("CONCAT_WS(_utf8mb4 X'', s.last_name, s.first_name, s.last_name, '|', {id})");
    characters(host, &sql!("{} LIMIT {limit}", Sql::has_words(&text, typed))).await
}

/// Records as characters. With no framework, they are the only place that knows a name.
async fn characters(host: &Host, condition: &Sql) -> Outcome<Vec<Character>> {
    let character = |record: Record| Character { name: Some(record.name), ..Character::unknown(record.identifier) };
    Ok(matching(host, "named staff", condition).await?.into_iter().map(character).collect())
}

/// The active holders of these ranks.
pub async fn holding(host: &Host, ranks: &[Rank], limit: usize) -> Outcome<Vec<Record>> {
    if ranks.is_empty() {
        return Ok(Vec::new());
    }
    let ids = Sql::list(ranks.iter().map(|rank| rank.id));
    matching(host, "holders", &sql!("r.id IN ({ids}) AND s.status = 'active' ORDER BY s.id LIMIT {limit}")).await
}
