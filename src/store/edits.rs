//! A plan as the statements of one transaction, which journals each row before and after.

use std::collections::BTreeMap;

use crate::failure::Outcome;
use crate::host::{Host, WRITE_DEADLINE_MS};
use crate::rules::schema::ColumnType;
use crate::rules::schema::columns::ColumnName;
use crate::rules::{ChangeId, Edit, Plan, RowKind};
use crate::sql::{Sql, sql};
use crate::store::checksums::Checksums;
use crate::store::journal::NewEntry;
use crate::store::{job_states, rows};
use crate::text::join;

/// The database tries the branches of a `CASE` one by one for each row, so they are kept few.
const ROWS_PER_STATEMENT: usize = 200;

pub fn statements(entry: &NewEntry<'_>, checksums: &Checksums, plan: &Plan) -> Vec<Sql> {
    let id = entry.next.id;
    let pages = |kind, is_wanted: fn(&Edit) -> bool| -> Vec<Vec<&Edit>> {
        let edits: Vec<_> = plan.of_kind(kind).filter(|edit| is_wanted(edit)).collect();
        edits.chunks(ROWS_PER_STATEMENT).map(Vec::from).collect()
    };
    let mut writes = Vec::new();
    for kind in RowKind::all() {
        for page in pages(kind, |edit| edit.before.is_some()) {
            writes.extend(copy_to_journal(id, kind, &page, false));
        }
        // A row that comes back may need the unique value of one that goes. A parent must outlast its children.
        for page in pages(kind, |edit| edit.after.is_none() && !edit.kind.is_parent()) {
            writes.push(delete(kind, &page));
        }
        writes.extend(free_unique_values(kind, plan));
        for page in pages(kind, |edit| edit.before.is_some() && edit.after.is_some()) {
            writes.push(update(kind, &page));
        }
        for page in pages(kind, |edit| edit.before.is_none()) {
            writes.push(insert(kind, &page));
        }
        for page in pages(kind, |edit| edit.after.is_some()) {
            writes.extend(copy_to_journal(id, kind, &page, true));
        }
    }
    for kind in RowKind::all().rev().filter(|kind| kind.is_parent()) {
        for page in pages(kind, |edit| edit.after.is_none()) {
            writes.push(delete(kind, &page));
        }
    }
    writes.extend(job_states::statements(plan, id));
    entry.open().into_iter().chain([checksums.check()]).chain(writes.into_iter().map(Sql::strict)).collect()
}

/// Saves a plan that only notes what both sides agree on, and so has nothing to journal.
pub async fn save_notes(host: &Host, checksums: &Checksums, plan: &Plan) -> Outcome {
    let writes = job_states::statements(plan, ChangeId::default()).into_iter().map(Sql::strict);
    Ok(host
        .transaction("job state", [checksums.check()].into_iter().chain(writes).collect(), WRITE_DEADLINE_MS)
        .await?)
}

/// The database checks a unique value row by row, so one row could not take the value that the next is to give up.
/// Where several change theirs, all of them first get a value of their own that nothing else has.
fn free_unique_values(kind: RowKind, plan: &Plan) -> Option<Sql> {
    let column = *kind.table().unique_columns().first()?;
    let changes_value = |edit: &&Edit| match (&edit.before, &edit.after) {
        (Some(before), Some(after)) => before.get(column) != after.get(column),
        (None, _) | (_, None) => false,
    };
    let edits: Vec<_> = plan.of_kind(kind).filter(changes_value).collect();
    let free = || sql!("UPDATE {} SET {column} = CONCAT('mdt-moving-', id) WHERE {}", kind.table(), is_among(&edits));
    (edits.len() > 1).then(free)
}

fn is_among(edits: &[&Edit]) -> Sql {
    sql!("id IN ({})", Sql::list(edits.iter().map(|edit| edit.id)))
}

/// Copies rows into the journal. The later copy of each also says which columns have changed.
fn copy_to_journal(id: ChangeId, kind: RowKind, edits: &[&Edit], is_after: bool) -> Vec<Sql> {
    let mut by_columns = BTreeMap::<_, Vec<_>>::new();
    for edit in edits {
        let columns = if is_after || edit.after.is_none() { edit.changed_columns() } else { Vec::new() };
        by_columns.entry(join(columns.into_iter().map(ColumnName::as_str), ",")).or_default().push(*edit);
    }
    let rank_id = if kind == RowKind::Rank { sql!("id") } else { sql!("{}", kind.reference_to(RowKind::Rank)) };
    let table = kind.table();
    let name = Sql::fixed(kind.table().name);
    let json = rows::as_json(kind);
    let copy = |(changed, edits): (String, Vec<&Edit>)| {
        let copies = sql!(
            "SELECT {id}, '{name}', id, {is_after}, {json}, {rank_id}, {changed} FROM {table} WHERE {}",
            is_among(&edits)
        );
        sql!(
            "INSERT INTO vx_mdt_history_rows (history_id, table_name, row_id, is_after, cells, rank_id, changed) \
             {copies}"
        )
    };
    by_columns.into_iter().map(copy).collect()
}

/// What an edit writes to a column. A row from an older release's journal may lack one, which gets its default.
fn new_value(edit: &Edit, column: ColumnName) -> Sql {
    let Some(row) = edit.after.as_ref().filter(|row| row.0.contains_key(&column)) else { return Sql::fixed("DEFAULT") };
    let declared = edit.kind.table().column(column.as_str());
    let is_number = declared.is_some_and(|declared| matches!(declared.kind, ColumnType::Unsigned | ColumnType::Int));
    match row.number(column).filter(|_| is_number) {
        Some(number) => sql!("{number}"),
        None => sql!("{}", row.get(column)),
    }
}

fn insert(kind: RowKind, edits: &[&Edit]) -> Sql {
    let table = kind.table();
    let row = |edit: &&Edit| {
        sql!("({}, {})", edit.id, Sql::list(table.value_columns().map(|column| new_value(edit, column))))
    };
    let columns = Sql::list(table.value_columns());
    let rows = Sql::list(edits.iter().map(row));
    sql!("INSERT INTO {table} (id, {columns}) VALUES {rows}")
}

fn update(kind: RowKind, edits: &[&Edit]) -> Sql {
    let changed: Vec<_> = edits.iter().map(|edit| edit.changed_columns()).collect();
    let assign = |column: ColumnName| {
        let changing = edits.iter().zip(&changed).filter(|(_, columns)| columns.contains(&column));
        let values: Vec<_> = changing.map(|(edit, _)| (edit.id, new_value(edit, column))).collect();
        let (_, first) = values.first()?;
        if values.len() == edits.len() && values.iter().all(|(_, value)| value == first) {
            return Some(sql!("{column} = {first}"));
        }
        let cases = Sql::join(values.iter().map(|(id, value)| sql!("WHEN {id} THEN {value}")), " ");
        Some(sql!("{column} = CASE id {cases} ELSE {column} END"))
    };
    let assignments = Sql::list(kind.table().value_columns().filter_map(assign));
    sql!("UPDATE {} SET {assignments} WHERE {}", kind.table(), is_among(edits))
}

fn delete(kind: RowKind, edits: &[&Edit]) -> Sql {
    sql!("DELETE FROM {} WHERE {}", kind.table(), is_among(edits))
}
