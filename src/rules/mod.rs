//! Plain types and pure functions. Nothing here waits, does I/O or holds an untyped value.

pub mod access;
pub mod backlog;
pub mod bridges;
pub mod character;
pub mod charges;
pub mod config;
pub mod department;
pub mod grants;
pub mod ids;
pub mod link;
pub mod migration;
pub mod permissions;
pub mod plan;
pub mod plate;
pub mod retirement;
pub mod roster;
pub mod row;
pub mod schema;
pub mod screen;
pub mod staff;
pub mod undo;
pub mod vehicles;
pub mod weapons;
