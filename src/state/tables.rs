//! What the last look at the database showed, and whose turn it is to write.

use std::cell::RefCell;

use futures_util::lock::{Mutex, MutexGuard};

use crate::failure::{Outcome, fail};
use crate::host::Console;
use crate::rules::bridges::GeneratedColumn;
use crate::rules::migration::found::FoundSchema;
use crate::rules::schema::{TABLES, Table};

#[derive(Default)]
pub struct Tables {
    unmarked: RefCell<Vec<&'static str>>,
    generated: RefCell<Vec<&'static GeneratedColumn>>,
    /// Held from the start until its migration ends.
    pub opening: Mutex<()>,
    /// Held by whatever writes a history entry, so that this server's changes take turns.
    pub turn: Mutex<()>,
}

impl Tables {
    pub fn remember(&self, database: &FoundSchema) {
        let is_unmarked =
            |name: &&str| database.table(name).is_some_and(|table| !table.is_marked() && !table.is_lost());
        self.unmarked.replace(TABLES.iter().map(|table| table.name).filter(is_unmarked).collect());
        self.generated.replace(database.our_generated_columns());
    }

    pub fn generated_columns(&self) -> Vec<&'static GeneratedColumn> {
        self.generated.borrow().clone()
    }

    /// Nothing writes to a table that another resource made, until the owner has had it taken over.
    pub fn require_ours(&self, tables: &[&Table]) -> Outcome {
        if let Some(Table { name, .. }) = tables.iter().find(|table| self.unmarked.borrow().contains(&table.name)) {
            fail!("{name} was not made by mdt_admin, so nothing was changed. To take it over, run mdt_runmigration.");
        }
        Ok(())
    }

    pub async fn opened(&self) {
        drop(self.opening.lock().await);
    }

    pub async fn take_turn(&self, console: &Console) -> MutexGuard<'_, ()> {
        console.doing("waiting for another command to finish");
        self.turn.lock().await
    }
}
