//! Plain types and pure functions. Nothing here waits, does I/O or holds an untyped value.

pub mod access;
pub mod bridges;
pub mod character;
pub mod charges;
pub mod config;
pub mod edit;
pub mod grants;
pub mod ids;
pub mod link;
pub mod migration;
pub mod permissions;
pub mod plate;
pub mod roster;
pub mod schema;
pub mod screen;
pub mod staff;
pub mod undo;
pub mod vehicles;
pub mod weapons;
