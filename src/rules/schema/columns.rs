//! Naming a column so that the compiler checks it.

use super::Column;

/// The name of a declared column. No other text can be made into one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ColumnName(&'static str);

impl ColumnName {
    pub fn of(column: &Column) -> Self {
        Self(column.name)
    }

    pub fn as_str(self) -> &'static str {
        self.0
    }
}

/// An enum of one table's columns, without its id.
pub trait ColumnSet: Copy + Into<ColumnName> + 'static {
    const ALL: &[Self];
}

/// Declares the columns of a table whose rows are journalled, as an enum. `DECLARED` has them with the id first.
macro_rules! columns {
    ($name:ident { $($(#[$doc:meta])* $variant:ident = $column:expr),* $(,)? }) => {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $name {
            $($(#[$doc])* $variant),*
        }

        impl $name {
            const DECLARED: &[Column] = &[ID, $($column),*];
        }

        impl ColumnSet for $name {
            const ALL: &[Self] = &[$(Self::$variant),*];
        }

        impl From<$name> for ColumnName {
            fn from(column: $name) -> Self {
                Self::of(&$name::DECLARED[column as usize + 1])
            }
        }
    };
}
pub(super) use columns;
