//! What the sandbox measures about a resource.

use std::time::Duration;

/// What a resource has done since the sandbox booted or its statistics were reset. A restart does not reset them.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    /// Its oxmysql calls, in the order it made them. Each is one round trip, even a transaction.
    pub queries: Vec<Query>,
    /// Calls into its own JavaScript through an export or another function reference.
    pub js_calls: u64,
    /// The longest that it held the server's thread, counting whatever it called.
    pub longest_stretch: Stretch,
    /// How long each of its server scripts took to load.
    pub script_loads: Vec<Stretch>,
    /// The most that its server Lua held, garbage included, whenever it called out or returned.
    pub peak_lua_bytes: usize,
    /// The network events that its client scripts sent.
    pub client_events_sent: u64,
    /// The size of those events, names included.
    pub client_bytes_sent: usize,
}

/// One call to oxmysql.
#[derive(Clone, Debug)]
pub struct Query {
    /// `query`, `single`, `scalar`, `insert`, `update` or `transaction`.
    pub method: String,
    /// The SQL with its placeholders: one statement, unless the call is a transaction.
    pub statements: Vec<String>,
}

impl Query {
    pub fn is_transaction(&self) -> bool {
        self.method == "transaction"
    }

    pub fn contains(&self, sql_fragment: &str) -> bool {
        self.statements.iter().any(|statement| statement.contains(sql_fragment))
    }
}

/// An uninterrupted run on the server's thread, in real time.
#[derive(Clone, Debug, Default)]
pub struct Stretch {
    pub duration: Duration,
    pub what: String,
    /// How many of [`Stats::queries`] had been made when it began. The last of those is usually what it answers.
    pub queries_before: usize,
}

/// What a resource has left running, each named by where it was defined.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Activity {
    /// Threads that have not finished, whether they sleep or await.
    pub server_threads: Vec<String>,
    /// Timeouts, and the wake-ups of sleeping threads.
    pub server_timers: Vec<String>,
    pub client_threads: Vec<String>,
    pub client_timers: Vec<String>,
}

impl Activity {
    pub fn is_idle(&self) -> bool {
        *self == Self::default()
    }
}

/// What a resource holds on the server after a full collection.
#[derive(Clone, Copy, Debug)]
pub struct Memory {
    pub lua_bytes: usize,
    /// The memory of its latest WebAssembly instance, which never shrinks.
    pub wasm_bytes: usize,
}
