//! What a player's job and staff records allow, in the form that the exports and state bags take.

use std::collections::HashMap;

use serde::{Serialize, Serializer};

use super::permissions::Permissions;
use super::staff::Record;
use crate::rules::schema::ids::{DepartmentId, RankId};
use crate::text::same_ignoring_case;

#[derive(Default, PartialEq)]
pub struct Access {
    /// The active record in the current job's department.
    pub record: Option<Record>,
    /// The rank of each active record, by its job.
    ranks: HashMap<String, RankId>,
    pub may_check_plates: bool,
}

/// What the exports check against. A permission is granted if it is in `exact` or starts with one of `prefixes`.
#[derive(Serialize)]
pub struct GrantedAccess<'a> {
    officer: &'a Record,
    pub(super) exact: HashMap<&'a str, bool>,
    pub(super) prefixes: Vec<&'a str>,
}

#[derive(Serialize)]
pub struct StateBags {
    #[serde(rename = "mdt_ranks", serialize_with = "false_if_none")]
    ranks: Option<HashMap<String, RankId>>,
    #[serde(rename = "mdt_dep_id", serialize_with = "false_if_none")]
    department_id: Option<DepartmentId>,
    #[serde(rename = "mdt_rank_id", serialize_with = "false_if_none")]
    rank_id: Option<RankId>,
    #[serde(rename = "mdt_can_check_plates")]
    may_check_plates: bool,
}

#[expect(clippy::ref_option, reason = "serde gives it this signature")]
fn false_if_none<T: Serialize, S: Serializer>(value: &Option<T>, serializer: S) -> Result<S::Ok, S::Error> {
    match value {
        Some(value) => value.serialize(serializer),
        None => serializer.serialize_bool(false),
    }
}

/// The job to assume when no framework is running: that of the first department with an active record.
pub fn job_without_framework(records: &[Record]) -> Option<&str> {
    records.iter().find(|record| record.is_active()).map(|record| &*record.job)
}

impl Access {
    /// Decides what a player with this job may do. `records` must be in the order of their departments.
    pub fn decide(job: Option<&str>, records: &[Record], checks_plates: impl Fn(&str) -> bool) -> Self {
        let current = job.and_then(|job| records.iter().find(|record| same_ignoring_case(&record.job, job)));
        let is_blocked = current.is_some_and(|record| record.status.bars_access());
        let active = records.iter().rev().filter(|record| record.is_active());
        Self {
            record: current.filter(|record| record.is_active()).map(|record| Record { checksum: 0, ..record.clone() }),
            ranks: active.filter_map(|record| Some((record.job.clone(), record.rank.as_ref()?.id))).collect(),
            may_check_plates: job.is_some_and(checks_plates) && !is_blocked,
        }
    }

    pub fn granted(&self) -> Option<GrantedAccess<'_>> {
        let record = self.record.as_ref()?;
        let permissions = || record.rank.iter().map(|rank| &rank.permissions);
        Some(GrantedAccess {
            officer: record,
            exact: permissions().flat_map(|held| &held.0).map(|permission| (permission.as_str(), true)).collect(),
            prefixes: permissions().flat_map(Permissions::prefixes).collect(),
        })
    }

    pub fn bags(&self) -> StateBags {
        StateBags {
            ranks: Some(self.ranks.clone()).filter(|ranks| !ranks.is_empty()),
            department_id: self.record.as_ref().map(|record| record.department_id),
            rank_id: self.record.as_ref().and_then(|record| Some(record.rank.as_ref()?.id)),
            may_check_plates: self.may_check_plates,
        }
    }
}
