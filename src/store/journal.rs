//! The record of changes, from which they can be listed and taken back.
//!
//! An entry's id is read before a change is planned, and inserted first in its transaction. If another server wrote in
//! between, that insert is refused and the change is planned again, so no plan is ever applied to data it did not see.

use serde::Deserialize;

use crate::failure::{Failure, Outcome};
use crate::host::Host;
use crate::rules::ids::ChangeId;
use crate::rules::schema::Table;
use crate::rules::schema::tables::{HISTORY, HISTORY_STAFF, HISTORY_WEAPONS, LINE_WIDTH};
use crate::rules::weapons::Target;
use crate::sql::{Name, Select, Sql, select, sql};
use crate::text::excerpt;

pub const TABLES: [&Table; 3] = [&HISTORY, &HISTORY_STAFF, &HISTORY_WEAPONS];
pub const KEPT_ENTRIES: i64 = 100;
/// So that a promotion never waits on the deletion of a large repair's journal.
const PRUNED_ROWS_PER_CHANGE: i64 = 10_000;

/// What made a change, as the history stores it.
pub const SET_ADMIN: &str = "mdt_setadmin";
pub const RUN_MIGRATION: &str = "mdt_runmigration";
pub const FIX_WEAPON_MODELS: &str = "mdt_fixweaponmodels";
pub const UNDO: &str = "mdt_undo";
pub const RETIREMENT: &str = "new character";

pub struct NewEntry<'a> {
    pub id: ChangeId,
    pub command: &'static str,
    pub summary: String,
    /// The table that a weapon repair changed.
    pub target: Option<&'a Target>,
}

#[derive(Deserialize)]
pub struct Entry {
    pub id: ChangeId,
    pub created_at: String,
    pub command: String,
    pub summary: String,
    pub row_count: i64,
    pub undone_by: Option<ChangeId>,
}

impl NewEntry<'_> {
    /// The statements that begin a change's transaction.
    pub fn open(&self) -> Vec<Sql> {
        let names = self.target.map(Target::names);
        let names = Sql::list((0..4).map(|index| names.map(|names| names[index].as_str())));
        let mut statements = vec![sql!(
            "INSERT INTO vx_mdt_history (id, command, summary, target_table, target_key, target_serial, target_model) \
             VALUES ({}, {}, {}, {})",
            self.id,
            self.command,
            excerpt(&self.summary, LINE_WIDTH - 3),
            names
        )];
        let expired = self.id.0.saturating_sub(KEPT_ENTRIES);
        if expired > 0 {
            let limit = if self.target.is_some() { Sql::default() } else { sql!(" LIMIT {}", PRUNED_ROWS_PER_CHANGE) };
            statements.extend([
                sql!("DELETE FROM vx_mdt_history_weapons WHERE history_id <= {}{}", expired, limit),
                sql!("DELETE FROM vx_mdt_history_staff WHERE history_id <= {}", expired),
                sql!("DELETE FROM vx_mdt_history WHERE id <= {}", expired),
            ]);
        }
        statements.into_iter().map(Sql::strict).collect()
    }
}

fn entries(rest: &Sql) -> Select {
    select!(id: "id", created_at: "created_at", command: "command", summary: "summary", row_count: "row_count", undone_by: "undone_by")
        .from(sql!("vx_mdt_history {}", rest))
}

pub async fn latest(host: &Host, count: i64) -> Outcome<Vec<Entry>> {
    Ok(host.rows("history", entries(&sql!("ORDER BY id DESC LIMIT {}", count))).await?)
}

pub async fn entry(host: &Host, id: ChangeId) -> Outcome<Option<Entry>> {
    Ok(host.first("history entry", entries(&sql!("WHERE id = {}", id))).await?)
}

/// An expression for the lowest id above all that `table` has and that any row refers to.
pub fn free_id(table: &Table) -> Sql {
    let highest =
        |(table, column)| sql!("COALESCE((SELECT MAX({}) FROM {}), 0)", Name::fixed(column), Name::fixed(table));
    sql!("1 + GREATEST(0, {})", Sql::list([(table.name, "id")].into_iter().chain(table.referrers()).map(highest)))
}

/// An expression for whether any of these tables has an engine that cannot roll back.
pub fn lacks_rollback(tables: &[&str]) -> Sql {
    sql!("EXISTS (SELECT 1 FROM information_schema.TABLES WHERE {} AND ENGINE <> 'InnoDB')", Sql::is_among(tables))
}

/// Never past the table's counter: two servers must arrive at the same id for one of them to be refused.
pub async fn next_id(host: &Host) -> Outcome<ChangeId> {
    Ok(host.value("next history id", free_id(&HISTORY)).await?.unwrap_or(ChangeId(1)))
}

/// Stores how many rows the statement before this one changed. oxmysql gives a transaction no other way to tell.
pub fn count_rows(id: ChangeId) -> Sql {
    sql!("UPDATE vx_mdt_history SET row_count = ROW_COUNT() WHERE id = {}", id).strict()
}

pub async fn counted_rows(host: &Host, id: ChangeId) -> Outcome<i64> {
    let reason =
        match host.value("rows changed", sql!("(SELECT row_count FROM vx_mdt_history WHERE id = {})", id)).await {
            Ok(Some(count)) => return Ok(count),
            Ok(None) => "its history entry is gone".to_owned(),
            Err(error) => error.reason,
        };
    Err(format!("The change was saved, but its row count could not be read: {reason}. See mdt_history.").into())
}

#[derive(Clone, Copy)]
pub struct Undoing {
    /// The change to take back.
    pub id: ChangeId,
    /// The entry that says so.
    pub own_id: ChangeId,
}

impl Undoing {
    /// The change counts as undone only if `reversal` finds a row to change. Otherwise it can be tried again.
    pub fn transaction(self, reversal: Sql) -> Vec<Sql> {
        let Self { id, own_id } = self;
        let summary = format!("Found nothing to undo of change {id}");
        let mut statements = NewEntry { id: own_id, command: UNDO, summary, target: None }.open();
        let conclude = sql!(
            "UPDATE vx_mdt_history undoing JOIN vx_mdt_history undone ON undone.id = {} SET undone.undone_by = \
             undoing.id, undoing.summary = {} WHERE undoing.id = {} AND undoing.row_count > 0",
            id,
            format!("Undid change {id}"),
            own_id
        );
        statements.extend([reversal.strict(), count_rows(own_id), conclude.strict()]);
        statements
    }

    pub fn journal_is_gone(self) -> Failure {
        format!("The journal of change {} is gone, so it cannot be undone. Nothing was changed.", self.id).into()
    }
}
