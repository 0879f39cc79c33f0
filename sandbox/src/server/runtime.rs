//! One resource's scripts in one language on one machine, and the calls that enter them.

use std::cell::{OnceCell, RefCell};
use std::collections::HashSet;
use std::rc::Rc;
use std::time::Instant;

use anyhow::{Result, ensure};
use mlua::{BString, FromLuaMulti, IntoLuaMulti};

use super::{Machine, Resource, Server, TimerId};
use crate::lua::LuaState;
use crate::node::Request;
use crate::stats::Stretch;

pub type RuntimeId = u32;

/// Says what a call into a script is for. It is asked only when the call turns out to be the longest so far.
pub type Label<'a> = &'a dyn Fn() -> String;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Lua,
    JavaScript,
}

impl Language {
    /// FXServer looks for the extension anywhere in the name.
    pub fn of(script: &str) -> Option<Self> {
        [(".js", Self::JavaScript), (".lua", Self::Lua)]
            .into_iter()
            .find_map(|(extension, language)| script.contains(extension).then_some(language))
    }
}

pub struct Runtime {
    pub id: RuntimeId,
    pub resource: Rc<Resource>,
    pub machine: Rc<Machine>,
    /// Timers set since the server last called in: the only ones that Lua's `ClearTimeout` can reach.
    pub fresh_timers: RefCell<HashSet<TimerId>>,
    lua: OnceCell<LuaState>,
    events: RefCell<HashSet<String>>,
}

impl Runtime {
    pub fn lua(&self) -> Option<&LuaState> {
        self.lua.get()
    }

    pub fn language(&self) -> Language {
        if self.lua().is_some() { Language::Lua } else { Language::JavaScript }
    }

    pub fn listen(&self, event: String) {
        self.events.borrow_mut().insert(event);
    }

    pub fn listens_to(&self, event: &str) -> bool {
        self.events.borrow().contains(event)
    }

    fn is_part_of_same_resource(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.resource, &other.resource) && Rc::ptr_eq(&self.machine, &other.machine)
    }
}

impl Server {
    /// `None` once the runtime's resource has stopped.
    pub fn runtime(&self, id: RuntimeId) -> Option<Rc<Runtime>> {
        self.runtimes.borrow().get(&id).cloned()
    }

    pub fn runtimes_of(&self, resource: &str) -> Vec<Rc<Runtime>> {
        self.runtimes.borrow().values().filter(|runtime| runtime.resource.name == resource).cloned().collect()
    }

    pub(super) fn create_runtime(
        &self,
        machine: &Rc<Machine>,
        resource: &Rc<Resource>,
        language: Language,
    ) -> Result<Rc<Runtime>> {
        self.last_runtime_id.update(|id| id + 1);
        let runtime = Rc::new(Runtime {
            id: self.last_runtime_id.get(),
            resource: resource.clone(),
            machine: machine.clone(),
            fresh_timers: RefCell::default(),
            lua: OnceCell::new(),
            events: RefCell::default(),
        });
        if language == Language::Lua {
            let state = LuaState::new(self, &runtime)?;
            runtime.lua.get_or_init(|| state);
        } else {
            ensure!(!machine.is_client(), "{} has client JavaScript, which is not imitated", resource.name);
            let path = resource.path.to_string_lossy();
            self.node.call(
                self,
                &Request::Start { runtime: runtime.id, resource: &resource.name, path: &path },
                &[],
            )?;
        }
        self.runtimes.borrow_mut().insert(runtime.id, runtime.clone());
        machine.runtimes.borrow_mut().push(runtime.clone());
        Ok(runtime)
    }

    pub(super) fn destroy_runtimes(&self, machine: &Machine, is_doomed: impl Fn(&Runtime) -> bool) {
        let doomed: Vec<_> = machine.runtimes.borrow_mut().extract_if(.., |runtime| is_doomed(runtime)).collect();
        for runtime in doomed {
            self.runtimes.borrow_mut().remove(&runtime.id);
            self.agenda.borrow_mut().cancel_all(runtime.id);
            self.commands.borrow_mut().retain(|_, owner| *owner != runtime.id);
            if runtime.language() == Language::JavaScript {
                self.call_node(&Request::Stop { runtime: runtime.id }, &[]);
            }
        }
    }

    /// The resource whose script called the one that is running.
    pub fn invoking_resource(&self) -> Option<String> {
        self.call_stack.borrow().iter().nth_back(1).map(|caller| caller.resource.name.clone())
    }

    /// Runs `call` with `runtime` as the running script, which JavaScript that woke by itself is not known to be.
    pub fn on_behalf_of<T>(&self, runtime: &Rc<Runtime>, call: impl FnOnce() -> T) -> T {
        let is_running = self.call_stack.borrow().last().is_some_and(|running| running.id == runtime.id);
        if is_running { call() } else { self.enter(runtime, &|| "asynchronous JavaScript".to_owned(), call) }
    }

    fn enter<T>(&self, runtime: &Rc<Runtime>, label: Label, call: impl FnOnce() -> T) -> T {
        let is_nested = self.call_stack.borrow().iter().any(|outer| outer.is_part_of_same_resource(runtime));
        self.call_stack.borrow_mut().push(runtime.clone());
        let queries_before = self.queries_made(&runtime.resource.name);
        let started = Instant::now();
        let result = call();
        let duration = started.elapsed();
        self.call_stack.borrow_mut().pop();
        runtime.fresh_timers.borrow_mut().clear();

        self.sample_lua_memory(runtime);
        if !is_nested && !runtime.machine.is_client() {
            self.record(&runtime.resource.name, |stats| {
                if duration > stats.longest_stretch.duration {
                    stats.longest_stretch = Stretch { duration, what: label(), queries_before };
                }
            });
        }
        result
    }

    pub fn sample_lua_memory(&self, runtime: &Runtime) {
        if let Some(state) = runtime.lua().filter(|_| !runtime.machine.is_client()) {
            let used = state.used_bytes();
            self.record(&runtime.resource.name, |stats| stats.peak_lua_bytes = stats.peak_lua_bytes.max(used));
        }
    }

    /// Calls one of the functions that the files in `runtime/` put in their `runtime` table.
    pub fn call_lua<R: FromLuaMulti>(
        &self,
        runtime: &Rc<Runtime>,
        label: Label,
        hook: &str,
        args: impl IntoLuaMulti,
    ) -> Option<R> {
        let state = runtime.lua()?;
        let result = self.enter(runtime, label, || state.call(hook, args));
        result.map_err(|error| self.report_script_error(runtime.machine.client, &error.to_string())).ok()
    }

    pub(super) fn call_js(
        &self,
        runtime: &Rc<Runtime>,
        label: Label,
        request: &Request,
        payload: &[u8],
    ) -> Option<Vec<u8>> {
        self.enter(runtime, label, || self.call_node(request, payload))
    }

    /// The resource whose script is running, which is the invoker of whatever is called next.
    pub(super) fn running_resource(&self) -> Option<String> {
        self.call_stack.borrow().last().map(|running| running.resource.name.clone())
    }

    pub(super) fn load_script(&self, runtime: &Rc<Runtime>, file: &str, code: &[u8]) {
        let label = || format!("loading {file}");
        match runtime.language() {
            Language::Lua => drop(self.call_lua::<()>(runtime, &label, "load", (file, BString::from(code)))),
            Language::JavaScript => {
                self.call_js(runtime, &label, &Request::Load { runtime: runtime.id, file }, code);
            }
        }
    }

    pub(super) fn wake(&self, runtime: &Rc<Runtime>, timer: TimerId, origin: &str) {
        let label = || format!("a timer of {origin}");
        match runtime.language() {
            Language::Lua => drop(self.call_lua::<()>(runtime, &label, "wake", timer)),
            Language::JavaScript => {
                self.call_js(runtime, &label, &Request::Wake { runtime: runtime.id, timer }, &[]);
            }
        }
    }
}

// A machine and its runtimes own each other.
impl Drop for Server {
    fn drop(&mut self) {
        for runtime in self.runtimes.get_mut().values() {
            runtime.machine.runtimes.take();
        }
    }
}
