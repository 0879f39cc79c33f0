//! The migration's last write: default data, and the record of what was done.

use super::inspection::Inspection;
use crate::failure::{DatabaseProblem, Outcome, fail};
use crate::features::discord::announce;
use crate::host::WRITE_DEADLINE_MS;
use crate::rules::Charge;
use crate::rules::migration::MigrationStep;
use crate::rules::schema::VERSION;
use crate::rules::schema::tables::VERSIONS;
use crate::state::State;
use crate::store::charges;
use crate::store::journal::{self, NewEntry, Origin};
use crate::text::join;

/// Saves the charges, the version record and the history entry in one transaction, and gives how many charges it added.
pub async fn seed_and_record(
    state: &'static State,
    origin: &Origin,
    inspection: &Inspection,
    done: &[MigrationStep],
    defaults: &[Charge],
    is_complete: bool,
) -> Outcome<usize> {
    let host = state.host;
    let can_list = journal::TABLES.iter().all(|table| inspection.plan.is_usable(table));
    // If another server adds the charges after this read, it takes this id and our transaction is refused.
    let next = if can_list { Some(journal::next_entry(host).await?) } else { None };
    let missing = charges::missing(host, defaults).await?;
    let mut statements = if inspection.may_lack_codes() { charges::restore_codes(&missing) } else { Vec::new() };
    statements.extend(charges::insert(&missing));
    let mut summary: Vec<_> = done.iter().map(MigrationStep::result).collect();
    summary.splice(..0, (!missing.is_empty()).then(|| format!("Added {} default charge(s)", missing.len())));
    if is_complete && !inspection.is_recorded && inspection.plan.is_usable(&VERSIONS) {
        statements.push(journal::record_version());
        summary.insert(0, format!("Brought the database to version {VERSION}"));
    }
    let entry = next.filter(|_| !summary.is_empty()).map(|next| NewEntry::new(next, origin, join(summary, "; ")));
    statements.splice(..0, entry.iter().flat_map(NewEntry::open));
    if !statements.is_empty() {
        host.transaction("seed", statements, WRITE_DEADLINE_MS).await.map_err(|error| {
            let is_plain = matches!(error.problem, DatabaseProblem::Unreachable | DatabaseProblem::Conflict);
            if is_plain { error } else { error.with_heading("The charges and the version record were not saved") }
        })?;
    }
    if let Some(entry) = entry {
        announce(state, &entry.saved());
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
