//! The transaction that remaps rows and journals them.

use super::RepairableTable;
use crate::failure::{Outcome, fail};
use crate::host::WRITE_DEADLINE_MS;
use crate::rules::discord::SavedChange;
use crate::rules::weapon_repair::Tally;
use crate::sql::{Sql, sql};
use crate::store::journal::{self, FIX_WEAPON_MODELS, NewEntry, Origin};

impl RepairableTable {
    /// Rewrites the models that the tally remaps, and gives the number of rows changed.
    pub async fn repair(&self, tally: &Tally, announce: impl Fn(&SavedChange)) -> Outcome<i64> {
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
        let next = journal::next_entry(self.host).await?;
        let origin = Origin::console(FIX_WEAPON_MODELS);
        let summary = format!("Repaired weapon models in {}", self.target.table);
        let entry = NewEntry { target: Some(&self.target), ..NewEntry::new(next, &origin, summary) };
        let outcome = self
            .host
            .transaction("weapon repair", self.statements(&entry, tally), deadline_for(tally.remap_rows))
            .await;
        outcome.map_err(|error| error.with_rollback(self.can_roll_back))?;
        announce(&entry.saved());
        journal::counted_rows(self.host, next.id).await
    }

    fn statements(&self, entry: &NewEntry<'_>, tally: &Tally) -> Vec<Sql> {
        let id = entry.next.id;
        let source = self.source();
        let key = self.key();
        let model = self.model();
        let value = self.value();
        let is_damaged = sql!("{value} IN ({})", Sql::list(tally.remaps.keys().map(|old| Sql::bytes(old))));
        let repaired = new_model(&value, tally);
        let row = if self.key_collation.is_some() { sql!("0, {}", Sql::bytes_of(&key)) } else { sql!("{key}, X''") };

        let mut statements = entry.open();
        statements.extend([
            sql!(
                "INSERT INTO vx_mdt_history_weapons (history_id, row_id, row_key, serial_crc, old_model, new_model) \
                 SELECT {id}, {row}, CRC32({}), {model}, {repaired} FROM {source} WHERE {is_damaged} FOR UPDATE",
                self.serial()
            )
            .strict(),
            journal::count_rows(id),
            sql!("UPDATE {source} SET {model} = {repaired} WHERE {is_damaged}").strict(),
        ]);
        if self.can_roll_back {
            // Under READ COMMITTED a row can be damaged between the two statements. The NULL then refuses the commit.
            statements.push(
                sql!(
                    "UPDATE vx_mdt_history SET row_count = IF(ROW_COUNT() = row_count, row_count, NULL) WHERE id = \
                     {id}"
                )
                .strict(),
            );
        }
        statements
    }
}

/// An expression for a value's new model. The database tries a `CASE`'s branches one by one for every row, so they are
/// first split by length.
fn new_model(value: &Sql, tally: &Tally) -> Sql {
    let of_length = |length: usize| {
        let remaps = tally.remaps.iter().filter(|(old, _)| old.len() == length);
        let branches = remaps.map(|(old, remap)| sql!("WHEN {} THEN {}", Sql::bytes(old), remap.model));
        sql!("WHEN {length} THEN CASE {value} {} END", Sql::join(branches, " "))
    };
    let longest = tally.remaps.keys().map(String::len).max().unwrap_or(0);
    let lengths = (0..=longest).filter(|length| tally.remaps.keys().any(|old| old.len() == *length));
    sql!("CASE LENGTH({value}) {} END", Sql::join(lengths.map(of_length), " "))
}

/// The time to allow for a write, at 4,000 rows a second. A modest machine is many times as fast.
pub(super) fn deadline_for(rows: i64) -> i32 {
    WRITE_DEADLINE_MS.saturating_add(i32::try_from(rows.max(0) / 4).unwrap_or(i32::MAX))
}
