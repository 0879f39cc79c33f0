//! What the core asks of the shim, each with the type of its answer. `lua/server/effects/` has one function for each.

use std::collections::{BTreeMap, HashMap};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::wire::{Outgoing, or_nothing};
use super::{Effect, InventoryItem, ReportedCharacter, Source};
use crate::sql::Sql;

pub trait Request: Into<Effect> {
    type Answer: DeserializeOwned;
}

macro_rules! requests {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty),* } -> $answer:ty;)*) => {
        #[derive(Serialize)]
        #[serde(tag = "kind", rename_all = "camelCase")]
        pub enum AnyRequest {
            $($name($name)),*
        }

        $(
            $(#[$doc])*
            #[derive(Serialize)]
            #[serde(rename_all = "camelCase")]
            pub struct $name {
                $(pub $field: $type),*
            }

            impl From<$name> for Effect {
                fn from(request: $name) -> Self {
                    Self::Request(AnyRequest::$name(request))
                }
            }

            impl Request for $name {
                type Answer = $answer;
            }
        )*
    };
}

requests! {
    /// Does nothing until its deadline has passed.
    Sleep {} -> ();
    /// Gives the result as JSON text. `purpose` names the query for tests and for whoever reads a trace.
    Query { purpose: &'static str, statement: Sql } -> String;
    Transaction { purpose: &'static str, statements: Vec<Sql> } -> bool;

    /// The file's bytes come beside the answer, if there is such a file, because msgpack would garble them.
    ReadFile { path: String, max_bytes: i32 } -> ();
    /// Replaces the file, atomically.
    WriteFile { path: String, text: String } -> ();
    /// Makes and removes a temporary file beside `path`.
    ProbeFile { path: &'static str } -> ();
    /// Gives the names of the files in a folder of any resource. They are none if there is no such folder.
    ListFolder { resource: String, path: String } -> Vec<String>;
    /// Runs a file's code. Each name in `defined` reads as its own text.
    RunLua { path: &'static str, code: String, defined: Vec<String> } -> LuaResult;

    GetKvp { key: &'static str } -> Option<String>;
    SetKvp { key: &'static str, value: String } -> ();
    /// Gives the name of this resource's folder.
    GetResourceName {} -> String;
    GetConvar { name: &'static str } -> String;
    /// Gives each resource's state, such as `started` or `missing`, by its name.
    ResourceStates { names: Vec<String> } -> HashMap<String, String>;
    /// Posts JSON.
    PostJson { url: String, body: String, user_agent: &'static str } -> HttpAnswer;
    ListPlayers {} -> Vec<Source>;
    /// Finds the players with an account identifier that ends in `suffix`, which is in lower case.
    FindPlayers { suffix: String } -> Vec<PlayerAccount>;
    /// Finds the other players within that many metres.
    ListNeighbours { source: Source, metres: i32 } -> Vec<Neighbour>;
    Echo { value: Outgoing } -> Echoed;
    /// Calls a client's callback, and gives its reply as JSON text.
    AskClient { source: Source, callback: &'static str, request: Outgoing, max_bytes: i32 } -> String;

    /// Loads an adapter into an empty slot, and gives whether it reports events.
    AttachBridge { slot: &'static str, module: String } -> bool;
    ListCharacters { sources: Vec<Source> } -> Vec<PlayerCharacter>;
    /// Gives the weapons, and the other items whose names start with `prefix`, in any letter case.
    ListLabels { slot: &'static str, prefix: &'static str } -> BridgeLabels;
    /// Gives a page of the framework's own list of vehicles. The first is number 1.
    ListFrameworkVehicles { first: i32, count: i32 } -> Vec<ListedVehicle>;
    /// Gives the `Job` of `lua/bridges/types.lua`, or nil.
    DescribeJob { job: String } -> Value;
    /// Sets a job through the framework, if the player still has that character. A `grade` of `false` takes it away.
    /// With `as_main` it becomes the one that they work in, where the framework has room for several.
    SetJob { source: Source, character_id: String, job: String, grade: Outgoing, as_main: bool } -> ();
    /// Sets a callsign in the same way. A `callsign` of `false` clears it.
    SetCallsign { source: Source, character_id: String, callsign: Outgoing } -> ();
    /// Gives whether the framework would save a wrong position for this player, who has yet to spawn.
    IsSpawning { source: Source } -> bool;
    ListItems { source: Source } -> Vec<InventoryItem>;
}

/// The status is 0 if nothing answered. For a failure, `text` has the body inside the server's own words.
#[derive(Deserialize)]
pub struct HttpAnswer {
    pub status: i64,
    pub text: String,
}

#[derive(Deserialize)]
pub struct LuaResult {
    pub returned: Value,
    /// The error, if the code raised one.
    pub raised: Option<String>,
    pub undefined: Option<Vec<UndefinedName>>,
}

/// A name that Lua code read on this line, and never set.
#[derive(Deserialize)]
pub struct UndefinedName {
    pub name: String,
    pub line: i64,
}

#[derive(Deserialize)]
pub struct PlayerAccount {
    pub source: Source,
    pub identifiers: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Neighbour {
    pub source: Source,
    pub is_in_same_bucket: bool,
}

/// A value as Lua received it, and two numbers of Lua's own.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Echoed {
    pub echo: Value,
    #[serde(deserialize_with = "or_nothing")]
    pub largest: Option<u32>,
    #[serde(deserialize_with = "or_nothing")]
    pub whole_float: Option<u32>,
}

#[derive(Deserialize)]
pub struct PlayerCharacter {
    pub source: Source,
    #[serde(deserialize_with = "or_nothing")]
    pub character: Option<ReportedCharacter>,
}

/// A framework's or an inventory's labels, by hash name.
#[derive(Deserialize)]
pub struct BridgeLabels {
    pub weapons: Option<BTreeMap<String, String>>,
    pub items: Option<BTreeMap<String, ListedItem>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ListedItem {
    pub label: String,
    pub is_weapon: bool,
    pub image: Option<String>,
}

#[derive(Deserialize)]
pub struct ListedVehicle {
    pub model: String,
    pub name: Option<String>,
    pub brand: Option<String>,
}
