//! Queries and transactions.

use std::cell::Cell;

use futures_util::lock::Mutex;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::rows::{self, Cells, Rows};
use super::{Answer, DatabaseError, Effect, Host};
use crate::failure::{DatabaseProblem, Outcome};
use crate::sql::{self, Select, Sql, select, sql};

pub const READ_DEADLINE: i32 = 15_000;
pub const SCAN_DEADLINE: i32 = 60_000;
pub const WRITE_DEADLINE: i32 = 30_000;

/// How the pooled connections behave.
#[derive(Default)]
pub struct Connections {
    lack_autocommit: Cell<bool>,
    /// Held across a read and its `COMMIT`s, so that the pool hands all three the same connection.
    reading: Mutex<()>,
}

#[derive(Deserialize)]
struct Single<T> {
    value: T,
}

pub async fn retry_conflicts<T>(attempt: impl AsyncFn() -> Outcome<T>) -> Outcome<T> {
    let mut attempts_left = 4;
    loop {
        attempts_left -= 1;
        match attempt().await {
            // The binary log refuses only a connection's first transaction, which oxmysql makes READ COMMITTED.
            Err(failure)
                if matches!(failure.problem, Some(DatabaseProblem::Conflict | DatabaseProblem::Binlog))
                    && attempts_left > 0 => {}
            outcome => return outcome,
        }
    }
}

/// `purpose` names a query for the tests, and for whoever reads a trace.
impl Host {
    pub async fn rows<T: DeserializeOwned>(
        &self,
        purpose: &'static str,
        select: Select,
    ) -> Result<Vec<T>, DatabaseError> {
        self.rows_within(purpose, select, READ_DEADLINE).await
    }

    /// The same, for a query that reads a whole table.
    pub async fn scan<T: DeserializeOwned>(
        &self,
        purpose: &'static str,
        select: Select,
    ) -> Result<Vec<T>, DatabaseError> {
        self.rows_within(purpose, select, SCAN_DEADLINE).await
    }

    pub async fn first<T: DeserializeOwned>(
        &self,
        purpose: &'static str,
        select: Select,
    ) -> Result<Option<T>, DatabaseError> {
        Ok(self.rows(purpose, select).await?.into_iter().next())
    }

    /// One expression. `None` is NULL.
    pub async fn value<T: DeserializeOwned>(
        &self,
        purpose: &'static str,
        expression: Sql,
    ) -> Result<Option<T>, DatabaseError> {
        Ok(self.first::<Single<Option<T>>>(purpose, select!(value: expression)).await?.and_then(|row| row.value))
    }

    /// Several reads in one consistent view.
    pub async fn union(&self, purpose: &'static str, parts: &[(&'static str, Select)]) -> Result<Rows, DatabaseError> {
        let rows = self.query(purpose, sql::union(parts), READ_DEADLINE).await?;
        Ok(Rows { rows, parts: parts.iter().map(|(part, select)| (*part, select.names())).collect() })
    }

    /// A `SHOW`, whose text comes in the connection's charset.
    pub async fn show(&self, purpose: &'static str, statement: Sql) -> Result<Vec<Cells>, DatabaseError> {
        self.query(purpose, statement, READ_DEADLINE).await
    }

    /// A statement that changes no table. The pool hands out the connection that was returned last, and
    /// gets each back just after its answer, so this most likely reaches the one that the call before it used.
    pub async fn set_session(&self, purpose: &'static str, statement: Sql) -> Result<(), DatabaseError> {
        self.next_tick().await;
        self.run(Effect::Query { purpose, statement }, READ_DEADLINE, false).await.map(drop)
    }

    /// Every write is one, since a lone statement is never committed on a server without autocommit.
    pub async fn transaction(
        &self,
        purpose: &'static str,
        statements: Vec<Sql>,
        deadline_ms: i32,
    ) -> Result<(), DatabaseError> {
        self.check_portable(&statements).await?;
        match self.run(Effect::Transaction { purpose, statements }, deadline_ms, true).await? {
            Value::Bool(true) => Ok(()),
            _ => Err(DatabaseError::new("oxmysql did not confirm the transaction", None, true)),
        }
    }

    /// Without autocommit a read begins a transaction, which would go on showing old rows and holding its tables.
    pub async fn learn_autocommit(&self, is_on: bool) {
        if !self.connections.lack_autocommit.replace(!is_on) && !is_on {
            let _ = self.end_open_transaction().await;
        }
    }

    /// Whether text that the driver quotes arrives as it is.
    pub async fn carries_text(&self) -> Result<bool, DatabaseError> {
        // Harmless however it is cut or escaped.
        const PROBE: &str = "Ж\\.";
        let probe = select!(value: Sql::quoted(PROBE));
        let rows = self.fetch("quoting", probe.build(), READ_DEADLINE).await?;
        let echo = rows.first().map(|cells| rows::read::<Single<String>>(cells, &probe.names())).transpose()?;
        Ok(echo.is_some_and(|echo| echo.value == PROBE))
    }

    pub async fn rows_within<T: DeserializeOwned>(
        &self,
        purpose: &'static str,
        select: Select,
        deadline_ms: i32,
    ) -> Result<Vec<T>, DatabaseError> {
        let (rows, selected) = (self.query(purpose, select.build(), deadline_ms).await?, select.names());
        rows.iter().map(|cells| rows::read(cells, &selected)).collect()
    }

    async fn query(
        &self,
        purpose: &'static str,
        statement: Sql,
        deadline_ms: i32,
    ) -> Result<Vec<Cells>, DatabaseError> {
        self.check_portable(std::slice::from_ref(&statement)).await?;
        if !self.connections.lack_autocommit.get() {
            return self.fetch(purpose, statement, deadline_ms).await;
        }
        let _reading = self.connections.reading.lock().await;
        self.end_open_transaction().await?;
        let rows = self.fetch(purpose, statement, deadline_ms).await;
        let _ = self.end_open_transaction().await;
        rows
    }

    async fn fetch(
        &self,
        purpose: &'static str,
        statement: Sql,
        deadline_ms: i32,
    ) -> Result<Vec<Cells>, DatabaseError> {
        let text = self.run(Effect::Query { purpose, statement }, deadline_ms, false).await?;
        let rows = text.as_str().and_then(|text| serde_json::from_str(text).ok());
        rows.ok_or_else(|| DatabaseError::new("oxmysql answered with something other than rows", None, false))
    }

    async fn end_open_transaction(&self) -> Result<(), DatabaseError> {
        self.set_session("end read", sql!("COMMIT")).await?;
        self.next_tick().await;
        Ok(())
    }

    async fn check_portable(&self, statements: &[Sql]) -> Result<(), DatabaseError> {
        if statements.iter().all(Sql::is_portable) || self.carries_text().await? {
            return Ok(());
        }
        Err(DatabaseError::own(
            DatabaseProblem::Garbling,
            "the connection would garble a name, a comment or an ENUM value of yours",
        ))
    }

    async fn run(&self, effect: Effect, deadline_ms: i32, is_write: bool) -> Result<Value, DatabaseError> {
        match self.wait_for(effect, deadline_ms).await {
            Answer::Value(value) => Ok(value),
            Answer::Error { message, errno } => Err(DatabaseError::new(&message, errno, is_write)),
            Answer::Bytes(_) | Answer::TimedOut => {
                let message = format!("no answer within {} seconds", deadline_ms / 1000);
                Err(DatabaseError { may_still_run: is_write, ..DatabaseError::new(&message, None, is_write) })
            }
        }
    }
}
