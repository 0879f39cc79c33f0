//! Reads changes back from the journal.

use std::collections::HashMap;

use serde::Deserialize;

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::characters::OtherJob;
use crate::rules::link::JobChange;
use crate::rules::schema::Table;
use crate::rules::schema::tables::{HISTORY_JOBS, HISTORY_ROWS, HISTORY_STAFF, StaffColumn};
use crate::rules::undo::{ChangeKind, LoggedChange};
use crate::rules::{ChangeId, CharacterId, DepartmentId, Edit, RowKind, RowValues, Status};
use crate::sql::{Sql, select, sql};
use crate::store::history::{Author, HistoryEntry};
use crate::store::job_states::parse_grade_names;
use crate::store::journal::{JOB_CHANGE, LOCKOUT, ROLLBACK, SET_ADMIN, SYNC_ROSTER, UNDO, journal_is_gone};
use crate::store::rows;

/// An edit has up to two rows in the journal.
const ROWS_OF_A_BEGINNING: usize = 8;

/// The changes that are to be taken back.
pub enum UndoScope {
    One(ChangeId),
    /// The author's changes that still stand, but for undos and lockouts.
    By(Author),
    /// All that may concern a department, from this change on.
    Since(DepartmentId, ChangeId),
}

#[derive(Deserialize)]
struct EntryRow {
    id: ChangeId,
    command: String,
    department_id: Option<DepartmentId>,
    is_of_version_1_1: bool,
}

#[derive(Deserialize)]
struct JournalRow {
    history_id: ChangeId,
    table_name: String,
    row_id: i64,
    is_after: bool,
    cells: String,
}

#[derive(Deserialize)]
struct JobJournalRow {
    history_id: ChangeId,
    character_id: CharacterId,
    department_id: DepartmentId,
    grade_before: Option<i64>,
    grade_after: Option<i64>,
    other_job: Option<String>,
    other_grade: i64,
    grade_names: String,
    was_second: bool,
    was_offline: bool,
    happened_by: Option<i64>,
}

impl UndoScope {
    /// A condition, never NULL, that the history's row `h` is among them.
    pub(super) fn condition(&self) -> Sql {
        match self {
            Self::One(id) => sql!("h.id = {id}"),
            Self::By(author) => sql!(
                "{} AND h.undone_by IS NULL AND h.command NOT IN ({UNDO}, {ROLLBACK}, {LOCKOUT})",
                author.condition()
            ),
            Self::Since(department, first) => {
                sql!("h.id >= {first} AND (h.department_id <=> {department} OR h.command IN ({UNDO}, {LOCKOUT}))")
            }
        }
    }
}

/// Reads the changes, the newest first. One that has no journal is left out.
pub async fn changes(host: &Host, scope: &UndoScope) -> Outcome<Vec<LoggedChange>> {
    // Version 1.1 did not note which columns changed.
    let is_old =
        "(SELECT j.changed IS NULL FROM vx_mdt_history_rows j WHERE j.history_id = h.id ORDER BY j.id LIMIT 1)";
    let entries =
        select!(id: "h.id", command: "h.command", department_id: "h.department_id", is_of_version_1_1: is_old);
    let mut pages = host
        .pages("changes", entries.from(sql!("vx_mdt_history h WHERE {}", scope.condition())), "h.id")
        .descending()
        .scanning();
    let mut changes = Vec::new();
    while let Some(page) = pages.next().await? {
        let entries: Vec<EntryRow> = page.parse()?;
        if entries.is_empty() {
            break;
        }
        let is_theirs = sql!("history_id IN ({})", Sql::list(entries.iter().map(|entry| entry.id)));
        let mut edits = edits(host, &is_theirs).await?;
        let mut jobs = job_changes(host, &is_theirs).await?;
        changes.extend(entries.into_iter().map(|EntryRow { id, command, department_id, is_of_version_1_1 }| {
            let edits = edits.remove(&id).unwrap_or_default();
            let jobs = jobs.remove(&id).unwrap_or_default();
            LoggedChange {
                id,
                kind: kind_of(&command),
                department_id,
                edits,
                jobs,
                is_partial: false,
                is_of_version_1_1,
            }
        }));
    }
    changes.retain(|change| !change.edits.is_empty() || !change.jobs.is_empty());
    if let UndoScope::One(id) = scope
        && changes.is_empty()
    {
        promotion_of_version_1(host, *id).await
    } else {
        Ok(changes)
    }
}

/// The first few edits and jobs of each of these changes, which is enough to say what it was.
pub async fn beginnings(host: &Host, entries: &[HistoryEntry]) -> Outcome<Vec<LoggedChange>> {
    if entries.is_empty() {
        return Ok(Vec::new());
    }
    let is_among_first = |table: &Table, condition: Sql| {
        let first = |entry: &HistoryEntry| {
            sql!(
                "(SELECT id FROM {table} WHERE history_id = {} AND {condition} ORDER BY id LIMIT \
                 {ROWS_OF_A_BEGINNING})",
                entry.id
            )
        };
        sql!("t.id IN (SELECT id FROM ({}) AS beginnings)", Sql::join(entries.iter().map(first), " UNION ALL "))
    };
    let is_named = sql!("table_name NOT IN ('vx_mdt_templates', 'vx_mdt_licenses')");
    let mut edits = edits(host, &is_among_first(&HISTORY_ROWS, is_named)).await?;
    let mut jobs = job_changes(host, &is_among_first(&HISTORY_JOBS, sql!("TRUE"))).await?;
    let change = |HistoryEntry { id, command, .. }: &HistoryEntry| {
        let edits = edits.remove(id).unwrap_or_default();
        let jobs = jobs.remove(id).unwrap_or_default();
        let is_partial = edits.len() * 2 >= ROWS_OF_A_BEGINNING || jobs.len() >= ROWS_OF_A_BEGINNING;
        LoggedChange { id: *id, kind: kind_of(command), edits, jobs, is_partial, ..LoggedChange::default() }
    };
    Ok(entries.iter().map(change).collect())
}

/// What each of these changes did to one character's records and jobs.
pub async fn parts_about(host: &Host, entries: &[HistoryEntry], id: &CharacterId) -> Outcome<Vec<LoggedChange>> {
    if entries.is_empty() {
        return Ok(Vec::new());
    }
    let among = sql!("history_id IN ({})", Sql::list(entries.iter().map(|entry| entry.id)));
    let records = sql!("SELECT id FROM vx_mdt_staff WHERE identifier = {id}");
    let mut edits = edits(host, &sql!("{among} AND table_name = 'vx_mdt_staff' AND row_id IN ({records})")).await?;
    let mut jobs = job_changes(host, &sql!("{among} AND character_id = {id}")).await?;
    let change = |HistoryEntry { id, command, .. }: &HistoryEntry| {
        let edits = edits.remove(id).unwrap_or_default();
        let jobs = jobs.remove(id).unwrap_or_default();
        LoggedChange { id: *id, kind: kind_of(command), edits, jobs, ..LoggedChange::default() }
    };
    Ok(entries.iter().map(change).collect())
}

/// The edits whose rows in the journal meet `condition`, by their change.
pub(super) async fn edits(host: &Host, condition: &Sql) -> Outcome<HashMap<ChangeId, Vec<Edit>>> {
    let mut pages = host.pages("journal", rows::matching(&HISTORY_ROWS, condition), "t.id");
    let mut changes = HashMap::<_, Vec<_>>::new();
    let mut places = HashMap::new();
    while let Some(page) = pages.next().await? {
        for row in page.parse::<JournalRow>()? {
            let Some(kind) = RowKind::all().find(|kind| kind.table().name == row.table_name) else { continue };
            let values = rows::from_json(kind, &row.cells).ok_or_else(|| journal_is_gone(row.history_id))?;
            let edits = changes.entry(row.history_id).or_default();
            let place = *places.entry((row.history_id, kind, row.row_id)).or_insert_with(|| {
                edits.push(Edit { kind, id: row.row_id, before: None, after: None });
                edits.len() - 1
            });
            let edit = &mut edits[place];
            *(if row.is_after { &mut edit.after } else { &mut edit.before }) = Some(values);
        }
    }
    Ok(changes)
}

/// The last change of each character's job in the department.
pub async fn latest_job_changes(host: &Host, department: DepartmentId) -> Outcome<Vec<JobChange>> {
    let latest =
        sql!("SELECT MAX(id) FROM vx_mdt_history_jobs WHERE department_id = {department} GROUP BY character_id");
    Ok(job_changes(host, &sql!("t.id IN ({latest})")).await?.into_values().flatten().collect())
}

async fn job_changes(host: &Host, condition: &Sql) -> Outcome<HashMap<ChangeId, Vec<JobChange>>> {
    let rows: Vec<JobJournalRow> =
        host.pages("job journal", rows::matching(&HISTORY_JOBS, condition), "t.id").all().await?;
    let mut changes = HashMap::<_, Vec<_>>::new();
    for row in rows {
        changes.entry(row.history_id).or_default().push(JobChange {
            id: row.character_id,
            department_id: row.department_id,
            before: row.grade_before,
            after: row.grade_after,
            grade_names: parse_grade_names(&row.grade_names),
            was_second: row.was_second,
            replaced: row.other_job.map(|name| OtherJob { name, grade: row.other_grade }),
            was_offline: row.was_offline,
            happened_by: row.happened_by,
        });
    }
    Ok(changes)
}

fn kind_of(command: &str) -> ChangeKind {
    match command {
        SET_ADMIN => ChangeKind::SetAdmin,
        SYNC_ROSTER | JOB_CHANGE => ChangeKind::FromFramework,
        UNDO | ROLLBACK => ChangeKind::Undo,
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
        LoggedChange { id, kind: ChangeKind::SetAdmin, edits: vec![edit], ..LoggedChange::default() }
    };
    Ok(host
        .rows("promotion journal", rows::matching(&HISTORY_STAFF, &is_whole))
        .await?
        .into_iter()
        .map(change)
        .collect())
}
