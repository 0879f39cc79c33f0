//! What the core tells the shim to do without waiting for an answer. `lua/server/effects/` has one function for each.

use serde::Serialize;

use super::Source;
use super::request::AnyRequest;
use super::wire::Outgoing;

/// An effect on its way to the shim.
#[derive(Serialize)]
pub struct Order {
    /// The id that the answer must bring, if one is awaited.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<i32>,
    /// How many milliseconds the answer may take, if it does not come at once.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deadline: Option<i32>,
    pub effect: Effect,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
#[rustfmt::skip]
pub enum Effect {
    /// Says that the order with this id is no longer awaited.
    Cancel { id: i32 },
    /// Ends a command or an export call.
    Reply { call: i32, value: Outgoing },
    Print { line: String },
    RegisterCommands { names: Vec<&'static str> },
    /// Registers a chat command that any player may type.
    RegisterTerminalCommand { name: String },
    RaiseEvent { name: &'static str, payload: Outgoing },
    TellClient { source: Source, event: &'static str, payload: Outgoing },
    DetachBridge { slot: &'static str },
    /// Replaces one of the Lua tables that the exports read.
    Publish { name: &'static str, value: Outgoing },
    /// Sets what a player may do and their state bags. `false` stands for no access, and for a bag to clear.
    PublishPlayer { source: Source, access: Outgoing, bags: Outgoing },
    /// Replaces the table of vehicles. The two lists are in the same order, and a hash may come twice.
    PublishVehicles { hashes: Vec<i32>, labels: Vec<String> },
    #[serde(untagged)]
    Request(AnyRequest),
}
