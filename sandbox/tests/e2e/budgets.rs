//! What the resource costs a server, counted and never timed.

use sandbox::MariaDb;

use crate::server::{Server, numbers};

fn queries(server: &mut Server, line: &str) -> usize {
    server.reset_stats();
    server.run(line);
    server.stats().queries.len()
}

#[test]
fn a_join_makes_one_query_and_a_change_of_job_none() {
    let mut server = Server::boot();
    assert_eq!(queries(&mut server, ":join 1 AB12CD34 Maya Reyes police"), 1);
    server.run("mdt_setadmin AB12CD34 police");
    assert_eq!(queries(&mut server, ":job 1 bcso"), 0);
}

#[test]
fn a_start_with_nothing_to_do_only_reads() {
    let mut server = Server::boot();
    server.run_all(&[":join 1 AB12CD34 Maya Reyes police", "mdt_setadmin AB12CD34 police"]);
    server.reset_stats();
    server.run(":restart");
    let queries = server.stats().queries;
    assert!(queries.iter().any(|query| query.contains("information_schema.COLUMNS")), "it never looked");
    assert!(queries.iter().all(|query| query.statements[0].trim_start_matches('(').starts_with("SELECT")));
    assert!(server.is_admin(1));
}

#[test]
fn a_promotion_reads_no_whole_table() {
    let mariadb = MariaDb::start(&[]).unwrap();
    let players = "players (citizenid, license, name, money, job, position, metadata) SELECT seq, CONCAT('license:', \
                   seq), '', '', '', '', ''";
    for (framework, id, crowd) in [
        ("qbx", "AB12CD34", players),
        ("qb", "ABC12345", players),
        ("esx", "char2:c0ffee", "users (identifier, ssn) SELECT CONCAT('char1:', seq), seq"),
        (
            "ox",
            "AB1234",
            "characters (userId, stateId, firstName, lastName, gender, dateOfBirth) SELECT 1, seq, '', '', '', NOW()",
        ),
    ] {
        let mut server = Server::on(mariadb.create_database(), |builder| builder.framework(framework));
        server.run_all(&[
            ":character X1 A B taxi facade",
            &format!(":character {id} Maya Reyes police c0ffee"),
            "mdt_setadmin X1 bcso",
        ]);
        let rows = numbers(10, 3000);
        server.sql(&format!(
            "INSERT INTO {crowd} FROM {rows}; INSERT INTO vx_mdt_ranks (department_id, name) SELECT 1, seq FROM \
             {rows};
             INSERT INTO vx_mdt_staff (identifier, department_id, rank_id) SELECT seq, 1, 1 FROM {rows}"
        ));
        for typed in [&id.to_lowercase(), "license:c0ffee", "NOBODY1"] {
            let before = server.rows_read();
            let output = server.run(&format!("mdt_setadmin {typed} police"));
            assert!(output.contains(id) || typed == "NOBODY1", "{output}");
            assert!(server.rows_read() - before < 300, "{framework}, {typed}: {}", server.rows_read() - before);
        }
    }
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
    let early = visit(1..20);
    let late = visit(20..150);
    assert!(late.lua_bytes < early.lua_bytes + 1_000 && late.wasm_bytes == early.wasm_bytes, "{early:?} {late:?}");
}
