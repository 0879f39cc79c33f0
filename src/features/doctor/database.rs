//! The doctor's checks of the schema and the rows. They are the other commands' own plans, left unapplied.

use super::Doctor;
use crate::failure::Outcome;
use crate::features::migration::Inspection;
use crate::rules::Charge;
use crate::rules::migration::found::FoundTable;
use crate::rules::migration::{BACKUP_WARNING, MigrationScope, SchemaAction};
use crate::rules::schema::tables::{CHARGES, DEPARTMENTS, JOBS, LOCKOUTS, RANKS, STAFF, WEAPONS};
use crate::rules::weapon_repair::WeaponTable;
use crate::rules::weapons::Catalogue;
use crate::store::weapon_repair::{RepairableTable, damaged_targets};

impl Doctor<'_> {
    /// Checks all that is in the database. It fails only where nothing further could be checked.
    pub(super) async fn check_database(&self, catalogue: Option<&Catalogue>, charges: Option<&[Charge]>) -> Outcome {
        let host = self.state.host;
        self.check_connection().await?;
        let scope = MigrationScope::new(&self.config, self.state.bridges.framework.get(), true);
        let inspection = Inspection::take(host, self.state.tables, scope, true).await?;
        self.check_schema(&inspection);
        if let Some(charges) =
            charges.filter(|_| !inspection.database.table(CHARGES.name).is_some_and(FoundTable::is_lost))
        {
            self.check_charges(&inspection, charges).await?;
        }
        if [&DEPARTMENTS, &RANKS, &STAFF, &JOBS, &LOCKOUTS].iter().all(|table| inspection.plan.is_usable(table)) {
            self.check_permissions().await?;
            self.check_admins().await?;
            self.check_lockouts().await?;
            self.checked(self.check_links().await);
        } else {
            self.console.say("The departments' admins cannot be checked until the schema is fixed.");
        }
        match catalogue.filter(|_| inspection.plan.is_usable(&WEAPONS)) {
            Some(catalogue) => self.check_weapons(catalogue).await?,
            None => self.console.say("The weapon rows cannot be checked until the problems above are fixed."),
        }
        Ok(())
    }

    fn check_schema(&self, inspection: &Inspection) {
        let plan = &inspection.plan;
        for step in &plan.steps {
            let intent = step.intent();
            match step.action {
                SchemaAction::AddOptional => self.console.say(&format!("Optional: mdt_runmigration would {intent}.")),
                SchemaAction::Remove => self.problem(&format!(
                    "migration.frameworkColumns is false, and generated columns can break backups. To {intent}, run \
                     mdt_runmigration."
                )),
                SchemaAction::Create
                | SchemaAction::Add
                | SchemaAction::Widen
                | SchemaAction::Mark
                | SchemaAction::Number
                | SchemaAction::RaiseCounter => {
                    self.problem(&format!("Schema drift. To {intent}, run mdt_runmigration."));
                }
            }
        }
        for finding in &plan.findings {
            self.problem(&finding.text);
            self.console.items(&finding.remedy);
        }
        if plan.is_complete() && !inspection.is_recorded {
            self.problem("The database has no record of this version. Run mdt_runmigration.");
        } else if plan.is_complete() && plan.findings.is_empty() {
            self.fine("The schema is current, with no orphan rows.");
        }
        let will_add = plan.steps.iter().any(|step| step.action == SchemaAction::AddOptional);
        if self.config.wants_framework_columns() != Some(false)
            && (will_add || !inspection.database.our_generated_columns().is_empty())
        {
            self.console.say(&format!("Note: {BACKUP_WARNING}"));
        }
    }

    async fn check_weapons(&self, catalogue: &Catalogue) -> Outcome {
        let tally = RepairableTable::inspect(self.state.host, WeaponTable::own()).await?.tally(catalogue).await?;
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
        self.check_pictures(catalogue, &tally).await?;
        for (named, rows) in damaged_targets(self.state.host, &self.config.targets, catalogue).await? {
            self.problem(&named.repair_advice(rows));
        }
        Ok(())
    }
}
