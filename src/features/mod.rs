//! What the resource does, by subject. A feature reads, asks the rules, writes and reports, from top to bottom.
//!
//! `rules/` has the same subjects.

pub mod change;
pub mod characters;
pub mod discord;
pub mod doctor;
pub mod link;
pub mod migration;
pub mod penal_code;
pub mod plates;
pub mod roster;
pub mod setadmin;
pub mod setup;
pub mod terminal;
pub mod undo;
pub mod vehicle_cache;
pub mod weapon_repair;
pub mod weapons;
