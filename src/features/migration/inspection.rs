//! One look at the database: its structure, the plan to fix it, and what it lacks of the default data.

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::Charge;
use crate::rules::migration::found::{FoundSchema, FoundTable};
use crate::rules::migration::{MigrationPlan, MigrationScope, RowFacts, plan};
use crate::rules::schema::tables::{CHARGES, VERSIONS};
use crate::state::tables::Tables;
use crate::store::{charges, inspect};

pub struct Inspection {
    pub database: FoundSchema,
    pub plan: MigrationPlan,
    /// Whether the database has a record of this version.
    pub is_recorded: bool,
}

impl Inspection {
    /// Looks at the database. Unless the look `is_full`, it reads no whole table and none of the owner's.
    pub async fn take(host: &Host, tables: &Tables, scope: MigrationScope, is_full: bool) -> Outcome<Self> {
        let database = inspect::describe_ours(host, is_full).await?;
        tables.remember(&database);
        let mut facts = RowFacts { skips_counts: !is_full, ..RowFacts::default() };
        loop {
            let plan = plan(&database, &facts, scope);
            let is_recorded = database.column(VERSIONS.name, "version").is_some() && facts.is_version_recorded();
            if !inspect::answer(host, &mut facts).await? {
                return Ok(Self { database, plan, is_recorded });
            }
        }
    }

    pub fn may_lack_codes(&self) -> bool {
        self.database.column(CHARGES.name, "code").is_some_and(|code| code.nullable)
    }

    pub async fn missing_charges<'a>(&self, host: &Host, defaults: &'a [Charge]) -> Outcome<Vec<&'a Charge>> {
        if self.database.table(CHARGES.name).is_some_and(FoundTable::is_lost) {
            return Ok(Vec::new());
        }
        if self.database.column(CHARGES.name, "code").is_none() {
            return Ok(defaults.iter().collect());
        }
        charges::missing(host, defaults).await
    }
}
