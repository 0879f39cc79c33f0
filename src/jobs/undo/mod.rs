//! `mdt_undo`.

mod repair;
mod report;

use self::report::UndoReport;
use crate::failure::{Outcome, fail};
use crate::host::{Console, retry_conflicts};
use crate::jobs::change::{Write, publish};
use crate::jobs::history;
use crate::rules::edit::Plan;
use crate::rules::ids::ChangeId;
use crate::rules::undo::LoggedChange;
use crate::state::online::{Online, warn_if_stale};
use crate::store::edits::Basis;
use crate::store::journal::{self, FIX_WEAPON_MODELS, KEPT_DAYS, KEPT_ENTRIES, Origin, RUN_MIGRATION, UNDO, Undoing};
use crate::store::{self, past, present, roster};

const ROWS_PER_TICK: usize = 250;

pub struct Undo<'a> {
    pub online: &'static Online,
    pub console: &'a Console,
    pub is_dry_run: bool,
}

impl Undo<'_> {
    pub async fn one(self, id: ChangeId) -> Outcome {
        self.in_turn(async |basis| self.attempt_one(id, basis).await).await
    }

    pub async fn all_by(self, typed: String) -> Outcome {
        let author = history::author(self.online, self.console, &typed).await?;
        self.in_turn(async |basis| {
            let past = past::by(self.online.host, &author).await?;
            if past.is_empty() {
                self.console.say(&format!(
                    "{typed} has no changes left to undo. If you expected some, look for the right name in \
                     mdt_history. Nothing was changed."
                ));
                return Ok(Plan::default());
            }
            let (mut plan, report) = self.rewind(&past, basis).await?;
            plan.summary = Some(format!("Undid {} change(s) by {}", report.undone.len(), author.name()));
            if !self.is_dry_run && !report.undone.is_empty() {
                self.commit(&plan, basis, &report.finished(), None).await?;
            }
            report.tell_of_many(&self, &author.name(), basis.slot.id).await;
            Ok(plan)
        })
        .await
    }

    async fn in_turn(&self, attempt: impl AsyncFn(&mut Basis) -> Outcome<Plan>) -> Outcome {
        let turn = self.online.tables.take_turn(self.console).await;
        self.console.doing("taking the change back");
        let plan = retry_conflicts(async || {
            attempt(&mut roster::basis(&self.online.host.union("undo head", &roster::basis_parts()).await?)?).await
        })
        .await?;
        drop(turn);
        if !self.is_dry_run {
            warn_if_stale(self.console, publish(self.online, &plan).await);
        }
        Ok(())
    }

    async fn attempt_one(&self, id: ChangeId, basis: &mut Basis) -> Outcome<Plan> {
        let host = self.online.host;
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
        let past = match &*entry.command {
            RUN_MIGRATION => fail!("Change {id} is a migration. Migrations only add, and are not undone."),
            UNDO if store::history::has_undone_an_undo(host, id).await? => {
                fail!("Change {id} took back an undo. To undo those changes after all, run that first mdt_undo again.")
            }
            FIX_WEAPON_MODELS => {
                return repair::undo(self, Undoing { id, slot: basis.slot }, entry.row_count)
                    .await
                    .map(|()| Plan::default());
            }
            _ => past::one(host, id).await?,
        };
        match (past.is_empty(), &*entry.command) {
            (true, UNDO) => {
                fail!("Change {id} cannot be undone. To make the undone change again, run its command again.")
            }
            (true, _) => return Err(journal::journal_is_gone(id)),
            (false, _) => {}
        }
        let (mut plan, report) = self.rewind(&past, basis).await?;
        let verb = if report.undone.is_empty() { "Found nothing to undo of" } else { "Undid" };
        plan.summary = Some(format!("{verb} change {id}"));
        if !self.is_dry_run {
            self.commit(
                &plan,
                basis,
                &report.finished(),
                report.undone.first().copied().filter(|_| entry.command == UNDO),
            )
            .await?;
        }
        report.tell_of_one(self, &entry).await;
        Ok(plan)
    }

    async fn rewind<'p>(&self, past: &'p [LoggedChange], basis: &mut Basis) -> Outcome<(Plan, UndoReport<'p>)> {
        let host = self.online.host;
        host.next_tick().await;
        let (mut rewind, mut report) =
            (present::undo_planner_for(host, past, &mut basis.seal).await?, UndoReport::default());
        let mut done = 0;
        for change in past {
            if !change.is_wanted {
                rewind.respect(change);
                continue;
            }
            for edit in change.reversible() {
                host.pace(done, ROWS_PER_TICK).await;
                report.add(change, edit, rewind.undo_edit(change, edit));
                done += 1;
            }
        }
        host.next_tick().await;
        Ok((rewind.into_plan(), report))
    }

    /// `reopened` is an undo that is itself undone.
    async fn commit(&self, plan: &Plan, basis: &Basis, undone: &[ChangeId], reopened: Option<ChangeId>) -> Outcome {
        let marks = reopened.map(journal::reopen).into_iter().chain(journal::mark_undone(undone, basis.slot.id));
        Write { online: self.online, origin: &Origin::console(UNDO), basis, only_grants: false }
            .commit(plan, marks.collect())
            .await
    }
}
