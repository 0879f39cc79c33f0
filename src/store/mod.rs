//! Reads and writes, a file for each table or subject. SQL goes in, and typed rows come out.

pub mod charges;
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
pub mod past;
pub mod present;
pub mod repair;
pub mod roster;
pub mod seal;
pub mod staff;
pub mod staging;
pub mod vehicle_file;
pub mod weapons;
