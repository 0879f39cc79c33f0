//! The link is tested together with the rules that use it, on a small [`world::World`] with no database.

mod actions;
mod cases;
mod framework;
mod ladder;
mod laws;
mod tables;
mod world;
