//! A recovery does no harm, is not blocked, and says what it did.

use std::time::Duration;

use crate::jobs::{live_job, set_saved_job, with_player};
use crate::link::{FRAMEWORKS, employer, linked, on_each_framework, rank_and_status};
use crate::server::{Server, assert_has};

fn callsigns(server: &mut Server, framework: &str) -> [String; 2] {
    let record = server.value("SELECT callsign FROM vx_mdt_staff WHERE identifier = 'BB22'");
    [record, with_player(server, framework, 2, "return player.PlayerData.metadata.callsign")]
}

#[test]
fn on_qbox_a_pending_job_or_callsign_waits_for_the_spawn_but_not_for_ever() {
    let (mut server, framework, [_, _, officer, _]) = linked(0);
    let position = format!("SELECT position FROM players WHERE citizenid = '{officer}'");
    let join = format!(":join 3 {officer} Zoë Müller -");
    server.sql(r#"UPDATE players SET position = '{"x":1}'"#);
    server.run(":set sandbox:spawnSeconds 100");
    for (change, job) in [("rank_id = 3", "police:2"), ("callsign = '3-C'", "police:2")] {
        server.lua(&format!("mdt:updateOfficer('{officer}', 1, {{ {change} }})"));
        server.run_all(&[&join, ":wait 110"]);
        assert_eq!([live_job(&mut server, framework, 3), server.value(&position)], [job, r#"{"x":1}"#]);
        server.run(":drop 3");
    }
    assert_has(&server.value(&format!("SELECT metadata FROM players WHERE citizenid = '{officer}'")), "3-C");
    server.run_all(&[":set sandbox:spawnSeconds 9999", &format!("mdt_lockout {officer}"), &join, ":wait 121"]);
    assert_eq!(live_job(&mut server, framework, 3), "");
}

#[test]
fn undoing_what_was_done_before_the_link_touches_no_job() {
    for undo in ["mdt_undo --by console", "mdt_undo 2"] {
        let mut server = employer("qb", FRAMEWORKS[1].1);
        server.run_all(&["mdt_setadmin 1 police", "mdt_syncroster police"]);
        let output = server.run(undo) + &server.undo_last();
        assert!(!output.contains("the job police"), "{output}");
        assert_eq!((live_job(&mut server, "qb", 1), server.is_admin(1)), ("police:4".into(), true));
    }
}

#[test]
fn the_last_of_many_callsigns_wins_and_all_can_be_undone() {
    for place in [0, 1] {
        let (mut server, framework, _) = linked(place);
        server.run(":lua for n = 1, 40 do exports.mdt_admin:updateOfficer('BB22', 1, { callsign = 'C' .. n }) end");
        assert_eq!(callsigns(&mut server, framework), ["C40", "C40"]);
        assert!(!server.run("mdt_history --all").contains("job change"));
        server.expect("mdt_undo --by sandbox", "Undid 40 change(s)");
        assert_eq!(callsigns(&mut server, framework), ["NULL", "NO CALLSIGN"]);
    }
}

#[test]
fn a_job_that_the_framework_sets_after_our_deadline_is_no_news() {
    let (mut server, framework, [_, sergeant, ..]) = linked(0);
    server.run(
        ":in qbx_core local query = MySQL.query.await MySQL.query.await = function(...) MySQL.query.await = query \
         Wait(40000) return query(...) end",
    );
    server.run("mdt_setrank 2 police Chief");
    assert_has(&server.wait(Duration::from_secs(20)), "no answer came in time");
    server.run_all(&["mdt_setrank 2 police Officer", ":wait 60"]);
    assert_eq!(
        [rank_and_status(&server, sergeant), live_job(&mut server, framework, 2)],
        ["Officer|active", "police:1"]
    );
    assert!(!server.run("mdt_history").contains("job change"));
}

#[test]
fn a_callsign_that_the_owners_index_refuses_blocks_no_recovery() {
    let (mut server, framework, [boss, sergeant, _, civilian]) = linked(1);
    server.sql("ALTER TABLE vx_mdt_staff ADD UNIQUE INDEX mine (callsign)");
    server.lua(&format!("mdt:updateOfficer('{sergeant}', 1, {{ callsign = 'A' }})"));
    let first = server.last_change().parse::<u32>().unwrap() + 1;
    server.lua(&format!("mdt:updateOfficer('{sergeant}', 1, {{ callsign = 'B', status = 'fired' }})"));
    // The rollback cannot give A back, and the framework has B for three people.
    server.sql(&format!("UPDATE vx_mdt_staff SET callsign = 'A' WHERE identifier = '{boss}'"));
    server.sql("UPDATE players SET metadata = '{\"callsign\":\"B\"}' WHERE citizenid = 'CC33'");
    with_player(&mut server, framework, 4, "player.Functions.SetMetaData('callsign', 'B')");
    server.expect(":job 4 police:4", "The database refused a name, a callsign or a badge");
    assert_eq!(rank_and_status(&server, civilian), "Chief|active");
    server.expect(&format!("mdt_rollback police {first}"), "Rolled police back");
    assert_eq!(
        [rank_and_status(&server, sergeant), rank_and_status(&server, civilian)],
        ["Sergeant|active", "Chief|fired"]
    );
    assert_eq!([2, 4].map(|source| live_job(&mut server, framework, source)), ["police:2", ""]);
    server.run(":wait 601");
    assert_eq!(server.run(":wait 601"), "");
}

#[test]
fn a_rollback_goes_back_as_far_as_it_can_and_says_what_it_cannot_know() {
    let (mut server, framework, [_, sergeant, _, civilian]) = linked(1);
    server.run_all(&["mdt_setstatus 2 police fired", "mdt_syncroster police --off", "mdt_syncroster police"]);
    server.run(":job 4 police:4");
    let output = server.expect("mdt_rollback police 3h", "police was made by change 2");
    assert_has(&output, "Its jobs while it was not linked are not on record");
    assert_eq!(
        [rank_and_status(&server, sergeant), rank_and_status(&server, civilian)],
        ["Sergeant|active", "Chief|fired"]
    );
    assert_eq!([1, 2, 4].map(|source| live_job(&mut server, framework, source)), ["police:4", "police:2", ""]);
    assert_eq!(server.value("SELECT linked FROM vx_mdt_departments"), "1");
}

fn pass_codes_around() -> Server {
    let mut server = Server::boot();
    server.write("data/a.csv", "code,title\nA1,First\nA2,Second\n");
    server.run("mdt_importcharges a.csv");
    let before = server.roster_rows();
    server.sql("UPDATE vx_mdt_history SET via = 'earlier'");
    for rows in ["Z9,First", "A1,Second"] {
        server.write("data/a.csv", format!("code,title\n{rows}\n"));
        server.expect("mdt_importcharges a.csv", "0 added, 1 updated");
    }
    let after = server.roster_rows();
    server.expect("mdt_undo --by console", "Undid 2 change(s)");
    assert_eq!(server.roster_rows(), before);
    server.undo_last();
    assert_eq!(server.roster_rows(), after);
    server
}

#[test]
fn an_undo_can_give_a_row_the_code_that_another_gives_up() {
    pass_codes_around();
}

#[test]
fn a_second_job_comes_back_as_a_second_job() {
    for (place, room, take_taxi, main_job) in [
        (
            0,
            ":set qbx:max_jobs_per_player 2",
            "player.Functions.SetJob('taxi', 1) exports.qbx_core:AddPlayerToJob('BB22', 'police', 2)",
            "player.PlayerData.job.name",
        ),
        (
            3,
            ":set sandbox:groupType:taxi work",
            "call('setGroup', 'taxi', 1) call('setActiveGroup', 'taxi')",
            "call('get', 'activeGroup')",
        ),
    ] {
        let (mut server, framework, _) = linked(place);
        server.run_all(&[room, "reloadgroups"]);
        with_player(&mut server, framework, 2, take_taxi);
        let main_job = format!("return {main_job}");
        for (before, after) in [(":wait 1", ":wait 1"), (":drop 2", ":join 2 BB22 Tom Okafor -")] {
            server.run_all(&[before, "mdt_setstatus BB22 police fired", after]);
            server.expect(&format!("mdt_rollback police {}", server.last_change()), "grade 2 (was no job)");
            assert_eq!(with_player(&mut server, framework, 2, &main_job), "taxi");
            assert_has(&server.run("mdt_roster police"), "BB22 | Sergeant | active | - | online as 2\n");
        }
    }
}

#[test]
fn the_preview_says_where_ox_core_will_refuse() {
    let (mut server, framework, [_, _, officer, _]) = linked(3);
    server.run(":job 2 taxi:1");
    set_saved_job(&server, framework, officer, "taxi:1");
    let preview = server.run("mdt_rollback police 3 --dry-run");
    assert_eq!(preview.matches("while they have the group taxi").count(), 2, "{preview}");
    server.run_all(&["mdt_rollback police 3", "setgroup 2 taxi 0", ":join 2 BB22 Tom Okafor -"]);
    assert_eq!(live_job(&mut server, framework, 2), "police:2");
}

/// The lines that a dry run and a real one must share.
fn details(output: &str) -> Vec<String> {
    let lines = output.lines().skip(1).filter(|line| !line.contains("Dry run") && !line.starts_with("[client"));
    lines.map(|line| line.replace("would hold", "holds").replace(" now", "")).collect()
}

#[test]
fn a_dry_run_prints_what_the_real_run_will() {
    on_each_framework(|server, framework, [boss, _, officer, civilian]| {
        server.run_all(&[
            "mdt_setadmin 1 police",
            ":wait 10",
            ":drop 4",
            &format!("mdt_setrank {officer} police Sergeant"),
        ]);
        let promotion = server.last_change();
        set_saved_job(server, framework, officer, "police:4");
        let undo = format!("mdt_undo {promotion}");
        let preview = server.expect(&format!("{undo} --dry-run"), "is left alone");
        assert_eq!(details(&preview), details(&server.run(&undo)));

        set_saved_job(server, framework, officer, "police:3");
        set_saved_job(server, framework, civilian, "police:4");
        let rollback = format!("mdt_rollback police {promotion}");
        let preview = server.expect(&format!("{rollback} --dry-run"), "status fired (was active)");
        let output = server.run(&rollback);
        assert_eq!(details(&preview), details(&output));
        assert_has(&output, preview.split_once("Would roll").unwrap().1.split_once('.').unwrap().0);
        assert!(output.ends_with(&format!("Who holds every permission (*) in police now: Maya Reyes ({boss}).\n")));
    });
}

fn delete_a_character(place: usize) {
    let (mut server, framework, [boss, sergeant, officer, _]) = linked(place);
    server.run_all(&[&format!("mdt_setadmin {officer} police"), "mdt_setstatus 2 police fired"]);
    let firing = server.last_change();
    server.run_all(&[&format!("mdt_setrank {boss} police Officer"), ":wait 10", ":drop 1", ":drop 2"]);
    if framework == "esx" {
        // ESX deletes the sergeant's record too. The boss's is missed, and a new character gets their id.
        server.sql(&format!("DELETE FROM users; DELETE FROM vx_mdt_staff WHERE identifier = '{sergeant}'"));
        server.run(&format!(":join 1 {boss} New Comer unemployed"));
    } else {
        server.sql("DELETE FROM players");
    }
    server.expect("mdt_roster", "linked | no admin");
    let output = server.expect(&format!("mdt_rollback police {firing}"), "Nobody holds every permission");
    for promise in ["retired", "next join", "mdt_setrank", "mdt_setstatus"] {
        assert!(!output.contains(promise), "{promise} in {output}");
    }
    assert_has(&output, if framework == "esx" { "the character has been deleted" } else { "the character is gone" });
}

#[test]
fn nothing_is_promised_to_a_deleted_character() {
    delete_a_character(1);
    delete_a_character(2);
}

#[test]
fn the_undo_of_a_swap_of_codes_can_be_undone() {
    let mut server = pass_codes_around();
    server.write("data/a.csv", "code,title\nA2,First\n");
    server.run("mdt_importcharges a.csv");
    let swapped = server.roster_rows();
    server.expect("mdt_undo --by console", "Undid 3 change(s)");
    assert_ne!(server.roster_rows(), swapped);
    server.undo_last();
    assert_eq!(server.roster_rows(), swapped);
}

#[test]
fn a_rollback_that_the_owners_index_hinders_says_so_every_time() {
    let (mut server, _, [boss, sergeant, ..]) = linked(2);
    server.sql("ALTER TABLE vx_mdt_staff ADD UNIQUE INDEX mine (callsign)");
    for callsign in ["A", "B"] {
        server.lua(&format!("mdt:updateOfficer('{sergeant}', 1, {{ callsign = '{callsign}' }})"));
    }
    server.sql(&format!("UPDATE vx_mdt_staff SET callsign = 'A' WHERE identifier = '{boss}'"));
    for _ in 0..2 {
        server.expect(&format!("mdt_rollback police {}", server.last_change()), "has left all of those as they were");
    }
}

#[test]
fn of_two_departments_the_later_sets_the_callsign() {
    let (mut server, framework, _) = linked(0);
    server.run_all(&[":set qbx:max_jobs_per_player 2", "mdt_syncroster bcso", "mdt_setrank 2 bcso Deputy"]);
    server.lua("mdt:updateOfficer('BB22', 1, { callsign = 'P1' }), mdt:updateOfficer('BB22', 2, { callsign = 'S1' })");
    assert_eq!(callsigns(&mut server, framework), ["S1\nS1", "S1"]);
    server.run("mdt_undo --by sandbox");
    assert_eq!(callsigns(&mut server, framework), ["NULL\nNULL", "NO CALLSIGN"]);
}

#[test]
fn a_second_job_for_which_there_is_no_room_leaves_the_main_one() {
    let (mut server, framework, _) = linked(0);
    server.run(":set qbx:max_jobs_per_player 2");
    let take_taxi = "player.Functions.SetJob('taxi', 1) exports.qbx_core:AddPlayerToJob('BB22', 'police', 2)";
    with_player(&mut server, framework, 2, take_taxi);
    server.run_all(&["mdt_setstatus 2 police fired", ":set qbx:max_jobs_per_player 1"]);
    server.expect(&format!("mdt_rollback police {}", server.last_change()), "the framework refused");
    assert_eq!(with_player(&mut server, framework, 2, "return player.PlayerData.job.name"), "taxi");
}

#[test]
fn a_rollback_to_before_the_link_leaves_a_record_to_whoever_has_the_job() {
    let mut server = employer("qb", FRAMEWORKS[1].1);
    server.run_all(&["mdt_setadmin 1 police", "mdt_setrank 2 police Admin", "mdt_syncroster police"]);
    server.run_all(&["mdt_setstatus 2 police fired", "mdt_rollback police 3h"]);
    assert_eq!([rank_and_status(&server, "BB22"), live_job(&mut server, "qb", 2)], ["Sergeant|active", "police:2"]);
}
