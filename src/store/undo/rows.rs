//! Reads the rows that taking changes back depends on, as they are now.

use std::collections::BTreeSet;

use serde::Deserialize;

use super::changes::UndoScope;
use super::later::add_later_changes;
use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::undo::{LoggedChange, UndoPlanner};
use crate::rules::{Edit, RowKind};
use crate::sql::{Sql, SqlPart, select, sql};
use crate::store::checksums::Checksums;
use crate::store::rows;

#[derive(Deserialize)]
struct JsonRow {
    id: i64,
    json: String,
}

/// A planner that holds every row that it needs for these changes.
pub async fn planner_for(
    host: &Host,
    scope: &UndoScope,
    changes: &[LoggedChange],
    checksums: &mut Checksums,
) -> Outcome<UndoPlanner> {
    let edits: Vec<_> = changes.iter().flat_map(|change| &change.edits).collect();
    let first = changes.last().map(|change| change.id).unwrap_or_default();
    let mut planner = UndoPlanner::default();
    planner.respects_others = !matches!(scope, UndoScope::One(_));
    for kind in RowKind::all() {
        if edits.iter().any(|edit| edit.kind == kind && edit.before.is_none())
            && host.value("safe to delete", is_safe_to_delete(kind)).await? == Some(true)
        {
            planner.safe_to_delete.push(kind);
        }
        for condition in needed_rows(kind, &edits) {
            let select = select!(id: "id", json: rows::as_json(kind)).from(sql!("{} WHERE {condition}", kind.table()));
            for JsonRow { id, json } in checksums.read(host, "present rows", select, "id").await? {
                planner.add_row(kind, id, rows::from_json(kind, &json).unwrap_or_default());
            }
        }
        let edited = edits.iter().filter(|edit| edit.kind == kind).map(|edit| edit.id);
        let ids: BTreeSet<_> = planner.ids_of(kind).chain(edited).collect();
        add_later_changes(host, &mut planner, kind, &Vec::from_iter(ids), scope, first).await?;
    }
    Ok(planner)
}

/// Conditions for the rows of one kind that the edits change or refer to, for the children of the rows that they
/// made, and for the rows that now have a unique value that they gave up. Each condition can use an index.
fn needed_rows(kind: RowKind, edits: &[&Edit]) -> Vec<Sql> {
    let of_kind = |kind| edits.iter().filter(move |edit| edit.kind == kind);
    // There are few of either, and any lockout may cover the same player.
    if kind == RowKind::Department || (kind == RowKind::Lockout && of_kind(kind).next().is_some()) {
        return vec![sql!("TRUE")];
    }
    let referred_to = edits
        .iter()
        .flat_map(|edit| [&edit.before, &edit.after].map(|row| row.as_ref()?.number(edit.kind.reference_to(kind)?)))
        .flatten();
    let by_id = is_in(&sql!("id"), of_kind(kind).map(|edit| edit.id).chain(referred_to));
    let children = RowKind::all().filter_map(|parent| {
        is_in(&kind.reference_to(parent)?, of_kind(parent).filter(|edit| edit.before.is_none()).map(|edit| edit.id))
    });
    let rivals = kind.table().unique_columns().first().and_then(|column| {
        let given_up = of_kind(kind).filter_map(|edit| {
            let old = edit.before.as_ref()?.get(*column);
            old.filter(|_| old != edit.after.as_ref().and_then(|after| after.get(*column)))
        });
        is_in(column, given_up)
    });
    by_id.into_iter().chain(children).chain(rivals).collect()
}

/// The condition that `column` has one of the values, or `None` if there are none.
fn is_in<T: Ord + SqlPart>(column: &impl SqlPart, values: impl Iterator<Item = T>) -> Option<Sql> {
    let values: BTreeSet<_> = values.collect();
    (!values.is_empty()).then(|| sql!("{column} IN ({})", Sql::list(values)))
}

/// An expression for whether deleting a row can lose nothing of the owner's: a column of theirs, or their rows that
/// refer to it.
fn is_safe_to_delete(kind: RowKind) -> Sql {
    let table = kind.table();
    let ours = Sql::list(table.referrers().map(|(child, _)| child).chain([table.name]));
    sql!(
        "(SELECT COUNT(*) FROM information_schema.COLUMNS WHERE {}) <= {} AND NOT EXISTS (SELECT 1 FROM \
         information_schema.KEY_COLUMN_USAGE WHERE TABLE_SCHEMA = DATABASE() AND REFERENCED_TABLE_NAME = {} AND \
         TABLE_NAME NOT IN ({ours}))",
        Sql::is_about_tables(&[table.name]),
        table.columns.len(),
        table.name
    )
}
