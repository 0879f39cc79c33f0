//! Values on their way to Lua.

use serde::Serialize;
use serde_json::Value;

/// A value that reaches Lua unchanged: a null is left out, and a number past 32 bits becomes its digits.
#[derive(Clone, PartialEq, Serialize)]
pub struct Outgoing(Value);

impl Outgoing {
    /// A value that is null as a whole becomes `false`.
    pub fn of(value: &impl Serialize) -> Self {
        let mut value = serde_json::to_value(value).ok().filter(|value| !value.is_null()).unwrap_or(Value::Bool(false));
        narrow(&mut value);
        Self(value)
    }
}

fn narrow(value: &mut Value) {
    let keep = |item: &mut Value| {
        narrow(item);
        !item.is_null()
    };
    match value {
        Value::Number(number) if number.as_i64().is_none_or(|number| i32::try_from(number).is_err()) => {
            *value = number.to_string().into();
        }
        Value::Array(items) => items.retain_mut(keep),
        Value::Object(entries) => entries.retain(|_, item| keep(item)),
        Value::Null | Value::Bool(_) | Value::Number(_) | Value::String(_) => {}
    }
}
