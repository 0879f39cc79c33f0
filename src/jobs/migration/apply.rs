//! Runs a plan's DDL. DDL does not roll back, so only a fresh survey says what is done.

use super::{Migration, Survey};
use crate::failure::{Outcome, Trouble};
use crate::host::{Console, DatabaseError};
use crate::rules::migration::{Action, Scope, Server, Step, leftover};
use crate::text::join;

const DDL_DEADLINE: i32 = 120_000;
/// A later round tries what an earlier one's failure or success brought within reach.
const ROUNDS: usize = 4;

#[derive(Default)]
pub struct Applied {
    pub done: Vec<Step>,
    failed: Vec<(Step, DatabaseError)>,
    /// Tables that were created without an error, and are not there.
    unseen: Vec<&'static str>,
}

impl Migration<'_> {
    /// Gives the survey that followed the last change.
    pub(super) async fn apply(&self, scope: Scope) -> Outcome<(Survey, Applied)> {
        let (mut survey, mut applied) = (self.survey(scope).await?, Applied::default());
        for round in 0..ROUNDS {
            let mut pending: Vec<_> =
                survey.plan.steps.iter().filter(|step| applied.is_worth_trying(step)).cloned().collect();
            if pending.is_empty() {
                break;
            }
            self.host.next_tick().await;
            let server = &survey.database.server;
            self.console.doing("changing the tables");
            let new_tables: Vec<_> =
                pending.extract_if(.., |step| round == 0 && step.action == Action::Create).collect();
            // If the one call fails, the next round makes each missing table alone and learns which is at fault.
            if !new_tables.is_empty() {
                let _ = self.run_steps(server, &new_tables).await?;
                survey = self.survey(scope).await?;
                let made: Vec<_> =
                    new_tables.into_iter().filter(|step| survey.database.table(step.table).is_some()).collect();
                if !made.is_empty() {
                    self.console.say(&format!(
                        "Created {} table(s): {}.",
                        made.len(),
                        join(made.iter().map(|step| step.table), ", ")
                    ));
                }
                applied.done.extend(made);
                continue;
            }
            let mut created = Vec::new();
            for step in pending {
                if applied.is_worth_trying(&step) {
                    match self.run_steps(server, std::slice::from_ref(&step)).await? {
                        Ok(()) if step.action == Action::Create => created.push(step),
                        Ok(()) => applied.succeed(self.console, step),
                        Err(error) => applied.failed.push((step, error)),
                    }
                }
            }
            survey = self.survey(scope).await?;
            // `IF NOT EXISTS` also succeeds on a table of which only InnoDB knows.
            for step in created {
                match survey.database.table(step.table) {
                    Some(_) => applied.succeed(self.console, step),
                    None => applied.unseen.push(step.table),
                }
            }
        }
        // In ANSI mode MySQL shows no counter, so a raised one still looks low.
        survey.plan.steps.retain(|step| step.action != Action::RaiseCounter || !applied.done.contains(step));
        Ok((survey, applied))
    }

    /// The outer error ends the migration; the inner one only these steps.
    async fn run_steps(&self, server: &Server, steps: &[Step]) -> Outcome<Result<(), DatabaseError>> {
        let statements: Vec<_> = steps.iter().flat_map(|step| step.statements.iter().cloned()).collect();
        let Err(error) = self.host.transaction("schema change", server.impatient(&statements), DDL_DEADLINE).await
        else {
            return Ok(Ok(()));
        };
        if error.trouble == Trouble::Unreachable {
            return Err(error.into());
        }
        if let Some(restore) = server.restore_patience() {
            let _ = self.host.set_session("restore lock wait", restore).await;
        }
        Ok(Err(error))
    }
}

impl Applied {
    fn succeed(&mut self, console: &Console, step: Step) {
        console.say(&format!("{}.", step.result()));
        self.done.push(step);
    }

    fn is_worth_trying(&self, step: &Step) -> bool {
        !self.done.contains(step) && !self.unseen.contains(&step.table) && self.obstacle(step).is_none()
    }

    /// A table that is held or forbidden is not tried again: each try would hold up its other users.
    fn obstacle(&self, step: &Step) -> Option<&DatabaseError> {
        let stops = |(failed, error): &&(Step, DatabaseError)| {
            failed == step || (failed.table == step.table && matches!(error.trouble, Trouble::Locked | Trouble::Denied))
        };
        self.failed.iter().find(stops).map(|(_, error)| error)
    }

    /// Says why each step that remains does.
    pub fn explain(&self, console: &Console, survey: &Survey) {
        let is_leftover = |step: &&Step| {
            step.action == Action::Create
                && (self.unseen.contains(&step.table)
                    || self.obstacle(step).is_some_and(DatabaseError::is_leftover_table))
        };
        let (leftovers, others): (Vec<_>, Vec<_>) = survey.plan.steps.iter().partition(is_leftover);
        for step in others {
            let (reason, advice) = match self.obstacle(step) {
                Some(error) if matches!(error.trouble, Trouble::Schema | Trouble::Conflict | Trouble::Other) => {
                    (&*error.reason, "Mend that, then run mdt_runmigration.")
                }
                Some(error) => (&*error.reason, error.advice()),
                None => ("it is still missing after the attempt", "Run it by hand, to see why."),
            };
            let advice = if step.action == Action::AddOptional { "Everything works without it." } else { advice };
            console.warn(&format!("Could not {}: {reason}. {advice} The SQL:", step.intent()));
            console.items(step.by_hand());
        }
        if !leftovers.is_empty() {
            let finding =
                leftover(&leftovers.iter().map(|step| step.table).collect::<Vec<_>>(), &survey.database.server);
            console.warn(&finding.text);
            console.items(&finding.remedy);
        }
    }
}
