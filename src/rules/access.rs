//! What a player's job and staff records allow, in the form that the exports and state bags take.

use std::collections::HashMap;

use serde::{Serialize, Serializer};

use crate::rules::ids::{DepartmentId, RankId};
use crate::rules::permissions::Permissions;
use crate::rules::staff::{Officer, Record, Status};
use crate::text::same_ignoring_case;

#[derive(Default, PartialEq)]
pub struct Access {
    /// The active record in the current job's department.
    pub record: Option<Record>,
    /// By job, for every active record.
    ranks: HashMap<String, RankId>,
    pub may_check_plates: bool,
}

/// A permission is granted if it is in `exact` or starts with one of `prefixes`.
#[derive(Serialize)]
pub struct Granted<'a> {
    officer: Officer,
    exact: HashMap<&'a str, bool>,
    prefixes: Vec<&'a str>,
}

#[derive(Serialize)]
pub struct Bags {
    #[serde(rename = "mdt_ranks", serialize_with = "or_cleared")]
    ranks: Option<HashMap<String, RankId>>,
    #[serde(rename = "mdt_dep_id", serialize_with = "or_cleared")]
    department_id: Option<DepartmentId>,
    #[serde(rename = "mdt_rank_id", serialize_with = "or_cleared")]
    rank_id: Option<RankId>,
    #[serde(rename = "mdt_can_check_plates")]
    may_check_plates: bool,
}

#[expect(clippy::ref_option, reason = "serde gives it this signature")]
fn or_cleared<T: Serialize, S: Serializer>(value: &Option<T>, serializer: S) -> Result<S::Ok, S::Error> {
    match value {
        Some(value) => value.serialize(serializer),
        None => serializer.serialize_bool(false),
    }
}

/// With no framework there are no jobs, so the first department with an active record stands in for one.
pub fn job_without_framework(records: &[Record]) -> Option<&str> {
    records.iter().find(|record| record.is_active()).map(|record| &*record.job)
}

impl Access {
    /// `records` are in the order of their departments.
    pub fn decide(job: Option<&str>, records: &[Record], checks_plates: impl Fn(&str) -> bool) -> Self {
        let current = job.and_then(|job| records.iter().find(|record| same_ignoring_case(&record.job, job)));
        // These take away what the job alone would allow.
        let is_blocked =
            current.is_some_and(|record| record.status == Status::Suspended || record.status.is_dismissal());
        let active = records.iter().rev().filter(|record| record.is_active());
        Self {
            record: current.filter(|record| record.is_active()).map(|record| Record { checksum: 0, ..record.clone() }),
            ranks: active.filter_map(|record| Some((record.job.clone(), record.rank.as_ref()?.id))).collect(),
            may_check_plates: job.is_some_and(checks_plates) && !is_blocked,
        }
    }

    pub fn granted(&self) -> Option<Granted<'_>> {
        let record = self.record.as_ref()?;
        let permissions = || record.rank.iter().map(|rank| &rank.permissions);
        Some(Granted {
            officer: record.exported(),
            exact: permissions().flat_map(|held| &held.0).map(|permission| (permission.as_str(), true)).collect(),
            prefixes: permissions().flat_map(Permissions::prefixes).collect(),
        })
    }

    pub fn bags(&self) -> Bags {
        Bags {
            ranks: Some(self.ranks.clone()).filter(|ranks| !ranks.is_empty()),
            department_id: self.record.as_ref().map(|record| record.department_id),
            rank_id: self.record.as_ref().and_then(|record| Some(record.rank.as_ref()?.id)),
            may_check_plates: self.may_check_plates,
        }
    }
}

#[cfg(test)]
mod tests;
