//! The characters who are locked out.

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::roster::lockout::Lockout;
use crate::rules::schema::tables::LOCKOUTS;
use crate::sql::{Select, Sql, sql};
use crate::store::checksums::Checksums;
use crate::store::rows;

pub fn matching(condition: &Sql) -> Select {
    rows::matching(&LOCKOUTS, condition)
}

pub async fn all(host: &Host) -> Outcome<Vec<Lockout>> {
    Ok(host.pages("lockouts", matching(&sql!("TRUE")), "id").all().await?)
}

/// Reads them all, for a change that depends on them. There are few, and an account may cover any character.
pub async fn read_checked(host: &Host, checksums: &mut Checksums) -> Outcome<Vec<Lockout>> {
    checksums.read(host, "lockouts", matching(&sql!("TRUE")), "id").await
}
