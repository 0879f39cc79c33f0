//! `mdt_runmigration`: inspect, apply, seed, record.

mod apply;
mod inspection;
mod seed;
mod startup;

pub use self::inspection::Inspection;
use crate::failure::{DatabaseProblem, Outcome, fail};
use crate::features::weapons::purchases;
use crate::host::request::SetKvp;
use crate::host::{Console, Host};
use crate::rules::migration::{BACKUP_WARNING, Finding, MigrationScope, MigrationStep, SchemaAction};
use crate::rules::penal_code::defaults::compare;
use crate::rules::schema::VERSION;
use crate::rules::schema::tables::CHARGES;
use crate::state::{State, warn_if_stale};
use crate::store::journal::{Origin, RUN_MIGRATION};
use crate::store::{self, charge_file, charges, retry_conflicts};

const VERSION_KEY: &str = "migration_version";
/// It names the framework whose generated columns were last tried, so a refused `ALTER` is not repeated at each start.
const FRAMEWORK_KEY: &str = "migration_framework";

pub struct Migration<'a> {
    host: &'static Host,
    state: &'static State,
    console: &'a Console,
}

struct Migrated {
    changes: usize,
    is_complete: bool,
}

impl<'a> Migration<'a> {
    pub fn new(state: &'static State, console: &'a Console) -> Self {
        Self { host: state.host, state, console }
    }

    pub async fn run(&self, is_dry_run: bool) -> Outcome {
        self.run_typed(is_dry_run).await.map_err(|failure| {
            failure.with_last_resort(&[DatabaseProblem::Schema, DatabaseProblem::Conflict, DatabaseProblem::Other])
        })
    }

    async fn run_typed(&self, is_dry_run: bool) -> Outcome {
        let config = store::config::load(self.host).await;
        if let Err(mistake) = config.require("migration") {
            self.console.warn(&format!("The framework's tables are left alone because of {mistake}"));
        }
        let scope = MigrationScope::new(&config, self.state.bridges.framework.get(), true);
        if is_dry_run {
            return self.preview(scope).await;
        }
        let migrated = self.migrate(scope).await?;
        warn_if_stale(self.console, self.state.online.reload_all().await);
        purchases::retry_set_aside(self.state, self.console).await;
        self.conclude(&migrated)
    }

    async fn preview(&self, scope: MigrationScope) -> Outcome {
        let console = self.console;
        console.doing("inspecting the database");
        let inspection = self.inspection(scope).await?;
        let mut changes = inspection.plan.steps.len();
        for step in &inspection.plan.steps {
            console.say(&format!("Would {}:", step.intent()));
            console.items(step.manual_sql());
        }
        self.warn_of_backups(&inspection.plan.steps);
        match charge_file::read(self.host).await {
            Ok(defaults) => {
                let missing = inspection.missing_charges(self.host, &defaults).await?.len();
                if missing > 0 {
                    changes += 1;
                    console.say(&format!("Would add {missing} default charge(s) with INSERT IGNORE."));
                }
            }
            Err(mistake) => console.warn(&format!("No charges would be added: {mistake}")),
        }
        self.print_findings(&inspection.plan.findings);
        console.say(match changes {
            0 => "Dry run: there is nothing to add, and nothing was written.",
            _ => "Dry run: nothing was written. Run it without --dry-run to make these changes.",
        });
        Ok(())
    }

    async fn migrate(&self, scope: MigrationScope) -> Outcome<Migrated> {
        let console = self.console;
        let _turn = self.state.queue.console_turn(console).await?;
        console.doing("inspecting the database");
        let (inspection, progress) = self.apply(scope).await?;
        self.warn_of_backups(&progress.done);
        progress.explain(console, &inspection);
        self.print_findings(&inspection.plan.findings);

        console.doing("adding the default charges");
        let defaults = charge_file::read(self.host).await;
        let defaults = defaults.inspect_err(|mistake| console.warn(&format!("No charges were added: {mistake}"))).ok();
        let is_complete = inspection.plan.is_complete() && defaults.is_some();
        let defaults = defaults.filter(|_| inspection.plan.is_usable(&CHARGES)).unwrap_or_default();
        let origin =
            if scope.adopt { Origin::console(RUN_MIGRATION) } else { Origin::resource(RUN_MIGRATION, "mdt_admin") };
        let seeded = retry_conflicts(self.host, async || {
            seed::seed_and_record(self.state, &origin, &inspection, &progress.done, &defaults, is_complete).await
        })
        .await?;
        if seeded > 0 {
            let remark =
                if inspection.may_lack_codes() { " Rows that had lost their code got it back instead." } else { "" };
            console.say(&format!("Added {seeded} default charge(s).{remark}"));
            let comparison = compare(&defaults, charges::all(self.host).await?, &[]);
            if !comparison.dropped.is_empty() {
                let cure = if comparison.replace_does_harm {
                    "To remove them, delete their rows in the file that mdt_exportcharges writes, and import that with --replace."
                } else {
                    "To have only the new ones, run: mdt_importcharges charges.json --replace"
                };
                console.warn(&format!("The charges of an earlier data/charges.json are still there too. {cure}"));
            }
        }
        if is_complete {
            self.host.ask(SetKvp { key: VERSION_KEY, value: VERSION.to_string() }).await?;
            self.host.ask(SetKvp { key: FRAMEWORK_KEY, value: framework_name(scope).into() }).await?;
        }
        let recorded = is_complete && !inspection.is_recorded;
        Ok(Migrated { changes: (progress.done.len() + usize::from(seeded > 0)).max(recorded.into()), is_complete })
    }

    async fn inspection(&self, scope: MigrationScope) -> Outcome<Inspection> {
        Inspection::take(self.host, self.state.tables, scope, true).await
    }

    fn print_findings(&self, findings: &[Finding]) {
        for finding in findings {
            self.console.warn(&finding.text);
            self.console.items(&finding.remedy);
        }
    }

    fn warn_of_backups(&self, steps: &[MigrationStep]) {
        if steps.iter().any(|step| step.action == SchemaAction::AddOptional) {
            self.console.warn(BACKUP_WARNING);
        }
    }

    fn conclude(&self, migrated: &Migrated) -> Outcome {
        match (migrated.is_complete, migrated.changes) {
            (true, 0) => self.console.say("The database is up to date. Nothing was changed."),
            (true, changes) => self.console.say(&format!("The database is now up to date, after {changes} change(s).")),
            (false, changes) => fail!(
                "The migration is not finished, after {changes} change(s). Fix what is listed above, then run \
                 mdt_runmigration."
            ),
        }
        Ok(())
    }
}

fn framework_name(scope: MigrationScope) -> &'static str {
    scope.framework.map_or("none", |framework| framework.bridge.name)
}
