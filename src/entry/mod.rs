//! How work arrives: the entry point, the engine, and the tables of commands and exports.

mod arguments;
mod commands;
mod engine;
mod exports;
mod parameters;
mod wasm;
