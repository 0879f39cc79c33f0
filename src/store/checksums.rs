//! Checksums of the rows that a plan was made from. Its transaction locks those rows and compares again, so a change is
//! judged on the rows as they are at the write, whoever else writes to them.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::failure::Outcome;
use crate::host::{Host, Rows};
use crate::sql::{Select, Sql, sql};

/// Each read, with the sum of the checksums of the rows that it gave.
#[derive(Default)]
pub struct Checksums(Vec<(Select, i64)>);

#[derive(Deserialize)]
struct RowChecksum {
    checksum: i64,
}

impl Checksums {
    /// Reads all rows of `select` in the order of `key`, and notes their checksum.
    pub async fn read<T: DeserializeOwned>(
        &mut self,
        host: &Host,
        purpose: &'static str,
        select: Select,
        key: &'static str,
    ) -> Outcome<Vec<T>> {
        let mut pages = host.pages(purpose, select.clone().with_checksum(), key);
        let mut rows = Vec::new();
        let mut total = 0;
        while let Some(page) = pages.next().await? {
            total = total_of(&page)?.wrapping_add(total);
            rows.extend(page.parse()?);
        }
        self.0.push((select, total));
        Ok(rows)
    }

    /// The same for several reads, in one query if they are short. Their rows come in any order.
    pub async fn read_together<const N: usize>(
        &mut self,
        host: &Host,
        purpose: &'static str,
        reads: [(Select, &'static str); N],
    ) -> Outcome<[Rows; N]> {
        let checked = reads.clone().map(|(select, key)| (select.with_checksum(), key));
        let results = host.all_together(purpose, checked).await?;
        for ((select, _), rows) in reads.into_iter().zip(&results) {
            self.0.push((select, total_of(rows)?));
        }
        Ok(results)
    }

    /// The statement that locks the rows, and fails its transaction if any has changed, come or gone.
    pub fn check(&self) -> Sql {
        let is_unchanged = |(select, total): &(Select, i64)| {
            sql!("{} = {total}", select.clone().followed_by(&sql!("FOR UPDATE")).total_checksum())
        };
        Sql::require(&Sql::join(self.0.iter().map(is_unchanged), " AND "))
    }
}

fn total_of(rows: &Rows) -> Outcome<i64> {
    Ok(rows.parse::<RowChecksum>()?.iter().map(|row| row.checksum).fold(0, i64::wrapping_add))
}
