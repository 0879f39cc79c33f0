//! A value that does not fit its type, in words that name its place.

use std::fmt;

use serde::de::{self, Expected, Unexpected};

use crate::failure::Failure;
use crate::text::{excerpt, suggest};

#[derive(Debug)]
pub struct Mismatch {
    /// From the innermost field outwards.
    path: Vec<String>,
    complaint: String,
}

impl Mismatch {
    pub fn new(place: &str, complaint: String) -> Self {
        Self { path: Vec::new(), complaint }.within(place)
    }

    /// What the value must be, for a type that wraps another to pass on.
    pub fn wanted(&self) -> &str {
        self.complaint.trim_start_matches("must be ").trim_end_matches('.')
    }

    #[must_use]
    pub(super) fn within(mut self, field: &str) -> Self {
        self.path.push(excerpt(field, 50));
        self
    }
}

impl de::Error for Mismatch {
    /// `wanted` continues the sentence "It must be …".
    fn custom<T: fmt::Display>(wanted: T) -> Self {
        Self { path: Vec::new(), complaint: format!("must be {wanted}.") }
    }

    fn invalid_type(_: Unexpected, wanted: &dyn Expected) -> Self {
        Self::custom(wanted)
    }

    fn invalid_value(_: Unexpected, wanted: &dyn Expected) -> Self {
        Self::custom(wanted)
    }

    fn unknown_variant(_: &str, choices: &'static [&'static str]) -> Self {
        Self::custom(format_args!("one of: {}", choices.join(", ")))
    }

    fn unknown_field(field: &str, choices: &'static [&'static str]) -> Self {
        Self::new(field, format!("cannot be set. {}", suggest(field, choices)))
    }

    fn missing_field(field: &'static str) -> Self {
        Self::new(field, "is missing.".to_owned())
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = crate::text::join(self.path.iter().rev(), ".");
        write!(formatter, "{} {}", if path.is_empty() { "It" } else { &path }, self.complaint)
    }
}

impl std::error::Error for Mismatch {}

impl From<Mismatch> for Failure {
    fn from(mismatch: Mismatch) -> Self {
        mismatch.to_string().into()
    }
}
