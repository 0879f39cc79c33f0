//! The config as of the start or the last `mdt_reload`. Commands read the file again for themselves.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use serde::Serialize;

use crate::host::wire::Outgoing;
use crate::host::{Effect, Host};
use crate::rules::Config;

pub struct Settings {
    host: &'static Host,
    config: RefCell<Rc<Config>>,
}

/// The resources that may call the exports.
#[derive(Serialize)]
struct Callers<'a> {
    everyone: bool,
    listed: HashMap<&'a str, bool>,
    refusal: String,
}

impl Settings {
    pub fn new(host: &'static Host) -> Self {
        Self { host, config: RefCell::default() }
    }

    pub fn get(&self) -> Rc<Config> {
        Rc::clone(&self.config.borrow())
    }

    /// Puts a config to use, and gives the one that it replaces.
    pub fn replace(&self, config: Config) -> Rc<Config> {
        // A list that cannot be read allows nobody: it may have been there to keep someone out.
        let callers = match config.require("exportAllowlist") {
            Ok(()) => Callers {
                everyone: config.export_allowlist.is_empty(),
                listed: config.export_allowlist.iter().map(|name| (name.as_str(), true)).collect(),
                refusal: "This resource is not in exportAllowlist of config.lua.".into(),
            },
            Err(mistake) => Callers {
                everyone: false,
                listed: HashMap::new(),
                refusal: format!("Exports are off because of {mistake}"),
            },
        };
        self.host.emit(Effect::Publish { name: "callers", value: Outgoing::of(&callers) });
        self.config.replace(Rc::new(config))
    }
}
