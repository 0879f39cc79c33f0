//! Departments, ranks and staff records.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::rules::character::FullName;
use crate::rules::ids::{CharacterId, DepartmentId, RankId, StaffId};
use crate::rules::permissions::Permissions;
use crate::sql::{Part, Sql};

/// An ENUM column's values, which the owner may have added to.
macro_rules! choice {
    ($name:ident { $($variant:ident = $text:literal),* $(,)? }) => {
        #[derive(Clone, PartialEq, Deserialize, Serialize)]
        #[serde(from = "String", into = "String")]
        pub enum $name {
            $($variant,)*
            Other(String),
        }

        impl $name {
            pub fn as_str(&self) -> &str {
                match self {
                    $(Self::$variant => $text,)*
                    Self::Other(text) => text,
                }
            }
        }

        impl From<String> for $name {
            fn from(text: String) -> Self {
                match &*text.to_ascii_lowercase() {
                    $($text => Self::$variant,)*
                    _ => Self::Other(text),
                }
            }
        }

        impl From<$name> for String {
            fn from(value: $name) -> Self {
                value.as_str().to_owned()
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str(self.as_str())
            }
        }

        impl Part for $name {
            fn write(&self, sql: &mut Sql) {
                self.as_str().write(sql);
            }
        }
    };
}

choice!(DepartmentType { Law = "law", Ems = "ems", Judge = "judge" });
choice!(Status {
    Active = "active",
    Inactive = "inactive",
    OnLeave = "on_leave",
    Suspended = "suspended",
    Fired = "fired",
    Terminated = "terminated",
});

/// The `MdtDepartment` of `types/mdt_admin.lua`.
#[derive(Clone, PartialEq, Deserialize, Serialize)]
pub struct Department {
    pub id: DepartmentId,
    pub job: String,
    pub title: String,
    #[serde(rename(serialize = "type"))]
    pub kind: DepartmentType,
}

/// The `MdtRank` of `types/mdt_admin.lua`.
#[derive(Clone, PartialEq, Deserialize, Serialize)]
pub struct Rank {
    pub id: RankId,
    pub department_id: DepartmentId,
    pub name: String,
    /// Greater is more senior.
    pub priority: i64,
    pub permissions: Permissions,
}

#[derive(Clone, PartialEq)]
pub struct Record {
    pub id: StaffId,
    pub identifier: CharacterId,
    pub department_id: DepartmentId,
    pub job: String,
    pub rank_id: Option<RankId>,
    /// Only a rank of the record's own department counts.
    pub rank: Option<Rank>,
    pub name: FullName,
    pub status: Status,
    pub callsign: Option<String>,
    pub badge_number: Option<String>,
    /// It was made for an id that no character had, and none has joined with it yet.
    pub awaits_character: bool,
    /// Changes with anything above.
    pub checksum: i64,
}

/// The `MdtOfficer` of `types/mdt_admin.lua`.
#[derive(Clone, PartialEq, Serialize)]
pub struct Officer {
    id: StaffId,
    identifier: CharacterId,
    department_id: DepartmentId,
    job: String,
    rank_id: Option<RankId>,
    rank_name: Option<String>,
    first_name: String,
    last_name: String,
    status: Status,
    callsign: Option<String>,
    badge_number: Option<String>,
}

impl Record {
    pub fn is_active(&self) -> bool {
        self.status == Status::Active
    }

    pub fn exported(&self) -> Officer {
        let Self { id, identifier, department_id, job, rank_id, rank, name, status, callsign, badge_number, .. } =
            self.clone();
        let (rank_name, first_name, last_name) = (rank.map(|rank| rank.name), name.first, name.last);
        Officer {
            id,
            identifier,
            department_id,
            job,
            rank_id,
            rank_name,
            first_name,
            last_name,
            status,
            callsign,
            badge_number,
        }
    }
}
