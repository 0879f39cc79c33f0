//! A server with one linked department. It does for the rules what `jobs/` and `store/` do in the product.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::framework::{JOB, Person};
use crate::failure::Outcome;
use crate::rules::character::{FullName, Subject};
use crate::rules::department::{Department, DepartmentType, Rank};
use crate::rules::ids::{ChangeId, CharacterId, DepartmentId, RankId, StaffId};
use crate::rules::link::{Grade, Job, JobState, Ladder, Link, LinkStep, Member};
use crate::rules::lockout::Lockout;
use crate::rules::permissions::Permissions;
use crate::rules::plan::Plan;
use crate::rules::roster::{
    self, ActingPlayer, AffectedRows, Change, DepartmentRef, OfficerFields, RankFields, Snapshot,
};
use crate::rules::row::{RowKind, RowValues};
use crate::rules::schema::tables::{LockoutColumn, RankColumn, StaffColumn};
use crate::rules::staff::Record;
use crate::rules::undo::{self, ChangeKind, LaterChange, LoggedChange, PlannedUndo, RowKey, UndoPlanner};

/// A chief who is the admin, a lieutenant, an officer with the rank Detective, and a taxi driver.
pub const PEOPLE: [&str; 4] = ["CHIEF", "LIEUTENANT", "DETECTIVE", "DRIVER"];
/// The first five stand for the grades 0 to 4. The last two have no grade, and are senior to those.
pub const RANKS: [&str; 7] = ["Recruit", "Officer", "Sergeant", "Lieutenant", "Chief", "Admin", "Detective"];
const DEPARTMENT: DepartmentId = DepartmentId(1);

#[derive(Clone)]
pub struct World {
    people: BTreeMap<&'static str, Person>,
    pub grades: Vec<&'static str>,
    pub rows: BTreeMap<RowKey, RowValues>,
    states: HashMap<CharacterId, JobState>,
    free_ids: HashMap<RowKind, i64>,
    /// The changes since the department was set up.
    pub history: Vec<Entry>,
    pub warnings: Vec<String>,
}

#[derive(Clone)]
pub struct Entry {
    pub change: LoggedChange,
    pub is_undone: bool,
}

impl World {
    /// Everyone is online.
    pub fn new(saves_at_once: bool) -> Self {
        let jobs = [(JOB, 4), (JOB, 3), (JOB, 1), ("taxi", 2)];
        let person = |(id, (job, grade))| (id, Person::new(id, job, grade, saves_at_once));
        let mut world = Self {
            people: PEOPLE.into_iter().zip(jobs).map(person).collect(),
            grades: RANKS[..5].to_vec(),
            rows: BTreeMap::from([((RowKind::Department, 1), RowValues::default())]),
            states: HashMap::new(),
            free_ids: HashMap::new(),
            history: Vec::new(),
            warnings: Vec::new(),
        };
        world.people.values_mut().for_each(Person::join);
        world.sync();
        world.ask(None, &Change::Promote(world.subject("CHIEF"), Rc::default())).unwrap();
        let permissions = Some(["roster.*", "records.view"].map(Into::into).into());
        let detective = RankFields { name: Some("Detective".into()), priority: Some(90), permissions };
        world.ask(None, &Change::CreateRank(detective)).unwrap();
        world.ask(None, &Change::SetRank(world.subject("DETECTIVE"), "Detective".into())).unwrap();
        world.settle();
        world.history.clear();
        world
    }

    pub fn person(&mut self, id: &str) -> &mut Person {
        self.people.get_mut(id).unwrap()
    }

    pub fn subject(&self, id: &str) -> Subject {
        Subject::known(self.people[id].now().clone(), self.people[id].online.is_some())
    }

    pub fn rank(&self, name: &str) -> OfficerFields {
        OfficerFields::rank(self.ranks().iter().find(|rank| rank.name == name).map(|rank| rank.id))
    }

    pub fn record(&self, id: &str) -> Option<Record> {
        let (id, row) = self.of_kind(RowKind::Staff).find(|(_, row)| row.get(StaffColumn::Identifier) == Some(id))?;
        let text = |column| row.get(column).unwrap().to_owned();
        let name = FullName { first: text(StaffColumn::FirstName), last: text(StaffColumn::LastName) };
        let record = Record::new(StaffId(id), CharacterId(text(StaffColumn::Identifier)), name, &department(true));
        let rank = self.ranks().into_iter().find(|rank| Some(rank.id.0) == row.number(StaffColumn::RankId));
        let (status, callsign) =
            (text(StaffColumn::Status).parse().unwrap(), row.get(StaffColumn::Callsign).map(Into::into));
        Some(Record { status, callsign, ..record.with_rank(rank.as_ref()) })
    }

    pub fn member(&self, id: &str) -> Member {
        let key = CharacterId(id.into());
        Member {
            department_id: DEPARTMENT,
            record: self.record(id),
            state: self.states.get(&key).cloned().unwrap_or_default(),
            framework: self.people[id].view(),
            is_locked_out: self.lockouts().iter().any(|lockout| lockout.character_id == key),
            id: key,
        }
    }

    pub fn link(&self, ids: &[&str]) -> Link {
        let (job, members) = (self.job(), ids.iter().map(|id| self.member(id)).collect());
        Link { department: department(true), ladder: Ladder::new(&self.ranks(), Some(&job)), job: Some(job), members }
    }

    /// Makes a change, after taking in what the framework has done. Gives its entry in the history, if it needs one.
    pub fn ask(&mut self, actor: Option<&str>, change: &Change) -> Outcome<Option<ChangeId>> {
        let id = change.may_change_job_of().map(ToString::to_string);
        let ids: Vec<_> = id.as_deref().into_iter().collect();
        if self.link(&ids).is_behind() {
            self.take_in(&ids);
        }
        self.plan_and_save(actor, change, &ids)
    }

    pub fn sync(&mut self) {
        self.plan_and_save(None, &Change::Sync(self.job(), Rc::default()), &PEOPLE).unwrap();
    }

    pub fn take_in(&mut self, ids: &[&str]) {
        self.plan_and_save(None, &Change::TakeIn(None), ids).unwrap();
    }

    /// Takes the next steps for everyone who is online, until none is left.
    pub fn settle(&mut self) {
        for id in PEOPLE {
            let is_done = self.people[id].online.is_none() || (0..6).any(|_| !self.take_step(id));
            assert!(is_done, "the steps for {id} do not end");
        }
    }

    /// Nobody is saved, and the next start compares both sides.
    pub fn crash(&mut self) {
        self.people.values_mut().for_each(|person| person.online = None);
        self.take_in(&PEOPLE);
    }

    pub fn undo(&mut self, id: ChangeId) -> PlannedUndo {
        let wanted = self.history.iter().filter(|entry| entry.change.id == id && !entry.is_undone);
        let changes: Vec<_> = wanted.map(|entry| entry.change.clone()).collect();
        self.take_back(&changes, false)
    }

    /// Goes back to how things were when the history had this many entries.
    pub fn roll_back(&mut self, length: usize) -> PlannedUndo {
        self.take_in(&PEOPLE);
        let mut changes = self.history[length..].iter().rev().map(|entry| entry.change.clone()).collect();
        undo::confine(&mut changes, DEPARTMENT);
        self.take_back(&changes, true)
    }

    fn take_back(&mut self, changes: &[LoggedChange], is_rollback: bool) -> PlannedUndo {
        let is_concerned = |id: &&str| changes.iter().flat_map(LoggedChange::members).any(|(_, member)| member.is(id));
        let ids: Vec<_> = PEOPLE.into_iter().filter(is_concerned).collect();
        self.take_in(&ids);
        let mut rows = UndoPlanner::default();
        (rows.respects_others, rows.safe_to_delete) = (is_rollback, RowKind::all().collect());
        self.rows.iter().for_each(|((kind, id), row)| rows.add_row(*kind, *id, row.clone()));
        let stays = |Entry { change, is_undone }: &&Entry| {
            !is_undone && change.kind != ChangeKind::Undo && changes.iter().all(|other| other.id != change.id)
        };
        for Entry { change, .. } in self.history.iter().filter(stays) {
            let later = LaterChange { id: change.id, author: "someone".into() };
            change
                .edits
                .iter()
                .for_each(|edit| rows.add_later_change((edit.kind, edit.id), &edit.changed_columns(), &later));
        }
        let mut planned = undo::plan(changes, rows, &[self.link(&ids)], is_rollback);
        let finished = planned.finished();
        self.history.iter_mut().for_each(|entry| entry.is_undone |= finished.contains(&entry.change.id));
        planned.plan.step("undo", String::new());
        self.save(&planned.plan, ChangeKind::Undo);
        planned
    }

    /// Gives whether there was a step to take.
    fn take_step(&mut self, id: &str) -> bool {
        let Link { department, ladder, members, .. } = self.link(&[id]);
        let (step, person) = (members[0].next_step(&department, &ladder), self.person(id));
        if matches!(step, LinkStep::SetJob(..) | LinkStep::AwaitSave) {
            person.online.as_mut().unwrap().carried_out = members[0].state.pending.as_ref().unwrap().change;
        }
        match step {
            LinkStep::Nothing | LinkStep::AwaitSave => return false,
            LinkStep::Save(_) => self.take_in(&[id]),
            LinkStep::SetCallsign(callsign) => person.edit(|character| character.work.callsign = callsign),
            LinkStep::SetJob(job, give_back) => {
                person.set_job(JOB, job);
                if let Some(other) = give_back.filter(|_| person.now().is_unemployed()) {
                    person.set_job(&other.name, Some(other.grade));
                }
            }
        }
        true
    }

    fn plan_and_save(&mut self, actor: Option<&str>, change: &Change, ids: &[&str]) -> Outcome<Option<ChangeId>> {
        let records = match change.affected_rows() {
            AffectedRows::Character(id) => self.record(&id.0).into_iter().collect(),
            AffectedRows::Holders(rank) => {
                PEOPLE.iter().filter_map(|id| self.record(id)).filter(|record| record.rank_id == Some(rank)).collect()
            }
            AffectedRows::Nobody | AffectedRows::Weapon(_) | AffectedRows::Charge(_) => Vec::new(),
        };
        let snapshot = Snapshot {
            department_ref: DepartmentRef::Id(DEPARTMENT),
            department: Some(department(!self.states.is_empty())),
            ranks: self.ranks(),
            records,
            actor_records: actor.and_then(|id| self.record(id)).into_iter().collect(),
            lockouts: self.lockouts(),
            links: vec![self.link(ids)],
            free_ids: self.free_ids.clone(),
            ..Snapshot::default()
        };
        let player = actor.map(|id| ActingPlayer { character: self.people[id].now().clone(), has_framework: true });
        let kind = match change {
            Change::Promote(..) => ChangeKind::Promotion,
            Change::Sync(..) | Change::TakeIn(_) => ChangeKind::Import,
            _ => ChangeKind::Other,
        };
        Ok(self.save(&roster::plan(&snapshot, player.as_ref(), change)?.0, kind))
    }

    fn save(&mut self, plan: &Plan, kind: ChangeKind) -> Option<ChangeId> {
        let id = ChangeId(self.history.last().map_or(1, |last| last.change.id.0 + 1));
        for edit in &plan.edits {
            self.rows.remove(&(edit.kind, edit.id));
            self.rows.extend(edit.after.clone().map(|row| ((edit.kind, edit.id), row)));
            let free = self.free_ids.entry(edit.kind).or_default();
            *free = (edit.id + 1).max(*free);
        }
        for (_, character, state) in &plan.job_states {
            let mut state = state.clone();
            state.pending.iter_mut().for_each(|pending| pending.change = pending.change.or(Some(id)));
            self.states.insert(character.clone(), state);
        }
        self.warnings.extend_from_slice(&plan.warnings);
        let (edits, jobs) = (plan.edits.clone(), plan.job_changes.clone());
        assert!(plan.is_journalled() || jobs.is_empty(), "a change of job has no entry in the history");
        let change = LoggedChange { id, kind, department_id: Some(DEPARTMENT), edits, jobs, is_partial: false };
        self.history.extend(plan.is_journalled().then_some(Entry { change, is_undone: false }));
        plan.is_journalled().then_some(id)
    }

    fn job(&self) -> Job {
        let grade = |(level, name): (i64, &&str)| Grade { level, name: Some((*name).into()), is_boss: None };
        Job { name: JOB.into(), label: None, kind: None, grades: (0..).zip(&self.grades).map(grade).collect() }
    }

    fn ranks(&self) -> Vec<Rank> {
        let rank = |(id, row): (i64, &RowValues)| Rank {
            id: RankId(id),
            department_id: DEPARTMENT,
            name: row.get(RankColumn::Name).unwrap().into(),
            priority: row.number(RankColumn::Priority).unwrap(),
            permissions: Permissions(serde_json::from_str(row.get(RankColumn::Permissions).unwrap()).unwrap()),
            grade: row.number(RankColumn::Grade),
            grade_name: row.get(RankColumn::GradeName).map(Into::into),
        };
        self.of_kind(RowKind::Rank).map(rank).collect()
    }

    fn lockouts(&self) -> Vec<Lockout> {
        let character = |row: &RowValues| CharacterId(row.get(LockoutColumn::CharacterId).unwrap().into());
        self.of_kind(RowKind::Lockout).map(|(id, row)| Lockout { id, character_id: character(row) }).collect()
    }

    fn of_kind(&self, kind: RowKind) -> impl Iterator<Item = (i64, &RowValues)> {
        self.rows.range((kind, 0)..(kind, i64::MAX)).map(|((_, id), row)| (*id, row))
    }
}

fn department(is_linked: bool) -> Department {
    Department { id: DEPARTMENT, job: JOB.into(), title: String::new(), kind: DepartmentType::Law, is_linked }
}
