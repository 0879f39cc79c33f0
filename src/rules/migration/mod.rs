//! The migration planner compares the database with the declared schema. Its steps only add, except that they may drop
//! our own generated columns. Anything riskier becomes a finding, which is left to the owner.

mod columns;
mod ddl;
mod facts;
pub mod found;
mod framework;
pub mod generated;
mod keys;
mod lost;
mod references;
mod server;
mod tables;

pub use self::facts::RowFacts;
use self::found::{FoundSchema, FoundTable, TableHealth};
pub use self::framework::BACKUP_WARNING;
pub use self::lost::leftover_files;
pub use self::server::DatabaseServer;
use crate::rules::schema::{TABLES, Table};
use crate::rules::setup::bridges::Framework;
use crate::rules::setup::config::Config;
use crate::sql::Sql;
use crate::text::past_tense;

#[derive(Clone, Copy)]
pub struct MigrationScope {
    /// Whether to take over tables that have our names but lack our mark in their comment.
    pub adopt: bool,
    /// The framework whose tables get generated columns, if the owner wants them.
    pub framework: Option<&'static Framework>,
    /// Whether to drop the generated columns that we made.
    pub removes_columns: bool,
}

impl MigrationScope {
    /// Tables are taken over, and columns dropped, only by a console command and never at a start.
    pub fn new(config: &Config, framework: Option<&'static Framework>, is_by_command: bool) -> Self {
        let wants_columns = config.wants_framework_columns();
        Self {
            adopt: is_by_command,
            framework: framework.filter(|_| wants_columns == Some(true)),
            removes_columns: is_by_command && wants_columns == Some(false),
        }
    }
}

#[derive(Default)]
pub struct MigrationPlan {
    pub steps: Vec<MigrationStep>,
    pub findings: Vec<Finding>,
    /// The tables that we cannot write to until they are migrated or fixed.
    unusable: Vec<&'static str>,
}

#[derive(Clone, PartialEq)]
pub struct MigrationStep {
    pub table: &'static str,
    pub action: SchemaAction,
    /// What the step acts on, in words such as "column `vx_mdt_staff.status`".
    pub object: String,
    pub statements: Vec<Sql>,
    /// Whether the step needs `foreign_key_checks` off. On MariaDB, we run every step that way.
    pub needs_checks_off: bool,
}

/// What a step does. `Display` gives its verb.
#[derive(Clone, Copy, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum SchemaAction {
    Create,
    Add,
    Widen,
    Mark,
    Number,
    #[strum(to_string = "raise")]
    RaiseCounter,
    /// Adds a generated column to a framework's table. Everything works without it.
    #[strum(to_string = "add")]
    AddOptional,
    /// Drops such a generated column, once the owner has turned them off.
    Remove,
}

pub struct Finding {
    pub text: String,
    /// The SQL that the owner could run to fix it.
    pub remedy: Vec<Sql>,
    /// Whether the migration stays unfinished until it is fixed.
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
    fn alter(table: &'static str, action: SchemaAction, object: String, changes: &[Sql]) -> Self {
        let statements = changes.iter().map(|change| ddl::alter(table, change)).collect();
        Self { table, action, object, statements, needs_checks_off: false }
    }

    /// The step's SQL as the owner would run it in a database client.
    pub fn manual_sql(&self) -> Vec<Sql> {
        if self.needs_checks_off { ddl::with_checks_off(self.statements.clone()) } else { self.statements.clone() }
    }

    /// The step in words before it runs, such as "add column x".
    pub fn intent(&self) -> String {
        format!("{} {}", self.action, self.object)
    }

    /// The step in words after it has run, such as "Added column x".
    pub fn result(&self) -> String {
        format!("{} {}", past_tense(&self.action.to_string()), self.object)
    }
}

pub fn plan(database: &FoundSchema, facts: &RowFacts, scope: MigrationScope) -> MigrationPlan {
    let mut planner = Planner { database, facts, scope, plan: MigrationPlan::default(), keyless: Vec::new() };
    planner.report_lost_tables();
    for table in TABLES {
        match database.table(table.name) {
            None => planner.create_table(table),
            Some(found) if planner.may_change(found) => {
                planner.check_columns(table, found);
                planner.check_keys(table, found);
                planner.check_table_options(table, found);
            }
            Some(found) => planner.leave_alone(table, found),
        }
    }
    for table in TABLES {
        planner.check_foreign_keys(table);
    }
    planner.framework_columns();
    planner.unwanted_columns();
    // New tables come first, so that one call can create them all.
    planner.plan.steps.sort_by_key(|step| step.action != SchemaAction::Create);
    planner.plan
}

struct Planner<'a> {
    database: &'a FoundSchema,
    facts: &'a RowFacts,
    scope: MigrationScope,
    plan: MigrationPlan,
    /// The tables whose ids cannot be made unique, so that no foreign key can refer to them.
    keyless: Vec<&'static str>,
}

impl Planner<'_> {
    fn may_change(&self, found: &FoundTable) -> bool {
        found.health == TableHealth::Healthy && (found.is_marked() || self.scope.adopt)
    }

    fn alter(&mut self, table: &'static str, action: SchemaAction, object: String, changes: &[Sql]) {
        self.plan.steps.push(MigrationStep::alter(table, action, object, changes));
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
