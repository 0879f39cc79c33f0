//! What the resource costs a server, counted and never timed.

use crate::server::{Server, numbers};

fn queries(server: &mut Server, line: &str) -> usize {
    server.reset_stats();
    server.run(line);
    server.stats().queries.len()
}

#[test]
fn round_trips() {
    let mut server = Server::boot();
    assert_eq!(queries(&mut server, ":join 1 AB12CD34 Maya Reyes police"), 1);
    assert!(queries(&mut server, "mdt_setadmin AB12CD34 police") <= 4);
    assert!(queries(&mut server, "mdt_runmigration") <= 8);
    assert_eq!(queries(&mut server, ":job 1 bcso"), 0);
    assert!(queries(&mut server, ":restart") <= 2);
    assert!(server.stats().queries.iter().all(|query| query.statements[0].starts_with("(SELECT")));
}

#[test]
fn lookups_make_no_query_and_no_wasm_call() {
    let mut server = Server::boot();
    server.run_all(&[":join 1 AB12CD34 Maya Reyes police", "mdt_setadmin AB12CD34 police"]);
    server.reset_stats();
    assert_eq!(
        server.lua(
            "mdt:hasPermission(1, 'x'), mdt:isOfficer(1), mdt:getVehicleLabel('adder'), \
             mdt:getWeaponLabel('weapon_smg')"
        ),
        "true true Adder SMG"
    );
    assert_eq!((server.stats().queries.len(), server.stats().js_calls), (0, 0));
}

#[test]
fn nothing_runs_with_nobody_online() {
    let mut server = Server::boot();
    crate::frameworks::four_commands_work(&mut server, "AB12CD34");
    server.run(":drop 1");
    // ox_lib keeps a timer for five minutes after each callback.
    server.run(":wait 301");
    assert!(server.activity().is_idle(), "{:?}", server.activity());
}

#[test]
fn players_who_left_leave_nothing_behind() {
    let mut server = Server::boot();
    server.run("mdt_setadmin CHIEF police");
    server.sql(&format!(
        "INSERT INTO vx_mdt_staff (identifier, department_id, rank_id) SELECT CONCAT('P', seq), 1, 1 FROM {}",
        numbers(1, 150)
    ));
    let mut visit = |players: std::ops::Range<u32>| {
        for source in players {
            server.run_all(&[
                &format!(":join {source} P{source} A B police"),
                &format!(":logout {source}"),
                &format!(":drop {source}"),
            ]);
            // Otherwise the runtime's table of callbacks grows to however many await Node's collector.
            if source % 10 == 0 {
                server.memory();
            }
        }
        server.run(":wait 301");
        server.memory()
    };
    let (early, late) = (visit(1..20), visit(20..150));
    assert!(late.lua_bytes < early.lua_bytes + 1_000 && late.wasm_bytes == early.wasm_bytes, "{early:?} {late:?}");
}
