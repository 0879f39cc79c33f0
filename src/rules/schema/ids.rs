//! Ids, each of its own type so that one is never taken for another.

use derive_more::Display;
use serde::{Deserialize, Serialize};

use crate::sql::{Sql, SqlPart};
use crate::text::same_ignoring_case;

pub const RETIRED: &str = "retired";

macro_rules! id {
    ($name:ident($inner:ty) $(: $derive:ident)*, $doc:literal) => {
        #[doc = $doc]
        #[derive(Clone, Debug, Default, Display, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize, Serialize)]
        #[derive($($derive),*)]
        pub struct $name(pub $inner);

        impl SqlPart for $name {
            fn write(&self, sql: &mut Sql) {
                self.0.write(sql);
            }
        }
    };
}

id!(DepartmentId(i64): Copy, "The id of a department.");
id!(RankId(i64): Copy, "The id of a rank.");
id!(StaffId(i64): Copy, "The id of a staff record.");
id!(ChangeId(i64): Copy, "The id of an entry in the history.");
id!(CharacterId(String), "A character's id as the framework or the database spells it, never as somebody typed it.");

impl CharacterId {
    /// Text that is equal for every spelling of this id. The database's collation ignores more, such as accents.
    pub fn key(&self) -> String {
        self.0.trim_end().to_lowercase()
    }

    /// Whether it is the id that a deleted character's rows were moved to, such as `retired21:char1:ab`.
    pub fn is_retired(&self) -> bool {
        let number = self.0.strip_prefix(RETIRED).and_then(|rest| rest.split_once(':'));
        number.is_some_and(|(number, _)| number.parse::<u32>().is_ok())
    }

    pub fn is(&self, text: &str) -> bool {
        same_ignoring_case(self.0.trim_end(), text.trim_end())
    }
}
