//! Queries and transactions, and what their errors mean for the owner.

use std::cell::Cell;

use futures_util::lock::Mutex;
use serde_json::Value;

use super::{Answer, Effect, Host};
use crate::failure::Failure;
use crate::sql::{self, Sql, sql};
use crate::text::excerpt;

const READ_DEADLINE: i32 = 15_000;
pub const WRITE_DEADLINE: i32 = 30_000;

/// Told by error number, because servers translate their messages.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trouble {
    /// A table or column is missing, or too narrow for the value.
    Schema,
    Denied,
    Locked,
    /// Another writer got in first and nothing was written, so planning again may succeed.
    Conflict,
    /// No answer, or the connection broke: a write may or may not have been applied.
    Unreachable,
    /// The connection's charset or mode would change a name or a comment, so the statement was not sent.
    Garbling,
    Other,
}

/// How the pooled connections behave.
#[derive(Default)]
pub struct Connections {
    lack_autocommit: Cell<bool>,
    /// Held across a read and its `COMMIT`s, so that the pool hands all three the same connection.
    reading: Mutex<()>,
}

#[derive(Clone)]
pub struct DatabaseError {
    pub trouble: Trouble,
    /// The database's own words.
    pub reason: String,
    was_write: bool,
    /// Nothing said that the write has ended, so it may yet be committed.
    pub may_still_run: bool,
}

impl DatabaseError {
    fn new(message: &str, errno: Option<i64>, was_write: bool) -> Self {
        let trouble = match errno {
            Some(1054 | 1146 | 1265 | 1406 | 1932) => Trouble::Schema,
            Some(1044 | 1142 | 1143 | 1227) => Trouble::Denied,
            Some(1205) => Trouble::Locked,
            // Writing a NULL (1048) is how our transactions refuse to commit when rows changed under them.
            // So is a subquery with two rows (1242). 1467 is a deadlock that happened on the auto-increment lock.
            Some(1020 | 1048 | 1062 | 1213 | 1242 | 1467) => Trouble::Conflict,
            None | Some(..1000 | 1053 | 1158..=1161 | 1180 | 1317 | 1927 | 2000..3000 | 4031) => Trouble::Unreachable,
            Some(_) => Trouble::Other,
        };
        Self { trouble, reason: excerpt(message.trim_end_matches('.'), 400), was_write, may_still_run: false }
    }

    pub fn advice(&self) -> &'static str {
        match self.trouble {
            Trouble::Schema => "Run mdt_runmigration, then try again.",
            Trouble::Denied => "Give the database user in mysql_connection_string that right, then try again.",
            Trouble::Locked => {
                "Something else is holding the table, such as a backup or an open editor. Try again shortly."
            }
            Trouble::Conflict => "Try again; if it happens again, run mdt_doctor.",
            Trouble::Unreachable => "Check that the database is running and not locked by a backup, then try again.",
            Trouble::Garbling => {
                "Take any charset out of mysql_connection_string and NO_BACKSLASH_ESCAPES out of the database's \
                 sql_mode, then restart the server."
            }
            Trouble::Other => "Run mdt_doctor to look for the cause.",
        }
    }

    /// For a transaction over tables that may not be able to roll back.
    pub fn into_failure(self, can_roll_back: bool) -> Failure {
        if can_roll_back {
            return self.into();
        }
        let (reason, advice) = (&self.reason, self.advice());
        format!("Database error: {reason}. A table is not InnoDB, so the change may be partly saved. {advice}").into()
    }
}

impl From<DatabaseError> for Failure {
    fn from(error: DatabaseError) -> Self {
        let data = match (error.was_write, error.trouble) {
            (false, _) => "",
            (true, Trouble::Unreachable) => " It is unknown whether the change was saved; repeating it is safe.",
            (true, _) => " Nothing was changed.",
        };
        Self::of_database(&error, format!("Database error: {}.{data} {}", error.reason, error.advice()))
    }
}

impl Host {
    pub async fn query(&self, purpose: &'static str, statement: Sql) -> Result<Vec<Value>, DatabaseError> {
        self.query_within(purpose, statement, READ_DEADLINE).await
    }

    pub async fn query_within(
        &self,
        purpose: &'static str,
        statement: Sql,
        deadline_ms: i32,
    ) -> Result<Vec<Value>, DatabaseError> {
        self.check_portable(std::slice::from_ref(&statement)).await?;
        if !self.connections.lack_autocommit.get() {
            return self.read(purpose, statement, deadline_ms).await;
        }
        let _reading = self.connections.reading.lock().await;
        self.end_open_transaction().await?;
        let rows = self.read(purpose, statement, deadline_ms).await;
        let _ = self.end_open_transaction().await;
        rows
    }

    async fn read(&self, purpose: &'static str, statement: Sql, deadline_ms: i32) -> Result<Vec<Value>, DatabaseError> {
        match self.run(Effect::Query { purpose, statement }, deadline_ms, false).await? {
            Value::Array(rows) => Ok(rows.into_iter().map(sql::decode).collect()),
            _ => Err(DatabaseError::new("oxmysql answered with something other than rows", None, false)),
        }
    }

    /// Without autocommit a read begins a transaction, which would go on showing old rows and holding its tables.
    pub async fn learn_autocommit(&self, is_on: bool) {
        if !self.connections.lack_autocommit.replace(!is_on) && !is_on {
            let _ = self.end_open_transaction().await;
        }
    }

    /// The pool hands out the connection that was returned last, and gets each back just after its answer.
    async fn end_open_transaction(&self) -> Result<(), DatabaseError> {
        self.next_tick().await;
        self.run(Effect::Query { purpose: "end read", statement: sql!("COMMIT") }, READ_DEADLINE, false).await?;
        self.next_tick().await;
        Ok(())
    }

    /// Whether text that the driver quotes arrives as it is.
    pub async fn carries_text(&self) -> Result<bool, DatabaseError> {
        // Harmless however it is cut or escaped.
        const PROBE: &str = "Ж\\.";
        let query = sql!("SELECT {}", sql::exact("probe", Some(&Sql::quoted(PROBE))));
        Ok(self.read("quoting", query, READ_DEADLINE).await?.first().is_some_and(|row| row["probe"] == PROBE))
    }

    async fn check_portable(&self, statements: &[Sql]) -> Result<(), DatabaseError> {
        if statements.iter().all(Sql::is_portable) || self.carries_text().await? {
            return Ok(());
        }
        let reason = "the connection would garble a name, a comment or an ENUM value of yours";
        Err(DatabaseError { trouble: Trouble::Garbling, ..DatabaseError::new(reason, None, false) })
    }

    /// The first row, or null.
    pub async fn query_row(&self, purpose: &'static str, statement: Sql) -> Result<Value, DatabaseError> {
        Ok(self.query(purpose, statement).await?.into_iter().next().unwrap_or_default())
    }

    /// A statement that changes only its connection.
    pub async fn set_session(&self, purpose: &'static str, statement: Sql) -> Result<(), DatabaseError> {
        self.run(Effect::Query { purpose, statement }, READ_DEADLINE, false).await.map(drop)
    }

    /// Runs an `INSERT … WHERE NOT EXISTS`, and fails as a conflict if another writer has just added the row.
    pub async fn insert_new(&self, purpose: &'static str, insert: Sql) -> Result<(), DatabaseError> {
        self.transaction(purpose, vec![insert.strict(), Sql::require(&sql!("ROW_COUNT() > 0"))], WRITE_DEADLINE).await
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

    async fn run(&self, effect: Effect, deadline_ms: i32, is_write: bool) -> Result<Value, DatabaseError> {
        match self.wait_for(effect, deadline_ms).await {
            Answer::Value(Value::String(text)) => serde_json::from_str(&text)
                .map_err(|_| DatabaseError::new("oxmysql's answer could not be read", None, is_write)),
            Answer::Value(value) => Ok(value),
            Answer::Error { message, errno } => Err(DatabaseError::new(&message, errno, is_write)),
            Answer::Bytes(_) | Answer::TimedOut => {
                let message = format!("no answer within {} seconds", deadline_ms / 1000);
                Err(DatabaseError { may_still_run: is_write, ..DatabaseError::new(&message, None, is_write) })
            }
        }
    }
}
