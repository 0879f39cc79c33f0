//! Reading any number of rows, a page at a time, so that no answer holds the server's thread for long.

use serde::de::DeserializeOwned;

use super::Host;
use super::database::{READ_DEADLINE_MS, SCAN_DEADLINE_MS};
use super::rows::Rows;
use crate::failure::Queried;
use crate::sql::{Select, Sql, select, sql};

const PAGE_SIZE: usize = 70;
/// A page that may scan a whole table holds more rows, so that fewer scans are needed.
const SCANNING_PAGE_SIZE: usize = 250;

pub struct Pages<'a> {
    host: &'a Host,
    purpose: &'static str,
    select: Select,
    key: Sql,
    is_descending: bool,
    size: usize,
    deadline_ms: i32,
    last_key: Option<String>,
    is_finished: bool,
}

impl Host {
    /// Reads in the order of `key`, which must be unique. The source of `select` must end with a `WHERE` condition.
    pub fn pages(&self, purpose: &'static str, select: Select, key: impl Into<Sql>) -> Pages<'_> {
        let key = key.into();
        let select = select.and(select!(page_key: key.clone()));
        Pages {
            host: self,
            purpose,
            select,
            key,
            is_descending: false,
            size: PAGE_SIZE,
            deadline_ms: READ_DEADLINE_MS,
            last_key: None,
            is_finished: false,
        }
    }

    /// Makes several reads in one query, if each fits on a page. One that does not is then read in pages, by its key.
    pub async fn all_together<const N: usize>(
        &self,
        purpose: &'static str,
        reads: [(Select, &'static str); N],
    ) -> Queried<[Rows; N]> {
        let first_pages = reads.each_ref().map(|(select, _)| select.clone().followed_by(&sql!("LIMIT {PAGE_SIZE}")));
        let mut results = self.together(purpose, first_pages).await?;
        for (rows, (select, key)) in results.iter_mut().zip(reads).filter(|(rows, _)| rows.count() == PAGE_SIZE) {
            rows.clear();
            let mut pages = self.pages(purpose, select, key);
            while let Some(page) = pages.next().await? {
                rows.append(page);
            }
        }
        Ok(results)
    }
}

impl Pages<'_> {
    #[must_use]
    pub fn descending(self) -> Self {
        Self { is_descending: true, ..self }
    }

    /// Allows more time, for pages that may each read a whole table.
    #[must_use]
    pub fn scanning(self) -> Self {
        Self { size: SCANNING_PAGE_SIZE, deadline_ms: SCAN_DEADLINE_MS, ..self }
    }

    /// The next page, or `None` after the last. The first page is given even if it is empty.
    pub async fn next(&mut self) -> Queried<Option<Rows>> {
        if self.is_finished {
            return Ok(None);
        }
        let (beyond, order) = if self.is_descending { ("<", "DESC") } else { (">", "ASC") };
        let after = self.last_key.as_ref().map(|last| sql!("AND {} {} {last} ", self.key, Sql::fixed(beyond)));
        let rest = sql!("{}ORDER BY {} {} LIMIT {}", after.unwrap_or_default(), self.key, Sql::fixed(order), self.size);
        let [rows] = self.host.select(self.purpose, [self.select.clone().followed_by(&rest)], self.deadline_ms).await?;
        self.last_key = rows.last("page_key");
        self.is_finished = rows.count() < self.size || self.last_key.is_none();
        Ok(Some(rows))
    }

    pub async fn all<T: DeserializeOwned>(mut self) -> Queried<Vec<T>> {
        let mut all = Vec::new();
        while let Some(page) = self.next().await? {
            all.extend(page.parse()?);
        }
        Ok(all)
    }
}
