//! The built module under wasmtime, with the tests playing the shim. No database is needed.

#![allow(clippy::needless_pass_by_value)]
#![allow(clippy::needless_raw_string_hashes, reason = "expect-test writes its snapshots so")]

mod backlog;
mod commands;
mod dist;
mod faults;
mod files;
mod host;
mod layers;
mod planner;
mod protocol;
mod queue;
mod setadmin;
mod terminal;
mod vehicles;
mod weapons;
