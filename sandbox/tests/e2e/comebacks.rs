//! Power that was taken away here does not come back unnoticed.

use std::time::Duration;

use sandbox::Fault;

use crate::drift::give_rank;
use crate::jobs::{live_job, set_grades, set_saved_job};
use crate::link::{FRAMEWORKS, linked, on_each_framework, rank_and_status};
use crate::server::{Server, assert_has};

/// Runs the command with which a message ends.
#[track_caller]
pub fn follow(server: &mut Server, output: &str) -> String {
    let advice = output.rsplit_once("run: ").unwrap_or_else(|| panic!("no advice in:\n{output}")).1;
    server.run(advice.lines().next().unwrap())
}

#[test]
fn someone_locked_out_of_two_departments_ends_up_unemployed_and_at_rest() {
    on_each_framework(|server, framework, _| {
        server.run_all(&["mdt_syncroster bcso", "mdt_lockout 2"]);
        let before = server.last_change().parse::<u32>().unwrap();
        server.run(":job 2 police:4");
        server.start(":job 2 police:4");
        server.run(":job 2 bcso:2");
        server.run(":wait 661");
        assert_eq!((live_job(server, framework, 2), server.last_change()), (String::new(), (before + 2).to_string()));
        server.reset_stats();
        server.run(":wait 600");
        assert!(server.stats().queries.len() <= 11, "only the minute's check is left");
    });
}

#[test]
fn a_firing_stands_until_a_hire_here() {
    on_each_framework(|server, framework, [_, sergeant, ..]| {
        server.run_all(&["mdt_setstatus 2 police fired", ":job 2 taxi:1"]);
        let output = server.run_all(&[":job 2 police:3", ":restart", ":job 2 police:3"]);
        assert_eq!([rank_and_status(server, sergeant), live_job(server, framework, 2)], ["Sergeant|fired", "taxi:1"]);
        let counts = ["Only its terminal or the server", "was fired here"].map(|text| output.matches(text).count());
        assert_eq!(counts, [2, 1], "{output}");
        server.run(":job 2 unemployed");
        follow(server, &output);
        assert_eq!(
            [rank_and_status(server, sergeant), live_job(server, framework, 2)],
            ["Lieutenant|active", "police:3"]
        );
    });
}

#[test]
fn against_a_script_that_insists_the_pauses_double_with_one_warning_and_one_entry() {
    let (mut server, framework, _) = linked(1);
    server.run_all(&[":start job_scripts", "mdt_setstatus 2 police fired"]);
    let before = server.last_change().parse::<u32>().unwrap();
    let mut output = server.run("insist 2 police:4");
    output += &server.wait(Duration::from_mins(5));
    // Eight pauses make up the first 64 seconds, and each further minute has one.
    assert!((11..=14).contains(&output.matches("[client 2]").count()), "{output}");
    assert_eq!((output.matches("[mdt_admin]").count(), server.last_change()), (1, (before + 1).to_string()));
    assert_eq!(server.lua("mdt:isOfficer(2)"), "false");
    server.run_all(&["insist 2", ":wait 60"]);
    assert_eq!(live_job(&mut server, framework, 2), "");
}

#[test]
fn a_rollback_fires_whoever_it_takes_the_job_from_until_it_is_undone() {
    let (mut server, framework, [.., civilian]) = linked(2);
    server.run(":job 4 police:4");
    server.expect(&format!("mdt_rollback police {}", server.last_change()), "status fired (was active)");
    let rollback = server.last_change();
    server.run(":job 4 police:4");
    assert_eq!([rank_and_status(&server, civilian), live_job(&mut server, framework, 4)], ["Chief|fired", ""]);
    server.expect(&format!("mdt_history --about {civilian}"), "reason: A rollback fires");
    server.run(&format!("mdt_undo {rollback}"));
    assert_eq!([rank_and_status(&server, civilian), live_job(&mut server, framework, 4)], ["Chief|active", "police:4"]);
}

#[test]
fn a_grade_that_comes_back_is_followed_and_the_console_and_the_log_say_how_to_stop_that() {
    let (mut server, framework, [boss, ..]) = linked(0);
    server.run_all(&["mdt_setrank 1 police Officer", ":set mdt_admin:webhook https://discord.test/1"]);
    let output = server.expect(":job 1 police:4", "which was taken away here");
    let (console, log) = output.split_once("[http]").unwrap();
    assert_has(log, "To stop that, run");
    assert_eq!(rank_and_status(&server, boss), "Chief|active");
    follow(&mut server, console);
    server.run(":job 1 police:4");
    assert_eq!(live_job(&mut server, framework, 1), "");
}

#[test]
fn a_lockout_covers_every_character_of_the_player_and_any_of_them_ends_it() {
    for (framework, _) in FRAMEWORKS {
        println!("on {framework}");
        let [first, second, new] =
            [1, 2, 3].map(|slot| if framework == "esx" { format!("char{slot}:abcdef") } else { format!("XY{slot}") });
        let mut server = Server::with(|builder| builder.framework(framework));
        server.run_all(&[
            &format!(":character {second} Roy Stone police:4 abcdef"),
            &format!(":join 1 {first} Rex Stone police:4 abcdef"),
            "mdt_syncroster police",
            &format!("mdt_setadmin {second} police"),
        ]);
        for (named, ended_by) in [(&*first, &*second), ("license:abcdef", &*new), (&*second, "license:abcdef")] {
            let output = server.expect(&format!("mdt_lockout {named}"), &format!("Locked Rex Stone ({first}) out"));
            assert_has(&output, &format!("Locked Roy Stone ({second}) out"));
            for (id, name) in [(&second, "Roy"), (&new, "Ray")] {
                server.run(&format!(":join 1 {id} {name} Stone police:4"));
                assert_eq!(server.lua("mdt:isOfficer(1), Player(1).state.mdt_can_check_plates"), "false nil");
                assert_eq!(live_job(&mut server, framework, 1), "");
            }
            server.run(&format!(":join 1 {first} Rex Stone -"));
            server.expect(&format!("mdt_setadmin {new} police"), "is locked out");
            server.expect(&format!("mdt_lockout {ended_by} --off"), &format!("Ended the lockout of {first}"));
            assert_eq!(server.value("SELECT COUNT(*) FROM vx_mdt_lockouts"), "0");
        }
    }
}

#[test]
fn an_older_answer_never_replaces_a_newer() {
    let (mut server, ..) = linked(0);
    server.run_all(&["mdt_syncroster police --off", "mdt_setadmin 1 police", "mdt_setadmin 2 police"]);
    for (lines, expected) in [
        ("mdt_lockout 1; mdt_lockout 2", [false, false]),
        ("mdt_lockout 1 --off; mdt_lockout 1", [false, false]),
        ("mdt_lockout 1 --off; mdt_lockout 2 --off", [true, true]),
    ] {
        // Only the reload of online players reads the staff and the lockouts at once.
        server.inject(Fault::HoldAnswer, "CONCAT_WS(',', '4'");
        server.start(lines);
        server.wait(Duration::from_secs(3));
        assert_eq!(server.pending_faults(), 0);
        server.release();
        server.finish();
        assert_eq!([server.is_admin(1), server.is_admin(2)], expected, "{lines}");
    }
}

#[test]
fn a_firing_outlasts_deleting_the_department_and_one_made_while_it_was_not_linked_takes_no_job() {
    let (mut server, framework, [_, _, officer, _]) = linked(1);
    server.run_all(&["mdt_syncroster police --off", "mdt_setstatus 2 police fired", "mdt_syncroster police"]);
    server.run_all(&[&format!("mdt_setstatus {officer} police fired"), "mdt_setdepartment police --delete"]);
    let refusal = server.expect("mdt_rollback POLICE 1h", "was deleted by change");
    follow(&mut server, &refusal);
    server.run(&format!(":join 3 {officer} Zoë Müller -"));
    assert_eq!([2, 3].map(|source| live_job(&mut server, framework, source)), ["police:2", ""]);
    server.expect("mdt_roster police", "is fired and still has grade 2");
}

fn roll_back_over_an_older_sacking(place: usize, age: &str, expected: &str) {
    let (mut server, framework, [_, _, officer, _]) = linked(place);
    server.sql("UPDATE vx_mdt_history SET created_at = NOW() - INTERVAL 2 DAY");
    set_saved_job(&server, framework, officer, "unemployed");
    let (table, column) = if framework == "esx" { ("users", "last_seen") } else { ("players", "last_updated") };
    server.sql(&format!("UPDATE {table} SET {column} = NOW() - INTERVAL {age}"));
    // The start copies it, and the row is written again before the rollback.
    server.run_all(&[":restart", &format!(":join 3 {officer} Zoë Müller -"), ":wait 601"]);
    let output = server.run("mdt_rollback police 3h");
    assert_eq!(live_job(&mut server, framework, 3), expected);
    assert_eq!(output.contains("These jobs stay"), expected.is_empty(), "{output}");
}

#[test]
fn a_rollback_leaves_an_offline_change_that_the_frameworks_row_shows_to_be_older() {
    for place in 0..3 {
        roll_back_over_an_older_sacking(place, "1 DAY", "");
    }
    roll_back_over_an_older_sacking(0, "1 HOUR", "police:1");
}

#[test]
fn on_esx_a_boss_can_give_back_the_grade_of_someone_who_was_demoted_off_duty() {
    let (mut server, framework, [_, sergeant, ..]) = linked(2);
    server.run(":job 2 offpolice:2");
    give_rank(&mut server, sergeant, "Officer");
    server.run(":wait 3600");
    server.expect(":job 2 police:2", "which was taken away here");
    assert_eq!(
        [rank_and_status(&server, sergeant), live_job(&mut server, framework, 2)],
        ["Sergeant|active", "police:2"]
    );
}

#[test]
fn a_rollback_fires_someone_who_was_hired_again_and_is_between_shifts() {
    let (mut server, framework, [_, sergeant, ..]) = linked(1);
    server.run_all(&[":job 2 unemployed", ":wait 5", ":job 2 police:4"]);
    let rehire = server.last_change();
    server.run_all(&[":job 2 taxi:1", ":wait 5", &format!("mdt_rollback police {rehire}"), ":job 2 police:4"]);
    assert_eq!([rank_and_status(&server, sergeant), live_job(&mut server, framework, 2)], ["Sergeant|fired", "taxi:1"]);
}

#[test]
fn a_player_who_has_deleted_their_character_can_still_be_locked_out() {
    for (framework, table, [old, new], named) in [
        ("qb", "players", ["XY1", "XY2"], "license:abcdef"),
        ("esx", "users", ["char1:abcdef", "char2:abcdef"], "char1:abcdef"),
    ] {
        let mut server = Server::with(|builder| builder.framework(framework));
        server.run_all(&[&format!(":join 1 {old} Rex Stone police:4 abcdef"), "mdt_syncroster police", ":drop 1"]);
        server.sql(&format!("DELETE FROM {table}"));
        server.expect(&format!("mdt_lockout {named}"), "also any new character");
        server.run(&format!(":join 1 {new} Roy Stone police:4 abcdef"));
        assert_eq!(live_job(&mut server, framework, 1), "");
        server.expect(&format!("mdt_lockout {new} --off"), "Ended the lockout");
    }
}

#[test]
fn the_undo_of_one_lockout_says_that_another_still_covers_the_player() {
    let mut server = Server::boot();
    server.run_all(&[":join 1 XY1 Rex Stone police:4 abcdef", "mdt_syncroster police", "mdt_lockout XY1"]);
    let first = server.last_change();
    server.run_all(&[":character XY2 Roy Stone unemployed abcdef", "mdt_lockout XY2"]);
    let output = server.expect(&format!("mdt_undo {first}"), "stays locked out, and so does not get the job");
    follow(&mut server, &output);
    assert_eq!(server.value("SELECT COUNT(*) FROM vx_mdt_lockouts"), "0");
}

#[test]
fn a_grade_that_is_gone_does_not_become_a_renamed_one_above_it() {
    let (mut server, framework, _) = linked(1);
    server.run_all(&[":job 2 police:3", "mdt_setstatus 2 police fired"]);
    let firing = server.last_change();
    set_grades(&mut server, framework, "police", &["Recruit", "Officer", "Sergeant", "Commissioner"]);
    server.run_all(&["mdt_syncroster police", &format!("mdt_undo {firing}")]);
    assert_eq!(live_job(&mut server, framework, 2), "police:2");
}

#[test]
fn a_demotion_outlasts_deleting_the_department_and_a_hire_meanwhile_can_be_rolled_back() {
    let (mut server, framework, [_, _, officer, civilian]) = linked(1);
    server.run_all(&[&format!("mdt_setrank {officer} police Recruit"), "mdt_setrank 1 police Officer"]);
    server.run("mdt_setdepartment police --delete");
    let deletion = server.last_change();
    server.run_all(&[":job 4 police:4", &format!("mdt_undo {deletion}"), &format!(":join 3 {officer} Zoë Müller -")]);
    assert_eq!(live_job(&mut server, framework, 3), "police:0");
    server.expect(":job 1 police:4", "which was taken away here");
    server.run(&format!("mdt_rollback police {deletion}"));
    assert_eq!([rank_and_status(&server, civilian), live_job(&mut server, framework, 4)], ["Chief|fired", ""]);
}

#[test]
fn someone_who_leaves_during_a_fight_keeps_the_job_that_was_replaced() {
    let (mut server, framework, [_, sergeant, ..]) = linked(1);
    server.run_all(&[":start job_scripts", "mdt_setstatus 2 police fired", ":job 2 police:2", ":job 2 taxi:1"]);
    server.run_all(&["insist 2 police:4", ":wait 70", "insist 2", ":drop 2"]);
    server.run(&format!(":join 2 {sergeant} Tom Okafor -"));
    assert_eq!(live_job(&mut server, framework, 2), "taxi:1");
}
