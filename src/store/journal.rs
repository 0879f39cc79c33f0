//! Writing the record of changes.
//!
//! An entry's id is read just before its transaction, which inserts it first. If another server has taken that id, the
//! insert is refused and the change is tried again. So changes are saved one at a time, in the order of their ids.

use serde::Deserialize;

use crate::failure::{Failure, Outcome};
use crate::host::Host;
use crate::rules::discord::SavedChange;
use crate::rules::schema::tables::{
    HISTORY, HISTORY_JOBS, HISTORY_ROWS, HISTORY_STAFF, HISTORY_WEAPONS, JOBS, LINE_WIDTH, NAME_WIDTH,
};
use crate::rules::schema::{Table, VERSION};
use crate::rules::weapon_repair::WeaponTable;
use crate::rules::{ChangeId, Character, DepartmentId, RowKind};
use crate::sql::{Name, Sql, select, sql};
use crate::text::{cut, excerpt};

pub const TABLES: [&Table; 5] = [&HISTORY, &HISTORY_ROWS, &HISTORY_JOBS, &HISTORY_STAFF, &HISTORY_WEAPONS];
/// An entry goes only when it is past both limits.
pub const KEPT_ENTRIES: i64 = 100;
pub const KEPT_DAYS: i64 = 90;
/// The limit keeps a promotion from waiting while a large repair's journal is deleted.
const PRUNED_ROWS_PER_CHANGE: i64 = 10_000;

/// The values of the history's `command` that the core looks for.
pub const SET_ADMIN: &str = "mdt_setadmin";
pub const RUN_MIGRATION: &str = "mdt_runmigration";
pub const FIX_WEAPON_MODELS: &str = "mdt_fixweaponmodels";
pub const SYNC_ROSTER: &str = "mdt_syncroster";
pub const UNDO: &str = "mdt_undo";
pub const ROLLBACK: &str = "mdt_rollback";
pub const LOCKOUT: &str = "mdt_lockout";
pub const IMPORT_CHARGES: &str = "mdt_importcharges";
pub const RETIREMENT: &str = "new character";
pub const JOB_CHANGE: &str = "job change";

/// The values of the history's `via` that are not a resource's name.
pub const CONSOLE: &str = "console";
pub const TERMINAL: &str = "terminal";

/// Who asked for a change, and how.
#[derive(Clone)]
pub struct Origin {
    pub command: &'static str,
    pub via: String,
    pub actor: Option<Character>,
    pub reason: Option<String>,
}

impl Origin {
    pub fn console(command: &'static str) -> Self {
        Self::resource(command, CONSOLE)
    }

    pub fn resource(command: &'static str, name: &str) -> Self {
        Self { command, via: name.to_owned(), actor: None, reason: None }
    }
}

/// What a transaction must know before it adds an entry to the history.
#[derive(Clone, Copy, Deserialize)]
pub struct NextEntry {
    pub id: ChangeId,
    /// The oldest entry that is not past [`KEPT_DAYS`].
    oldest_kept: Option<i64>,
    /// Whether every table that a roster's change can write to is InnoDB.
    pub can_roll_back: bool,
}

/// The id ignores the table's counter, since two servers must arrive at the same id for one of them to be refused.
pub async fn next_entry(host: &Host) -> Outcome<NextEntry> {
    let written = RowKind::all().map(RowKind::table).chain([&HISTORY, &HISTORY_ROWS, &HISTORY_JOBS, &JOBS]);
    let written = Sql::is_about_tables(&written.map(|table| table.name).collect::<Vec<_>>());
    let recent = sql!("vx_mdt_history WHERE created_at >= NOW() - INTERVAL {KEPT_DAYS} DAY");
    let other_engines = sql!("information_schema.TABLES WHERE {written} AND ENGINE <> 'InnoDB'");
    let select = select!(
        id: free_id(&HISTORY),
        oldest_kept: sql!("(SELECT id FROM {recent} ORDER BY id LIMIT 1)"),
        can_roll_back: sql!("NOT EXISTS (SELECT 1 FROM {other_engines})"),
    );
    Ok(host.first("next history id", select).await?.ok_or("The database gave no id. Try again.")?)
}

pub struct NewEntry<'a> {
    pub next: NextEntry,
    pub origin: &'a Origin,
    pub summary: String,
    pub department_id: Option<DepartmentId>,
    /// The table that a weapon repair changed.
    pub target: Option<&'a WeaponTable>,
}

impl<'a> NewEntry<'a> {
    pub fn new(next: NextEntry, origin: &'a Origin, summary: String) -> Self {
        Self { next, origin, summary, department_id: None, target: None }
    }

    /// What is announced once it is saved.
    pub fn saved(&self) -> SavedChange {
        let Origin { command, via, actor, reason } = self.origin.clone();
        SavedChange {
            id: self.next.id,
            command,
            actor_name: actor.as_ref().and_then(Character::full_name),
            actor: actor.map(|actor| actor.id),
            via,
            department_id: self.department_id,
            summary: excerpt(&self.summary, LINE_WIDTH - 3),
            reason,
            can_be_undone: command != RUN_MIGRATION,
            log_summary: None,
        }
    }

    /// The statements that begin a change's transaction.
    pub fn open(&self) -> Vec<Sql> {
        let NextEntry { id, oldest_kept, .. } = self.next;
        let Origin { command, via, actor, reason } = self.origin;
        let names = self.target.map(WeaponTable::names);
        let mut statements = vec![sql!(
            "INSERT INTO vx_mdt_history (id, command, summary, actor, actor_name, via, department_id, reason, \
             target_table, target_key, target_serial, target_model) VALUES ({id}, {command}, {}, {}, {}, {}, {}, \
             {reason}, {})",
            excerpt(&self.summary, LINE_WIDTH - 3),
            actor.as_ref().map(|actor| &actor.id),
            actor.as_ref().and_then(Character::full_name).map(|name| cut(&name, NAME_WIDTH)),
            cut(via, NAME_WIDTH),
            self.department_id,
            Sql::list((0..4).map(|index| names.map(|names| names[index].as_str())))
        )];
        let expired = id.0.saturating_sub(KEPT_ENTRIES).min(oldest_kept.unwrap_or(i64::MAX).saturating_sub(1));
        if expired > 0 {
            let limit = if self.target.is_some() { Sql::default() } else { sql!(" LIMIT {PRUNED_ROWS_PER_CHANGE}") };
            let prune = |table: &Table| sql!("DELETE FROM {table} WHERE history_id <= {expired}{limit}");
            statements.extend([&HISTORY_WEAPONS, &HISTORY_ROWS, &HISTORY_JOBS, &HISTORY_STAFF].map(prune));
            statements.push(sql!("DELETE FROM vx_mdt_history WHERE id <= {expired}{limit}"));
        }
        statements.into_iter().map(Sql::strict).collect()
    }
}

/// An expression for the lowest id above all that `table` has and that any row refers to.
pub fn free_id(table: &Table) -> Sql {
    let highest =
        |(table, column)| sql!("COALESCE((SELECT MAX({}) FROM {}), 0)", Name::fixed(column), Name::fixed(table));
    sql!("1 + GREATEST(0, {})", Sql::list([(table.name, "id")].into_iter().chain(table.referrers()).map(highest)))
}

/// Stores how many rows the statement before this one changed. oxmysql gives a transaction no other way to tell.
pub fn count_rows(id: ChangeId) -> Sql {
    sql!("UPDATE vx_mdt_history SET row_count = ROW_COUNT() WHERE id = {id}").strict()
}

/// Reads what [`count_rows`] stored.
pub async fn counted_rows(host: &Host, id: ChangeId) -> Outcome<i64> {
    let reason = match host.value("rows changed", sql!("(SELECT row_count FROM vx_mdt_history WHERE id = {id})")).await
    {
        Ok(Some(count)) => return Ok(count),
        Ok(None) => "its history entry is gone".to_owned(),
        Err(error) => error.reason,
    };
    Err(format!("The change was saved, but its row count could not be read: {reason}. See mdt_history.").into())
}

pub fn mark_undone(undone: &[ChangeId], by: ChangeId) -> Option<Sql> {
    let mark = || {
        sql!("UPDATE vx_mdt_history SET undone_by = {by} WHERE undone_by IS NULL AND id IN ({})", Sql::list(undone))
            .strict()
    };
    (!undone.is_empty()).then(mark)
}

/// Marks the changes older than `first` that these undos took back as standing again, when those are undone.
pub fn reopen(undos: &[ChangeId], first: ChangeId) -> Option<Sql> {
    let reopen =
        sql!("UPDATE vx_mdt_history SET undone_by = NULL WHERE undone_by IN ({}) AND id < {first}", Sql::list(undos));
    (!undos.is_empty()).then(|| reopen.strict())
}

/// Notes that the database has been brought up to this version.
pub fn record_version() -> Sql {
    sql!("INSERT IGNORE INTO vx_mdt_versions (version) VALUES ({VERSION})").strict()
}

pub fn journal_is_gone(id: ChangeId) -> Failure {
    format!("The journal of change {id} is gone, so it cannot be undone. Nothing was changed.").into()
}
