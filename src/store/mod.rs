//! Reads and writes, a file for each table or subject. SQL goes in, and typed rows come out.

pub mod charge_file;
pub mod charges;
mod checksums;
pub mod config;
pub mod connection;
pub mod departments;
pub mod edits;
pub mod framework;
pub mod history;
pub mod inspect;
pub mod job_states;
pub mod journal;
pub mod labels;
pub mod lockouts;
pub mod members;
pub mod plates;
pub mod retirement;
mod retry;
pub mod rows;
pub mod snapshot;
pub mod staff;
pub mod undo;
pub mod vehicle_file;
pub mod weapon_repair;
pub mod weapons;

pub use self::checksums::Checksums;
pub use self::retry::retry_conflicts;
