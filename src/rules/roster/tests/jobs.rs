//! What a change made here asks of the framework.

use std::rc::Rc;

use super::*;

/// A pending job is shown as its record's id, and whether it gives the job to someone who works elsewhere.
#[track_caller]
fn pending_jobs(actor: &str, change: &Change) -> Vec<(i64, bool)> {
    let plan = Station::staffed().linked().plan(actor, change).unwrap();
    plan.pending_jobs.iter().map(|pending| (pending.id.0, pending.gives_job)).collect()
}

#[test]
fn a_hire_a_reinstatement_and_the_owners_commands_give_the_job() {
    for (actor, change, id) in [
        ("CAPTAIN", hire("A", rank(4)), 50),
        ("CAPTAIN", hire_with_consent("FIRED", rank(4)), 7),
        ("CAPTAIN", hire_with_consent("CADET", rank(3)), 4),
        ("CAPTAIN", update("FIRED", status("active")), 7),
        (CONSOLE, set_rank("CADET", "Sergeant"), 4),
        (CONSOLE, Change::Promote(subject("CADET"), Rc::default()), 4),
    ] {
        assert_eq!(pending_jobs(actor, &change), [(id, true)]);
    }
}

#[test]
fn a_players_firing_or_change_of_rank_gives_no_job() {
    for change in [update("CADET", rank(3)), update("CADET", status("fired"))] {
        assert_eq!(pending_jobs("CAPTAIN", &change), [(4, false)]);
    }
}

#[test]
fn no_other_change_touches_a_job() {
    for change in [
        update("CADET", status("suspended")),
        update("CADET", status("on_leave")),
        update("CADET", callsign("A")),
        update("FIRED", rank(3)),
        update_rank(4, priority(11)),
        Change::DeleteRank(RankId(4)),
        set_rank("CADET", "Cadet"),
        Change::Promote(subject("CHIEF"), Rc::default()),
    ] {
        assert_eq!(pending_jobs(CONSOLE, &change), []);
    }
}

#[test]
fn someone_whose_record_is_right_gets_the_job_again_if_they_work_elsewhere() {
    let driver = Subject::known(character("CHIEF", "taxi"), true);
    for change in [Change::Promote(driver.clone(), Rc::default()), Change::SetRank(driver.clone(), "Chief".into())] {
        assert_eq!(pending_jobs(CONSOLE, &change), [(1, true)]);
        let unlinked = Station::staffed().plan(CONSOLE, &change).unwrap();
        assert!(unlinked.steps.is_empty() && unlinked.pending_jobs.is_empty());
    }
    let mut with_second_job = driver;
    with_second_job.work.grades.insert("police".into(), 4);
    assert_eq!(pending_jobs(CONSOLE, &Change::SetRank(with_second_job, "Chief".into())), []);
}
