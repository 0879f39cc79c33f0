//! Events on one machine.

use std::rc::Rc;

use mlua::BString;
use serde_json::Value;

use super::runtime::Language;
use super::{Machine, Server};
use crate::node::Request;

impl Server {
    /// Runs every handler now. `source` is empty, `net:ID` for an event from the network, or `internal-net:ID`.
    pub fn emit(&self, machine: &Machine, name: &str, payload: &[u8], source: &str) {
        let listeners: Vec<_> = machine
            .runtimes
            .borrow()
            .iter()
            .filter(|runtime| runtime.listens_to(name))
            .map(|runtime| runtime.id)
            .collect();
        let label = || format!("the event {name}");
        let invoker = self.running_resource();

        // Looked up one at a time, because a handler may stop a later listener.
        for runtime in listeners.into_iter().filter_map(|id| self.runtime(id)) {
            if runtime.language() == Language::Lua {
                self.call_lua::<()>(&runtime, &label, "dispatch", (name, BString::from(payload), source));
            } else {
                let request = Request::Event { runtime: runtime.id, name, source, invoker: invoker.as_deref() };
                self.call_js(&runtime, &label, &request, payload);
            }
        }
    }

    /// Emits an event of the server's own. `args` is a list.
    pub fn raise(&self, machine: &Machine, name: &str, args: &Value, source: &str) {
        let payload = rmp_serde::to_vec(args).expect("JSON can always be packed");
        self.emit(machine, name, &payload, source);
    }

    /// Raises an event on the machine's next tick.
    pub(super) fn queue(&self, machine: &Rc<Machine>, name: String, args: &Value) {
        let target = machine.clone();
        let args = args.clone();
        self.next_tick(machine, move |server| server.raise(&target, &name, &args, ""));
    }
}
