//! References between tables: foreign keys, orphan rows, and the ids that are still referred to.

use super::ddl;
use super::found::{FoundColumn, FoundKey, FoundTable};
use super::{Planner, SchemaAction};
use crate::rules::schema::{Column, ForeignKey, Reference, TABLES, Table};
use crate::sql::{Name, Sql, sql};

const DECLARED_ID_TYPE: &str = "int unsigned";

impl Planner<'_> {
    /// A foreign key needs the same type at both ends, so a new column follows its parent's id.
    pub(super) fn type_for(&self, table: &Table, column: &Column) -> Sql {
        let followed = self.parent_id_type(table, column).and_then(|kind| Sql::word(&kind.to_ascii_uppercase()));
        followed.unwrap_or_else(|| ddl::type_of(column.kind))
    }

    pub(super) fn parent_id_type(&self, table: &Table, column: &Column) -> Option<&str> {
        let (reference, _) = enforced(table).find(|(reference, _)| reference.column == column.name)?;
        self.database.column(reference.parent, "id").filter(|id| id.is_integer()).map(|id| &*id.kind)
    }

    /// What must come before a change of a table's id type: its children's keys go, and their columns change too.
    pub(super) fn release_children(&self, parent: &Table) -> Vec<Sql> {
        let mut statements = Vec::new();
        for child in TABLES {
            let found =
                self.database.foreign_keys.iter().filter(|key| key.table == child.name && key.parent == parent.name);
            // The owner reads this after the advice to create the missing tables, which come with their keys.
            let is_coming = |(reference, _): &(&Reference, _)| {
                reference.parent == parent.name && self.database.table(child.name).is_none()
            };
            let coming = enforced(child).filter(is_coming).map(|(reference, key)| (key.name, reference.column));
            for (name, column) in found.map(|key| (&*key.name, &*key.column)).chain(coming) {
                let (Some(name), Some(column)) = (Name::parse(name), child.column(column)) else { continue };
                statements.extend([
                    ddl::drop_foreign_key(child.name, &name),
                    ddl::redeclare(child.name, column, &ddl::type_of(column.kind)),
                ]);
            }
        }
        statements
    }

    pub(super) fn highest_reference(&self, table: &Table) -> i64 {
        self.referrers(table).iter().map(|(child, column)| self.facts.highest(child, column)).max().unwrap_or(0)
    }

    /// Each table and column that holds its ids. The owner's count too, where a foreign key shows them.
    pub(super) fn referrers(&self, table: &Table) -> Vec<(Name, Name)> {
        let declared = table.referrers().filter(|(child, column)| self.database.column(child, column).is_some());
        let declared = declared.map(|(child, column)| (Name::fixed(child), Name::fixed(column)));
        // MariaDB can keep a key whose column was dropped.
        let has_column =
            |key: &&FoundKey| self.database.table(&key.table).is_none_or(|child| child.column(&key.column).is_some());
        let found = self.database.foreign_keys.iter().filter(|key| key.parent == table.name).filter(has_column);
        let found = found.filter_map(|key| Name::parse(&key.table).zip(Name::parse(&key.column)));
        declared.chain(found).collect()
    }

    pub(super) fn inline_foreign_keys(&self, table: &Table) -> Vec<Sql> {
        let ready = enforced(table).filter(|(reference, _)| self.is_ready_parent(reference.parent));
        ready.map(|(reference, key)| self.key_clause(reference, key)).collect()
    }

    pub(super) fn foreign_keys(&mut self, table: &'static Table) {
        let child = self.database.table(table.name);
        if child.is_some_and(|child| !self.may_change(child)) {
            return;
        }
        for (reference, key) in enforced(table) {
            let is_inline = child.is_none() && self.is_ready_parent(reference.parent);
            if self.database.table(reference.parent).is_none_or(|parent| self.may_change(parent)) && !is_inline {
                self.foreign_key(table, reference, key);
            }
        }
    }

    fn foreign_key(&mut self, table: &'static Table, reference: &Reference, key: &ForeignKey) {
        let (place, parent) = (format!("{}.{}", table.name, reference.column), reference.parent);
        let orphans = self.report_orphans(table, reference, key);
        let on_column = || {
            let keys = self.database.foreign_keys.iter();
            keys.filter(|found| found.table == table.name && found.column.eq_ignore_ascii_case(reference.column))
        };
        if let Some(stray) = on_column().find(|found| found.parent != parent) {
            let drop = Name::parse(&stray.name).map(|name| ddl::drop_foreign_key(table.name, &name));
            let text = format!(
                "{place} refers to {} instead of {parent}. If that table is an old copy, run this, then \
                 mdt_runmigration:",
                stray.parent
            );
            return self.block(text, drop.into_iter().collect());
        }
        if on_column().next().is_some() {
            return;
        }
        let parent_type = self.database.column(parent, "id").map_or(DECLARED_ID_TYPE, |id| &id.kind);
        let own_type = self.database.column(table.name, reference.column).map_or(parent_type, |column| &column.kind);
        let is_innodb = |name| self.database.table(name).is_none_or(FoundTable::can_roll_back);
        let obstacle = if !is_innodb(table.name) || !is_innodb(parent) {
            "both tables use InnoDB"
        } else if own_type != parent_type || !parent_type.contains("int") {
            "both columns have the same integer type"
        } else if self.keyless.contains(&parent) {
            "the parent's ids are unique"
        } else if orphans > 0 && !self.database.server.tolerates_orphans() {
            "the orphan rows are mended"
        } else {
            let remark = if orphans > 0 { " (with foreign_key_checks off, to keep the orphan rows)" } else { "" };
            let object = format!("foreign key from {place} to {parent}{remark}");
            self.alter(table.name, SchemaAction::Add, object, &[sql!("ADD {}", self.key_clause(reference, key))]);
            return self.turn_checks_off_for_last_step(orphans > 0);
        };
        self.block(
            format!(
                "The foreign key from {place} to {parent} cannot be added until {obstacle}. Mend that, then run \
                 mdt_runmigration."
            ),
            Vec::new(),
        );
    }

    fn report_orphans(&mut self, table: &Table, reference: &Reference, key: &ForeignKey) -> i64 {
        if self.database.column(table.name, reference.column).is_none() {
            return 0;
        }
        let (child, column, parent) =
            (Name::fixed(table.name), Name::fixed(reference.column), Name::fixed(reference.parent));
        let is_set = sql!("{} IS NOT NULL", column);
        let is_orphan = sql!("{} AND {} NOT IN (SELECT `id` FROM {})", is_set, column, parent);
        let counted = if self.database.column(reference.parent, "id").is_some() { &is_orphan } else { &is_set };
        let count = self.facts.count(format!("orphans {child} {column}"), &sql!("FROM {} WHERE {}", child, counted));
        if count > 0 {
            let (verb, remedy) = match key.on_delete {
                "SET NULL" => {
                    ("clear the reference", sql!("UPDATE {} SET {} = NULL WHERE {}", child, column, is_orphan))
                }
                _ => ("delete them", sql!("DELETE FROM {} WHERE {}", child, is_orphan)),
            };
            let text = format!(
                "{count} orphan row(s) of {child} have a {column} that is not in {parent}. They are kept, and grant \
                 nothing. Restore {parent} from a backup, or {verb} with:"
            );
            self.note(text, vec![remedy]);
        }
        count
    }

    /// Whether a table created now can refer to this one at once.
    fn is_ready_parent(&self, name: &str) -> bool {
        self.database.table(name).is_none_or(|parent| {
            let has_key = parent.column("id").is_some_and(FoundColumn::is_integer) && parent.is_unique(&["id"]);
            has_key && parent.can_roll_back() && self.may_change(parent)
        })
    }

    /// A renamed table keeps its keys' names, and those are unique across the database.
    fn key_clause(&self, reference: &Reference, key: &ForeignKey) -> Sql {
        let is_taken =
            |name: &str| self.database.foreign_keys.iter().any(|found| found.name.eq_ignore_ascii_case(name));
        ddl::foreign_key(reference, key, &ddl::free_name(key.name, is_taken))
    }
}

fn enforced(table: &Table) -> impl Iterator<Item = (&'static Reference, &'static ForeignKey)> + use<> {
    table.references.iter().filter_map(|reference| Some((reference, reference.foreign_key.as_ref()?)))
}
