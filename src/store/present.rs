//! Reads the rows that taking changes back depends on, as they are now.

use std::collections::HashSet;

use serde::Deserialize;

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::edit::{Edit, RowKind};
use crate::rules::undo::{LoggedChange, UndoPlanner};
use crate::sql::{Name, Sql, select, sql};
use crate::store::edits::{as_json, values_of};
use crate::store::seal::{self, Seal, Watched};

/// Rows in one query, and so in one stretch.
const PAGE: usize = 30;

#[derive(Deserialize)]
struct JsonRow {
    id: i64,
    cells: String,
}

/// Reads the present rows that [`UndoPlanner`] needs for these changes, and adds them to the seal.
pub async fn undo_planner_for(host: &Host, past: &[LoggedChange], seal: &mut Seal) -> Outcome<UndoPlanner> {
    #[derive(Deserialize)]
    struct Bare {
        table: String,
    }
    let edits: Vec<_> = past.iter().filter(|past| past.is_wanted).flat_map(|past| &past.edits).collect();
    let (named, related) = (RowKind::ALL.map(|kind| (kind, ids_named(kind, &edits))), related(&edits));
    let by_id = |kind, ids: &[i64]| Watched(kind, sql!("id IN ({})", Sql::list(ids)));
    let mut watched = related.clone();
    watched.extend(named.iter().filter(|(_, ids)| !ids.is_empty()).map(|(kind, ids)| by_id(*kind, ids)));
    let mut parts = vec![seal::part(&watched)];
    let is_made = |kind: &RowKind| edits.iter().any(|edit| edit.kind == *kind && edit.before.is_none());
    parts.extend(RowKind::ALL.into_iter().filter(is_made).map(|kind| {
        ("bare", select!(table: sql!("'{}'", Sql::fixed(kind.table().name))).from(sql!("DUAL WHERE {}", is_bare(kind))))
    }));
    let rows = host.union("rewind", &parts).await?;
    seal.add(watched, &rows)?;

    let (mut rewind, bare) = (UndoPlanner::default(), rows.of::<Bare>("bare")?);
    rewind.bare.extend(RowKind::ALL.into_iter().filter(|kind| bare.iter().any(|row| row.table == kind.table().name)));
    for (kind, ids) in &named {
        // One short of a page, so that none calls for a second query.
        for ids in ids.chunks(PAGE - 1) {
            load(host, &by_id(*kind, ids), &mut rewind).await?;
        }
    }
    for rows in &related {
        load(host, rows, &mut rewind).await?;
    }
    Ok(rewind)
}

/// Those that the edits change, and the ranks that they could give back.
fn ids_named(kind: RowKind, edits: &[&Edit]) -> Vec<i64> {
    let mut ids: Vec<_> = edits.iter().filter(|edit| edit.kind == kind).map(|edit| edit.id).collect();
    if kind == RowKind::Rank {
        ids.extend(edits.iter().filter_map(|edit| edit.before.as_ref()?.number("rank_id")));
    }
    let mut seen = HashSet::new();
    ids.retain(|id| seen.insert(*id));
    ids
}

/// Every department, the children of the rows that the edits made, and rows that have a unique value that they had.
fn related(edits: &[&Edit]) -> Vec<Watched> {
    let mut related = vec![Watched(RowKind::Department, sql!("TRUE"))];
    let mut add = |kind, column, values: Vec<Sql>| {
        related.extend(
            (!values.is_empty()).then(|| Watched(kind, sql!("{} IN ({})", Name::fixed(column), Sql::list(values)))),
        );
    };
    for kind in RowKind::ALL {
        for reference in kind.table().references {
            let made = edits.iter().filter(|edit| edit.before.is_none() && edit.kind.table().name == reference.parent);
            add(kind, reference.column, made.map(|edit| sql!("{}", edit.id)).collect());
        }
        if let Some(column) = kind.unique_columns().first() {
            let given_up = edits.iter().filter(|edit| edit.kind == kind).filter_map(|edit| {
                let old = edit.before.as_ref()?.get(column);
                old.filter(|_| old != edit.after.as_ref().and_then(|after| after.get(column)))
            });
            add(kind, column, given_up.map(|value| sql!("{}", value)).collect());
        }
    }
    related
}

/// Whether deleting a row can lose nothing of the owner's: a column of theirs, or their rows that refer to it.
fn is_bare(kind: RowKind) -> Sql {
    let table = kind.table();
    let ours = Sql::list(table.referrers().map(|(child, _)| child).chain([table.name]));
    sql!(
        "(SELECT COUNT(*) FROM information_schema.COLUMNS WHERE {}) <= {} AND NOT EXISTS (SELECT 1 FROM \
         information_schema.KEY_COLUMN_USAGE WHERE TABLE_SCHEMA = DATABASE() AND REFERENCED_TABLE_NAME = {} AND \
         TABLE_NAME NOT IN ({}))",
        Sql::is_among(&[table.name]),
        table.columns.len(),
        table.name,
        ours
    )
}

async fn load(host: &Host, rows: &Watched, rewind: &mut UndoPlanner) -> Outcome {
    let (kind, mut after) = (rows.0, Some(-1));
    while after.is_some() {
        let source = sql!("{} AND id > {} ORDER BY id LIMIT {}", rows.source(), after, PAGE);
        let page: Vec<JsonRow> =
            host.rows("present rows", select!(id: "id", cells: as_json(kind)).from(source)).await?;
        after = page.get(PAGE - 1).map(|last| last.id);
        for row in page {
            rewind.know(kind, row.id, values_of(kind, &row.cells).unwrap_or_default());
        }
    }
    Ok(())
}
