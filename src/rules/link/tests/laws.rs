//! Seeded sequences of all that can happen, with the link's laws checked at every step. A check that has to look ahead
//! does so on a copy of the world.

use fastrand::Rng;

use super::actions::Action;
use super::world::{PEOPLE, RANKS, World};
use crate::rules::link::{LinkStep, Pending};
use crate::rules::roster::staff::{Record, Status};
use crate::rules::schema::ids::ChangeId;
use crate::rules::schema::row::RowKind;

const SEQUENCES: u64 = 2_000;
const STEPS: usize = 8;
const STATUSES: [&str; 6] = ["active", "fired", "fired", "suspended", "on_leave", "inactive"];

/// One action, with the world on both sides of it.
struct Step<'a> {
    id: &'static str,
    action: Action,
    actor: Option<&'static str>,
    before: &'a World,
    after: &'a World,
    entry: Option<ChangeId>,
    /// The jobs that they would have ended up with, without the action and with it.
    old_job: Option<i64>,
    new_job: Option<i64>,
}

fn any_action(random: &mut Rng) -> Action {
    let rank = random.choice(RANKS).unwrap();
    match random.u8(..30) {
        0..4 => Action::Boss(Some(random.i64(0..5))),
        4..7 => Action::Boss(None),
        7 => Action::Duty,
        8 => Action::SecondJob,
        9..11 => Action::Join,
        11..13 => Action::Leave,
        13 => Action::Save,
        14 => Action::Crash,
        15 => random.choice([Action::Sync, Action::SetAdmin, Action::RollBack]).unwrap(),
        16 => Action::SetRank(rank),
        17 => Action::Hire(rank),
        18..21 => Action::Rank(rank),
        21..26 => Action::Status(random.choice(STATUSES).unwrap()),
        26 => random.choice([Action::LockOut, Action::EndLockout, Action::Callsign("1-A")]).unwrap(),
        _ => Action::Undo(random.usize(..3)),
    }
}

impl Step<'_> {
    /// The record as it is once the framework's changes are copied, which is what a change starts from.
    fn old_record(&self) -> Option<Record> {
        let mut world = self.before.clone();
        world.copy_from_framework(&[self.id]);
        world.record(self.id)
    }

    fn is_hire(&self) -> bool {
        match self.action {
            Action::SetAdmin | Action::SetRank(_) | Action::Hire(_) => true,
            Action::Status("active") => !self.old_record().unwrap().is_active(),
            _ => false,
        }
    }

    /// After a missed event, leaving or coming on duty makes a boss's change look like a lost save or a script's list.
    fn meets_pending_job(&self) -> bool {
        matches!(self.action, Action::Leave | Action::Duty)
            && self.before.member(self.id).state.pending.is_some_and(|pending| pending.goal().is_some())
    }

    fn only_a_hire_gives_a_job(&self) {
        if self.is_hire() {
            assert!(self.new_job.is_some(), "a hire gave no job");
        } else if !matches!(self.action, Action::Boss(_) | Action::Crash | Action::Undo(_) | Action::RollBack)
            && !self.meets_pending_job()
        {
            assert!(self.old_job.is_some() || self.new_job.is_none(), "it gave a job");
        }
    }

    /// A change made here is the newest decision, and so holds, also if the server crashes before anything is saved.
    fn our_decision_holds_and_waits(&self) {
        let grade = self.after.record(self.id).and_then(|record| record.rank?.grade);
        let is_new_rank = self.entry.is_some() && matches!(self.action, Action::Rank(_));
        let wanted = match self.action {
            Action::Status("fired") | Action::LockOut => None,
            _ if self.meets_pending_job() => return,
            _ if self.is_hire() => grade.or(self.new_job),
            _ if is_new_rank && self.old_record().unwrap().status != Status::Fired => {
                self.old_job.and(grade.or(self.new_job))
            }
            Action::Status(_) | Action::Callsign(_) | Action::Duty | Action::SecondJob | Action::Sync => {
                return assert_eq!(self.new_job, self.old_job, "it changed the job");
            }
            _ => return,
        };
        assert_eq!(self.new_job, wanted);
        if self.entry.is_some() && (self.old_job.is_some() || wanted.is_some()) {
            let mut crashed = self.after.clone();
            crashed.settle(self.id);
            crashed.crash();
            // A boss's hire that was not saved is lost, and only a hire gives a job.
            let job = crashed.final_job(self.id);
            assert!(
                job == wanted
                    || (job.is_none() && is_new_rank && self.after.member(self.id).framework.saved_grade.is_none()),
                "after a crash: {job:?}"
            );
        }
    }

    /// Whatever has happened, someone who is fired or locked out cannot be given the job from outside.
    fn a_firing_stands(&self) {
        let mut world = self.after.later(self.id);
        let member = world.member(self.id);
        for grade in [3, 1].into_iter().filter(|_| member.is_fired_or_locked_out()) {
            world.act(self.id, Action::Boss(Some(grade)), None).unwrap();
            world = world.later(self.id);
            assert_eq!((world.person(self.id).job(), world.record(self.id)), (None, member.record.clone()));
        }
    }

    /// A boss menu's change is newer than all but a firing, if it can be told from the job that a change here saw.
    fn the_frameworks_decision_holds(&self) {
        let Action::Boss(job) = self.action else { return };
        let member = self.before.member(self.id);
        let is_told_apart = member.state.pending.as_ref().is_none_or(|pending| {
            let is_return = matches!(pending, Pending::RegradeOnReturn(_)) && job == member.state.former_grade;
            !is_return
                && pending.goal().is_some_and(|goal| {
                    ![goal.grade_when_asked, goal.saved_when_asked, Some(goal.grade)].contains(&job)
                })
        });
        if member.is_fired_or_locked_out() {
            assert_eq!(self.new_job, None);
        } else if is_told_apart {
            assert_eq!(self.new_job, job);
        }
    }

    fn an_undo_puts_back_the_job_that_was_there(&self) {
        // Someone whom an undo leaves fired gets no job.
        let stays_fired =
            self.old_record().is_some_and(|record| record.status.is_dismissal()) && self.old_job.is_some();
        if let Some(entry) = self.entry.filter(|_| self.action != Action::EndLockout && !stays_fired) {
            let mut undone = self.after.clone();
            undone.settle(self.id);
            undone.undo(entry);
            assert_eq!(undone.final_job(self.id), self.old_job, "after its undo");
        }
        if let Action::Undo(places) = self.action
            && self.old_job.is_none()
            && let Some(grade) = self.new_job
            && !self.before.member(self.id).is_locked_out
        {
            let jobs = &self.before.history.iter().nth_back(places).unwrap().change.jobs;
            assert!(
                jobs.iter().any(|job| job.id.is(self.id) && (job.before, job.after) == (Some(grade), None)),
                "it gave a job"
            );
        }
    }

    fn a_job_that_comes_back_at_another_grade_is_a_rehire(&self) {
        let mut left = self.after.later(self.id);
        let member = left.member(self.id);
        let (Some(had), Some(record), None) = (self.new_job, member.record, member.state.pending) else { return };
        left.act(self.id, Action::Boss(None), None).unwrap();
        left.settle(self.id);
        for grade in [had, (had + 1) % 5] {
            let mut back = left.clone();
            back.act(self.id, Action::Boss(Some(grade)), None).unwrap();
            back.settle(self.id);
            let now = back.record(self.id).unwrap();
            if grade != had {
                assert!(!now.status.is_former() && now.rank.unwrap().grade == Some(grade), "it was no rehire");
            } else if !record.rank_and_status().has_left() {
                assert_eq!(now, record, "at the same grade");
            }
        }
    }

    fn a_player_gives_no_grade_above_their_own(&self) {
        let Some(actor) = self.actor.map(|id| self.before.member(id)).filter(|_| self.entry.is_some()) else { return };
        let state = self.after.member(self.id).state;
        let waiting = state.pending.clone().filter(|_| state.asked_by == self.entry && !state.awaits_framework());
        let given = self
            .new_job
            .filter(|_| self.new_job != self.old_job)
            .or(waiting.and_then(|pending| Some(pending.goal()?.grade)));
        assert!(actor.record.unwrap().is_admin() || given <= actor.framework.grade, "it gave grade {given:?}");
    }
}

fn every_change_of_job_is_journalled(first: &World, world: &World, id: &str) {
    let mut world = world.later(id);
    let changes = world.history.iter().flat_map(|entry| &entry.change.jobs).filter(|job| job.id.is(id));
    let last = changes.fold(first.member(id).framework.grade, |job, change| {
        assert_eq!(change.before, job, "the journal has a gap");
        change.after
    });
    assert_eq!(last, world.person(id).job(), "the journal ends elsewhere");
}

fn nothing_is_hidden(world: &World, id: &'static str) {
    let member = world.member(id);
    let difference = member.difference();
    let agrees = match (&member.record, member.framework.grade) {
        (None, job) => job.is_none(),
        (Some(record), None) => record.status.is_former() || member.is_locked_out,
        (Some(record), Some(_)) if record.status.is_former() => false,
        (Some(record), job) => record.rank.as_ref().and_then(|rank| rank.grade).is_none_or(|grade| Some(grade) == job),
    };
    assert!(agrees || difference.is_some(), "a difference is hidden");
    let Some(cure) = difference.and_then(|difference| difference.cure) else { return };
    let action = match cure.split(' ').collect::<Vec<_>>()[..] {
        ["mdt_syncroster", _] => Action::Sync,
        ["mdt_setrank", _, _, rank] => Action::SetRank(RANKS.into_iter().find(|known| *known == rank).unwrap()),
        ["mdt_setstatus", _, _, status] => Action::Status(if status == "fired" { "fired" } else { "terminated" }),
        _ => panic!("{cure}"),
    };
    let mut cured = world.clone();
    cured.act(id, action, None).unwrap();
    let left = cured.member(id).difference().filter(|left| left.cure.as_ref() == Some(&cure));
    assert!(left.is_none(), "{cure} did not settle it");
}

fn asking_again_changes_nothing(world: &World, id: &str) {
    assert_eq!(world.later(id).member(id).next_step(), LinkStep::Nothing);
}

fn a_rollback_gives_back_the_first_state(first: &World, world: &World, id: &str) {
    let rows = |world: &World| {
        world.tables.rows.clone().into_iter().filter(|((kind, _), _)| *kind != RowKind::Lockout).collect::<Vec<_>>()
    };
    let mut rolled = world.clone();
    let mut before = world.clone();
    before.copy_from_framework(&PEOPLE);
    rolled.roll_back(0);
    let mut restored = rolled.clone();
    restored.undo(rolled.entry_at(0).unwrap());
    assert_eq!(rows(&restored), rows(&before));
    let mut rolled_rows = rows(&rolled);
    if first.record(id).is_none()
        && let Some(hired_since) = rolled.record(id)
    {
        assert!(hired_since.status.is_dismissal());
        rolled_rows.retain(|(key, _)| *key != (RowKind::Staff, hired_since.id.0));
    } else {
        assert_eq!(rolled.later(id).rank_and_status(id), first.rank_and_status(id));
    }
    assert_eq!(rolled_rows, rows(first));
    let loses_job = first.member(id).framework.grade.is_none() && world.final_job(id).is_some();
    assert!(!loses_job || rolled.member(id).is_fired(), "it took the job and fired nobody");
    let is_locked_out = world.member(id).is_locked_out;
    assert_eq!(rolled.member(id).is_locked_out, is_locked_out);
    assert_eq!(rolled.final_job(id), first.member(id).framework.grade.filter(|_| !is_locked_out), "{id}, rolled back");
    assert_eq!(restored.final_job(id), world.final_job(id), "{id}, with the rollback undone");
}

fn play(first: &World, seed: u64) {
    let mut random = Rng::with_seed(seed);
    let mut world = first.clone();
    // Faults show when many things happen to one character.
    let id = random.choice(PEOPLE).unwrap();
    println!("\nseed {seed}: {id}");
    let mut final_job = world.final_job(id);
    for _ in 0..STEPS {
        let action = any_action(&mut random);
        let before = world.clone();
        let is_for_players = matches!(action, Action::Hire(_) | Action::Rank(_) | Action::Status(_));
        let actor = random.choice([None, Some("CHIEF"), Some("DETECTIVE")]).unwrap().filter(|_| is_for_players);
        // An event can be missed, or come late.
        let is_noticed = random.u8(..5) > 0;
        println!("{action:?} by {actor:?}, noticed: {is_noticed}");
        if let Ok(entry) = world.act(id, action, actor) {
            let old_job = final_job;
            let new_job = world.final_job(id);
            final_job = new_job;
            let step = Step { id, action, actor, before: &before, after: &world, entry, old_job, new_job };
            step.only_a_hire_gives_a_job();
            step.our_decision_holds_and_waits();
            step.the_frameworks_decision_holds();
            step.a_firing_stands();
            step.an_undo_puts_back_the_job_that_was_there();
            step.a_player_gives_no_grade_above_their_own();
            if random.u8(..4) == 0 {
                step.a_job_that_comes_back_at_another_grade_is_a_rehire();
            }
        }
        nothing_is_hidden(&world, id);
        if is_noticed {
            world.settle(id);
        }
    }
    every_change_of_job_is_journalled(first, &world, id);
    asking_again_changes_nothing(&world, id);
    a_rollback_gives_back_the_first_state(first, &world, id);
}

#[test]
fn the_laws_hold_where_a_job_is_saved_at_once() {
    let first = World::new(true);
    (0..SEQUENCES / 2).for_each(|seed| play(&first, seed));
}

#[test]
fn the_laws_hold_where_a_save_can_be_lost() {
    let first = World::new(false);
    (SEQUENCES / 2..SEQUENCES).for_each(|seed| play(&first, seed));
}
