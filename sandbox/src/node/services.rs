//! What the server does for JavaScript.

use std::time::Duration;

use anyhow::Result;
use serde_json::{Value, json};

use super::protocol::{Call, Notice};
use crate::server::Server;
use crate::stats::Query;

pub fn answer(server: &Server, call: Call, payload: &[u8]) -> Result<Vec<u8>> {
    Ok(match call {
        Call::Invoke { from, reference } => {
            let Some(caller) = server.runtime(from) else { return Ok(Vec::new()) };
            server.on_behalf_of(&caller, || server.call_reference(&caller, &reference, payload)).unwrap_or_default()
        }
        Call::Emit { from, name } => {
            if let Some(caller) = server.runtime(from) {
                server.on_behalf_of(&caller, || server.emit(&server.machine, &name, payload, ""));
            }
            Vec::new()
        }
        Call::Native { name, args } => serde_json::to_vec(&native(server, &name, &args))?,
        Call::Query { resource, method, statements } => {
            let fault = server.record_query(&resource, Query { method, statements });
            let slow_query_ms = server.convars.borrow().integer("mysql_slow_query_warning", false).unwrap_or(200);
            serde_json::to_vec(&json!({ "fault": fault, "slowQueryMs": slow_query_ms }))?
        }
    })
}

fn native(server: &Server, name: &str, args: &[Value]) -> Value {
    let text = |position: usize| args.get(position).and_then(Value::as_str).unwrap_or_default();
    let default = || args.get(1).cloned().unwrap_or_default();
    match name {
        "GetConvar" => server.convars.borrow().text(text(0), false).map_or_else(default, Value::from),
        "GetConvarInt" => server.convars.borrow().integer(text(0), false).map_or_else(default, Value::from),
        "SetConvar" | "SetConvarReplicated" => {
            server.convars.borrow_mut().set(text(0), text(1), name == "SetConvarReplicated");
            Value::Null
        }
        "GetGameTimer" => json!(server.clock.game_timer()),
        "GetResourcePath" => json!(server.machine.find(text(0)).map(|resource| resource.path.clone())),
        "GetResourceState" => json!(server.machine.state_name(text(0))),
        "LoadResourceFile" => {
            json!(server.machine.read_file(text(0), text(1)).map(|bytes| String::from_utf8_lossy(&bytes).into_owned()))
        }
        _ => unreachable!("node/host/globals.js forwards no native called {name}"),
    }
}

pub fn take_notice(server: &Server, notice: Notice) {
    match notice {
        Notice::Print { text } => server.print(&text),
        Notice::ScriptError { text } => server.report_script_error(None, &text),
        Notice::Retain { reference } => server.holds.retain(&reference),
        Notice::HasReleased => server.holds.node_has_released.set(true),
        Notice::Cancel { runtime, timer } => server.agenda.borrow_mut().cancel(runtime, timer),
        Notice::Listen { runtime, name } => {
            if let Some(runtime) = server.runtime(runtime) {
                runtime.listen(name);
            }
        }
        Notice::Schedule { runtime, timer, delay } => {
            if let Some(runtime) = server.runtime(runtime) {
                server.schedule_timer(&runtime, timer, Duration::from_millis(delay), "a JavaScript timer".to_owned());
            }
        }
    }
}
