//! The characters who are locked out.

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::lockout::Lockout;
use crate::rules::schema::tables::LOCKOUTS;
use crate::sql::{Select, Sql, sql};
use crate::store::rows;

pub fn matching(condition: &Sql) -> Select {
    rows::matching(&LOCKOUTS, condition)
}

pub async fn all(host: &Host) -> Outcome<Vec<Lockout>> {
    Ok(host.pages("lockouts", matching(&sql!("TRUE")), "id").all().await?)
}
