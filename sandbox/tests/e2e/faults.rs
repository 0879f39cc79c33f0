//! The server, the database or the core dies in the middle of a change.

use std::time::Duration;

use sandbox::{Database, Fault, MariaDb};

use crate::server::{Server, assert_has};

const STATE: &str = "SELECT (SELECT COUNT(*) FROM vx_mdt_staff), (SELECT GROUP_CONCAT(model) FROM vx_mdt_weapons), \
                     (SELECT COUNT(*) FROM vx_mdt_charges), (SELECT COUNT(*) FROM vx_mdt_history)";
const BEFORE: &str = "1|Pistol,SMG|229|2";
/// A command, what it prints when it succeeds, and the state that it leaves.
const CHANGES: [(&str, &str, &str); 4] = [
    ("mdt_setadmin NEW police", "Promoted", "2|Pistol,SMG|229|3"),
    ("mdt_fixweaponmodels", "Updated", "1|weapon_pistol,weapon_smg|229|3"),
    ("mdt_runmigration", "up to date", "1|Pistol,SMG|230|3"),
    ("mdt_undo 2", "Undid", "0|Pistol,SMG|229|3"),
];

fn prepared(database: Database) -> Server {
    let mut server = Server::on(database, |builder| builder);
    server.run("mdt_setadmin OLD police");
    server.add_weapons(&["Pistol", "SMG"]);
    server.sql("DELETE FROM vx_mdt_charges LIMIT 1");
    server
}

/// `interrupt` runs the line it is given, and gives the output.
#[track_caller]
fn check(
    database: impl Fn() -> Database,
    message: &str,
    is_applied: bool,
    interrupt: impl Fn(&mut Server, &str) -> String,
) {
    for (line, success, after) in CHANGES {
        let mut server = prepared(database());
        let output = interrupt(&mut server, line);
        let tag = format!("[{}] ", line.split(' ').next().unwrap());
        let said: Vec<_> =
            output.lines().filter(|said| said.starts_with(&tag) && !said.contains("Still working")).collect();
        assert!(said.len() == 1 && said[0].contains(message) && !said[0].contains(success), "{line}:\n{output}");
        assert_eq!(server.value(STATE), if is_applied { after } else { BEFORE }, "{line}");
        server.run(line);
        assert_eq!(server.value(STATE), after, "{line}");
    }
}

#[test]
fn the_database_is_killed_mid_transaction() {
    let mariadb = MariaDb::start(&[]).unwrap();
    check(
        || mariadb.create_database(),
        "unknown whether",
        false,
        |server, line| {
            server.inject(Fault::HoldBeforeCommit, "");
            server.run(line);
            mariadb.kill();
            server.release();
            let output = server.wait(Duration::from_mins(1));
            mariadb.start_again().unwrap();
            output
        },
    );
}

#[test]
fn the_database_is_down() {
    let mariadb = MariaDb::start(&[]).unwrap();
    let mut server = prepared(mariadb.create_database());
    mariadb.kill();
    for line in CHANGES.map(|(line, ..)| line).into_iter().chain(["mdt_history", "mdt_doctor"]) {
        assert_has(&(server.run(line) + &server.run(":wait 30")), "Check that the database is running");
    }
    assert_has(&(server.run(":restart") + &server.run(":wait 20")), "The start-up check failed");
    mariadb.start_again().unwrap();
    server.expect(":wait 60", "start-up has finished");
}

#[test]
fn the_connection_is_cut_during_the_commit() {
    for (fault, is_applied) in
        [(Fault::CutBeforeCommit, false), (Fault::CutAfterCommit, true), (Fault::LoseAnswer, true)]
    {
        check(Database::for_test, "unknown whether", is_applied, |server, line| {
            server.inject(fault, "INTO vx_mdt_history ");
            server.run(line) + &server.run(":wait 60")
        });
    }
}

#[test]
fn the_resource_is_restarted_mid_command() {
    check(Database::for_test, "Interrupted: the resource was stopped", true, |server, line| {
        server.inject(Fault::HoldBeforeCommit, "");
        server.run(line);
        let output = server.run(":restart");
        server.release();
        output + &server.finish()
    });
}

#[test]
fn the_wasm_traps_mid_command() {
    check(Database::for_test, "Interrupted: the core crashed", true, |server, line| {
        server.inject(Fault::HoldAnswer, "INTO vx_mdt_history ");
        server.run(line);
        server.trap_next_wasm_call();
        server.release();
        server.finish()
    });
}

#[test]
fn after_a_trap_live_state_hooks_and_guards_are_back() {
    let mut server = crate::vehicles::manual();
    server.run_all(&[":join 1 AB12CD34 Maya Reyes police", "mdt_setadmin AB12CD34 police"]);
    server.reset_stats();
    server.start("mdt_refresh_vehicle_cache");
    server.run_until(|sandbox| sandbox.stats().client_events_sent == 2);
    server.trap_next_wasm_call();
    assert_has(&server.finish(), "[mdt_refresh_vehicle_cache] Interrupted");
    server.expect("mdt_refresh_vehicle_cache", "Cached 1000");
    server.trap_next_wasm_call();
    assert_has(&server.lua("mdt:getCharges().error"), "the core crashed");
    server.run(":buy 1 weapon_pistol S1");
    assert_eq!(
        (server.lua("mdt:hasPermission(1, 'x')"), server.models()),
        ("true".into(), vec!["weapon_pistol".into()])
    );
}

#[test]
fn a_demotion_of_unknown_outcome_withdraws_access_until_it_is_known() {
    let mut server = Server::boot();
    server.run_all(&[":join 1 AB12CD34 Maya Reyes police", "mdt_setadmin AB12CD34 police"]);
    server.inject(Fault::CutBeforeCommit, "");
    server.undo_last();
    assert_eq!(server.lua("mdt:isOfficer(1)"), "false");
    server.run(":wait 20");
    assert_eq!(server.lua("mdt:isOfficer(1)"), "true");
}

#[test]
fn a_start_that_fails_says_why_in_one_line_and_so_does_every_command_until_it_is_cured() {
    let module = std::fs::read(sandbox::checkout().join("dist/core.wasm")).unwrap();
    let as_text = module.split(|byte| *byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..]);
    let refuse_to_compile =
        |glue: &str| format!("{glue}\nglobalThis.createCoreBindings = () => {{ throw new Error('no JIT'); }};");
    let help = Server::boot().run("mdt_help");
    let commands: Vec<_> =
        help.lines().filter_map(|line| line.strip_prefix("  - ")?.split([' ', ':']).next()).collect();
    assert!(commands.len() > 18, "{help}");
    for (mut server, cause) in [
        (Server::with(|builder| builder.remove_file("dist/core.wasm")), "dist/core.wasm is missing"),
        (Server::with(|builder| builder.write_file("dist/core.wasm", as_text)), "in binary mode"),
        (
            Server::with(|builder| builder.remove_file("dist/core.wasm").write_file("dist/core.wasm/x", "")),
            "may not read",
        ),
        (Server::with(|builder| builder.edit_file("dist/core.js", refuse_to_compile)), "cannot run it (no JIT)"),
    ] {
        assert_has(server.boot_output(), cause);
        assert_eq!(server.boot_output().matches("[mdt_admin]").count(), 1);
        for command in &commands {
            assert_eq!(server.expect(command, cause).lines().count(), 1 + usize::from(*command == "mdt_doctor"));
        }
        assert_has(&server.expect("mdt_doctor", "FXServer-sandbox"), "with Node v22.");
        assert_eq!(
            server.lua("mdt:isOfficer(1), mdt:getCharges().error"),
            "false mdt_admin did not start. See the server console."
        );
        if !cause.contains("JIT") {
            let _ = std::fs::remove_dir_all(server.resource_dir().join("dist/core.wasm"));
            server.write("dist/core.wasm", &module);
            server.expect("mdt_reload", "The core runs again.");
            server.expect("mdt_reload", "Reloaded config.lua");
        }
    }
}
