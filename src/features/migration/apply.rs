//! Runs a plan's DDL. DDL does not roll back, so only a fresh inspection says what is done.

use super::{Inspection, Migration};
use crate::failure::{DatabaseError, DatabaseProblem, Outcome, Queried};
use crate::host::Console;
use crate::rules::migration::{DatabaseServer, MigrationScope, MigrationStep, SchemaAction, leftover_files};
use crate::text::join;

const DDL_DEADLINE_MS: i32 = 120_000;
/// A later round tries what an earlier one's failure or success brought within reach.
const ROUNDS: usize = 4;

#[derive(Default)]
pub struct MigrationProgress {
    pub done: Vec<MigrationStep>,
    failed: Vec<(MigrationStep, DatabaseError)>,
    /// Tables that were created without an error, and are not there.
    unseen: Vec<&'static str>,
}

impl Migration<'_> {
    /// Makes what changes it can, and gives the inspection that followed the last of them.
    pub(super) async fn apply(&self, scope: MigrationScope) -> Outcome<(Inspection, MigrationProgress)> {
        let mut inspection = self.inspection(scope).await?;
        let mut progress = MigrationProgress::default();
        for round in 0..ROUNDS {
            let mut pending: Vec<_> =
                inspection.plan.steps.iter().filter(|step| progress.is_worth_trying(step)).cloned().collect();
            if pending.is_empty() {
                break;
            }
            let server = &inspection.database.server;
            self.console.doing("changing the tables");
            let new_tables: Vec<_> =
                pending.extract_if(.., |step| round == 0 && step.action == SchemaAction::Create).collect();
            // If the one call fails, the next round makes each missing table alone and learns which is at fault.
            if !new_tables.is_empty() {
                let _ = self.run_steps(server, &new_tables).await?;
                inspection = self.inspection(scope).await?;
                let made: Vec<_> =
                    new_tables.into_iter().filter(|step| inspection.database.table(step.table).is_some()).collect();
                if !made.is_empty() {
                    self.console.say(&format!(
                        "Created {} table(s): {}.",
                        made.len(),
                        join(made.iter().map(|step| step.table), ", ")
                    ));
                }
                progress.done.extend(made);
                continue;
            }
            let mut created = Vec::new();
            for step in pending {
                if progress.is_worth_trying(&step) {
                    match self.run_steps(server, std::slice::from_ref(&step)).await? {
                        Ok(()) if step.action == SchemaAction::Create => created.push(step),
                        Ok(()) => progress.succeed(self.console, step),
                        Err(error) => progress.failed.push((step, error)),
                    }
                }
            }
            inspection = self.inspection(scope).await?;
            // `IF NOT EXISTS` also succeeds on a table of which only InnoDB knows.
            for step in created {
                match inspection.database.table(step.table) {
                    Some(_) => progress.succeed(self.console, step),
                    None => progress.unseen.push(step.table),
                }
            }
        }
        // In ANSI mode MySQL shows no counter, so a raised one still looks low.
        inspection.plan.steps.retain(|step| step.action != SchemaAction::RaiseCounter || !progress.done.contains(step));
        Ok((inspection, progress))
    }

    /// Runs steps in one call. The outer error ends the migration, and the inner one fails only these steps.
    async fn run_steps(&self, server: &DatabaseServer, steps: &[MigrationStep]) -> Outcome<Queried> {
        let statements: Vec<_> = steps.iter().flat_map(|step| step.statements.iter().cloned()).collect();
        let Err(error) =
            self.host.transaction("schema change", server.with_lock_timeout(&statements), DDL_DEADLINE_MS).await
        else {
            return Ok(Ok(()));
        };
        if error.problem == DatabaseProblem::Unreachable {
            return Err(error.into());
        }
        if let Some(restore) = server.reset_lock_timeout() {
            let _ = self.host.on_last_connection("restore lock wait", restore).await;
        }
        Ok(Err(error))
    }
}

impl MigrationProgress {
    fn succeed(&mut self, console: &Console, step: MigrationStep) {
        console.say(&format!("{}.", step.result()));
        self.done.push(step);
    }

    fn is_worth_trying(&self, step: &MigrationStep) -> bool {
        !self.done.contains(step) && !self.unseen.contains(&step.table) && self.blocking_error(step).is_none()
    }

    /// The earlier error that rules a step out. A table that is held or forbidden is not tried again, since each try
    /// would hold up its other users.
    fn blocking_error(&self, step: &MigrationStep) -> Option<&DatabaseError> {
        let stops = |(failed, error): &&(MigrationStep, DatabaseError)| {
            failed == step
                || (failed.table == step.table
                    && matches!(error.problem, DatabaseProblem::Locked | DatabaseProblem::Denied))
        };
        self.failed.iter().find(stops).map(|(_, error)| error)
    }

    /// Says why each of the remaining steps is not done.
    pub fn explain(&self, console: &Console, inspection: &Inspection) {
        let is_leftover = |step: &&MigrationStep| {
            step.action == SchemaAction::Create
                && (self.unseen.contains(&step.table)
                    || self.blocking_error(step).is_some_and(DatabaseError::is_leftover_table))
        };
        let (leftovers, others): (Vec<_>, Vec<_>) = inspection.plan.steps.iter().partition(is_leftover);
        for step in others {
            let (reason, advice) = match self.blocking_error(step) {
                Some(error)
                    if matches!(
                        error.problem,
                        DatabaseProblem::Schema | DatabaseProblem::Conflict | DatabaseProblem::Other
                    ) =>
                {
                    (&*error.reason, "Fix that, then run mdt_runmigration.")
                }
                Some(error) => (&*error.reason, error.problem.advice()),
                None => ("it is still missing after the attempt", "Run it by hand, to see why."),
            };
            let advice = if step.action == SchemaAction::AddOptional { "Everything works without it." } else { advice };
            console.warn(&format!("Could not {}: {reason}. {advice} The SQL:", step.intent()));
            console.items(step.manual_sql());
        }
        if !leftovers.is_empty() {
            let finding = leftover_files(
                &leftovers.iter().map(|step| step.table).collect::<Vec<_>>(),
                &inspection.database.server,
            );
            console.warn(&finding.text);
            console.items(&finding.remedy);
        }
    }
}
