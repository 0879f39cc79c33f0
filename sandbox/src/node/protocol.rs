//! The messages between this process and Node. Each is a JSON header and a payload of bytes, usually msgpack.

use serde::{Deserialize, Serialize};

use crate::server::{RuntimeId, TimerId};

/// To Node. `node/host/main.js` answers these.
#[derive(Serialize)]
#[serde(tag = "op", rename_all = "camelCase")]
pub enum Request<'a> {
    Start { runtime: RuntimeId, resource: &'a str, path: &'a str },
    Stop { runtime: RuntimeId },
    Load { runtime: RuntimeId, file: &'a str },
    Event { runtime: RuntimeId, name: &'a str, source: &'a str, invoker: Option<&'a str> },
    Wake { runtime: RuntimeId, timer: TimerId },
    CallReference { runtime: RuntimeId, index: u64, invoker: Option<&'a str> },
    ForgetReference { runtime: RuntimeId, index: u64 },
    TakeReleased,
    CollectGarbage,
    WasmMemory { resource: &'a str },
    TrapWasm { resource: &'a str },
    RefuseWrites { refuse: bool },
    ReleaseQueries,
    Reset,
    Turn,
    Return,
}

/// From Node.
#[derive(Deserialize)]
#[serde(tag = "op", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Message {
    Return,
    WantTurn,
    Idle {
        rings_answered: u64,
    },
    #[serde(untagged)]
    Call(Call),
    #[serde(untagged)]
    Notice(Notice),
}

/// A message whose sender waits for the result.
#[derive(Deserialize)]
#[serde(tag = "op", rename_all = "camelCase")]
pub enum Call {
    Invoke { from: RuntimeId, reference: String },
    Emit { from: RuntimeId, name: String },
    Native { name: String, args: Vec<serde_json::Value> },
    Query { resource: String, method: String, statements: Vec<String> },
}

/// A message that needs no answer.
#[derive(Deserialize)]
#[serde(tag = "op", rename_all = "camelCase")]
pub enum Notice {
    Print { text: String },
    ScriptError { text: String },
    Listen { runtime: RuntimeId, name: String },
    Retain { reference: String },
    HasReleased,
    Schedule { runtime: RuntimeId, timer: TimerId, delay: u64 },
    Cancel { runtime: RuntimeId, timer: TimerId },
}
