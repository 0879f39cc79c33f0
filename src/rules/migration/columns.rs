//! Plans for columns that are missing, too narrow, short of ENUM values, or of another type.

use super::found::{FoundColumn, FoundTable};
use super::{Planner, SchemaAction, ddl};
use crate::rules::schema::{Column, ColumnDefault, ColumnType, Table};
use crate::sql::{Name, Sql, sql};

impl Planner<'_> {
    pub(super) fn check_columns(&mut self, table: &'static Table, found: &FoundTable) {
        let mut position = sql!("FIRST");
        for column in table.columns {
            match found.column(column.name) {
                Some(existing) => self.check_column(table, column, existing),
                None if column.kind == ColumnType::Id => self.add_id(table, found),
                None => self.add_column(table, column, &position),
            }
            position = sql!("AFTER {}", Name::fixed(column.name));
        }
        let is_declared = |name: &str| table.columns.iter().any(|column| column.name.eq_ignore_ascii_case(name));
        for extra in found.columns.iter().filter(|column| column.needs_a_value() && !is_declared(&column.name)) {
            let allow_null = Sql::word(&extra.kind).and_then(|kind| ddl::retype(extra, &kind, true));
            let text = format!(
                "Your column {}.{} has no default, so mdt_admin cannot add rows. Give it one, or let it be NULL:",
                table.name, extra.name
            );
            self.note(text, allow_null.iter().map(|change| ddl::alter(table.name, change)).collect());
        }
    }

    /// Whether the column will allow NULL once the plan has run.
    pub(super) fn will_allow_null(&self, table: &Table, column: &str) -> bool {
        match self.database.column(table.name, column) {
            Some(existing) => existing.nullable,
            None => self.facts.has_rows(&Name::fixed(table.name)),
        }
    }

    fn add_column(&mut self, table: &'static Table, column: &Column, position: &Sql) {
        let has_rows = self.facts.has_rows(&Name::fixed(table.name));
        let sql_type = self.type_for(table, column);
        let add = |default| sql!("ADD COLUMN {} {position}", ddl::column(column.name, column.kind, &sql_type, default));
        let (changes, remark) = match column.default {
            default if !has_rows => (vec![add(default)], String::new()),
            // No value is invented for a key. Existing rows get NULL, which indexes and foreign keys accept.
            ColumnDefault::Required | ColumnDefault::Null => {
                (vec![add(ColumnDefault::Null)], " (empty in the existing rows)".to_owned())
            }
            ColumnDefault::Value(value) => (vec![add(column.default)], format!(" ({value} in the existing rows)")),
            ColumnDefault::Guarded { default, lost } => {
                let restore = sql!("ALTER COLUMN {} SET DEFAULT {}", Name::fixed(column.name), Sql::fixed(default));
                (vec![add(ColumnDefault::Value(lost)), restore], format!(" ({lost} in the existing rows)"))
            }
        };
        self.plan.unusable.push(table.name);
        self.alter(table.name, SchemaAction::Add, format!("column {}.{}{remark}", table.name, column.name), &changes);
    }

    fn check_column(&mut self, table: &'static Table, column: &Column, existing: &FoundColumn) {
        let full_name = format!("{}.{}", table.name, column.name);
        let redeclare = ddl::redeclare(table.name, column, &self.type_for(table, column));
        let must_allow_null = column.default == ColumnDefault::Null && !existing.nullable;
        let follows_parent = self.parent_id_type(table, column) == Some(&existing.kind);
        let widening = match if follows_parent { TypeFit::Holds } else { type_fit(column.kind, existing) } {
            TypeFit::Grows(action, what, wider) => Some((action, format!("{what}{full_name}"), Some(wider))),
            TypeFit::Holds if must_allow_null => {
                Some((SchemaAction::Widen, format!("column {full_name} to allow NULL"), Sql::word(&existing.kind)))
            }
            TypeFit::Holds => None,
            fit @ (TypeFit::Differs | TypeFit::Fails) => {
                let text = format!(
                    "Column {full_name} has the unexpected type {}. Changing it could alter values, so back up first, \
                     then run this and mdt_runmigration:",
                    existing.kind
                );
                if matches!(fit, TypeFit::Differs) {
                    let mut remedy =
                        if column.kind == ColumnType::Id { self.detach_children(table) } else { Vec::new() };
                    remedy.push(redeclare);
                    return self.note(text, remedy);
                }
                self.plan.unusable.push(table.name);
                return self.block(text, vec![redeclare]);
            }
        };
        if let Some((action, object, wider)) = widening {
            self.plan.unusable.push(table.name);
            match wider.and_then(|wider| ddl::retype(existing, &wider, existing.nullable || must_allow_null)) {
                Some(change) => self.alter(table.name, action, object, &[change]),
                None => self.block(
                    format!(
                        "Column {full_name} is too narrow, and has a definition that cannot be copied safely. Add \
                         what it has now to this, then run it:"
                    ),
                    vec![redeclare],
                ),
            }
        } else if column.default == ColumnDefault::Required && existing.nullable {
            let mut text = format!(
                "Column {full_name} allows NULL, so some rows may lack a value. Fill those in or delete them, then \
                 run:"
            );
            let null_rows = sql!("FROM {} WHERE {} IS NULL", Name::fixed(table.name), Name::fixed(column.name));
            let count = self.facts.count(format!("nulls {full_name}"), &null_rows);
            let mut remedy = vec![redeclare];
            if count > 0 {
                text = format!("{text} (the first statement deletes those {count} row(s), so back up first)");
                remedy.insert(0, sql!("DELETE {null_rows}"));
            }
            self.note(text, remedy);
        }
    }
}

enum TypeFit {
    Holds,
    /// The column needs this wider type. The text goes before its name in the step's description.
    Grows(SchemaAction, String, Sql),
    /// The column works, but its type is not the declared one.
    Differs,
    /// The column cannot hold our values.
    Fails,
}

fn type_fit(kind: ColumnType, existing: &FoundColumn) -> TypeFit {
    use ColumnType::{BigInt, DateTime, Enum, Id, Int, Text, Unsigned, Varbinary, Varchar};
    let holds = |width| existing.width().is_some_and(|actual| actual >= width);
    let widen = || TypeFit::Grows(SchemaAction::Widen, "column ".into(), ddl::type_of(kind));
    match (kind, &*existing.kind) {
        (Id | Unsigned, "int unsigned") | (Int, "int") | (BigInt, "bigint") => TypeFit::Holds,
        (Id, _) if existing.is_integer() => TypeFit::Differs,
        (Unsigned | Int | BigInt, _) if matches!(existing.base_type(), "int" | "bigint") => TypeFit::Differs,
        (DateTime, _) if matches!(existing.base_type(), "datetime" | "timestamp") => TypeFit::Holds,
        (Varchar(width) | Varbinary(width), _) if holds(width) => TypeFit::Holds,
        (Text, _) if holds(usize::MAX) => TypeFit::Holds,
        (Varchar(_) | Text, _) if matches!(existing.base_type(), "varchar" | "char") => widen(),
        (Text, "tinytext") => widen(),
        (Int, _) if existing.is_integer() => widen(),
        (Unsigned, spelled) if existing.is_integer() && spelled.ends_with("unsigned") => widen(),
        (Enum(values), _) if values.iter().all(|value| holds(value.len())) => TypeFit::Holds,
        (Enum(values), _) if existing.base_type() == "enum" => append_enum_values(values, existing),
        (Id | Unsigned | Int | BigInt | Varchar(_) | Varbinary(_) | Text | DateTime | Enum(_), _) => TypeFit::Fails,
    }
}

/// Adds the missing ENUM values at the end, because rows store a value by its position in the list.
fn append_enum_values(declared: &[&str], existing: &FoundColumn) -> TypeFit {
    let present = existing.enum_values();
    let is_missing = |value: &&str| !present.iter().any(|other| other.eq_ignore_ascii_case(value));
    let missing: Vec<_> = declared.iter().copied().filter(is_missing).collect();
    if missing.is_empty() {
        return TypeFit::Holds;
    }
    let all = Sql::list(present.iter().map(String::as_str).chain(missing.iter().copied()).map(Sql::quoted));
    TypeFit::Grows(SchemaAction::Add, format!("ENUM value(s) {} to ", missing.join(", ")), sql!("ENUM({all})"))
}
