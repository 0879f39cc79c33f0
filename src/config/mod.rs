//! `config.lua`: its settings, their defaults, and what a mistake in it switches off.

mod reader;
mod settings;
mod undefined;

use serde_json::Value;

use crate::bridges::{Framework, Inventory};
use crate::failure::{Outcome, fail};
use crate::host::{Effect, Host};
use crate::text::excerpt;
use crate::weapons::Target;
use crate::wire::Wire;

const PATH: &str = "config.lua";

pub struct Config {
    pub departments: Vec<Department>,
    pub vehicle_ttl_seconds: i64,
    pub min_vehicles: usize,
    pub auto_register: bool,
    /// Label to lower-case hash name.
    pub aliases: Vec<(String, String)>,
    pub targets: Vec<(String, Target)>,
    pub framework: Choice<Framework>,
    pub inventory: Choice<Inventory>,
    framework_columns: Option<bool>,
    pub export_allowlist: Vec<String>,
    pub problems: Vec<Problem>,
}

#[derive(Clone)]
pub struct Department {
    pub job: String,
    pub kind: String,
    pub title: String,
    /// Title and content.
    pub templates: Vec<(String, String)>,
    /// Title and description.
    pub licenses: Vec<(String, String)>,
}

pub enum Choice<T: 'static> {
    Detect,
    Named(&'static T),
    None,
}

pub struct Problem {
    /// The dotted keys, in lower case, whose values cannot be trusted. An empty one is the whole file.
    spoils: Vec<String>,
    pub text: String,
}

impl Default for Config {
    fn default() -> Self {
        settings::read(&Value::Null)
    }
}

impl Config {
    /// Never fails: what cannot be read takes its default and is listed in `problems`.
    pub async fn load(host: &Host) -> Self {
        match evaluate(host).await {
            Ok((table, undefined)) => {
                let mut config = settings::read(&table);
                config.problems.splice(..0, undefined);
                config
            }
            Err(failure) => {
                let problem = Problem { spoils: vec![String::new()], text: failure.to_string() };
                Self { problems: vec![problem], ..Self::default() }
            }
        }
    }

    /// Fails if a mistake leaves the owner's wish for `key` unknown, for work that must not fall back on a default.
    pub fn require(&self, key: &str) -> Outcome {
        let is_within = |inner: &str, outer: &str| {
            outer.is_empty() || inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        let key = key.to_lowercase();
        let overlaps = |spoiled: &String| is_within(&key, spoiled) || is_within(spoiled, &key);
        match self.problems.iter().find(|problem| problem.spoils.iter().any(overlaps)) {
            Some(problem) => Err(problem.text.clone().into()),
            None => Ok(()),
        }
    }

    /// Fails if a mistake leaves every key unknown.
    pub fn require_readable(&self) -> Outcome {
        let unreadable = self.problems.iter().find(|problem| problem.spoils.iter().any(String::is_empty));
        unreadable.map_or(Ok(()), |problem| Err(problem.text.clone().into()))
    }

    /// `None` if the owner has not said, or not clearly.
    pub fn wants_framework_columns(&self) -> Option<bool> {
        self.framework_columns.filter(|_| self.require("migration").is_ok())
    }

    pub fn is_law(&self, job: &str) -> bool {
        self.department(job).is_some_and(|department| department.kind == "law")
            && self.require(&format!("departments.{job}.type")).is_ok()
    }

    pub fn department(&self, job: &str) -> Option<&Department> {
        self.departments.iter().find(|department| crate::text::same_ignoring_case(&department.job, job))
    }
}

/// The table, and a problem for each undefined name in it.
async fn evaluate(host: &Host) -> Outcome<(Value, Vec<Problem>)> {
    let Some(code) = host.read_text(PATH, 1).await? else { return Ok((Value::Null, Vec::new())) };
    let mut result = host.ask(Effect::RunLua { path: PATH, code: code.clone(), defined: Vec::new() }).await?;
    if let Some(raised) = result["raised"].text() {
        let place = if raised.starts_with(PATH) { "" } else { "config.lua: " };
        let raised = excerpt(&raised, 300);
        fail!("{place}{raised}. Look there and on the line before for a missing comma, quote or bracket.");
    }
    let table = result.take_field("returned");
    if !table.is_map() {
        fail!("{PATH} does not return a table of settings. It should have the form: return {{ ... }}");
    }
    let undefined = undefined::problems(host, &code, &table, result["undefined"].list()).await?;
    Ok((table, undefined))
}
