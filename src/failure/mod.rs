//! Why a piece of work stopped. A failure keeps its parts, and only its `Display` puts them into words.

mod database;
mod refusal;

use derive_more::{Display, From};

pub use self::database::{DatabaseError, DatabaseProblem, NO_DATABASE, Saved};
pub use self::refusal::Refusal;

#[derive(Clone, Debug, Display, From)]
pub enum Failure {
    /// A whole message for the owner: the cause, then what to do.
    #[from(String, &str)]
    Message(String),
    #[from]
    Database(DatabaseError),
    #[from]
    Refused(Refusal),
}

pub type Outcome<T = ()> = Result<T, Failure>;

/// The outcome of a query, for a caller that may want to tell one database error from another.
pub type Queried<T = ()> = Result<T, DatabaseError>;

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

/// Returns a [`Failure::Message`], formatted as by `format!`.
macro_rules! fail {
    ($($message:tt)*) => {
        return Err($crate::failure::Failure::Message(format!($($message)*)))
    };
}
pub(crate) use fail;

#[cfg(test)]
mod tests;
