//! Sends awkward values to Lua as JSON and gets them back through msgpack, to check that none is changed on the way.

use serde_json::{Value, json};

use crate::failure::{Outcome, fail};
use crate::host::Host;
use crate::host::request::Echo;
use crate::host::wire::Outgoing;

pub async fn check(host: &Host) -> Outcome {
    let sent = json!({
        "empty text": "",
        "digits": "00123",
        "unicode": "Übermacht Ж 車 🚓",
        "control characters": "a\0b\r\n^1\"'\\?",
        "false": false,
        "integers": [0, -1, i32::MAX, i32::MIN],
        "empty list": [],
        "empty map": {},
        "numeric keys": { "1": "a", "3": "b" },
        "nesting": [[{ "a": [true] }]],
    });
    let answer = host.ask(Echo { value: Outgoing::of(&sent) }).await?;
    let mut altered: Vec<_> = sent
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(name, value)| !survived(value, &answer.echo[name]))
        .map(|(name, _)| name.as_str())
        .collect();
    if answer.largest != Some(u32::MAX) || answer.whole_float != Some(3) {
        altered.push("Lua's numbers");
    }
    if !altered.is_empty() {
        fail!(
            "Some values change on their way between Lua and WASM ({}). Update FXServer, and report this line.",
            altered.join(", ")
        );
    }
    Ok(())
}

fn survived(sent: &Value, received: &Value) -> bool {
    sent == received
        || (sent.as_object().is_some_and(serde_json::Map::is_empty) && received.as_array().is_some_and(Vec::is_empty))
}
