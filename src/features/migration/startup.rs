//! The check at start, which only looks when there is nothing to do.

use super::{FRAMEWORK_KEY, Inspection, Migration, VERSION_KEY, framework_name};
use crate::failure::Outcome;
use crate::host::request::SetKvp;
use crate::rules::migration::MigrationScope;
use crate::rules::schema::VERSION;
use crate::text::join;

/// It holds the unwanted generated columns that a start has pointed out.
const MENTIONED_KEY: &str = "mentioned_columns";

impl Migration<'_> {
    /// Migrates unless the KVP, the version record, the structure and the counters all say that there is no need.
    pub async fn ensure_current(&self) -> Outcome {
        let scope = MigrationScope::new(&self.state.settings.get(), self.state.bridges.framework.get(), false);
        if !self.is_current(scope).await?
            && let Err(unfinished) = self.conclude(&self.migrate(scope).await?)
        {
            self.console.warn(&unfinished.to_string());
        }
        self.mention_unwanted_columns().await
    }

    async fn is_current(&self, scope: MigrationScope) -> Outcome<bool> {
        if self.host.kvp(VERSION_KEY).await?.parse().ok() < Some(VERSION) {
            return Ok(false);
        }
        let Inspection { plan, is_recorded, .. } = Inspection::take(self.host, self.state.tables, scope, false).await?;
        let was_tried = self.host.kvp(FRAMEWORK_KEY).await? == framework_name(scope);
        Ok(is_recorded && plan.is_complete() && (plan.steps.is_empty() || was_tried))
    }

    async fn mention_unwanted_columns(&self) -> Outcome {
        let is_unwanted = self.state.settings.get().wants_framework_columns() == Some(false);
        let made = self.state.tables.generated_columns().into_iter().filter(|_| is_unwanted);
        let columns = join(made.map(|made| format!("{}.{}", made.table, made.column)), ", ");
        if self.host.kvp(MENTIONED_KEY).await? == columns {
            return Ok(());
        }
        if !columns.is_empty() {
            self.console.warn(&format!(
                "migration.frameworkColumns is false, and the generated columns {columns} are still there. They can \
                 break backups. To remove them, run mdt_runmigration."
            ));
        }
        Ok(self.host.ask(SetKvp { key: MENTIONED_KEY, value: columns }).await?)
    }
}
