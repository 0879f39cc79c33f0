//! `mdt_lockout`.

use crate::failure::Outcome;
use crate::jobs::identify::identify;
use crate::jobs::members::is_linked;
use crate::jobs::roster::RosterCommand;
use crate::rules::roster::Change;
use crate::state::warn_if_stale;
use crate::store::{departments, lockouts};
use crate::text::{join, quoted_if_spaced, same_ignoring_case};

pub async fn start(command: RosterCommand<'_>, character: String) -> Outcome {
    let RosterCommand { state, console, .. } = command;
    let turn = command.turn().await?;
    let subject = identify(state, console, &character).await?;
    command.refuse_part_of_a_name(&subject).await?;
    let (stored, config) = (departments::all(state.host).await?, state.settings.get());
    let is_stored = |job: &String| stored.iter().any(|department| same_ignoring_case(&department.job, job));
    let unlinked = stored.iter().filter(|department| !is_linked(state, department)).map(|department| &department.job);
    let unlinked =
        unlinked.chain(config.departments.iter().map(|department| &department.job).filter(|job| !is_stored(job)));
    let applied = command.apply(turn, Change::LockOut(subject.clone())).await?;
    warn_if_stale(console, applied.published);
    if subject.warning.is_some() {
        console.warn(&format!(
            "No character has the id {}, so this may have locked out nobody. Check its spelling.",
            subject.identifier
        ));
    }
    let is_theirs = |job: &&String| {
        applied.snapshot.records.iter().any(|record| record.job == **job)
            || (subject.job.is_some() && !subject.lacks_job(job))
    };
    let jobs = join(unlinked.filter(is_theirs), ", ");
    if !jobs.is_empty() && state.bridges.has_framework() {
        console.warn(&format!(
            "Not linked: {jobs}. Their job there is untouched in the framework, so take it away with the framework's \
             own command."
        ));
    }
    if applied.plan.is_journalled() && !command.is_dry_run {
        let id = quoted_if_spaced(&subject.identifier.0);
        console.say(&format!(
            "To take back what was done, see mdt_history and run mdt_rollback <job> <when>. To end the lockout, run: \
             mdt_lockout {id} --off"
        ));
    }
    Ok(())
}

pub async fn end(command: RosterCommand<'_>, character: String) -> Outcome {
    let RosterCommand { state, console, .. } = command;
    let turn = command.turn().await?;
    // The character may have been deleted since, and the lockout must stay within reach.
    let stored = lockouts::all(state.host).await?.into_iter().find(|lockout| lockout.character_id.is(&character));
    let id = match stored {
        Some(lockout) => lockout.character_id,
        None => identify(state, console, &character).await?.identifier,
    };
    let applied = command.apply(turn, Change::EndLockout(id.clone())).await?;
    warn_if_stale(console, applied.published);
    if applied.plan.is_journalled() && !command.is_dry_run {
        let id = quoted_if_spaced(&id.0);
        console.say(&format!(
            "Their records count again. A job that was taken away stays away, until you run: mdt_setrank {id} <job> \
             <rank>"
        ));
    }
    Ok(())
}
