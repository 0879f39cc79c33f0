//! An index or a `CHECK` of the owner's may refuse a name, a callsign or a badge. That must never block a recovery, so
//! a sync, an undo or a copy from the framework is then tried again without those details.

use crate::failure::{Failure, Outcome};
use crate::host::{Console, Host};
use crate::store::retry_conflicts;

/// Whether a change also writes the names, callsigns and badges of records.
#[derive(Clone, Copy, PartialEq)]
pub enum Details {
    Included,
    LeftOut,
}

/// Makes a change. If the database refuses one of its values, it makes it without the details, and says so: always
/// for a command, and only once for what the link does by itself.
pub async fn even_without_details<T>(
    host: &'static Host,
    is_command: bool,
    attempt: impl AsyncFn(Details) -> Outcome<T>,
) -> Outcome<T> {
    let refusal = match retry_conflicts(host, async || attempt(Details::Included).await).await {
        Err(Failure::Database(error)) if error.refuses_a_value() => error,
        outcome => return outcome,
    };
    let done = retry_conflicts(host, async || attempt(Details::LeftOut).await).await?;
    let reason = refusal.reason.lines().last().unwrap_or_default();
    if host.is_first_time(reason) || is_command {
        Console::resource(host).warn(&format!(
            "The database refused a name, a callsign or a badge, so this change has left all of those as they were: \
             {reason}. Give that person another one."
        ));
    }
    Ok(done)
}
