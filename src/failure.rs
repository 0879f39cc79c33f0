//! Why a job stopped, in words for the owner: the cause, then what to do.

use std::fmt;

use crate::host::{DatabaseError, Trouble};

#[derive(Clone)]
pub struct Failure {
    text: String,
    /// Set when the database is the cause.
    pub trouble: Option<Trouble>,
}

impl Failure {
    pub fn of_database(error: &DatabaseError, text: String) -> Self {
        Self { text, trouble: Some(error.trouble) }
    }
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

pub async fn retry_conflicts<T>(attempt: impl AsyncFn() -> Outcome<T>) -> Outcome<T> {
    let mut attempts_left = 4;
    loop {
        attempts_left -= 1;
        match attempt().await {
            Err(failure) if failure.trouble == Some(Trouble::Conflict) && attempts_left > 0 => {}
            outcome => return outcome,
        }
    }
}

macro_rules! fail {
    ($($message:tt)*) => {
        return Err($crate::failure::Failure::from(format!($($message)*)))
    };
}
pub(crate) use fail;
