//! Columns: missing, too narrow, short of ENUM values, or of another type.

use super::ddl;
use super::found::{FoundColumn, FoundTable};
use super::{Action, Planner};
use crate::rules::schema::{Column, Kind, Table, Unset};
use crate::sql::{Name, Sql, sql};

impl Planner<'_> {
    pub(super) fn columns(&mut self, table: &'static Table, found: &FoundTable) {
        let mut position = sql!("FIRST");
        for column in table.columns {
            match found.column(column.name) {
                Some(existing) => self.check_column(table, column, existing),
                None if column.kind == Kind::Id => self.add_id(table, found),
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
        let add = |unset| {
            sql!(
                "ADD COLUMN {} {}",
                ddl::column(column.name, column.kind, &self.type_for(table, column), unset),
                position
            )
        };
        let (changes, remark) = match column.unset {
            unset if !has_rows => (vec![add(unset)], String::new()),
            // No value is invented for a key: unknown ones are NULL, which indexes and foreign keys accept.
            Unset::Refused | Unset::Null => (vec![add(Unset::Null)], " (empty in the existing rows)".to_owned()),
            Unset::Default(value) => (vec![add(column.unset)], format!(" ({value} in the existing rows)")),
            Unset::Guarded { default, lost } => {
                let restore = sql!("ALTER COLUMN {} SET DEFAULT {}", Name::fixed(column.name), Sql::fixed(default));
                (vec![add(Unset::Default(lost)), restore], format!(" ({lost} in the existing rows)"))
            }
        };
        self.plan.unfit.push(table.name);
        self.alter(table.name, Action::Add, format!("column {}.{}{remark}", table.name, column.name), &changes);
    }

    fn check_column(&mut self, table: &'static Table, column: &Column, existing: &FoundColumn) {
        let place = format!("{}.{}", table.name, column.name);
        let by_hand = ddl::redeclare(table.name, column, &self.type_for(table, column));
        let must_allow_null = column.unset == Unset::Null && !existing.nullable;
        let follows_parent = self.parent_id_type(table, column) == Some(&existing.kind);
        let growth = match if follows_parent { Fit::Holds } else { compare(column.kind, existing) } {
            Fit::Grows(action, what, wider) => Some((action, format!("{what}{place}"), Some(wider))),
            Fit::Holds if must_allow_null => {
                Some((Action::Widen, format!("column {place} to allow NULL"), Sql::word(&existing.kind)))
            }
            Fit::Holds => None,
            fit @ (Fit::Differs | Fit::Fails) => {
                let text = format!(
                    "Column {place} has the unexpected type {}. Changing it could alter values, so back up first, \
                     then run this and mdt_runmigration:",
                    existing.kind
                );
                if matches!(fit, Fit::Differs) {
                    let mut remedy = if column.kind == Kind::Id { self.release_children(table) } else { Vec::new() };
                    remedy.push(by_hand);
                    return self.note(text, remedy);
                }
                self.plan.unfit.push(table.name);
                return self.block(text, vec![by_hand]);
            }
        };
        if let Some((action, object, wider)) = growth {
            self.plan.unfit.push(table.name);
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
        } else if column.unset == Unset::Refused && existing.nullable {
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

enum Fit {
    Holds,
    /// Holds every value once given this wider type.
    Grows(Action, String, Sql),
    /// Works, but is not what was declared.
    Differs,
    /// Cannot hold our values.
    Fails,
}

fn compare(kind: Kind, existing: &FoundColumn) -> Fit {
    let holds = |width| existing.width().is_some_and(|held| held >= width);
    let widen = || Fit::Grows(Action::Widen, "column ".into(), ddl::type_of(kind));
    match (kind, &*existing.kind) {
        (Kind::Id | Kind::Unsigned, "int unsigned") | (Kind::Int, "int") | (Kind::BigInt, "bigint") => Fit::Holds,
        (Kind::Id, _) if existing.is_integer() => Fit::Differs,
        (Kind::Unsigned | Kind::Int | Kind::BigInt, _) if matches!(existing.family(), "int" | "bigint") => Fit::Differs,
        (Kind::DateTime, _) if matches!(existing.family(), "datetime" | "timestamp") => Fit::Holds,
        (Kind::Varchar(width) | Kind::Varbinary(width), _) if holds(width) => Fit::Holds,
        (Kind::Text, _) if holds(usize::MAX) => Fit::Holds,
        (Kind::Varchar(_) | Kind::Text, _) if matches!(existing.family(), "varchar" | "char") => widen(),
        (Kind::Text, "tinytext") => widen(),
        (Kind::Int, _) if existing.is_integer() => widen(),
        (Kind::Unsigned, spelled) if existing.is_integer() && spelled.ends_with("unsigned") => widen(),
        (Kind::Enum(values), _) if values.iter().all(|value| holds(value.len())) => Fit::Holds,
        (Kind::Enum(values), _) if existing.family() == "enum" => append_enum_values(values, existing),
        _ => Fit::Fails,
    }
}

/// Only at the end: a value's place in the list is what rows store.
fn append_enum_values(declared: &[&str], existing: &FoundColumn) -> Fit {
    let present = existing.enum_values();
    let is_missing = |value: &&str| !present.iter().any(|other| other.eq_ignore_ascii_case(value));
    let missing: Vec<_> = declared.iter().copied().filter(is_missing).collect();
    if missing.is_empty() {
        return Fit::Holds;
    }
    let all = Sql::list(present.iter().map(String::as_str).chain(missing.iter().copied()).map(Sql::quoted));
    Fit::Grows(Action::Add, format!("ENUM value(s) {} to ", missing.join(", ")), sql!("ENUM({})", all))
}
