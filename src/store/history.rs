//! Listing the record of changes.

use serde::Deserialize;

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::ids::{ChangeId, CharacterId, DepartmentId};
use crate::sql::{Select, Sql, select, sql};
use crate::store::journal::{CONSOLE, TERMINAL, UNDO};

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

/// Whose changes.
#[derive(Clone)]
pub enum Author {
    Anyone,
    Character(CharacterId),
    /// The console, the terminal or a resource.
    Via(String),
    InDepartment(DepartmentId),
}

impl HistoryEntry {
    /// Entries that name nobody are of a version that had only the console.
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

    /// A condition on the history under this alias. It is never NULL.
    pub fn condition(&self, alias: &'static str) -> Sql {
        let alias = Sql::fixed(alias);
        match self {
            Self::Anyone => sql!("TRUE"),
            Self::Character(id) => sql!("{}.actor <=> {}", alias, id),
            Self::Via(name) => sql!("{}.via <=> {}", alias, name),
            Self::InDepartment(id) => sql!("{}.department_id <=> {}", alias, id),
        }
    }
}

fn entries(rest: &Sql) -> Select {
    select!(
        id: "id",
        created_at: "created_at",
        command: "command",
        summary: "summary",
        row_count: "row_count",
        undone_by: "undone_by",
        actor: "actor",
        actor_name: "actor_name",
        via: "via",
    )
    .from(sql!("vx_mdt_history h WHERE {}", rest))
}

/// The newest first, of those before `before`.
pub async fn latest(
    host: &Host,
    author: &Author,
    before: Option<ChangeId>,
    count: usize,
) -> Outcome<Vec<HistoryEntry>> {
    let before = before.unwrap_or(ChangeId(i64::MAX));
    Ok(host
        .rows(
            "history",
            entries(&sql!("{} AND id < {} ORDER BY id DESC LIMIT {}", author.condition("h"), before, count)),
        )
        .await?)
}

/// The same, by a page's number.
pub async fn page(host: &Host, author: &Author, page: &Sql) -> Outcome<Vec<HistoryEntry>> {
    Ok(host.rows("history", entries(&sql!("{} ORDER BY id DESC {}", author.condition("h"), page))).await?)
}

pub async fn entry(host: &Host, id: ChangeId) -> Outcome<Option<HistoryEntry>> {
    Ok(host.first("history entry", entries(&sql!("id = {}", id))).await?)
}

pub async fn has_undone_an_undo(host: &Host, id: ChangeId) -> Outcome<bool> {
    Ok(host
        .first::<HistoryEntry>("undone undo", entries(&sql!("undone_by = {} AND command = {} LIMIT 1", id, UNDO)))
        .await?
        .is_some())
}
