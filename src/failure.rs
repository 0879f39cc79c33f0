//! Why a job stopped, in words for the owner: the cause, then what to do.

use std::fmt;

/// What went wrong in the database. Told by error number, because servers translate their messages.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trouble {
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
    Other,
}

#[derive(Clone)]
pub struct Failure {
    pub text: String,
    /// Set when the database is the cause.
    pub trouble: Option<Trouble>,
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl From<String> for Failure {
    fn from(text: String) -> Self {
        Self { text, trouble: None }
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
