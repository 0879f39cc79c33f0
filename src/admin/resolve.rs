//! The state machine of a promotion: the department, then the admin rank, then the staff record.

use std::cmp::Reverse;

use super::identify::Subject;
use super::snapshot::Snapshot;
use crate::collections::sorted;
use crate::config::{self, Config};
use crate::failure::{Outcome, fail};
use crate::staff::{PLACEHOLDER, Record};
use crate::text::{excerpt, join, same_ignoring_case};

const ADMIN_RANK: &str = "Admin";
/// Leaves room for lesser ranks under the first one of a department.
const FIRST_PRIORITY: i64 = 100;

pub struct Promotion {
    pub identifier: String,
    pub job: String,
    pub department_id: i64,
    pub new_department: Option<config::Department>,
    pub rank_id: i64,
    pub rank_name: String,
    /// Set if the rank is to be made.
    pub new_rank_priority: Option<i64>,
    pub staff: Staff,
    /// An older department in which the character is active too.
    pub earlier_job: Option<String>,
    /// No character has the identifier yet.
    pub awaits_character: bool,
}

pub enum Staff {
    Existing(Box<Record>),
    New { id: i64, first_name: String, last_name: String },
}

pub fn resolve(snapshot: &Snapshot, config: &Config, subject: &Subject, job: &str) -> Outcome<Promotion> {
    let (department_id, job, new_department) = department(snapshot, config, job)?;
    let identifier = subject.identifier.clone();
    // The collation ignores accents, and the lookup of online players does not.
    if let Some(twin) =
        snapshot.records.iter().find(|record| !same_ignoring_case(record.identifier.trim_end(), &identifier))
    {
        fail!(
            "The database cannot tell {identifier} from {}, who is on the staff. Check the spelling of both. Nothing \
             was changed.",
            twin.identifier
        );
    }
    let earlier = snapshot.records.iter().find(|record| record.is_active() && record.department_id < department_id);
    let earlier_job = earlier.map(|record| record.job.clone());
    let (rank_id, rank_name, new_rank_priority) = admin_rank(snapshot, department_id);
    let staff = if let Some(record) = snapshot.records.iter().find(|record| record.department_id == department_id) {
        Staff::Existing(Box::new(record.clone()))
    } else {
        let (first_name, last_name) =
            subject.name.clone().unwrap_or_else(|| (PLACEHOLDER.0.into(), PLACEHOLDER.1.into()));
        Staff::New { id: snapshot.next_staff_id, first_name, last_name }
    };
    Ok(Promotion {
        identifier,
        job,
        department_id,
        new_department,
        rank_id,
        rank_name,
        new_rank_priority,
        staff,
        earlier_job,
        awaits_character: subject.doubt.is_some(),
    })
}

fn department(snapshot: &Snapshot, config: &Config, job: &str) -> Outcome<(i64, String, Option<config::Department>)> {
    if let Some((id, stored)) = snapshot.departments.iter().filter(|(_, stored)| same_ignoring_case(stored, job)).min()
    {
        return Ok((*id, stored.clone(), None));
    }
    if let Err(mistake) = config.require(&format!("departments.{job}")) {
        fail!(
            "Nothing was changed: {} is not in the database, and cannot be made because of {mistake}",
            excerpt(job, 50)
        );
    }
    let Some(configured) = config.department(job) else {
        let stored = snapshot.departments.iter().map(|(_, job)| job);
        let known = sorted(stored.chain(config.departments.iter().map(|department| &department.job)));
        fail!(
            "There is no department for the job \"{}\". Known jobs: {}. Use one of those, or add it to departments in \
             config.lua. Nothing was changed.",
            excerpt(job, 50),
            if known.is_empty() { "none".into() } else { join(known, ", ") }
        );
    };
    Ok((snapshot.next_department_id, configured.job.clone(), Some(configured.clone())))
}

fn admin_rank(snapshot: &Snapshot, department_id: i64) -> (i64, String, Option<i64>) {
    let ranks = || snapshot.ranks.iter().filter(|(owner, _)| *owner == department_id).map(|(_, rank)| rank);
    if let Some(senior) = ranks().filter(|rank| rank.is_admin()).max_by_key(|rank| (rank.priority, Reverse(rank.id))) {
        return (senior.id, senior.name.clone(), None);
    }
    // At the column's limit a tie is the best there is, and better than refusing a recovery.
    let above = |priority: i64| if priority == i64::from(i32::MAX) { priority } else { priority.saturating_add(1) };
    let priority = ranks().map(|rank| rank.priority).max().map_or(FIRST_PRIORITY, above);
    (snapshot.next_rank_id, ADMIN_RANK.into(), Some(priority))
}

impl Promotion {
    pub fn old_rank_id(&self) -> Option<i64> {
        match &self.staff {
            Staff::Existing(record) => record.rank_id,
            Staff::New { .. } => None,
        }
    }

    pub fn has_changes(&self) -> bool {
        !self.describe().is_empty()
    }

    /// Each change as a verb to follow "would", its past tense, and its object.
    pub fn describe(&self) -> Vec<(&'static str, &'static str, String)> {
        let Self { identifier, job, rank_name, .. } = self;
        let mut changes = Vec::new();
        if let Some(config::Department { title, templates, licenses, .. }) = &self.new_department {
            let object = format!(
                "department {job} ({title}) with {} template(s) and {} licence(s)",
                templates.len(),
                licenses.len()
            );
            changes.push(("create", "Created", object));
        }
        if let Some(priority) = self.new_rank_priority {
            changes.push((
                "create",
                "Created",
                format!("rank \"{rank_name}\" in {job}, with every permission and priority {priority}"),
            ));
        }
        match &self.staff {
            Staff::New { first_name, last_name, .. } => {
                let kind = if (&**first_name, &**last_name) == PLACEHOLDER { "placeholder name" } else { "name" };
                let name = format!("{first_name} {last_name}");
                changes.push((
                    "create",
                    "Created",
                    format!("a staff record for {identifier} with the {kind} {}", name.trim()),
                ));
            }
            Staff::Existing(record) if !record.is_active() => {
                changes.push((
                    "reactivate",
                    "Reactivated",
                    format!("the staff record of {identifier}, which was {}", record.status),
                ));
            }
            Staff::Existing(_) => {}
        }
        if self.old_rank_id() != Some(self.rank_id) {
            changes.push(("promote", "Promoted", format!("{identifier} to \"{rank_name}\" in {job}")));
        }
        changes
    }
}
