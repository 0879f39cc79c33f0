//! Plans for missing indexes, and for ids that do not number new rows as they should.

use super::found::{FoundColumn, FoundTable};
use super::{MigrationStep, Planner, SchemaAction, ddl};
use crate::rules::schema::{ColumnDefault, ColumnType, Index, Table};
use crate::sql::{Name, Sql, sql};

impl Planner<'_> {
    pub(super) fn check_keys(&mut self, table: &'static Table, found: &FoundTable) {
        // An id column that is being added brings its key and its counter along.
        let is_id_new = table.has_id() && found.column("id").is_none();
        let is_renumbered = self.number_rows_without_id(table, found);
        for (position, index) in table.indexes.iter().enumerate().skip(usize::from(is_id_new || is_renumbered)) {
            if !has_index(found, index) && !self.add_index(table, found, index, position == 0) && position == 0 {
                self.keyless.push(table.name);
            }
        }
        if table.has_id() && !is_renumbered && !self.keyless.contains(&table.name) {
            self.check_auto_increment(table, found);
        }
    }

    pub(super) fn add_id(&mut self, table: &'static Table, found: &FoundTable) {
        let Some(key) = table.indexes.first() else { return };
        let change = sql!(
            "ADD COLUMN {} FIRST, ADD {}{}",
            ddl::column("id", ColumnType::Id, &ddl::type_of(ColumnType::Id), ColumnDefault::Required),
            index_clause(found, key, true),
            self.auto_increment_option(table, ", ")
        );
        self.plan.unusable.push(table.name);
        self.alter(table.name, SchemaAction::Add, format!("column {}.id", table.name), &[change]);
    }

    /// The table option that starts new ids above every id that other rows still refer to. Otherwise a new Admin rank
    /// could take the id of a lost rank, and with it everyone who held that one.
    pub(super) fn auto_increment_option(&self, table: &Table, separator: &'static str) -> Sql {
        match self.highest_reference(table) {
            ..=0 => Sql::default(),
            highest => sql!("{}AUTO_INCREMENT={}", Sql::fixed(separator), highest.saturating_add(1)),
        }
    }

    /// Plans a missing index. Returns false if duplicate rows prevent it.
    fn add_index(&mut self, table: &'static Table, found: &FoundTable, index: &Index, is_first: bool) -> bool {
        let name = Name::fixed(table.name);
        let described = format!("{} ({})", table.name, index.columns.join(", "));
        if index.unique && index.columns.iter().all(|column| found.column(column).is_some()) {
            let columns = ddl::column_list(index.columns);
            // Rows with the id 0 are not duplicates: they have yet to be numbered.
            let is_filled = |column: &&'static str| {
                sql!("{} {}", Name::fixed(column), Sql::fixed(if *column == "id" { "<> 0" } else { "IS NOT NULL" }))
            };
            let filled = Sql::join(index.columns.iter().map(is_filled), " AND ");
            let repeats = sql!(
                "SELECT {columns}, COUNT(*) AS copies FROM {name} WHERE {filled} GROUP BY {columns} HAVING COUNT(*) > \
                 1"
            );
            let count =
                self.facts.count(format!("duplicates {name} {}", index.name), &sql!("FROM ({repeats}) AS repeats"));
            // Duplicate ids were reported already, and are probably the same rows. Fixing those changes this SQL.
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
        let change = sql!("ADD {}", index_clause(found, index, may_be_primary));
        self.alter(table.name, SchemaAction::Add, object, &[change]);
        true
    }

    fn check_auto_increment(&mut self, table: &'static Table, found: &FoundTable) {
        let Some(id) = found.column("id").filter(|id| id.is_integer()) else { return };
        let name = Name::fixed(table.name);
        if id.auto_increment {
            let referred = self.highest_reference(table);
            let used = self.facts.highest(&name, &Name::fixed("id"));
            let next_id =
                || if self.database.server.is_mariadb() { found.next_id } else { self.facts.counter(table.name) };
            if referred > used && referred >= next_id() {
                let object = format!("the next id of {name} above {referred}, which other rows still refer to");
                self.alter(table.name, SchemaAction::RaiseCounter, object, &[self.auto_increment_option(table, "")]);
            }
            return;
        }
        self.plan.unusable.push(table.name);
        let change = sql!("{}{}", make_auto_increment(id), self.auto_increment_option(table, ", "));
        self.change_id(table, SchemaAction::Add, format!("automatic numbering to {name}.id"), change);
    }

    /// Plans ids for rows that have the id 0, as after an import that stopped before it added its keys. Returns true if
    /// it dealt with such rows, in which case it has seen to the primary key and the counter too.
    fn number_rows_without_id(&mut self, table: &'static Table, found: &FoundTable) -> bool {
        let Some(id) = found.column("id").filter(|id| table.has_id() && id.is_integer() && !id.auto_increment) else {
            return false;
        };
        let name = Name::fixed(table.name);
        let unnumbered =
            self.facts.count(format!("unnumbered {name}"), &sql!("FROM {name} WHERE `id` IS NULL OR `id` = 0"));
        let repeats = sql!("FROM (SELECT 1 FROM {name} WHERE `id` <> 0 GROUP BY `id` HAVING COUNT(*) > 1) AS repeats");
        if unnumbered == 0 || self.facts.count(format!("repeated ids {name}"), &repeats) > 0 {
            return false;
        }
        let key = table
            .indexes
            .first()
            .filter(|key| !has_index(found, key))
            .map(|key| sql!(", ADD {}", index_clause(found, key, true)));
        let next_id =
            self.highest_reference(table).max(self.facts.highest(&name, &Name::fixed("id"))).saturating_add(1);
        let change = sql!("{}{}, AUTO_INCREMENT={next_id}", make_auto_increment(id), key.unwrap_or_default());
        let refers_to_0 = |(child, column): &(Name, Name)| {
            self.facts.count(format!("zeros {child} {column}"), &sql!("FROM {child} WHERE {column} = 0")) > 0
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
            let object = format!("{unnumbered} row(s) of {name} that had no id");
            self.change_id(table, SchemaAction::Number, object, change);
        }
        true
    }

    /// Plans a change to the id column. If a foreign key refers to it, that works only with the checks off.
    fn change_id(&mut self, table: &'static Table, action: SchemaAction, object: String, change: Sql) {
        let is_referenced = self.database.foreign_keys.iter().any(|key| key.parent == table.name);
        if is_referenced && !self.database.server.is_mariadb() {
            let text = format!(
                "{}.id does not number new rows, and MySQL changes that only with its foreign key checks off. Run \
                 this, then mdt_runmigration:",
                table.name
            );
            return self.block(text, ddl::with_checks_off(vec![ddl::alter(table.name, &change)]));
        }
        let step = MigrationStep::alter(table.name, action, object, &[change]);
        self.plan.steps.push(MigrationStep { needs_checks_off: is_referenced, ..step });
    }
}

/// The clause that makes the id column `AUTO_INCREMENT`. Such a column can have no default, so any is dropped.
fn make_auto_increment(id: &FoundColumn) -> Sql {
    let kind = Sql::word(&id.kind).unwrap_or_default();
    let kept =
        ddl::retype(id, &kind, false).filter(|_| id.default.is_none()).map(|modify| sql!("{modify} AUTO_INCREMENT"));
    kept.unwrap_or_else(|| sql!("MODIFY COLUMN {}", ddl::column("id", ColumnType::Id, &kind, ColumnDefault::Required)))
}

/// The SQL that deletes all but the oldest of each duplicate. Without usable ids, a temporary column orders the rows.
fn delete_duplicates(table: &'static Table, found: &FoundTable, index: &Index) -> Vec<Sql> {
    let has_ids = found.column("id").is_some_and(|id| id.auto_increment);
    let name = Name::fixed(table.name);
    let order = Name::fixed(if has_ids { "id" } else { "mdt_row" });
    let except_id_0 = Sql::when(index.columns == ["id"], " WHERE newer.`id` <> 0");
    let same = Sql::join(
        index.columns.iter().map(|column| sql!("newer.{} = older.{}", Name::fixed(column), Name::fixed(column))),
        " AND ",
    );
    let delete = sql!(
        "DELETE newer FROM {name} newer JOIN {name} older ON {same} AND newer.{order} > older.{order}{except_id_0}"
    );
    if has_ids {
        return vec![delete];
    }
    vec![
        ddl::alter(table.name, &sql!("ADD COLUMN {order} SERIAL")),
        delete,
        ddl::alter(table.name, &sql!("DROP COLUMN {order}")),
    ]
}

/// Whether an index does this one's job. Columns are compared, not names, so the owner's own index counts.
fn has_index(found: &FoundTable, index: &Index) -> bool {
    if index.unique {
        return found.is_unique(index.columns);
    }
    let starts_alike = |columns: &[String]| columns.iter().take(index.columns.len()).eq(index.columns);
    found.indexes.iter().any(|existing| starts_alike(&existing.columns))
}

fn index_clause(found: &FoundTable, index: &Index, may_be_primary: bool) -> Sql {
    if may_be_primary && found.index_named("PRIMARY").is_none() {
        return ddl::index(index, None);
    }
    ddl::index(index, Some(&ddl::free_name(index.name, |name| found.index_named(name).is_some())))
}
