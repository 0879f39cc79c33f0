//! Ranks and departments from the console.

use crate::authority::station;
use crate::jobs::live_job;
use crate::link::{FRAMEWORKS, employer};
use crate::server::assert_has;

#[test]
fn a_rank_is_made_changed_and_deleted() {
    let mut server = station();
    let first = server.roster_rows();
    let ranks = "SELECT name, priority, permissions FROM vx_mdt_ranks WHERE id > 6";
    server.expect(
        "mdt_editrank police \"Field Agent\" --create --priority -5 --grant roster.*,records.view --dry-run",
        "Would create",
    );
    for (options, said, expected) in [
        (
            "--create --priority -5 --grant roster.*,records.view",
            "Created rank",
            r#"Field Agent|-5|["roster.*","records.view"]"#,
        ),
        ("--create", "has a rank named", r#"Field Agent|-5|["roster.*","records.view"]"#),
        (
            "--grant weapon.edit",
            "Did you mean weapons.edit? Nothing was changed.",
            r#"Field Agent|-5|["roster.*","records.view"]"#,
        ),
        (
            "--revoke roster.* --grant reports.view --priority 7",
            "Did you mean records.view?",
            r#"Field Agent|7|["records.view","reports.view"]"#,
        ),
        ("--priority 7", "Nothing was changed.", r#"Field Agent|7|["records.view","reports.view"]"#),
        ("--delete", "Deleted rank", ""),
    ] {
        server.expect(&format!("mdt_editrank police \"Field Agent\" {options}"), said);
        assert_eq!(server.value(ranks), expected);
    }
    assert_eq!(server.roster_rows(), first);
    server.expect("mdt_editrank police cadet --name Rookie", "Renamed rank \"Cadet\" of police to \"Rookie\"");
    server.expect("mdt_editrank police admin --revoke *", "That leaves police with no active admin.");
    assert!(!server.is_admin(1));
}

#[test]
fn a_department_is_deleted_and_brought_back_and_a_first_or_last_name_hires_no_phantom() {
    let mut server = employer("qb", FRAMEWORKS[1].1);
    server.run_all(&["mdt_syncroster police", "mdt_setadmin 1 police"]);
    let first = server.roster_rows();
    server.expect(
        "mdt_setdepartment police --delete",
        "Deleted department police with its 6 rank(s), 3 staff record(s), 3 template(s) and 2 licence(s).",
    );
    assert_eq!(
        (server.value("SELECT COUNT(*) FROM vx_mdt_ranks"), server.is_admin(1), live_job(&mut server, "qb", 1)),
        ("0".into(), false, "police:4".into())
    );
    server.undo_last();
    let undo = server.last_change();
    server.run(":restart");
    assert_eq!(
        (server.roster_rows(), server.is_admin(1), live_job(&mut server, "qb", 2)),
        (first, true, "police:2".into())
    );
    assert_eq!(
        (server.last_change(), server.value("SELECT command FROM vx_mdt_history ORDER BY id DESC LIMIT 1")),
        (undo, "mdt_undo".into())
    );

    let refusal =
        server.expect("mdt_setrank muller police Officer", "It is part of the name of:\n  - CC33 (Zoë Müller)\n");
    assert_has(&refusal, "Nothing was changed.");
    server.expect("mdt_setrank Otto police Officer", "Hired Admin Recovery (Otto)");
}
