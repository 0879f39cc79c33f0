//! What the database's errors mean for the owner.

use std::fmt;

pub const NO_DATABASE: &str =
    "No database is selected. Add its name to mysql_connection_string in server.cfg, then restart the server.";

const LAST_RESORT: &str =
    "No command fixes that. Look for those words in the database's error log or manual, or restore a backup.";

#[derive(Clone, Debug)]
pub struct DatabaseError {
    /// What failed, in the words that begin the message.
    heading: &'static str,
    /// The database's own words.
    pub reason: String,
    errno: Option<i64>,
    pub problem: DatabaseProblem,
    /// What became of the change. It is `None` for a read.
    pub saved: Option<Saved>,
    pub(super) is_last_resort: bool,
}

/// What became of a write that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Saved {
    No,
    /// The connection broke, perhaps just after the commit.
    Unknown,
    /// No answer came, so the write may still be running and commit later.
    MaybeLater,
    /// One of its tables cannot roll back.
    Partly,
}

/// What went wrong in the database. It is told by the error's number, because servers translate their messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DatabaseProblem {
    /// A table or column is missing, or does not fit the value.
    Schema,
    Denied,
    Locked,
    /// Another writer got in first and nothing was written, so planning again may succeed.
    Conflict,
    /// No answer came, or the connection broke.
    Unreachable,
    /// The connection's charset or mode would change a name or a comment, so the statement was not sent.
    Garbling,
    /// A value has letters that the column's charset lacks.
    Incomparable,
    /// InnoDB no longer has a table's rows.
    Lost,
    NoDatabase,
    /// The binary log's format forbids the write.
    Binlog,
    Other,
}

impl DatabaseError {
    /// An error that the database or the driver reported.
    pub fn reported(reason: String, errno: Option<i64>) -> Self {
        let problem = match errno {
            Some(1054 | 1146 | 1265 | 1364 | 1406) => DatabaseProblem::Schema,
            Some(1033 | 1812 | 1814 | 1932) => DatabaseProblem::Lost,
            Some(1030) if has_number(&reason, "194") => DatabaseProblem::Lost,
            Some(1046) => DatabaseProblem::NoDatabase,
            Some(1665) => DatabaseProblem::Binlog,
            Some(1044 | 1142 | 1143 | 1227) => DatabaseProblem::Denied,
            Some(1267 | 1270 | 1271) => DatabaseProblem::Incomparable,
            Some(1205) => DatabaseProblem::Locked,
            // Our transactions refuse to commit over changed rows by writing a NULL (1048), or by a subquery with two
            // rows (1242). 1467 is a deadlock on the auto-increment lock.
            Some(1020 | 1048 | 1062 | 1213 | 1242 | 1467) => DatabaseProblem::Conflict,
            None | Some(..1000 | 1053 | 1158..=1161 | 1180 | 1317 | 1927 | 2000..3000 | 4031) => {
                DatabaseProblem::Unreachable
            }
            Some(_) => DatabaseProblem::Other,
        };
        Self { errno, ..Self::new(problem, reason) }
    }

    /// An error that the core itself has found.
    pub fn new(problem: DatabaseProblem, reason: impl Into<String>) -> Self {
        Self {
            heading: "Database error",
            reason: reason.into(),
            errno: None,
            problem,
            saved: None,
            is_last_resort: false,
        }
    }

    /// Begins the message with words that say by themselves what was not done.
    #[must_use]
    pub fn with_heading(self, heading: &'static str) -> Self {
        Self { heading, saved: None, ..self }
    }

    /// Corrects what a failed transaction says of the change, where one of its tables is not InnoDB.
    #[must_use]
    pub fn with_rollback(mut self, can_roll_back: bool) -> Self {
        self.saved = if can_roll_back { self.saved } else { Some(Saved::Partly) };
        self
    }

    /// Whether nothing was written, and the same change may succeed at once.
    pub fn is_worth_retrying(&self) -> bool {
        // The binary log refuses only a connection's first transaction, which oxmysql makes READ COMMITTED.
        matches!(self.problem, DatabaseProblem::Conflict | DatabaseProblem::Binlog) && self.saved != Some(Saved::Partly)
    }

    /// Whether a table or a column is missing or may not be read, as one of another resource's can be.
    pub fn is_out_of_reach(&self) -> bool {
        matches!(self.problem, DatabaseProblem::Schema | DatabaseProblem::Denied)
    }

    /// Whether the database refuses these very values, so that other rows may still be written.
    pub fn is_about_the_values(&self) -> bool {
        matches!(self.errno, Some(1265 | 1406))
            || matches!(
                self.problem,
                DatabaseProblem::Incomparable | DatabaseProblem::Conflict | DatabaseProblem::Other
            )
    }

    /// Whether a unique index, a column's width, a `CHECK` or a trigger has refused a value, and nothing was written.
    pub fn refuses_a_value(&self) -> bool {
        matches!(self.errno, Some(1062 | 1265 | 1366 | 1406 | 1644 | 3819 | 4025)) && self.saved == Some(Saved::No)
    }

    /// Whether InnoDB's files hold what is left of a table that the server does not list.
    pub fn is_leftover_table(&self) -> bool {
        matches!(self.errno, Some(1050 | 1813)) || (self.errno == Some(1005) && has_number(&self.reason, "184"))
    }

    /// Whether the table's own file is gone, rather than InnoDB's record of it.
    pub fn is_lost_file(&self) -> bool {
        self.problem == DatabaseProblem::Lost && self.errno != Some(1932)
    }
}

impl fmt::Display for DatabaseError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let saved = match self.saved {
            None => "",
            Some(Saved::No) => " Nothing was changed.",
            Some(Saved::Unknown | Saved::MaybeLater) => {
                " It is unknown whether the change was saved; repeating it is safe."
            }
            Some(Saved::Partly) => " A table is not InnoDB, so the change may be partly saved.",
        };
        let advice = if self.is_last_resort { LAST_RESORT } else { self.problem.advice() };
        write!(formatter, "{}: {}.{saved} {advice}", self.heading, self.reason)
    }
}

impl DatabaseProblem {
    pub fn advice(self) -> &'static str {
        match self {
            Self::Schema => "Run mdt_runmigration, then try again.",
            Self::Denied => {
                "Give the database user in mysql_connection_string that right, then try again. Open connections keep \
                 their old rights, so restart the server after a GRANT."
            }
            Self::Locked => {
                "Something else is holding the table, such as a backup or an open editor. Try again shortly."
            }
            Self::Conflict => "Try again; if it happens again, run mdt_doctor.",
            Self::Unreachable => "Check that the database is running and not locked by a backup, then try again.",
            Self::Garbling => {
                "Take any charset out of mysql_connection_string and NO_BACKSLASH_ESCAPES out of the database's \
                 sql_mode, then restart the server."
            }
            Self::Lost => {
                "InnoDB has lost that table. Restore ibdata1 or a backup; mdt_doctor has the steps, and those to start \
                 afresh."
            }
            Self::NoDatabase => {
                "Add the database's name to mysql_connection_string in server.cfg, then restart the server."
            }
            Self::Binlog => {
                "Some of oxmysql's writes fail under binlog_format=STATEMENT. Set binlog_format=MIXED in the \
                 database's settings file, then restart the database."
            }
            Self::Incomparable | Self::Other => "Run mdt_doctor to look for the cause.",
        }
    }
}

/// Whether the message has this number as a word. The storage engine's own error number is given nowhere else.
fn has_number(message: &str, number: &str) -> bool {
    message.split(|character: char| !character.is_ascii_alphanumeric() && character != '_').any(|word| word == number)
}
