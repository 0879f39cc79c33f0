//! Departments, and what belongs to one besides its staff: ranks, report templates and licences.

use serde::{Deserialize, Serialize};
use serde_with::{DeserializeFromStr, SerializeDisplay};
use strum::{Display, EnumString};

use super::permissions::Permissions;
use crate::rules::schema::ids::{DepartmentId, RankId};
use crate::rules::schema::row::{JournalledRow, RowKind};
use crate::rules::schema::tables::{DepartmentColumn, LicenseColumn, RankColumn, TemplateColumn};

#[derive(Clone, PartialEq, Display, EnumString, DeserializeFromStr, SerializeDisplay)]
#[strum(serialize_all = "snake_case", ascii_case_insensitive)]
pub enum DepartmentType {
    Law,
    Ems,
    Judge,
    /// A value that the owner has added to the column.
    #[strum(default)]
    Other(String),
}

/// The `MdtDepartment` of `types/mdt_admin.lua`.
#[derive(Clone, PartialEq, Deserialize, Serialize)]
pub struct Department {
    pub id: DepartmentId,
    pub job: String,
    pub title: String,
    #[serde(rename = "type")]
    pub kind: DepartmentType,
    #[serde(rename = "linked", skip_serializing)]
    pub is_linked: bool,
}

/// The `MdtRank` of `types/mdt_admin.lua`.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Rank {
    pub id: RankId,
    pub department_id: DepartmentId,
    pub name: String,
    /// A greater priority is more senior.
    pub priority: i64,
    pub permissions: Permissions,
    pub grade: Option<i64>,
    #[serde(skip_serializing)]
    pub grade_name: Option<String>,
}

/// The `MdtTemplate` of `types/mdt_admin.lua`.
#[derive(Deserialize, Serialize)]
pub struct ReportTemplate {
    pub id: i64,
    #[serde(skip_serializing)]
    pub department_id: DepartmentId,
    pub title: String,
    pub content: String,
}

/// The `MdtLicense` of `types/mdt_admin.lua`.
#[derive(Deserialize, Serialize)]
pub struct License {
    pub id: i64,
    #[serde(skip_serializing)]
    pub department_id: DepartmentId,
    pub title: String,
    pub description: String,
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

impl JournalledRow for Department {
    const KIND: RowKind = RowKind::Department;
    type Column = DepartmentColumn;

    fn id(&self) -> i64 {
        self.id.0
    }

    fn value(&self, column: DepartmentColumn) -> Option<String> {
        Some(match column {
            DepartmentColumn::Job => self.job.clone(),
            DepartmentColumn::Title => self.title.clone(),
            DepartmentColumn::Type => self.kind.to_string(),
            DepartmentColumn::Linked => u8::from(self.is_linked).to_string(),
        })
    }
}

impl JournalledRow for Rank {
    const KIND: RowKind = RowKind::Rank;
    type Column = RankColumn;

    fn id(&self) -> i64 {
        self.id.0
    }

    fn value(&self, column: RankColumn) -> Option<String> {
        Some(match column {
            RankColumn::DepartmentId => self.department_id.to_string(),
            RankColumn::Name => self.name.clone(),
            RankColumn::Priority => self.priority.to_string(),
            RankColumn::Permissions => self.permissions.stored(),
            RankColumn::Grade => self.grade?.to_string(),
            RankColumn::GradeName => self.grade_name.clone()?,
        })
    }
}

impl JournalledRow for ReportTemplate {
    const KIND: RowKind = RowKind::Template;
    type Column = TemplateColumn;

    fn id(&self) -> i64 {
        self.id
    }

    fn value(&self, column: TemplateColumn) -> Option<String> {
        Some(match column {
            TemplateColumn::DepartmentId => self.department_id.to_string(),
            TemplateColumn::Title => self.title.clone(),
            TemplateColumn::Content => self.content.clone(),
        })
    }
}

impl JournalledRow for License {
    const KIND: RowKind = RowKind::License;
    type Column = LicenseColumn;

    fn id(&self) -> i64 {
        self.id
    }

    fn value(&self, column: LicenseColumn) -> Option<String> {
        Some(match column {
            LicenseColumn::DepartmentId => self.department_id.to_string(),
            LicenseColumn::Title => self.title.clone(),
            LicenseColumn::Description => self.description.clone(),
        })
    }
}
