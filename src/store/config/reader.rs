//! Typed reads of the config table, which note each mistake with its key and carry on.

use std::cell::RefCell;

use serde_json::Value;

use super::PATH;
use crate::host::wire;
use crate::rules::setup::config::ConfigProblem;
use crate::text::{GARBLED, excerpt, is_garbled, length, likely, suggest};

/// One place in the table. A key that is not set reads as `None` without complaint.
pub struct Setting<'a> {
    key: String,
    value: &'a Value,
    problems: &'a RefCell<Vec<ConfigProblem>>,
}

impl<'a> Setting<'a> {
    pub fn root(value: &'a Value, problems: &'a RefCell<Vec<ConfigProblem>>) -> Self {
        Self { key: String::new(), value, problems }
    }

    pub fn is_set(&self) -> bool {
        !self.value.is_null()
    }

    pub fn is_text(&self) -> bool {
        self.value.is_string()
    }

    pub fn reject<T>(&self, complaint: &str) -> Option<T> {
        let text = format!("{PATH}: {} {complaint}", excerpt(&self.key, 120));
        self.problems.borrow_mut().push(ConfigProblem { affected_keys: vec![self.key.to_lowercase()], text });
        None
    }

    /// The settings named `keys`, in that order. Any other key is reported.
    pub fn fields<const N: usize>(&self, keys: [&str; N]) -> [Self; N] {
        for (key, setting) in self.entries() {
            if !keys.contains(&key) {
                let text = format!("{PATH}: {} is not a setting. {}", excerpt(&setting.key, 120), suggest(key, &keys));
                // The key that was meant is not set, and its default may be the opposite of what was wanted.
                let meant = likely(key, &keys).filter(|meant| self.value[meant].is_null());
                let affected_keys =
                    meant.map(|meant| self.child(meant, &Value::Null).key.to_lowercase()).into_iter().collect();
                self.problems.borrow_mut().push(ConfigProblem { affected_keys, text });
            }
        }
        keys.map(|key| self.child(key, &self.value[key]))
    }

    pub fn entries(&self) -> Vec<(&'a str, Self)> {
        self.expect(wire::is_map(self.value).then_some(()), "a table of the form { name = value }");
        self.value
            .as_object()
            .into_iter()
            .flatten()
            .map(|(key, value)| (key.trim(), self.child(key.trim(), value)))
            .collect()
    }

    pub fn items(&self) -> Vec<Self> {
        let items = self.expect(self.value.as_array(), "a list of the form { first, second }");
        items.into_iter().flatten().zip(1_usize..).map(|(value, place)| self.child(&place.to_string(), value)).collect()
    }

    pub fn text(&self, max_characters: usize) -> Option<String> {
        let text = self.expect(self.value.as_str(), "text in quotes")?.trim();
        if is_garbled(text) {
            return self.reject(GARBLED);
        }
        if length(text) > max_characters {
            return self.reject(&format!("is too long. Shorten it to {max_characters} characters."));
        }
        Some(text.to_owned())
    }

    pub fn required_text(&self, max_characters: usize) -> Option<String> {
        if !self.is_set() {
            return self.reject("is missing. Add it.");
        }
        let text = self.text(max_characters)?;
        if text.is_empty() { self.reject("is empty. Fill it in.") } else { Some(text) }
    }

    /// One of `choices`, in any letter case. Empty text counts as not set.
    pub fn choice(&self, choices: &[&'static str]) -> Option<&'static str> {
        let text = self.text(100).filter(|text| !text.is_empty())?;
        let found = choices.iter().copied().find(|choice| choice.eq_ignore_ascii_case(&text));
        found.or_else(|| self.reject(&format!("cannot be \"{text}\". {}", suggest(&text, choices))))
    }

    pub fn count(&self) -> Option<i64> {
        let count = wire::read::<i64>(self.value.clone()).ok().filter(|count| *count >= 0);
        self.expect(count, "a whole number, 0 or more")
    }

    pub fn flag(&self) -> Option<bool> {
        self.expect(self.value.as_bool(), "true or false, without quotes")
    }

    /// The same, for a setting that may also be a table.
    pub fn switch(&self) -> Option<bool> {
        self.value.as_bool()
    }

    pub fn number(&self) -> Option<f64> {
        self.expect(self.value.as_f64(), "a number")
    }

    pub fn vector(&self) -> Option<[f64; 3]> {
        self.expect(self.as_vector(), "three numbers, as in vec3(441.0, -981.0, 30.7)")
    }

    /// The same, for a setting that may also be something else.
    pub fn as_vector(&self) -> Option<[f64; 3]> {
        let axis = |name: &str, place: usize| self.value.get(name).or(self.value.get(place))?.as_f64();
        Some([axis("x", 0)?, axis("y", 1)?, axis("z", 2)?])
    }

    fn expect<T>(&self, found: Option<T>, wanted: &str) -> Option<T> {
        if found.is_none() && self.is_set() { self.reject(&format!("must be {wanted}.")) } else { found }
    }

    fn child(&self, key: &str, value: &'a Value) -> Self {
        let key = if self.key.is_empty() { key.to_owned() } else { format!("{}.{key}", self.key) };
        Self { key, value, problems: self.problems }
    }
}
