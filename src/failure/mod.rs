//! Why a job stopped. A failure keeps its parts, and only its `Display` puts them into words.

mod database;
mod refusal;

use std::fmt;

pub use self::database::{DatabaseError, DatabaseProblem, NO_DATABASE, Saved};
pub use self::refusal::Refusal;

#[derive(Clone, Debug)]
pub enum Failure {
    /// A whole message for the owner: the cause, then what to do.
    Message(String),
    Database(DatabaseError),
    Refused(Refusal),
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn database(&self) -> Option<&DatabaseError> {
        if let Self::Database(error) = self { Some(error) } else { None }
    }

    /// Whether the database failed with one of these problems.
    pub fn is_any(&self, problems: &[DatabaseProblem]) -> bool {
        self.database().is_some_and(|error| problems.contains(&error.problem))
    }

    /// Drops the usual advice for these problems. It is for the commands that this advice names, where it would lead
    /// in a circle.
    #[must_use]
    pub fn with_last_resort(mut self, problems: &[DatabaseProblem]) -> Self {
        if let Self::Database(error) = &mut self {
            error.is_last_resort = problems.contains(&error.problem);
        }
        self
    }
}

impl From<String> for Failure {
    fn from(text: String) -> Self {
        Self::Message(text)
    }
}

impl From<&str> for Failure {
    fn from(text: &str) -> Self {
        Self::Message(text.to_owned())
    }
}

impl From<DatabaseError> for Failure {
    fn from(error: DatabaseError) -> Self {
        Self::Database(error)
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Message(text) => text.fmt(formatter),
            Self::Database(error) => error.fmt(formatter),
            Self::Refused(refusal) => refusal.fmt(formatter),
        }
    }
}

/// Returns a [`Failure::Message`], formatted as by `format!`.
macro_rules! fail {
    ($($message:tt)*) => {
        return Err($crate::failure::Failure::Message(format!($($message)*)))
    };
}
pub(crate) use fail;
