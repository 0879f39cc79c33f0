//! Node processes that a sandbox has finished with. Starting Node, and compiling mysql2 and the module in it, takes
//! longer than most tests do.

use std::cell::Cell;
use std::ops::Deref;
use std::sync::{Mutex, PoisonError};

use anyhow::Result;

use super::{Node, Request};
use crate::server::Server;

static SPARE: Mutex<Vec<Node>> = Mutex::new(Vec::new());

/// One server's Node process.
pub struct NodeInUse {
    node: Option<Node>,
    may_be_reused: bool,
    is_reset: Cell<bool>,
}

impl NodeInUse {
    pub fn new(may_be_reused: bool) -> Result<Self> {
        let spare = may_be_reused.then(|| SPARE.lock().unwrap_or_else(PoisonError::into_inner).pop()).flatten();
        let node = spare.map_or_else(Node::start, Ok)?;
        Ok(Self { node: Some(node), may_be_reused, is_reset: Cell::new(false) })
    }

    /// Makes Node forget this server. A process that is still at work for it is not kept.
    pub fn reset(&self, server: &Server) {
        if self.may_be_reused && !self.is_busy() && !self.wants_turn.get() {
            self.is_reset.set(self.call(server, &Request::Reset, &[]).is_ok_and(|answer| answer == b"true"));
        }
    }
}

impl Deref for NodeInUse {
    type Target = Node;

    fn deref(&self) -> &Node {
        self.node.as_ref().expect("only `drop` takes it")
    }
}

impl Drop for NodeInUse {
    fn drop(&mut self) {
        if self.is_reset.get() {
            SPARE.lock().unwrap_or_else(PoisonError::into_inner).extend(self.node.take());
        }
    }
}
