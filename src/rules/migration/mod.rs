//! The migration planner. It compares the database with the declared schema. A step only adds, but for our own
//! generated columns; whatever would need more is a finding.

mod columns;
mod ddl;
mod facts;
pub mod found;
mod framework;
mod keys;
mod lost;
mod references;
mod server;
mod tables;

pub use self::facts::RowFacts;
use self::found::{FoundSchema, FoundTable, TableHealth};
pub use self::framework::BACKUP_WARNING;
pub use self::lost::leftover;
pub use self::server::DatabaseServer;
use crate::rules::bridges::Framework;
use crate::rules::config::Config;
use crate::rules::schema::{TABLES, Table};
use crate::sql::Sql;

#[derive(Clone, Copy)]
pub struct MigrationScope {
    /// Whether to take over tables that have our names but not our mark.
    pub adopt: bool,
    /// Whose tables get generated columns.
    pub framework: Option<&'static Framework>,
    /// Whether the generated columns that we made are to go.
    pub removes_columns: bool,
}

impl MigrationScope {
    /// Only a typed command takes tables over or removes columns.
    pub fn new(config: &Config, framework: Option<&'static Framework>, is_by_command: bool) -> Self {
        let wish = config.wants_framework_columns();
        Self {
            adopt: is_by_command,
            framework: framework.filter(|_| wish == Some(true)),
            removes_columns: is_by_command && wish == Some(false),
        }
    }
}

#[derive(Default)]
pub struct MigrationPlan {
    pub steps: Vec<MigrationStep>,
    pub findings: Vec<Finding>,
    /// Tables that cannot take a row of ours as they stand.
    unusable: Vec<&'static str>,
}

#[derive(Clone, PartialEq)]
pub struct MigrationStep {
    pub table: &'static str,
    pub action: SchemaAction,
    /// What is acted on, such as "column `vx_mdt_staff.status`".
    pub object: String,
    pub statements: Vec<Sql>,
    /// It works only with `foreign_key_checks` off, as MariaDB is given every step.
    pub needs_checks_off: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SchemaAction {
    Create,
    Add,
    Widen,
    Mark,
    Number,
    RaiseCounter,
    /// A framework's generated column, which everything works without.
    AddOptional,
    /// The same, when the owner no longer wants it.
    Remove,
}

pub struct Finding {
    pub text: String,
    /// What the owner could run.
    pub remedy: Vec<Sql>,
    /// Whether something declared stays missing until it is mended.
    pub blocks: bool,
}

impl MigrationPlan {
    pub fn is_complete(&self) -> bool {
        self.steps.iter().all(|step| step.action == SchemaAction::AddOptional)
            && !self.findings.iter().any(|finding| finding.blocks)
    }

    pub fn is_usable(&self, table: &Table) -> bool {
        !self.unusable.contains(&table.name)
    }
}

impl MigrationStep {
    /// For the owner to run.
    pub fn by_hand(&self) -> Vec<Sql> {
        if self.needs_checks_off { ddl::with_checks_off(self.statements.clone()) } else { self.statements.clone() }
    }

    /// Such as "add column x".
    pub fn intent(&self) -> String {
        format!("{} {}", self.verbs().0, self.object)
    }

    /// Such as "Added column x".
    pub fn result(&self) -> String {
        format!("{} {}", self.verbs().1, self.object)
    }

    fn verbs(&self) -> (&'static str, &'static str) {
        match self.action {
            SchemaAction::Create => ("create", "Created"),
            SchemaAction::Add | SchemaAction::AddOptional => ("add", "Added"),
            SchemaAction::Remove => ("remove", "Removed"),
            SchemaAction::Widen => ("widen", "Widened"),
            SchemaAction::Number => ("number", "Numbered"),
            SchemaAction::Mark => ("mark", "Marked"),
            SchemaAction::RaiseCounter => ("raise", "Raised"),
        }
    }
}

pub fn plan(database: &FoundSchema, facts: &RowFacts, scope: MigrationScope) -> MigrationPlan {
    let mut planner = Planner { database, facts, scope, plan: MigrationPlan::default(), keyless: Vec::new() };
    planner.lost_tables();
    for table in TABLES {
        match database.table(table.name) {
            None => planner.create(table),
            Some(found) if planner.may_change(found) => {
                planner.columns(table, found);
                planner.keys(table, found);
                planner.table_options(table, found);
            }
            Some(found) => planner.leave_alone(table, found),
        }
    }
    for table in TABLES {
        planner.foreign_keys(table);
    }
    planner.framework_columns();
    planner.unwanted_columns();
    // Tables are created first, in one call.
    let (mut steps, rest): (Vec<_>, Vec<_>) =
        planner.plan.steps.into_iter().partition(|step| step.action == SchemaAction::Create);
    steps.extend(rest);
    MigrationPlan { steps, ..planner.plan }
}

struct Planner<'a> {
    database: &'a FoundSchema,
    facts: &'a RowFacts,
    scope: MigrationScope,
    plan: MigrationPlan,
    /// Tables whose ids cannot be made unique, so nothing can refer to them.
    keyless: Vec<&'static str>,
}

impl Planner<'_> {
    fn may_change(&self, found: &FoundTable) -> bool {
        found.health == TableHealth::Sound && (found.is_marked() || self.scope.adopt)
    }

    fn alter(&mut self, table: &'static str, action: SchemaAction, object: String, changes: &[Sql]) {
        let statements = changes.iter().map(|change| ddl::alter(table, change)).collect();
        self.plan.steps.push(MigrationStep { table, action, object, statements, needs_checks_off: false });
    }

    fn turn_checks_off_for_last_step(&mut self, needs_checks_off: bool) {
        self.plan.steps.iter_mut().rev().take(1).for_each(|step| step.needs_checks_off = needs_checks_off);
    }

    fn block(&mut self, text: String, remedy: Vec<Sql>) {
        self.plan.findings.push(Finding { text, remedy, blocks: true });
    }

    fn note(&mut self, text: String, remedy: Vec<Sql>) {
        self.plan.findings.push(Finding { text, remedy, blocks: false });
    }
}

#[cfg(test)]
mod tests;
