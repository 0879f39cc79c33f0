//! Reads and writes, a file for each table or subject. SQL goes in, and typed rows come out.

pub mod charges;
pub mod config;
pub mod departments;
pub mod directory;
pub mod inspect;
pub mod journal;
pub mod labels;
pub mod promotion;
pub mod repair;
pub mod session;
pub mod staff;
pub mod vehicle_file;
pub mod weapons;
