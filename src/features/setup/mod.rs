//! The resource's start, and `mdt_reload`.

pub mod boundary;
pub mod reload;
pub mod startup;
