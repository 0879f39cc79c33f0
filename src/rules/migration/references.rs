//! References between tables: foreign keys, orphan rows, and the ids that are still referred to.

use super::found::{FoundColumn, FoundForeignKey, FoundTable};
use super::{MigrationStep, Planner, SchemaAction, ddl};
use crate::rules::schema::{Column, ForeignKey, Reference, TABLES, Table};
use crate::sql::{Name, Sql, sql};

const DECLARED_ID_TYPE: &str = "int unsigned";

impl Planner<'_> {
    /// The type to give a column. A foreign key needs the same type at both ends, so it follows its parent's id.
    pub(super) fn type_for(&self, table: &Table, column: &Column) -> Sql {
        let followed = self.parent_id_type(table, column).and_then(|kind| Sql::word(&kind.to_ascii_uppercase()));
        followed.unwrap_or_else(|| ddl::type_of(column.kind))
    }

    pub(super) fn parent_id_type(&self, table: &Table, column: &Column) -> Option<&str> {
        let (reference, _) = declared_keys(table).find(|(reference, _)| reference.column == column.name)?;
        self.database.column(reference.parent, "id").filter(|id| id.is_integer()).map(|id| &*id.kind)
    }

    /// The SQL to run before a table's id changes type. It drops the foreign keys to it, and retypes their columns.
    pub(super) fn detach_children(&self, parent: &Table) -> Vec<Sql> {
        let mut statements = Vec::new();
        for child in TABLES {
            let found =
                self.database.foreign_keys.iter().filter(|key| key.table == child.name && key.parent == parent.name);
            // By the time the owner runs this, missing tables and columns will have been made, with their foreign keys.
            let will_be_created = |(reference, _): &(&Reference, _)| {
                reference.parent == parent.name && self.database.column(child.name, reference.column).is_none()
            };
            let planned =
                declared_keys(child).filter(will_be_created).map(|(reference, key)| (key.name, reference.column));
            for (name, column) in found.map(|key| (&*key.name, &*key.column)).chain(planned) {
                let Some((name, column)) = Name::parse(name).zip(child.column(column)) else { continue };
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

    /// The tables and columns that hold this table's ids, including the owner's own if they have a foreign key.
    pub(super) fn referrers(&self, table: &Table) -> Vec<(Name, Name)> {
        let declared = table.referrers().filter(|(child, column)| self.database.column(child, column).is_some());
        let declared = declared.map(|(child, column)| (Name::fixed(child), Name::fixed(column)));
        // MariaDB can keep a key whose column was dropped.
        let has_column = |key: &&FoundForeignKey| {
            self.database.table(&key.table).is_none_or(|child| child.column(&key.column).is_some())
        };
        let found = self.database.foreign_keys.iter().filter(|key| key.parent == table.name).filter(has_column);
        let found = found.filter_map(|key| Name::parse(&key.table).zip(Name::parse(&key.column)));
        declared.chain(found).collect()
    }

    pub(super) fn inline_foreign_keys(&self, table: &Table) -> Vec<Sql> {
        let ready = declared_keys(table).filter(|(reference, _)| self.is_ready_parent(reference.parent));
        ready.map(|(reference, key)| self.key_clause(reference, key)).collect()
    }

    pub(super) fn check_foreign_keys(&mut self, table: &'static Table) {
        let child = self.database.table(table.name);
        if child.is_some_and(|child| !self.may_change(child)) {
            return;
        }
        for (reference, key) in declared_keys(table) {
            let is_inline = child.is_none() && self.is_ready_parent(reference.parent);
            if self.database.table(reference.parent).is_none_or(|parent| self.may_change(parent)) && !is_inline {
                self.check_foreign_key(table, reference, key);
            }
        }
    }

    fn check_foreign_key(&mut self, table: &'static Table, reference: &Reference, key: &ForeignKey) {
        let full_name = format!("{}.{}", table.name, reference.column);
        let parent = reference.parent;
        let orphans = self.report_orphans(table, reference, key);
        let keys = self.database.foreign_keys.iter().filter(|found| found.table == table.name);
        let existing: Vec<_> = keys.filter(|found| found.column.eq_ignore_ascii_case(reference.column)).collect();
        if let Some(stray) = existing.iter().find(|found| found.parent != parent) {
            let drop = Name::parse(&stray.name).map(|name| ddl::drop_foreign_key(table.name, &name));
            let text = format!(
                "{full_name} refers to {} instead of {parent}. If that table is an old copy, run this, then \
                 mdt_runmigration:",
                stray.parent
            );
            return self.block(text, drop.into_iter().collect());
        }
        if !existing.is_empty() {
            return;
        }
        let parent_type = self.database.column(parent, "id").map_or(DECLARED_ID_TYPE, |id| &id.kind);
        let child_type = self.database.column(table.name, reference.column).map_or(parent_type, |column| &column.kind);
        let is_innodb = |name| self.database.table(name).is_none_or(FoundTable::can_roll_back);
        let obstacle = if !is_innodb(table.name) || !is_innodb(parent) {
            "both tables use InnoDB"
        } else if child_type != parent_type || !parent_type.contains("int") {
            "both columns have the same integer type"
        } else if self.keyless.contains(&parent) {
            "the parent's ids are unique"
        } else if orphans > 0 && !self.database.server.tolerates_orphans() {
            "the orphan rows are fixed"
        } else {
            let remark = if orphans > 0 { " (with foreign_key_checks off, to keep the orphan rows)" } else { "" };
            let object = format!("foreign key from {full_name} to {parent}{remark}");
            let change = sql!("ADD {}", self.key_clause(reference, key));
            let step = MigrationStep::alter(table.name, SchemaAction::Add, object, &[change]);
            return self.plan.steps.push(MigrationStep { needs_checks_off: orphans > 0, ..step });
        };
        let text = format!(
            "The foreign key from {full_name} to {parent} cannot be added until {obstacle}. Fix that, then run \
             mdt_runmigration."
        );
        self.block(text, Vec::new());
    }

    fn report_orphans(&mut self, table: &Table, reference: &Reference, key: &ForeignKey) -> i64 {
        if self.database.column(table.name, reference.column).is_none() {
            return 0;
        }
        let child = Name::fixed(table.name);
        let column = Name::fixed(reference.column);
        let parent = Name::fixed(reference.parent);
        let is_set = sql!("{column} IS NOT NULL");
        let is_orphan = sql!("{is_set} AND {column} NOT IN (SELECT `id` FROM {parent})");
        let counted = if self.database.column(reference.parent, "id").is_some() { &is_orphan } else { &is_set };
        let count = self.facts.count(format!("orphans {child} {column}"), &sql!("FROM {child} WHERE {counted}"));
        if count > 0 {
            let (verb, remedy) = match key.on_delete {
                "SET NULL" => ("clear the reference", sql!("UPDATE {child} SET {column} = NULL WHERE {is_orphan}")),
                _ => ("delete them", sql!("DELETE FROM {child} WHERE {is_orphan}")),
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

    /// The clause for a foreign key, under a free name. A renamed copy of the table may still hold the usual one.
    fn key_clause(&self, reference: &Reference, key: &ForeignKey) -> Sql {
        let is_taken =
            |name: &str| self.database.foreign_keys.iter().any(|found| found.name.eq_ignore_ascii_case(name));
        ddl::foreign_key(reference, key, &ddl::free_name(key.name, is_taken))
    }
}

fn declared_keys(table: &Table) -> impl Iterator<Item = (&'static Reference, &'static ForeignKey)> + use<> {
    table.references.iter().filter_map(|reference| Some((reference, reference.foreign_key.as_ref()?)))
}
