//! What the last look at the database showed.

use std::cell::RefCell;

use tokio::sync::Mutex;

use crate::failure::{Outcome, fail};
use crate::rules::migration::found::FoundSchema;
use crate::rules::migration::generated::GeneratedColumn;
use crate::rules::schema::{TABLES, Table};

#[derive(Default)]
pub struct Tables {
    /// The tables that have one of our names, and were made by something else.
    unmarked: RefCell<Vec<&'static str>>,
    generated: RefCell<Vec<&'static GeneratedColumn>>,
    /// The start holds this lock until it has checked the database.
    pub opening: Mutex<()>,
}

impl Tables {
    pub fn remember(&self, database: &FoundSchema) {
        let is_unmarked =
            |name: &&str| database.table(name).is_some_and(|table| !table.is_marked() && !table.is_lost());
        self.unmarked.replace(TABLES.iter().map(|table| table.name).filter(is_unmarked).collect());
        self.generated.replace(database.our_generated_columns());
    }

    /// The generated columns that we have added to the framework's tables.
    pub fn generated_columns(&self) -> Vec<&'static GeneratedColumn> {
        self.generated.borrow().clone()
    }

    /// Fails if another resource made one of these tables, and the owner has not had it taken over.
    pub fn require_ours(&self, tables: &[&Table]) -> Outcome {
        if let Some(Table { name, .. }) = tables.iter().find(|table| self.unmarked.borrow().contains(&table.name)) {
            fail!("{name} was not made by mdt_admin, so nothing was changed. To take it over, run mdt_runmigration.");
        }
        Ok(())
    }

    /// Waits until the start has checked the database.
    pub async fn opened(&self) {
        drop(self.opening.lock().await);
    }
}
