//! What Lua, msgpack and oxmysql do to values, absorbed once.
//!
//! Coming in, an empty list may stand for an empty map, a whole float or digits for an integer, a whole number for
//! text, 1 for `true`, and a missing key for nil. Going out there are only strings, booleans and 32-bit integers.

mod mismatch;
mod outgoing;
mod reader;

use serde::de::{Deserialize, DeserializeOwned, Deserializer};
use serde_json::Value;

pub use self::mismatch::Mismatch;
pub use self::outgoing::Outgoing;
pub(super) use self::reader::{Fields, LenientValue};

pub fn read<T: DeserializeOwned>(value: Value) -> Result<T, Mismatch> {
    T::deserialize(LenientValue::new(value))
}

/// Reads the variant `name` of an enum, whose fields are `arguments` in their order.
pub fn read_call<T: DeserializeOwned>(name: String, arguments: Vec<Value>) -> Result<T, Mismatch> {
    T::deserialize(reader::Variant::positional(name, arguments))
}

/// For a field that another resource or a client fills, where junk is as good as nothing.
pub fn or_nothing<'de, D: Deserializer<'de>, T: DeserializeOwned>(deserializer: D) -> Result<Option<T>, D::Error> {
    Ok(read(Value::deserialize(deserializer)?).unwrap_or(None))
}

/// Lua cannot tell an empty map from an empty list.
pub fn is_map(value: &Value) -> bool {
    value.is_object() || value.as_array().is_some_and(Vec::is_empty)
}
