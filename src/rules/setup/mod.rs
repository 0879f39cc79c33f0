//! The config, and the frameworks and inventories that it can name.

pub mod bridges;
pub mod config;

#[cfg(test)]
mod tests;
