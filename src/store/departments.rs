//! Departments and their ranks.

use std::cmp::Reverse;

use serde::Deserialize;

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::change::{DepartmentRef, unknown_job};
use crate::rules::roster::department::{Department, License, Rank, ReportTemplate};
use crate::rules::roster::permissions::Permissions;
use crate::rules::schema::tables::{DEPARTMENTS, LICENSES, RANKS, TEMPLATES};
use crate::rules::{DepartmentId, RankId};
use crate::sql::{Select, Sql, select, sql};
use crate::store::rows;

/// Only damage or a test makes more departments than this.
const MAX_DEPARTMENTS: usize = 500;

/// The departments that meet `condition`, the oldest first.
pub fn oldest_first(condition: &Sql) -> Select {
    rows::matching(&DEPARTMENTS, &sql!("{condition} ORDER BY id LIMIT {MAX_DEPARTMENTS}"))
}

/// An expression that changes when any department does.
pub fn checksum() -> Sql {
    rows::matching(&DEPARTMENTS, &sql!("TRUE")).total_checksum()
}

/// A job matches in any letter case, whatever the column's collation. Damage can leave two departments with one job.
pub fn named(department_ref: &DepartmentRef) -> Select {
    let condition = match department_ref {
        DepartmentRef::Job(job) => sql!("LOWER(CONVERT(job USING utf8mb4)) = LOWER({job})"),
        DepartmentRef::Id(id) => sql!("id = {id}"),
        DepartmentRef::OfRank(id) => sql!("id = (SELECT MIN(r.department_id) FROM vx_mdt_ranks r WHERE r.id = {id})"),
        DepartmentRef::Nowhere => Sql::fixed("FALSE"),
    };
    rows::matching(&DEPARTMENTS, &condition)
}

/// Of two departments with one job, this gives the older, as everything else does.
pub async fn find(host: &Host, department_ref: &DepartmentRef) -> Outcome<Option<Department>> {
    Ok(host.first("department", named(department_ref).followed_by(&sql!("ORDER BY id LIMIT 1"))).await?)
}

/// The department with this job. If there is none, the failure names the jobs that have one.
pub async fn with_job(host: &Host, job: &str) -> Outcome<Department> {
    match find(host, &DepartmentRef::Job(job.to_owned())).await? {
        Some(department) => Ok(department),
        None => Err(unknown_job(job, &all(host).await?)),
    }
}

pub async fn all(host: &Host) -> Outcome<Vec<Department>> {
    Ok(host.rows("departments", oldest_first(&sql!("TRUE"))).await?)
}

pub fn ranks_in(id: DepartmentId) -> Select {
    rows::matching(&RANKS, &sql!("department_id = {id}"))
}

/// Sorts ranks, the most senior first.
pub fn by_seniority(mut ranks: Vec<Rank>) -> Vec<Rank> {
    ranks.sort_by_key(|rank| (Reverse(rank.priority), rank.id));
    ranks
}

pub async fn ranks_of(host: &Host, id: DepartmentId) -> Outcome<Vec<Rank>> {
    Ok(by_seniority(host.rows("ranks", ranks_in(id)).await?))
}

pub async fn templates_of(host: &Host, id: DepartmentId) -> Outcome<Vec<ReportTemplate>> {
    Ok(host.rows("templates", rows::matching(&TEMPLATES, &sql!("department_id = {id} ORDER BY id"))).await?)
}

pub async fn licenses_of(host: &Host, id: DepartmentId) -> Outcome<Vec<License>> {
    Ok(host.rows("licenses", rows::matching(&LICENSES, &sql!("department_id = {id} ORDER BY id"))).await?)
}

/// The ranks with every permission that somebody active holds.
pub async fn held_admin_ranks(host: &Host) -> Outcome<Vec<Rank>> {
    let is_held = sql!(
        "t.permissions LIKE '%*%' AND EXISTS (SELECT 1 FROM vx_mdt_staff s WHERE s.rank_id = t.id AND s.department_id \
         = t.department_id AND s.status = 'active')"
    );
    let held: Vec<Rank> = host.rows("admins", rows::matching(&RANKS, &is_held)).await?;
    Ok(held.into_iter().filter(|rank| rank.permissions.is_admin()).collect())
}

#[derive(Deserialize)]
pub struct BrokenRank {
    pub id: RankId,
    pub name: String,
    pub stored: String,
}

/// The first ranks whose permissions are neither empty nor a JSON list.
pub async fn with_broken_permissions(host: &Host) -> Outcome<Vec<BrokenRank>> {
    let source = "vx_mdt_ranks WHERE LENGTH(TRIM(permissions)) > 0 AND CASE WHEN JSON_VALID(permissions) THEN \
                  JSON_TYPE(permissions) <> 'ARRAY' ELSE TRUE END ORDER BY id LIMIT 20";
    Ok(host.rows("broken ranks", select!(id: "id", name: "name", stored: "permissions").from(source)).await?)
}

/// The statement, for the owner to run, that gives a rank these permissions.
pub fn set_permissions_by_hand(id: RankId, permissions: &Permissions) -> Sql {
    sql!("UPDATE vx_mdt_ranks SET permissions = {} WHERE id = {id}", Sql::quoted(&permissions.stored()))
}
