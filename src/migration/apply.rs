//! Runs a plan's DDL. DDL does not roll back, so only a fresh survey says what is done.

use super::plan::{Action, Scope, Step};
use super::server::Server;
use super::survey::Survey;
use crate::app::App;
use crate::console::Console;
use crate::failure::Outcome;
use crate::host::{DatabaseError, Host, Trouble};
use crate::text::join;

const DDL_DEADLINE: i32 = 120_000;
/// A later round tries what an earlier one's failure or success brought within reach.
const ROUNDS: usize = 3;

#[derive(Default)]
pub struct Applied {
    pub done: Vec<Step>,
    failed: Vec<(Step, DatabaseError)>,
}

/// Gives the survey that followed the last change.
pub async fn apply(app: &App, console: &Console<'_>, scope: Scope, mut survey: Survey) -> Outcome<(Survey, Applied)> {
    let mut applied = Applied::default();
    for round in 0..ROUNDS {
        let mut pending: Vec<_> =
            survey.plan.steps.iter().filter(|step| applied.is_worth_trying(step)).cloned().collect();
        if pending.is_empty() {
            break;
        }
        let server = &survey.database.server;
        console.doing("changing the tables");
        let creates: Vec<_> = pending.extract_if(.., |step| round == 0 && step.action == Action::Create).collect();
        if !creates.is_empty() {
            // If the call fails, the next round makes each missing table alone and learns which is at fault.
            if run(&app.host, server, &creates).await?.is_ok() {
                console.say(&format!(
                    "Created {} table(s): {}.",
                    creates.len(),
                    join(creates.iter().map(|step| step.table), ", ")
                ));
                applied.done.extend(creates);
            } else {
                survey = report_partial_creation(app, console, scope, creates, &mut applied).await?;
                continue;
            }
        }
        for step in pending {
            if applied.is_worth_trying(&step) {
                match run(&app.host, server, std::slice::from_ref(&step)).await? {
                    Ok(()) => applied.succeed(console, step),
                    Err(error) => applied.failed.push((step, error)),
                }
            }
        }
        survey = Survey::take(app, scope).await?;
    }
    // In ANSI mode MySQL shows no counter, so a raised one still looks low.
    survey.plan.steps.retain(|step| step.action != Action::RaiseCounter || !applied.done.contains(step));
    Ok((survey, applied))
}

async fn report_partial_creation(
    app: &App,
    console: &Console<'_>,
    scope: Scope,
    creates: Vec<Step>,
    applied: &mut Applied,
) -> Outcome<Survey> {
    let survey = Survey::take(app, scope).await?;
    for step in creates.into_iter().filter(|step| survey.database.table(step.table).is_some()) {
        applied.succeed(console, step);
    }
    Ok(survey)
}

/// The outer error ends the migration; the inner one only this step.
async fn run(host: &Host, server: &Server, steps: &[Step]) -> Outcome<Result<(), DatabaseError>> {
    let statements: Vec<_> = steps.iter().flat_map(|step| step.statements.iter().cloned()).collect();
    let Err(error) = host.transaction("schema change", server.impatient(&statements), DDL_DEADLINE).await else {
        return Ok(Ok(()));
    };
    if error.trouble == Trouble::Unreachable {
        return Err(error.into());
    }
    if let Some(restore) = server.restore_patience() {
        // The pool hands out the connection that was returned last, so this most likely reaches the same one.
        host.next_tick().await;
        let _ = host.set_session("restore lock wait", restore).await;
    }
    Ok(Err(error))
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
        for statement in &remaining.statements {
            console.item(&statement.to_string());
        }
    }
}
