//! Running a department from the console, and taking a rogue's changes back.

use crate::authority::station;
use crate::server::{Server, assert_has};

#[test]
fn the_roster_lists_admins_ranks_and_staff() {
    let mut server = station();
    server.run_all(&["mdt_setstatus P4 police fired", ":drop 3"]);
    server.lua("mdt:updateOfficer('P2', 1, { callsign = '1-A' })");
    server.expect("mdt_roster", "  - police | Los Santos Police Department | law | not linked | First1 Last (P1)\n");
    let output = server.expect("mdt_roster POLICE", "  - Captain | priority 50 | roster.*, ranks.edit, bolo.view\n");
    assert!(
        output.ends_with(
            "  - First2 Last | P2 | Captain | active | 1-A | online as 2\n  - First3 Last | P3 | Sergeant | active | \
             - | offline\n"
        ),
        "{output}"
    );
    server.expect("mdt_roster police --all", "P4 | Cadet | fired");
    server.expect("mdt_roster taxi", "Departments: police, bcso.");
}

#[test]
fn ranks_and_statuses_are_set_online_or_not() {
    let mut server = station();
    server.run(":character OFF1 Tom Okafor taxi");
    assert_has(
        &server.expect(
            "mdt_setrank \"tom okafor\" police CADET",
            "Hired Tom Okafor (OFF1) into police, with the rank \"Cadet\".",
        ),
        "The job of OFF1 is taxi",
    );
    server.expect("mdt_setrank OFF1 police cadet", "Nothing was changed.");
    server.expect("mdt_setrank OFF1 police King", "Its ranks: \"Admin\", \"Captain\"");
    server.expect("mdt_setstatus P5 police fired", "P5 is not on the staff of police");
    for (status, may) in [("Suspended", "false"), ("active", "true"), ("on-leave", "false"), ("fired", "false")] {
        server.run(&format!("mdt_setstatus 4 police {status}"));
        assert_eq!(server.lua("mdt:hasPermission(4, 'roster.view')"), may, "{status}");
    }
    server.expect("mdt_setrank 4 police Sergeant", "Made First4 Last (P4) active in police (was fired).");
    for line in ["mdt_setstatus P1 police suspended --dry-run", "mdt_setrank P1 police cadet"] {
        server.expect(line, "That leaves police with no active admin.");
    }
    server.run_all(&["mdt_setadmin P1 police", "mdt_setadmin P2 police"]);
    assert!(!server.run("mdt_setstatus P1 police fired").contains("no active admin"));
}

#[test]
fn each_command_has_a_dry_run_and_an_undo() {
    let mut server = station();
    let first = server.roster_rows();
    for line in [
        "mdt_setrank P5 police cadet",
        "mdt_setrank P4 police captain",
        "mdt_setstatus P2 police fired",
        "mdt_setdepartment police --job lspd --title \"L.S. Police\" --type judge",
        "mdt_syncroster police",
        "mdt_syncroster ambulance",
    ] {
        let before = server.dump();
        assert_has(&server.expect(&format!("{line} --dry-run"), "Would "), "nothing was written");
        assert_eq!(server.dump(), before, "{line}");
        server.run(line);
        assert_ne!(server.roster_rows(), first, "{line}");
        assert_has(&server.undo_last(), "Undid change");
        assert_eq!(server.roster_rows(), first, "{line}");
    }
}

#[test]
fn a_departments_job_and_type_reach_online_players() {
    let mut server = station();
    server.expect("mdt_setdepartment police --job BCSO", "Another department has the job");
    server.run("mdt_setdepartment police --type EMS");
    assert_eq!(server.lua("Player(1).state.mdt_can_check_plates"), "nil");
    server.run("mdt_setdepartment police --job lspd");
    assert!(!server.is_admin(1));
    server.run_all(&[":job 1 lspd", "mdt_setadmin P2 police"]);
    assert!(server.is_admin(1));
    server.expect(
        &format!("mdt_undo {}", server.last_change().parse::<u32>().unwrap() - 1),
        "the department lspd, has changed",
    );
}

fn rampage(server: &mut Server) {
    server.lua(
        "mdt:createRank(1, { actor = 1, name = 'Crony', priority = 99, permissions = { '*' } }), \
         mdt:createOfficer('FRIEND', 1, { actor = 1, rank_id = mdt:getRanks(1)[2].id }), mdt:deleteOfficer('P2', 1, { \
         actor = 1 }), mdt:deleteRank(3, { actor = 1 }), mdt:updateOfficer('P4', 1, { actor = 1, callsign = 'LOL' }), \
         mdt:updateOfficer('P4', 1, { actor = 1, callsign = 'LMAO' }), mdt:updateRank(4, { actor = 1, name = 'Worm', \
         permissions = {} })",
    );
}

#[test]
fn a_rogues_changes_are_taken_back_in_one_transaction_and_that_can_be_undone_too() {
    let mut server = station();
    let first = server.roster_rows();
    rampage(&mut server);
    let damaged = server.roster_rows();
    assert_eq!(server.run("mdt_history --by P1").matches("| by First1 Last (P1) through sandbox").count(), 7);
    server.expect("mdt_undo --by \"First1 Last\" --dry-run", "Would undo 7 change(s) by P1");
    server.reset_stats();
    server.expect("mdt_undo --by 1", "Undid 7 change(s) by P1.");
    assert_eq!(server.stats().queries.iter().filter(|query| query.contains("INSERT")).count(), 1);
    assert_eq!(
        (server.roster_rows(), server.lua("mdt:hasPermission(3, 'roster.rank')")),
        (first.clone(), "true".into())
    );
    server.expect("mdt_undo --by P1", "no changes left to undo");
    server.undo_last();
    assert_eq!(server.roster_rows(), damaged);
    server.expect("mdt_undo --by P1", "Undid 7");
    assert_eq!(server.roster_rows(), first);
}

#[test]
fn what_others_have_changed_since_is_left_and_listed() {
    let mut server = station();
    rampage(&mut server);
    server.run_all(&[
        "mdt_setstatus P2 police active",
        "mdt_setstatus P2 police terminated",
        "mdt_setrank P4 police Crony",
    ]);
    server.sql("UPDATE vx_mdt_ranks SET name = 'Rookie' WHERE id = 4");
    let output = server.expect("mdt_undo --by P1", "3 thing(s) are not as they were before:");
    for row in ["the staff record of P2", "the rank Crony", "the rank Worm"] {
        assert_has(&output, &format!("{row} is left alone"));
    }
    assert_eq!(
        server.rows(
            "SELECT identifier, name, status, callsign FROM vx_mdt_staff s JOIN vx_mdt_ranks r ON r.id = rank_id \
             WHERE s.department_id = 1 ORDER BY s.id"
        ),
        ["P1|Admin|active|NULL", "P2|Captain|terminated|NULL", "P3|Sergeant|active|NULL", "P4|Crony|active|NULL"]
    );
}

#[test]
fn a_retirement_can_be_undone() {
    let mut server = Server::with(|builder| builder.framework("esx"));
    server.run_all(&[
        ":join 1 char1:aa Maya Reyes police",
        "mdt_setadmin 1 police",
        ":buy 1 weapon_pistol S1",
        ":drop 1",
    ]);
    let first = server.roster_rows();
    server.sql("DELETE FROM users");
    server.expect(":join 1 char1:aa Maya Reyes police", "now belong to retired");
    server.undo_last();
    assert_eq!((server.roster_rows(), server.is_admin(1)), (first, true));
}

#[test]
fn what_an_accomplice_held_up_is_taken_back_by_a_second_run() {
    let mut server = station();
    let first = server.roster_rows();
    server.lua("mdt:deleteRank(3, { actor = 1 }), mdt:updateOfficer('P3', 1, { rank_id = 4, actor = 2 })");
    server.expect("mdt_undo --by P1", "the staff record of P3 is left alone");
    server.run("mdt_undo --by P2");
    assert!(!server.expect("mdt_undo --by P1", "Undid 1 change(s)").contains("left alone"));
    assert_eq!(server.roster_rows(), first);
    server.undo_last();
    assert_has(&server.undo_last(), "took back an undo");
}
