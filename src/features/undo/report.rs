//! What an undo did, and what it left.

use super::Undo;
use crate::rules::schema::tables::StaffColumn;
use crate::rules::undo::{ChangeKind, LeftJob, LoggedChange, PlannedUndo, UndoResult, name_of};
use crate::rules::{ChangeId, Edit};
use crate::store::history::HistoryEntry;

/// How many of the things that are restored are named.
const LISTED: usize = 50;

impl Undo<'_> {
    pub(super) async fn tell_of_one(
        &self,
        planned: &PlannedUndo,
        changes: &[LoggedChange],
        HistoryEntry { id, summary, .. }: &HistoryEntry,
    ) {
        let console = self.console;
        let verb = if self.is_dry_run { "Would undo" } else { "Undid" };
        let is_promotion = changes.iter().any(|change| change.kind == ChangeKind::SetAdmin);
        match &planned.results[..] {
            [(_, edit, UndoResult::Left(_))] => console.warn(&format!(
                "Found nothing to undo of change {id}: 1 row, {}, has changed or gone since, and was left alone.",
                name_of(edit)
            )),
            [(_, edit, result)] if is_promotion => {
                console.say(&format!("{verb} change {id}: {}.", demotion(edit, result)));
                if *result == UndoResult::RestoredWithoutRank {
                    console.warn("That rank no longer exists, so they now have none.");
                }
            }
            _ => {
                let verb = if planned.undone.is_empty() { "Found nothing to undo of" } else { verb };
                console.say(&format!("{verb} change {id}: {summary}."));
            }
        }
        self.list(planned).await;
        self.is_dry_run.then(|| console.say("Dry run: nothing was written."));
    }

    pub(super) async fn tell_of_many(&self, planned: &PlannedUndo, author: &str, own_id: Option<ChangeId>) {
        self.console.say(&match (planned.undone.len(), own_id) {
            (0, _) => format!("Found nothing to undo of the changes by {author}. Nothing was changed."),
            (count, None) => format!(
                "Would undo {count} change(s) by {author}; mdt_history --by lists them. Dry run: nothing was written."
            ),
            (count, Some(own_id)) => format!(
                "Undid {count} change(s) by {author}. If that was a mistake, mdt_undo {own_id} brings them back."
            ),
        });
        self.list(planned).await;
    }

    /// Names what is restored, and then what is not as it was.
    pub(super) async fn list(&self, PlannedUndo { restored, exceptions, left_jobs, .. }: &PlannedUndo) {
        let console = self.console;
        console.first_items(restored, LISTED);
        if let count @ 1.. = exceptions.len() + left_jobs.len() {
            console.warn(&format!("{count} thing(s) are not as they were before:"));
        }
        console.long_list(exceptions.iter().cloned().chain(left_jobs.iter().map(LeftJob::describe))).await;
    }
}

/// What undoing a promotion did to its record.
fn demotion(edit: &Edit, result: &UndoResult) -> String {
    let identifier = edit.get(StaffColumn::Identifier).unwrap_or_default();
    match (result, &edit.before) {
        (UndoResult::Removed, _) => {
            format!("removed the staff record that it made for {identifier}. Its department and rank stay")
        }
        (_, Some(before)) => format!(
            "{identifier} has their former rank and status ({}) again",
            before.get(StaffColumn::Status).unwrap_or_default()
        ),
        (_, None) => {
            format!("{identifier} is inactive and has no rank. The record stays, since it may hold data added since")
        }
    }
}
