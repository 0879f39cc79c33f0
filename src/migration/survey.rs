//! One look at the database: its structure, the plan to mend it, and what it lacks of the default data.

use serde_json::Value;

use super::charges::{self, Charge};
use super::facts::Facts;
use super::inspect::{self, Database};
use super::plan::{Finding, Plan, Scope, plan};
use crate::app::App;
use crate::console::Console;
use crate::failure::Outcome;
use crate::host::Host;
use crate::schema::tables::{CHARGES, VERSIONS};
use crate::schema::{TABLES, Table};
use crate::sql::rows_of;
use crate::wire::Wire;

const FACTS_DEADLINE: i32 = 60_000;

/// What the last look showed, for work that should not look again.
#[derive(Default)]
pub struct Standing {
    unmarked: Vec<&'static str>,
    /// Table and column, for the framework's tables.
    framework_columns: Vec<(String, String)>,
    pub(super) made_columns: Vec<String>,
}

impl Standing {
    /// Nothing writes to a table that another resource made, until the owner has had it taken over.
    pub fn require_ours(&self, tables: &[&Table]) -> Outcome {
        match tables.iter().find(|table| self.unmarked.contains(&table.name)) {
            Some(Table { name, .. }) => Err(format!(
                "{name} was not made by mdt_admin, so nothing was changed. To take it over, run mdt_runmigration."
            )
            .into()),
            None => Ok(()),
        }
    }

    pub fn framework_has(&self, table: &str, column: &str) -> bool {
        self.framework_columns.iter().any(|found| found.0 == table && found.1.eq_ignore_ascii_case(column))
    }
}

pub struct Survey {
    pub database: Database,
    pub plan: Plan,
    /// Whether the database has a record of this version.
    pub is_recorded: bool,
}

/// Reads an inspection, and remembers what it shows.
pub async fn absorb(app: &App, rows: &[Value]) -> Database {
    app.host.learn_autocommit(!rows_of(rows, "server").any(|row| row["number"].int() == Some(0))).await;
    let database = Database::read(rows);
    let ours = || TABLES.iter().map(|table| table.name);
    let theirs = database.tables.iter().filter(|table| !ours().any(|name| name == table.name));
    app.database.replace(Standing {
        unmarked: ours().filter(|name| database.table(name).is_some_and(|table| !table.is_marked())).collect(),
        framework_columns: theirs
            .flat_map(|table| table.columns.iter().map(|column| (table.name.clone(), column.name.clone())))
            .collect(),
        made_columns: Vec::new(),
    });
    database
}

impl Survey {
    pub async fn take(app: &App, scope: Scope) -> Outcome<Self> {
        let framework = app.bridges.borrow().framework;
        let rows = app.host.query("schema", inspect::describe_ours(framework, true).build()).await?;
        let database = absorb(app, &rows).await;
        database.server.require_supported()?;
        app.host.next_tick().await;
        let mut facts = Facts::default();
        loop {
            let plan = plan(&database, &facts, scope);
            let has_record = database.column(VERSIONS.name, "version").is_some();
            let is_recorded = has_record && facts.is_version_recorded();
            if let Some(query) = facts.query() {
                facts.learn(&app.host.query_within("schema facts", query, FACTS_DEADLINE).await?);
            } else if !facts.learn_counters(&app.host).await? {
                app.database.borrow_mut().made_columns.clone_from(&plan.made_columns);
                return Ok(Self { database, plan, is_recorded });
            }
        }
    }

    pub fn may_lack_codes(&self) -> bool {
        self.database.column(CHARGES.name, "code").is_some_and(|code| code.nullable)
    }

    pub async fn missing_charges<'a>(&self, host: &Host, defaults: &'a [Charge]) -> Outcome<Vec<&'a Charge>> {
        if self.database.column(CHARGES.name, "code").is_none() {
            return Ok(defaults.iter().collect());
        }
        charges::missing(host, defaults).await
    }
}

impl Finding {
    pub fn print(&self, console: &Console) {
        console.warn(&self.text);
        for statement in &self.remedy {
            console.item(&statement.to_string());
        }
    }
}
