//! Reading a table's models, in pages.

use serde::Deserialize;

use super::RepairableTable;
use crate::failure::Outcome;
use crate::host::DatabaseError;
use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::weapons::{Catalogue, Tally};
use crate::sql::{Select, Sql, select, sql};

const PAGE: usize = 180;
const COUNTED_PER_TICK: usize = 150;
/// Each page of groups reads the whole table. Past this many values, one walk through its rows is cheaper.
const MAX_GROUPED_VALUES: usize = 3_000;

#[derive(Deserialize)]
struct Group {
    value: String,
    copies: i64,
    remaining: usize,
}

#[derive(Deserialize)]
struct ModelRow {
    key: String,
    value: String,
}

#[derive(Deserialize)]
pub struct ListedRow {
    pub key: String,
    pub value: String,
    pub serial: String,
}

impl RepairableTable {
    pub async fn tally(&self, catalogue: &Catalogue) -> Outcome<Tally> {
        let (mut tally, mut after) = (Tally::default(), String::new());
        loop {
            let groups = select!(value: "v", copies: "copies", remaining: "COUNT(*) OVER ()").from(sql!(
                "(SELECT {} AS v, COUNT(*) AS copies FROM {} GROUP BY 1) AS tally WHERE v > {} ORDER BY v LIMIT {}",
                self.value(),
                self.source(),
                Sql::bytes(&after),
                PAGE
            ));
            let groups: Vec<Group> = self.host.scan("weapon values", groups).await?;
            let Some(last) = groups.last() else { return Ok(tally) };
            let remaining = last.remaining;
            if remaining > MAX_GROUPED_VALUES {
                return self.walk(catalogue).await;
            }
            after.clone_from(&last.value);
            if groups.len() > COUNTED_PER_TICK {
                self.host.next_tick().await;
            }
            for group in groups {
                tally.count(catalogue, group.value, group.copies);
            }
            if remaining <= PAGE {
                return Ok(tally);
            }
        }
    }

    async fn walk(&self, catalogue: &Catalogue) -> Outcome<Tally> {
        let (mut tally, mut after) = (Tally::default(), None);
        loop {
            let rows: Vec<ModelRow> =
                self.host.scan("weapon rows", self.page(&Sql::default(), after.as_deref(), PAGE)).await?;
            after = rows.get(PAGE - 1).map(|last| last.key.clone());
            for row in rows {
                tally.count(catalogue, row.value, 1);
            }
            if after.is_none() {
                return Ok(tally);
            }
        }
    }

    /// For [`Self::list`]: spares the database from sending rows that are known to match.
    pub fn unmatched_filter(&self, tally: &Tally) -> Sql {
        let remapped = tally.remaps.iter().flat_map(|(old, remap)| [old, &remap.model]);
        let matched: Vec<_> = tally.valid_values.iter().chain(remapped).collect();
        let (operator, values) = match matched.len() {
            0 => return Sql::default(),
            count if tally.knows_every_unmatched_value() && tally.unmatched.len() < count => {
                ("IN", tally.unmatched.keys().collect())
            }
            _ => ("NOT IN", matched),
        };
        sql!(
            " AND {} {} ({})",
            self.value(),
            Sql::fixed(operator),
            Sql::list(values.into_iter().map(|value| Sql::bytes(value)))
        )
    }

    pub async fn list(&self, filter: &Sql, after: Option<&str>, size: usize) -> Result<Vec<ListedRow>, DatabaseError> {
        let serial = select!(serial: sql!("LEFT({}, {})", self.serial(), NAME_WIDTH));
        self.host.scan("unmatched weapons", self.page(filter, after, size).and(serial)).await
    }

    /// The next rows with a model, in key order.
    fn page(&self, filter: &Sql, after: Option<&str>, size: usize) -> Select {
        let after = after.map(|after| sql!(" AND {} > {}", self.key(), after)).unwrap_or_default();
        select!(key: self.key(), value: self.value()).from(sql!(
            "{} WHERE LENGTH({}) > 0{}{} ORDER BY {} LIMIT {}",
            self.source(),
            self.model(),
            filter,
            after,
            self.key(),
            size
        ))
    }
}
