//! The ways in which a record and a job could drift apart, each on a linked `police`. `rules/link/tests/` has many more.

use crate::jobs::{is_on_duty, live_job, saved_job, set_duty, set_grades, set_saved_job, with_player};
use crate::link::{FRAMEWORKS, employer, linked, on_each_framework, rank_and_status};
use crate::server::{Server, assert_has};

fn rank_id(server: &Server, name: &str) -> String {
    server.value(&format!("SELECT id FROM vx_mdt_ranks WHERE name = '{name}'"))
}

/// Gives a rank through the export, which is no hire.
pub fn give_rank(server: &mut Server, id: &str, name: &str) {
    let rank = rank_id(server, name);
    assert_eq!(server.lua(&format!("mdt:updateOfficer('{id}', 1, {{ rank_id = {rank} }}).rank_name")), name);
}

#[test]
fn a_firing_and_a_demotion_hold_for_someone_off_duty_or_in_another_job() {
    for (place, away) in [(2, "offpolice:2"), (2, "taxi:1"), (1, "taxi:1")] {
        let (mut server, framework, [_, sergeant, ..]) = linked(place);
        server.run(&format!(":job 2 {away}"));
        give_rank(&mut server, sergeant, "Officer");
        // A duty script keeps the grade that they have, and a multi-job menu the one that they had.
        let off_duty = live_job(&mut server, framework, 2);
        server.run(&format!(":job 2 {}", off_duty.strip_prefix("off").unwrap_or("police:2")));
        assert_eq!(
            [rank_and_status(&server, sergeant), live_job(&mut server, framework, 2)],
            ["Officer|active", "police:1"]
        );
        server.run_all(&[&format!(":job 2 {}", away.replace('2', "1")), "mdt_setstatus 2 police fired"]);
        assert!(!live_job(&mut server, framework, 2).contains("police"));
        server.expect(":job 2 police:1", &format!("To hire them, run: mdt_setrank {sergeant} police Officer"));
        assert_eq!(rank_and_status(&server, sergeant), "Officer|fired");
        assert!(!live_job(&mut server, framework, 2).contains("police"));
    }
}

#[test]
fn a_sync_includes_those_off_duty_and_the_roster_shows_them() {
    let (framework, ids) = FRAMEWORKS[2];
    let mut server = employer(framework, ids);
    set_saved_job(&server, framework, ids[2], "offpolice:1");
    server.run(":job 2 offpolice:2");
    server.expect("mdt_syncroster police", "Created 3 staff record(s)");
    let roster = server.expect("mdt_roster police", "Sergeant | active | - | online as 2 | off duty\n");
    assert_has(&roster, "Officer | active | - | offline | off duty\n");
}

#[test]
fn our_change_outlasts_a_crash_and_a_drop_before_the_spawn() {
    on_each_framework(|server, framework, [boss, sergeant, officer, _]| {
        server.run_all(&[":wait 601", "mdt_setstatus 1 police fired", "mdt_setrank 2 police Officer"]);
        server.run_all(&[
            &format!("mdt_setstatus {officer} police fired"),
            &format!(":join 3 {officer} Zoë Müller -"),
            ":drop 3",
        ]);
        server.crash_and_boot(|builder| builder.framework(framework));
        for (id, expected) in
            [(boss, ["Chief|fired", ""]), (sergeant, ["Officer|active", "police:1"]), (officer, ["Officer|fired", ""])]
        {
            server.run_all(&[&format!(":join 1 {id} Jo Doe -"), ":wait 10"]);
            assert_eq!([rank_and_status(server, id), live_job(server, framework, 1)], expected);
            server.run(":drop 1");
        }
    });
}

#[test]
fn only_a_hire_gives_a_job() {
    let (mut server, framework, [_, sergeant, officer, _]) = linked(1);
    server.run_all(&[":job 2 unemployed", "mdt_setstatus 2 police fired"]);
    server.undo_last();
    give_rank(&mut server, sergeant, "Lieutenant");
    server.run_all(&["mdt_setstatus 1 police fired", "mdt_setstatus 1 police suspended"]);
    assert_eq!([1, 2].map(|source| live_job(&mut server, framework, source)), ["", ""]);
    set_saved_job(&server, framework, officer, "unemployed");
    server.expect(&format!("mdt_setrank {officer} police Sergeant"), "their job follows at their next join");
    server.run(&format!(":join 3 {officer} Zoë Müller -"));
    assert_eq!(live_job(&mut server, framework, 3), "police:2");
}

#[test]
fn a_job_that_comes_back_at_another_grade_is_a_rehire() {
    let (mut server, _, [boss, ..]) = linked(2);
    server.run_all(&["mdt_setadmin 1 police", ":job 1 unemployed", ":job 1 police:4"]);
    assert!(server.is_admin(1));
    server.run_all(&[":job 1 unemployed", ":job 1 police:1"]);
    assert_eq!((rank_and_status(&server, boss), server.is_admin(1)), ("Officer|active".into(), false));
}

#[test]
fn a_script_that_edits_the_record_from_the_frameworks_event_hides_no_demotion() {
    let (mut server, _, [boss, ..]) = linked(1);
    server.run(&format!(
        ":lua AddEventHandler('QBCore:Server:OnJobUpdate', function() exports.mdt_admin:updateOfficer('{boss}', 1, {{ \
         callsign = 'R-1' }}) end)"
    ));
    server.run(":job 1 police:0");
    assert_eq!(rank_and_status(&server, boss), "Recruit|active");
    assert_eq!(server.lua("mdt:hasPermission(1, 'roster.hire'), mdt:getOfficerBySource(1).callsign"), "false R-1");
}

#[test]
fn a_rank_with_no_grade_gets_its_grade_back_and_gives_none_above_it() {
    let (mut server, framework, [.., civilian]) = linked(0);
    server
        .lua("mdt:createRank(1, { name = 'Inspector', priority = 90, permissions = { 'roster.*', 'records.view' } })");
    server.run_all(&["mdt_setrank 2 police Inspector", "mdt_setrank 2 police Officer"]);
    server.expect(
        &format!("mdt_undo {}", server.last_change()),
        "the job police of Tom Okafor (BB22): grade 2 (was grade 1)",
    );
    assert_eq!(live_job(&mut server, framework, 2), "police:2");
    let chief = rank_id(&server, "Chief");
    let refusal = server.lua(&format!("mdt:createOfficer('{civilian}', 1, {{ actor = 2, rank_id = {chief} }}).error"));
    assert_has(&refusal, "grade 4");
    assert_eq!([rank_and_status(&server, civilian), live_job(&mut server, framework, 4)], ["", ""]);
}

#[test]
fn nobody_gains_a_rank_from_an_inserted_grade() {
    on_each_framework(|server, framework, [boss, sergeant, ..]| {
        server.run(":job 2 police:3");
        set_grades(server, framework, "police", &["Recruit", "Officer", "Corporal", "Sergeant", "Lieutenant", "Chief"]);
        server.run_all(&[":job 2 police:4", ":job 1 police:5"]);
        assert_eq!(server.lua("mdt:hasPermission(2, 'roster.hire')"), "false");
        assert_has(&server.expect("mdt_doctor", "has renumbered the grades of police"), "Run: mdt_syncroster police");
        server.expect("mdt_syncroster police", "Moved rank \"Lieutenant\" from grade 3 to 4");
        assert_eq!(
            [rank_and_status(server, boss), rank_and_status(server, sergeant)],
            ["Chief|active", "Lieutenant|active"]
        );
        server.expect("mdt_doctor", "police matches the framework");
    });
}

#[test]
fn a_promotion_leaves_duty_as_it_is_and_a_hire_on_qbox_keeps_another_job() {
    on_each_framework(|server, framework, _| {
        set_duty(server, framework, 2, false);
        server.run("mdt_setrank 2 police Lieutenant");
        assert_eq!((live_job(server, framework, 2), is_on_duty(server, framework, 2)), ("police:3".into(), false));
        if framework == "ox" {
            assert_has(&server.play(2, &["open"]), "is not your active");
        }
        if framework == "qbx" {
            server.run_all(&[":set qbx:max_jobs_per_player 2", ":job 4 taxi:1", "mdt_setrank 4 police Officer"]);
            assert_eq!(
                server.rows("SELECT `group` FROM player_groups WHERE citizenid = 'DD44' ORDER BY 1"),
                ["police", "taxi"]
            );
            server.undo_last();
            assert_eq!(live_job(server, framework, 4), "taxi:1");
        }
    });
}

#[test]
fn a_start_and_a_sync_copy_what_changed_offline_and_until_then_the_doctor_says_so() {
    on_each_framework(|server, framework, [_, _, officer, _]| {
        for (line, job, expected) in
            [(":restart", "police:3", "Lieutenant|active"), ("mdt_syncroster police", "police:2", "Sergeant|active")]
        {
            set_saved_job(server, framework, officer, job);
            server.expect("mdt_doctor", "which is not copied here yet. To fix it, run: mdt_syncroster police");
            server.run(line);
            assert_eq!(rank_and_status(server, officer), expected);
        }
        set_saved_job(server, framework, officer, "unemployed");
        let roster = server.run_all(&["mdt_syncroster police", "mdt_roster police"]);
        let (serving, left) = roster.split_once("1 more have a record but not the job").unwrap();
        assert_has(serving, "2 staff");
        assert_has(
            left,
            &format!(
                "offline | has left the job. If they are gone for good, run: mdt_setstatus {officer} police terminated"
            ),
        );
        assert!(!server.play(1, &["open", "pick roster"]).contains("Zoë"));
        assert_has(&server.play(1, &["pick former"]), "Zoë");
    });
}

#[test]
fn a_deleted_character_is_shown_so() {
    let (mut server, _, [_, _, officer, _]) = linked(1);
    server.sql(&format!("DELETE FROM players WHERE citizenid = '{officer}'"));
    server.expect("mdt_roster police", "offline | their character is deleted");
    server.run(&format!("mdt_setstatus {officer} police terminated"));
    assert!(!server.run("mdt_roster police").contains(officer));
}

#[test]
fn a_name_follows_the_framework_and_a_callsign_follows_both_ways() {
    for place in [0, 1] {
        let (mut server, framework, [_, sergeant, officer, _]) = linked(place);
        let details = |server: &Server, id| {
            server.value(&format!("SELECT last_name, callsign FROM vx_mdt_staff WHERE identifier = '{id}'"))
        };
        with_player(&mut server, framework, 2, "player.Functions.SetMetaData('callsign', '2-B')");
        assert_eq!(details(&server, sergeant), "Okafor|2-B");
        server.lua(&format!(
            "mdt:updateOfficer('{sergeant}', 1, {{ callsign = '1-A' }}), mdt:updateOfficer('{officer}', 1, {{ \
             callsign = '3-C' }})"
        ));
        server.run(&format!(":join 3 {officer} Zoë Schmidt -"));
        let live = [2, 3]
            .map(|source| with_player(&mut server, framework, source, "return player.PlayerData.metadata.callsign"));
        assert_eq!((live, details(&server, officer)), (["1-A".into(), "3-C".into()], "Schmidt|3-C".into()));
        assert_eq!(saved_job(&server, framework, officer), "police:1");
    }
}

#[test]
fn a_police_job_that_the_config_lacks_becomes_a_law_department() {
    let mut server = Server::boot();
    assert!(!server.run("mdt_syncroster sasp").contains("--type law"));
    assert_eq!(server.value("SELECT type FROM vx_mdt_departments"), "law");
}
