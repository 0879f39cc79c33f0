//! Why a job stopped, in words for the owner: the cause, then what to do.

use std::fmt;

/// What went wrong in the database. Told by error number, because servers translate their messages.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DatabaseProblem {
    /// A table or column is missing, or does not fit the value.
    Schema,
    Denied,
    Locked,
    /// Another writer got in first and nothing was written, so planning again may succeed.
    Conflict,
    /// No answer, or the connection broke: a write may or may not have been applied.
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

#[derive(Clone)]
pub struct Failure {
    pub text: String,
    /// Set when the database is the cause.
    pub problem: Option<DatabaseProblem>,
    /// Set when a player can be told why: a locale key, and the one value that its phrase may take.
    pub phrase: Option<(&'static str, String)>,
}

pub type Outcome<T = ()> = Result<T, Failure>;

pub const NO_DATABASE: &str =
    "No database is selected. Add its name to mysql_connection_string in server.cfg, then restart the server.";

/// For the commands that advice points to, where it would lead in a circle.
pub const LAST_RESORT: &str =
    "No command mends that. Look for those words in the database's error log or manual, or restore a backup.";

impl Failure {
    pub fn of_database(text: String, problem: DatabaseProblem) -> Self {
        Self { text, problem: Some(problem), phrase: None }
    }

    pub fn refusal(key: &'static str, detail: &str, text: String) -> Self {
        Self { text, problem: None, phrase: Some((key, detail.to_owned())) }
    }

    /// Without its advice.
    pub fn cause(&self) -> &str {
        let cause = self.problem.and_then(|problem| self.text.strip_suffix(problem.advice())).unwrap_or(&self.text);
        cause.trim_start_matches("Database error: ").trim_end_matches(['.', ' '])
    }

    /// Replaces the advice for these troubles.
    #[must_use]
    pub fn with_last_resort(mut self, problems: &[DatabaseProblem]) -> Self {
        if let Some(problem) = self.problem.filter(|problem| problems.contains(problem)) {
            self.text = self.text.replace(problem.advice(), LAST_RESORT);
        }
        self
    }
}

impl From<String> for Failure {
    fn from(text: String) -> Self {
        Self { text, problem: None, phrase: None }
    }
}

impl From<&str> for Failure {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

macro_rules! fail {
    ($($message:tt)*) => {
        return Err($crate::failure::Failure::from(format!($($message)*)))
    };
}
pub(crate) use fail;
