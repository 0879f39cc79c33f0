//! Everything that the shim can tell the core.

use std::collections::HashMap;

use derive_more::Display;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::wire::or_nothing;

/// A connected player's server id.
#[derive(Clone, Copy, Display, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize, Serialize)]
pub struct Source(pub i32);

impl Source {
    pub const CONSOLE: Self = Self(0);
    pub const EVERYONE: Self = Self(-1);
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
#[rustfmt::skip]
pub enum Input {
    Start { secret: String },
    /// Answers the order with this `id`. One that only had to be done has none of the other fields.
    Answer {
        id: i32,
        #[serde(default)] value: Value,
        error: Option<String>,
        #[serde(default, deserialize_with = "or_nothing")] errno: Option<i64>,
        #[serde(default)] timed_out: bool,
    },
    Command { call: i32, name: String, source: Source, args: Vec<String> },
    Export { call: i32, name: String, caller: Option<String>, args: ExportArguments },
    ResourceChanged { name: String },
    /// A character was loaded or changed. With no `character`, it was unloaded.
    Character {
        source: Source,
        #[serde(default, deserialize_with = "or_nothing")] character: Option<ReportedCharacter>,
        #[serde(default)] is_new: bool,
    },
    /// An export needs the names of the vehicles, and none have been published yet.
    VehiclesWanted {},
    PlayerDropped { source: Source },
    /// `language` is what `GetCurrentLanguage` gives there.
    ClientReady { source: Source, #[serde(default, deserialize_with = "or_nothing")] language: Option<i64> },
    Purchase { source: Source, item: InventoryItem },
    /// `command` is the chat command that was typed, if one was.
    OpenTerminal { source: Source, command: Option<String> },
    /// A client's answer to a screen. The shim has checked only the size of `json`.
    ScreenAnswer { source: Source, token: String, json: String },
    PlateCheck { source: Source, #[serde(default, deserialize_with = "or_nothing")] entity: Option<Entity> },
}

/// An export's arguments. They have names because a Lua list cannot hold a nil.
#[derive(Deserialize)]
pub struct ExportArguments {
    pub first: Value,
    pub second: Value,
    pub third: Value,
}

/// The `Character` of `lua/bridges/types.lua`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ReportedCharacter {
    pub id: String,
    #[serde(deserialize_with = "or_nothing")]
    pub first_name: Option<String>,
    #[serde(deserialize_with = "or_nothing")]
    pub last_name: Option<String>,
    #[serde(deserialize_with = "or_nothing")]
    pub job: Option<String>,
    #[serde(deserialize_with = "or_nothing")]
    pub grades: Option<HashMap<String, i64>>,
    #[serde(deserialize_with = "or_nothing")]
    pub is_on_duty: Option<bool>,
    #[serde(deserialize_with = "or_nothing")]
    pub callsign: Option<String>,
    #[serde(deserialize_with = "or_nothing")]
    pub licences: Option<Vec<String>>,
}

#[derive(Deserialize)]
pub struct InventoryItem {
    #[serde(deserialize_with = "or_nothing")]
    pub name: Option<String>,
    #[serde(deserialize_with = "or_nothing")]
    pub serial: Option<String>,
}

/// What the server itself sees of an entity that a player names.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Entity {
    #[serde(rename = "type")]
    pub kind: i64,
    pub model: i64,
    pub plate: Option<String>,
    pub distance: f64,
    pub bucket: i64,
    pub player_bucket: i64,
}
