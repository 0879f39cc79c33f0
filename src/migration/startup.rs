//! The check at start, which is one query when there is nothing to do.

use super::facts::Facts;
use super::{FRAMEWORK_KEY, Scope, VERSION_KEY, framework_name, inspect, migrate, plan, survey};
use crate::app::App;
use crate::console::Console;
use crate::failure::Outcome;
use crate::host::{Effect, Trouble};
use crate::schema::{TABLES, VERSION};
use crate::sql::Name;
use crate::wire::Wire;

/// The unwanted generated columns that a start has pointed out.
const MENTIONED_KEY: &str = "mentioned_columns";

/// Migrates unless the KVP, the version record, the structure and the counters all say that there is no need.
pub async fn ensure_current(app: &App, console: &Console<'_>) -> Outcome {
    let scope = Scope::new(app, &app.config(), false);
    if !is_current(app, scope).await?
        && let Err(unfinished) = migrate(app, console, scope).await?.conclude(console)
    {
        console.warn(&unfinished.to_string());
    }
    mention_unwanted_columns(app, console).await
}

async fn mention_unwanted_columns(app: &App, console: &Console<'_>) -> Outcome {
    let is_unwanted = app.config().wants_framework_columns() == Some(false);
    let columns = if is_unwanted { app.database.borrow().made_columns.join(", ") } else { String::new() };
    if app.host.ask(Effect::GetKvp { key: MENTIONED_KEY }).await?.text_or_empty() == columns {
        return Ok(());
    }
    if !columns.is_empty() {
        console.warn(&format!("migration.frameworkColumns is false, and the generated columns {columns} are still there. They can break backups. To remove them, run mdt_runmigration."));
    }
    app.host.ask(Effect::SetKvp { key: MENTIONED_KEY, value: columns }).await.map(drop)
}

async fn is_current(app: &App, scope: Scope) -> Outcome<bool> {
    if app.host.ask(Effect::GetKvp { key: VERSION_KEY }).await?.int() < Some(VERSION) {
        return Ok(false);
    }
    let mut facts = facts_of_a_whole_schema();
    let framework = app.bridges.borrow().framework;
    let query = facts.add_to(inspect::describe_ours(framework, false));
    let rows = match app.host.query("schema and version", query.build()).await {
        Err(error) if error.trouble == Trouble::Schema => return Ok(false),
        other => other?,
    };
    facts.learn(&rows);
    let database = survey::absorb(app, &rows).await;
    database.server.require_supported()?;
    let mut plan = plan::plan(&database, &facts, scope);
    if facts.learn_counters(&app.host).await? {
        plan = plan::plan(&database, &facts, scope);
    }
    app.database.borrow_mut().made_columns.clone_from(&plan.made_columns);
    let tried = app.host.ask(Effect::GetKvp { key: FRAMEWORK_KEY }).await?;
    Ok(facts.is_version_recorded() && plan.is_complete() && (plan.steps.is_empty() || tried == framework_name(scope)))
}

/// Asked before the structure is known. If a table or column is missing, the query fails, which is an answer too.
fn facts_of_a_whole_schema() -> Facts {
    let facts = Facts::default();
    facts.is_version_recorded();
    for table in TABLES {
        for (child, column) in table.referrers() {
            facts.highest(&Name::fixed(child), &Name::fixed(column));
            facts.highest(&Name::fixed(table.name), &Name::fixed("id"));
        }
    }
    facts
}
