//! The rows of a small server, from which each change gets the snapshot that the store would read for it.

use super::{CONSOLE, character, words};
use crate::failure::Outcome;
use crate::rules::change::{self, ActingPlayer, AffectedRows, Change, Changed, DepartmentRef, Snapshot};
use crate::rules::characters::{Character, Employment, FullName};
use crate::rules::link::{FrameworkView, JobState, Link, Member, RankGrades};
use crate::rules::penal_code::Charge;
use crate::rules::plan::Plan;
use crate::rules::roster::department::{Department, DepartmentType, Rank};
use crate::rules::roster::permissions::Permissions;
use crate::rules::roster::staff::Record;
use crate::rules::schema::ids::{CharacterId, DepartmentId, RankId, StaffId};
use crate::rules::weapons::RegisteredWeapon;
use crate::text::same_ignoring_case;
use std::rc::Rc;

/// The id of the next new row of every kind.
const FREE_ID: i64 = 50;

#[derive(Clone)]
pub struct Station {
    /// The department that changes are asked of.
    pub asked: DepartmentRef,
    pub departments: Vec<Department>,
    pub ranks: Vec<Rank>,
    pub records: Vec<Record>,
    /// Who has the job in the framework, and at which grade.
    pub employees: Vec<(&'static str, i64)>,
}

impl Station {
    /// Has the departments police (1) and ambulance (2), with no ranks and no staff.
    pub fn bare() -> Self {
        let department = |id, job: &str, kind| Department {
            id: DepartmentId(id),
            job: job.into(),
            title: job.to_uppercase(),
            kind,
            is_linked: false,
        };
        Self {
            asked: DepartmentRef::Job("police".into()),
            departments: vec![
                department(1, "police", DepartmentType::Law),
                department(2, "ambulance", DepartmentType::Ems),
            ],
            ranks: Vec::new(),
            records: Vec::new(),
            employees: Vec::new(),
        }
    }

    /// Ranks and records are numbered from 1, in the order in which they stand here.
    pub fn staffed() -> Self {
        Self::bare()
            .rank("Chief", 100, "*")
            .rank("Captain", 50, "roster.* ranks.edit bolo.view")
            .rank("Sergeant", 30, "roster.view roster.rank ranks.edit")
            .rank("Cadet", 10, "roster.view")
            .rank("Clerk", 5, "charges.edit bolo.edit")
            .record("CHIEF", Some(1), "active")
            .record("CAPTAIN", Some(2), "active")
            .record("SERGEANT", Some(3), "active")
            .record("CADET", Some(4), "active")
            .record("CLERK", Some(5), "suspended")
            .record("PEER", Some(2), "active")
            .record("FIRED", Some(4), "fired")
            .record("ROOKIE", None, "active")
            .asking("ambulance")
            .rank("Director", 100, "*")
            .record("MEDIC", Some(6), "active")
            .asking("police")
    }

    pub fn asking(self, job: &str) -> Self {
        Self { asked: DepartmentRef::Job(job.into()), ..self }
    }

    /// Adds a rank to the department that is asked.
    pub fn rank(mut self, name: &str, priority: i64, permissions: &str) -> Self {
        self.ranks.push(Rank {
            id: RankId(self.ranks.last().map_or(1, |last| last.id.0 + 1)),
            department_id: self.department().unwrap().id,
            name: name.into(),
            priority,
            permissions: Permissions(words(permissions)),
            grade: None,
            grade_name: None,
        });
        self
    }

    /// Makes the rank that was added last stand for a grade.
    pub fn for_grade(mut self, grade: i64) -> Self {
        self.ranks.last_mut().unwrap().grade = Some(grade);
        self
    }

    /// Adds a record with the name Al Roe to the department that is asked.
    pub fn record(mut self, identifier: &str, rank_id: Option<i64>, status: &str) -> Self {
        let id = StaffId(self.records.last().map_or(1, |last| last.id.0 + 1));
        let name = FullName { first: "Al".into(), last: "Roe".into() };
        let record = Record::new(id, CharacterId(identifier.into()), name, self.department().unwrap());
        let rank = self.ranks.iter().find(|rank| Some(rank.id.0) == rank_id);
        self.records.push(Record { status: status.parse().unwrap(), ..record.with_rank(rank) });
        self
    }

    /// Adds ACTOR, who has these permissions and is junior only to the chief.
    pub fn actor(self, permissions: &str) -> Self {
        let station = self.rank("Actor", 90, permissions);
        let rank_id = station.ranks.last().map(|rank| rank.id.0);
        station.record("ACTOR", rank_id, "active")
    }

    pub fn employing(self, employees: &[(&'static str, i64)]) -> Self {
        Self { employees: employees.to_vec(), ..self }
    }

    /// Links the police to the framework.
    pub fn linked(mut self) -> Self {
        self.departments[0].is_linked = true;
        self
    }

    fn department(&self) -> Option<&Department> {
        self.departments.iter().find(|department| match &self.asked {
            DepartmentRef::Job(job) => same_ignoring_case(&department.job, job),
            DepartmentRef::Id(id) => department.id == *id,
            DepartmentRef::OfRank(_) | DepartmentRef::Nowhere => false,
        })
    }

    pub fn records_of(&self, identifier: &str) -> Vec<Record> {
        // The database's collation ignores accents as well as letter case.
        let key = |id: &str| deunicode::deunicode(id).to_lowercase();
        self.records.iter().filter(|record| key(&record.identifier.0) == key(identifier)).cloned().collect()
    }

    pub fn snapshot(&self, actor: &str, change: &Change) -> Snapshot {
        let is_here = |id| self.department().is_some_and(|department| department.id == id);
        let all = self.records.iter().cloned();
        let mut snapshot = Snapshot {
            department_ref: self.asked.clone(),
            department: self.department().cloned(),
            departments: self.departments.clone(),
            ranks: self.ranks.iter().filter(|rank| is_here(rank.department_id)).cloned().collect(),
            actor_records: self.records_of(actor),
            free_ids: change.kinds_made().iter().map(|kind| (*kind, FREE_ID)).collect(),
            ..Snapshot::default()
        };
        match change.affected_rows() {
            AffectedRows::Nobody | AffectedRows::Plate(_) | AffectedRows::Account(_) => {}
            AffectedRows::Everything => snapshot.records = all.filter(|record| is_here(record.department_id)).collect(),
            AffectedRows::Character(id) => snapshot.records = self.records_of(&id.0),
            AffectedRows::Holders(id) => snapshot.records = all.filter(|record| record.rank_id == Some(id)).collect(),
            AffectedRows::Weapon(serial) => snapshot.weapon = Some(pistol()).filter(|weapon| weapon.serial == serial),
            AffectedRows::Charge(code) => snapshot.charge = Some(theft()).filter(|charge| charge.code == code),
        }
        if let Change::Sync(job, _) = change {
            let department = Rc::new(self.department().or(self.departments.first()).unwrap().clone());
            let rank_grades = Rc::new(RankGrades::new(&snapshot.ranks, Some(job)));
            let member = |(id, grade): &(&str, i64)| Member {
                id: CharacterId((*id).into()),
                department: Rc::clone(&department),
                rank_grades: Rc::clone(&rank_grades),
                record: self.records_of(id).pop(),
                state: JobState::default(),
                framework: FrameworkView::offline(&job.name, &employee(id, &job.name, *grade), true),
                is_locked_out: false,
            };
            let members = self.employees.iter().map(member).collect();
            snapshot.links.push(Link { department, definition: Some(job.clone()), rank_grades, members });
        }
        snapshot
    }

    /// The actor has the job of their first record.
    pub fn decide(&self, actor: &str, change: &Change) -> Outcome<(Plan, Changed)> {
        let snapshot = self.snapshot(actor, change);
        let job = snapshot.actor_records.first().map_or("police", |record| &record.job);
        let player = (actor != CONSOLE).then(|| ActingPlayer { character: character(actor, job), has_framework: true });
        change::plan(&snapshot, player.as_ref(), change)
    }

    pub fn plan(&self, actor: &str, change: &Change) -> Outcome<Plan> {
        self.decide(actor, change).map(|(plan, _)| plan)
    }
}

fn employee(id: &str, job: &str, grade: i64) -> Character {
    let work = Employment { grades: [(job.into(), grade)].into(), is_off_duty: false, callsign: Some("L-7".into()) };
    Character { work, ..character(id, job) }
}

fn pistol() -> RegisteredWeapon {
    let owner = Some(CharacterId("CADET".into()));
    RegisteredWeapon { id: 1, serial: "S1".into(), model: "weapon_pistol".into(), owner, flag: Some("seized".into()) }
}

fn theft() -> Charge {
    Charge {
        id: Some(1),
        code: "PC-1".into(),
        title: "Theft".into(),
        description: String::new(),
        category: String::new(),
        class: String::new(),
        fine: 500,
        months: 5,
        file_checksum: Some(7),
    }
}
