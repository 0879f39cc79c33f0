//! Our side of a linked department: its ranks, and its people's records, job states and lockouts.

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::roster::lockout::Lockout;
use crate::rules::{CharacterId, DepartmentId, Rank, Record};
use crate::sql::{Sql, sql};
use crate::store::job_states::{self, JobStateRow};
use crate::store::{Checksums, departments, lockouts, staff};

#[derive(Default)]
pub struct OurSide {
    pub ranks: Vec<Rank>,
    pub records: Vec<Record>,
    pub states: Vec<JobStateRow>,
    pub lockouts: Vec<Lockout>,
}

/// Reads it for these characters, or for everyone.
pub async fn read(
    host: &Host,
    department: DepartmentId,
    ids: Option<&[CharacterId]>,
    checksums: &mut Checksums,
) -> Outcome<OurSide> {
    let is_wanted = |column| ids.map_or(sql!("TRUE"), |ids| sql!("{} IN ({})", Sql::fixed(column), Sql::list(ids)));
    let records = staff::select(&sql!("s.department_id = {department} AND {}", is_wanted("s.identifier")));
    let states = job_states::matching(&sql!("department_id = {department} AND {}", is_wanted("character_id")));
    let reads = [
        (departments::ranks_in(department), "id"),
        (records, "s.id"),
        (states, "character_id"),
        (lockouts::matching(&sql!("TRUE")), "id"),
    ];
    let [ranks, records, states, lockouts] = checksums.read_together(host, "members", reads).await?;
    Ok(OurSide {
        ranks: departments::by_seniority(ranks.parse()?),
        records: staff::records_in(&records)?,
        states: states.parse()?,
        lockouts: lockouts.parse()?,
    })
}
