//! All that a promotion depends on, in one query.

use serde_json::Value;

use crate::failure::Outcome;
use crate::history::highest_id;
use crate::host::Host;
use crate::migration::counter;
use crate::schema::Table;
use crate::schema::tables::{DEPARTMENTS, HISTORY, HISTORY_STAFF, LICENSES, RANKS, STAFF, TEMPLATES};
use crate::sql::{Sql, Union, rows_of, sql};
use crate::staff::{self, RANK_FIELDS, Rank, Record};
use crate::wire::Wire;

const MAX_ROWS: usize = 300;
const NUMBERED: [&Table; 4] = [&DEPARTMENTS, &RANKS, &STAFF, &HISTORY];
pub const WRITTEN: [&Table; 7] = [&DEPARTMENTS, &RANKS, &STAFF, &TEMPLATES, &LICENSES, &HISTORY, &HISTORY_STAFF];

pub struct Snapshot {
    /// Id and job.
    pub departments: Vec<(i64, String)>,
    /// Department id and rank, for the job asked for.
    pub ranks: Vec<(i64, Rank)>,
    pub records: Vec<Record>,
    pub next_department_id: i64,
    pub next_rank_id: i64,
    pub next_staff_id: i64,
    pub next_history_id: i64,
    pub can_roll_back: bool,
}

impl Snapshot {
    pub async fn take(host: &Host, identifier: &str, job: &str) -> Outcome<Self> {
        let tables = sql!("FROM information_schema.TABLES WHERE {}", Sql::is_among(&WRITTEN.map(|table| table.name)));
        let is_job = staff::is_job(job);
        let ranks = sql!("FROM vx_mdt_ranks r JOIN vx_mdt_departments d ON d.id = r.department_id WHERE {}", is_job);
        let mut union = Union::default()
            .part("server", &[("job", "VERSION()")], Sql::default())
            .part("table", &[("job", "TABLE_NAME"), ("status", "ENGINE"), ("id", "AUTO_INCREMENT")], tables)
            .part(
                "department",
                &[("id", "d.id"), ("job", "d.job")],
                sql!("FROM vx_mdt_departments d ORDER BY {} DESC LIMIT {}", is_job, MAX_ROWS),
            )
            .part("rank", &[&RANK_FIELDS[..], &[("department_id", "r.department_id")]].concat(), ranks);
        for table in NUMBERED {
            union = union.part_with(table.name, vec![("id", highest_id(table))], Sql::default());
        }
        let query = staff::with_records(union, &sql!("s.identifier = {}", identifier), MAX_ROWS).build();
        let rows = host.query("promotion snapshot", query).await?;
        let mut snapshot = Self::read(&rows);
        if rows_of(&rows, "server").any(|row| !row["job"].text_or_empty().contains("MariaDB")) {
            for (table, next_id) in [
                (&DEPARTMENTS, &mut snapshot.next_department_id),
                (&RANKS, &mut snapshot.next_rank_id),
                (&STAFF, &mut snapshot.next_staff_id),
            ] {
                *next_id = counter::read(host, table.name).await?.max(*next_id);
            }
        }
        Ok(snapshot)
    }

    fn read(rows: &[Value]) -> Self {
        let above_references =
            |table: &Table| rows_of(rows, table.name).find_map(|row| row["id"].int()).unwrap_or(0).saturating_add(1);
        // Past the counter too, since other resources may still hold the id of a deleted row.
        let next_id = |table: &Table| {
            let counter = rows_of(rows, "table").find(|row| row["job"] == table.name).and_then(|row| row["id"].int());
            above_references(table).max(counter.unwrap_or(1))
        };
        Self {
            departments: rows_of(rows, "department").filter_map(|row| row["id"].int().zip(row["job"].text())).collect(),
            ranks: rows_of(rows, "rank").filter_map(|row| row["department_id"].int().zip(Rank::read(row))).collect(),
            records: staff::records(rows),
            next_department_id: next_id(&DEPARTMENTS),
            next_rank_id: next_id(&RANKS),
            next_staff_id: next_id(&STAFF),
            // Not past the counter: two servers must arrive at the same id for one of them to be refused.
            next_history_id: above_references(&HISTORY),
            can_roll_back: rows_of(rows, "table").all(|row| row["status"] == "InnoDB"),
        }
    }
}
