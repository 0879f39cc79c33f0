//! `mdt_undo`.

mod repair;
mod report;

use self::report::UndoReport;
use crate::failure::{Outcome, fail};
use crate::host::Console;
use crate::jobs::commit::{Commit, publish};
use crate::jobs::history;
use crate::rules::undo::LoggedChange;
use crate::rules::{ChangeId, Plan};
use crate::state::{State, Turn, warn_if_stale};
use crate::store::journal::{self, FIX_WEAPON_MODELS, KEPT_DAYS, KEPT_ENTRIES, NextEntry, Origin, RUN_MIGRATION, UNDO};
use crate::store::{self, Checksums, retry_conflicts};

pub struct Undo<'a> {
    pub state: &'static State,
    pub console: &'a Console,
    pub is_dry_run: bool,
}

/// What undoing some changes would do.
struct PlannedUndo<'a> {
    plan: Plan,
    checksums: Checksums,
    report: UndoReport<'a>,
}

impl Undo<'_> {
    pub async fn one(self, id: ChangeId) -> Outcome {
        let turn = self.state.queue.console_turn(self.console).await?;
        self.run(turn, async |turn, next| self.attempt_one(turn, next, id).await).await
    }

    pub async fn all_by(self, typed: String) -> Outcome {
        let turn = self.state.queue.console_turn(self.console).await?;
        let author = history::author(self.state, self.console, &typed).await?;
        self.run(turn, async |turn, next| {
            let changes = store::undo::changes_by(self.state.host, &author).await?;
            if changes.is_empty() {
                self.console.say(&format!(
                    "{typed} has no changes left to undo. If you expected some, look for the right name in \
                     mdt_history. Nothing was changed."
                ));
                return Ok(Plan::default());
            }
            let mut planned = self.plan(&changes).await?;
            planned.plan.summary =
                Some(format!("Undid {} change(s) by {}", planned.report.undone.len(), author.name()));
            if !self.is_dry_run && !planned.report.undone.is_empty() {
                self.commit(turn, next, &planned, None).await?;
            }
            planned.report.tell_of_many(&self, &author.name(), next.id).await;
            Ok(planned.plan)
        })
        .await
    }

    /// Each attempt reads its history id first, so that it is refused if another server undoes anything meanwhile.
    async fn run(&self, turn: Turn, attempt: impl AsyncFn(&Turn, NextEntry) -> Outcome<Plan>) -> Outcome {
        let host = self.state.host;
        self.console.doing("taking the change back");
        let plan = retry_conflicts(host, async || attempt(&turn, journal::next_entry(host).await?).await).await?;
        if !self.is_dry_run {
            warn_if_stale(self.console, publish(self.state, turn, &plan).await);
        }
        Ok(())
    }

    async fn attempt_one(&self, turn: &Turn, next: NextEntry, id: ChangeId) -> Outcome<Plan> {
        let host = self.state.host;
        let Some(entry) = store::history::entry(host, id).await? else {
            fail!(
                "There is no change {id}. mdt_history lists them; the latest {KEPT_ENTRIES} are kept, and all of the \
                 last {KEPT_DAYS} days."
            );
        };
        if let Some(by) = entry.undone_by {
            self.console.say(&format!("Change {id} was already undone, by change {by}. Nothing was changed."));
            return Ok(Plan::default());
        }
        let changes = match &*entry.command {
            RUN_MIGRATION => fail!("Change {id} is a migration. Migrations only add, and are not undone."),
            UNDO if store::history::has_undone_an_undo(host, id).await? => {
                fail!("Change {id} took back an undo. To undo those changes after all, run that first mdt_undo again.")
            }
            FIX_WEAPON_MODELS => return repair::undo(self, id, entry.row_count).await.map(|()| Plan::default()),
            _ => store::undo::one_change(host, id).await?,
        };
        match (changes.is_empty(), &*entry.command) {
            (true, UNDO) => {
                fail!("Change {id} cannot be undone. To make the undone change again, run its command again.")
            }
            (true, _) => return Err(journal::journal_is_gone(id)),
            (false, _) => {}
        }
        let mut planned = self.plan(&changes).await?;
        let undone = planned.report.undone.first().copied();
        let verb = if undone.is_none() { "Found nothing to undo of" } else { "Undid" };
        planned.plan.summary = Some(format!("{verb} change {id}"));
        if !self.is_dry_run {
            self.commit(turn, next, &planned, undone.filter(|_| entry.command == UNDO)).await?;
        }
        planned.report.tell_of_one(self, &entry).await;
        Ok(planned.plan)
    }

    async fn plan<'a>(&self, changes: &'a [LoggedChange]) -> Outcome<PlannedUndo<'a>> {
        let (mut checksums, mut report) = (Checksums::default(), UndoReport::default());
        let mut planner = store::undo::planner_for(self.state.host, changes, &mut checksums).await?;
        for change in changes {
            if change.is_wanted {
                change
                    .edits_to_undo()
                    .into_iter()
                    .for_each(|edit| report.add(change, edit, planner.undo_edit(change, edit)));
            } else {
                planner.keep(change);
            }
        }
        Ok(PlannedUndo { plan: planner.into_plan(), checksums, report })
    }

    /// Saves the undo, and marks what it has taken back. `reopened` is an earlier undo that this one takes back.
    async fn commit(
        &self,
        turn: &Turn,
        next: NextEntry,
        planned: &PlannedUndo<'_>,
        reopened: Option<ChangeId>,
    ) -> Outcome {
        let PlannedUndo { plan, checksums, report } = planned;
        let marks = reopened.map(journal::reopen).into_iter().chain(journal::mark_undone(&report.finished(), next.id));
        Commit { next, origin: &Origin::console(UNDO), checksums, plan, only_grants: false }
            .write(self.state, turn, marks.collect())
            .await
    }
}
