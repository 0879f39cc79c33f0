//! What the framework knows: which character is meant, and who has a department's job.

pub mod identify;
pub mod members;
