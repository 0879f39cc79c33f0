//! Reads changes back from the journal.

use std::collections::HashMap;

use serde::Deserialize;

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::edit::{Edit, RowKind, RowValues};
use crate::rules::ids::ChangeId;
use crate::rules::staff::Status;
use crate::rules::undo::{ChangeKind, LoggedChange};
use crate::sql::{Sql, select, sql};
use crate::store::edits::values_of;
use crate::store::history::Author;
use crate::store::journal::{JOB_CHANGE, SET_ADMIN, SYNC_ROSTER, UNDO, journal_is_gone};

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

pub async fn one(host: &Host, id: ChangeId) -> Outcome<Vec<LoggedChange>> {
    let found = read(host, &sql!("TRUE"), &sql!("j.history_id = {}", id)).await?;
    if found.is_empty() { promotion_of_version_1(host, id).await } else { Ok(found) }
}

/// Newest first: the author's changes that still stand, and what others have done to the same rows since.
pub async fn by(host: &Host, author: &Author) -> Outcome<Vec<LoggedChange>> {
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

async fn read(host: &Host, is_wanted: &Sql, condition: &Sql) -> Outcome<Vec<LoggedChange>> {
    let (mut found, mut places, mut after) = (Vec::<LoggedChange>::new(), HashMap::new(), Some(0));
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
            let cells = values_of(kind, &row.cells).ok_or_else(|| journal_is_gone(row.history_id))?;
            if found.last().is_none_or(|past| past.id != row.history_id) {
                places.clear();
                found.push(LoggedChange {
                    id: row.history_id,
                    kind: kind_of(&row.command),
                    is_wanted: row.is_wanted,
                    edits: Vec::new(),
                });
            }
            let Some(LoggedChange { edits, .. }) = found.last_mut() else { continue };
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

fn kind_of(command: &str) -> ChangeKind {
    match command {
        SET_ADMIN => ChangeKind::Promotion,
        SYNC_ROSTER | JOB_CHANGE => ChangeKind::Import,
        _ => ChangeKind::Other,
    }
}

async fn promotion_of_version_1(host: &Host, id: ChangeId) -> Outcome<Vec<LoggedChange>> {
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
        let bare = RowValues(vec![("callsign", None), ("badge_number", None)]).text("identifier", &*row.identifier);
        let before = bare.clone().integer("rank_id", row.old_rank_id).text("status", row.old_status.as_deref());
        let after = bare.integer("rank_id", row.new_rank_id).text("status", Status::Active.as_str());
        let edit = Edit {
            kind: RowKind::Staff,
            id: row.staff_id,
            before: (!row.was_created).then_some(before),
            after: Some(after),
        };
        LoggedChange { id, kind: ChangeKind::Promotion, is_wanted: true, edits: vec![edit] }
    };
    Ok(host.rows("promotion journal", columns.from(source)).await?.into_iter().map(past).collect())
}
