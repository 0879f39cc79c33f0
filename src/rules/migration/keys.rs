//! Indexes, and the numbering of new rows.

use super::ddl;
use super::found::{FoundColumn, FoundTable};
use super::{Planner, SchemaAction};
use crate::rules::schema::{ColumnDefault, ColumnType, Index, Table};
use crate::sql::{Name, Sql, sql};

impl Planner<'_> {
    pub(super) fn keys(&mut self, table: &'static Table, found: &FoundTable) {
        // An id column that is being added brings its key and its counter along.
        let is_id_new = table.has_id() && found.column("id").is_none();
        let is_renumbered = self.number_rows_without_id(table, found);
        for (place, index) in table.indexes.iter().enumerate().skip(usize::from(is_id_new || is_renumbered)) {
            if !has_index(found, index) && !self.add_index(table, found, index, place == 0) && place == 0 {
                self.keyless.push(table.name);
            }
        }
        if table.has_id() && !is_renumbered && !self.keyless.contains(&table.name) {
            self.numbering(table, found);
        }
    }

    pub(super) fn add_id(&mut self, table: &'static Table, found: &FoundTable) {
        let Some(key) = table.indexes.first() else { return };
        let change = sql!(
            "ADD COLUMN {} FIRST, ADD {}{}",
            ddl::column("id", ColumnType::Id, &ddl::type_of(ColumnType::Id), ColumnDefault::Required),
            index_clause(found, key, true),
            self.counter_option(table, ", ")
        );
        self.plan.unusable.push(table.name);
        self.alter(table.name, SchemaAction::Add, format!("column {}.id", table.name), &[change]);
    }

    /// Starts the ids above every one that is still referred to. Otherwise a new Admin rank could take the id of a
    /// lost one, and with it everyone who held that.
    pub(super) fn counter_option(&self, table: &Table, separator: &'static str) -> Sql {
        match self.highest_reference(table) {
            ..=0 => Sql::default(),
            highest => sql!("{}AUTO_INCREMENT={}", Sql::fixed(separator), highest.saturating_add(1)),
        }
    }

    /// False if duplicates stand in the way.
    fn add_index(&mut self, table: &'static Table, found: &FoundTable, index: &Index, is_first: bool) -> bool {
        let name = Name::fixed(table.name);
        let described = format!("{} ({})", table.name, index.columns.join(", "));
        if index.unique && index.columns.iter().all(|column| found.column(column).is_some()) {
            let columns = ddl::column_list(index.columns);
            // Rows with the id 0 are no copies of each other.
            let is_filled = |column: &&'static str| {
                sql!("{} {}", Name::fixed(column), Sql::fixed(if *column == "id" { "<> 0" } else { "IS NOT NULL" }))
            };
            let filled = Sql::join(index.columns.iter().map(is_filled), " AND ");
            let repeats = sql!(
                "SELECT {}, COUNT(*) AS copies FROM {} WHERE {} GROUP BY {} HAVING COUNT(*) > 1",
                columns,
                name,
                filled,
                columns
            );
            let count =
                self.facts.count(format!("duplicates {name} {}", index.name), &sql!("FROM ({}) AS repeats", repeats));
            // These are most likely the rows whose ids repeat too, and mending those changes the SQL for these.
            if count > 0 && self.keyless.contains(&table.name) {
                return false;
            }
            if count > 0 {
                let text = format!(
                    "The unique index on {described} is missing, and {count} value(s) have duplicates. List them with \
                     this, delete or rename the extra rows, then run mdt_runmigration. What follows the list deletes \
                     all but the oldest of each, so back up first:"
                );
                self.block(text, [vec![repeats], delete_duplicates(table, found, index)].concat());
                return false;
            }
        }
        let may_be_primary = is_first && !index.columns.iter().any(|column| self.will_allow_null(table, column));
        let object = format!("{}index on {described}", if index.unique { "unique " } else { "" });
        self.alter(
            table.name,
            SchemaAction::Add,
            object,
            &[sql!("ADD {}", index_clause(found, index, may_be_primary))],
        );
        true
    }

    fn numbering(&mut self, table: &'static Table, found: &FoundTable) {
        let Some(id) = found.column("id").filter(|id| id.is_integer()) else { return };
        let name = Name::fixed(table.name);
        if id.auto_increment {
            let (referred, used) = (self.highest_reference(table), self.facts.highest(&name, &Name::fixed("id")));
            let next_id =
                || if self.database.server.is_mariadb() { found.next_id } else { self.facts.counter(table.name) };
            if referred > used && referred >= next_id() {
                let object = format!("the next id of {name} above {referred}, which other rows still refer to");
                self.alter(table.name, SchemaAction::RaiseCounter, object, &[self.counter_option(table, "")]);
            }
            return;
        }
        self.plan.unusable.push(table.name);
        let change = sql!("{}{}", automatic(id), self.counter_option(table, ", "));
        self.change_id(table, SchemaAction::Add, format!("automatic numbering to {name}.id"), &change);
    }

    /// An import that stopped before its keys leaves every later row with the id 0. Gives whether there are such rows,
    /// and then their key and counter come with their numbers.
    fn number_rows_without_id(&mut self, table: &'static Table, found: &FoundTable) -> bool {
        let Some(id) = found.column("id").filter(|id| table.has_id() && id.is_integer() && !id.auto_increment) else {
            return false;
        };
        let name = Name::fixed(table.name);
        let unnumbered =
            self.facts.count(format!("unnumbered {name}"), &sql!("FROM {} WHERE `id` IS NULL OR `id` = 0", name));
        let repeats =
            sql!("FROM (SELECT 1 FROM {} WHERE `id` <> 0 GROUP BY `id` HAVING COUNT(*) > 1) AS repeats", name);
        if unnumbered == 0 || self.facts.count(format!("repeated ids {name}"), &repeats) > 0 {
            return false;
        }
        let key = table
            .indexes
            .first()
            .filter(|key| !has_index(found, key))
            .map(|key| sql!(", ADD {}", index_clause(found, key, true)));
        let first = self.highest_reference(table).max(self.facts.highest(&name, &Name::fixed("id"))).saturating_add(1);
        let change = sql!("{}{}, AUTO_INCREMENT={}", automatic(id), key.unwrap_or_default(), first);
        let refers_to_0 = |(child, column): &(Name, Name)| {
            self.facts.count(format!("zeros {child} {column}"), &sql!("FROM {} WHERE {} = 0", child, column)) > 0
        };
        self.plan.unusable.push(table.name);
        if let Some((child, _)) = self.referrers(table).into_iter().find(refers_to_0) {
            let text = format!(
                "{unnumbered} row(s) of {name} have the id 0, and rows of {child} refer to that id, so nobody can \
                 tell which they mean. This gives each an id, and leaves those that refer to 0 as orphans, which \
                 grant nothing. Run it, then mdt_runmigration:"
            );
            self.block(text, ddl::with_checks_off(vec![ddl::alter(table.name, &change)]));
            self.keyless.push(table.name);
        } else {
            self.change_id(
                table,
                SchemaAction::Number,
                format!("{unnumbered} row(s) of {name} that had no id"),
                &change,
            );
        }
        true
    }

    /// An id that a foreign key uses can be changed only with the checks off.
    fn change_id(&mut self, table: &'static Table, action: SchemaAction, object: String, change: &Sql) {
        let is_used = self.database.foreign_keys.iter().any(|key| key.parent == table.name);
        if is_used && !self.database.server.is_mariadb() {
            let text = format!(
                "{}.id does not number new rows, and MySQL changes that only with its foreign key checks off. Run \
                 this, then mdt_runmigration:",
                table.name
            );
            return self.block(text, ddl::with_checks_off(vec![ddl::alter(table.name, change)]));
        }
        self.alter(table.name, action, object, std::slice::from_ref(change));
        self.turn_checks_off_for_last_step(is_used);
    }
}

/// Makes the column number new rows. A default, which it could not keep, goes.
fn automatic(id: &FoundColumn) -> Sql {
    let kind = Sql::word(&id.kind).unwrap_or_default();
    let kept =
        ddl::retype(id, &kind, false).filter(|_| id.default.is_none()).map(|modify| sql!("{} AUTO_INCREMENT", modify));
    kept.unwrap_or_else(|| sql!("MODIFY COLUMN {}", ddl::column("id", ColumnType::Id, &kind, ColumnDefault::Required)))
}

/// Where ids cannot tell the copies apart, a column is borrowed that can.
fn delete_duplicates(table: &'static Table, found: &FoundTable, index: &Index) -> Vec<Sql> {
    let has_order = found.column("id").is_some_and(|id| id.auto_increment);
    let (name, order) = (Name::fixed(table.name), Name::fixed(if has_order { "id" } else { "mdt_row" }));
    let is_by_id = Sql::when(index.columns == ["id"], " WHERE newer.`id` <> 0");
    let same = Sql::join(
        index.columns.iter().map(|column| sql!("newer.{} = older.{}", Name::fixed(column), Name::fixed(column))),
        " AND ",
    );
    let delete = sql!(
        "DELETE newer FROM {} newer JOIN {} older ON {} AND newer.{} > older.{}{}",
        name,
        name,
        same,
        order,
        order,
        is_by_id
    );
    if has_order {
        return vec![delete];
    }
    vec![
        ddl::alter(table.name, &sql!("ADD COLUMN {} SERIAL", order)),
        delete,
        ddl::alter(table.name, &sql!("DROP COLUMN {}", order)),
    ]
}

/// By columns, not by name: an owner's index that does the job will do.
fn has_index(found: &FoundTable, index: &Index) -> bool {
    if index.unique {
        return found.is_unique(index.columns);
    }
    found
        .indexes
        .iter()
        .any(|existing| existing.columns.get(..index.columns.len()).is_some_and(|leading| leading == index.columns))
}

fn index_clause(found: &FoundTable, index: &Index, may_be_primary: bool) -> Sql {
    if may_be_primary && found.index_named("PRIMARY").is_none() {
        return ddl::index(index, None);
    }
    ddl::index(index, Some(&ddl::free_name(index.name, |name| found.index_named(name).is_some())))
}
