//! `mdt_rollback`: a department as it was, whoever has changed it since.

use super::Undo;
use crate::failure::{Outcome, fail};
use crate::jobs::change::take_in;
use crate::jobs::members;
use crate::rules::undo::{ChangeKind, LoggedChange, Moment, confine, last_linking};
use crate::rules::{ChangeId, Department, Plan};
use crate::state::Turn;
use crate::store::undo::UndoScope;
use crate::store::{self, Checksums, departments, history};
use crate::text::quoted_if_spaced;

impl Undo<'_> {
    pub async fn roll_back(self, job: String, moment: Moment) -> Outcome {
        let (state, turn) = (self.state, self.state.queue.console_turn(self.console).await?);
        let department = departments::with_job(state.host, &job).await?;
        let first = self.first_change(&department, moment).await?;
        let mut unsaved = None;
        if members::is_linked(state, &department) {
            self.console.doing("comparing the department with the framework");
            if self.is_dry_run {
                unsaved = self.offline_changes(&department).await?;
            } else {
                take_in(state, &turn, department.id, None).await?;
            }
        } else if state.bridges.has_framework() {
            self.console.warn(&format!("{} is not linked, so the framework's jobs are untouched.", department.job));
        }
        self.run(turn, async |turn| self.attempt_rollback(turn, &department, first, unsaved.clone()).await).await
    }

    async fn first_change(&self, department: &Department, moment: Moment) -> Outcome<ChangeId> {
        let host = self.state.host;
        if let Some(first) = history::first_since(host, moment).await? {
            return Ok(first);
        }
        let Some(oldest) = history::oldest(host).await? else {
            fail!("No changes are on record. Nothing was changed.")
        };
        if matches!(moment, Moment::Before(id) if id > oldest.id) {
            fail!("There is no such change. mdt_history lists them. Nothing was changed.");
        }
        fail!(
            "The history does not go back that far: it starts with change {}, at {}. Choose a later time, or the id \
             of the first change to take back from mdt_history: mdt_rollback {} <id>. Nothing was changed.",
            oldest.id,
            oldest.created_at,
            quoted_if_spaced(&department.job)
        )
    }

    /// The changes of job that a real rollback would take in first, as one change that is not in the history.
    async fn offline_changes(&self, department: &Department) -> Outcome<Option<LoggedChange>> {
        let link = members::read(self.state, department, None, &mut Checksums::default()).await?;
        let jobs = link.members.iter().filter_map(|member| member.catch_up(department, &link.ladder)?.job_change);
        let (id, department_id, jobs) = (ChangeId(i64::MAX), Some(department.id), jobs.collect());
        let change =
            LoggedChange { id, kind: ChangeKind::Import, department_id, edits: Vec::new(), jobs, is_partial: false };
        Ok(Some(change).filter(|_| link.is_behind()))
    }

    async fn attempt_rollback(
        &self,
        turn: &Turn,
        department: &Department,
        first: ChangeId,
        unsaved: Option<LoggedChange>,
    ) -> Outcome<Plan> {
        let (scope, job) = (UndoScope::Since(department.id, first), &department.job);
        let mut changes = store::undo::changes(self.state.host, &scope).await?;
        if let Some(linking) = last_linking(&changes, department.id).filter(|_| department.is_linked) {
            let job = quoted_if_spaced(job);
            fail!(
                "{job} was linked by change {linking}, and its jobs before that are not on record. To take back all \
                 that came after it, run: mdt_rollback {job} {}. Nothing was changed.",
                linking.0 + 1
            );
        }
        changes.splice(..0, unsaved);
        confine(&mut changes, department.id);
        let (mut planned, checksums) = self.plan(turn, &scope, &changes).await?;
        if planned.restored.is_empty() {
            self.console.say(&format!("Found nothing to roll back in {job} since then. Nothing was changed."));
            self.list(&planned).await;
            return Ok(Plan::default());
        }
        let rolled_back = format!("{job} back to before change {first}, over {} change(s)", planned.undone.len());
        (planned.plan.summary, planned.plan.department_id) =
            (Some(format!("Rolled {rolled_back}")), Some(department.id));
        self.console.say(&match self.commit(turn, &changes, &planned, &checksums).await? {
            Some(own_id) => format!("Rolled {rolled_back}. If that was a mistake, mdt_undo {own_id} brings them back."),
            None => format!("Would roll {rolled_back}. Dry run: nothing was written."),
        });
        self.list(&planned).await;
        Ok(planned.plan)
    }
}
