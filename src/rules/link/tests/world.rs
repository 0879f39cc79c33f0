//! A server with one linked department. It does for the rules what `features/` and `store/` do in the product.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::framework::{JOB, Person};
use super::tables::{DEPARTMENT, Tables, department};
use crate::failure::Outcome;
use crate::rules::change::{
    self, ActingPlayer, AffectedRows, Change, DepartmentRef, OfficerFields, RankFields, Snapshot,
};
use crate::rules::characters::Subject;
use crate::rules::link::{Grade, JobDefinition, JobState, Link, LinkStep, Member, RankGrades};
use crate::rules::plan::Plan;
use crate::rules::roster::lockout::Account;
use crate::rules::roster::staff::Record;
use crate::rules::schema::ids::{ChangeId, CharacterId};
use crate::rules::schema::row::RowKind;
use crate::rules::undo::{self, ChangeKind, LaterChange, LoggedChange, PlannedUndo, UndoPlanner};

/// A chief who is the admin, a lieutenant, an officer with the rank Detective, and a taxi driver.
pub const PEOPLE: [&str; 4] = ["CHIEF", "LIEUTENANT", "DETECTIVE", "DRIVER"];
/// The first five stand for the grades 0 to 4. The last two have no grade, and are senior to those.
pub const RANKS: [&str; 7] = ["Recruit", "Officer", "Sergeant", "Lieutenant", "Chief", "Admin", "Detective"];

/// The laws' checks copy it all the time, so its larger parts are shared until they change.
#[derive(Clone)]
pub struct World {
    people: BTreeMap<&'static str, Rc<Person>>,
    job: Rc<JobDefinition>,
    rank_grades: Rc<RankGrades>,
    pub tables: Rc<Tables>,
    states: Rc<BTreeMap<CharacterId, JobState>>,
    /// The changes since the department was set up.
    pub history: Vec<Entry>,
    pub warnings: Vec<String>,
}

#[derive(Clone)]
pub struct Entry {
    pub change: Rc<LoggedChange>,
    pub is_undone: bool,
}

impl World {
    /// Everyone is online.
    pub fn new(saves_at_once: bool) -> Self {
        let jobs = [(JOB, 4), (JOB, 3), (JOB, 1), ("taxi", 2)];
        let person = |(id, (job, grade))| (id, Rc::new(Person::new(id, job, grade, saves_at_once)));
        let mut world = Self {
            people: PEOPLE.into_iter().zip(jobs).map(person).collect(),
            job: Rc::new(job(&RANKS[..5])),
            rank_grades: Rc::default(),
            tables: Rc::new(Tables::new()),
            states: Rc::default(),
            history: Vec::new(),
            warnings: Vec::new(),
        };
        for id in PEOPLE {
            world.person(id).join();
        }
        world.sync();
        world.ask(None, &Change::SetAdmin(world.subject("CHIEF"), Rc::default())).unwrap();
        let permissions = Some(["roster.*", "records.view"].map(Into::into).into());
        let detective =
            RankFields { name: Some("Detective".into()), priority: Some(90), permissions, ..RankFields::default() };
        world.ask(None, &Change::CreateRank(detective)).unwrap();
        world.ask(None, &Change::SetRank(world.subject("DETECTIVE"), "Detective".into())).unwrap();
        world.history.clear();
        world
    }

    pub fn person(&mut self, id: &str) -> &mut Person {
        Rc::make_mut(self.people.get_mut(id).unwrap())
    }

    pub fn subject(&self, id: &str) -> Subject {
        Subject::known(self.people[id].now().clone(), self.people[id].online.is_some())
    }

    pub fn account(&self, id: &str) -> Account {
        Account { keys: Vec::new(), characters: vec![self.people[id].now().clone()] }
    }

    pub fn rank(&self, name: &str) -> OfficerFields {
        OfficerFields::rank(self.tables.ranks.iter().find(|rank| rank.name == name).map(|rank| rank.id))
    }

    pub fn record(&self, id: &str) -> Option<Record> {
        self.tables.records.iter().find(|record| record.identifier.0 == id).cloned()
    }

    pub fn member(&self, id: &str) -> Member {
        let key = CharacterId(id.into());
        Member {
            department: Rc::new(department(true)),
            rank_grades: Rc::clone(&self.rank_grades),
            record: self.record(id),
            state: self.states.get(&key).cloned().unwrap_or_default(),
            framework: self.people[id].view(),
            is_locked_out: self.tables.lockouts.iter().any(|lockout| lockout.character_id == key),
            id: key,
        }
    }

    pub fn link(&self, ids: &[&str]) -> Link {
        let job = Some((*self.job).clone());
        let members = ids.iter().map(|id| self.member(id)).collect();
        Link {
            department: Rc::new(department(true)),
            definition: job,
            rank_grades: Rc::clone(&self.rank_grades),
            members,
        }
    }

    /// Gives the framework's job these grades.
    pub fn set_grades(&mut self, names: &[&str]) {
        self.job = Rc::new(job(names));
        self.renew_ladder();
    }

    fn renew_ladder(&mut self) {
        self.rank_grades = Rc::new(RankGrades::new(&self.tables.ranks, Some(&self.job)));
    }

    /// Makes a change, after copying what the framework has done. Gives its entry in the history, if it needs one.
    pub fn ask(&mut self, actor: Option<&str>, change: &Change) -> Outcome<Option<ChangeId>> {
        let concerned = change.may_change_jobs_of();
        let ids: Vec<_> = concerned.iter().map(|id| id.0.as_str()).collect();
        if self.link(&ids).has_uncopied_change() {
            self.copy_from_framework(&ids);
        }
        self.plan_and_save(actor, change, &ids)
    }

    pub fn sync(&mut self) {
        self.plan_and_save(None, &Change::Sync((*self.job).clone(), Rc::default()), &PEOPLE).unwrap();
    }

    pub fn copy_from_framework(&mut self, ids: &[&str]) {
        // Planning is what takes the time here.
        let has_step = |id: &&str| matches!(self.member(id).next_step(), LinkStep::Save(_));
        let ids: Vec<_> = ids.iter().copied().filter(has_step).collect();
        if !ids.is_empty() {
            self.plan_and_save(None, &Change::CopyFromFramework(None), &ids).unwrap();
        }
    }

    /// Takes the next steps for this character, if they are online, until none is left.
    pub fn settle(&mut self, id: &str) {
        let is_done = self.people[id].online.is_none() || (0..10).any(|_| !self.take_step(id));
        assert!(is_done, "the steps for {id} do not end");
    }

    /// Nobody is saved, and the next start compares both sides.
    pub fn crash(&mut self) {
        for id in PEOPLE {
            self.person(id).online = None;
        }
        self.copy_from_framework(&PEOPLE);
    }

    pub fn undo(&mut self, id: ChangeId) -> PlannedUndo {
        let wanted = self.history.iter().filter(|entry| entry.change.id == id && !entry.is_undone);
        let changes: Vec<_> = wanted.map(|entry| (*entry.change).clone()).collect();
        self.take_back(&changes, false)
    }

    /// Goes back to how things were when the history had this many entries.
    pub fn roll_back(&mut self, length: usize) -> PlannedUndo {
        self.copy_from_framework(&PEOPLE);
        let mut changes = self.history[length..].iter().rev().map(|entry| (*entry.change).clone()).collect();
        undo::confine(&mut changes, DEPARTMENT);
        self.take_back(&changes, true)
    }

    fn take_back(&mut self, changes: &[LoggedChange], is_rollback: bool) -> PlannedUndo {
        let is_concerned =
            |id: &&str| changes.iter().any(|change| change.members_of(&department(true)).any(|member| member.is(id)));
        let ids: Vec<_> = PEOPLE.into_iter().filter(is_concerned).collect();
        self.copy_from_framework(&ids);
        let mut rows = UndoPlanner::default();
        rows.respects_others = is_rollback;
        rows.safe_to_delete = RowKind::all().collect();
        self.tables.rows.iter().for_each(|((kind, id), row)| rows.add_row(*kind, *id, (**row).clone()));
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
        let member = self.member(id);
        let step = member.next_step();
        if step == LinkStep::Nothing {
            return false;
        }
        let person = self.person(id);
        if matches!(step, LinkStep::GiveJob { .. } | LinkStep::TakeJob { .. } | LinkStep::AwaitSave) {
            person.online.as_mut().unwrap().attempt = Some(member.attempt(false));
        }
        match step {
            LinkStep::Nothing | LinkStep::AwaitSave => return false,
            LinkStep::Save(_) => self.copy_from_framework(&[id]),
            LinkStep::SetCallsign(callsign) => person.edit(|character| character.work.callsign = callsign),
            LinkStep::GiveJob { grade, .. } => person.set_job(JOB, Some(grade)),
            LinkStep::TakeJob { give_back } => {
                person.set_job(JOB, None);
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
            _ => Vec::new(),
        };
        let snapshot = Snapshot {
            department_ref: DepartmentRef::Id(DEPARTMENT),
            department: Some(department(!self.states.is_empty())),
            ranks: self.tables.ranks.to_vec(),
            records,
            actor_records: actor.and_then(|id| self.record(id)).into_iter().collect(),
            lockouts: self.tables.lockouts.clone(),
            links: vec![self.link(ids)],
            free_ids: self.tables.free_ids.clone(),
            ..Snapshot::default()
        };
        let player = actor.map(|id| ActingPlayer { character: self.people[id].now().clone(), has_framework: true });
        let kind = match change {
            Change::SetAdmin(..) => ChangeKind::SetAdmin,
            Change::Sync(..) | Change::CopyFromFramework(_) => ChangeKind::FromFramework,
            _ => ChangeKind::Other,
        };
        Ok(self.save(&change::plan(&snapshot, player.as_ref(), change)?.0, kind))
    }

    fn save(&mut self, plan: &Plan, kind: ChangeKind) -> Option<ChangeId> {
        let id = ChangeId(self.history.last().map_or(1, |last| last.change.id.0 + 1));
        if !plan.edits.is_empty() {
            Rc::make_mut(&mut self.tables).write(&plan.edits);
        }
        if plan.of_kind(RowKind::Rank).next().is_some() {
            self.renew_ladder();
        }
        for (_, character, state) in &plan.job_states {
            let mut state = state.clone();
            state.asked_by = state.pending.as_ref().and(state.asked_by.or(Some(id)));
            Rc::make_mut(&mut self.states).insert(character.clone(), state);
        }
        self.warnings.extend_from_slice(&plan.warnings);
        let edits = plan.edits.clone();
        let jobs = plan.job_changes.clone();
        assert!(plan.is_journalled() || jobs.is_empty(), "a change of job has no entry in the history");
        let change = LoggedChange { id, kind, department_id: Some(DEPARTMENT), edits, jobs, ..LoggedChange::default() };
        self.history.extend(plan.is_journalled().then_some(Entry { change: Rc::new(change), is_undone: false }));
        plan.is_journalled().then_some(id)
    }
}

fn job(grades: &[&str]) -> JobDefinition {
    let grade = |(level, name): (i64, &&str)| Grade { level, name: Some((*name).into()), is_boss: None };
    JobDefinition { name: JOB.into(), label: None, kind: None, grades: (0..).zip(grades).map(grade).collect() }
}
