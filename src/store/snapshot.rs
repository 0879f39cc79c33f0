//! Reads all that a change to a roster depends on.

use serde::Deserialize;

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::change::{AffectedRows, Change, DepartmentRef, Snapshot};
use crate::rules::migration::DatabaseServer;
use crate::rules::schema::Table;
use crate::rules::schema::tables::{CHARGES, LICENSES, REMOVED_CHARGES, TEMPLATES, WEAPONS};
use crate::rules::undo::goes_with_department;
use crate::rules::{CharacterId, Department, RowKind};
use crate::sql::{Sql, select, sql};
use crate::store::checksums::Checksums;
use crate::store::{departments, inspect, journal, lockouts, plates, rows, staff};

pub async fn read(
    host: &Host,
    department_ref: &DepartmentRef,
    change: &Change,
    actor: Option<&CharacterId>,
) -> Outcome<(Snapshot, Checksums)> {
    let mut checksums = Checksums::default();
    let found: Vec<Department> = checksums.read(host, "department", departments::named(department_ref), "id").await?;
    let mut snapshot = Snapshot {
        department_ref: department_ref.clone(),
        department: found.into_iter().next(),
        ..Snapshot::default()
    };
    let department_id = snapshot.department.as_ref().map(|department| department.id);
    if matches!(department_ref, DepartmentRef::Job(_))
        && (department_id.is_none() || matches!(change, Change::SetDepartment(_)))
    {
        snapshot.departments = departments::all(host).await?;
    }
    if let Some(id) = department_id {
        snapshot.ranks =
            departments::by_seniority(checksums.read(host, "ranks", departments::ranks_in(id), "id").await?);
    }
    if let Some(actor) = actor {
        snapshot.actor_records =
            staff::read_checked(host, "actor", &sql!("s.identifier = {actor}"), &mut checksums).await?;
    }
    let is_made_only_with_department = |kind| kind == RowKind::Department || goes_with_department(kind);
    for kind in
        change.kinds_made().iter().filter(|kind| department_id.is_none() || !is_made_only_with_department(**kind))
    {
        snapshot.free_ids.insert(*kind, free_id(host, kind.table()).await?);
    }
    if actor.is_some() || matches!(change.affected_rows(), AffectedRows::Character(_) | AffectedRows::Account(_)) {
        snapshot.lockouts = lockouts::read_checked(host, &mut checksums).await?;
    }
    // The rows that the change is about come last, which leaves another server the least time to change them.
    let mut records = async |condition| staff::read_checked(host, "staff", &condition, &mut checksums).await;
    match change.affected_rows() {
        AffectedRows::Nobody => {}
        AffectedRows::Character(id) => snapshot.records = records(sql!("s.identifier = {id}")).await?,
        AffectedRows::Account(account) => {
            snapshot.records = records(sql!("s.identifier IN ({})", Sql::list(account.ids()))).await?;
        }
        AffectedRows::Holders(id) => snapshot.records = records(sql!("s.rank_id = {id}")).await?,
        AffectedRows::Everything => {
            snapshot.records = records(sql!("s.department_id = {department_id}")).await?;
            let of = |table| rows::matching(table, &sql!("department_id = {department_id}"));
            snapshot.templates = checksums.read(host, "templates", of(&TEMPLATES), "id").await?;
            snapshot.licenses = checksums.read(host, "licenses", of(&LICENSES), "id").await?;
        }
        AffectedRows::Weapon(serial) => {
            let select = rows::matching(&WEAPONS, &sql!("serial = {serial}"));
            snapshot.weapon = checksums.read(host, "weapon", select, "id").await?.into_iter().next();
        }
        AffectedRows::Charge(code) => {
            let select = rows::matching(&CHARGES, &sql!("code = {code}"));
            snapshot.charge = checksums.read(host, "charge", select, "id").await?.into_iter().next();
            let select = rows::matching(&REMOVED_CHARGES, &sql!("code = {code}"));
            snapshot.removal = checksums.read(host, "removal", select, "id").await?.into_iter().next();
        }
        AffectedRows::Plate(plate) => {
            snapshot.plate = checksums.read(host, "plate", plates::among(&[plate]), "id").await?.into_iter().next();
        }
    }
    Ok((snapshot, checksums))
}

/// The id for a new row. It is past the table's counter too, since other resources may still hold a deleted row's id.
pub async fn free_id(host: &Host, table: &'static Table) -> Outcome<i64> {
    #[derive(Default, Deserialize)]
    struct NextIds {
        unused: i64,
        counter: i64,
    }
    let counter = sql!(
        "(SELECT MAX(AUTO_INCREMENT) FROM information_schema.TABLES WHERE {})",
        Sql::is_about_tables(&[table.name])
    );
    let select = inspect::server().and(select!(unused: journal::free_id(table), counter: counter));
    let [row] = host.together("free id", [select]).await?;
    let server: DatabaseServer = row.parse()?.pop().unwrap_or_default();
    let ids: NextIds = row.parse()?.pop().unwrap_or_default();
    let counter = if server.is_mariadb() { ids.counter } else { inspect::counter(host, table.name).await? };
    Ok(ids.unused.max(counter))
}
