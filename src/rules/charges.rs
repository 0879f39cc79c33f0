//! The penal code.

use serde::{Deserialize, Serialize};

/// The `MdtCharge` of `types/mdt_admin.lua`.
#[derive(Clone, PartialEq, Deserialize, Serialize)]
pub struct Charge {
    /// `None` for one that is only in the file.
    pub id: Option<i64>,
    pub code: String,
    pub title: String,
    pub description: String,
    pub category: String,
    pub class: String,
    pub fine: i64,
    pub months: i64,
}
