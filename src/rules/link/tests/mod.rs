//! The link is tested together with the rules that use it, on a small [`world::World`] with no database.

#![expect(clippy::wildcard_enum_match_arm, reason = "each law is about a few of the actions")]

mod actions;
mod cases;
mod framework;
mod grades;
mod laws;
mod tables;
mod world;
