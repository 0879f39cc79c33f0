//! What an undo did, and what it left.

use std::collections::HashSet;

use super::Undo;
use crate::rules::schema::tables::StaffColumn;
use crate::rules::undo::{ChangeKind, LoggedChange, UndoResult, name_of};
use crate::rules::{ChangeId, Edit};
use crate::store::history::HistoryEntry;

#[derive(Default)]
pub struct UndoReport<'a> {
    /// The changes of which at least a part was taken back.
    pub undone: Vec<ChangeId>,
    results: Vec<(&'a LoggedChange, &'a Edit, UndoResult)>,
}

impl<'a> UndoReport<'a> {
    pub fn add(&mut self, change: &'a LoggedChange, edit: &'a Edit, result: UndoResult) {
        if !matches!(result, UndoResult::Left | UndoResult::AlreadyUndone) && self.undone.last() != Some(&change.id) {
            self.undone.push(change.id);
        }
        self.results.push((change, edit, result));
    }

    /// The changes that are wholly undone. One of which a row was left stays open, so that it can be taken back later.
    pub fn finished(&self) -> Vec<ChangeId> {
        let left = self.results.iter().filter(|(.., result)| *result == UndoResult::Left);
        let unfinished: HashSet<_> = left.map(|(change, ..)| change.id).collect();
        self.undone.iter().copied().filter(|id| !unfinished.contains(id)).collect()
    }

    pub async fn tell_of_one(&self, undo: &Undo<'_>, HistoryEntry { id, summary, .. }: &HistoryEntry) {
        let (console, verb) = (undo.console, if undo.is_dry_run { "Would undo" } else { "Undid" });
        match self.results[..] {
            [(_, edit, UndoResult::Left)] => console.warn(&format!(
                "Found nothing to undo of change {id}: 1 row, {}, has changed or gone since, and was left alone.",
                name_of(edit)
            )),
            [(LoggedChange { kind: ChangeKind::Promotion, .. }, edit, result)] => {
                console.say(&format!("{verb} change {id}: {}.", demotion(edit, result)));
                if result == UndoResult::RestoredWithoutRank {
                    console.warn("That rank no longer exists, so they now have none.");
                }
            }
            _ => {
                let verb = if self.undone.is_empty() { "Found nothing to undo of" } else { verb };
                console.say(&format!("{verb} change {id}: {summary}."));
                self.list_exceptions(undo).await;
            }
        }
        undo.is_dry_run.then(|| console.say("Dry run: nothing was written."));
    }

    pub async fn tell_of_many(&self, undo: &Undo<'_>, author: &str, own_id: ChangeId) {
        let (console, count) = (undo.console, self.undone.len());
        console.say(&match (count, undo.is_dry_run) {
            (0, _) => format!("Found nothing to undo of the changes by {author}. Nothing was changed."),
            (_, true) => format!(
                "Would undo {count} change(s) by {author}; mdt_history --by lists them. Dry run: nothing was written."
            ),
            (_, false) => format!(
                "Undid {count} change(s) by {author}. If that was a mistake, mdt_undo {own_id} brings them back."
            ),
        });
        self.list_exceptions(undo).await;
    }

    async fn list_exceptions(&self, undo: &Undo<'_>) {
        let remark = |result| match result {
            UndoResult::Restored | UndoResult::Removed | UndoResult::AlreadyUndone => None,
            UndoResult::RestoredWithoutRank => Some("gets no rank, since the one that it had is gone"),
            UndoResult::Disabled => {
                Some("stays, since it may hold data added since, and is no longer active or linked")
            }
            UndoResult::Left => Some("is left alone, since it has been changed, deleted or put to use since"),
        };
        let exceptions: Vec<_> = self
            .results
            .iter()
            .filter_map(|(change, edit, result)| Some((change.id, edit, remark(*result)?)))
            .collect();
        if !exceptions.is_empty() {
            undo.console.warn(&format!("{} row(s) are not as they were before:", exceptions.len()));
        }
        undo.console
            .long_list(
                exceptions.into_iter().map(|(id, edit, remark)| format!("Change {id}: {} {remark}.", name_of(edit))),
            )
            .await;
    }
}

/// What undoing a promotion did to its record.
fn demotion(edit: &Edit, result: UndoResult) -> String {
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
