//! Staff records, ranks and permissions, as every job reads them.

use serde_json::{Value, json};

use crate::app::App;
use crate::collections::sorted_map;
use crate::host::Effect;
use crate::sql::{Sql, Union, rows_of, sql};
use crate::wire::Wire;

pub const ACTIVE: &str = "active";
pub const EVERYTHING: &str = "*";
/// The name on a record made for someone who was not online.
pub const PLACEHOLDER: (&str, &str) = ("Admin", "Recovery");

#[derive(Clone)]
pub struct Record {
    pub id: i64,
    pub identifier: String,
    pub department_id: i64,
    pub job: String,
    pub rank_id: Option<i64>,
    /// Only a rank of the record's own department counts.
    pub rank: Option<Rank>,
    pub first_name: String,
    pub last_name: String,
    pub status: String,
    callsign: Option<String>,
    badge_number: Option<String>,
    pub awaits_character: bool,
    /// See [`stamp`].
    pub stamp: i64,
}

#[derive(Clone)]
pub struct Rank {
    pub id: i64,
    pub name: String,
    pub priority: i64,
    pub permissions: Vec<String>,
}

pub const RANK_FIELDS: [(&str, &str); 4] =
    [("rank", "r.id"), ("rank_name", "r.name"), ("priority", "r.priority"), ("permissions", "r.permissions")];

const RECORD_FIELDS: [(&str, &str); 11] = [
    ("id", "s.id"),
    ("identifier", "s.identifier"),
    ("department_id", "s.department_id"),
    ("job", "d.job"),
    ("rank_id", "s.rank_id"),
    ("first_name", "s.first_name"),
    ("last_name", "s.last_name"),
    ("status", "s.status"),
    ("callsign", "s.callsign"),
    ("badge_number", "s.badge_number"),
    ("awaits_character", "s.awaits_character"),
];

/// Whether the department `d` is this job's, in any letter case and whatever the column's collation.
pub fn is_job(job: &str) -> Sql {
    sql!("LOWER(CONVERT(d.job USING utf8mb4)) = LOWER({})", job)
}

/// Adds the part `staff`: up to `limit` records that meet `condition` on `s`, oldest first.
pub fn with_records(union: Union, condition: &Sql, limit: usize) -> Union {
    let fields = RECORD_FIELDS.iter().chain(&RANK_FIELDS).map(|(name, value)| (*name, Sql::fixed(value)));
    let source = sql!("{} ORDER BY s.id LIMIT {}", records_where(condition), limit);
    union.part_with("staff", fields.chain([("stamp", record_stamp())]).collect(), source)
}

pub fn records_where(condition: &Sql) -> Sql {
    sql!(
        "FROM vx_mdt_staff s JOIN vx_mdt_departments d ON d.id = s.department_id LEFT JOIN vx_mdt_ranks r ON r.id = \
         s.rank_id AND r.department_id = s.department_id WHERE {}",
        condition
    )
}

pub fn record_stamp() -> Sql {
    stamp(RECORD_FIELDS.iter().chain(&RANK_FIELDS).map(|(_, value)| *value))
}

/// A checksum of a row. The sum over many rows says, in one number, whether any has changed.
pub fn stamp(values: impl IntoIterator<Item = &'static str>) -> Sql {
    let checksums = values.into_iter().map(|value| sql!("COALESCE(CRC32({}), -1)", Sql::fixed(value)));
    sql!("CRC32(CONCAT_WS(',', {}))", Sql::list(checksums))
}

/// The records in the rows of such a query, oldest department first. Where damage has left twins, every job then
/// picks the same one.
pub fn records(rows: &[Value]) -> Vec<Record> {
    let in_order = sorted_map(
        rows_of(rows, "staff").filter_map(Record::read).map(|record| ((record.department_id, record.id), record)),
    );
    in_order.into_iter().map(|(_, record)| record).collect()
}

impl Record {
    fn read(row: &Value) -> Option<Self> {
        let text = |name| row[name].text_or_empty();
        Some(Self {
            id: row["id"].int()?,
            identifier: text("identifier"),
            department_id: row["department_id"].int()?,
            job: text("job"),
            rank_id: row["rank_id"].int(),
            rank: Rank::read(row),
            first_name: text("first_name"),
            last_name: text("last_name"),
            status: text("status"),
            callsign: row["callsign"].text(),
            badge_number: row["badge_number"].text(),
            awaits_character: row["awaits_character"].flag(),
            stamp: row["stamp"].int().unwrap_or(0),
        })
    }

    pub fn is_active(&self) -> bool {
        self.status.eq_ignore_ascii_case(ACTIVE)
    }

    pub fn has_placeholder_name(&self) -> bool {
        (&*self.first_name, &*self.last_name) == PLACEHOLDER
    }

    /// The `MdtOfficer` of `types/mdt_admin.lua`.
    pub fn exported(&self) -> Value {
        json!({
            "id": self.id,
            "identifier": self.identifier,
            "department_id": self.department_id,
            "job": self.job,
            "rank_id": self.rank_id,
            "rank_name": self.rank.as_ref().map(|rank| &rank.name),
            "first_name": self.first_name,
            "last_name": self.last_name,
            "status": self.status,
            "callsign": self.callsign,
            "badge_number": self.badge_number,
        })
    }
}

impl Rank {
    pub fn read(row: &Value) -> Option<Self> {
        // Anything but a JSON list grants nothing.
        let listed: Value =
            row["permissions"].as_str().and_then(|text| serde_json::from_str(text).ok()).unwrap_or_default();
        Some(Self {
            id: row["rank"].int()?,
            name: row["rank_name"].text_or_empty(),
            priority: row["priority"].int().unwrap_or(0),
            permissions: listed.list().iter().filter_map(|permission| permission.as_str().map(str::to_owned)).collect(),
        })
    }

    pub fn is_admin(&self) -> bool {
        self.permissions.iter().any(|permission| permission == EVERYTHING)
    }
}

pub fn announce_rank(app: &App, identifier: &str, department_id: i64, old_rank_id: Option<i64>, rank_id: Option<i64>) {
    if old_rank_id != rank_id {
        let payload = json!({
            "identifier": identifier,
            "department_id": department_id,
            "old_rank_id": old_rank_id,
            "rank_id": rank_id,
            "source": app.live.borrow().find(identifier).map(|(source, _)| source),
        });
        app.host.emit(Effect::RaiseEvent { name: "mdt_admin:rankChanged", payload: payload.into() });
    }
}
