//! Plans for whole tables: creating them, marking them as ours, and their engine, collation and row format.

use super::found::{FoundTable, TableHealth};
use super::{MigrationStep, Planner, SchemaAction, ddl};
use crate::rules::schema::{COLLATION, Column, MARK, Table};
use crate::sql::{Name, Sql, sql};

impl Planner<'_> {
    pub(super) fn create_table(&mut self, table: &'static Table) {
        let column =
            |column: &Column| ddl::column(column.name, column.kind, &self.type_for(table, column), column.default);
        let columns = table.columns.iter().map(column);
        let indexes = table.indexes.iter().enumerate();
        let indexes = indexes
            .map(|(position, index)| ddl::index(index, (position > 0).then(|| Name::fixed(index.name)).as_ref()));
        let parts = Sql::list(columns.chain(indexes).chain(self.inline_foreign_keys(table)));
        let statement = sql!(
            "CREATE TABLE IF NOT EXISTS {} ({parts}) ENGINE=InnoDB{} ROW_FORMAT=DYNAMIC DEFAULT CHARSET=utf8mb4 \
             COLLATE={} COMMENT={}",
            Name::fixed(table.name),
            self.auto_increment_option(table, " "),
            Sql::fixed(COLLATION),
            Sql::quoted(MARK)
        );
        self.plan.unusable.push(table.name);
        let object = format!("table {}", table.name);
        self.plan.steps.push(MigrationStep {
            table: table.name,
            action: SchemaAction::Create,
            object,
            statements: vec![statement],
            needs_checks_off: false,
        });
    }

    pub(super) fn leave_alone(&mut self, table: &'static Table, found: &FoundTable) {
        let name = table.name;
        self.plan.unusable.push(name);
        self.keyless.push(name);
        if found.health == TableHealth::View {
            let rename = sql!("RENAME TABLE {} TO {}", Name::fixed(name), Name::fixed(name).numbered(2));
            let text = format!("{name} is a view or cannot be opened. Move it aside, then run mdt_runmigration:");
            self.block(text, vec![rename]);
        } else if !found.is_lost() {
            let text = format!(
                "Table {name} was not made by mdt_admin (it is unmarked), so it is left alone. To take it over, by \
                 additions only, run mdt_runmigration."
            );
            self.block(text, Vec::new());
        }
    }

    pub(super) fn check_table_options(&mut self, table: &'static Table, found: &FoundTable) {
        let name = table.name;
        let mut advise = |problem: String, change: Sql| {
            let text = format!("{problem} Changing that rewrites the table, so back up first, then run:");
            self.note(text, vec![ddl::alter(name, &change)]);
        };
        if !found.can_roll_back() {
            let problem = format!("{name} uses the {} engine, which cannot roll back a failed change.", found.engine);
            advise(problem, sql!("ENGINE=InnoDB"));
        } else if matches!(&*found.row_format, "Compact" | "Redundant") {
            let problem = format!("{name} has the old row format {}, which limits its indexes.", found.row_format);
            advise(problem, sql!("ROW_FORMAT=DYNAMIC"));
        }
        let columns = table.columns.iter().filter_map(|column| found.column(column.name));
        let short_columns = columns.filter(|column| column.width() != Some(usize::MAX));
        let mut collations = short_columns.filter_map(|column| column.collation.as_ref()).chain([&found.collation]);
        if let Some(other) = collations.find(|collation| *collation != COLLATION) {
            let problem =
                format!("{name} uses the collation {other}, not {COLLATION}, so it may refuse or mismatch some names.");
            advise(problem, sql!("CONVERT TO CHARACTER SET utf8mb4 COLLATE {}", Sql::fixed(COLLATION)));
        }
        if !found.is_marked() {
            let comment =
                if found.comment.is_empty() { MARK.to_owned() } else { format!("{} ({MARK})", found.comment) };
            let change = sql!("COMMENT={}", Sql::quoted(&comment));
            self.alter(name, SchemaAction::Mark, format!("table {name} as mdt_admin's"), &[change]);
        }
    }
}
