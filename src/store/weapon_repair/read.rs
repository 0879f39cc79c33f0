//! Reading a table's models.

use serde::Deserialize;

use super::RepairableTable;
use crate::failure::Outcome;
use crate::host::Pages;
use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::weapon_repair::Tally;
use crate::rules::weapons::Catalogue;
use crate::sql::{Select, Sql, select, sql};

/// Each page of groups reads the whole table. Past this many values, one walk through its rows is cheaper.
const MAX_GROUPED_VALUES: usize = 3_000;

#[derive(Deserialize)]
struct ModelCount {
    value: String,
    copies: i64,
    /// How many different values there are, from this page on.
    remaining: usize,
}

#[derive(Deserialize)]
pub struct ModelRow {
    pub key: String,
    pub value: String,
    pub serial: String,
}

impl RepairableTable {
    pub async fn tally(&self, catalogue: &Catalogue) -> Outcome<Tally> {
        let value = self.value();
        let source = self.source();
        let groups =
            sql!("(SELECT {value} AS v, COUNT(*) AS copies FROM {source} GROUP BY 1) AS t WHERE LENGTH(v) > 0");
        let groups = select!(value: "v", copies: "copies", remaining: "COUNT(*) OVER ()").from(groups);
        let mut pages = self.host.pages("weapon values", groups, "v").scanning();
        let mut tally = Tally::default();
        while let Some(page) = pages.next().await? {
            for group in page.parse::<ModelCount>()? {
                if group.remaining > MAX_GROUPED_VALUES {
                    return self.tally_row_by_row(catalogue).await;
                }
                tally.count(catalogue, group.value, group.copies);
            }
        }
        Ok(tally)
    }

    async fn tally_row_by_row(&self, catalogue: &Catalogue) -> Outcome<Tally> {
        let mut pages = self.host.pages("weapon rows", self.rows(), self.key()).scanning();
        let mut tally = Tally::default();
        while let Some(page) = pages.next().await? {
            page.parse::<ModelRow>()?.into_iter().for_each(|row| tally.count(catalogue, row.value, 1));
        }
        Ok(tally)
    }

    /// Pages of [`ModelRow`] that hold every unmatched row. A tally remembers only so many values, so they may hold
    /// other rows too.
    pub fn unmatched(&self, tally: &Tally) -> Pages<'static> {
        let remapped = tally.remaps.iter().flat_map(|(old, remap)| [old, &remap.model]);
        let matched: Vec<_> = tally.valid_values.iter().chain(remapped).collect();
        let (operator, values) = if tally.knows_every_unmatched_value() && tally.unmatched.len() < matched.len() {
            ("IN", tally.unmatched.keys().collect())
        } else {
            ("NOT IN", matched)
        };
        let list = Sql::list(values.iter().map(|value| Sql::bytes(value)));
        let filter = (!values.is_empty()).then(|| sql!("AND {} {} ({list})", self.value(), Sql::fixed(operator)));
        self.host
            .pages("unmatched weapons", self.rows().followed_by(&filter.unwrap_or_default()), self.key())
            .scanning()
    }

    /// The rows that have a model.
    fn rows(&self) -> Select {
        let source = sql!("{} WHERE LENGTH({}) > 0", self.source(), self.model());
        select!(key: self.key(), value: self.value(), serial: sql!("LEFT({}, {NAME_WIDTH})", self.serial()))
            .from(source)
    }
}
