//! Lua reads an undefined name, such as `False`, as nil, which looks like a key that was left out.

use serde_json::Value;

use super::{PATH, Problem};
use crate::collections::sorted;
use crate::failure::Outcome;
use crate::host::{Effect, Host};
use crate::text::excerpt;
use crate::wire::Wire;

/// Each costs another run of the file. Past these, all of it is in doubt.
const TRACED_NAMES: usize = 10;

/// A name spoils the keys that change when the file is run again with that name defined.
pub async fn problems(host: &Host, code: &str, table: &Value, reads: &[Value]) -> Outcome<Vec<Problem>> {
    let names = sorted(reads.iter().map(|read| read["name"].text_or_empty()));
    let mut problems = Vec::new();
    for (place, name) in names.iter().enumerate().take(TRACED_NAMES + 1) {
        let mut spoils = vec![String::new()];
        if place < TRACED_NAMES {
            let run = Effect::RunLua { path: PATH, code: code.to_owned(), defined: vec![name.clone()] };
            spoils = differences("", table, &host.ask(run).await?["returned"]);
        }
        let lines = sorted(reads.iter().filter(|read| read["name"] == **name).filter_map(|read| read["line"].int()));
        for line in lines {
            let text = format!("{PATH}:{line}: {} is not defined. {}", excerpt(name, 60), cure(name));
            problems.push(Problem { spoils: spoils.clone(), text });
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
    if !left.is_map() || !right.is_map() {
        return vec![key.to_lowercase()];
    }
    let names = sorted(left.entries().chain(right.entries()).map(|(name, _)| name));
    let within = |name: &String| {
        let inner = if key.is_empty() { name.trim().to_owned() } else { format!("{key}.{}", name.trim()) };
        differences(&inner, &left[name], &right[name])
    };
    names.into_iter().flat_map(within).collect()
}
