//! Adding and removing generated columns on a framework's tables.

use super::generated::columns_for;
use super::{Planner, SchemaAction, ddl};
use crate::rules::schema::tables::NAME_WIDTH;
use crate::sql::{Name, sql};

pub const BACKUP_WARNING: &str = "Generated columns can break backups: npm's mysqldump, which FiveM backup resources \
                                  use, restores no row of a table that has them, and a MariaDB dump does not restore \
                                  on MySQL. To remove them, set migration.frameworkColumns = false in config.lua and \
                                  run mdt_runmigration.";

impl Planner<'_> {
    pub(super) fn unwanted_columns(&mut self) {
        if !self.scope.removes_columns {
            return;
        }
        for field in self.database.our_generated_columns() {
            let Some(table) = self.database.table(field.table) else { continue };
            let place = format!("{}.{}", field.table, field.column);
            let change = sql!("DROP COLUMN {}", Name::fixed(field.column));
            let index =
                table.indexes.iter().find(|index| index.columns.iter().any(|name| name.starts_with(field.column)));
            match index {
                None => self.alter(field.table, SchemaAction::Remove, format!("generated column {place}"), &[change]),
                Some(index) => {
                    let text = format!(
                        "The generated column {place} stays, since your index {} uses it. To remove both, run:",
                        index.name
                    );
                    let both = Name::parse(&index.name).map(|name| sql!("DROP INDEX {name}, {change}"));
                    self.note(text, both.iter().map(|both| ddl::alter(field.table, both)).collect());
                }
            }
        }
    }

    /// Adds the missing columns. VIRTUAL needs no rebuild, INVISIBLE keeps them out of `SELECT *` and of inserts that
    /// name no columns, and with no index there is nothing that a save could fail on.
    pub(super) fn framework_columns(&mut self) {
        for field in self.scope.framework.into_iter().flat_map(|framework| columns_for(framework.kind)) {
            let Some(table) = self.database.table(field.table) else { continue };
            if table.column(field.source).is_none() || table.column(field.column).is_some() {
                continue;
            }
            let change = sql!(
                "ADD COLUMN {} VARCHAR({NAME_WIDTH}) CHARACTER SET utf8mb4 GENERATED ALWAYS AS ({}) VIRTUAL INVISIBLE",
                Name::fixed(field.column),
                field.expression()
            );
            self.alter(
                field.table,
                SchemaAction::AddOptional,
                format!("generated column {}.{}", field.table, field.column),
                &[change],
            );
        }
    }
}
