//! Runs a plan's DDL. DDL does not roll back, so only a fresh survey says what is done.

use super::{Migration, Survey};
use crate::failure::{Outcome, Trouble};
use crate::host::{Console, DatabaseError};
use crate::rules::migration::{Action, Scope, Server, Step};
use crate::text::join;

const DDL_DEADLINE: i32 = 120_000;
/// A later round tries what an earlier one's failure or success brought within reach.
const ROUNDS: usize = 3;

#[derive(Default)]
pub struct Applied {
    pub done: Vec<Step>,
    failed: Vec<(Step, DatabaseError)>,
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
            let creates: Vec<_> = pending.extract_if(.., |step| round == 0 && step.action == Action::Create).collect();
            // If the one call fails, the next round makes each missing table alone and learns which is at fault.
            if !creates.is_empty() && self.run_steps(server, &creates).await?.is_err() {
                survey = self.survey(scope).await?;
                for step in creates.into_iter().filter(|step| survey.database.table(step.table).is_some()) {
                    applied.succeed(self.console, step);
                }
                continue;
            }
            if !creates.is_empty() {
                self.console.say(&format!(
                    "Created {} table(s): {}.",
                    creates.len(),
                    join(creates.iter().map(|step| step.table), ", ")
                ));
                applied.done.extend(creates);
            }
            for step in pending {
                if applied.is_worth_trying(&step) {
                    match self.run_steps(server, std::slice::from_ref(&step)).await? {
                        Ok(()) => applied.succeed(self.console, step),
                        Err(error) => applied.failed.push((step, error)),
                    }
                }
            }
            survey = self.survey(scope).await?;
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
        !self.done.contains(step) && self.obstacle(step).is_none()
    }

    /// A table that is held or forbidden is not tried again: each try would hold up its other users.
    fn obstacle(&self, step: &Step) -> Option<&DatabaseError> {
        let stops = |(failed, error): &&(Step, DatabaseError)| {
            failed == step || (failed.table == step.table && matches!(error.trouble, Trouble::Locked | Trouble::Denied))
        };
        self.failed.iter().find(stops).map(|(_, error)| error)
    }

    pub fn explain(&self, console: &Console, remaining: &Step) {
        let (reason, advice) = match self.obstacle(remaining) {
            Some(error) if matches!(error.trouble, Trouble::Locked | Trouble::Denied | Trouble::Garbling) => {
                (&*error.reason, error.advice())
            }
            Some(error) => (&*error.reason, "Mend that, then run mdt_runmigration."),
            None => ("it is still missing after the attempt", "Run mdt_runmigration again."),
        };
        let advice = if remaining.action == Action::AddOptional { "Everything works without it." } else { advice };
        console.warn(&format!("Could not {}: {reason}. {advice} The SQL:", remaining.intent()));
        console.items(&remaining.statements);
    }
}
