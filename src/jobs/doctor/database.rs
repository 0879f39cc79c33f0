//! The doctor's checks of the schema and the rows. They are the other commands' own plans, left unapplied.

use std::collections::BTreeSet;

use super::Doctor;
use crate::failure::Outcome;
use crate::jobs::migration::Survey;
use crate::rules::charges::Charge;
use crate::rules::migration::{Action, BACKUP_WARNING, Scope};
use crate::rules::schema::tables::{DEPARTMENTS, RANKS, STAFF, WEAPONS};
use crate::rules::weapons::{Catalogue, Target};
use crate::store::departments;
use crate::store::repair::Checked;

impl Doctor<'_> {
    /// Fails where nothing further could be checked.
    pub(super) async fn check_database(&self, catalogue: Option<&Catalogue>, charges: Option<&[Charge]>) -> Outcome {
        let host = self.state.host;
        self.check_session().await?;
        let scope = Scope::new(&self.config, self.state.bridges.framework.get(), true);
        let survey = Survey::take(host, self.state.tables, scope, true).await?;
        self.check_schema(&survey);
        if let Some(charges) = charges {
            match survey.missing_charges(host, charges).await?.len() {
                0 => self.fine(&format!("All {} default charges are there.", charges.len())),
                count => self.problem(&format!("{count} default charge(s) are missing. Run mdt_runmigration.")),
            }
        }
        if [&DEPARTMENTS, &RANKS, &STAFF].iter().all(|table| survey.plan.is_fit(table)) {
            self.check_admins().await?;
        } else {
            self.console.say("The departments' admins cannot be checked until the schema is mended.");
        }
        match catalogue.filter(|_| survey.plan.is_fit(&WEAPONS)) {
            Some(catalogue) => self.check_weapons(catalogue).await?,
            None => self.console.say("The weapon rows cannot be checked until the problems above are mended."),
        }
        Ok(())
    }

    fn check_schema(&self, survey: &Survey) {
        let plan = &survey.plan;
        for step in &plan.steps {
            let intent = step.intent();
            match step.action {
                Action::AddOptional => self.console.say(&format!("Optional: mdt_runmigration would {intent}.")),
                Action::Remove => self.problem(&format!("migration.frameworkColumns is false, and generated columns can break backups. To {intent}, run mdt_runmigration.")),
                _ => self.problem(&format!("Schema drift. To {intent}, run mdt_runmigration.")),
            }
        }
        for finding in &plan.findings {
            self.problem(&finding.text);
            self.console.items(&finding.remedy);
        }
        if plan.is_complete() && !survey.is_recorded {
            self.problem("The database has no record of this version. Run mdt_runmigration.");
        } else if plan.is_complete() && plan.findings.is_empty() {
            self.fine("The schema is current, with no orphan rows.");
        }
        let will_add = plan.steps.iter().any(|step| step.action == Action::AddOptional);
        if self.config.wants_framework_columns() != Some(false)
            && (will_add || !survey.database.made_columns().is_empty())
        {
            self.console.say(&format!("Note: {BACKUP_WARNING}"));
        }
    }

    async fn check_admins(&self) -> Outcome {
        let mut departments = departments::all(self.state.host).await?;
        let led: BTreeSet<_> =
            departments::held_admin_ranks(self.state.host).await?.iter().map(|rank| rank.department_id).collect();
        // Of two departments with one job, which the schema check reports, only the older is ever used.
        let mut jobs = BTreeSet::new();
        departments.retain(|department| jobs.insert(department.job.to_lowercase()));
        let unled: Vec<_> = departments.iter().filter(|department| !led.contains(&department.id)).collect();
        for job in unled.iter().map(|department| &department.job) {
            self.problem(&format!("Department {job} has no active admin. Run: mdt_setadmin <identifier> {job}"));
        }
        if departments.is_empty() {
            self.problem("There is no department yet. Run: mdt_setadmin <identifier> <job>");
        } else if unled.is_empty() {
            self.fine("Every department has an active admin.");
        }
        Ok(())
    }

    async fn check_weapons(&self, catalogue: &Catalogue) -> Outcome {
        let tally = Checked::inspect(self.state.host, Target::own()).await?.tally(catalogue).await?;
        if tally.remap_rows > 0 {
            self.problem(&format!(
                "{} weapon row(s) hold a label instead of a hash name. Run mdt_fixweaponmodels.",
                tally.remap_rows
            ));
        }
        if tally.unmatched_rows > 0 {
            self.problem(&format!(
                "{} weapon row(s) name no single known weapon. List them with mdt_fixweaponmodels --dry-run, then add \
                 them to data/weapons.json or to weapons.aliases in config.lua.",
                tally.unmatched_rows
            ));
        }
        if tally.remap_rows == 0 && tally.unmatched_rows == 0 {
            self.fine(&format!("All {} weapon row(s) with a model are valid.", tally.valid_rows));
        }
        Ok(())
    }
}
