//! `mdt_undo`.

use crate::failure::{Outcome, fail};
use crate::host::{Console, Host, WRITE_DEADLINE, retry_conflicts};
use crate::rules::ids::ChangeId;
use crate::rules::staff::Status;
use crate::state::online::{Online, warn_if_stale};
use crate::store::journal::{self, FIX_WEAPON_MODELS, KEPT_ENTRIES, RETIREMENT, RUN_MIGRATION, SET_ADMIN, Undoing};
use crate::store::promotion;
use crate::store::repair::{self, Checked};

pub async fn run(online: &'static Online, console: &Console, id: ChangeId, is_dry_run: bool) -> Outcome {
    let _turn = online.tables.take_turn(console).await;
    console.doing("taking the change back");
    retry_conflicts(async || attempt(online, console, id, is_dry_run).await).await
}

async fn attempt(online: &'static Online, console: &Console, id: ChangeId, is_dry_run: bool) -> Outcome {
    let undoing = Undoing { id, own_id: journal::next_id(online.host).await? };
    let Some(entry) = journal::entry(online.host, id).await? else {
        fail!("There is no change {id}. mdt_history lists them; the latest {KEPT_ENTRIES} are kept.");
    };
    if let Some(by) = entry.undone_by {
        console.say(&format!("Change {id} was already undone, by change {by}. Nothing was changed."));
        return Ok(());
    }
    match &*entry.command {
        SET_ADMIN => undo_promotion(online, console, undoing, is_dry_run).await,
        FIX_WEAPON_MODELS => undo_repair(online.host, console, undoing, entry.row_count, is_dry_run).await,
        RUN_MIGRATION => fail!("Change {id} is a migration. Migrations only add, and are not undone."),
        RETIREMENT => fail!("Change {id} retired the records of a deleted character, and cannot be undone."),
        _ => fail!("Change {id} cannot be undone. To make the undone change again, run its command again."),
    }
}

async fn undo_repair(
    host: &'static Host,
    console: &Console,
    undoing: Undoing,
    repaired: i64,
    is_dry_run: bool,
) -> Outcome {
    let target = repair::journalled_target(host, undoing.id).await?.ok_or_else(|| undoing.journal_is_gone())?;
    let (table, id) = (Checked::inspect(host, target).await?, undoing.id);
    if is_dry_run {
        let restorable = table.count_restorable(id).await?;
        console.say(&format!(
            "Would restore {restorable} of the {repaired} weapon row(s) of change {id}. Dry run: nothing was written."
        ));
        return Ok(());
    }
    table.restore(undoing, repaired).await?;
    let restored = journal::counted_rows(host, undoing.own_id).await?;
    let verb = if restored > 0 { "Undid" } else { "Found nothing to undo of" };
    console.say(&format!("{verb} change {id}: restored {restored} weapon row(s)."));
    if repaired > restored {
        console.warn(&format!(
            "{} row(s) have changed or gone since, and were left alone.",
            repaired.saturating_sub(restored)
        ));
    }
    Ok(())
}

/// A department or rank that it made stays, since others may be using it by now.
async fn undo_promotion(online: &'static Online, console: &Console, undoing: Undoing, is_dry_run: bool) -> Outcome {
    let (host, id) = (online.host, undoing.id);
    let before = promotion::journalled(host, id).await?.ok_or_else(|| undoing.journal_is_gone())?;
    let identifier = &before.identifier;
    let (reversal, result) = match (before.was_created, &before.old_status) {
        (true, _) if before.is_bare => (
            before.delete(),
            format!("removed the staff record that it made for {identifier}. Its department and rank stay"),
        ),
        (true, _) => (
            before.set_back(&Status::Inactive),
            format!("{identifier} is inactive and has no rank. The record stays, since it may hold data added since"),
        ),
        (false, Some(status)) => {
            (before.set_back(status), format!("{identifier} has their former rank and status ({status}) again"))
        }
        (false, None) => return Err(undoing.journal_is_gone()),
    };
    if is_dry_run {
        console.say(&format!(
            "Would undo change {id}, unless the record has changed since: {result}. Dry run: nothing was written."
        ));
        return Ok(());
    }
    if let Err(error) = host.transaction("undo promotion", undoing.transaction(reversal), WRITE_DEADLINE).await {
        online.distrust_after(identifier, &error);
        return Err(error.into_failure(!before.lacks_rollback));
    }
    warn_if_stale(console, online.reload_character(identifier).await);

    if journal::counted_rows(host, undoing.own_id).await? == 0 {
        console.warn(&format!("Found nothing to undo of change {id}: 1 row, the staff record of {identifier}, has changed or gone since, and was left alone."));
        return Ok(());
    }
    console.say(&format!("Undid change {id}: {result}."));
    if before.surviving_rank_id != before.old_rank_id {
        console.warn("That rank no longer exists, so they now have none.");
    }
    online.announce_rank(identifier, before.department_id, Some(before.new_rank_id), before.surviving_rank_id);
    Ok(())
}
