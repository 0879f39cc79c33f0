//! Columns: missing, too narrow, short of ENUM values, or of another type.

use super::ddl;
use super::found::{FoundColumn, FoundTable};
use super::{Planner, SchemaAction};
use crate::rules::schema::{Column, ColumnDefault, ColumnType, Table};
use crate::sql::{Name, Sql, sql};

impl Planner<'_> {
    pub(super) fn columns(&mut self, table: &'static Table, found: &FoundTable) {
        let mut position = sql!("FIRST");
        for column in table.columns {
            match found.column(column.name) {
                Some(existing) => self.check_column(table, column, existing),
                None if column.kind == ColumnType::Id => self.add_id(table, found),
                None => self.add_column(table, column, &position),
            }
            position = sql!("AFTER {}", Name::fixed(column.name));
        }
        let is_declared =
            |own: &FoundColumn| table.columns.iter().any(|column| column.name.eq_ignore_ascii_case(&own.name));
        for own in found.columns.iter().filter(|own| own.needs_a_value() && !is_declared(own)) {
            let allow_null = Sql::word(&own.kind).and_then(|kind| ddl::retype(own, &kind, true));
            let text = format!(
                "Your column {}.{} has no default, so mdt_admin cannot add rows. Give it one, or let it be NULL:",
                table.name, own.name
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
        let add = |default| {
            sql!(
                "ADD COLUMN {} {}",
                ddl::column(column.name, column.kind, &self.type_for(table, column), default),
                position
            )
        };
        let (changes, remark) = match column.default {
            default if !has_rows => (vec![add(default)], String::new()),
            // No value is invented for a key: unknown ones are NULL, which indexes and foreign keys accept.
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
        let place = format!("{}.{}", table.name, column.name);
        let by_hand = ddl::redeclare(table.name, column, &self.type_for(table, column));
        let must_allow_null = column.default == ColumnDefault::Null && !existing.nullable;
        let follows_parent = self.parent_id_type(table, column) == Some(&existing.kind);
        let growth = match if follows_parent { TypeFit::Holds } else { compare(column.kind, existing) } {
            TypeFit::Grows(action, what, wider) => Some((action, format!("{what}{place}"), Some(wider))),
            TypeFit::Holds if must_allow_null => {
                Some((SchemaAction::Widen, format!("column {place} to allow NULL"), Sql::word(&existing.kind)))
            }
            TypeFit::Holds => None,
            fit @ (TypeFit::Differs | TypeFit::Fails) => {
                let text = format!(
                    "Column {place} has the unexpected type {}. Changing it could alter values, so back up first, \
                     then run this and mdt_runmigration:",
                    existing.kind
                );
                if matches!(fit, TypeFit::Differs) {
                    let mut remedy =
                        if column.kind == ColumnType::Id { self.release_children(table) } else { Vec::new() };
                    remedy.push(by_hand);
                    return self.note(text, remedy);
                }
                self.plan.unusable.push(table.name);
                return self.block(text, vec![by_hand]);
            }
        };
        if let Some((action, object, wider)) = growth {
            self.plan.unusable.push(table.name);
            match wider.and_then(|wider| ddl::retype(existing, &wider, existing.nullable || must_allow_null)) {
                Some(change) => self.alter(table.name, action, object, &[change]),
                None => self.block(
                    format!(
                        "Column {place} is too narrow, and has a definition that cannot be copied safely. Add what it \
                         has now to this, then run it:"
                    ),
                    vec![by_hand],
                ),
            }
        } else if column.default == ColumnDefault::Required && existing.nullable {
            let text = format!(
                "Column {place} allows NULL, so some rows may lack a value. Fill those in or delete them, then run:"
            );
            let lacking = sql!("FROM {} WHERE {} IS NULL", Name::fixed(table.name), Name::fixed(column.name));
            let count = self.facts.count(format!("nulls {place}"), &lacking);
            let text = if count > 0 {
                format!("{text} (the first statement deletes those {count} row(s), so back up first)")
            } else {
                text
            };
            self.note(text, (count > 0).then(|| sql!("DELETE {}", lacking)).into_iter().chain([by_hand]).collect());
        }
    }
}

enum TypeFit {
    Holds,
    /// Holds every value once given this wider type.
    Grows(SchemaAction, String, Sql),
    /// Works, but is not what was declared.
    Differs,
    /// Cannot hold our values.
    Fails,
}

fn compare(kind: ColumnType, existing: &FoundColumn) -> TypeFit {
    let holds = |width| existing.width().is_some_and(|held| held >= width);
    let widen = || TypeFit::Grows(SchemaAction::Widen, "column ".into(), ddl::type_of(kind));
    match (kind, &*existing.kind) {
        (ColumnType::Id | ColumnType::Unsigned, "int unsigned")
        | (ColumnType::Int, "int")
        | (ColumnType::BigInt, "bigint") => TypeFit::Holds,
        (ColumnType::Id, _) if existing.is_integer() => TypeFit::Differs,
        (ColumnType::Unsigned | ColumnType::Int | ColumnType::BigInt, _)
            if matches!(existing.family(), "int" | "bigint") =>
        {
            TypeFit::Differs
        }
        (ColumnType::DateTime, _) if matches!(existing.family(), "datetime" | "timestamp") => TypeFit::Holds,
        (ColumnType::Varchar(width) | ColumnType::Varbinary(width), _) if holds(width) => TypeFit::Holds,
        (ColumnType::Text, _) if holds(usize::MAX) => TypeFit::Holds,
        (ColumnType::Varchar(_) | ColumnType::Text, _) if matches!(existing.family(), "varchar" | "char") => widen(),
        (ColumnType::Text, "tinytext") => widen(),
        (ColumnType::Int, _) if existing.is_integer() => widen(),
        (ColumnType::Unsigned, spelled) if existing.is_integer() && spelled.ends_with("unsigned") => widen(),
        (ColumnType::Enum(values), _) if values.iter().all(|value| holds(value.len())) => TypeFit::Holds,
        (ColumnType::Enum(values), _) if existing.family() == "enum" => append_enum_values(values, existing),
        _ => TypeFit::Fails,
    }
}

/// Only at the end: a value's place in the list is what rows store.
fn append_enum_values(declared: &[&str], existing: &FoundColumn) -> TypeFit {
    let present = existing.enum_values();
    let is_missing = |value: &&str| !present.iter().any(|other| other.eq_ignore_ascii_case(value));
    let missing: Vec<_> = declared.iter().copied().filter(is_missing).collect();
    if missing.is_empty() {
        return TypeFit::Holds;
    }
    let all = Sql::list(present.iter().map(String::as_str).chain(missing.iter().copied()).map(Sql::quoted));
    TypeFit::Grows(SchemaAction::Add, format!("ENUM value(s) {} to ", missing.join(", ")), sql!("ENUM({})", all))
}
