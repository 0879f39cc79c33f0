//! `mdt_importcharges` and `mdt_exportcharges`.

pub mod export;
pub mod import;
mod reading;
