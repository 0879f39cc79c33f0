//! The frameworks' adapters, given effects directly.

use crate::jobs::{is_on_duty, live_job, saved_job, set_duty, set_grades, set_saved_job, with_player};
use crate::link::{FRAMEWORKS, employer};
use crate::server::Server;

const PERFORMERS: &str = ":in mdt_admin local performers = require('lua.server.effects.bridges').performers";

fn set_job(server: &mut Server, source: u32, id: &str, job: &str, grade: &str) {
    let effect = format!("source = {source}, characterId = '{id}', job = '{job}', grade = {grade}");
    server.run(&format!("{PERFORMERS} performers.setJob({{ {effect} }})"));
}

fn set_callsign(server: &mut Server, id: &str, callsign: &str) -> String {
    let effect = format!("source = 2, characterId = '{id}', callsign = {callsign}");
    server.run(&format!("{PERFORMERS} performers.setCallsign({{ {effect} }})"))
}

/// From now on, prints the last name and callsign of each character that the core is told of.
fn watch_reports(server: &mut Server) {
    server.run(
        ":in mdt_admin local core = require 'lua.server.core' local send = core.send core.send = function(input) if \
         input.character then print(input.character.lastName, input.character.callsign) end return send(input) end",
    );
}

#[test]
fn a_new_grade_keeps_duty_and_no_grade_takes_only_that_job() {
    for (framework, ids @ [boss, id, ..]) in FRAMEWORKS {
        let server = &mut employer(framework, ids);
        for (is_on, grade) in [(false, "3"), (true, "1")] {
            set_duty(server, framework, 2, is_on);
            set_job(server, 2, id, "police", grade);
            let after = (live_job(server, framework, 2), is_on_duty(server, framework, 2));
            assert_eq!(after, (format!("police:{grade}"), is_on), "{framework}");
        }
        set_job(server, 2, id, "taxi", "false");
        set_job(server, 2, boss, "police", "false");
        assert_eq!(live_job(server, framework, 2), "police:1", "{framework}");
        set_job(server, 2, id, "police", "false");
        assert_eq!(live_job(server, framework, 2), "", "{framework}");
    }
}

#[test]
fn a_job_set_here_outlasts_a_crash_except_on_esx() {
    for (framework, ids @ [_, id, offline, _]) in FRAMEWORKS {
        let server = &mut employer(framework, ids);
        set_job(server, 2, id, "police", "3");
        server.crash_and_boot(|builder| builder.framework(framework));
        server.run(&format!(":join 2 {id} Tom Okafor -"));
        assert_eq!(live_job(server, framework, 2), if framework == "esx" { "police:2" } else { "police:3" });

        for (job, expected) in [("police:3", "police:3"), ("taxi:1", "taxi:1"), ("unemployed", "")] {
            set_saved_job(server, framework, offline, job);
            server.run(&format!(":join 3 {offline} Zoë Müller -"));
            assert_eq!([live_job(server, framework, 3), saved_job(server, framework, offline)], [expected; 2]);
            server.run(":drop 3");
        }
    }
}

#[test]
fn qbcore_is_not_asked_to_save_someone_with_no_ped() {
    let server = &mut employer("qb", FRAMEWORKS[1].1);
    server.run(":despawn 2");
    set_job(server, 2, "BB22", "police", "3");
    assert_eq!([live_job(server, "qb", 2), saved_job(server, "qb", "BB22")], ["police:3", "police:2"]);
}

#[test]
fn a_hire_on_qbox_keeps_another_job_if_there_is_room() {
    let server = &mut employer("qbx", FRAMEWORKS[0].1);
    for (room, groups) in [(1, "police"), (2, "police\ntaxi")] {
        server.run_all(&[&format!(":set qbx:max_jobs_per_player {room}"), ":job 4 taxi:1"]);
        set_job(server, 4, "DD44", "police", "1, asMain = true");
        assert_eq!(live_job(server, "qbx", 4), "police:1");
        assert_eq!(server.value("SELECT `group` FROM player_groups WHERE citizenid = 'DD44' ORDER BY 1"), groups);
    }
}

#[test]
fn a_callsign_is_set_saved_and_reported_and_so_is_a_name_but_nothing_else() {
    for (framework, is_old) in [("qbx", false), ("qb", false), ("qb", true)] {
        let server = &mut employer(framework, FRAMEWORKS[0].1);
        server.run_all(&[&format!(":set sandbox:qbCoreBefore2026 {is_old}"), ":restart"]);
        watch_reports(server);
        let saved = "SELECT JSON_UNQUOTE(JSON_EXTRACT(metadata, '$.callsign')) FROM players WHERE citizenid = 'BB22'";
        assert_eq!(with_player(server, framework, 2, "player.Functions.SetMetaData('hunger', 5)"), "");
        assert_eq!(set_callsign(server, "AA11", "'L-1'"), "");
        for (callsign, expected) in [("'L-7'", "L-7"), ("false", "NO CALLSIGN")] {
            assert_eq!(set_callsign(server, "BB22", callsign), format!("Okafor\t{expected}\n"));
            assert_eq!(server.value(saved), expected);
        }
        let rename = match framework {
            "qbx" => "exports.qbx_core:SetCharInfo(2, 'lastname', 'Ek')",
            _ => "player.Functions.SetPlayerData('charinfo', { firstname = 'Tom', lastname = 'Ek' })",
        };
        assert_eq!(with_player(server, framework, 2, rename), "Ek\tNO CALLSIGN");
        assert_eq!(with_player(server, framework, 2, rename), "");
    }
}

#[test]
fn a_job_has_its_type_and_its_present_grades_and_a_callsign_is_harmless_anywhere() {
    for (framework, ids) in FRAMEWORKS {
        let server = &mut employer(framework, ids);
        set_grades(server, framework, "police", &["Recruit", "Officer", "Corporal", "Sergeant", "Lieutenant", "Chief"]);
        let code = "local job = performers.describeJob({ job = 'police' }) return job.type, #job.grades";
        assert_eq!(
            server.run(&format!("{PERFORMERS} {code}")),
            if framework == "ox" { "job\t5\n" } else { "leo\t6\n" }
        );
        assert_eq!(set_callsign(server, ids[1], "'L-7'"), "");
    }
}
