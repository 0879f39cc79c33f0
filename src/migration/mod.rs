//! `mdt_runmigration`: survey, apply, seed, record.

mod apply;
pub mod charges;
pub mod counter;
mod ddl;
mod facts;
pub mod inspect;
mod plan;
mod seed;
mod server;
mod startup;
mod survey;

use std::rc::Rc;

pub use self::plan::{Action, BACKUP_WARNING, Scope};
use self::seed::seed_and_record;
pub use self::startup::ensure_current;
pub use self::survey::{Standing, Survey};
use crate::app::App;
use crate::commands::Arguments;
use crate::config::Config;
use crate::console::Console;
use crate::failure::{Outcome, fail, retry_conflicts};
use crate::host::Effect;
use crate::schema::VERSION;
use crate::schema::tables::CHARGES;
use crate::{history, live};

const VERSION_KEY: &str = "migration_version";
/// The framework whose generated columns were last tried, so that a refused `ALTER` is not repeated at every start.
const FRAMEWORK_KEY: &str = "migration_framework";

impl Scope {
    /// Only a typed command takes tables over or removes columns.
    pub fn new(app: &App, config: &Config, is_typed: bool) -> Self {
        let wish = config.wants_framework_columns();
        Self {
            adopt: is_typed,
            framework: app.bridges.borrow().framework.filter(|_| wish == Some(true)),
            removes_columns: is_typed && wish == Some(false),
        }
    }
}

pub async fn command(app: &Rc<App>, console: &Console<'_>, arguments: &Arguments) -> Outcome {
    let config = Config::load(&app.host).await;
    if let Err(mistake) = config.require("migration") {
        console.warn(&format!("The framework's tables are left alone because of {mistake}"));
    }
    let scope = Scope::new(app, &config, true);
    if arguments.is_dry_run() {
        return preview(app, console, scope).await;
    }
    let outcome = migrate(app, console, scope).await?;
    live::warn_if_stale(console, live::reload_all(app).await);
    outcome.conclude(console)
}

fn framework_name(scope: Scope) -> &'static str {
    scope.framework.map_or("none", |framework| framework.bridge.name)
}

async fn preview(app: &App, console: &Console<'_>, scope: Scope) -> Outcome {
    console.doing("inspecting the database");
    let survey = Survey::take(app, scope).await?;
    let mut changes = survey.plan.steps.len();
    for step in &survey.plan.steps {
        console.say(&format!("Would {}:", step.intent()));
        step.statements.iter().for_each(|statement| console.item(&statement.to_string()));
    }
    warn_of_backups(console, &survey.plan.steps);
    match charges::load(&app.host).await {
        Ok(defaults) => {
            let missing = survey.missing_charges(&app.host, &defaults).await?.len();
            if missing > 0 {
                changes += 1;
                console.say(&format!("Would add {missing} default charge(s) with INSERT IGNORE."));
            }
        }
        Err(mistake) => console.warn(&format!("No charges would be added: {mistake}")),
    }
    survey.plan.findings.iter().for_each(|finding| finding.print(console));
    console.say(match changes {
        0 => "Dry run: there is nothing to add, and nothing was written.",
        _ => "Dry run: nothing was written. Run it without --dry-run to make these changes.",
    });
    Ok(())
}

fn warn_of_backups(console: &Console, steps: &[plan::Step]) {
    if steps.iter().any(|step| step.action == Action::AddOptional) {
        console.warn(BACKUP_WARNING);
    }
}

struct Migrated {
    changes: usize,
    is_complete: bool,
}

impl Migrated {
    fn conclude(&self, console: &Console) -> Outcome {
        match (self.is_complete, self.changes) {
            (true, 0) => console.say("The database is up to date. Nothing was changed."),
            (true, changes) => console.say(&format!("The database is now up to date, after {changes} change(s).")),
            (false, changes) => fail!(
                "The migration is not finished, after {changes} change(s). Mend what is listed above, then run \
                 mdt_runmigration."
            ),
        }
        Ok(())
    }
}

async fn migrate(app: &App, console: &Console<'_>, scope: Scope) -> Outcome<Migrated> {
    let _turn = history::take_turn(app, console).await;
    console.doing("inspecting the database");
    let survey = Survey::take(app, scope).await?;
    let (survey, applied) = apply::apply(app, console, scope, survey).await?;
    warn_of_backups(console, &applied.done);
    survey.plan.steps.iter().for_each(|step| applied.explain(console, step));
    survey.plan.findings.iter().for_each(|finding| finding.print(console));

    console.doing("adding the default charges");
    let defaults = charges::load(&app.host).await;
    let defaults = defaults.inspect_err(|mistake| console.warn(&format!("No charges were added: {mistake}"))).ok();
    let is_complete = survey.plan.is_complete() && defaults.is_some();
    let defaults = defaults.filter(|_| survey.plan.is_fit(&CHARGES)).unwrap_or_default();
    let seeded =
        retry_conflicts(async || seed_and_record(app, &survey, &applied, &defaults, is_complete).await).await?;
    if seeded > 0 {
        let remark = if survey.may_lack_codes() { " Rows that had lost their code got it back instead." } else { "" };
        console.say(&format!("Added {seeded} default charge(s).{remark}"));
    }
    if is_complete {
        app.host.ask(Effect::SetKvp { key: VERSION_KEY, value: VERSION.to_string() }).await?;
        app.host.ask(Effect::SetKvp { key: FRAMEWORK_KEY, value: framework_name(scope).into() }).await?;
    }
    let recorded = is_complete && !survey.is_recorded;
    Ok(Migrated { changes: (applied.done.len() + usize::from(seeded > 0)).max(recorded.into()), is_complete })
}
