//! Staff records.

use std::fmt;

use serde::{Serialize, Serializer};
use serde_with::{DeserializeFromStr, SerializeDisplay};
use strum::{Display, EnumString};

use super::department::{Department, Rank};
use super::permissions::EVERYTHING;
use crate::rules::characters::FullName;
use crate::rules::schema::ids::{CharacterId, DepartmentId, RankId, StaffId};
use crate::rules::schema::row::{JournalledRow, RowKind, RowValues};
use crate::rules::schema::tables::StaffColumn;

#[derive(Clone, Debug, PartialEq, Display, EnumString, DeserializeFromStr, SerializeDisplay)]
#[strum(serialize_all = "snake_case", ascii_case_insensitive)]
pub enum Status {
    Active,
    Inactive,
    OnLeave,
    Suspended,
    Fired,
    Terminated,
    /// A value that the owner has added to the column.
    #[strum(default)]
    Other(String),
}

/// A character's place in one department. It serialises as the `MdtOfficer` of `types/mdt_admin.lua`.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Record {
    pub id: StaffId,
    pub identifier: CharacterId,
    pub department_id: DepartmentId,
    pub job: String,
    pub rank_id: Option<RankId>,
    /// The rank with that id, if it belongs to the record's own department.
    #[serde(rename = "rank_name", serialize_with = "name_of_rank")]
    pub rank: Option<Rank>,
    #[serde(flatten)]
    pub name: FullName,
    pub status: Status,
    pub callsign: Option<String>,
    pub badge_number: Option<String>,
    /// Whether it was made for an id that no character had, and none has joined with it yet.
    #[serde(skip)]
    pub awaits_character: bool,
    /// A number that changes when anything above does.
    #[serde(skip)]
    pub checksum: i64,
}

/// The part of a record that bears on the job.
#[derive(Clone, Debug, PartialEq)]
pub struct RankAndStatus {
    pub status: Status,
    pub rank_id: Option<RankId>,
}

impl RankAndStatus {
    pub fn of_row(row: &RowValues) -> Option<Self> {
        Some(Self {
            status: row.get(StaffColumn::Status)?.into(),
            rank_id: row.number(StaffColumn::RankId).map(RankId),
        })
    }

    /// Whether they are not to have the job. Inactive with no rank is what an undone hire leaves if its record stays.
    pub fn has_left(&self) -> bool {
        self.status.is_dismissal() || (self.status == Status::Inactive && self.rank_id.is_none())
    }
}

impl Status {
    pub fn is_dismissal(&self) -> bool {
        matches!(self, Self::Fired | Self::Terminated)
    }

    /// Whether it takes away even the plate check, which the job alone would allow.
    pub fn bars_access(&self) -> bool {
        self.is_dismissal() || *self == Self::Suspended
    }

    /// Whether they have left the staff.
    pub fn is_former(&self) -> bool {
        self.is_dismissal() || *self == Self::Inactive
    }
}

impl Record {
    /// An active record with no rank.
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

    pub fn rank_and_status(&self) -> RankAndStatus {
        RankAndStatus { status: self.status.clone(), rank_id: self.rank_id }
    }

    /// The priority of their rank. Having no rank is `None`, which sorts below every rank.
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
}

#[expect(clippy::ref_option, reason = "serde gives it this signature")]
fn name_of_rank<S: Serializer>(rank: &Option<Rank>, serializer: S) -> Result<S::Ok, S::Error> {
    rank.as_ref().map(|rank| &rank.name).serialize(serializer)
}

impl fmt::Display for Record {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.name.to_string() {
            "" => self.identifier.fmt(formatter),
            name => write!(formatter, "{name} ({})", self.identifier),
        }
    }
}

impl JournalledRow for Record {
    const KIND: RowKind = RowKind::Staff;
    type Column = StaffColumn;

    fn id(&self) -> i64 {
        self.id.0
    }

    fn value(&self, column: StaffColumn) -> Option<String> {
        Some(match column {
            StaffColumn::Identifier => self.identifier.to_string(),
            StaffColumn::DepartmentId => self.department_id.to_string(),
            StaffColumn::RankId => self.rank_id?.to_string(),
            StaffColumn::FirstName => self.name.first.clone(),
            StaffColumn::LastName => self.name.last.clone(),
            StaffColumn::Status => self.status.to_string(),
            StaffColumn::Callsign => self.callsign.clone()?,
            StaffColumn::BadgeNumber => self.badge_number.clone()?,
            StaffColumn::AwaitsCharacter => u8::from(self.awaits_character).to_string(),
        })
    }
}
