//! Departments, ranks and staff records.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::rules::character::FullName;
use crate::rules::edit::{JournalledRow, RowKind, RowValues};
use crate::rules::ids::{CharacterId, DepartmentId, RankId, StaffId};
use crate::rules::permissions::{EVERYTHING, Permissions};
use crate::sql::{Sql, SqlPart};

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

        impl SqlPart for $name {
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
    #[serde(skip_serializing)]
    pub is_linked: bool,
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
    pub grade: Option<i64>,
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

impl DepartmentType {
    /// Whether it may look up people, plates and weapons.
    pub fn keeps_records(&self) -> bool {
        matches!(self, Self::Law | Self::Judge)
    }
}

impl Department {
    pub fn name(&self) -> &str {
        if self.title.is_empty() { &self.job } else { &self.title }
    }
}

impl Status {
    pub fn is_dismissal(&self) -> bool {
        matches!(self, Self::Fired | Self::Terminated)
    }

    /// Not on the staff any more.
    pub fn is_former(&self) -> bool {
        self.is_dismissal() || *self == Self::Inactive
    }
}

impl Record {
    /// Active, with no rank.
    pub fn new(id: StaffId, identifier: CharacterId, name: FullName, department: &Department) -> Self {
        Self {
            id,
            identifier,
            department_id: department.id,
            job: department.job.clone(),
            rank_id: None,
            rank: None,
            name,
            status: Status::Active,
            callsign: None,
            badge_number: None,
            awaits_character: false,
            checksum: 0,
        }
    }

    #[must_use]
    pub fn with_rank(self, rank: Option<&Rank>) -> Self {
        Self { rank_id: rank.map(|rank| rank.id), rank: rank.cloned(), ..self }
    }

    /// Having no rank is below every rank.
    pub fn seniority(&self) -> Option<i64> {
        self.rank.as_ref().map(|rank| rank.priority)
    }

    pub fn allows(&self, permission: &str) -> bool {
        self.is_active() && self.rank.as_ref().is_some_and(|rank| rank.permissions.allows(permission))
    }

    pub fn is_admin(&self) -> bool {
        self.allows(EVERYTHING)
    }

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

impl fmt::Display for Record {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.name.to_string() {
            "" => self.identifier.fmt(formatter),
            name => write!(formatter, "{name} ({})", self.identifier),
        }
    }
}

impl JournalledRow for Department {
    const KIND: RowKind = RowKind::Department;

    fn id(&self) -> i64 {
        self.id.0
    }

    fn cells(&self) -> RowValues {
        let cells = RowValues::of(Self::KIND)
            .text("job", &*self.job)
            .text("title", &*self.title)
            .text("type", self.kind.as_str());
        cells.integer("linked", i64::from(self.is_linked))
    }
}

impl JournalledRow for Rank {
    const KIND: RowKind = RowKind::Rank;

    fn id(&self) -> i64 {
        self.id.0
    }

    fn cells(&self) -> RowValues {
        RowValues::of(Self::KIND)
            .integer("department_id", self.department_id.0)
            .text("name", &*self.name)
            .integer("priority", self.priority)
            .text("permissions", &*self.permissions.stored())
            .integer("grade", self.grade)
    }
}

impl JournalledRow for Record {
    const KIND: RowKind = RowKind::Staff;

    fn id(&self) -> i64 {
        self.id.0
    }

    fn cells(&self) -> RowValues {
        RowValues::of(Self::KIND)
            .text("identifier", &*self.identifier.0)
            .integer("department_id", self.department_id.0)
            .integer("rank_id", self.rank_id.map(|id| id.0))
            .text("first_name", &*self.name.first)
            .text("last_name", &*self.name.last)
            .text("status", self.status.as_str())
            .text("callsign", self.callsign.as_deref())
            .text("badge_number", self.badge_number.as_deref())
            .integer("awaits_character", i64::from(self.awaits_character))
    }
}
