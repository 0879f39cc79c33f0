//! A value that does not fit its type, in words that name its place.

use std::fmt;

use serde::de::{self, Expected, Unexpected};
use serde_path_to_error::Segment;
use strum::Display;

use crate::failure::Failure;
use crate::text::{excerpt, suggest};

#[derive(Debug)]
pub struct Mismatch {
    /// The keys that lead to the value, from the outermost.
    pub path: Vec<String>,
    pub complaint: Complaint,
}

/// What is wrong with a value. It continues a sentence that begins with the value's name.
#[derive(Debug, Display)]
pub enum Complaint {
    #[strum(to_string = "must be {0}.")]
    MustBe(String),
    #[strum(to_string = "cannot be set. {suggestion}")]
    UnknownKey { suggestion: String },
    #[strum(to_string = "is missing.")]
    Missing,
}

impl std::error::Error for Complaint {}

impl de::Error for Complaint {
    /// `wanted` continues the sentence "It must be …".
    fn custom<T: fmt::Display>(wanted: T) -> Self {
        Self::MustBe(wanted.to_string())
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
        Self::UnknownKey { suggestion: suggest(field, choices) }
    }

    fn missing_field(_: &'static str) -> Self {
        Self::Missing
    }
}

impl From<serde_path_to_error::Error<Complaint>> for Mismatch {
    fn from(error: serde_path_to_error::Error<Complaint>) -> Self {
        let key = |segment: &Segment| if let Segment::Map { key } = segment { Some(excerpt(key, 50)) } else { None };
        Self { path: error.path().iter().filter_map(key).collect(), complaint: error.into_inner() }
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = if self.path.is_empty() { "It".to_owned() } else { self.path.join(".") };
        write!(formatter, "{name} {}", self.complaint)
    }
}

impl From<Mismatch> for Failure {
    fn from(mismatch: Mismatch) -> Self {
        mismatch.to_string().into()
    }
}
