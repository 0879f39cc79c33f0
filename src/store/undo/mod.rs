//! What an undo reads: the changes from the journal, and the rows as they are now.

mod changes;
mod rows;

pub use self::changes::{changes_by, one_change};
pub use self::rows::planner_for;
