//! Classifies a table's distinct model values, in pages and in bounded memory.

use serde_json::Value;

use super::catalogue::{Catalogue, Verdict};
use super::target::Checked;
use crate::collections::{SortedMap, insert_sorted};
use crate::failure::Outcome;
use crate::host::Host;
use crate::sql::{Sql, columns, sql};
use crate::wire::Wire;

pub const SCAN_DEADLINE: i32 = 60_000;
const PAGE: usize = 250;
/// How many distinct values of each kind are remembered.
const MAX_VALUES: usize = 2_000;
/// Each page of groups reads the whole table. Past this many values, one walk through its rows is cheaper.
const MAX_GROUPED_VALUES: i64 = 3_000;

#[derive(Default)]
pub struct Scan {
    pub valid_rows: i64,
    pub remap_rows: i64,
    pub unmatched_rows: i64,
    /// Stored value to its hash name and row count.
    pub remaps: SortedMap<String, (String, i64)>,
    pub has_more_remaps: bool,
    pub valid_values: Vec<String>,
    /// Stored value to row count.
    pub unmatched: SortedMap<String, i64>,
}

pub fn value_of(row: &Value) -> String {
    row["value"].text_or_empty()
}

impl Scan {
    pub async fn run(host: &Host, table: &Checked, catalogue: &Catalogue) -> Outcome<Self> {
        let mut scan = Self::default();
        let mut after = String::new();
        loop {
            let query = sql!(
                "SELECT {}, copies, COUNT(*) OVER () AS remaining FROM (SELECT {} AS v, COUNT(*) AS \
                 copies FROM {} GROUP BY 1) AS tally WHERE v > {} ORDER BY v LIMIT {}",
                columns(&[("value", "v")]),
                table.value(),
                table.source(),
                Sql::bytes(&after),
                PAGE
            );
            let rows = host.query_within("weapon values", query, SCAN_DEADLINE).await?;
            let Some(last) = rows.last() else { return Ok(scan) };
            let remaining = last["remaining"].int().unwrap_or(0);
            if remaining > MAX_GROUPED_VALUES {
                return Self::walk(host, table, catalogue).await;
            }
            for row in &rows {
                scan.count(catalogue, value_of(row), row["copies"].int().unwrap_or(0));
            }
            if usize::try_from(remaining).is_ok_and(|remaining| remaining <= PAGE) {
                return Ok(scan);
            }
            after = last["value"].text_or_empty();
        }
    }

    async fn walk(host: &Host, table: &Checked, catalogue: &Catalogue) -> Outcome<Self> {
        let mut scan = Self::default();
        let mut after = None;
        loop {
            let query = table.page(&Sql::default(), &Sql::default(), after.as_deref(), PAGE);
            let rows = host.query_within("weapon rows", query, SCAN_DEADLINE).await?;
            for row in &rows {
                scan.count(catalogue, value_of(row), 1);
            }
            after = rows.get(PAGE - 1).and_then(|last| last["row_key"].text());
            if after.is_none() {
                return Ok(scan);
            }
        }
    }

    fn count(&mut self, catalogue: &Catalogue, value: String, rows: i64) {
        let add = |total: &mut i64| *total = total.saturating_add(rows);
        match catalogue.classify(&value) {
            Verdict::Valid(_) => {
                add(&mut self.valid_rows);
                if self.valid_values.len() < MAX_VALUES {
                    insert_sorted(&mut self.valid_values, value);
                }
            }
            Verdict::Remap(name) => {
                add(&mut self.remap_rows);
                if self.remaps.len() < MAX_VALUES || self.remaps.contains_key(&value) {
                    add(&mut self.remaps.entry(value).or_insert_with(|| (name.to_owned(), 0)).1);
                } else {
                    self.has_more_remaps = true;
                }
            }
            Verdict::Ambiguous(_) | Verdict::Unknown => {
                add(&mut self.unmatched_rows);
                if self.unmatched.len() < MAX_VALUES || self.unmatched.contains_key(&value) {
                    add(self.unmatched.entry(value).or_default());
                }
            }
        }
    }
}
