//! Writes down the SQL that the core sends or prints in these tests, for `tests/mysql8.rs` to judge afterwards.

use std::collections::HashSet;
use std::fs::File;
use std::io::Write;
use std::sync::{LazyLock, Mutex};

/// Each line is a statement, as a JSON string.
const PATH: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/statements.jsonl");

static NOTED: LazyLock<Mutex<(File, HashSet<String>)>> =
    LazyLock::new(|| Mutex::new((File::create(PATH).unwrap(), HashSet::new())));

pub fn note(statements: impl IntoIterator<Item = String>) {
    let (file, seen) = &mut *NOTED.lock().unwrap();
    for statement in statements {
        let line = serde_json::to_string(&statement).unwrap() + "\n";
        if seen.insert(statement) {
            file.write_all(line.as_bytes()).unwrap();
        }
    }
}

/// Some SQL is only ever printed, as an item for the owner to run.
pub fn note_printed(output: &str) {
    let items = output.lines().filter_map(|line| line.strip_prefix("  - "));
    note(items.filter(|item| item.ends_with(';')).map(str::to_owned));
}
