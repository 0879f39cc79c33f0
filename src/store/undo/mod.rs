//! What an undo reads: the changes from the journal, and the rows as they are now.

mod changes;
mod later;
mod rows;

pub use self::changes::{UndoScope, beginnings, changes, latest_job_changes, parts_about};
pub use self::rows::planner_for;
