//! The imitation of FXServer and its clients, all on one thread.
//!
//! Scripts call back in while the server is calling them, so its parts are in cells, and none stays borrowed across a
//! call into a script.

mod acl;
mod agenda;
mod arguments;
mod clock;
mod commands;
mod console;
mod convars;
mod event_loop;
mod events;
mod kvp;
mod lifecycle;
mod machine;
mod manifest;
mod network;
mod players;
mod references;
mod runtime;
mod state_bags;

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::path::PathBuf;
use std::rc::{Rc, Weak};

use anyhow::Result;

pub use self::agenda::TimerId;
pub use self::arguments::split_arguments;
pub use self::commands::Invoker;
pub use self::console::{Colours, Console};
pub use self::event_loop::Progress;
pub use self::kvp::Kvp;
pub use self::machine::{Machine, Resource};
pub use self::players::{Player, PlayerId};
pub use self::references::Hold;
pub use self::runtime::{Runtime, RuntimeId};
use crate::database::Connection;
use crate::faults::{Fault, PlannedFault};
use crate::game::Game;
use crate::node::{NodeInUse, Request};
use crate::stats::{Query, Stats};

pub struct Server {
    this: Weak<Self>,
    pub node: NodeInUse,
    pub database: RefCell<Connection>,
    pub console: RefCell<Console>,
    pub clock: clock::Clock,
    pub agenda: RefCell<agenda::Agenda>,
    pub machine: Rc<Machine>,
    pub players: RefCell<BTreeMap<PlayerId, Rc<Player>>>,
    pub game: RefCell<Game>,
    pub convars: RefCell<convars::Convars>,
    pub kvp: RefCell<Kvp>,
    pub acl: RefCell<acl::Acl>,
    pub holds: Rc<references::Holds>,
    pub stats: RefCell<HashMap<String, Stats>>,
    pub planned_faults: RefCell<Vec<PlannedFault>>,
    pub script_errors: RefCell<Vec<String>>,
    /// The status and body for each of the next HTTP requests.
    pub http_answers: RefCell<VecDeque<(u16, String)>>,
    /// Where `ensure` looks for a resource that is not installed yet.
    search_folders: Vec<PathBuf>,
    commands: RefCell<HashMap<String, RuntimeId>>,
    state_bags: RefCell<state_bags::StateBags>,
    runtimes: RefCell<HashMap<RuntimeId, Rc<Runtime>>>,
    last_runtime_id: Cell<RuntimeId>,
    call_stack: RefCell<Vec<Rc<Runtime>>>,
    failure: RefCell<Option<anyhow::Error>>,
    has_crashed: Cell<bool>,
}

impl Server {
    pub fn new(
        node: NodeInUse,
        database: Connection,
        console: Console,
        kvp: Kvp,
        search_folders: Vec<PathBuf>,
    ) -> Rc<Self> {
        Rc::new_cyclic(|this| Self {
            this: this.clone(),
            node,
            database: RefCell::new(database),
            console: RefCell::new(console),
            clock: clock::Clock::default(),
            agenda: RefCell::default(),
            machine: Rc::new(Machine::new(None)),
            players: RefCell::default(),
            game: RefCell::default(),
            convars: RefCell::default(),
            kvp: RefCell::new(kvp),
            acl: RefCell::default(),
            holds: Rc::default(),
            stats: RefCell::default(),
            planned_faults: RefCell::default(),
            script_errors: RefCell::default(),
            http_answers: RefCell::default(),
            search_folders,
            commands: RefCell::default(),
            state_bags: RefCell::default(),
            runtimes: RefCell::default(),
            last_runtime_id: Cell::default(),
            call_stack: RefCell::default(),
            failure: RefCell::default(),
            has_crashed: Cell::new(false),
        })
    }

    pub fn downgrade(&self) -> Weak<Self> {
        self.this.clone()
    }

    /// No script runs again. Node's connections close with it, so the database rolls back what they had open.
    pub fn crash(&self) {
        self.has_crashed.set(true);
        self.node.kill();
        self.agenda.take();
    }

    pub fn has_crashed(&self) -> bool {
        self.has_crashed.get()
    }

    pub fn print(&self, line: &str) {
        self.console.borrow_mut().write(None, &format!("{line}\n"));
    }

    pub fn report_script_error(&self, client: Option<PlayerId>, report: &str) {
        self.console.borrow_mut().write(client, &format!("^1SCRIPT ERROR: {report}^7\n"));
        self.script_errors.borrow_mut().push(report.to_owned());
    }

    /// Keeps a failure of the sandbox itself for the event loop to return, since a script in between could swallow it.
    pub fn or_fail<T>(&self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.failure.replace(self.failure.take().or(Some(error)))).ok()
    }

    pub fn call_node(&self, request: &Request, payload: &[u8]) -> Option<Vec<u8>> {
        self.or_fail(self.node.call(self, request, payload))
    }

    pub fn record(&self, resource: &str, update: impl FnOnce(&mut Stats)) {
        update(self.stats.borrow_mut().entry(resource.to_owned()).or_default());
    }

    fn queries_made(&self, resource: &str) -> usize {
        self.stats.borrow().get(resource).map_or(0, |stats| stats.queries.len())
    }

    /// Counts an oxmysql call, and returns the fault that is planned for it.
    pub fn record_query(&self, resource: &str, query: Query) -> Option<Fault> {
        let mut fault = None;
        if resource == crate::RESOURCE {
            let mut planned = self.planned_faults.borrow_mut();
            fault = planned.extract_if(.., |plan| plan.strikes(&query)).last().map(|plan| plan.fault);
        }
        self.record(resource, |stats| stats.queries.push(query));
        fault
    }
}
