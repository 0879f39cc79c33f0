//! Everything that the core can ask of the shim. `lua/server/effects/` has one function for each.

use serde::Serialize;

use super::Source;
use super::wire::Outgoing;
use crate::sql::Sql;

#[derive(Serialize)]
pub struct Order {
    /// Present when an answer is awaited.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<i32>,
    /// Milliseconds. Present when the effect waits.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deadline: Option<i32>,
    pub effect: Effect,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Effect {
    /// Nothing but its deadline.
    Sleep,
    /// The order is no longer awaited.
    Cancel {
        id: i32,
    },
    /// Ends a command or an export call.
    Reply {
        call: i32,
        value: Outgoing,
    },

    /// Answered with the result as JSON text. `purpose` names the query for tests and for whoever reads a trace.
    Query {
        purpose: &'static str,
        statement: Sql,
    },
    Transaction {
        purpose: &'static str,
        statements: Vec<Sql>,
    },

    /// Answered with bytes, or with no value when there is no such file.
    ReadFile {
        path: &'static str,
        max_bytes: i32,
    },
    /// One part of a file's next contents; `first` discards the parts before it.
    StageFile {
        text: String,
        first: bool,
    },
    /// Replaces the file with the staged parts, atomically.
    CommitFile {
        path: &'static str,
    },
    /// Makes and removes a temporary file beside `path`.
    ProbeFile {
        path: &'static str,
    },
    /// Answered with `{ raised }`, or with `{ returned, undefined }`: each `{ name, line }` that was read and never
    /// set.
    RunLua {
        path: &'static str,
        code: String,
        /// Names that are to read as their own text.
        defined: Vec<String>,
    },

    Print {
        line: String,
    },
    RegisterCommands {
        names: Vec<&'static str>,
    },
    /// A chat command, for anyone.
    RegisterTerminalCommand {
        name: String,
    },
    GetKvp {
        key: &'static str,
    },
    SetKvp {
        key: &'static str,
        value: String,
    },
    GetConvar {
        name: &'static str,
    },
    /// Answered with a map of name to state.
    ResourceStates {
        names: Vec<String>,
    },
    /// Answered with a list of server ids.
    ListPlayers,
    /// Answered with a list of `{ source, identifiers }`: the players with an account identifier that ends in `suffix`,
    /// which is in lower case.
    FindPlayers {
        suffix: String,
    },
    /// Answered with the other players within that many metres.
    ListNeighbours {
        source: Source,
        metres: i32,
    },
    RaiseEvent {
        name: &'static str,
        payload: Outgoing,
    },
    /// Answered with `value` as Lua received it, and numbers of Lua's own.
    Echo {
        value: Outgoing,
    },

    /// Answered with the reply as JSON text.
    AskClient {
        source: Source,
        callback: &'static str,
        request: Outgoing,
        max_bytes: i32,
    },
    TellClient {
        source: Source,
        event: &'static str,
        payload: Outgoing,
    },

    /// Fills an empty slot with an adapter. Answered with what its `attach` returned.
    AttachBridge {
        slot: &'static str,
        module: String,
    },
    DetachBridge {
        slot: &'static str,
    },
    /// Answered with a list of `{ source, character }`.
    ListCharacters {
        sources: Vec<Source>,
    },
    /// Answered with `{ weapons, items }`, each a map of name to label, for names that start with `prefix` in any case.
    ListLabels {
        slot: &'static str,
        prefix: &'static str,
    },
    /// Answered with the framework's definition of a job, or with nothing.
    DescribeJob {
        job: String,
    },
    /// Through the framework's own functions, if the player still has that character. No grade takes the job away.
    SetJob {
        source: Source,
        character_id: String,
        job: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        grade: Option<i32>,
    },
    ListItems {
        source: Source,
    },

    /// Replaces one of the tables that exports read.
    Publish {
        name: &'static str,
        value: Outgoing,
    },
    /// What a player may do (`false`: nothing), and the state bags to set (`false`: clear).
    PublishPlayer {
        source: Source,
        access: Outgoing,
        bags: Outgoing,
    },
    /// One part of the next vehicle table; `first` discards the parts before it.
    StageVehicles {
        hashes: Vec<i32>,
        labels: Vec<String>,
        first: bool,
    },
    SwapVehicles,
}
