//! Registering weapons, when one is bought or when another resource asks.

pub mod purchases;
pub mod registration;
