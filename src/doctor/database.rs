//! The doctor's checks of the schema and the rows. They are the other commands' own plans, left unapplied.

use serde_json::Value;

use super::{Report, rights};
use crate::app::App;
use crate::config::Config;
use crate::failure::Outcome;
use crate::host::Host;
use crate::migration::charges::Charge;
use crate::migration::{Action, BACKUP_WARNING, Scope, Survey};
use crate::schema::tables::{DEPARTMENTS, RANKS, STAFF, WEAPONS};
use crate::sql::{Union, rows_of, sql};
use crate::staff::{ACTIVE, RANK_FIELDS, Rank};
use crate::weapons::{Catalogue, Checked, Scan, Target};
use crate::wire::Wire;

/// Fails where nothing further could be checked.
pub(super) async fn check(
    app: &App,
    config: &Config,
    catalogue: Option<&Catalogue>,
    charges: Option<&[Charge]>,
    report: &Report<'_>,
) -> Outcome {
    rights::check(&app.host, report).await?;
    let survey = Survey::take(app, Scope::new(app, config, true)).await?;
    check_schema(&survey, report);
    let will_add = survey.plan.steps.iter().any(|step| step.action == Action::AddOptional);
    if config.wants_framework_columns() != Some(false) && (will_add || !survey.plan.made_columns.is_empty()) {
        report.console.say(&format!("Note: {BACKUP_WARNING}"));
    }
    if let Some(charges) = charges {
        match survey.missing_charges(&app.host, charges).await?.len() {
            0 => report.fine(&format!("All {} default charges are there.", charges.len())),
            count => report.problem(&format!("{count} default charge(s) are missing. Run mdt_runmigration.")),
        }
    }
    if [&DEPARTMENTS, &RANKS, &STAFF].iter().all(|table| survey.plan.is_fit(table)) {
        check_admins(&app.host, report).await?;
    } else {
        report.console.say("The departments' admins cannot be checked until the schema is mended.");
    }
    match catalogue.filter(|_| survey.plan.is_fit(&WEAPONS)) {
        Some(catalogue) => check_weapons(&app.host, catalogue, report).await?,
        None => report.console.say("The weapon rows cannot be checked until the problems above are mended."),
    }
    Ok(())
}

fn check_schema(survey: &Survey, report: &Report) {
    let plan = &survey.plan;
    for step in &plan.steps {
        if step.action == Action::AddOptional {
            report.console.say(&format!("Optional: mdt_runmigration would {}.", step.intent()));
        } else if step.action == Action::Remove {
            report.problem(&format!("migration.frameworkColumns is false, and generated columns can break backups. To {}, run mdt_runmigration.", step.intent()));
        } else {
            report.problem(&format!("Schema drift. To {}, run mdt_runmigration.", step.intent()));
        }
    }
    for finding in &plan.findings {
        report.problem(&finding.text);
        finding.remedy.iter().for_each(|statement| report.console.item(&statement.to_string()));
    }
    if plan.is_complete() && !survey.is_recorded {
        report.problem("The database has no record of this version. Run mdt_runmigration.");
    } else if plan.is_complete() && plan.findings.is_empty() {
        report.fine("The schema is current, with no orphan rows.");
    }
}

async fn check_admins(host: &Host, report: &Report<'_>) -> Outcome {
    let held = sql!(
        "FROM vx_mdt_ranks r WHERE EXISTS (SELECT 1 FROM vx_mdt_staff s WHERE s.rank_id = r.id AND s.department_id = \
         r.department_id AND s.status = {})",
        ACTIVE
    );
    let query = Union::default()
        .part("department", &[("department_id", "id"), ("job", "job")], sql!("FROM vx_mdt_departments"))
        .part("held", &[&RANK_FIELDS[..], &[("department_id", "r.department_id")]].concat(), held);
    let rows = host.query("admins", query.build()).await?;
    let admin_ranks = rows_of(&rows, "held").filter(|row| Rank::read(row).is_some_and(|rank| rank.is_admin()));
    let led: Vec<_> = admin_ranks.map(|row| row["department_id"].int()).collect();
    let departments = || rows_of(&rows, "department");
    // Of two departments with one job, which the schema check reports, only the older is ever used.
    let is_twin = |row: &Value| {
        departments()
            .any(|other| other["job"] == row["job"] && other["department_id"].int() < row["department_id"].int())
    };
    let unled: Vec<_> =
        departments().filter(|row| !led.contains(&row["department_id"].int()) && !is_twin(row)).collect();
    for job in unled.iter().filter_map(|row| row["job"].text()) {
        report.problem(&format!("Department {job} has no active admin. Run: mdt_setadmin <identifier> {job}"));
    }
    if rows.is_empty() {
        report.problem("There is no department yet. Run: mdt_setadmin <identifier> <job>");
    } else if unled.is_empty() {
        report.fine("Every department has an active admin.");
    }
    Ok(())
}

async fn check_weapons(host: &Host, catalogue: &Catalogue, report: &Report<'_>) -> Outcome {
    let scan = Scan::run(host, &Checked::inspect(host, Target::own()).await?, catalogue).await?;
    if scan.remap_rows > 0 {
        report.problem(&format!(
            "{} weapon row(s) hold a label instead of a hash name. Run mdt_fixweaponmodels.",
            scan.remap_rows
        ));
    }
    if scan.unmatched_rows > 0 {
        report.problem(&format!(
            "{} weapon row(s) name no single known weapon. List them with mdt_fixweaponmodels --dry-run, then add \
             them to data/weapons.json or to weapons.aliases in config.lua.",
            scan.unmatched_rows
        ));
    }
    if scan.remap_rows == 0 && scan.unmatched_rows == 0 {
        report.fine(&format!("All {} weapon row(s) with a model are valid.", scan.valid_rows));
    }
    Ok(())
}
