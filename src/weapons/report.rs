//! What `mdt_fixweaponmodels` prints.

use std::cmp::Reverse;

use super::catalogue::Catalogue;
use super::scan::{SCAN_DEADLINE, Scan, value_of};
use super::target::Checked;
use crate::collections::{SortedMap, sorted};
use crate::console::Console;
use crate::failure::Outcome;
use crate::host::Host;
use crate::schema::tables::NAME_WIDTH;
use crate::sql::{Sql, exact, sql};
use crate::text::excerpt;
use crate::wire::Wire;

/// Rows listed one by one, and values summed up after them.
const LISTED: usize = 100;
const PAGE: usize = 50;
/// Looking for a suggestion compares a value with every label.
const LINES_PER_TICK: usize = 20;

pub fn counts(console: &Console, scan: &Scan) {
    let Scan { valid_rows, remap_rows, unmatched_rows, .. } = scan;
    let total = valid_rows.saturating_add(*remap_rows).saturating_add(*unmatched_rows);
    console.say(&format!(
        "Scanned {total} rows — {valid_rows} already valid, {remap_rows} to remap, {unmatched_rows} unmatched"
    ));
}

pub async fn preview(host: &Host, console: &Console<'_>, scan: &Scan) {
    console.say(&format!("Would update {} weapon row(s). Dry run: nothing was written.", scan.remap_rows));
    for (line, (old, (new, rows))) in scan.remaps.iter().enumerate() {
        pace(host, line, PAGE).await;
        console.item(&format!("\"{}\" -> {new} ({rows} row(s))", excerpt(old, NAME_WIDTH)));
    }
}

pub async fn unmatched(
    host: &Host,
    console: &Console<'_>,
    table: &Checked,
    catalogue: &Catalogue,
    mut scan: Scan,
    wants_all: bool,
) -> Outcome {
    if scan.unmatched_rows == 0 {
        return Ok(());
    }
    console.say(&format!("{} unmatched row(s) left untouched:", scan.unmatched_rows));
    let serial = sql!(", {}", exact("serial_text", Some(&sql!("LEFT({}, {})", table.serial(), NAME_WIDTH))));
    let filter = narrowest_filter(table, &scan);
    let (mut listed, mut after) = (0, None);
    loop {
        let query = table.page(&serial, &filter, after.as_deref(), PAGE);
        let rows = host.query_within("unmatched weapons", query, SCAN_DEADLINE).await.map_err(|error| {
            format!("The counts above stand, but the rows could not be listed: {}. {}", error.reason, error.advice())
        })?;
        for row in &rows {
            let value = value_of(row);
            if catalogue.resolve(&value).is_some() || (listed == LISTED && !wants_all) {
                continue;
            }
            if listed < LISTED {
                pace(host, listed, LINES_PER_TICK).await;
            }
            let name = row["serial_text"].text().filter(|serial| !serial.is_empty());
            let name = name.unwrap_or_else(|| format!("{} {}", table.target.key, row["row_key"].text_or_empty()));
            console.item(&format!(
                "{name} (model: {}){}",
                excerpt(&value, NAME_WIDTH),
                hint(catalogue, &value, listed < LISTED)
            ));
            listed += 1;
            scan.unmatched_rows -= 1;
            scan.unmatched.entry(value).and_modify(|rows| *rows -= 1);
        }
        after = rows.get(PAGE - 1).and_then(|last| last["row_key"].text());
        if after.is_none() {
            return Ok(());
        }
        if listed == LISTED && !wants_all {
            sum_up(host, console, catalogue, scan.unmatched, scan.unmatched_rows).await;
            return Ok(());
        }
    }
}

/// Spares the database from sending rows that the listing would skip.
fn narrowest_filter(table: &Checked, scan: &Scan) -> Sql {
    let is_tally_whole =
        scan.unmatched.values().fold(0, |sum: i64, rows| sum.saturating_add(*rows)) == scan.unmatched_rows;
    let remapped = scan.remaps.iter().flat_map(|(old, (new, _))| [old, new]);
    let matched: Vec<_> = scan.valid_values.iter().chain(remapped).collect();
    let (operator, values) = match matched.len() {
        0 => return Sql::default(),
        count if is_tally_whole && scan.unmatched.len() < count => ("IN", scan.unmatched.keys().collect()),
        _ => ("NOT IN", matched),
    };
    sql!(
        " AND {} {} ({})",
        table.value(),
        Sql::fixed(operator),
        Sql::list(values.into_iter().map(|value| Sql::bytes(value)))
    )
}

async fn sum_up(
    host: &Host,
    console: &Console<'_>,
    catalogue: &Catalogue,
    tally: SortedMap<String, i64>,
    mut remaining: i64,
) {
    if remaining <= 0 {
        return;
    }
    host.next_tick().await;
    console.say(&format!("The other {remaining} row(s), by value (--all lists every one):"));
    let commonest = sorted(tally.into_iter().filter(|(_, rows)| *rows > 0).map(|(value, rows)| (Reverse(rows), value)));
    for (line, (Reverse(rows), value)) in commonest.into_iter().take(LISTED).enumerate() {
        pace(host, line, LINES_PER_TICK).await;
        console.item(&format!("{}: {rows} row(s){}", excerpt(&value, NAME_WIDTH), hint(catalogue, &value, true)));
        remaining -= rows;
    }
    if remaining > 0 {
        console.item(&format!("other values: {remaining} row(s)"));
    }
}

fn hint(catalogue: &Catalogue, value: &str, may_guess: bool) -> String {
    catalogue.hint(value, may_guess).map(|hint| format!(" — {hint}")).unwrap_or_default()
}

async fn pace(host: &Host, line: usize, lines_per_tick: usize) {
    if line > 0 && line.is_multiple_of(lines_per_tick) {
        host.next_tick().await;
    }
}
