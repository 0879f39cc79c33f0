//! One look at the database: its structure, the plan to mend it, and what it lacks of the default data.

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::charges::Charge;
use crate::rules::migration::found::{Database, FoundTable};
use crate::rules::migration::{Facts, Plan, Scope, plan};
use crate::rules::schema::tables::{CHARGES, VERSIONS};
use crate::state::tables::Tables;
use crate::store::{charges, inspect};

pub struct Survey {
    pub database: Database,
    pub plan: Plan,
    /// Whether the database has a record of this version.
    pub is_recorded: bool,
}

impl Survey {
    /// Unless it `is_thorough`, it reads no whole table and none of the owner's.
    pub async fn take(host: &Host, tables: &Tables, scope: Scope, is_thorough: bool) -> Outcome<Self> {
        let database = inspect::describe_ours(host, is_thorough).await?;
        tables.remember(&database);
        host.next_tick().await;
        let mut facts = Facts { skips_counts: !is_thorough, ..Facts::default() };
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
