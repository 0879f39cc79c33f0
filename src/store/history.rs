//! Listing the record of changes.

use std::ops::Range;

use serde::Deserialize;

use crate::failure::Outcome;
use crate::host::{Host, Pages};
use crate::rules::schema::tables::HISTORY;
use crate::rules::undo::{LaterChange, Moment};
use crate::rules::{ChangeId, CharacterId, DepartmentId};
use crate::sql::{Select, Sql, sql};
use crate::store::journal::{CONSOLE, ROLLBACK, TERMINAL, UNDO};
use crate::store::rows;

#[derive(Deserialize)]
pub struct HistoryEntry {
    pub id: ChangeId,
    pub created_at: String,
    pub command: String,
    pub summary: String,
    pub row_count: i64,
    pub undone_by: Option<ChangeId>,
    actor: Option<CharacterId>,
    actor_name: Option<String>,
    via: Option<String>,
}

/// Whose changes to look for.
#[derive(Clone)]
pub enum Author {
    Anyone,
    Character(CharacterId),
    /// The console, the terminal or a resource.
    Via(String),
    InDepartment(DepartmentId),
}

impl HistoryEntry {
    pub fn as_later_change(&self) -> LaterChange {
        LaterChange { id: self.id, author: self.author() }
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
            Self::Anyone | Self::InDepartment(_) => "anyone".to_owned(),
        }
    }

    /// A condition, never NULL, that the history's row with this alias is by this author.
    pub fn condition(&self, alias: &'static str) -> Sql {
        let alias = Sql::fixed(alias);
        match self {
            Self::Anyone => sql!("TRUE"),
            Self::Character(id) => sql!("{alias}.actor <=> {id}"),
            Self::Via(name) => sql!("{alias}.via <=> {name}"),
            Self::InDepartment(id) => sql!("{alias}.department_id <=> {id}"),
        }
    }
}

fn entries(condition: &Sql) -> Select {
    rows::columns(&HISTORY, "h").from(sql!("vx_mdt_history h WHERE {condition}"))
}

/// Some of an author's changes, counted from the newest.
pub async fn latest(host: &Host, author: &Author, wanted: Range<usize>) -> Outcome<Vec<HistoryEntry>> {
    Ok(host
        .rows("history", entries(&sql!("{} ORDER BY id DESC {}", author.condition("h"), Sql::limit(wanted))))
        .await?)
}

/// All of an author's changes, as pages of [`HistoryEntry`], the newest first.
pub fn all<'a>(host: &'a Host, author: &Author) -> Pages<'a> {
    host.pages("history", entries(&author.condition("h")), "id").descending()
}

pub async fn entry(host: &Host, id: ChangeId) -> Outcome<Option<HistoryEntry>> {
    Ok(host.first("history entry", entries(&sql!("id = {id}"))).await?)
}

/// The id of the oldest change that a rollback to this moment takes back, unless the history does not go back so far.
pub async fn first_since(host: &Host, moment: Moment) -> Outcome<Option<ChangeId>> {
    let first = match moment {
        Moment::Before(id) => sql!("(SELECT id FROM vx_mdt_history WHERE id = {id})"),
        Moment::MinutesAgo(minutes) => sql!(
            "(SELECT id + 1 FROM vx_mdt_history WHERE created_at < NOW() - INTERVAL {minutes} MINUTE ORDER BY id DESC \
             LIMIT 1)"
        ),
    };
    Ok(host.value("first change since", first).await?)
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
