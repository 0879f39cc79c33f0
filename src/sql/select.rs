//! Reading text exactly. A result is converted to the connection's charset, so every value is asked for as hex.

use serde_json::Value;

use super::{Name, Part, Sql, sql};

/// Marks a column as hex, and keeps `ORDER BY id` from meaning that hex.
const PREFIX: &str = "hex_";

/// One entry of a `SELECT` list.
pub fn exact(name: &'static str, value: Option<&dyn Part>) -> Sql {
    let hex = value.map(|value| sql!("HEX(CONVERT({} USING utf8mb4))", value));
    sql!("{} AS {}", hex, Name::fixed(name).prefixed(PREFIX))
}

/// A `SELECT` list of names, each with its expression.
pub fn columns(fields: &[(&'static str, &'static str)]) -> Sql {
    Sql::list(fields.iter().map(|(name, value)| exact(name, Some(&Sql::fixed(value)))))
}

/// Gives a row's columns their own names and their text back.
pub fn decode(row: Value) -> Value {
    let Value::Object(cells) = row else { return row };
    let decode_cell = |(name, cell): (String, Value)| match name.strip_prefix(PREFIX) {
        Some(name) => (name.to_owned(), cell.as_str().and_then(text_of).into()),
        None => (name, cell),
    };
    crate::collections::json_map(cells.into_iter().map(decode_cell)).into()
}

/// A connection with `charset=utf8` stores an emoji as two surrogates.
fn text_of(digits: &str) -> Option<String> {
    let bytes = hex::decode(digits).ok()?;
    Some(cesu8::from_cesu8(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes)).into_owned())
}
