//! The state machine of `mdt_setadmin`: the department, then the admin rank, then the staff record.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::failure::{Outcome, fail};
use crate::rules::character::FullName;
use crate::rules::config::{Config, Template};
use crate::rules::ids::{CharacterId, DepartmentId, RankId, StaffId};
use crate::rules::staff::{Department, Rank, Record};
use crate::text::{excerpt, join};

const ADMIN_RANK: &str = "Admin";
/// Leaves room for lesser ranks under the first one of a department.
const FIRST_PRIORITY: i64 = 100;

pub struct Subject {
    pub identifier: CharacterId,
    /// Only for someone online.
    pub name: Option<FullName>,
    pub job: Option<String>,
    /// Why the identifier may be nobody's.
    pub doubt: Option<String>,
}

/// All that a promotion depends on.
pub struct Snapshot {
    pub department: Option<Department>,
    /// The jobs of the other departments, if there is none for this one.
    pub other_jobs: Vec<String>,
    pub ranks: Vec<Rank>,
    /// The character's, in every department.
    pub records: Vec<Record>,
    pub next_department_id: DepartmentId,
    pub next_rank_id: RankId,
    pub next_staff_id: StaffId,
}

pub struct Promotion {
    pub identifier: CharacterId,
    pub job: String,
    pub department_id: DepartmentId,
    pub new_department: Option<Template>,
    pub rank_id: RankId,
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
    New { id: StaffId, name: FullName },
}

/// One part of a change, to be told before or after it is made.
pub struct Step {
    verb: &'static str,
    past: &'static str,
    object: String,
}

impl Step {
    pub fn tell(&self, is_dry_run: bool) -> String {
        let Self { verb, past, object } = self;
        if is_dry_run { format!("Would {verb} {object}.") } else { format!("{past} {object}.") }
    }
}

pub fn plan(snapshot: &Snapshot, config: &Config, subject: &Subject, job: &str) -> Outcome<Promotion> {
    let (department_id, job, new_department) = if let Some(department) = &snapshot.department {
        (department.id, department.job.clone(), None)
    } else {
        let template = template(snapshot, config, job)?;
        (snapshot.next_department_id, template.job.clone(), Some(template.clone()))
    };
    let identifier = subject.identifier.clone();
    // The collation ignores accents, and the lookup of online players does not.
    if let Some(twin) = snapshot.records.iter().find(|record| record.identifier.key() != identifier.key()) {
        fail!(
            "The database cannot tell {identifier} from {}, who is on the staff. Check the spelling of both. Nothing \
             was changed.",
            twin.identifier
        );
    }
    let earlier = snapshot.records.iter().find(|record| record.is_active() && record.department_id < department_id);
    let ranks = || snapshot.ranks.iter().filter(|rank| rank.department_id == department_id);
    let senior =
        ranks().filter(|rank| rank.permissions.is_admin()).max_by_key(|rank| (rank.priority, Reverse(rank.id)));
    // At the column's limit a tie is the best there is, and better than refusing a recovery.
    let above = |priority: i64| if priority == i64::from(i32::MAX) { priority } else { priority.saturating_add(1) };
    let top_priority = || ranks().map(|rank| rank.priority).max().map_or(FIRST_PRIORITY, above);
    let staff = match snapshot.records.iter().find(|record| record.department_id == department_id) {
        Some(record) => Staff::Existing(Box::new(record.clone())),
        None => {
            Staff::New { id: snapshot.next_staff_id, name: subject.name.clone().unwrap_or_else(FullName::placeholder) }
        }
    };
    Ok(Promotion {
        identifier,
        job,
        department_id,
        new_department,
        rank_id: senior.map_or(snapshot.next_rank_id, |rank| rank.id),
        rank_name: senior.map_or(ADMIN_RANK, |rank| &rank.name).to_owned(),
        new_rank_priority: senior.is_none().then(top_priority),
        staff,
        earlier_job: earlier.map(|record| record.job.clone()),
        awaits_character: subject.doubt.is_some(),
    })
}

fn template<'a>(snapshot: &Snapshot, config: &'a Config, job: &str) -> Outcome<&'a Template> {
    if let Err(mistake) = config.require(&format!("departments.{job}")) {
        fail!(
            "Nothing was changed: {} is not in the database, and cannot be made because of {mistake}",
            excerpt(job, 50)
        );
    }
    config.department(job).ok_or_else(|| {
        let known: BTreeSet<_> =
            snapshot.other_jobs.iter().chain(config.departments.iter().map(|other| &other.job)).collect();
        format!(
            "There is no department for the job \"{}\". Known jobs: {}. Use one of those, or add it to departments in \
             config.lua. Nothing was changed.",
            excerpt(job, 50),
            if known.is_empty() { "none".into() } else { join(known, ", ") }
        )
        .into()
    })
}

impl Promotion {
    pub fn old_rank_id(&self) -> Option<RankId> {
        match &self.staff {
            Staff::Existing(record) => record.rank_id,
            Staff::New { .. } => None,
        }
    }

    pub fn has_changes(&self) -> bool {
        !self.steps().is_empty()
    }

    pub fn steps(&self) -> Vec<Step> {
        let Self { identifier, job, rank_name, .. } = self;
        let create = |object| Step { verb: "create", past: "Created", object };
        let mut steps = Vec::new();
        if let Some(Template { title, reports, licenses, .. }) = &self.new_department {
            steps.push(create(format!(
                "department {job} ({title}) with {} template(s) and {} licence(s)",
                reports.len(),
                licenses.len()
            )));
        }
        if let Some(priority) = self.new_rank_priority {
            steps.push(create(format!("rank \"{rank_name}\" in {job}, with every permission and priority {priority}")));
        }
        match &self.staff {
            Staff::New { name, .. } => {
                let kind = if name.is_placeholder() { "placeholder name" } else { "name" };
                steps.push(create(format!("a staff record for {identifier} with the {kind} {name}")));
            }
            Staff::Existing(record) if !record.is_active() => {
                let object = format!("the staff record of {identifier}, which was {}", record.status);
                steps.push(Step { verb: "reactivate", past: "Reactivated", object });
            }
            Staff::Existing(_) => {}
        }
        if self.old_rank_id() != Some(self.rank_id) {
            steps.push(Step {
                verb: "promote",
                past: "Promoted",
                object: format!("{identifier} to \"{rank_name}\" in {job}"),
            });
        }
        steps
    }
}
