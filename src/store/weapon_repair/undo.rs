//! Taking a repair back. Its journal is too large to pass through the core, so one statement does it.

use serde::Deserialize;

use super::RepairableTable;
use super::write::deadline_for;
use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::ChangeId;
use crate::rules::discord::SavedChange;
use crate::rules::weapon_repair::WeaponTable;
use crate::sql::{Name, Sql, select, sql};
use crate::store::journal::{self, NewEntry, Origin, UNDO};

impl RepairableTable {
    /// Gives their old model back to the rows of repair `id` that still have its serial and its new model, and gives
    /// how many those were. The repair counts as undone only once all of its rows have their old model.
    pub async fn restore(&self, id: ChangeId, repaired_rows: i64, announce: impl Fn(&SavedChange)) -> Outcome<i64> {
        let next = journal::next_entry(self.host).await?;
        let rows = self.with_journal();
        let model = self.model();
        let undo = next.id;
        let undid = format!("Undid change {id}");
        let restored = self.count(id, "j.old_model");
        let origin = Origin::console(UNDO);
        let entry = NewEntry::new(next, &origin, format!("Found nothing to undo of change {id}"));
        let mut statements = entry.open();
        let restore = sql!("UPDATE {rows} SET {model} = j.old_model WHERE {}", self.has(id, "j.new_model"));
        let describe = sql!("UPDATE vx_mdt_history SET summary = {undid} WHERE id = {undo} AND row_count > 0");
        let close = sql!(
            "UPDATE vx_mdt_history undone JOIN vx_mdt_history undoing ON undoing.id = {undo} SET undone.undone_by = \
             undoing.id WHERE undone.id = {id} AND undoing.row_count > 0 AND (undoing.row_count >= undone.row_count \
             OR {restored} >= undone.row_count)"
        );
        statements.extend([restore.strict(), journal::count_rows(undo), describe.strict(), close.strict()]);
        let written = self.host.transaction("undo weapon repair", statements, deadline_for(repaired_rows)).await;
        written.map_err(|error| error.with_rollback(self.can_roll_back))?;
        let count = journal::counted_rows(self.host, next.id).await;
        let summary = if matches!(count, Ok(0)) { entry.summary.clone() } else { undid };
        announce(&SavedChange { summary, can_be_undone: false, ..entry.saved() });
        count
    }

    /// How many rows of repair `id` could get their old model back.
    pub async fn count_restorable(&self, id: ChangeId) -> Outcome<i64> {
        Ok(self.host.value("restorable rows", self.count(id, "j.new_model")).await?.unwrap_or(0))
    }

    /// How many rows of repair `id` have their old model.
    pub async fn count_restored(&self, id: ChangeId) -> Outcome<i64> {
        Ok(self.host.value("restored rows", self.count(id, "j.old_model")).await?.unwrap_or(0))
    }

    fn count(&self, id: ChangeId, model: &'static str) -> Sql {
        sql!("(SELECT COUNT(*) FROM {} WHERE {})", self.with_journal(), self.has(id, model))
    }

    /// The journal, as `j`, joined to the table.
    fn with_journal(&self) -> Sql {
        let journalled_key = match self.key_collation.as_deref() {
            None => sql!("j.row_id"),
            Some(collation) => {
                let charset = collation.split('_').next().and_then(Sql::word);
                sql!("CONVERT(CONVERT(j.row_key USING utf8mb4) USING {charset}) COLLATE {}", Sql::word(collation))
            }
        };
        sql!("vx_mdt_history_weapons j STRAIGHT_JOIN {} ON {} = {journalled_key}", self.source(), self.key())
    }

    /// The condition that a row of repair `id` still has its serial, and has the journal's `model`.
    fn has(&self, id: ChangeId, model: &'static str) -> Sql {
        let value = self.value();
        let model = Sql::bytes_of(&Sql::fixed(model));
        let serial = self.serial();
        sql!(
            "j.history_id = {id} AND j.old_model IS NOT NULL AND {value} = {model} AND CRC32({serial}) <=> \
             j.serial_crc"
        )
    }
}

/// The table that a repair changed, if its journal is still there.
pub async fn journalled_target(host: &Host, id: ChangeId) -> Outcome<Option<WeaponTable>> {
    #[derive(Deserialize)]
    struct TargetRow {
        table: String,
        key: String,
        serial: String,
        model: String,
    }
    let source = sql!(
        "vx_mdt_history h WHERE id = {id} AND EXISTS (SELECT 1 FROM vx_mdt_history_weapons WHERE history_id = h.id \
         AND old_model IS NOT NULL)"
    );
    let names = select!(table: "target_table", key: "target_key", serial: "target_serial", model: "target_model");
    let target = |TargetRow { table, key, serial, model }| {
        Some(WeaponTable {
            table: Name::parse(&table)?,
            key: Name::parse(&key)?,
            serial: Name::parse(&serial)?,
            model: Name::parse(&model)?,
        })
    };
    Ok(host.first("repair journal", names.from(source)).await?.and_then(target))
}
