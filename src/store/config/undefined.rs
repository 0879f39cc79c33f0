//! Lua reads an undefined name, such as `False`, as nil, which looks like a key that was left out.

use std::collections::BTreeSet;

use serde_json::Value;

use super::{PATH, run};
use crate::failure::Outcome;
use crate::host::request::UndefinedName;
use crate::host::{Host, wire};
use crate::rules::setup::config::ConfigProblem;
use crate::text::excerpt;

/// Tracing a name costs another run of the file. With more names than this, the whole file is distrusted.
const TRACED_NAMES: usize = 10;

/// A problem for each undefined name. It affects the keys that change when the file is run with that name defined.
pub async fn problems(host: &Host, code: &str, table: &Value, reads: &[UndefinedName]) -> Outcome<Vec<ConfigProblem>> {
    let names: BTreeSet<_> = reads.iter().map(|read| read.name.clone()).collect();
    let mut problems = Vec::new();
    for (place, name) in names.into_iter().enumerate().take(TRACED_NAMES + 1) {
        let mut affected_keys = vec![String::new()];
        if place < TRACED_NAMES {
            affected_keys = differences("", table, &run(host, code, vec![name.clone()]).await?.returned);
        }
        // The shim reports each name once for a line.
        for UndefinedName { line, .. } in reads.iter().filter(|read| read.name == name) {
            let text = format!("{PATH}:{line}: {} is not defined. {}", excerpt(&name, 60), cure(&name));
            problems.push(ConfigProblem { affected_keys: affected_keys.clone(), text });
        }
    }
    Ok(problems)
}

fn cure(name: &str) -> String {
    match &*name.to_lowercase() {
        "true" | "yes" | "on" => "Write true, in lower case.".to_owned(),
        "false" | "no" | "off" => "Write false, in lower case.".to_owned(),
        _ => format!("If it is text, put it in quotes: '{}'.", excerpt(name, 60)),
    }
}

fn differences(key: &str, left: &Value, right: &Value) -> Vec<String> {
    if left == right {
        return Vec::new();
    }
    if !wire::is_map(left) || !wire::is_map(right) {
        return vec![key.to_lowercase()];
    }
    let names: BTreeSet<_> =
        [left, right].into_iter().filter_map(Value::as_object).flat_map(|table| table.keys().cloned()).collect();
    let within = |name: &String| {
        let inner = if key.is_empty() { name.trim().to_owned() } else { format!("{key}.{}", name.trim()) };
        differences(&inner, &left[name], &right[name])
    };
    names.iter().flat_map(within).collect()
}
