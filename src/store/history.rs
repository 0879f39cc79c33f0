//! Listing the record of changes.

use std::ops::Range;

use serde::Deserialize;

use crate::failure::Outcome;
use crate::host::{Host, Pages};
use crate::rules::migration::generated::json_value;
use crate::rules::schema::tables::HISTORY;
use crate::rules::undo::{LaterChange, Moment};
use crate::rules::{ChangeId, CharacterId, Department, DepartmentId, RowKind};
use crate::sql::{Select, Sql, select, sql};
use crate::store::journal::{CONSOLE, LOCKOUT, ROLLBACK, TERMINAL, UNDO};
use crate::store::rows;

#[derive(Deserialize)]
pub struct HistoryEntry {
    pub id: ChangeId,
    pub created_at: String,
    pub command: String,
    pub summary: String,
    pub row_count: i64,
    pub undone_by: Option<ChangeId>,
    pub reason: Option<String>,
    actor: Option<CharacterId>,
    actor_name: Option<String>,
    via: Option<String>,
}

/// Whose changes to look for.
#[derive(Clone)]
pub enum Author {
    Character(CharacterId),
    /// The console, the terminal or a resource.
    Via(String),
}

/// Which changes to list. Each part that is set must hold.
#[derive(Default)]
pub struct HistoryFilter {
    pub by: Option<Author>,
    /// The character whose record, job or lockout they changed.
    pub about: Option<CharacterId>,
    /// The department that sees them: its own and lockouts, and the charges and plates if it keeps records.
    pub seen_by: Option<Department>,
}

impl HistoryFilter {
    fn condition(&self) -> Sql {
        let is_about = |id: &CharacterId| {
            let records = sql!(
                "SELECT j.history_id FROM vx_mdt_staff s STRAIGHT_JOIN vx_mdt_history_rows j ON j.table_name = \
                 'vx_mdt_staff' AND j.row_id = s.id WHERE s.identifier = {id}"
            );
            let jobs = sql!(
                "SELECT j.history_id FROM vx_mdt_departments d STRAIGHT_JOIN vx_mdt_history_jobs j ON j.department_id \
                 = d.id AND j.character_id = {id}"
            );
            let lockouts = sql!(
                "SELECT history_id FROM vx_mdt_history_rows WHERE table_name = 'vx_mdt_lockouts' AND {} = {id}",
                json_value("cells", "$.character_id")
            );
            sql!("h.id IN (SELECT history_id FROM ({records} UNION {jobs} UNION {lockouts}) AS about)")
        };
        let is_seen = |Department { id, kind, .. }: &Department| {
            let tables = RowKind::all().filter(|kind| kind.is_news_to_all()).map(|kind| kind.table().name);
            let shared = sql!("SELECT history_id FROM vx_mdt_history_rows WHERE table_name IN ({})", Sql::list(tables));
            sql!(
                "(h.department_id = {id} OR h.command = {LOCKOUT} OR ({} AND h.id IN ({shared})))",
                kind.keeps_records()
            )
        };
        let parts = [
            self.by.as_ref().map(Author::condition),
            self.about.as_ref().map(is_about),
            self.seen_by.as_ref().map(is_seen),
        ];
        Sql::join(parts.into_iter().flatten().chain([sql!("TRUE")]), " AND ")
    }
}

impl HistoryEntry {
    pub fn as_later_change(&self) -> LaterChange {
        LaterChange { id: self.id, author: self.author() }
    }

    /// Who made the change, by name alone.
    pub fn author_name(&self) -> &str {
        let named = self.actor_name.as_ref().or(self.actor.as_ref().map(|id| &id.0)).or(self.via.as_ref());
        named.map_or(CONSOLE, String::as_str)
    }

    /// Who made the change, in words. An entry that names nobody is from release 1, which had only the console.
    pub fn author(&self) -> String {
        let via = self.via.as_deref().unwrap_or(CONSOLE);
        let through = if via == TERMINAL { String::new() } else { format!(" through {via}") };
        match (&self.actor, &self.actor_name) {
            (Some(id), Some(name)) => format!("{name} ({id}){through}"),
            (Some(id), None) => format!("{id}{through}"),
            (None, _) => via.to_owned(),
        }
    }
}

impl Author {
    pub fn name(&self) -> String {
        match self {
            Self::Character(id) => id.to_string(),
            Self::Via(name) => name.clone(),
        }
    }

    /// A condition, never NULL, that the history's row `h` is by this author.
    pub fn condition(&self) -> Sql {
        match self {
            Self::Character(id) => sql!("h.actor <=> {id}"),
            Self::Via(name) => sql!("h.via <=> {name}"),
        }
    }
}

fn entries(condition: &Sql) -> Select {
    rows::columns(&HISTORY, "h").from(sql!("vx_mdt_history h WHERE {condition}"))
}

/// Some of the changes, counted from the newest.
pub async fn latest(host: &Host, filter: &HistoryFilter, wanted: Range<usize>) -> Outcome<Vec<HistoryEntry>> {
    Ok(host.rows("history", entries(&sql!("{} ORDER BY id DESC {}", filter.condition(), Sql::limit(wanted)))).await?)
}

/// How many changes there are, up to a limit.
pub async fn count(host: &Host, filter: &HistoryFilter, limit: usize) -> Outcome<usize> {
    let some = sql!("SELECT 1 FROM vx_mdt_history h WHERE {} LIMIT {limit}", filter.condition());
    Ok(host.value("history count", sql!("(SELECT COUNT(*) FROM ({some}) AS some_changes)")).await?.unwrap_or(0))
}

/// All the changes, as pages of [`HistoryEntry`], the newest first.
pub fn all<'a>(host: &'a Host, filter: &HistoryFilter) -> Pages<'a> {
    host.pages("history", entries(&filter.condition()), "id").descending()
}

pub async fn entry(host: &Host, id: ChangeId) -> Outcome<Option<HistoryEntry>> {
    Ok(host.first("history entry", entries(&sql!("id = {id}"))).await?)
}

/// A moment, as the history and the clock have it.
#[derive(Deserialize)]
pub struct PlacedMoment {
    /// The oldest change since then. It is `None` if the history does not go back so far, or has no such change.
    pub first: Option<ChangeId>,
    pub unix_time: Option<i64>,
}

pub async fn place(host: &Host, moment: Moment) -> Outcome<PlacedMoment> {
    let select = match moment {
        Moment::Before(id) => select!(first: "MIN(id)", unix_time: "UNIX_TIMESTAMP(MIN(created_at))")
            .from(sql!("vx_mdt_history WHERE id = {id}")),
        Moment::MinutesAgo(minutes) => {
            let time = sql!("NOW() - INTERVAL {minutes} MINUTE");
            let first = sql!("(SELECT id + 1 FROM vx_mdt_history WHERE created_at < {time} ORDER BY id DESC LIMIT 1)");
            select!(first: first, unix_time: sql!("UNIX_TIMESTAMP({time})"))
        }
    };
    Ok(host.first("first change since", select).await?.unwrap_or(PlacedMoment { first: None, unix_time: None }))
}

/// The latest change that deleted a department with this job, and that still stands.
pub async fn deletion_of(host: &Host, job: &str) -> Outcome<Option<ChangeId>> {
    let is_deletion = sql!(
        "j.table_name = 'vx_mdt_departments' AND NOT j.is_after AND LENGTH(j.changed) > 0 AND LOWER({}) = LOWER({job})",
        json_value("cells", "$.job")
    );
    let latest = sql!(
        "(SELECT MAX(h.id) FROM vx_mdt_history_rows j STRAIGHT_JOIN vx_mdt_history h ON h.id = j.history_id WHERE \
         {is_deletion} AND h.undone_by IS NULL)"
    );
    Ok(host.value("deletion", latest).await?)
}

pub async fn oldest(host: &Host) -> Outcome<Option<HistoryEntry>> {
    Ok(host.first("oldest change", entries(&sql!("TRUE ORDER BY id LIMIT 1"))).await?)
}

/// The latest change that altered a character's job in a department, and that still stands.
pub async fn latest_of_job(host: &Host, department: DepartmentId, id: &CharacterId) -> Outcome<Option<HistoryEntry>> {
    let latest = sql!(
        "h.id = (SELECT j.history_id FROM vx_mdt_history_jobs j STRAIGHT_JOIN vx_mdt_history o ON o.id = j.history_id \
         WHERE j.department_id = {department} AND j.character_id = {id} AND o.undone_by IS NULL AND NOT \
         j.grade_before <=> j.grade_after ORDER BY j.id DESC LIMIT 1)"
    );
    Ok(host.first("latest job change", entries(&latest)).await?)
}

pub async fn has_undone_an_undo(host: &Host, id: ChangeId) -> Outcome<bool> {
    Ok(host
        .first::<HistoryEntry>(
            "undone undo",
            entries(&sql!("undone_by = {id} AND command IN ({UNDO}, {ROLLBACK}) LIMIT 1")),
        )
        .await?
        .is_some())
}
