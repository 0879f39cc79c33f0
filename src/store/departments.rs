//! Departments and their ranks.

use serde::{Deserialize, Serialize};

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::ids::{DepartmentId, RankId};
use crate::rules::permissions::Permissions;
use crate::rules::roster::DepartmentRef;
use crate::rules::staff::{Department, Rank, Status};
use crate::sql::{Select, Sql, select, sql};

/// Only damage or a test has more.
pub const MAX_DEPARTMENTS: usize = 500;

/// Those that meet `condition` on `d`, oldest first.
pub fn departments(condition: &Sql, limit: usize) -> Select {
    columns().from(sql!("vx_mdt_departments d WHERE {} ORDER BY d.id LIMIT {}", condition, limit))
}

fn columns() -> Select {
    select!(id: "d.id", job: "d.job", title: "d.title", kind: "d.type", is_linked: "d.linked")
}

/// An expression that changes when any department does.
pub fn checksum() -> Sql {
    sql!("(SELECT COALESCE(SUM({}), 0) FROM vx_mdt_departments d)", columns().checksum())
}

/// A condition on `d`. A job matches in any letter case, whatever the column's collation.
pub fn is_at(place: &DepartmentRef) -> Sql {
    match place {
        DepartmentRef::Job(job) => sql!("LOWER(CONVERT(d.job USING utf8mb4)) = LOWER({})", job),
        DepartmentRef::Nowhere => Sql::fixed("FALSE"),
        DepartmentRef::Id(id) => sql!("d.id = {}", id),
        DepartmentRef::OfRank(id) => sql!("d.id = (SELECT MIN(department_id) FROM vx_mdt_ranks WHERE id = {})", id),
    }
}

/// Where damage has left twins, everything uses the older.
pub fn at(place: &DepartmentRef) -> Select {
    departments(&is_at(place), 1)
}

pub async fn find(host: &Host, place: &DepartmentRef) -> Outcome<Option<Department>> {
    Ok(host.first("department", at(place)).await?)
}

pub async fn all(host: &Host) -> Outcome<Vec<Department>> {
    Ok(host.rows("departments", departments(&sql!("TRUE"), MAX_DEPARTMENTS)).await?)
}

/// Those that meet `condition` on `r`.
pub fn ranks(condition: &Sql) -> Select {
    select!(
        id: "r.id",
        department_id: "r.department_id",
        name: "r.name",
        priority: "r.priority",
        permissions: "r.permissions",
        grade: "r.grade",
    )
    .from(sql!("vx_mdt_ranks r WHERE {}", condition))
}

/// The most senior first.
pub fn by_seniority(mut ranks: Vec<Rank>) -> Vec<Rank> {
    ranks.sort_by_key(|rank| (std::cmp::Reverse(rank.priority), rank.id));
    ranks
}

pub async fn ranks_of(host: &Host, id: DepartmentId) -> Outcome<Vec<Rank>> {
    Ok(by_seniority(host.rows("ranks", ranks(&sql!("r.department_id = {}", id))).await?))
}

/// The `MdtTemplate` of `types/mdt_admin.lua`.
#[derive(Deserialize, Serialize)]
pub struct ReportTemplate {
    id: i64,
    title: String,
    content: String,
}

/// The `MdtLicense` of `types/mdt_admin.lua`.
#[derive(Deserialize, Serialize)]
pub struct License {
    id: i64,
    title: String,
    description: String,
}

pub async fn templates_of(host: &Host, id: DepartmentId) -> Outcome<Vec<ReportTemplate>> {
    let source = sql!("vx_mdt_templates WHERE department_id = {} ORDER BY id", id);
    Ok(host.rows("templates", select!(id: "id", title: "title", content: "content").from(source)).await?)
}

pub async fn licenses_of(host: &Host, id: DepartmentId) -> Outcome<Vec<License>> {
    let source = sql!("vx_mdt_licenses WHERE department_id = {} ORDER BY id", id);
    Ok(host.rows("licenses", select!(id: "id", title: "title", description: "description").from(source)).await?)
}

/// The ranks with every permission that somebody active holds.
pub async fn held_admin_ranks(host: &Host) -> Outcome<Vec<Rank>> {
    let is_held = sql!(
        "r.permissions LIKE '%*%' AND EXISTS (SELECT 1 FROM vx_mdt_staff s WHERE s.rank_id = r.id AND s.department_id \
         = r.department_id AND s.status = {})",
        Status::Active
    );
    let held: Vec<Rank> = host.rows("admins", ranks(&is_held)).await?;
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

pub fn set_permissions_by_hand(id: RankId, permissions: &Permissions) -> Sql {
    sql!("UPDATE vx_mdt_ranks SET permissions = {} WHERE id = {}", Sql::quoted(&permissions.stored()), id)
}
