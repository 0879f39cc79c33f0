//! Each resource's key-value store, written through to a JSON file if there is one.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::PathBuf;

use anyhow::{Context, Result};

#[derive(Clone, Default)]
pub struct Kvp {
    by_resource: BTreeMap<String, BTreeMap<String, String>>,
    file: Option<PathBuf>,
}

impl Kvp {
    /// A file that is missing or empty holds nothing yet.
    pub fn in_file(file: PathBuf) -> Result<Self> {
        let text = match fs::read_to_string(&file) {
            Err(error) if error.kind() == ErrorKind::NotFound => String::new(),
            text => text.with_context(|| format!("cannot read {}", file.display()))?,
        };
        let json = if text.trim().is_empty() { "{}" } else { &text };
        let by_resource =
            serde_json::from_str(json).with_context(|| format!("{} is not a KVP file", file.display()))?;
        let kvp = Self { by_resource, file: Some(file) };
        kvp.save()?;
        Ok(kvp)
    }

    pub fn get(&self, resource: &str, key: &str) -> Option<String> {
        self.by_resource.get(resource)?.get(key).cloned()
    }

    pub fn entries(&self, resource: &str) -> BTreeMap<String, String> {
        self.by_resource.get(resource).cloned().unwrap_or_default()
    }

    /// `None` deletes the key.
    pub fn set(&mut self, resource: &str, key: &str, value: Option<&str>) -> Result<()> {
        let entries = self.by_resource.entry(resource.to_owned()).or_default();
        match value {
            Some(value) => entries.insert(key.to_owned(), value.to_owned()),
            None => entries.remove(key),
        };
        self.save()
    }

    fn save(&self) -> Result<()> {
        let Some(file) = &self.file else { return Ok(()) };
        fs::write(file, serde_json::to_string_pretty(&self.by_resource)? + "\n")
            .with_context(|| format!("cannot write {}", file.display()))
    }
}
