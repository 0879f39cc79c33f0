//! A booted server, as a test or the prompt drives it.

use std::cell::{Ref, RefCell};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::cleanup::Scratch;
use crate::faults::PlannedFault;
use crate::node::Request;
use crate::server::{Kvp, Progress, Server};
use crate::{Activity, Builder, Fault, Memory, RESOURCE, Rows, Stats, lines};

/// When [`Sandbox::run_until`] gives up, on the simulated clock and on the real one.
const SIMULATED_PATIENCE: Duration = Duration::from_hours(1);
const REAL_PATIENCE: Duration = Duration::from_mins(5);

/// A running server. Dropping it lets go of its Node process and deletes its copy of the resource.
pub struct Sandbox {
    server: Rc<Server>,
    resource_dir: PathBuf,
    sample_identifier: &'static str,
    boot_output: String,
    _scratch: Scratch,
}

/// Running lines.
impl Sandbox {
    pub fn builder(database_url: &str) -> Builder {
        Builder::new(database_url)
    }

    pub(crate) fn new(
        server: Rc<Server>,
        resource_dir: PathBuf,
        sample_identifier: &'static str,
        scratch: Scratch,
    ) -> Self {
        let boot_output = server.console.borrow_mut().take();
        Self { server, resource_dir, sample_identifier, boot_output, _scratch: scratch }
    }

    /// Runs a line until its work is done, and returns what has been printed since output was last returned.
    #[track_caller]
    pub fn run(&mut self, line: &str) -> String {
        self.start(line);
        self.finish()
    }

    /// Begins a line and returns at once. Several lines may be begun in one tick.
    #[track_caller]
    pub fn start(&mut self, line: &str) {
        if let Err(mistake) = self.try_start(line) {
            panic!("{line}: {mistake}");
        }
    }

    pub fn try_start(&mut self, line: &str) -> Result<(), lines::Mistake> {
        lines::begin(&self.server, line)
    }

    /// Runs until nothing is in flight and no timer is due within five seconds, and returns the output.
    #[track_caller]
    pub fn finish(&mut self) -> String {
        let outcome = self.try_finish();
        self.expect(outcome)
    }

    pub fn try_finish(&mut self) -> Result<String> {
        self.server.finish_line()?;
        Ok(self.take_output())
    }

    /// Runs until `condition` holds, asking after every timer, event and answer, and jumping to any timer when nothing
    /// is in flight. The output stays in [`Self::output`]. Panics if it can no longer come to hold.
    #[track_caller]
    pub fn run_until(&mut self, mut condition: impl FnMut(&Self) -> bool) {
        let started = Instant::now();
        let give_up_at = self.now() + SIMULATED_PATIENCE;
        while !condition(self) {
            assert!(started.elapsed() < REAL_PATIENCE, "the condition never held:\n{}", self.output());
            if let Progress::Idle { next_due } = self.expect(self.server.step()) {
                let Some(due) = next_due.filter(|due| *due <= give_up_at) else {
                    panic!("the server went quiet before the condition held:\n{}", self.output());
                };
                self.server.clock.advance_to(due);
            }
        }
    }

    /// Runs until [`Self::output`] contains `text`.
    #[track_caller]
    pub fn run_until_output(&mut self, text: &str) {
        self.run_until(|sandbox| sandbox.output().contains(text));
    }

    /// Runs until the resource has made this many oxmysql calls since its statistics were reset.
    #[track_caller]
    pub fn run_until_queries(&mut self, count: usize) {
        self.run_until(|sandbox| sandbox.stats().queries.len() >= count);
    }

    /// Lets work in flight finish, moves the clock on by exactly this much, and returns the output. Unlike the line
    /// `:wait`, it does not go on to skip short pauses.
    #[track_caller]
    pub fn wait(&mut self, duration: Duration) -> String {
        self.expect(self.server.wait(duration));
        self.take_output()
    }

    /// Moves the clock on while a query is still in flight, such as one that waits for a lock the test holds, and
    /// returns the output. No answer is delivered meanwhile.
    pub fn skip(&mut self, duration: Duration) -> String {
        self.server.skip(duration);
        self.take_output()
    }

    /// Runs for this long with the clock keeping real time.
    pub fn run_in_real_time(&mut self, duration: Duration) -> Result<()> {
        self.server.run_in_real_time(duration)
    }

    #[track_caller]
    fn expect<T>(&self, outcome: Result<T>) -> T {
        match outcome {
            Ok(value) => value,
            Err(error) => panic!("the sandbox failed: {error:#}\n{}", self.output()),
        }
    }
}

/// Looking at the server.
impl Sandbox {
    pub fn boot_output(&self) -> &str {
        &self.boot_output
    }

    /// What has been printed since output was last returned.
    pub fn output(&self) -> Ref<'_, str> {
        Ref::map(self.server.console.borrow(), |console| console.unread())
    }

    pub fn take_output(&mut self) -> String {
        self.server.console.borrow_mut().take()
    }

    /// Every error that no script caught, on the server or a client, since boot.
    pub fn script_errors(&self) -> Vec<String> {
        self.server.script_errors.borrow().clone()
    }

    /// Simulated time since boot.
    pub fn now(&self) -> Duration {
        self.server.clock.now()
    }

    pub fn resource_dir(&self) -> &Path {
        &self.resource_dir
    }

    /// The first of the [sample](Builder::with_samples) characters: `AB12CD34`, or the like in another framework.
    pub fn sample_identifier(&self) -> &'static str {
        self.sample_identifier
    }

    /// Runs SQL on the connection that `:sql` uses, outside oxmysql and its statistics. Panics on an error.
    #[track_caller]
    pub fn sql(&self, statement: &str) -> Rows {
        self.server.database.borrow_mut().sql(statement)
    }

    /// The resource's KVP.
    pub fn kvp(&self) -> BTreeMap<String, String> {
        self.server.kvp.borrow().entries(RESOURCE)
    }

    pub(crate) fn whole_kvp(&self) -> Kvp {
        self.server.kvp.borrow().clone()
    }

    /// Sets one of the resource's KVP keys, or deletes it.
    #[track_caller]
    pub fn set_kvp(&mut self, key: &str, value: Option<&str>) {
        self.expect(self.server.kvp.borrow_mut().set(RESOURCE, key, value));
    }
}

/// Faults.
impl Sandbox {
    /// Spoils the resource's next oxmysql call whose SQL contains `sql_fragment`, which may be empty.
    pub fn inject(&mut self, fault: Fault, sql_fragment: &str) {
        self.inject_after(0, fault, sql_fragment);
    }

    /// As [`Self::inject`], after letting this many such calls through. Faults of a COMMIT count only transactions.
    pub fn inject_after(&mut self, matches_to_skip: usize, fault: Fault, sql_fragment: &str) {
        let plan = PlannedFault { fault, sql_fragment: sql_fragment.to_owned(), matches_to_skip };
        self.server.planned_faults.borrow_mut().push(plan);
    }

    /// How many injected faults have not met their call yet.
    pub fn pending_faults(&self) -> usize {
        self.server.planned_faults.borrow().len()
    }

    /// Lets every call that a fault is holding go on, the next time the sandbox runs.
    pub fn release(&mut self) {
        self.server.call_node(&Request::ReleaseQueries, &[]);
    }

    /// Ends the server at once, as `:crash` does: no resource is stopped, no player is saved, and no line runs again.
    /// [`Builder::after`] boots the next one.
    pub fn crash(&mut self) {
        self.server.crash();
    }

    pub fn has_crashed(&self) -> bool {
        self.server.has_crashed()
    }

    /// Makes the next call into the resource's WebAssembly trap, and every later call into that same instance.
    pub fn trap_next_wasm_call(&mut self) {
        self.server.call_node(&Request::TrapWasm { resource: RESOURCE }, &[]);
    }

    /// Makes JavaScript's writes fail with EACCES, which file permissions cannot do when tests run as root.
    pub fn refuse_file_writes(&mut self, refuse: bool) {
        self.server.call_node(&Request::RefuseWrites { refuse }, &[]);
    }
}

/// Figures.
impl Sandbox {
    pub fn stats(&self) -> Stats {
        self.stats_of(RESOURCE)
    }

    pub fn stats_of(&self, resource: &str) -> Stats {
        self.server.stats.borrow().get(resource).cloned().unwrap_or_default()
    }

    /// Resets every resource's statistics.
    pub fn reset_stats(&mut self) {
        RefCell::take(&self.server.stats);
    }

    pub fn activity(&self) -> Activity {
        self.activity_of(RESOURCE)
    }

    pub fn activity_of(&self, resource: &str) -> Activity {
        let mut activity = Activity::default();
        for runtime in self.server.runtimes_of(resource) {
            let (threads, timers) = if runtime.machine.is_client() {
                (&mut activity.client_threads, &mut activity.client_timers)
            } else {
                (&mut activity.server_threads, &mut activity.server_timers)
            };
            if let Some(state) = runtime.lua() {
                threads.extend(self.expect(state.call::<Vec<String>>("liveThreads", ()).map_err(Into::into)));
            }
            let agenda = self.server.agenda.borrow();
            timers.extend(agenda.timers().filter(|(owner, _)| *owner == runtime.id).map(|(_, label)| label.to_owned()));
        }
        activity
    }

    pub fn memory(&mut self) -> Memory {
        self.memory_of(RESOURCE)
    }

    /// Collects garbage everywhere first, since a callback stays alive for as long as another resource holds it.
    pub fn memory_of(&mut self, resource: &str) -> Memory {
        let server = &self.server;
        for _ in 0..2 {
            server.call_node(&Request::CollectGarbage, &[]);
            server.forget_released_references();
            let runtimes = server.machine.runtimes.borrow().clone();
            self.expect(
                runtimes.iter().filter_map(|runtime| runtime.lua()).try_for_each(crate::lua::LuaState::collect_garbage),
            );
        }
        let wasm_bytes = server.call_node(&Request::WasmMemory { resource }, &[]);
        Memory {
            lua_bytes: server
                .machine
                .lua_runtime(resource)
                .and_then(|runtime| Some(runtime.lua()?.used_bytes()))
                .unwrap_or(0),
            wasm_bytes: wasm_bytes.and_then(|digits| serde_json::from_slice(&digits).ok()).unwrap_or(0),
        }
    }
}

impl Drop for Sandbox {
    fn drop(&mut self) {
        self.server.node.reset(&self.server);
    }
}
