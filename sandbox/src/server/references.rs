//! Function references, written `RUNTIME:INDEX`. The owner keeps a function for as long as another script holds it.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use mlua::BString;

use super::runtime::Language;
use super::{Runtime, Server};
use crate::node::Request;

#[derive(Default)]
pub struct Holds {
    counts: RefCell<HashMap<String, u32>>,
    released: RefCell<Vec<String>>,
    pub node_has_released: Cell<bool>,
}

impl Holds {
    pub fn retain(&self, reference: &str) {
        *self.counts.borrow_mut().entry(reference.to_owned()).or_default() += 1;
    }

    pub fn release(&self, reference: &str) {
        if let Some(count) = self.counts.borrow_mut().get_mut(reference) {
            *count = count.saturating_sub(1);
            self.released.borrow_mut().push(reference.to_owned());
        }
    }

    fn take_unheld(&self) -> Vec<String> {
        let mut counts = self.counts.borrow_mut();
        let mut released = self.released.take();
        released.retain(|reference| counts.get(reference) == Some(&0) && counts.remove(reference).is_some());
        released
    }
}

/// Holds a reference until Lua collects it.
pub struct Hold {
    holds: Rc<Holds>,
    reference: String,
}

impl Hold {
    pub fn new(server: &Server, reference: String) -> Self {
        server.holds.retain(&reference);
        Self { holds: server.holds.clone(), reference }
    }
}

impl Drop for Hold {
    fn drop(&mut self) {
        self.holds.release(&self.reference);
    }
}

impl Server {
    fn resolve_reference(&self, reference: &str) -> Option<(Rc<Runtime>, u64)> {
        let (runtime, index) = reference.split_once(':')?;
        Some((self.runtime(runtime.parse().ok()?)?, index.parse().ok()?))
    }

    /// Returns the packed results, or `None` if the owner has stopped or is on another machine.
    pub fn call_reference(&self, caller: &Runtime, reference: &str, payload: &[u8]) -> Option<Vec<u8>> {
        let (owner, index) = self.resolve_reference(reference)?;
        if !Rc::ptr_eq(&owner.machine, &caller.machine) {
            return None;
        }
        let invoker = caller.resource.name.as_str();
        let label = || format!("a call from {invoker}");
        if owner.language() == Language::Lua {
            let results = self.call_lua::<BString>(&owner, &label, "callReference", (index, BString::from(payload)));
            return results.map(Vec::from);
        }
        self.record(&owner.resource.name, |stats| stats.js_calls += 1);
        self.call_js(
            &owner,
            &label,
            &Request::CallReference { runtime: owner.id, index, invoker: Some(invoker) },
            payload,
        )
    }

    /// Runs between scripts, so that an event's later listeners can still take hold of what an earlier one let go.
    pub fn forget_released_references(&self) {
        if self.holds.node_has_released.take() {
            let list = self.call_node(&Request::TakeReleased, &[]).unwrap_or_default();
            let released = self.or_fail(serde_json::from_slice::<Vec<String>>(&list).map_err(Into::into));
            released.iter().flatten().for_each(|reference| self.holds.release(reference));
        }
        for reference in self.holds.take_unheld() {
            let Some((owner, index)) = self.resolve_reference(&reference) else { continue };
            match owner.lua() {
                Some(state) => drop(self.or_fail(state.call::<()>("forgetReference", index).map_err(Into::into))),
                None => drop(self.call_node(&Request::ForgetReference { runtime: owner.id, index }, &[])),
            }
        }
    }
}
