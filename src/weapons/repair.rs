//! The transaction that remaps rows and journals them, and the one that restores them.

use serde_json::Value;

use super::scan::Scan;
use super::target::{Checked, Target};
use crate::collections::sorted;
use crate::commands::FIX_WEAPON_MODELS;
use crate::failure::{Outcome, fail};
use crate::history::{self, Entry, Undoing};
use crate::host::{Host, WRITE_DEADLINE};
use crate::sql::{Name, Sql, sql};
use crate::wire::Wire;

/// Gives the number of rows changed.
pub async fn repair(host: &Host, table: &Checked, scan: &Scan) -> Outcome<i64> {
    if scan.remaps.is_empty() {
        return Ok(0);
    }
    let target = &table.target;
    if let Some((name, _)) = scan.remaps.values().find(|(name, _)| name.len() > table.model_width) {
        fail!("{}.{} is too narrow for {name}. Nothing was changed. {}", target.table, target.model, target.advice());
    }
    host.next_tick().await;
    let outcome = host.transaction("weapon repair", statements(table, scan), deadline_for(scan.remap_rows)).await;
    outcome.map_err(|error| error.into_failure(table.can_roll_back))?;
    history::counted_rows(host, table.next_history_id).await
}

fn statements(table: &Checked, scan: &Scan) -> Vec<Sql> {
    let (id, source, key, model, value) =
        (table.next_history_id, table.source(), table.key(), table.model(), table.value());
    let is_damaged = sql!("{} IN ({})", value, Sql::list(scan.remaps.keys().map(|old| Sql::bytes(old))));
    let repaired = new_model(&value, scan);
    let row = if table.key_collation.is_some() { sql!("0, {}", Sql::bytes_of(&key)) } else { sql!("{}, X''", key) };

    let summary = format!("Repaired weapon models in {}", table.target.table);
    let mut statements = Entry { id, command: FIX_WEAPON_MODELS, summary, target: Some(&table.target) }.open();
    statements.extend([
        sql!(
            "INSERT INTO vx_mdt_history_weapons (history_id, row_id, row_key, serial_crc, old_model, new_model) \
             SELECT {}, {}, CRC32({}), {}, {} FROM {} WHERE {} FOR UPDATE",
            id,
            row,
            table.serial(),
            model,
            repaired,
            source,
            is_damaged
        )
        .strict(),
        history::count_rows(id),
        sql!("UPDATE {} SET {} = {} WHERE {}", source, model, repaired, is_damaged).strict(),
    ]);
    if table.can_roll_back {
        // Under READ COMMITTED a row can be damaged between the two statements. The NULL then refuses the commit.
        statements.push(
            sql!(
                "UPDATE vx_mdt_history SET row_count = IF(ROW_COUNT() = row_count, row_count, NULL) WHERE id = {}",
                id
            )
            .strict(),
        );
    }
    statements
}

/// The database tries a `CASE`'s branches one by one for every row, so they are first split by length.
fn new_model(value: &Sql, scan: &Scan) -> Sql {
    let of_length = |length: usize| {
        let remaps = scan.remaps.iter().filter(|(old, _)| old.len() == length);
        let branches = remaps.map(|(old, (new, _))| sql!("WHEN {} THEN {}", Sql::bytes(old), new));
        sql!("WHEN {} THEN CASE {} {} END", length, value, Sql::join(branches, " "))
    };
    let lengths = sorted(scan.remaps.keys().map(String::len));
    sql!("CASE LENGTH({}) {} END", value, Sql::join(lengths.into_iter().map(of_length), " "))
}

/// Gives their old model back to the rows of a history entry that still have its serial and its new model.
pub async fn restore(host: &Host, entry: &Value, undoing: &Undoing) -> Outcome {
    let names = ["target_table", "target_key", "target_serial", "target_model"]
        .map(|column| Name::parse(entry[column].as_str()?));
    let ([Some(table), Some(key), Some(serial), Some(model)], true) = (names, entry["has_weapons"].flag()) else {
        return Err(undoing.journal_is_gone());
    };
    let table = Checked::inspect(host, Target { table, key, serial, model }).await?;
    let journaled_key = match table.key_collation.as_deref() {
        None => sql!("j.row_id"),
        Some(collation) => {
            let charset = collation.split('_').next().and_then(Sql::word);
            sql!("CONVERT(CONVERT(j.row_key USING utf8mb4) USING {}) COLLATE {}", charset, Sql::word(collation))
        }
    };
    let reversal = sql!(
        "UPDATE vx_mdt_history_weapons j STRAIGHT_JOIN {} ON {} = {} SET {} = j.old_model WHERE j.history_id = {} AND \
         j.old_model IS NOT NULL AND {} = {} AND CRC32({}) <=> j.serial_crc",
        table.source(),
        table.key(),
        journaled_key,
        table.model(),
        undoing.id,
        table.value(),
        Sql::bytes_of(&sql!("j.new_model")),
        table.serial()
    );
    let outcome = host
        .transaction(
            "undo weapon repair",
            undoing.transaction(reversal),
            deadline_for(entry["row_count"].int().unwrap_or(0)),
        )
        .await;
    outcome.map_err(|error| error.into_failure(table.can_roll_back))
}

/// Allows 4,000 rows a second, a small fraction of what a modest machine does.
fn deadline_for(rows: i64) -> i32 {
    WRITE_DEADLINE.saturating_add(i32::try_from(rows.max(0) / 4).unwrap_or(i32::MAX))
}
