//! Findings for tables whose files InnoDB has lost or left behind. Only the owner can reach those files.

use super::found::TableHealth;
use super::{DatabaseServer, Finding, Planner, ddl};
use crate::rules::schema::TABLES;
use crate::sql::{Name, Sql, sql};
use crate::text::join;

impl Planner<'_> {
    pub(super) fn report_lost_tables(&mut self) {
        let database = self.database;
        let with_health = |health| -> Vec<_> {
            let names = TABLES.iter().map(|table| table.name);
            names.filter(|name| database.table(name).is_some_and(|found| found.health == health)).collect()
        };
        let forgotten = with_health(TableHealth::Unregistered);
        let without_file = with_health(TableHealth::FileLost);
        if !forgotten.is_empty() {
            let text = format!(
                "InnoDB has lost the table(s) {}, as when a database's folder is copied without its ibdata1. Restore \
                 the ibdata1 that belongs with them, or a backup. Or start afresh, without their rows: {}",
                forgotten.join(", "),
                steps_to_clear(&forgotten, &database.server)
            );
            self.block(text, drop_tables(&forgotten));
        }
        if !without_file.is_empty() {
            let text = format!(
                "InnoDB has lost the file of the table(s) {}. Restore a backup. Or start afresh, without their rows: \
                 run this, then mdt_runmigration:",
                without_file.join(", ")
            );
            self.block(text, drop_tables(&without_file));
        }
    }
}

/// The finding for tables that cannot be created, because part of an older table of that name is in the way.
pub fn leftover_files(tables: &[&'static str], server: &DatabaseServer) -> Finding {
    let text = format!(
        "Could not create {}: InnoDB still has part of an older table of that name, which may hold your rows. Restore \
         a backup. Or start afresh: {}",
        tables.join(", "),
        steps_to_clear(tables, server)
    );
    Finding { text, remedy: drop_tables(tables), blocks: true }
}

fn steps_to_clear(tables: &[&'static str], server: &DatabaseServer) -> String {
    format!(
        "stop the database, move {} from the folder {} to a safe place, and start it again. Then run this, and then \
         mdt_runmigration:",
        join(tables.iter().map(|table| format!("{table}.ibd")), ", "),
        server.folder()
    )
}

fn drop_tables(tables: &[&'static str]) -> Vec<Sql> {
    ddl::with_checks_off(vec![sql!("DROP TABLE IF EXISTS {}", Sql::list(tables.iter().copied().map(Name::fixed)))])
}
