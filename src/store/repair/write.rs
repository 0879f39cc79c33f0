//! The transaction that remaps rows and journals them, and the one that restores them.

use serde::Deserialize;

use super::RepairableTable;
use crate::failure::{Outcome, fail};
use crate::host::{Host, WRITE_DEADLINE};
use crate::rules::ids::ChangeId;
use crate::rules::weapons::{Tally, WeaponTable};
use crate::sql::{Name, Sql, select, sql};
use crate::store::journal::{self, FIX_WEAPON_MODELS, NewEntry, NextEntry, Origin, Undoing};

impl RepairableTable {
    /// Gives the number of rows changed.
    pub async fn repair(&self, slot: NextEntry, tally: &Tally) -> Outcome<i64> {
        if tally.remaps.is_empty() {
            return Ok(0);
        }
        let target = &self.target;
        if let Some(remap) = tally.remaps.values().find(|remap| remap.model.len() > self.model_width) {
            fail!(
                "{}.{} is too narrow for {}. Nothing was changed. {}",
                target.table,
                target.model,
                remap.model,
                target.advice()
            );
        }
        self.host.next_tick().await;
        let outcome =
            self.host.transaction("weapon repair", self.statements(slot, tally), deadline_for(tally.remap_rows)).await;
        outcome.map_err(|error| error.into_failure(self.can_roll_back))?;
        journal::counted_rows(self.host, slot.id).await
    }

    fn statements(&self, slot: NextEntry, tally: &Tally) -> Vec<Sql> {
        let (id, origin) = (slot.id, Origin::console(FIX_WEAPON_MODELS));
        let (source, key, model, value) = (self.source(), self.key(), self.model(), self.value());
        let is_damaged = sql!("{} IN ({})", value, Sql::list(tally.remaps.keys().map(|old| Sql::bytes(old))));
        let repaired = new_model(&value, tally);
        let row = if self.key_collation.is_some() { sql!("0, {}", Sql::bytes_of(&key)) } else { sql!("{}, X''", key) };

        let summary = format!("Repaired weapon models in {}", self.target.table);
        let mut statements = NewEntry { target: Some(&self.target), ..NewEntry::new(slot, &origin, summary) }.open();
        statements.extend([
            sql!(
                "INSERT INTO vx_mdt_history_weapons (history_id, row_id, row_key, serial_crc, old_model, new_model) \
                 SELECT {}, {}, CRC32({}), {}, {} FROM {} WHERE {} FOR UPDATE",
                id,
                row,
                self.serial(),
                model,
                repaired,
                source,
                is_damaged
            )
            .strict(),
            journal::count_rows(id),
            sql!("UPDATE {} SET {} = {} WHERE {}", source, model, repaired, is_damaged).strict(),
        ]);
        if self.can_roll_back {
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

    /// Gives their old model back to the rows of a repair that still have its serial and its new model.
    pub async fn restore(&self, undoing: Undoing, repaired_rows: i64) -> Outcome {
        let (rows, is_restorable) = self.restorable(undoing.id);
        let reversal = sql!("UPDATE {} SET {} = j.old_model WHERE {}", rows, self.model(), is_restorable);
        let written =
            self.host.transaction("undo weapon repair", undoing.transaction(reversal), deadline_for(repaired_rows));
        written.await.map_err(|error| error.into_failure(self.can_roll_back))
    }

    pub async fn count_restorable(&self, id: ChangeId) -> Outcome<i64> {
        let (rows, is_restorable) = self.restorable(id);
        Ok(self
            .host
            .value("restorable rows", sql!("(SELECT COUNT(*) FROM {} WHERE {})", rows, is_restorable))
            .await?
            .unwrap_or(0))
    }

    /// The journal `j` joined to the table, and the condition on both.
    fn restorable(&self, id: ChangeId) -> (Sql, Sql) {
        let journalled_key = match self.key_collation.as_deref() {
            None => sql!("j.row_id"),
            Some(collation) => {
                let charset = collation.split('_').next().and_then(Sql::word);
                sql!("CONVERT(CONVERT(j.row_key USING utf8mb4) USING {}) COLLATE {}", charset, Sql::word(collation))
            }
        };
        (
            sql!("vx_mdt_history_weapons j STRAIGHT_JOIN {} ON {} = {}", self.source(), self.key(), journalled_key),
            sql!(
                "j.history_id = {} AND j.old_model IS NOT NULL AND {} = {} AND CRC32({}) <=> j.serial_crc",
                id,
                self.value(),
                Sql::bytes_of(&sql!("j.new_model")),
                self.serial()
            ),
        )
    }
}

/// The database tries a `CASE`'s branches one by one for every row, so they are first split by length.
fn new_model(value: &Sql, tally: &Tally) -> Sql {
    let of_length = |length: usize| {
        let remaps = tally.remaps.iter().filter(|(old, _)| old.len() == length);
        let branches = remaps.map(|(old, remap)| sql!("WHEN {} THEN {}", Sql::bytes(old), remap.model));
        sql!("WHEN {} THEN CASE {} {} END", length, value, Sql::join(branches, " "))
    };
    let longest = tally.remaps.keys().map(String::len).max().unwrap_or(0);
    let lengths = (0..=longest).filter(|length| tally.remaps.keys().any(|old| old.len() == *length));
    sql!("CASE LENGTH({}) {} END", value, Sql::join(lengths.map(of_length), " "))
}

/// The table that a repair changed, if its journal is still there.
pub async fn journalled_target(host: &Host, id: ChangeId) -> Outcome<Option<WeaponTable>> {
    #[derive(Deserialize)]
    struct Names {
        table: String,
        key: String,
        serial: String,
        model: String,
    }
    let names = select!(
        table: "target_table",
        key: "target_key",
        serial: "target_serial",
        model: "target_model",
    )
    .from(sql!(
        "vx_mdt_history h WHERE id = {} AND EXISTS (SELECT 1 FROM vx_mdt_history_weapons WHERE history_id = h.id AND \
         old_model IS NOT NULL)",
        id
    ));
    let target = |Names { table, key, serial, model }| {
        Some(WeaponTable {
            table: Name::parse(&table)?,
            key: Name::parse(&key)?,
            serial: Name::parse(&serial)?,
            model: Name::parse(&model)?,
        })
    };
    Ok(host.first("repair journal", names).await?.and_then(target))
}

/// Allows 4,000 rows a second, a small fraction of what a modest machine does.
fn deadline_for(rows: i64) -> i32 {
    WRITE_DEADLINE.saturating_add(i32::try_from(rows.max(0) / 4).unwrap_or(i32::MAX))
}
