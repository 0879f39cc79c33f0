//! A department in step with its framework's job.

use sandbox::Fault;

use crate::jobs::{live_job, saved_job};
use crate::server::{Server, assert_has, numbers};

/// Each framework, with four character ids in its style.
pub const FRAMEWORKS: [(&str, [&str; 4]); 4] = [
    ("qbx", ["AA11", "BB22", "CC33", "DD44"]),
    ("qb", ["AA11", "BB22", "CC33", "DD44"]),
    ("esx", ["char1:aa11", "char1:bb22", "char1:cc33", "char1:dd44"]),
    ("ox", ["AA11", "BB22", "CC33", "DD44"]),
];

/// The boss and a sergeant are players 1 and 2, an officer is offline, and player 4 has no job.
pub fn employer(framework: &str, [boss, sergeant, officer, civilian]: [&str; 4]) -> Server {
    let mut server = Server::with(|builder| builder.framework(framework));
    server.run_all(&[
        &format!(":join 1 {boss} Maya Reyes police:4"),
        &format!(":join 2 {sergeant} Tom Okafor police:2"),
        &format!(":character {officer} Zoë Müller police:1"),
        &format!(":join 4 {civilian} Lena Fischer unemployed"),
    ]);
    server
}

pub fn rank_and_status(server: &Server, id: &str) -> String {
    server.value(&format!(
        "SELECT name, status FROM vx_mdt_staff LEFT JOIN vx_mdt_ranks r ON r.id = rank_id WHERE identifier = '{id}'"
    ))
}

/// An [`employer`] whose `police` is linked. `place` is the framework's in [`FRAMEWORKS`].
pub fn linked(place: usize) -> (Server, &'static str, [&'static str; 4]) {
    let (framework, ids) = FRAMEWORKS[place];
    let mut server = employer(framework, ids);
    server.expect("mdt_syncroster police", "Created 3 staff record(s)");
    (server, framework, ids)
}

/// For a test in which the bridge matters. Any other takes one [`linked`] server.
pub fn on_each_framework(test: impl Fn(&mut Server, &str, [&str; 4])) {
    for place in 0..FRAMEWORKS.len() {
        let (mut server, framework, ids) = linked(place);
        println!("on {framework}");
        test(&mut server, framework, ids);
    }
}

#[test]
fn a_sync_copies_grades_and_staff_and_its_undo_fires_nobody() {
    on_each_framework(|server, framework, [_, _, officer, _]| {
        let roster = server.expect("mdt_roster police", "grade 4 | roster.view, records.view, roster.*\n");
        assert_has(&roster, "grade 3 | roster.view, records.view\n");
        assert_has(&roster, &format!("Zoë Müller | {officer} | Officer | active | - | offline"));
        assert_eq!(
            server.lua(
                "mdt:hasPermission(1, 'roster.hire'), mdt:hasPermission(1, 'x'), mdt:hasPermission(2, 'roster.hire')"
            ),
            "true false false"
        );
        server.expect("mdt_syncroster police", "Nothing was changed.");
        server.expect("mdt_undo 2", "Undid change 2");
        assert_eq!(server.value("SELECT (SELECT COUNT(*) FROM vx_mdt_staff), COUNT(*) FROM vx_mdt_departments"), "0|0");
        assert_eq!(live_job(server, framework, 1), "police:4");
    });
}

#[test]
fn a_sync_keeps_existing_records_and_ranks_below_the_admin() {
    let mut server = employer("qbx", FRAMEWORKS[0].1);
    server.run_all(&[
        "mdt_setadmin BB22 police",
        "mdt_setrank CC33 police admin",
        "mdt_setstatus CC33 police fired",
        ":character EE55 A B taxi",
    ]);
    server.lua("mdt:updateRank(1, { name = 'Chief', priority = 2 })");
    server.sql(
        "INSERT INTO player_groups VALUES ('EE55', 'police', 'job', 3); UPDATE players SET metadata = '{\"callsign\": \
         \"L-7\"}' WHERE citizenid = 'EE55'",
    );
    server.run_all(&["mdt_syncroster police", ":join 3 CC33 Zoë Müller police:1"]);
    assert_eq!(
        ["AA11", "BB22", "CC33", "EE55"].map(|id| rank_and_status(&server, id)),
        ["Chief (grade 4)|active", "Chief|active", "Chief|fired", "Lieutenant|active"]
    );
    assert_eq!(server.rows("SELECT priority FROM vx_mdt_ranks ORDER BY id"), ["2", "-3", "-2", "-1", "0", "1"]);
    assert_eq!(server.value("SELECT callsign FROM vx_mdt_staff WHERE callsign IS NOT NULL"), "L-7");
}

fn sync_a_crowd() -> Server {
    let mut server = employer("esx", FRAMEWORKS[2].1);
    server.sql(&format!(
        "INSERT INTO users (identifier, ssn, job, job_grade, firstname) SELECT seq, seq, 'police', seq % 5, 'Ж' FROM \
         {}",
        numbers(1, 250)
    ));
    server.inject(Fault::CutBeforeCommit, "INTO vx_mdt_history (");
    server.expect("mdt_syncroster police", "Database error");
    assert_eq!(server.value("SELECT COUNT(*) FROM vx_mdt_staff"), "0");
    server.expect("mdt_syncroster police", "Created 253 staff record(s)");
    server
}

#[test]
fn a_large_sync_is_whole_or_not_at_all() {
    let mut server = sync_a_crowd();
    let counts = "SELECT SUM(first_name = 'Ж'), COUNT(DISTINCT rank_id) FROM vx_mdt_staff";
    let synced = (server.value(counts), server.roster_rows());
    assert_eq!(synced.0, "250|5");
    server.undo_last();
    assert_eq!(server.value(counts), "NULL|0");
    server.undo_last();
    assert_eq!((server.value(counts), server.roster_rows()), synced);
}

#[test]
fn records_follow_the_framework() {
    on_each_framework(|server, _, [boss, sergeant, officer, civilian]| {
        server.run_all(&[&format!("mdt_setadmin {boss} police"), "mdt_setstatus 2 police suspended"]);
        server.run_all(&[
            ":job 1 police:3",
            ":job 2 police:3",
            ":job 4 police:1",
            &format!(":join 3 {officer} Zoë Müller police:2"),
        ]);
        let records = [boss, sergeant, officer, civilian].map(|id| rank_and_status(server, id));
        assert_eq!(records, ["Admin|active", "Lieutenant|suspended", "Sergeant|active", "Officer|active"]);
        assert_eq!(server.run("mdt_history").matches("job change:").count(), 4);
        server.run_all(&[":job 4 taxi:1", "mdt_setstatus 1 police fired", ":job 1 police:1"]);
        assert_eq!(
            [rank_and_status(server, civilian), rank_and_status(server, boss)],
            ["Officer|active", "Admin|fired"]
        );
        assert_eq!(server.lua("mdt:isOfficer(4), mdt:hasPermission(1, 'x')"), "false false");
    });
}

#[test]
fn changes_made_here_reach_the_framework_once_and_so_does_their_undo() {
    on_each_framework(|server, framework, [boss, sergeant, _, civilian]| {
        let first = server.roster_rows();
        let last = server.last_change().parse::<u32>().unwrap();
        let jobs = |server: &mut Server| [2, 4].map(|source| live_job(server, framework, source));
        let rank = |name| server.value(&format!("SELECT id FROM vx_mdt_ranks WHERE name = '{name}'"));
        let officer = rank("Officer");
        let lieutenant = rank("Lieutenant");
        server.lua(&format!(
            "mdt:createOfficer('{civilian}', 1, {{ actor = 1, rank_id = {officer} }}), \
             mdt:updateOfficer('{sergeant}', 1, {{ actor = 1, rank_id = {lieutenant} }})"
        ));
        assert_eq!(
            (jobs(server), server.lua("mdt:isOfficer(4)")),
            (["police:3".into(), "police:1".into()], "true".into())
        );
        server.lua(&format!("mdt:deleteOfficer('{sergeant}', 1, {{ actor = 1 }})"));
        assert_eq!(jobs(server), ["", "police:1"]);
        assert_eq!(server.last_change(), (last + 3).to_string(), "nothing echoed");
        server.expect(&format!("mdt_undo --by {boss}"), "Undid 3");
        assert_eq!((jobs(server), server.roster_rows()), (["police:2".into(), String::new()], first));
    });
}

#[test]
fn an_offline_change_waits_for_the_next_load_where_a_firing_stands_and_the_framework_wins_the_rest() {
    on_each_framework(|server, framework, [_, _, officer, _]| {
        for (here, there, expected_post, expected_job) in [
            ("setrank # police Sergeant", "police:1", "Sergeant|active", "police:2"),
            ("setrank # police Officer", "police:3", "Lieutenant|active", "police:3"),
            ("setstatus # police fired", "police:4", "Lieutenant|fired", ""),
            ("setstatus # police active", "unemployed", "Lieutenant|active", "police:3"),
            ("setrank # police Chief", "taxi:1", "Chief|active", "taxi:1"),
        ] {
            let saved = saved_job(server, framework, officer);
            server.expect(&format!("mdt_{}", here.replace('#', officer)), "their job follows at their next join");
            assert_eq!(saved_job(server, framework, officer), saved);
            server.run_all(&[":restart", &format!(":join 3 {officer} Zoë Müller {there}"), ":wait 10", ":drop 3"]);
            assert_eq!(
                [rank_and_status(server, officer), saved_job(server, framework, officer)],
                [expected_post, expected_job],
                "{here}"
            );
        }
    });
}

#[test]
fn a_join_costs_one_query_and_an_unlinked_department_touches_nothing() {
    on_each_framework(|server, framework, [_, _, officer, _]| {
        server.reset_stats();
        server.run(&format!(":join 3 {officer} Zoë Müller police:1"));
        assert_eq!(server.stats().queries.len(), 1);
        server.expect("mdt_syncroster police --off", "Unlinked police");
        server.run_all(&["mdt_setstatus 2 police fired", "mdt_setrank 4 police Chief", ":job 3 police:3"]);
        assert_eq!(
            [live_job(server, framework, 2), live_job(server, framework, 4), rank_and_status(server, officer)],
            ["police:2", "", "Officer|active"]
        );
    });
}

#[test]
fn firing_someone_who_works_elsewhere_leaves_that_job_and_a_refusal_is_said_once() {
    on_each_framework(|server, framework, _| {
        server.run_all(&[":job 2 taxi:1", "mdt_setstatus 2 police fired"]);
        assert_eq!(live_job(server, framework, 2), "taxi:1");
        server.sql("UPDATE vx_mdt_ranks SET grade = 9, grade_name = 'Gone' WHERE grade = 3");
        let output = server.run_all(&["mdt_setrank 4 police Lieutenant", ":wait 200"]);
        assert_eq!(output.matches("no longer has their rank's grade").count(), 1, "{output}");
        let output = server.run("mdt_setstatus 2 police active");
        assert_eq!(output.contains("the framework refused"), framework == "ox", "{output}");
    });
}

#[test]
fn with_no_framework_or_no_such_job_there_is_nothing_to_link() {
    Server::with(|builder| builder.framework("none")).expect("mdt_syncroster police", "there is nothing to link");
    let mut server = Server::boot();
    server.expect("mdt_syncroster navy", "qbx_core has no job \"navy\"");
    server.expect("mdt_syncroster TAXI", "run: mdt_setdepartment taxi --type law");
}

#[test]
fn a_rank_with_no_grade_never_leaves_someone_a_grade_above_it() {
    on_each_framework(|server, framework, [boss, sergeant, ..]| {
        let above_sergeant = server.value("SELECT priority + 1 FROM vx_mdt_ranks WHERE grade = 2");
        let create =
            format!(":lua exports.mdt_admin:createRank(1, {{ name = 'Detective', priority = {above_sergeant} }})");
        server.run_all(&["mdt_setadmin 1 police", &create, "mdt_setrank 2 police detective"]);
        let chief = server.value("SELECT id FROM vx_mdt_ranks WHERE name = 'Chief'");
        let before = live_job(server, framework, 2);
        assert_eq!([&*before, &live_job(server, framework, 1)], ["police:2", "police:4"]);
        for (change, job) in [(format!("rank_id = {chief}"), "police:4"), ("status = 'fired'".into(), "")] {
            server.lua(&format!("mdt:updateOfficer('{sergeant}', 1, {{ actor = 1, {change} }})"));
            assert_eq!(live_job(server, framework, 2), job);
            server.run("mdt_undo --by 1");
            assert_eq!(live_job(server, framework, 2), before);
        }
        server.lua(&format!("mdt:updateOfficer('{sergeant}', 1, {{ rank_id = false }})"));
        assert_eq!(live_job(server, framework, 2), if framework == "ox" { "police:1" } else { "police:0" });
        server.run_all(&["mdt_setstatus 1 police inactive", ":job 1 unemployed", ":job 1 police:1"]);
        assert_eq!(rank_and_status(server, boss), "Officer|active");
    });
}

#[test]
fn someone_who_works_elsewhere_gets_the_job_only_by_consent_or_from_the_owner() {
    let mut server = employer("qbx", FRAMEWORKS[0].1);
    server.run_all(&["mdt_syncroster police", "mdt_setadmin 1 police", ":job 2 taxi:1"]);
    server.lua("mdt:deleteRank(3, { actor = 1 })");
    server.run("mdt_undo --by 1");
    assert_has(
        &server.play(1, &["open", "pick roster", "pick former", "pick tom", "pick rank", "pick officer", "confirm"]),
        "Online, in another job",
    );
    assert_eq!(saved_job(&server, "qbx", "BB22"), "taxi:1");
    server.play(1, &["open", "pick roster", "pick hire", "pick tom", "pick officer", "confirm"]);
    server.play(2, &["confirm"]);
    assert_eq!(saved_job(&server, "qbx", "BB22"), "police:1");
    server.run("mdt_setstatus 2 police fired");
    assert_has(&server.play(2, &["open"]), "your status is: Fired.");
    assert!(!server.play(1, &["pick former", "pick tom"]).contains("Change status"));
    server.run(":job 1 taxi");
    server.expect("mdt_setadmin 1 police", "Gave Maya Reyes (AA11) the job police again.");
    assert_eq!((saved_job(&server, "qbx", "AA11"), server.is_admin(1)), ("police:4".into(), true));
}

#[test]
fn a_firing_that_waits_outlasts_linking_again() {
    let mut server = employer("qb", FRAMEWORKS[1].1);
    server.run_all(&[
        "mdt_syncroster police",
        "mdt_setstatus CC33 police fired",
        "mdt_syncroster police --off",
        "mdt_syncroster police",
        ":join 3 CC33 Zoë Müller police:1",
    ]);
    assert_eq!(saved_job(&server, "qb", "CC33"), "");
}

#[test]
fn a_second_job_on_qbox_is_regraded_and_taken_away_without_touching_the_first() {
    let mut server = employer("qbx", FRAMEWORKS[0].1);
    server.run_all(&[":set qbx:max_jobs_per_player 2", "mdt_syncroster police", ":job 4 taxi:1"]);
    server.run(":lua exports.qbx_core:AddPlayerToJob('DD44', 'police', 1)");
    assert_has(&server.expect("mdt_setrank 4 police Officer", "Nothing was changed."), "The job of DD44 is taxi");
    let second = "SELECT grade FROM player_groups WHERE citizenid = 'DD44' AND `group` = 'police'";
    for (line, grade) in [("mdt_setrank 4 police Sergeant", "2"), ("mdt_setstatus 4 police fired", "")] {
        server.run(line);
        assert_eq!([server.value(second), saved_job(&server, "qbx", "DD44")], [grade, "taxi:1"]);
    }
}
