//! The server or one client, as a place where resources run.

use std::cell::RefCell;
use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use anyhow::{Result, ensure};

use super::manifest::Manifest;
use super::{PlayerId, Runtime};

const SERVER_TICK: Duration = Duration::from_millis(50);
const CLIENT_FRAME: Duration = Duration::from_millis(16);

/// A resource's folder, and its manifest as it was when the resource last started.
pub struct Resource {
    pub name: String,
    pub path: PathBuf,
    pub manifest: Manifest,
    files_sent_to_clients: RefCell<HashSet<String>>,
}

impl Resource {
    pub fn read(name: &str, path: PathBuf) -> Result<Self> {
        let manifest = Manifest::read(&path)?;
        let sent = manifest.files(&path, &["shared_script", "client_script", "file"]);
        Ok(Self {
            name: name.to_owned(),
            path,
            manifest,
            files_sent_to_clients: RefCell::new(sent.into_iter().collect()),
        })
    }

    /// A resource whose manifest has not been read, because it has never started.
    pub fn unread(name: &str, path: PathBuf) -> Self {
        Self { name: name.to_owned(), path, manifest: Manifest::default(), files_sent_to_clients: RefCell::default() }
    }

    /// Adds a file, as if it had been there when the resource started.
    pub fn add_file(&self, file: &str, contents: &[u8]) -> Result<()> {
        let path = self.path.join(file);
        ensure!(path.starts_with(&self.path) && !file.contains(".."), "it is outside the resource");
        fs::create_dir_all(path.parent().unwrap_or(&self.path))?;
        fs::write(path, contents)?;
        self.files_sent_to_clients.borrow_mut().insert(file.to_owned());
        Ok(())
    }

    pub fn answers_to(&self, name: &str) -> bool {
        self.name == name || self.manifest.values("provide").iter().any(|provided| provided == name)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Stopped,
    Starting,
    Started,
    /// Scripts see `started`. It keeps resources that depend on each other from stopping each other for ever.
    Stopping,
}

pub struct Machine {
    /// `None` on the server.
    pub client: Option<PlayerId>,
    /// In the order in which they last changed state.
    resources: RefCell<Vec<(Rc<Resource>, State)>>,
    pub runtimes: RefCell<Vec<Rc<Runtime>>>,
    /// On a client, the resources whose page has the mouse.
    pub focused: RefCell<HashSet<String>>,
}

impl Machine {
    pub fn new(client: Option<PlayerId>) -> Self {
        Self { client, resources: RefCell::default(), runtimes: RefCell::default(), focused: RefCell::default() }
    }

    pub fn is_client(&self) -> bool {
        self.client.is_some()
    }

    pub fn tick(&self) -> Duration {
        if self.is_client() { CLIENT_FRAME } else { SERVER_TICK }
    }

    /// `Server` or `Client`, as in `onServerResourceStart`.
    pub fn side(&self) -> &'static str {
        if self.is_client() { "Client" } else { "Server" }
    }

    pub fn set_state(&self, resource: &Rc<Resource>, state: State) {
        let mut resources = self.resources.borrow_mut();
        resources.retain(|(known, _)| known.name != resource.name);
        resources.push((resource.clone(), state));
    }

    /// Finds a resource by its own name only.
    pub fn entry(&self, name: &str) -> Option<(Rc<Resource>, State)> {
        self.resources.borrow().iter().find(|(resource, _)| resource.name == name).cloned()
    }

    /// Finds a resource by name, or else a running one that provides that name.
    pub fn resolve(&self, name: &str) -> Option<(Rc<Resource>, State)> {
        let own = self.entry(name);
        if own.as_ref().is_some_and(|(_, state)| *state != State::Stopped) {
            return own;
        }
        let resources = self.resources.borrow();
        resources
            .iter()
            .find(|(resource, state)| *state != State::Stopped && resource.answers_to(name))
            .cloned()
            .or(own)
    }

    pub fn find(&self, name: &str) -> Option<Rc<Resource>> {
        self.resolve(name).map(|(resource, _)| resource)
    }

    pub fn is_started(&self, name: &str) -> bool {
        matches!(self.entry(name), Some((_, State::Started)))
    }

    pub fn started(&self) -> Vec<Rc<Resource>> {
        let resources = self.resources.borrow();
        resources.iter().filter(|(_, state)| *state == State::Started).map(|(resource, _)| resource.clone()).collect()
    }

    pub fn state_name(&self, name: &str) -> &'static str {
        match self.resolve(name).map(|(_, state)| state) {
            None => "missing",
            Some(State::Stopped) => "stopped",
            Some(State::Starting) => "starting",
            Some(State::Started | State::Stopping) => "started",
        }
    }

    pub fn read_file(&self, resource: &str, file: &str) -> Option<Vec<u8>> {
        let resource = self.find(resource)?;
        let file = file.trim_start_matches("./").trim_start_matches('/');
        if !self.is_client() {
            return fs::read(resource.path.join(file)).ok();
        }
        // A client looks in the resource's archive, which falls back on any letter case.
        let sent = resource.files_sent_to_clients.borrow();
        let file = sent.get(file).or_else(|| sent.iter().find(|sent| sent.eq_ignore_ascii_case(file)))?;
        fs::read(resource.path.join(file)).ok()
    }

    pub fn lua_runtime(&self, resource: &str) -> Option<Rc<Runtime>> {
        self.runtimes
            .borrow()
            .iter()
            .find(|runtime| runtime.resource.name == resource && runtime.lua().is_some())
            .cloned()
    }
}
