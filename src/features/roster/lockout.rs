//! `mdt_lockout`.

use super::RosterCommand;
use crate::failure::Outcome;
use crate::features::characters::identify::{accounts_of, characters_of, identify, stored_account, typed_account};
use crate::features::characters::members::is_linked;
use crate::rules::Character;
use crate::rules::change::Change;
use crate::rules::characters::{Subject, trim_pasted};
use crate::rules::roster::lockout::Account;
use crate::state::{State, warn_if_stale};
use crate::store::{departments, lockouts};
use crate::text::{join, quoted_if_spaced, same_ignoring_case};

pub async fn start(command: RosterCommand<'_>, typed: String) -> Outcome {
    let RosterCommand { state, console, .. } = command;
    let turn = command.turn().await?;
    let is_unknown;
    let account = if let Some(account) = typed_account(state, &typed).await? {
        is_unknown = account.characters.iter().all(|character| character.accounts.is_empty());
        account
    } else {
        let subject = identify(state, console, &typed).await?;
        command.refuse_part_of_a_name(&subject).await?;
        is_unknown = subject.warning.is_some();
        account_of(state, subject).await?
    };
    let applied = command.apply(turn, Change::LockOut(account.clone())).await?;
    warn_if_stale(console, applied.published);
    let id = account.characters.first().map(|named| quoted_if_spaced(&named.id.0)).unwrap_or_default();
    if is_unknown {
        console.warn(&format!("No character has the id {id}, so this may have locked out nobody. Check its spelling."));
        if account.keys.is_empty() {
            console
                .say("If that character has been deleted, lock out the player's licence: mdt_lockout license:<theirs>");
        }
    }
    let is_theirs = |job: &String| {
        applied.snapshot.records.iter().any(|record| record.job == *job)
            || account.characters.iter().any(|character| character.has_job(job))
    };
    let jobs = join(unlinked_jobs(state).await?.into_iter().filter(is_theirs), ", ");
    if !jobs.is_empty() && state.bridges.has_framework() {
        console.warn(&format!(
            "Not linked: {jobs}. Their job there is untouched in the framework, so take it away with the framework's \
             own command."
        ));
    }
    if applied.plan.is_journalled() && !account.keys.is_empty() && state.bridges.has_framework() {
        console.say("A lockout covers the player, and so also any new character of theirs.");
    }
    if applied.plan.is_journalled() && !command.is_dry_run {
        console.say(&format!(
            "To take back what was done, see mdt_history and run mdt_rollback <job> <when>. To end the lockout, run: \
             mdt_lockout {id} --off"
        ));
    }
    Ok(())
}

pub async fn end(command: RosterCommand<'_>, typed: String) -> Outcome {
    let RosterCommand { state, console, .. } = command;
    let turn = command.turn().await?;
    // Their characters may have been deleted since, and the lockout must stay within reach.
    let stored = lockouts::all(state.host).await?;
    let licence = stored_account(state, trim_pasted(&typed));
    let of_character = stored.iter().find(|lockout| lockout.character_id.is(&typed));
    let of_licence = stored.iter().find(|lockout| licence.is_some() && lockout.account == licence);
    let account = if let Some(lockout) = of_character.or(of_licence) {
        Account { keys: Vec::new(), characters: vec![Character::unknown(lockout.character_id.clone())] }
    } else if let Some(account) = typed_account(state, &typed).await? {
        account
    } else {
        let mut account = account_of(state, identify(state, console, &typed).await?).await?;
        // A lockout of version 1.2 is one character's alone, and is not ended by naming another.
        account.characters.truncate(1);
        account
    };
    let applied = command.apply(turn, Change::EndLockout(account.clone())).await?;
    warn_if_stale(console, applied.published);
    if applied.plan.is_journalled() && !command.is_dry_run {
        let id = account.characters.first().map(|named| quoted_if_spaced(&named.id.0)).unwrap_or_default();
        console.say(&format!(
            "Their records count again. A job that was taken away stays away, until you run: mdt_setrank {id} <job> \
             <rank>"
        ));
    }
    Ok(())
}

async fn account_of(state: &State, subject: Subject) -> Outcome<Account> {
    let Subject { identifier, name, job, work, .. } = subject;
    let keys = accounts_of(state, &identifier).await?;
    let named = Character { id: identifier, name, job, work, accounts: keys.clone() };
    let others = characters_of(state, &keys).await?.into_iter().filter(|other| !other.id.is(&named.id.0));
    let characters: Vec<_> = [named.clone()].into_iter().chain(others).collect();
    let keys = keys.into_iter().chain(characters.iter().flat_map(|character| character.accounts.clone())).collect();
    Ok(Account { keys, characters })
}

/// The jobs of the departments that are not linked, those too that only the config has.
async fn unlinked_jobs(state: &State) -> Outcome<Vec<String>> {
    let stored = departments::all(state.host).await?;
    let config = state.settings.get();
    let is_stored = |job: &String| stored.iter().any(|department| same_ignoring_case(&department.job, job));
    let unlinked = stored.iter().filter(|department| !is_linked(state, department)).map(|department| &department.job);
    let unmade = config.departments.iter().map(|department| &department.job).filter(|job| !is_stored(job));
    Ok(unlinked.chain(unmade).cloned().collect())
}
