//! What Lua, msgpack and oxmysql do to values, absorbed once.
//!
//! Coming in, an empty list may stand for an empty map, a whole float or digits for an integer, a whole number for
//! text, 1 for `true`, and a missing key for nil. Going out there are only strings, booleans and 32-bit integers.

mod mismatch;
mod outgoing;
mod reader;

use serde::de::{Deserialize, DeserializeOwned, Deserializer};
use serde_json::Value;

pub use self::mismatch::{Complaint, Mismatch};
pub use self::outgoing::Outgoing;
pub(super) use self::reader::LenientValue;

pub fn read<T: DeserializeOwned>(value: Value) -> Result<T, Mismatch> {
    Ok(serde_path_to_error::deserialize(LenientValue::new(value))?)
}

/// Reads a field that another resource or a client fills, where junk is as good as nothing.
pub fn or_nothing<'de, D: Deserializer<'de>, T: DeserializeOwned>(deserializer: D) -> Result<Option<T>, D::Error> {
    Ok(Option::deserialize(LenientValue::new(Value::deserialize(deserializer)?)).unwrap_or(None))
}

/// Whether it is a map. An empty list counts, since Lua cannot tell the two apart.
pub fn is_map(value: &Value) -> bool {
    value.is_object() || value.as_array().is_some_and(Vec::is_empty)
}
