//! Taking back a weapon repair, whose journal is too large to pass through the core.

use super::Undo;
use crate::failure::Outcome;
use crate::store::journal::{self, Undoing, journal_is_gone};
use crate::store::repair::{self, RepairableTable};

pub async fn undo(&Undo { online, console, is_dry_run }: &Undo<'_>, undoing: Undoing, repaired: i64) -> Outcome {
    let (host, id) = (online.host, undoing.id);
    let target = repair::journalled_target(host, id).await?.ok_or_else(|| journal_is_gone(id))?;
    let table = RepairableTable::inspect(host, target).await?;
    if is_dry_run {
        let restorable = table.count_restorable(id).await?;
        console.say(&format!(
            "Would restore {restorable} of the {repaired} weapon row(s) of change {id}. Dry run: nothing was written."
        ));
        return Ok(());
    }
    table.restore(undoing, repaired).await?;
    let restored = journal::counted_rows(host, undoing.slot.id).await?;
    let verb = if restored > 0 { "Undid" } else { "Found nothing to undo of" };
    console.say(&format!("{verb} change {id}: restored {restored} weapon row(s)."));
    if repaired > restored {
        let left = repaired.saturating_sub(restored);
        console.warn(&format!("{left} row(s) have changed or gone since, and were left alone."));
    }
    Ok(())
}
