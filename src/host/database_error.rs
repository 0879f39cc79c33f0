//! What the database's errors mean for the owner.

use crate::failure::{DatabaseProblem, Failure};
use crate::text::excerpt;

#[derive(Clone)]
pub struct DatabaseError {
    pub problem: DatabaseProblem,
    /// The database's own words.
    pub reason: String,
    pub(super) errno: Option<i64>,
    pub(super) was_write: bool,
    /// Nothing said that the write has ended, so it may yet be committed.
    pub may_still_run: bool,
}

impl DatabaseError {
    pub(super) fn new(message: &str, errno: Option<i64>, was_write: bool) -> Self {
        let problem = match errno {
            Some(1054 | 1146 | 1265 | 1364 | 1406) => DatabaseProblem::Schema,
            Some(1033 | 1812 | 1814 | 1932) => DatabaseProblem::Lost,
            Some(1030) if has_number(message, "194") => DatabaseProblem::Lost,
            Some(1046) => DatabaseProblem::NoDatabase,
            Some(1665) => DatabaseProblem::Binlog,
            Some(1044 | 1142 | 1143 | 1227) => DatabaseProblem::Denied,
            Some(1267 | 1270 | 1271) => DatabaseProblem::Incomparable,
            Some(1205) => DatabaseProblem::Locked,
            // Writing a NULL (1048) is how our transactions refuse to commit when rows changed under them.
            // So is a subquery with two rows (1242). 1467 is a deadlock that happened on the auto-increment lock.
            Some(1020 | 1048 | 1062 | 1213 | 1242 | 1467) => DatabaseProblem::Conflict,
            None | Some(..1000 | 1053 | 1158..=1161 | 1180 | 1317 | 1927 | 2000..3000 | 4031) => {
                DatabaseProblem::Unreachable
            }
            Some(_) => DatabaseProblem::Other,
        };
        Self { problem, reason: excerpt(message.trim_end_matches('.'), 400), errno, was_write, may_still_run: false }
    }

    /// For a read that the core itself refuses or cannot use.
    pub(super) fn own(problem: DatabaseProblem, reason: &str) -> Self {
        Self { problem, ..Self::new(reason, None, false) }
    }

    /// Whether InnoDB's files hold what is left of a table that the server does not list.
    pub fn is_leftover_table(&self) -> bool {
        matches!(self.errno, Some(1050 | 1813)) || (self.errno == Some(1005) && has_number(&self.reason, "184"))
    }

    /// Whether the table's own file is gone, rather than InnoDB's record of it.
    pub fn is_lost_file(&self) -> bool {
        self.problem == DatabaseProblem::Lost && self.errno != Some(1932)
    }

    pub fn advice(&self) -> &'static str {
        self.problem.advice()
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
        let data = match (error.was_write, error.problem) {
            (false, _) => "",
            (true, DatabaseProblem::Unreachable) => {
                " It is unknown whether the change was saved; repeating it is safe."
            }
            (true, _) => " Nothing was changed.",
        };
        Self::of_database(format!("Database error: {}.{data} {}", error.reason, error.advice()), error.problem)
    }
}

/// The storage engine's own error number is only in the message.
fn has_number(message: &str, number: &str) -> bool {
    message.split(|character: char| !character.is_ascii_alphanumeric() && character != '_').any(|word| word == number)
}
