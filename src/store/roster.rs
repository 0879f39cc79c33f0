//! Reads all that a change to a roster depends on.

use serde::Deserialize;

use crate::failure::Outcome;
use crate::host::{Host, Rows};
use crate::rules::edit::RowKind;
use crate::rules::ids::CharacterId;
use crate::rules::migration::DatabaseServer;
use crate::rules::roster::{AffectedRows, Change, DepartmentRef, Snapshot};
use crate::rules::schema::tables::{HISTORY, HISTORY_ROWS, JOBS};
use crate::rules::staff::Department;
use crate::sql::{Select, Sql, select, sql};
use crate::store::edits::Basis;
use crate::store::seal::{self, Seal, Watched};
use crate::store::{charges, departments, inspect, journal, staff, weapons};

#[derive(Deserialize)]
struct TableRow {
    table: String,
    engine: String,
    next_id: i64,
}

#[derive(Deserialize)]
struct FreeId {
    table: String,
    next_id: i64,
}

/// The parts of a union from which [`basis`] is read.
pub fn basis_parts() -> Vec<(&'static str, Select)> {
    let names =
        [&RowKind::ALL.map(|kind| kind.table().name)[..], &[HISTORY.name, HISTORY_ROWS.name, JOBS.name]].concat();
    let tables = select!(table: "TABLE_NAME", engine: "ENGINE", next_id: "AUTO_INCREMENT")
        .from(sql!("information_schema.TABLES WHERE {}", Sql::is_among(&names)));
    vec![("slot", journal::slot()), ("table", tables)]
}

pub fn basis(rows: &Rows) -> Outcome<Basis> {
    Ok(Basis {
        slot: rows.first("slot")?.ok_or("The database gave no id. Try again.")?,
        seal: Seal::default(),
        can_roll_back: rows.of::<TableRow>("table")?.iter().all(|row| row.engine == "InnoDB"),
    })
}

/// The change's id is read first, so whatever another change does to the rest refuses the transaction.
pub async fn read(
    host: &Host,
    place: &DepartmentRef,
    change: &Change,
    actor: Option<&CharacterId>,
) -> Outcome<(Snapshot, Basis)> {
    let watched = vec![Watched(RowKind::Department, departments::is_at(place))];
    let mut parts = basis_parts();
    parts.extend([("server", inspect::server()), ("department", departments::at(place)), seal::part(&watched)]);
    parts.extend(change.makes().iter().map(|kind| {
        (
            "free",
            select!(
                table: sql!("'{}'", Sql::fixed(kind.table().name)),
                next_id: journal::free_id(kind.table()),
            ),
        )
    }));
    let head = host.union("roster head", &parts).await?;
    let mut basis = basis(&head)?;
    basis.seal.add(watched, &head)?;
    let department: Option<Department> = head.first("department")?;
    let department_id = department.as_ref().map(|department| department.id);

    let of_character = |id| sql!("s.identifier = {}", id);
    let (mut few, mut many, mut serial, mut code) = (None, None, None, None);
    match change.affected_rows() {
        AffectedRows::Nobody => {}
        AffectedRows::Character(id) => few = Some(of_character(id)),
        AffectedRows::Holders(id) => many = Some(sql!("s.rank_id = {}", id)),
        AffectedRows::Everyone => many = Some(sql!("s.department_id = {}", department_id)),
        AffectedRows::Weapon(text) => serial = Some(sql!("serial = {}", text)),
        AffectedRows::Charge(text) => code = Some(sql!("code = {}", text)),
    }
    let (own_ranks, of_actor) = (sql!("r.department_id = {}", department_id), actor.map(of_character));
    let mut watched = vec![Watched(RowKind::Rank, own_ranks.clone())];
    watched.extend([&few, &many, &of_actor].into_iter().flatten().map(|rows| Watched(RowKind::Staff, rows.clone())));
    watched.extend(serial.iter().map(|rows| Watched(RowKind::Weapon, rows.clone())));
    watched.extend(code.iter().map(|rows| Watched(RowKind::Charge, rows.clone())));
    let mut parts = vec![("rank", departments::ranks(&own_ranks)), seal::part(&watched)];
    parts.extend(few.iter().map(|rows| ("staff", staff::select(rows))));
    parts.extend(of_actor.iter().map(|rows| ("actor", staff::select(rows))));
    parts.extend(serial.iter().map(|rows| ("weapon", weapons::select(rows))));
    parts.extend(code.iter().map(|rows| ("charge", charges::select(rows))));
    let rows = host.union("roster rows", &parts).await?;
    basis.seal.add(watched, &rows)?;

    let needs_others =
        matches!(place, DepartmentRef::Job(_)) && (department.is_none() || matches!(change, Change::SetDepartment(_)));
    let snapshot = Snapshot {
        place: place.clone(),
        departments: if needs_others { departments::all(host).await? } else { Vec::new() },
        ranks: departments::by_seniority(rows.of("rank")?),
        records: match &many {
            Some(condition) => staff::all_matching(host, condition).await?,
            None => staff::records(&rows, "staff")?,
        },
        actor_records: staff::records(&rows, "actor")?,
        weapon: rows.first("weapon")?,
        charge: rows.first("charge")?,
        free_ids: free_ids(host, &head, change, department.is_some()).await?,
        department,
    };
    Ok((snapshot, basis))
}

/// Past each table's counter too, since other resources may still hold the id of a deleted row.
async fn free_ids(host: &Host, head: &Rows, change: &Change, has_department: bool) -> Outcome<Vec<(RowKind, i64)>> {
    if change.makes().is_empty() {
        return Ok(Vec::new());
    }
    let server: DatabaseServer = head.first("server")?.unwrap_or_default();
    let (tables, free): (Vec<TableRow>, Vec<FreeId>) = (head.of("table")?, head.of("free")?);
    let mut ids = Vec::new();
    for kind in change.makes().iter().filter(|kind| !has_department || **kind >= RowKind::Rank) {
        let name = kind.table().name;
        let listed = tables.iter().find(|row| row.table == name).map_or(1, |row| row.next_id);
        let counter = if server.is_mariadb() { listed } else { inspect::counter(host, name).await? };
        ids.push((*kind, free.iter().find(|row| row.table == name).map_or(1, |row| row.next_id).max(counter)));
    }
    Ok(ids)
}
