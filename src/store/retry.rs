//! Trying a change again when another writer got in first.

use crate::failure::{DatabaseError, Outcome};
use crate::host::Host;
use crate::sql::sql;

/// The attempts for a conflict that no other server's change explains, such as one with a unique index of the owner's.
const ATTEMPTS: usize = 4;
/// How long to go on losing races to another server.
const RACING_MS: i64 = 30_000;
const LONGEST_PAUSE_MS: u64 = 150;

/// Runs `attempt` until it ends in anything but a conflict, or is given up on. An attempt is not counted if the history
/// has grown meanwhile, since then it only lost a race.
pub async fn retry_conflicts<T>(host: &Host, attempt: impl AsyncFn() -> Outcome<T>) -> Outcome<T> {
    let give_up_at = host.clock_ms().saturating_add(RACING_MS);
    let mut failures = 0;
    let mut latest_entry = None;
    loop {
        let outcome = attempt().await;
        if !outcome.as_ref().is_err_and(|failure| failure.database().is_some_and(DatabaseError::is_worth_retrying)) {
            return outcome;
        }
        let latest: Option<i64> =
            host.value("latest change", sql!("(SELECT MAX(id) FROM vx_mdt_history)")).await.unwrap_or(None);
        failures = if std::mem::replace(&mut latest_entry, latest) == latest { failures + 1 } else { 1 };
        if failures == ATTEMPTS || host.clock_ms() > give_up_at {
            return outcome;
        }
        // Without a random pause, the server that is a little slower would lose every time.
        host.sleep(i32::try_from(host.random() % LONGEST_PAUSE_MS).unwrap_or_default()).await;
    }
}
