//! What `mdt_setadmin` reads and writes, its journal included.

use serde::Deserialize;

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::config::Titled;
use crate::rules::ids::{ChangeId, CharacterId, DepartmentId, RankId, StaffId};
use crate::rules::migration::Server;
use crate::rules::permissions::Permissions;
use crate::rules::promotion::{Promotion, Snapshot, Staff};
use crate::rules::schema::Table;
use crate::rules::schema::tables::{DEPARTMENTS, HISTORY, HISTORY_STAFF, LICENSES, RANKS, STAFF, TEMPLATES};
use crate::rules::staff::{Department, Status};
use crate::sql::{Sql, select, sql};
use crate::store::journal::{self, NewEntry, SET_ADMIN};
use crate::store::{departments, inspect, staff};

pub const WRITTEN: [&Table; 7] = [&DEPARTMENTS, &RANKS, &STAFF, &TEMPLATES, &LICENSES, &HISTORY, &HISTORY_STAFF];
const JOURNAL: &str = "INSERT INTO vx_mdt_history_staff (history_id, staff_id, character_id, was_created, old_rank_id, old_status, new_rank_id)";

pub struct Reading {
    pub snapshot: Snapshot,
    pub change_id: ChangeId,
    pub can_roll_back: bool,
}

#[derive(Deserialize)]
struct FreeIds {
    department: i64,
    rank: i64,
    staff: i64,
    change: ChangeId,
}

#[derive(Deserialize)]
struct TableRow {
    table: String,
    engine: String,
    next_id: i64,
}

/// The change's id is read first, so whatever another change does to the rest refuses the transaction.
pub async fn read(host: &Host, identifier: &CharacterId, job: &str) -> Outcome<Reading> {
    let free = select!(department: journal::free_id(&DEPARTMENTS), rank: journal::free_id(&RANKS), staff: journal::free_id(&STAFF), change: journal::free_id(&HISTORY));
    let tables = select!(table: "TABLE_NAME", engine: "ENGINE", next_id: "AUTO_INCREMENT")
        .from(sql!("information_schema.TABLES WHERE {}", Sql::is_among(&WRITTEN.map(|table| table.name))));
    let parts =
        [("server", inspect::server()), ("free", free), ("table", tables), ("department", departments::of_job(job))];
    let rows = host.union("promotion snapshot", &parts).await?;
    let (server, tables): (Server, Vec<TableRow>) = (rows.first("server")?.unwrap_or_default(), rows.of("table")?);
    let free: FreeIds = rows.first("free")?.ok_or("The database gave no ids. Try again.")?;
    // Past the counter too, since other resources may still hold the id of a deleted row.
    let next_id = async |table: &Table, free: i64| -> Outcome<i64> {
        let listed = tables.iter().find(|row| row.table == table.name).map_or(1, |row| row.next_id);
        Ok(free.max(if server.is_mariadb() { listed } else { inspect::counter(host, table.name).await? }))
    };
    let department: Option<Department> = rows.first("department")?;
    let own_ranks =
        departments::ranks(&sql!("r.department_id = {}", department.as_ref().map(|department| department.id)));
    let rows = host
        .union("promotion rows", &[("rank", own_ranks), staff::part(&sql!("s.identifier = {}", identifier))])
        .await?;
    let others = if department.is_none() { departments::all(host).await? } else { Vec::new() };
    let snapshot = Snapshot {
        department,
        other_jobs: others.into_iter().map(|other| other.job).collect(),
        ranks: rows.of("rank")?,
        records: staff::records(&rows)?,
        next_department_id: DepartmentId(next_id(&DEPARTMENTS, free.department).await?),
        next_rank_id: RankId(next_id(&RANKS, free.rank).await?),
        next_staff_id: StaffId(next_id(&STAFF, free.staff).await?),
    };
    Ok(Reading { snapshot, change_id: free.change, can_roll_back: tables.iter().all(|row| row.engine == "InnoDB") })
}

pub fn statements(promotion: &Promotion, change_id: ChangeId) -> Vec<Sql> {
    let Promotion { identifier, job, department_id, rank_id, rank_name, awaits_character, .. } = promotion;
    let mut writes = Vec::new();
    if let Some(department) = &promotion.new_department {
        writes.push(sql!(
            "INSERT INTO vx_mdt_departments (id, job, title, type) VALUES ({}, {}, {}, {})",
            department_id,
            job,
            department.title,
            department.kind
        ));
        let reports = ("vx_mdt_templates (department_id, title, content)", &department.reports);
        let licenses = ("vx_mdt_licenses (department_id, title, description)", &department.licenses);
        for (destination, items) in [reports, licenses].into_iter().filter(|(_, items)| !items.is_empty()) {
            let rows = items.iter().map(|Titled { title, body }| sql!("({}, {}, {})", department_id, title, body));
            writes.push(sql!("INSERT INTO {} VALUES {}", Sql::fixed(destination), Sql::list(rows)));
        }
    }
    if let Some(priority) = promotion.new_rank_priority {
        writes.push(sql!(
            "INSERT INTO vx_mdt_ranks (id, department_id, name, priority, permissions) VALUES ({}, {}, {}, {}, {})",
            rank_id,
            department_id,
            rank_name,
            priority,
            Permissions::everything().stored()
        ));
    }
    writes.extend(match &promotion.staff {
        Staff::New { id, name } => [
            sql!(
                "INSERT INTO vx_mdt_staff (id, identifier, department_id, rank_id, first_name, last_name, status, awaits_character) VALUES ({}, {}, {}, {}, {}, {}, {}, {})",
                id, identifier, department_id, rank_id, name.first, name.last, Status::Active, awaits_character
            ),
            sql!("{} VALUES ({}, {}, {}, 1, NULL, NULL, {})", Sql::fixed(JOURNAL), change_id, id, identifier, rank_id),
        ],
        // The outer join makes a row even if the record has just been deleted, and its NULL id then fails the
        // transaction as a conflict.
        Staff::Existing(record) => [
            sql!(
                "{} SELECT IF(s.id IS NULL, NULL, {}), s.id, s.identifier, 0, s.rank_id, s.status, {} FROM (SELECT 1) AS one LEFT JOIN vx_mdt_staff s ON s.id = {} FOR UPDATE",
                Sql::fixed(JOURNAL), change_id, rank_id, record.id
            ),
            sql!(
                "UPDATE vx_mdt_staff SET rank_id = {}, status = {}{} WHERE id = {}",
                rank_id, Status::Active, Sql::when(*awaits_character, ", awaits_character = 1"), record.id
            ),
        ],
    });
    let summary = format!("Made {identifier} an admin of {job}");
    let mut statements = NewEntry { id: change_id, command: SET_ADMIN, summary, target: None }.open();
    statements.extend(writes.into_iter().map(Sql::strict));
    statements
}

/// A record as it was before a promotion, and what has become of it.
#[derive(Deserialize)]
pub struct Journalled {
    pub staff_id: StaffId,
    pub identifier: CharacterId,
    pub department_id: DepartmentId,
    pub was_created: bool,
    pub old_rank_id: Option<RankId>,
    /// The same, if that rank is still there.
    pub surviving_rank_id: Option<RankId>,
    pub old_status: Option<Status>,
    pub new_rank_id: RankId,
    /// Deleting the record can lose nothing: not its own details, a column of the owner's, or rows that refer to it.
    pub is_bare: bool,
    pub lacks_rollback: bool,
}

pub async fn journalled(host: &Host, id: ChangeId) -> Outcome<Option<Journalled>> {
    let is_bare = sql!(
        "s.callsign IS NULL AND s.badge_number IS NULL AND (SELECT COUNT(*) FROM information_schema.COLUMNS WHERE \
         TABLE_SCHEMA = DATABASE() AND TABLE_NAME = 'vx_mdt_staff') <= {} AND NOT EXISTS (SELECT 1 FROM \
         information_schema.KEY_COLUMN_USAGE WHERE TABLE_SCHEMA = DATABASE() AND REFERENCED_TABLE_NAME = \
         'vx_mdt_staff')",
        STAFF.columns.len()
    );
    let columns = select!(
        staff_id: "j.staff_id",
        identifier: "j.character_id",
        department_id: "s.department_id",
        was_created: "j.was_created",
        old_rank_id: "j.old_rank_id",
        surviving_rank_id: "r.id",
        old_status: "j.old_status",
        new_rank_id: "j.new_rank_id",
        is_bare: is_bare,
        lacks_rollback: journal::lacks_rollback(&[STAFF.name, HISTORY.name]),
    );
    let source = sql!(
        "vx_mdt_history_staff j LEFT JOIN vx_mdt_staff s ON s.id = j.staff_id LEFT JOIN vx_mdt_ranks r ON r.id = j.old_rank_id WHERE j.history_id = {} AND j.staff_id IS NOT NULL AND j.character_id IS NOT NULL AND j.new_rank_id IS NOT NULL",
        id
    );
    Ok(host.first("promotion journal", columns.from(source)).await?)
}

impl Journalled {
    pub fn delete(&self) -> Sql {
        sql!("DELETE FROM vx_mdt_staff WHERE {} AND callsign IS NULL AND badge_number IS NULL", self.is_unchanged())
    }

    pub fn set_back(&self, status: &Status) -> Sql {
        sql!(
            "UPDATE vx_mdt_staff SET rank_id = {}, status = {} WHERE {}",
            self.surviving_rank_id,
            status,
            self.is_unchanged()
        )
    }

    fn is_unchanged(&self) -> Sql {
        sql!(
            "id = {} AND identifier = {} AND rank_id = {} AND status = {}",
            self.staff_id,
            self.identifier,
            self.new_rank_id,
            Status::Active
        )
    }
}
