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

pub use self::facts::Facts;
use self::found::{Condition, Database, FoundTable};
pub use self::framework::BACKUP_WARNING;
pub use self::lost::leftover;
pub use self::server::Server;
use crate::rules::bridges::Framework;
use crate::rules::config::Config;
use crate::rules::schema::{TABLES, Table};
use crate::sql::Sql;

#[derive(Clone, Copy)]
pub struct Scope {
    /// Whether to take over tables that have our names but not our mark.
    pub adopt: bool,
    /// Whose tables get generated columns.
    pub framework: Option<&'static Framework>,
    /// Whether the generated columns that we made are to go.
    pub removes_columns: bool,
}

impl Scope {
    /// Only a typed command takes tables over or removes columns.
    pub fn new(config: &Config, framework: Option<&'static Framework>, is_typed: bool) -> Self {
        let wish = config.wants_framework_columns();
        Self {
            adopt: is_typed,
            framework: framework.filter(|_| wish == Some(true)),
            removes_columns: is_typed && wish == Some(false),
        }
    }
}

#[derive(Default)]
pub struct Plan {
    pub steps: Vec<Step>,
    pub findings: Vec<Finding>,
    /// Tables that cannot take a row of ours as they stand.
    unfit: Vec<&'static str>,
}

#[derive(Clone, PartialEq)]
pub struct Step {
    pub table: &'static str,
    pub action: Action,
    /// What is acted on, such as "column `vx_mdt_staff.status`".
    pub object: String,
    pub statements: Vec<Sql>,
    /// It works only with `foreign_key_checks` off, as MariaDB is given every step.
    pub is_unchecked: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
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

impl Plan {
    pub fn is_complete(&self) -> bool {
        self.steps.iter().all(|step| step.action == Action::AddOptional)
            && !self.findings.iter().any(|finding| finding.blocks)
    }

    pub fn is_fit(&self, table: &Table) -> bool {
        !self.unfit.contains(&table.name)
    }
}

impl Step {
    /// For the owner to run.
    pub fn by_hand(&self) -> Vec<Sql> {
        if self.is_unchecked { ddl::unchecked(self.statements.clone()) } else { self.statements.clone() }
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
            Action::Create => ("create", "Created"),
            Action::Add | Action::AddOptional => ("add", "Added"),
            Action::Remove => ("remove", "Removed"),
            Action::Widen => ("widen", "Widened"),
            Action::Number => ("number", "Numbered"),
            Action::Mark => ("mark", "Marked"),
            Action::RaiseCounter => ("raise", "Raised"),
        }
    }
}

pub fn plan(database: &Database, facts: &Facts, scope: Scope) -> Plan {
    let mut planner = Planner { database, facts, scope, plan: Plan::default(), keyless: Vec::new() };
    planner.lost_tables();
    for table in TABLES {
        match database.table(table.name) {
            None => planner.create(table),
            Some(found) if planner.may_touch(found) => {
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
        planner.plan.steps.into_iter().partition(|step| step.action == Action::Create);
    steps.extend(rest);
    Plan { steps, ..planner.plan }
}

struct Planner<'a> {
    database: &'a Database,
    facts: &'a Facts,
    scope: Scope,
    plan: Plan,
    /// Tables whose ids cannot be made unique, so nothing can refer to them.
    keyless: Vec<&'static str>,
}

impl Planner<'_> {
    fn may_touch(&self, found: &FoundTable) -> bool {
        found.condition == Condition::Sound && (found.is_marked() || self.scope.adopt)
    }

    fn alter(&mut self, table: &'static str, action: Action, object: String, changes: &[Sql]) {
        let statements = changes.iter().map(|change| ddl::alter(table, change)).collect();
        self.plan.steps.push(Step { table, action, object, statements, is_unchecked: false });
    }

    fn uncheck_last_step(&mut self, is_unchecked: bool) {
        self.plan.steps.iter_mut().rev().take(1).for_each(|step| step.is_unchecked = is_unchecked);
    }

    fn block(&mut self, text: String, remedy: Vec<Sql>) {
        self.plan.findings.push(Finding { text, remedy, blocks: true });
    }

    fn note(&mut self, text: String, remedy: Vec<Sql>) {
        self.plan.findings.push(Finding { text, remedy, blocks: false });
    }
}
