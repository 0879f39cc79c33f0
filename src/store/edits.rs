//! A plan as one transaction, which journals each row before and after. It has a few statements for each table, however
//! many rows it changes.

use serde_json::Value;

use crate::failure::Outcome;
use crate::host::{Host, WRITE_DEADLINE};
use crate::rules::edit::{Edit, Plan, RowKind, RowValues};
use crate::rules::ids::ChangeId;
use crate::rules::schema::ColumnType;
use crate::sql::{Name, Sql, sql};
use crate::store::journal::{NewEntry, NextEntry};
use crate::store::seal::Seal;
use crate::store::{job_states, staging};

const ROWS_PER_UPDATE: usize = 200;

/// What a plan's transaction depends on.
pub struct Basis {
    pub slot: NextEntry,
    pub seal: Seal,
    pub can_roll_back: bool,
}

pub async fn statements(host: &Host, entry: &NewEntry<'_>, seal: &Seal, plan: &Plan) -> Outcome<Vec<Sql>> {
    let id = entry.slot.id;
    let select =
        |kind, is_wanted: fn(&Edit) -> bool| -> Vec<_> { plan.of_kind(kind).filter(|edit| is_wanted(edit)).collect() };
    let mut statements = entry.open();
    statements.push(seal.check());
    for kind in RowKind::ALL {
        statements.extend(journal(id, &select(kind, |edit| edit.before.is_some()), false));
        let altered = select(kind, |edit| edit.before.is_some() && edit.after.is_some());
        for (done, page) in altered.chunks(ROWS_PER_UPDATE).enumerate() {
            host.pace(done, 1).await;
            statements.push(update(kind, page).strict());
        }
        let made = select(kind, |edit| edit.before.is_none());
        if kind == RowKind::Staff && made.len() >= staging::PAGE {
            statements.extend(staging::stage(host, made.iter().map(|edit| values(edit))).await?);
        } else if !made.is_empty() {
            statements.push(insert(kind, &made).strict());
        }
        statements.extend(journal(id, &select(kind, |edit| edit.after.is_some()), true));
    }
    statements.extend(job_states::statements(plan, id).into_iter().map(Sql::strict));
    for kind in RowKind::ALL.into_iter().rev() {
        let deleted = select(kind, |edit| edit.after.is_none());
        statements.extend(
            (!deleted.is_empty()).then(|| sql!("DELETE FROM {} WHERE {}", table(kind), is_among(&deleted)).strict()),
        );
    }
    Ok(statements)
}

/// For a plan that changes no row of the roster, and so has nothing to journal.
pub async fn owe(host: &Host, basis: &Basis, plan: &Plan) -> Outcome {
    let notes = job_states::statements(plan, basis.slot.id).into_iter().map(Sql::strict);
    Ok(host.transaction("standing", [basis.seal.check()].into_iter().chain(notes).collect(), WRITE_DEADLINE).await?)
}

fn table(kind: RowKind) -> Name {
    Name::fixed(kind.table().name)
}

fn is_among(edits: &[&Edit]) -> Sql {
    sql!("id IN ({})", Sql::list(edits.iter().map(|edit| edit.id)))
}

/// An expression for a row as the journal keeps it. Its text comes from the database, so it is exact.
pub fn as_json(kind: RowKind) -> Sql {
    let pair = |column| sql!("'{}', CONVERT({} USING utf8mb4)", Sql::fixed(column), Name::fixed(column));
    sql!("JSON_OBJECT({})", Sql::list(kind.columns().map(pair)))
}

/// Reads that back. `None` if the text is damaged.
pub fn values_of(kind: RowKind, json: &str) -> Option<RowValues> {
    let Ok(Value::Object(mut object)) = serde_json::from_str(json) else { return None };
    let text = |value| match value {
        Value::Null => None,
        Value::String(text) => Some(text),
        // MariaDB embeds a column that it knows to hold JSON.
        other => Some(other.to_string()),
    };
    Some(RowValues(kind.columns().filter_map(|column| Some((column, text(object.remove(column)?)))).collect()))
}

fn journal(id: ChangeId, edits: &[&Edit], is_after: bool) -> Option<Sql> {
    let kind = edits.first()?.kind;
    let rank_id = match kind {
        RowKind::Rank => "id",
        RowKind::Staff => "rank_id",
        _ => "NULL",
    };
    Some(
        sql!(
            "INSERT INTO vx_mdt_history_rows (history_id, table_name, row_id, is_after, cells, rank_id) SELECT {}, \
             '{}', id, {}, {}, {} FROM {} WHERE {}",
            id,
            Sql::fixed(kind.table().name),
            is_after,
            as_json(kind),
            Sql::fixed(rank_id),
            table(kind),
            is_among(edits)
        )
        .strict(),
    )
}

fn value(kind: RowKind, column: &str, cells: Option<&RowValues>) -> Sql {
    let Some(cells) = cells.filter(|cells| cells.has(column)) else { return Sql::fixed("DEFAULT") };
    let is_number =
        kind.table().column(column).is_some_and(|column| matches!(column.kind, ColumnType::Unsigned | ColumnType::Int));
    match cells.number(column).filter(|_| is_number) {
        Some(number) => sql!("{}", number),
        None => sql!("{}", cells.get(column)),
    }
}

/// The id first.
fn values(edit: &Edit) -> Sql {
    sql!("{}, {}", edit.id, Sql::list(edit.kind.columns().map(|column| value(edit.kind, column, edit.after.as_ref()))))
}

fn insert(kind: RowKind, edits: &[&Edit]) -> Sql {
    let rows = Sql::list(edits.iter().map(|edit| sql!("({})", values(edit))));
    sql!("INSERT INTO {} (id, {}) VALUES {}", table(kind), Sql::list(kind.columns().map(Name::fixed)), rows)
}

fn update(kind: RowKind, edits: &[&Edit]) -> Sql {
    let changed: Vec<_> = edits.iter().map(|edit| edit.changed_columns()).collect();
    let assign = |column: &'static str| {
        let changing = edits.iter().zip(&changed).filter(|(_, columns)| columns.contains(&column));
        let values: Vec<_> = changing.map(|(edit, _)| (edit.id, value(kind, column, edit.after.as_ref()))).collect();
        let (name, (_, first)) = (Name::fixed(column), values.first()?);
        if values.len() == edits.len() && values.iter().all(|(_, value)| value == first) {
            return Some(sql!("{} = {}", name, first));
        }
        let cases = Sql::join(values.iter().map(|(id, value)| sql!("WHEN {} THEN {}", id, value)), " ");
        Some(sql!("{} = CASE id {} ELSE {} END", name, cases, name))
    };
    sql!("UPDATE {} SET {} WHERE {}", table(kind), Sql::list(kind.columns().filter_map(assign)), is_among(edits))
}
