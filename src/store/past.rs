//! Reads changes back from the journal, and the rows that taking them back depends on.

use std::collections::{HashMap, HashSet};

use serde::Deserialize;
use serde_json::Value;

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::edit::{Cells, Edit, RowKind};
use crate::rules::ids::ChangeId;
use crate::rules::rewind::{Kind, Past, Rewind};
use crate::rules::staff::Status;
use crate::sql::{Name, Sql, select, sql};
use crate::store::edits::as_json;
use crate::store::history::Author;
use crate::store::journal::{JOB_CHANGE, SET_ADMIN, SYNC_ROSTER, UNDO};
use crate::store::seal::{self, Seal, Watched};

/// Rows in one query, and so in one stretch.
const PAGE: usize = 30;

#[derive(Deserialize)]
struct JournalRow {
    id: i64,
    history_id: ChangeId,
    command: String,
    is_wanted: bool,
    table_name: String,
    row_id: i64,
    is_after: bool,
    cells: String,
}

#[derive(Deserialize)]
struct JsonRow {
    id: i64,
    cells: String,
}

/// `None` if the journal's text is damaged.
fn cells_of(kind: RowKind, json: &str) -> Option<Cells> {
    let Ok(Value::Object(mut object)) = serde_json::from_str(json) else { return None };
    let text = |value| match value {
        Value::Null => None,
        Value::String(text) => Some(text),
        // MariaDB embeds a column that it knows to hold JSON.
        other => Some(other.to_string()),
    };
    Some(Cells(kind.columns().filter_map(|column| Some((column, text(object.remove(column)?)))).collect()))
}

pub async fn one(host: &Host, id: ChangeId) -> Outcome<Vec<Past>> {
    let found = read(host, &sql!("TRUE"), &sql!("j.history_id = {}", id)).await?;
    if found.is_empty() { promotion_of_version_1(host, id).await } else { Ok(found) }
}

/// Newest first: the author's changes that still stand, and what others have done to the same rows since.
pub async fn by(host: &Host, author: &Author) -> Outcome<Vec<Past>> {
    let stands = |alias| sql!("{}.undone_by IS NULL AND {}.command <> {}", Sql::fixed(alias), Sql::fixed(alias), UNDO);
    let is_concerned = sql!(
        "{} AND j.history_id >= (SELECT MIN(own.id) FROM vx_mdt_history own WHERE {}) AND ({} OR EXISTS (SELECT 1 \
         FROM vx_mdt_history_rows earlier STRAIGHT_JOIN vx_mdt_history own ON own.id = earlier.history_id WHERE \
         earlier.row_id = j.row_id AND earlier.table_name = j.table_name AND earlier.history_id < j.history_id AND {} \
         AND {}))",
        stands("h"),
        author.condition("own"),
        author.condition("h"),
        author.condition("own"),
        stands("own")
    );
    read(host, &author.condition("h"), &is_concerned).await
}

async fn read(host: &Host, is_wanted: &Sql, condition: &Sql) -> Outcome<Vec<Past>> {
    let (mut found, mut places, mut after) = (Vec::<Past>::new(), HashMap::new(), Some(0));
    while after.is_some() {
        let columns = select!(
            id: "j.id",
            history_id: "h.id",
            command: "h.command",
            is_wanted: is_wanted.clone(),
            table_name: "j.table_name",
            row_id: "j.row_id",
            is_after: "j.is_after",
            cells: "j.cells",
        );
        let source = sql!(
            "vx_mdt_history_rows j STRAIGHT_JOIN vx_mdt_history h ON h.id = j.history_id WHERE j.id > {} AND {} ORDER \
             BY j.id LIMIT {}",
            after,
            condition,
            PAGE
        );
        let page: Vec<JournalRow> = host.scan("journal", columns.from(source)).await?;
        after = page.get(PAGE - 1).map(|last| last.id);
        for row in page {
            let Some(kind) = RowKind::ALL.into_iter().find(|kind| kind.table().name == row.table_name) else {
                continue;
            };
            let cells = cells_of(kind, &row.cells).ok_or_else(|| super::journal::journal_is_gone(row.history_id))?;
            if found.last().is_none_or(|past| past.id != row.history_id) {
                places.clear();
                found.push(Past {
                    id: row.history_id,
                    kind: kind_of(&row.command),
                    is_wanted: row.is_wanted,
                    edits: Vec::new(),
                });
            }
            let Some(Past { edits, .. }) = found.last_mut() else { continue };
            let place = *places.entry((kind.table().name, row.row_id)).or_insert_with(|| {
                edits.push(Edit { kind, id: row.row_id, before: None, after: None });
                edits.len() - 1
            });
            *(if row.is_after { &mut edits[place].after } else { &mut edits[place].before }) = Some(cells);
        }
    }
    found.reverse();
    Ok(found)
}

fn kind_of(command: &str) -> Kind {
    match command {
        SET_ADMIN => Kind::Promotion,
        SYNC_ROSTER | JOB_CHANGE => Kind::Import,
        _ => Kind::Other,
    }
}

async fn promotion_of_version_1(host: &Host, id: ChangeId) -> Outcome<Vec<Past>> {
    #[derive(Deserialize)]
    struct Journalled {
        staff_id: i64,
        identifier: String,
        was_created: bool,
        old_rank_id: Option<i64>,
        old_status: Option<String>,
        new_rank_id: i64,
    }
    let columns = select!(
        staff_id: "staff_id",
        identifier: "character_id",
        was_created: "was_created",
        old_rank_id: "old_rank_id",
        old_status: "old_status",
        new_rank_id: "new_rank_id",
    );
    let source = sql!(
        "vx_mdt_history_staff WHERE history_id = {} AND staff_id IS NOT NULL AND character_id IS NOT NULL AND \
         new_rank_id IS NOT NULL AND (was_created OR old_status IS NOT NULL)",
        id
    );
    let past = |row: Journalled| {
        let bare = Cells(vec![("callsign", None), ("badge_number", None)]).text("identifier", &*row.identifier);
        let before = bare.clone().integer("rank_id", row.old_rank_id).text("status", row.old_status.as_deref());
        let after = bare.integer("rank_id", row.new_rank_id).text("status", Status::Active.as_str());
        let edit = Edit {
            kind: RowKind::Staff,
            id: row.staff_id,
            before: (!row.was_created).then_some(before),
            after: Some(after),
        };
        Past { id, kind: Kind::Promotion, is_wanted: true, edits: vec![edit] }
    };
    Ok(host.rows("promotion journal", columns.from(source)).await?.into_iter().map(past).collect())
}

/// Reads the present rows that [`Rewind`] needs for these changes, and adds them to the seal.
pub async fn rewind_for(host: &Host, past: &[Past], seal: &mut Seal) -> Outcome<Rewind> {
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

    let (mut rewind, bare) = (Rewind::default(), rows.of::<Bare>("bare")?);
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

async fn load(host: &Host, rows: &Watched, rewind: &mut Rewind) -> Outcome {
    let (kind, mut after) = (rows.0, Some(-1));
    while after.is_some() {
        let source = sql!("{} AND id > {} ORDER BY id LIMIT {}", rows.source(), after, PAGE);
        let page: Vec<JsonRow> =
            host.rows("present rows", select!(id: "id", cells: as_json(kind)).from(source)).await?;
        after = page.get(PAGE - 1).map(|last| last.id);
        for row in page {
            rewind.know(kind, row.id, cells_of(kind, &row.cells).unwrap_or_default());
        }
    }
    Ok(())
}
