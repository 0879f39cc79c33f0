//! What can happen to one character of a [`World`].

use std::rc::Rc;

use super::framework::JOB;
use super::world::World;
use crate::failure::Outcome;
use crate::rules::change::{Change, OfficerFields};
use crate::rules::schema::ids::{ChangeId, CharacterId};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// A boss menu gives this grade, or fires them.
    Boss(Option<i64>),
    Duty,
    SecondJob,
    /// A script with its own list makes it their main job again, at this grade.
    Resume(i64),
    Join,
    Leave,
    /// The framework's timer saves them.
    Save,
    Crash,
    Sync,
    SetAdmin,
    SetRank(&'static str),
    /// `createOfficer` with this rank.
    Hire(&'static str),
    /// `updateOfficer` with this rank.
    Rank(&'static str),
    Status(&'static str),
    Callsign(&'static str),
    LockOut,
    EndLockout,
    /// Undoes the entry that is this many places from the newest.
    Undo(usize),
    /// Rolls everything back.
    RollBack,
}

impl World {
    /// Gives the entry in the history of a change that is asked for here.
    pub fn act(&mut self, id: &str, action: Action, actor: Option<&str>) -> Outcome<Option<ChangeId>> {
        if let Some(change) = self.change_for(id, action) {
            return self.ask(actor, &change);
        }
        match action {
            Action::Boss(grade) => self.person(id).set_job(JOB, grade),
            Action::Duty => self.person(id).swap_duty(),
            Action::SecondJob => self.person(id).take_second_job(),
            Action::Resume(grade) => self.person(id).resume(grade),
            Action::Join => self.person(id).join(),
            Action::Save => self.person(id).save(),
            Action::Leave => {
                self.person(id).save();
                self.person(id).online = None;
            }
            Action::Crash => self.crash(),
            Action::Sync => self.sync(),
            Action::Undo(places) => drop(self.entry_at(places).map(|id| self.undo(id))),
            Action::RollBack => drop(self.roll_back(0)),
            _ => unreachable!("it is a change"),
        }
        Ok(None)
    }

    pub fn entry_at(&self, places: usize) -> Option<ChangeId> {
        self.history.iter().nth_back(places).map(|entry| entry.change.id)
    }

    /// A copy in which they have come online, and all that could follow from that has followed.
    pub fn later(&self, id: &str) -> Self {
        let mut world = self.clone();
        world.person(id).join();
        world.settle(id);
        world.person(id).save();
        world.settle(id);
        world
    }

    /// The job that they end up with if nothing else happens.
    pub fn final_job(&self, id: &str) -> Option<i64> {
        self.later(id).person(id).job()
    }

    /// Their rank and status, as in `Officer active`.
    pub fn rank_and_status(&self, id: &str) -> String {
        let Some(record) = self.record(id) else { return "no record".into() };
        format!("{} {}", record.rank.map_or("rankless".into(), |rank| rank.name), record.status)
    }

    fn change_for(&self, id: &str, action: Action) -> Option<Change> {
        let key = CharacterId(id.into());
        let subject = self.subject(id);
        Some(match action {
            Action::SetAdmin => Change::SetAdmin(subject, Rc::default()),
            Action::SetRank(rank) => Change::SetRank(subject, rank.into()),
            Action::Hire(rank) => Change::Hire(subject, self.rank(rank)),
            Action::Rank(rank) => Change::UpdateOfficer(key, self.rank(rank)),
            Action::Status(status) => Change::UpdateOfficer(key, OfficerFields::status(status.parse().unwrap())),
            Action::Callsign(callsign) => Change::UpdateOfficer(
                key,
                OfficerFields { callsign: Some(Some(callsign.into())), ..OfficerFields::default() },
            ),
            Action::LockOut => Change::LockOut(self.account(id)),
            Action::EndLockout => Change::EndLockout(self.account(id)),
            _ => return None,
        })
    }
}
