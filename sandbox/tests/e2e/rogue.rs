//! `mdt_lockout` and `mdt_rollback`.

use sandbox::{Database, MariaDb, checkout};

use crate::authority::station;
use crate::jobs::{live_job, saved_job, set_saved_job};
use crate::link::{FRAMEWORKS, employer, rank_and_status};
use crate::server::{Server, assert_has, numbers};

/// The commands of the recovery page's section on a rogue.
fn recovery_steps(rogue: &str) -> Vec<String> {
    let page = std::fs::read_to_string(checkout().join("docs/recovery.md")).unwrap();
    let block = page.split_once("went rogue").unwrap().1.split("```").nth(1).unwrap();
    block.trim().lines().map(|line| line.replace("AB12CD34", rogue)).collect()
}

fn recover_from_a_rogue(framework: &str, ids @ [boss, sergeant, officer, civilian]: [&str; 4]) -> Server {
    let mut server = employer(framework, ids);
    let other_job = if framework == "ox" { "unemployed" } else { "taxi:1" };
    server.run_all(&[
        "mdt_syncroster police",
        "mdt_setadmin 1 police",
        ":buy 2 weapon_pistol S1",
        &format!(":job 4 {other_job}"),
    ]);
    server.sql("UPDATE vx_mdt_history SET created_at = NOW() - INTERVAL 1 DAY");
    let officers = server.value("SELECT id FROM vx_mdt_ranks WHERE name = 'Officer'");
    let rows = server.roster_rows();
    let fourth_job = live_job(&mut server, framework, 4);

    // The rogue fires through the terminal, hires a friend through the boss menu, and the friend carries on.
    server.lua(&format!(
        "mdt:updateRank({officers}, {{ actor = 1, name = 'Worm' }}), mdt:createRank(1, {{ actor = 1, name = 'Crony', \
         priority = 99 }}), mdt:updateWeapon('S1', {{ actor = 1, flag = 'stolen' }}), mdt:updateCharge('PC-101', {{ \
         actor = 1, fine = 0 }})"
    ));
    server.run(":job 4 police:4");
    server.lua(&format!("mdt:deleteOfficer('{sergeant}', 1, {{ actor = 4 }})"));
    set_saved_job(&server, framework, officer, "unemployed");
    assert_has(&rank_and_status(&server, sergeant), "terminated");

    let [lockout, rollback] = &recovery_steps(boss)[..] else { panic!("the page does not give two lines") };
    for line in [lockout, rollback] {
        let before = (server.dump(), live_job(&mut server, framework, 4));
        server.expect(&format!("{line} --dry-run"), "nothing was written");
        assert_eq!((server.dump(), live_job(&mut server, framework, 4)), before);
    }
    server.run(lockout);
    let output = server.expect(rollback, "Rolled police back");
    for named in [
        "name Officer (was Worm)".to_owned(),
        "the rank Crony is removed".to_owned(),
        format!("the job police of Tom Okafor ({sergeant}): grade 2 (was no job)"),
        format!("({officer}): grade 1 (was no job), at their next join [changed while they were offline"),
        format!("({civilian}): no job (was grade 4)"),
        format!("({boss}) stays locked out"),
    ] {
        assert_has(&output, &named);
    }
    server.run_all(&[&format!(":join 3 {officer} Zoë Müller -"), ":wait 601"]);
    let (friend, others): (Vec<_>, Vec<_>) = server.roster_rows().into_iter().partition(|row| row.contains(civilian));
    assert_eq!((others, friend.len(), rank_and_status(&server, civilian)), (rows, 1, "Chief|fired".into()));
    let jobs = ["", "police:2", "police:1", &fourth_job];
    assert_eq!([1, 2, 3, 4].map(|source| live_job(&mut server, framework, source)), jobs);
    assert_eq!(ids.map(|id| saved_job(&server, framework, id)), jobs);
    assert!(!server.is_admin(1));
    server
}

#[test]
fn the_recovery_pages_two_lines_put_rows_and_jobs_back_and_the_rollback_can_be_undone() {
    for (framework, ids) in FRAMEWORKS {
        println!("on {framework}");
        let mut server = recover_from_a_rogue(framework, ids);
        let rollback = server.value("SELECT id FROM vx_mdt_history WHERE command = 'mdt_rollback'");
        server.expect(&format!("mdt_undo {rollback}"), "Undid change");
        assert_eq!([1, 2, 3, 4].map(|source| live_job(&mut server, framework, source)), ["", "", "", "police:4"]);
        assert_has(&rank_and_status(&server, ids[1]), "terminated");
    }
}

fn lock_out() -> Server {
    let (framework, ids) = FRAMEWORKS[0];
    let mut server = employer(framework, ids);
    server.run_all(&["mdt_syncroster police", "mdt_setadmin 1 police", "mdt_setadmin 1 bcso", "mdt_setadmin 2 police"]);
    server.expect("mdt_lockout Maya", "Maya is no character's id. It is part of the name of:\n  - AA11");
    let output = server.expect("mdt_lockout 1", "Locked Maya Reyes (AA11) out of every department.");
    assert_has(&output, "Not linked: bcso. Their job there is untouched in the framework");
    server.expect("mdt_lockout AA11", "is locked out already");
    for line in [":job 1 police:4", ":restart", ":job 1 police:1", ":job 1 bcso:2", ":join 1 AA11 Maya Reyes police:4"]
    {
        server.run(line);
        assert_eq!(
            server.lua("mdt:hasPermission(1, 'x'), mdt:isOfficer(1), Player(1).state.mdt_can_check_plates"),
            "false false nil",
            "{line}"
        );
        assert!(!live_job(&mut server, framework, 1).contains("police"), "{line}");
    }
    server.expect("mdt_roster", "Maya Reyes (AA11) [locked out]");
    server.expect("mdt_roster police", "online as 1 | locked out");
    server
        .run_all(&["mdt_setstatus 1 police fired", ":lua exports.mdt_admin:updateOfficer('AA11', 1, { rank_id = 2 })"]);
    assert_has(&server.lua("mdt:updateOfficer('AA11', 1, { actor = 2, status = 'active' }).error"), "locked out");
    assert_has(&server.lua("mdt:updateOfficer('AA11', 1, { status = 'active' }).error"), "locked out");
    server.expect("mdt_setadmin 1 police", "mdt_lockout AA11 --off");
    server.run_all(&["mdt_lockout AA11 --off", "mdt_setadmin 1 police"]);
    assert!(server.is_admin(1));
    server
}

#[test]
fn a_lockout_holds_everywhere_until_it_is_ended_or_its_own_entry_is_undone() {
    let mut server = lock_out();
    server.run("mdt_lockout 1");
    let entry = server.last_change();
    assert!(!server.is_admin(1));
    server.expect(&format!("mdt_undo {entry}"), "the lockout of AA11 is removed");
    assert!(server.is_admin(1));
    server.run_all(&["mdt_lockout 1", "mdt_undo --by console"]);
    assert_eq!(server.value("SELECT character_id FROM vx_mdt_lockouts"), "AA11");
}

#[test]
fn a_lockout_takes_the_plate_check_from_someone_with_no_record() {
    let mut server = Server::boot();
    server.run(":join 1 AA11 Maya Reyes police");
    assert_eq!(server.lua("Player(1).state.mdt_can_check_plates"), "true");
    server.expect("mdt_lockout 1", "Not linked: police.");
    assert_eq!(server.lua("Player(1).state.mdt_can_check_plates"), "nil");
}

#[test]
fn a_rollback_goes_to_just_before_a_change_and_says_what_the_history_lacks() {
    let mut server = station();
    let first = server.roster_rows();
    server.expect("mdt_rollback police 999", "There is no such change");
    server.expect("mdt_rollback police yesterday", "90m");
    server.expect("mdt_rollback navy 1", "Departments: police, bcso.");
    server.run("mdt_setstatus P2 police fired");
    let firing = server.last_change();
    server.expect(&format!("mdt_rollback bcso {firing}"), "Found nothing to roll back");
    server.expect(&format!("mdt_rollback police {firing}"), "status active (was fired)");
    assert_eq!(server.roster_rows(), first);
    server.sql("DELETE FROM vx_mdt_history WHERE id < 8");
    for moment in ["2d", "7"] {
        let output = server.expect(&format!("mdt_rollback police {moment} --dry-run"), "back to before change 8");
        assert_has(&output, "The history does not go back that far: it starts with change 8");
    }
}

#[test]
fn what_an_undo_says_to_type_finishes_it() {
    let mut server = employer("qbx", FRAMEWORKS[0].1);
    server.run_all(&["mdt_syncroster police", "mdt_setadmin 2 police", ":job 2 police:3", ":job 2 police:1"]);
    let output = server.expect("mdt_undo 4", "the job police of Tom Okafor (BB22) is left alone");
    for line in output.split_once("run: ").unwrap().1.trim().split("; ") {
        server.run(line);
    }
    assert_eq!(live_job(&mut server, "qbx", 2), "police:2");
}

#[test]
fn the_rows_that_an_undo_reads_do_not_grow_with_other_peoples_changes() {
    let mariadb = MariaDb::start(&[]).unwrap();
    let rows_read = |database: Database, others: usize| {
        let mut server = Server::on(database, |builder| builder);
        server.run_all(&[":join 1 P1 A B police", "mdt_setadmin 1 police", "mdt_setrank P2 police Admin"]);
        server.lua(
            "mdt:updateOfficer('P1', 1, { actor = 1, callsign = 'X' }), mdt:updateOfficer('P1', 1, { badge_number = \
             '7' })",
        );
        let last = server.last_change();
        server.sql(&format!(
            "INSERT INTO vx_mdt_history (id, command, via, department_id) SELECT id + seq, command, via, \
             department_id FROM vx_mdt_history, {0} WHERE id = {last}; INSERT INTO vx_mdt_history_rows (history_id, \
             table_name, row_id, is_after, cells, changed) SELECT history_id + seq, table_name, row_id, is_after, \
             cells, changed FROM vx_mdt_history_rows, {0} WHERE history_id = {last}; ANALYZE TABLE vx_mdt_history, \
             vx_mdt_history_rows",
            format_args!("(SELECT seq FROM {}) AS copies", numbers(1, others))
        ));
        let before = server.rows_read();
        server.expect("mdt_undo --by P1", "Undid 1 change(s)");
        server.rows_read() - before
    };
    let [few, many] = [1_000, 10_000].map(|others| rows_read(mariadb.create_database(), others));
    assert!(many < few * 2, "{few}, then {many}");
}

#[test]
fn a_rollback_neither_ends_nor_renews_the_link() {
    let mut server = employer("qb", FRAMEWORKS[1].1);
    server.run_all(&["mdt_syncroster police", ":job 4 police:4"]);
    server.expect("mdt_rollback police 2", "no job (was grade 4)");
    server.run_all(&["mdt_setrank 2 police Recruit", "mdt_syncroster police --off"]);
    server.expect("mdt_rollback police 3", "the framework's jobs are untouched");
    assert_eq!(
        [rank_and_status(&server, "BB22"), server.value("SELECT linked FROM vx_mdt_departments")],
        ["Sergeant|active", "0"]
    );
}
