//! Indexes, and the numbering of new rows.

use super::ddl;
use super::found::FoundTable;
use super::{Action, Planner};
use crate::rules::schema::{Index, Kind, Table, Unset};
use crate::sql::{Name, Sql, sql};

impl Planner<'_> {
    pub(super) fn keys(&mut self, table: &'static Table, found: &FoundTable) {
        // An id column that is being added brings its key and its counter along.
        let is_id_new = table.has_id() && found.column("id").is_none();
        for (place, index) in table.indexes.iter().enumerate().skip(usize::from(is_id_new)) {
            if !has_index(found, index) && !self.add_index(table, found, index, place == 0) && place == 0 {
                self.keyless.push(table.name);
            }
        }
        if table.has_id() && !self.keyless.contains(&table.name) {
            self.numbering(table, found);
        }
    }

    pub(super) fn add_id(&mut self, table: &'static Table, found: &FoundTable) {
        let Some(key) = table.indexes.first() else { return };
        let change = sql!(
            "ADD COLUMN {} FIRST, ADD {}{}",
            ddl::column("id", Kind::Id, &ddl::type_of(Kind::Id), Unset::Refused),
            index_clause(found, key, true),
            self.counter_option(table, ", ")
        );
        self.plan.unfit.push(table.name);
        self.alter(table.name, Action::Add, format!("column {}.id", table.name), &[change]);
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
            let filled =
                Sql::join(index.columns.iter().map(|column| sql!("{} IS NOT NULL", Name::fixed(column))), " AND ");
            let repeats = sql!(
                "SELECT {}, COUNT(*) AS copies FROM {} WHERE {} GROUP BY {} HAVING COUNT(*) > 1",
                columns,
                name,
                filled,
                columns
            );
            let count =
                self.facts.count(format!("duplicates {name} {}", index.name), &sql!("FROM ({}) AS repeats", repeats));
            if count > 0 {
                let text = format!(
                    "The unique index on {described} is missing, and {count} value(s) have duplicates. List them with \
                     this, delete or rename the extra rows, then run mdt_runmigration:"
                );
                self.block(text, vec![repeats]);
                return false;
            }
        }
        let may_be_primary = is_first && !index.columns.iter().any(|column| self.will_allow_null(table, column));
        let object = format!("{}index on {described}", if index.unique { "unique " } else { "" });
        self.alter(table.name, Action::Add, object, &[sql!("ADD {}", index_clause(found, index, may_be_primary))]);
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
                self.alter(table.name, Action::RaiseCounter, object, &[self.counter_option(table, "")]);
            }
            return;
        }
        self.plan.unfit.push(table.name);
        // AUTO_INCREMENT would renumber these.
        let unnumbered = sql!("FROM {} WHERE `id` IS NULL OR `id` = 0", name);
        let modify = Sql::word(&id.kind).and_then(|kind| ddl::retype(id, &kind, false));
        if let Some(modify) = modify.filter(|_| self.facts.count(format!("unnumbered {name}"), &unnumbered) == 0) {
            let change = sql!("{} AUTO_INCREMENT{}", modify, self.counter_option(table, ", "));
            self.alter(table.name, Action::Add, format!("automatic numbering to {name}.id"), &[change]);
        } else {
            let text = format!(
                "{name}.id does not number new rows, and has a default or rows with no id. This mends it, and gives \
                 those rows an id:"
            );
            let column = ddl::column("id", Kind::Id, &Sql::word(&id.kind).unwrap_or_default(), Unset::Refused);
            self.block(
                text,
                vec![ddl::alter(table.name, &sql!("MODIFY COLUMN {}{}", column, self.counter_option(table, ", ")))],
            );
        }
    }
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
