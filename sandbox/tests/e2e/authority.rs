//! The exports' `actor`, and what needs a real database. The rules themselves have their tests beside them.

use fastrand::Rng;
use sandbox::Fault;

use crate::server::{Server, assert_has};

/// Players 1 to 5 are P1 to P5. The first four have the police ranks 1 to 4, and P5 is the admin of another department.
pub fn station() -> Server {
    let mut server = Server::boot();
    for (number, job) in (1..).zip(["police", "police", "police", "police", "bcso"]) {
        server.run(&format!(":join {number} P{number} First{number} Last {job}"));
    }
    server.run("mdt_setadmin P1 police");
    server.lua(
        "mdt:createRank(1, { name = 'Captain', priority = 50, permissions = { 'roster.*', 'ranks.edit', 'bolo.view' } \
         }), mdt:createRank(1, { name = 'Sergeant', priority = 30, permissions = { 'roster.view', 'roster.rank', \
         'ranks.edit' } }), mdt:createRank(1, { name = 'Cadet', priority = 10, permissions = { 'roster.view' } }), \
         mdt:createRank(1, { name = 'Clerk', priority = 5, permissions = { 'charges.edit', 'bolo.edit' } })",
    );
    server.run_all(&[
        "mdt_setrank P2 police captain",
        "mdt_setrank P3 police sergeant",
        "mdt_setrank P4 police cadet",
        "mdt_setadmin P5 bcso",
    ]);
    server
}

#[test]
fn a_refusal_says_which_rule_and_changes_nothing() {
    let mut server = station();
    server.lua(
        "mdt:createOfficer('CLERK', 1, { rank_id = 5, status = 'suspended' }), mdt:createOfficer('PEER', 1, { rank_id \
         = 2 })",
    );
    let before = server.dump();
    for (call, rule) in [
        ("updateOfficer('P4', 1, { actor = 5, status = 'fired' })", "only in their own department"),
        ("deleteOfficer('P4', 1, 3)", "needs the permission roster.status"),
        ("deleteOfficer('P4', 1, { actor = 9 })", "has no character loaded"),
        ("deleteOfficer('P4', 1, { actor = 0 })", "has no character loaded"),
        ("deleteOfficer('P4', 1, { actr = 4 })", "{ actor = source }"),
        ("updateOfficer('P4', 1, { actor = false, rank_id = 1 })", "data.actor must be"),
        ("updateOfficer('P3', 1, { actor = 4 })", "needs the permission"),
        ("updateCharge('PC-101', { actor = 4 })", "needs the permission charges.edit"),
        ("updateOfficer('P4', 1, { first_name = '  ' })", "data.first_name must not be blank"),
        ("createRank(1, { name = '\\u{200b}' })", "data.name must be text of 1 to 100"),
        ("updateCharge('PC-101', { title = ' ' })", "data.title must be text of 1 to 100"),
        ("updateRank(99, { name = 'X' })", "There is no rank 99"),
    ] {
        assert_has(&server.lua(&format!("mdt:{call}.error")), rule);
    }
    assert_eq!(server.dump(), before);
    server.lua("mdt:updateRank(5, { priority = -2147483648 })");
    assert_has(&server.lua("mdt:createRank(1, { name = 'Lowest' }).error"), "There is no room for the rank");
}

#[test]
fn what_the_rules_allow_works_and_reaches_online_players() {
    let mut server = station();
    assert_eq!(
        server.lua("mdt:createOfficer('NEW', 1, { actor = 2, rank_id = 4, callsign = 'A' }).rank_name"),
        "Cadet"
    );
    assert_eq!(server.lua("mdt:updateOfficer('P2', 1, { actor = 2, callsign = 'C-1', rank_id = 2 }).callsign"), "C-1");
    assert_eq!(
        server.lua(
            "mdt:updateRank(4, { actor = 2, permissions = { 'roster.hire' } }).id, mdt:hasPermission(4, 'roster.hire')"
        ),
        "4 true"
    );
    assert_eq!(server.lua("mdt:deleteRank(4, { actor = 2 }).name, mdt:hasPermission(4, 'roster.hire')"), "Cadet false");
    server.expect(
        "mdt_history",
        "deleteRank: Deleted rank \"Cadet\" of police, which 2 held | by First2 Last (P2) through sandbox\n",
    );
    server.undo_last();
    assert_eq!(server.lua("mdt:getOfficer('NEW', 1).rank_name, mdt:hasPermission(4, 'roster.hire')"), "Cadet true");
    assert_eq!(
        server.lua("#mdt:getRoster(1), mdt:getRoster(1)[2].source, mdt:getTemplates(1)[3].title, #mdt:getLicenses(1)"),
        "5 2 Traffic stop 2"
    );
}

#[test]
fn an_actor_is_judged_on_the_rows_as_they_are_at_the_write() {
    for meanwhile in [
        "UPDATE vx_mdt_staff SET status = 'fired' WHERE identifier = 'P2'",
        "UPDATE vx_mdt_ranks SET permissions = '[]' WHERE id = 2",
        "UPDATE vx_mdt_staff SET rank_id = 1 WHERE identifier = 'P4'",
        "UPDATE vx_mdt_departments SET job = 'army' WHERE id = 1",
    ] {
        let mut server = station();
        server.inject(Fault::HoldAnswer, "can_roll_back */");
        server.run(":lua print(exports.mdt_admin:deleteOfficer('P4', 1, { actor = 2 }).error)");
        server.sql(meanwhile);
        server.release();
        assert_has(&server.finish(), "Refused: ");
        assert_eq!(server.value("SELECT status FROM vx_mdt_staff WHERE identifier = 'P4'"), "active");
    }
}

const PROBES: [&str; 12] = [
    "*",
    "roster.*",
    "bolo.*",
    "roster.view",
    "roster.hire",
    "roster.rank",
    "roster.status",
    "roster.callsign",
    "ranks.edit",
    "charges.edit",
    "bolo.view",
    "bolo.edit",
];

fn any_call(rng: &mut Rng, actor: usize) -> String {
    let who = rng.choice(["P1", "P2", "P3", "P4", "P5", "X1", "X2"]).unwrap();
    let department = if rng.u8(..8) == 0 { 2 } else { 1 };
    let rank = rng.u8(2..9);
    let priority = rng.u8(..110);
    let status = rng.choice(["active", "active", "active", "suspended", "fired"]).unwrap();
    let permissions: String =
        PROBES.iter().filter(|_| rng.u8(..5) == 0).flat_map(|probe| ["'", probe, "', "]).collect();
    match rng.u8(..10) {
        0 => format!("createOfficer('{who}', {department}, {{ actor = {actor}, rank_id = {rank} }})"),
        1 | 2 => format!("updateOfficer('{who}', {department}, {{ actor = {actor}, rank_id = {rank} }})"),
        3 => format!("updateOfficer('{who}', {department}, {{ actor = {actor}, status = '{status}' }})"),
        4 => format!("updateOfficer('{who}', {department}, {{ actor = {actor}, callsign = 'Ж{priority}' }})"),
        5 => format!(
            "createRank({department}, {{ actor = {actor}, name = 'R{priority}', priority = {priority}, permissions = \
             {{ {permissions} }} }})"
        ),
        6 | 7 => format!("updateRank({rank}, {{ actor = {actor}, permissions = {{ {permissions} }} }})"),
        8 => format!("updateRank({rank}, {{ actor = {actor}, priority = {priority} }})"),
        _ => format!("deleteRank({}, {{ actor = {actor} }})", rank + 2),
    }
}

#[test]
fn undoing_any_run_of_changes_gives_back_the_first_rows() {
    for seed in 0..4 {
        let mut server = station();
        let mut rng = Rng::with_seed(seed);
        server.sql("UPDATE vx_mdt_history SET via = 'console'");
        let first_rows = server.roster_rows();
        let first_change = server.last_change().parse::<u32>().unwrap();
        for _ in 0..200 {
            let actor = rng.choice([1, 1, 1, 2, 2, 2, 2, 3, 3, 4, 5]).unwrap();
            server.lua(&format!("mdt:{}", any_call(&mut rng, actor)));
        }
        let last_change = server.last_change().parse::<u32>().unwrap();
        assert!(last_change > first_change + 15, "seed {seed} changed too little");
        let output = match seed % 2 {
            0 => server.run("mdt_undo --by sandbox"),
            _ => (first_change + 1..=last_change).rev().map(|id| server.run(&format!("mdt_undo {id}"))).collect(),
        };
        assert_eq!(server.roster_rows(), first_rows, "seed {seed}: {output}");
    }
}
