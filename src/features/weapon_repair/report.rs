//! What `mdt_fixweaponmodels` prints.

use std::cmp::Reverse;

use crate::failure::{DatabaseError, Outcome};
use crate::host::{Console, Host};
use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::weapon_repair::Tally;
use crate::rules::weapons::Catalogue;
use crate::store::weapon_repair::{ModelRow, RepairableTable};
use crate::text::excerpt;

/// How many rows are listed one by one, and how many values are summed up after them.
const LISTED: usize = 100;
const GUESSES_PER_TICK: usize = 20;

pub struct RepairReport<'a> {
    pub host: &'a Host,
    pub console: &'a Console,
    pub catalogue: &'a Catalogue,
}

impl RepairReport<'_> {
    pub fn counts(&self, tally: &Tally) {
        let Tally { valid_rows, remap_rows, unmatched_rows, .. } = tally;
        let total = tally.total_rows();
        self.console.say(&format!(
            "Scanned {total} rows — {valid_rows} already valid, {remap_rows} to remap, {unmatched_rows} unmatched"
        ));
    }

    pub async fn preview(&self, tally: &Tally) {
        self.console.say(&format!("Would update {} weapon row(s). Dry run: nothing was written.", tally.remap_rows));
        let lines = tally.remaps.iter().map(|(old, remap)| {
            let source = self.catalogue.decided_by(old).map(|source| format!(", by {source}")).unwrap_or_default();
            format!("\"{}\" -> {} ({} row(s)){source}", excerpt(old, NAME_WIDTH), remap.model, remap.rows)
        });
        self.console.long_list(lines).await;
    }

    /// Lists the rows that name no known weapon.
    pub async fn unmatched(&self, table: &RepairableTable, mut tally: Tally, wants_all: bool) -> Outcome {
        if tally.unmatched_rows == 0 {
            return Ok(());
        }
        self.console.say(&format!("{} unmatched row(s) left untouched:", tally.unmatched_rows));
        self.console.doing("listing the unmatched rows");
        let explain =
            |error: DatabaseError| error.with_heading("The counts above stand, but the rows could not be listed");
        let mut pages = table.unmatched(&tally);
        let mut listed = 0;
        while let Some(page) = pages.next().await.map_err(explain)? {
            for row in page.parse::<ModelRow>()?.into_iter().filter(|row| self.catalogue.resolve(&row.value).is_none())
            {
                if listed == LISTED && !wants_all {
                    self.sum_up(&tally).await;
                    return Ok(());
                }
                let name = if row.serial.is_empty() { format!("{} {}", table.target.key, row.key) } else { row.serial };
                let hint = self.hint(&row.value, listed).await;
                self.console.item(&format!("{name} (model: {}){hint}", excerpt(&row.value, NAME_WIDTH)));
                listed += 1;
                tally.unmatched_rows = tally.unmatched_rows.saturating_sub(1);
                tally.unmatched.entry(row.value).and_modify(|rows| *rows = rows.saturating_sub(1));
            }
        }
        Ok(())
    }

    /// Sums up, by value, the rows that have not been listed.
    async fn sum_up(&self, tally: &Tally) {
        let mut remaining = tally.unmatched_rows;
        if remaining <= 0 {
            return;
        }
        self.console.say(&format!("The other {remaining} row(s), by value (--all lists every one):"));
        let mut commonest: Vec<_> = tally.unmatched.iter().filter(|(_, rows)| **rows > 0).collect();
        commonest.sort_by_key(|(_, rows)| Reverse(**rows));
        for (place, (value, rows)) in commonest.into_iter().take(LISTED).enumerate() {
            let hint = self.hint(value, place).await;
            self.console.item(&format!("{}: {rows} row(s){hint}", excerpt(value, NAME_WIDTH)));
            remaining = remaining.saturating_sub(*rows);
        }
        if remaining > 0 {
            self.console.item(&format!("other values: {remaining} row(s)"));
        }
    }

    /// The hint for the line at this place in a list. Guessing is slow, so only the first lines get a guess.
    async fn hint(&self, value: &str, place: usize) -> String {
        let may_guess = place < LISTED;
        if may_guess && (place + 1).is_multiple_of(GUESSES_PER_TICK) {
            self.host.next_tick().await;
        }
        self.catalogue.hint(value, may_guess).map(|hint| format!(" — {hint}")).unwrap_or_default()
    }
}
