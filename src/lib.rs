//! The core of `mdt_admin`: every decision, SQL statement and console line of the resource.
//!
//! It does no I/O and reads no clock. [`doors`] hands one input to the engine and returns the effects that the Lua shim
//! is to perform; their answers come back as further inputs. Each job is an `async fn` over those effects, around pure
//! functions that turn a snapshot into a plan. `docs/architecture.md` is the map.

#![forbid(unsafe_code)]
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod admin;
mod app;
mod backlog;
mod boot;
mod bridges;
mod collections;
mod commands;
mod config;
mod console;
mod doctor;
pub mod doors;
mod engine;
mod exports;
mod failure;
mod history;
mod host;
mod live;
mod migration;
mod plate;
mod reload;
pub mod schema;
mod sql;
mod staff;
mod text;
mod vehicles;
mod weapons;
mod wire;
