//! What `mdt_fixweaponmodels` prints.

use std::cmp::Reverse;

use crate::failure::Outcome;
use crate::host::{Console, Host};
use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::weapons::{Catalogue, Tally};
use crate::store::repair::RepairableTable;
use crate::text::excerpt;

/// Rows listed one by one, and values summed up after them.
const LISTED: usize = 100;
const PAGE: usize = 40;
/// Looking for a suggestion compares a value with every label.
const LINES_PER_TICK: usize = 10;

pub struct RepairReport<'a> {
    pub host: &'a Host,
    pub console: &'a Console,
    pub catalogue: &'a Catalogue,
}

impl RepairReport<'_> {
    pub fn counts(&self, tally: &Tally) {
        let (Tally { valid_rows, remap_rows, unmatched_rows, .. }, total) = (tally, tally.total_rows());
        self.console.say(&format!(
            "Scanned {total} rows — {valid_rows} already valid, {remap_rows} to remap, {unmatched_rows} unmatched"
        ));
    }

    pub async fn preview(&self, tally: &Tally) {
        self.console.say(&format!("Would update {} weapon row(s). Dry run: nothing was written.", tally.remap_rows));
        for (line, (old, remap)) in tally.remaps.iter().enumerate() {
            self.host.pace(line, PAGE).await;
            let source = self.catalogue.decided_by(old).map(|source| format!(", by {source}")).unwrap_or_default();
            self.console.item(&format!(
                "\"{}\" -> {} ({} row(s)){source}",
                excerpt(old, NAME_WIDTH),
                remap.model,
                remap.rows
            ));
        }
    }

    pub async fn unmatched(&self, table: &RepairableTable, mut tally: Tally, wants_all: bool) -> Outcome {
        if tally.unmatched_rows == 0 {
            return Ok(());
        }
        self.console.say(&format!("{} unmatched row(s) left untouched:", tally.unmatched_rows));
        let filter = table.unmatched_filter(&tally);
        let (mut listed, mut after) = (0, None);
        loop {
            let rows = table.list(&filter, after.as_deref(), PAGE).await.map_err(|error| {
                format!(
                    "The counts above stand, but the rows could not be listed: {}. {}",
                    error.reason,
                    error.advice()
                )
            })?;
            after = rows.get(PAGE - 1).map(|last| last.key.clone());
            for row in rows {
                if self.catalogue.resolve(&row.value).is_some() || (listed == LISTED && !wants_all) {
                    continue;
                }
                if listed < LISTED {
                    self.host.pace(listed, LINES_PER_TICK).await;
                }
                let name = if row.serial.is_empty() { format!("{} {}", table.target.key, row.key) } else { row.serial };
                self.console.item(&format!(
                    "{name} (model: {}){}",
                    excerpt(&row.value, NAME_WIDTH),
                    self.hint(&row.value, listed < LISTED)
                ));
                listed += 1;
                tally.unmatched_rows = tally.unmatched_rows.saturating_sub(1);
                tally.unmatched.entry(row.value).and_modify(|rows| *rows = rows.saturating_sub(1));
            }
            if after.is_none() {
                return Ok(());
            }
            if listed == LISTED && !wants_all {
                self.sum_up(&tally).await;
                return Ok(());
            }
        }
    }

    async fn sum_up(&self, tally: &Tally) {
        let mut remaining = tally.unmatched_rows;
        if remaining <= 0 {
            return;
        }
        self.host.next_tick().await;
        self.console.say(&format!("The other {remaining} row(s), by value (--all lists every one):"));
        let mut commonest: Vec<_> = tally.unmatched.iter().filter(|(_, rows)| **rows > 0).collect();
        commonest.sort_by_key(|(_, rows)| Reverse(**rows));
        for (line, (value, rows)) in commonest.into_iter().take(LISTED).enumerate() {
            self.host.pace(line, LINES_PER_TICK).await;
            self.console.item(&format!("{}: {rows} row(s){}", excerpt(value, NAME_WIDTH), self.hint(value, true)));
            remaining = remaining.saturating_sub(*rows);
        }
        if remaining > 0 {
            self.console.item(&format!("other values: {remaining} row(s)"));
        }
    }

    fn hint(&self, value: &str, may_guess: bool) -> String {
        self.catalogue.hint(value, may_guess).map(|hint| format!(" — {hint}")).unwrap_or_default()
    }
}
