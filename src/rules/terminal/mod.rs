//! What the terminal shows: its screens, their pages, and the history in a player's language.

pub mod history;
pub mod menu;
pub mod screen;

#[cfg(test)]
mod tests;
