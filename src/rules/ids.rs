//! Ids, each of its own type so that one is never taken for another.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::sql::{Sql, SqlPart};
use crate::text::same_ignoring_case;

macro_rules! id {
    ($(#[$attribute:meta])* $name:ident($inner:ty)) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize, Serialize)]
        pub struct $name(pub $inner);

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(formatter)
            }
        }

        impl SqlPart for $name {
            fn write(&self, sql: &mut Sql) {
                self.0.write(sql);
            }
        }
    };
}

id!(
    #[derive(Copy)]
    DepartmentId(i64)
);
id!(
    #[derive(Copy)]
    RankId(i64)
);
id!(
    #[derive(Copy)]
    StaffId(i64)
);
id!(
    /// The id of an entry in the history.
    #[derive(Copy, Default)]
    ChangeId(i64)
);
id!(
    /// A character's id as the framework or the database spells it, never as somebody typed it.
    CharacterId(String)
);

impl CharacterId {
    /// Text that is equal for every spelling of this id. The database's collation ignores more, such as accents.
    pub fn key(&self) -> String {
        self.0.trim_end().to_lowercase()
    }

    pub fn is(&self, text: &str) -> bool {
        same_ignoring_case(self.0.trim_end(), text.trim_end())
    }
}
