//! Queries and transactions. Each takes a `purpose`, which names it for the tests and for whoever reads a trace.

use std::cell::Cell;
use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use tokio::sync::Mutex;

use super::request::{Query, Transaction};
use super::rows::Rows;
use super::{Host, RequestError};
use crate::failure::{DatabaseError, DatabaseProblem, Queried, Saved};
use crate::sql::{self, Select, Sql, select, sql};

pub(super) const READ_DEADLINE_MS: i32 = 15_000;
pub(super) const SCAN_DEADLINE_MS: i32 = 60_000;
pub const WRITE_DEADLINE_MS: i32 = 30_000;
/// oxmysql unpacks a transaction in one stretch, so a longer one than this gets a tick to itself.
const LONG_TRANSACTION_BYTES: usize = 100_000;

/// How oxmysql's pooled connections behave.
#[derive(Default)]
pub struct Connections {
    lack_autocommit: Cell<bool>,
    /// It is held across a read and its `COMMIT`s, so that the pool hands all three the same connection.
    reading: Mutex<()>,
}

/// A row of a `SHOW`. Lua has dropped the columns that are NULL.
type ShownRow = BTreeMap<String, Option<String>>;

#[derive(Deserialize)]
struct OneValue<T> {
    value: Option<T>,
}

impl Host {
    pub async fn rows<T: DeserializeOwned>(&self, purpose: &'static str, select: Select) -> Queried<Vec<T>> {
        let [rows] = self.together(purpose, [select]).await?;
        rows.parse()
    }

    /// Like [`Self::rows`], with more time, for a query that reads a whole table.
    pub async fn scan<T: DeserializeOwned>(&self, purpose: &'static str, select: Select) -> Queried<Vec<T>> {
        let [rows] = self.select(purpose, [select], SCAN_DEADLINE_MS).await?;
        rows.parse()
    }

    pub async fn first<T: DeserializeOwned>(&self, purpose: &'static str, select: Select) -> Queried<Option<T>> {
        Ok(self.rows(purpose, select).await?.into_iter().next())
    }

    /// The value of one expression, which is `None` for NULL.
    pub async fn value<T: DeserializeOwned>(&self, purpose: &'static str, expression: Sql) -> Queried<Option<T>> {
        Ok(self.first::<OneValue<T>>(purpose, select!(value: expression)).await?.and_then(|row| row.value))
    }

    /// Makes several reads in one query, and gives the rows of each in the same order.
    pub async fn together<const N: usize>(&self, purpose: &'static str, selects: [Select; N]) -> Queried<[Rows; N]> {
        self.select(purpose, selects, READ_DEADLINE_MS).await
    }

    /// Runs a `SHOW`, whose text comes in the connection's charset and not as hex.
    pub async fn show(&self, purpose: &'static str, statement: Sql) -> Queried<Vec<ShownRow>> {
        rows_in(&self.read(purpose, statement, READ_DEADLINE_MS).await?)
    }

    /// Runs a statement that changes no table, most likely on the connection that the call before it used. The pool
    /// hands out the connection that was returned last, and gets each back just after its answer.
    pub async fn on_last_connection(&self, purpose: &'static str, statement: Sql) -> Queried {
        self.next_tick().await;
        self.query(purpose, statement, READ_DEADLINE_MS).await.map(drop)
    }

    /// Every write is a transaction, since a lone statement is never committed on a server without autocommit.
    pub async fn transaction(&self, purpose: &'static str, statements: Vec<Sql>, deadline_ms: i32) -> Queried {
        self.check_portable(&statements).await?;
        if statements.iter().map(Sql::length).sum::<usize>() > LONG_TRANSACTION_BYTES {
            self.next_tick().await;
        }
        let failed = match self.ask_within(deadline_ms, Transaction { purpose, statements }).await {
            Ok(true) => return Ok(()),
            Ok(false) => {
                RequestError::Failed { message: "oxmysql did not confirm the transaction".into(), errno: None }
            }
            Err(failed) => failed,
        };
        let mut error = database_error(&failed, deadline_ms);
        error.saved = Some(match failed {
            RequestError::TimedOut => Saved::MaybeLater,
            RequestError::Failed { .. } if error.problem == DatabaseProblem::Unreachable => Saved::Unknown,
            RequestError::Failed { .. } => Saved::No,
        });
        Err(error)
    }

    /// Notes whether the server has autocommit. Without it a read begins a transaction, which would go on showing old
    /// rows and holding its tables.
    pub async fn learn_autocommit(&self, is_on: bool) {
        if !self.connections.lack_autocommit.replace(!is_on) && !is_on {
            let _ = self.end_open_transaction().await;
        }
    }

    /// Whether text that the driver quotes reaches the database unchanged.
    pub async fn carries_text(&self) -> Queried<bool> {
        // It is harmless however it is cut or escaped.
        const PROBE: &str = "Ж\\.";
        let probe = [select!(value: Sql::quoted(PROBE))];
        let result = rows_in(&self.query("quoting", sql::union(&probe), READ_DEADLINE_MS).await?)?;
        let [echo] = Rows::of_union(&result, &probe);
        Ok(echo.last("value").as_deref() == Some(PROBE))
    }

    pub(super) async fn select<const N: usize>(
        &self,
        purpose: &'static str,
        selects: [Select; N],
        deadline_ms: i32,
    ) -> Queried<[Rows; N]> {
        let result = self.read(purpose, sql::union(&selects), deadline_ms).await?;
        Ok(Rows::of_union(&rows_in(&result)?, &selects))
    }

    /// Gives the result as JSON.
    async fn read(&self, purpose: &'static str, statement: Sql, deadline_ms: i32) -> Queried<String> {
        self.check_portable(std::slice::from_ref(&statement)).await?;
        if !self.connections.lack_autocommit.get() {
            return self.query(purpose, statement, deadline_ms).await;
        }
        let _reading = self.connections.reading.lock().await;
        self.end_open_transaction().await?;
        let result = self.query(purpose, statement, deadline_ms).await;
        let _ = self.end_open_transaction().await;
        result
    }

    async fn query(&self, purpose: &'static str, statement: Sql, deadline_ms: i32) -> Queried<String> {
        let result = self.ask_within(deadline_ms, Query { purpose, statement }).await;
        result.map_err(|failed| database_error(&failed, deadline_ms))
    }

    async fn end_open_transaction(&self) -> Queried {
        self.on_last_connection("end read", sql!("COMMIT")).await?;
        self.next_tick().await;
        Ok(())
    }

    async fn check_portable(&self, statements: &[Sql]) -> Queried {
        if statements.iter().all(Sql::is_portable) || self.carries_text().await? {
            return Ok(());
        }
        let reason = "the connection would garble a name, a comment or an ENUM value of yours";
        Err(DatabaseError::new(DatabaseProblem::Garbling, reason))
    }
}

fn rows_in<T: DeserializeOwned>(result: &str) -> Queried<Vec<T>> {
    serde_json::from_str(result).map_err(|_| {
        DatabaseError::new(DatabaseProblem::Unreachable, "oxmysql answered with something other than rows")
    })
}

fn database_error(failed: &RequestError, deadline_ms: i32) -> DatabaseError {
    match failed {
        RequestError::Failed { message, errno } => DatabaseError::reported(message.clone(), *errno),
        RequestError::TimedOut => {
            DatabaseError::reported(format!("no answer within {} seconds", deadline_ms / 1000), None)
        }
    }
}
