//! The migration's last write: default data, and the record of what was done.

use super::inspection::Inspection;
use crate::failure::{DatabaseProblem, Failure, Outcome, fail};
use crate::host::{Host, WRITE_DEADLINE};
use crate::rules::charges::Charge;
use crate::rules::migration::MigrationStep;
use crate::rules::schema::VERSION;
use crate::rules::schema::tables::VERSIONS;
use crate::sql::sql;
use crate::store::charges;
use crate::store::journal::{self, NewEntry, Origin};
use crate::text::join;

/// One transaction for the charges, the version record and the history entry. Gives the number of charges added.
pub async fn seed_and_record(
    host: &Host,
    origin: &Origin,
    inspection: &Inspection,
    done: &[MigrationStep],
    defaults: &[Charge],
    is_complete: bool,
) -> Outcome<usize> {
    let can_list = journal::TABLES.iter().all(|table| inspection.plan.is_usable(table));
    // Read first: if another server adds the charges after this, it takes this id and the transaction is refused.
    let slot = if can_list { Some(journal::next_entry(host).await?) } else { None };
    let missing = charges::missing(host, defaults).await?;
    let mut statements = if inspection.may_lack_codes() { charges::restore_codes(&missing) } else { Vec::new() };
    statements.extend(charges::insert(host, &missing).await);
    let mut summary: Vec<_> = done.iter().map(MigrationStep::result).collect();
    summary.splice(..0, (!missing.is_empty()).then(|| format!("Added {} default charge(s)", missing.len())));
    if is_complete && !inspection.is_recorded && inspection.plan.is_usable(&VERSIONS) {
        statements.push(sql!("INSERT IGNORE INTO vx_mdt_versions (version) VALUES ({})", VERSION).strict());
        summary.insert(0, format!("Brought the database to version {VERSION}"));
    }
    if let Some(slot) = slot.filter(|_| !summary.is_empty()) {
        statements.splice(..0, NewEntry::new(slot, origin, join(summary, "; ")).open());
    }
    if !statements.is_empty() {
        host.transaction("seed", statements, WRITE_DEADLINE).await.map_err(|error| match error.problem {
            DatabaseProblem::Unreachable | DatabaseProblem::Conflict => Failure::from(error),
            problem => Failure::of_database(
                format!("The charges and the version record were not saved: {}. {}", error.reason, error.advice()),
                problem,
            ),
        })?;
    }
    if !missing.is_empty()
        && let ignored @ [first, ..] = &charges::missing(host, defaults).await?[..]
    {
        fail!(
            "The database ignored {} default charge(s), such as {}. Look for codes that differ only in accents, or \
             for a unique index or foreign key of your own on vx_mdt_charges.",
            ignored.len(),
            first.code
        );
    }
    Ok(missing.len())
}
