//! Sharing out the processor's cores as a real server does.
//!
//! FXServer runs Lua and JavaScript on one thread. Here they are two processes that take turns, and on two cores each
//! turn would also wait for a core to wake, which can take milliseconds in a virtual machine. The price is that V8's
//! background threads share that core too, which they do not on a real server. `--unpinned` shows the other side.

use anyhow::{Context, Result};
use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};

/// Keeps one core for this thread and the processes that it starts later. What `start` starts gets the other cores.
pub fn apart<T>(start: impl FnOnce() -> Result<T>) -> Result<T> {
    let mut ours = CpuSet::new();
    let mut others = sched_getaffinity(None)?;
    let core = (0..CpuSet::MAX_CPU).rfind(|core| others.is_set(*core)).context("this process may use no core")?;
    ours.set(core);
    if others.count() > 1 {
        others.unset(core);
    }
    sched_setaffinity(None, &others)?;
    let started = start();
    sched_setaffinity(None, &ours)?;
    started
}
