//! The tables of `docs/roster.md`, as stories. Each is played on a framework that saves at once, and on one that does not.

use super::actions::Action::{self, *};
use super::world::World;
use crate::rules::change::Change;
use crate::rules::schema::ids::RankId;

/// What happens, and the rank, status and job that they end up with.
type Case<'a> = (&'a [Action], &'a str, Option<i64>);

fn act_all(world: &mut World, id: &str, actions: &[Action]) {
    for action in actions {
        world.act(id, *action, None).unwrap();
        world.settle(id);
    }
}

fn play(id: &str, actions: &[Action], saves_at_once: bool) -> World {
    let mut world = World::new(saves_at_once);
    act_all(&mut world, id, actions);
    world.later(id)
}

#[track_caller]
fn check(id: &str, cases: &[Case]) {
    for (actions, expected, job) in cases {
        for saves_at_once in [true, false] {
            let mut world = play(id, actions, saves_at_once);
            assert_eq!(
                (&*world.rank_and_status(id), world.person(id).job()),
                (*expected, *job),
                "{actions:?}, {saves_at_once}"
            );
        }
    }
}

#[test]
fn a_firing_stands() {
    let fire = Status("fired");
    let fired = "Lieutenant fired";
    check(
        "LIEUTENANT",
        &[
            (&[fire], fired, None),
            (&[Duty, fire, Duty], fired, None),
            (&[SecondJob, fire], fired, None),
            (&[Duty, fire, Boss(Some(3))], fired, None),
            (&[SecondJob, fire, Save, Boss(Some(3))], fired, None),
            (&[Boss(None), fire, Boss(Some(3))], fired, None),
            (&[Boss(None), fire, Boss(Some(1))], fired, None),
            (&[fire, Crash], fired, None),
            (&[Leave, fire, Boss(Some(4))], fired, None),
            (&[Leave, fire, Rank("Officer")], "Officer fired", None),
            (&[fire, Status("suspended")], "Lieutenant suspended", None),
            (&[fire, Status("on_leave")], "Lieutenant on_leave", None),
            (&[fire, Status("active")], "Lieutenant active", Some(3)),
            (&[fire, Save, Boss(Some(0))], fired, None),
            (&[fire, Boss(Some(3)), Boss(Some(4)), Leave, Boss(Some(3))], fired, None),
            (&[fire, Boss(Some(4)), SetRank("Officer"), Boss(Some(2))], "Sergeant active", Some(2)),
        ],
    );
}

#[test]
fn a_new_grade_holds_and_gives_no_job() {
    let demote = Rank("Officer");
    let officer = "Officer active";
    check(
        "LIEUTENANT",
        &[
            (&[demote], officer, Some(1)),
            (&[demote, Crash], officer, Some(1)),
            (&[Duty, demote, Duty], officer, Some(1)),
            (&[SecondJob, demote], officer, Some(1)),
            (&[Duty, demote, Save, Resume(3)], "Lieutenant active", Some(3)),
            (&[SecondJob, demote, Resume(3)], "Lieutenant active", Some(3)),
            (&[SecondJob, demote, Save, Boss(Some(3))], "Lieutenant active", Some(3)),
            (&[Duty, demote, Duty, Boss(Some(3))], "Lieutenant active", Some(3)),
            (&[Boss(None), demote], officer, None),
            (&[Boss(None), demote, Boss(Some(3))], officer, Some(1)),
            (&[Boss(None), demote, Boss(Some(2))], "Sergeant active", Some(2)),
            (&[Leave, demote], officer, Some(1)),
            (&[Leave, demote, Boss(Some(4))], "Chief active", Some(4)),
            (&[Leave, demote, Boss(None)], officer, None),
            (&[Leave, Boss(Some(4)), demote], officer, Some(1)),
            (&[Leave, Boss(None), SetRank("Officer")], officer, Some(1)),
            (&[Leave, Boss(None), SetRank("Lieutenant")], "Lieutenant active", Some(3)),
        ],
    );
}

#[test]
fn a_record_follows_the_framework() {
    check(
        "CHIEF",
        &[
            (&[Boss(Some(0))], "Admin active", Some(0)),
            (&[Boss(None)], "Admin active", None),
            (&[Boss(None), Boss(Some(4))], "Admin active", Some(4)),
            (&[Boss(None), Boss(Some(0))], "Recruit active", Some(0)),
            (&[Status("inactive"), Boss(None), Boss(Some(1))], "Officer active", Some(1)),
        ],
    );
    check(
        "LIEUTENANT",
        &[
            (&[Status("suspended"), Boss(Some(4))], "Chief suspended", Some(4)),
            (&[Status("suspended"), Boss(None), Boss(Some(0))], "Recruit suspended", Some(0)),
            (&[Leave, Boss(Some(9))], "Chief active", Some(9)),
        ],
    );
    check("DRIVER", &[(&[], "no record", None), (&[Boss(Some(2))], "Sergeant active", Some(2))]);
}

#[test]
fn an_edit_that_comes_before_the_frameworks_event_does_not_hide_it() {
    let mut world = World::new(true);
    for action in [Boss(Some(0)), Callsign("1-A")] {
        world.act("LIEUTENANT", action, None).unwrap();
    }
    assert_eq!(world.later("LIEUTENANT").rank_and_status("LIEUTENANT"), "Recruit active");
}

#[test]
fn an_undo_puts_back_the_job_that_was_there() {
    check(
        "DETECTIVE",
        &[
            (&[Boss(Some(3)), Rank("Officer"), Undo(0)], "Detective active", Some(3)),
            (&[Status("fired"), Undo(0)], "Detective active", Some(1)),
            (&[Status("fired"), Undo(0), Undo(0)], "Detective fired", None),
            (&[Boss(None), Status("fired"), Undo(0)], "Detective active", None),
            (&[Boss(None), Status("fired"), Undo(0), Boss(Some(1))], "Detective active", Some(1)),
            (&[Boss(None), Undo(0)], "Detective active", Some(1)),
            (&[Boss(None), Status("fired"), Undo(1)], "Detective fired", None),
            (&[Boss(Some(2)), Save, Boss(Some(4)), Undo(1)], "Detective active", Some(4)),
        ],
    );
    for hire in [Hire("Officer"), SetAdmin, Boss(Some(4))] {
        let mut world = play("DRIVER", &[hire, Undo(0)], false);
        assert_eq!(world.rank_and_status("DRIVER"), "no record");
        assert_eq!(Vec::from_iter(world.person("DRIVER").now().work.grades.clone()), [("taxi".into(), 2)]);
    }
}

#[test]
fn a_lockout_takes_the_job_each_time_until_it_is_ended() {
    let admin = "Admin active";
    check(
        "CHIEF",
        &[
            (&[LockOut], admin, None),
            (&[LockOut, Crash], admin, None),
            (&[LockOut, Save, Boss(Some(4)), Save, Boss(Some(2)), Boss(Some(4))], admin, None),
            (&[Leave, LockOut, Boss(Some(1))], admin, None),
            (&[Status("fired"), LockOut, RollBack], admin, None),
            (&[LockOut, EndLockout], admin, None),
            (&[LockOut, Undo(0)], admin, Some(4)),
            (&[Boss(Some(1)), Save, LockOut, Save, RollBack, Undo(1)], admin, Some(4)),
        ],
    );
    let stolen = [Boss(Some(4)), LockOut, RollBack, Undo(1)];
    check("LIEUTENANT", &[(&stolen, "Lieutenant active", Some(3))]);
    check("DRIVER", &[(&stolen, "Chief fired", None)]);
    let mut world = play("CHIEF", &[Status("fired"), LockOut], true);
    for hire in [SetAdmin, SetRank("Recruit"), Status("active")] {
        assert!(world.act("CHIEF", hire, None).unwrap_err().to_string().contains("mdt_lockout CHIEF --off"));
    }
}

#[test]
fn a_player_gives_no_grade_above_their_own_unless_they_are_an_admin() {
    for (actor, id, action, is_allowed) in [
        ("DETECTIVE", "DRIVER", Hire("Chief"), false),
        ("DETECTIVE", "DRIVER", Hire("Officer"), true),
        ("DETECTIVE", "LIEUTENANT", Rank("Sergeant"), false),
        ("DETECTIVE", "LIEUTENANT", Rank("Recruit"), true),
        ("DETECTIVE", "LIEUTENANT", Status("suspended"), true),
        ("CHIEF", "LIEUTENANT", Rank("Chief"), true),
    ] {
        let mut world = play("CHIEF", &[Boss(Some(0))], true);
        assert_eq!(world.act(id, action, Some(actor)).is_ok(), is_allowed, "{actor}: {action:?}");
    }
}

#[test]
fn the_owner_hears_once_of_a_job_or_a_grade_that_the_framework_brings_back() {
    let fire = Status("fired");
    let demote = Rank("Recruit");
    let old_grade = Boss(Some(3));
    for (actions, cure) in [
        (&[fire, old_grade, old_grade][..], Some("mdt_setrank LIEUTENANT police Lieutenant")),
        (&[LockOut, old_grade, old_grade], Some("mdt_lockout LIEUTENANT --off")),
        (&[demote, old_grade, Boss(Some(1)), old_grade], Some("mdt_setstatus LIEUTENANT police fired")),
        (&[Rank("Sergeant"), demote, old_grade], Some("mdt_setstatus LIEUTENANT police fired")),
        (&[demote, Boss(Some(1))], None),
        (&[demote, Undo(0), Boss(Some(1)), old_grade], None),
    ] {
        let warnings = play("LIEUTENANT", actions, true).warnings;
        let cures: Vec<_> = warnings.iter().map(|warning| warning.split_once("run: ").unwrap().1).collect();
        assert_eq!(cures, Vec::from_iter(cure), "{actions:?}");
    }
}

#[test]
fn a_rollback_fires_whoever_has_got_the_job_since_and_its_undo_ends_that() {
    let hire = Boss(Some(4));
    let fired = "Chief fired";
    check(
        "DRIVER",
        &[
            (&[hire, RollBack, hire], fired, None),
            (&[hire, Boss(None), RollBack, hire], fired, None),
            (&[hire, RollBack, RollBack, hire], fired, None),
            (&[hire, Status("terminated"), RollBack, hire], "Chief terminated", None),
            (&[hire, RollBack, Undo(0)], "Chief active", Some(4)),
            (&[hire, RollBack, SetRank("Officer")], "Officer active", Some(1)),
        ],
    );
}

#[test]
fn deleting_a_rank_changes_no_job_and_nor_does_its_undo() {
    let mut world = World::new(true);
    let id = world.ask(None, &Change::DeleteRank(RankId(4))).unwrap().unwrap();
    assert_eq!((&*world.rank_and_status("LIEUTENANT"), world.final_job("LIEUTENANT")), ("rankless active", Some(3)));
    assert!(world.undo(id).plan.job_changes.is_empty());
    assert_eq!(world.rank_and_status("LIEUTENANT"), "Lieutenant active");
}

#[test]
fn nobody_gains_a_rank_when_a_grade_is_inserted() {
    let mut world = World::new(true);
    world.set_grades(&["Recruit", "Officer", "Corporal", "Sergeant", "Lieutenant", "Chief"]);
    world.act("LIEUTENANT", Boss(Some(4)), None).unwrap();
    world.settle("LIEUTENANT");
    assert_eq!(world.rank_and_status("LIEUTENANT"), "Lieutenant active");
    world.sync();
    world.act("DRIVER", Boss(Some(2)), None).unwrap();
    world.act("LIEUTENANT", Rank("Chief"), None).unwrap();
    assert_eq!(
        (&*world.later("DRIVER").rank_and_status("DRIVER"), world.final_job("LIEUTENANT")),
        ("Corporal active", Some(5))
    );
}

#[test]
fn a_name_follows_the_framework_and_a_callsign_follows_both_sides() {
    let id = "LIEUTENANT";
    let mut world = World::new(false);
    let callsigns = |world: &World| {
        let mut world = world.later(id);
        [world.record(id).unwrap().callsign, world.person(id).now().work.callsign.clone()].map(Option::unwrap)
    };
    for action in [Leave, Callsign("0-Z"), Join, Callsign("1-A")] {
        world.act(id, action, None).unwrap();
        world.settle(id);
    }
    assert_eq!(callsigns(&world), ["1-A", "1-A"]);
    world.person(id).edit(|character| character.work.callsign = Some("2-B".into()));
    assert_eq!(callsigns(&world), ["2-B", "2-B"]);
    world.person(id).edit(|character| character.name.as_mut().unwrap().last = "Roe".into());
    assert_eq!(world.later(id).record(id).unwrap().name.to_string(), "Jo Roe");
}

#[test]
fn what_is_journalled_or_pending_follows_its_grades_name() {
    let inserted = ["Cadet", "Recruit", "Officer", "Sergeant", "Lieutenant", "Chief"];
    let removed = ["Recruit", "Officer", "Sergeant", "Chief"];
    let fire = Status("fired");
    for (id, before, grades, after, expected) in [
        ("LIEUTENANT", &[fire][..], &inserted[..], &[Undo(0)][..], "Lieutenant"),
        ("LIEUTENANT", &[fire], &removed, &[Undo(0)], "Sergeant"),
        ("LIEUTENANT", &[fire], &removed, &[Sync, Undo(1)], "Sergeant"),
        ("LIEUTENANT", &[LockOut], &removed, &[Sync, Undo(1)], "Sergeant"),
        ("LIEUTENANT", &[Leave, Rank("Officer")], &inserted, &[], "Officer"),
        ("LIEUTENANT", &[Leave, Rank("Officer")], &inserted, &[Boss(Some(4))], "Officer"),
        ("DETECTIVE", &[fire], &inserted, &[Sync, Undo(1)], "Officer"),
        ("DRIVER", &[Leave, SetRank("Lieutenant")], &removed, &[Sync], "Sergeant"),
    ] {
        let mut world = World::new(true);
        act_all(&mut world, id, before);
        world.set_grades(grades);
        act_all(&mut world, id, after);
        let grade = usize::try_from(world.final_job(id).unwrap()).unwrap();
        assert_eq!(grades[grade], expected, "{before:?}, {after:?}");
    }
}

#[test]
fn a_rollback_leaves_a_characters_new_name() {
    let mut world = World::new(true);
    world.person("CHIEF").edit(|character| character.name.as_mut().unwrap().last = "Roe".into());
    world.roll_back(0);
    assert_eq!(world.record("CHIEF").unwrap().name.to_string(), "Jo Roe");
}
