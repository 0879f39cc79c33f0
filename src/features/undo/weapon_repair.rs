//! Taking back a weapon repair.

use super::Undo;
use crate::failure::Outcome;
use crate::features::discord::announce;
use crate::rules::ChangeId;
use crate::store::journal::journal_is_gone;
use crate::store::weapon_repair::{self, RepairableTable};

pub async fn undo(&Undo { state, console, is_dry_run }: &Undo<'_>, id: ChangeId, repaired: i64) -> Outcome {
    let target = weapon_repair::journalled_target(state.host, id).await?.ok_or_else(|| journal_is_gone(id))?;
    let table = RepairableTable::inspect(state.host, target).await?;
    if is_dry_run {
        let restorable = table.count_restorable(id).await?;
        console.say(&format!(
            "Would restore {restorable} of the {repaired} weapon row(s) of change {id}. Dry run: nothing was written."
        ));
        return Ok(());
    }
    let restored_before = table.count_restored(id).await?;
    let restored = table.restore(id, repaired, |change| announce(state, change)).await?;
    let verb = if restored > 0 { "Undid" } else { "Found nothing to undo of" };
    console.say(&format!("{verb} change {id}: restored {restored} weapon row(s)."));
    if let left @ 1.. = repaired.saturating_sub(restored).saturating_sub(restored_before) {
        console.warn(&format!("{left} row(s) have changed or gone since, and were left alone."));
    }
    Ok(())
}
