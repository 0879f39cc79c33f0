//! Reads changes back from the journal.

use std::collections::HashMap;

use serde::Deserialize;

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::schema::tables::{HISTORY_ROWS, HISTORY_STAFF, StaffColumn};
use crate::rules::undo::{ChangeKind, LoggedChange};
use crate::rules::{ChangeId, Edit, RowKind, RowValues, Status};
use crate::sql::{Sql, select, sql};
use crate::store::history::Author;
use crate::store::journal::{JOB_CHANGE, SET_ADMIN, SYNC_ROSTER, UNDO, journal_is_gone};
use crate::store::rows;

#[derive(Deserialize)]
struct JournalRow {
    history_id: ChangeId,
    command: String,
    is_wanted: bool,
    table_name: String,
    row_id: i64,
    is_after: bool,
    cells: String,
}

/// The change with this id. The list is empty if its journal is gone.
pub async fn one_change(host: &Host, id: ChangeId) -> Outcome<Vec<LoggedChange>> {
    let found = read(host, &sql!("TRUE"), &sql!("j.history_id = {id}")).await?;
    if found.is_empty() { promotion_of_version_1(host, id).await } else { Ok(found) }
}

/// The author's changes that still stand, and what others have done to the same rows since, the newest first.
pub async fn changes_by(host: &Host, author: &Author) -> Outcome<Vec<LoggedChange>> {
    let (is_theirs, was_theirs) = (author.condition("h"), author.condition("own"));
    let is_needed = sql!(
        "h.undone_by IS NULL AND h.command <> {UNDO} AND j.history_id >= (SELECT MIN(own.id) FROM vx_mdt_history own \
         WHERE {was_theirs}) AND ({is_theirs} OR EXISTS (SELECT 1 FROM vx_mdt_history_rows earlier STRAIGHT_JOIN \
         vx_mdt_history own ON own.id = earlier.history_id WHERE earlier.row_id = j.row_id AND earlier.table_name = \
         j.table_name AND earlier.history_id < j.history_id AND {was_theirs} AND own.undone_by IS NULL AND \
         own.command <> {UNDO}))"
    );
    read(host, &is_theirs, &is_needed).await
}

async fn read(host: &Host, is_wanted: &Sql, condition: &Sql) -> Outcome<Vec<LoggedChange>> {
    let columns = rows::columns(&HISTORY_ROWS, "j").and(select!(command: "h.command", is_wanted: is_wanted.clone()));
    let source = sql!("vx_mdt_history_rows j STRAIGHT_JOIN vx_mdt_history h ON h.id = j.history_id WHERE {condition}");
    let (mut pages, mut changes) = (host.pages("journal", columns.from(source), "j.id"), Vec::new());
    // Where each row of the latest change is in its list of edits.
    let mut places = HashMap::new();
    while let Some(page) = pages.next().await? {
        for row in page.parse::<JournalRow>()? {
            let Some(kind) = RowKind::all().find(|kind| kind.table().name == row.table_name) else { continue };
            let values = rows::from_json(kind, &row.cells).ok_or_else(|| journal_is_gone(row.history_id))?;
            let mut change = changes.pop_if(|last: &mut LoggedChange| last.id == row.history_id).unwrap_or_else(|| {
                places.clear();
                LoggedChange {
                    id: row.history_id,
                    kind: kind_of(&row.command),
                    is_wanted: row.is_wanted,
                    edits: Vec::new(),
                }
            });
            let place = *places.entry((kind, row.row_id)).or_insert_with(|| {
                change.edits.push(Edit { kind, id: row.row_id, before: None, after: None });
                change.edits.len() - 1
            });
            let edit = &mut change.edits[place];
            *(if row.is_after { &mut edit.after } else { &mut edit.before }) = Some(values);
            changes.push(change);
        }
    }
    changes.reverse();
    Ok(changes)
}

fn kind_of(command: &str) -> ChangeKind {
    match command {
        SET_ADMIN => ChangeKind::Promotion,
        SYNC_ROSTER | JOB_CHANGE => ChangeKind::Import,
        _ => ChangeKind::Other,
    }
}

async fn promotion_of_version_1(host: &Host, id: ChangeId) -> Outcome<Vec<LoggedChange>> {
    #[derive(Deserialize)]
    struct OldPromotion {
        staff_id: i64,
        character_id: String,
        was_created: bool,
        old_rank_id: Option<i64>,
        old_status: Option<String>,
        new_rank_id: i64,
    }
    let is_whole = sql!(
        "history_id = {id} AND staff_id IS NOT NULL AND character_id IS NOT NULL AND new_rank_id IS NOT NULL AND \
         (was_created OR old_status IS NOT NULL)"
    );
    let change = |row: OldPromotion| {
        let bare = RowValues::default().with_null(StaffColumn::Callsign).with_null(StaffColumn::BadgeNumber);
        let bare = bare.with(StaffColumn::Identifier, Some(row.character_id));
        let before = bare.clone().with(StaffColumn::RankId, row.old_rank_id).with(StaffColumn::Status, row.old_status);
        let after =
            bare.with(StaffColumn::RankId, Some(row.new_rank_id)).with(StaffColumn::Status, Some(Status::Active));
        let edit = Edit {
            kind: RowKind::Staff,
            id: row.staff_id,
            before: (!row.was_created).then_some(before),
            after: Some(after),
        };
        LoggedChange { id, kind: ChangeKind::Promotion, is_wanted: true, edits: vec![edit] }
    };
    Ok(host
        .rows("promotion journal", rows::matching(&HISTORY_STAFF, &is_whole))
        .await?
        .into_iter()
        .map(change)
        .collect())
}
