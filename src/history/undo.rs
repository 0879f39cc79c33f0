//! `mdt_undo`: finds the entry, and hands it to the job that made it.

use std::rc::Rc;

use serde_json::Value;

use super::{Entry, KEPT_ENTRIES, count_rows, counted_rows, highest_id, take_turn};
use crate::app::App;
use crate::commands::{Arguments, FIX_WEAPON_MODELS, RUN_MIGRATION, SET_ADMIN, UNDO};
use crate::console::Console;
use crate::failure::{Failure, Outcome, fail, retry_conflicts};
use crate::schema::tables::HISTORY;
use crate::sql::{Sql, columns, sql};
use crate::wire::Wire;
use crate::{admin, live, weapons};

const ENTRY_FIELDS: [&str; 7] =
    ["command", "row_count", "undone_by", "target_table", "target_key", "target_serial", "target_model"];

pub struct Undoing {
    /// The change to take back.
    pub id: i64,
    /// The entry that says so.
    pub own_id: i64,
}

impl Undoing {
    /// The change counts as undone only if `reversal` finds a row to change. Otherwise it can be tried again.
    pub fn transaction(&self, reversal: Sql) -> Vec<Sql> {
        let Self { id, own_id } = *self;
        let summary = format!("Found nothing to undo of change {id}");
        let mut statements = Entry { id: own_id, command: UNDO, summary, target: None }.open();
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

    pub fn journal_is_gone(&self) -> Failure {
        format!("The journal of change {} is gone, so it cannot be undone. Nothing was changed.", self.id).into()
    }
}

pub async fn undo(app: &Rc<App>, console: &Console<'_>, arguments: &Arguments) -> Outcome {
    let id = arguments.word(0).parse::<u32>();
    let id = i64::from(id.map_err(|_| arguments.misuse("The id is a number from mdt_history."))?);
    let _turn = take_turn(app, console).await;
    console.doing("taking the change back");
    retry_conflicts(async || attempt(app, console, id).await).await
}

async fn attempt(app: &Rc<App>, console: &Console<'_>, id: i64) -> Outcome {
    let query = sql!(
        "SELECT {}, {} AS highest, EXISTS (SELECT 1 FROM vx_mdt_history_weapons WHERE history_id = h.id AND \
         old_model IS NOT NULL) AS has_weapons FROM vx_mdt_history h WHERE h.id = {}",
        columns(&ENTRY_FIELDS.map(|name| (name, name))),
        highest_id(&HISTORY),
        id
    );
    let entry = app.host.query_row("history entry", query).await?;
    if entry.is_null() {
        fail!("There is no change {id}. mdt_history lists them; the latest {KEPT_ENTRIES} are kept.");
    }
    if let Some(by) = entry["undone_by"].int() {
        console.say(&format!("Change {id} was already undone, by change {by}. Nothing was changed."));
        return Ok(());
    }
    let undoing = Undoing { id, own_id: entry["highest"].int().unwrap_or(id).saturating_add(1) };
    match entry["command"].as_str().unwrap_or_default() {
        SET_ADMIN => admin::undo(app, console, &undoing).await,
        FIX_WEAPON_MODELS => undo_repair(app, console, &entry, &undoing).await,
        RUN_MIGRATION => fail!("Change {id} is a migration. Migrations only add, and are not undone."),
        live::RETIREMENT => fail!("Change {id} retired the records of a deleted character, and cannot be undone."),
        _ => fail!("Change {id} cannot be undone. To make the undone change again, run its command again."),
    }
}

async fn undo_repair(app: &App, console: &Console<'_>, entry: &Value, undoing: &Undoing) -> Outcome {
    weapons::restore(&app.host, entry, undoing).await?;
    let (repaired, restored) = (entry["row_count"].int().unwrap_or(0), counted_rows(&app.host, undoing.own_id).await?);
    let verb = if restored > 0 { "Undid" } else { "Found nothing to undo of" };
    console.say(&format!("{verb} change {}: restored {restored} weapon row(s).", undoing.id));
    if repaired > restored {
        console.warn(&format!("{} row(s) have changed or gone since, and were left alone.", repaired - restored));
    }
    Ok(())
}
