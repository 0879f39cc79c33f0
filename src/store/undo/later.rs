//! Who has changed the rows of an undo since. The time that this takes follows the number of those rows, and not the
//! number of changes to them: the index has each row's changes by the set of columns changed, the latest last.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::changes::{UndoScope, edits};
use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::schema::tables::HISTORY;
use crate::rules::undo::UndoPlanner;
use crate::rules::{ChangeId, RowKind};
use crate::sql::{Sql, select, sql};
use crate::store::history::HistoryEntry;
use crate::store::journal::{ROLLBACK, UNDO};
use crate::store::rows;

const ROWS_PER_QUERY: usize = 50;

#[derive(Deserialize)]
struct LatestChange {
    row_id: i64,
    changed: Option<String>,
    history_id: Option<ChangeId>,
}

/// Tells the planner of the changes since `first` to these rows that still stand, and are not in `scope`.
pub async fn add_later_changes(
    host: &Host,
    planner: &mut UndoPlanner,
    kind: RowKind,
    ids: &[i64],
    scope: &UndoScope,
    first: ChangeId,
) -> Outcome {
    let table = kind.table().name;
    let stays = sql!("h.undone_by IS NULL AND h.command NOT IN ({UNDO}, {ROLLBACK}) AND NOT ({})", scope.condition());
    let latest = sql!(
        "(SELECT j.history_id FROM vx_mdt_history_rows j STRAIGHT_JOIN vx_mdt_history h ON h.id = j.history_id WHERE \
         j.table_name = sets.table_name AND j.row_id = sets.row_id AND j.changed <=> sets.changed AND j.history_id > \
         {first} AND {stays} ORDER BY j.history_id DESC LIMIT 1)"
    );
    for page in ids.chunks(ROWS_PER_QUERY) {
        let of_rows = sql!("table_name = {table} AND row_id IN ({})", Sql::list(page));
        let sets = sql!(
            "(SELECT table_name, row_id, changed FROM vx_mdt_history_rows WHERE {of_rows} GROUP BY 1, 2, 3) AS sets \
             WHERE changed IS NULL OR LENGTH(changed) > 0"
        );
        let select = select!(row_id: "row_id", changed: "changed", history_id: latest.clone()).from(sets);
        let mut touches = BTreeMap::<_, Vec<_>>::new();
        let mut has_old_rows = false;
        for LatestChange { row_id, changed, history_id } in host.scan("later changes", select).await? {
            let Some(id) = history_id else { continue };
            let Some(changed) = changed else {
                has_old_rows = true;
                continue;
            };
            let columns =
                kind.table().value_columns().filter(|column| changed.split(',').any(|name| name == column.as_str()));
            touches.entry(id).or_default().push((row_id, columns.collect()));
        }
        // Version 1.1 did not note which columns changed, so its rows have to be compared.
        if has_old_rows {
            let is_old = sql!(
                "{of_rows} AND changed IS NULL AND history_id > {first} AND EXISTS (SELECT 1 FROM vx_mdt_history h \
                 WHERE h.id = history_id AND {stays})"
            );
            for (id, edits) in edits(host, &is_old).await? {
                touches.entry(id).or_default().extend(edits.iter().map(|edit| (edit.id, edit.changed_columns())));
            }
        }
        if touches.is_empty() {
            continue;
        }
        let entries = rows::matching(&HISTORY, &sql!("id IN ({})", Sql::list(touches.keys())));
        for entry in host.pages("later authors", entries, "id").all::<HistoryEntry>().await? {
            for (row_id, columns) in touches.get(&entry.id).into_iter().flatten() {
                planner.add_later_change((kind, *row_id), columns, &entry.as_later_change());
            }
        }
    }
    Ok(())
}
