use sandbox::{Database, Fault};

use crate::generated::WITH_COLUMNS;
use crate::server::{FRAMEWORKS, Server, assert_has};

const ADMIN: &str = r#"{"police":1} 1 1"#;
const NOTHING: &str = "nil nil nil";
/// The framework, its resource, and two characters of one licence.
const WITH_JOBS: [(&str, &str, [&str; 2]); 4] = [
    ("qbx", "qbx_core", ["AB12CD34", "EF56GH78"]),
    ("qb", "qb-core", ["ABC12345", "DEF67890"]),
    ("esx", "es_extended", ["char1:c0ffee", "char2:c0ffee"]),
    ("ox", "ox_core", ["AB1234", "CD5678"]),
];

pub fn four_commands_work(server: &mut Server, id: &str) {
    server.run(&format!(":join 1 {id} Maya Reyes police"));
    server.expect(&format!("mdt_setadmin {id} police"), "Player 1 is online and has the rank now.");
    assert_eq!(server.bags(1), ADMIN);
    assert_eq!(server.run("mdt_runmigration"), crate::migration::UP_TO_DATE);
    server.add_weapons(&["AP Pistol"]);
    server.expect("mdt_fixweaponmodels", "Updated 1 weapon row(s).");
    server.expect("mdt_refresh_vehicle_cache", "Cached 305 vehicles");
}

#[test]
fn the_four_commands_and_the_plate_check_work_under_each() {
    for (framework, id) in FRAMEWORKS {
        let mut server = Server::with(|builder| builder.framework(framework));
        four_commands_work(&mut server, id);
        server.sql(&format!("UPDATE vx_mdt_weapons SET owner = '{id}'"));
        server.run_all(&[&format!(":own {id} ABC123 adder"), ":spawn 9 adder ABC123"]);
        let menu = server.expect(":target 1 9", "Adder");
        for expected in if framework == "none" { &["Not registered"][..] } else { &["Maya Reyes", "AP Pistol"] } {
            assert_has(&menu, expected);
        }
        assert!(!menu.contains("another model"), "{menu}");
        server.expect("mdt_doctor", "No problems found.");
    }
}

#[test]
fn live_state_follows_the_character() {
    for (framework, resource, [id, other]) in WITH_JOBS {
        let mut server = Server::with(|builder| builder.framework(framework));
        let join = format!(":join 1 {id} Maya Reyes police");
        server.run(&format!("mdt_setadmin {id} police"));
        for (line, bags) in [
            (&*join, ADMIN),
            (":job 1 taxi", r#"{"police":1} nil nil"#),
            (":job 1 police", ADMIN),
            ("stop mdt_admin", NOTHING),
            ("ensure mdt_admin", ADMIN),
            (&format!(":join 1 {other} Tom Okafor police"), NOTHING),
            (&join, ADMIN),
            (":logout 1", NOTHING),
            (&join, ADMIN),
            (&format!("stop {resource}"), NOTHING),
            (&format!("ensure {resource}"), NOTHING),
            (&join, ADMIN),
        ] {
            server.run(line);
            let state = server.lua(
                "Player(1).state.mdt_ranks and json.encode(Player(1).state.mdt_ranks), Player(1).state.mdt_dep_id, \
                 Player(1).state.mdt_rank_id",
            );
            assert_eq!(state, bags, "{framework}: {line}");
            if line != "stop mdt_admin" {
                assert_eq!(server.lua("mdt:hasPermission(1, 'x')"), (bags == ADMIN).to_string(), "{framework}: {line}");
            }
        }
        server.run(":drop 1");
        assert_eq!(server.lua("mdt:isOfficer(1)"), "false");
    }
}

#[test]
fn a_slow_answer_for_one_character_never_reaches_the_next() {
    let mut server = Server::boot();
    server.run("mdt_setadmin AB12CD34 police");
    server.inject(Fault::HoldAnswer, "s.identifier IN");
    server.run_all(&[":join 1 AB12CD34 Maya Reyes police", ":drop 1", ":join 1 EF56GH78 Tom Okafor police"]);
    server.release();
    server.finish();
    assert_eq!((server.pending_faults(), server.bags(1)), (0, NOTHING.into()));
}

#[test]
fn a_client_cannot_talk_its_way_in() {
    let mut server = Server::boot();
    server.run_all(&["mdt_setadmin AB12CD34 police", ":join 1 AB12CD34 Maya Reyes taxi"]);
    server.run(
        ":client 1 LocalPlayer.state:set('mdt_rank_id', 1, true) TriggerServerEvent('QBCore:Server:OnJobUpdate', 1, { \
         name = 'police' })",
    );
    assert_eq!(server.lua("Player(1).state.mdt_rank_id, mdt:hasPermission(1, 'x')"), "1 false");
}

#[test]
fn a_framework_that_starts_late_is_picked_up() {
    for (framework, resource, [id, _]) in WITH_JOBS {
        let mut server = Server::with(|builder| {
            builder.framework(framework).inventory("none").write_file("config.lua", WITH_COLUMNS).not_started(resource)
        });
        assert_eq!(server.run(&format!("ensure {resource}")).contains("Added generated column"), framework != "ox");
        four_commands_work(&mut server, id);
    }
}

#[test]
fn setadmin_takes_what_an_owner_would_paste() {
    for (framework, _, [id, other]) in WITH_JOBS {
        let mut server = Server::with(|builder| builder.framework(framework));
        server.run(&format!(":character {id} Maya Reyes police c0ffee"));
        for pasted in [&id.to_lowercase(), &id.to_uppercase(), "license:c0ffee", "License2:C0FFEE", "c0ffee"] {
            let output =
                server.expect(&format!("mdt_setadmin {pasted} police --dry-run"), &format!("Would promote {id} to"));
            assert!(!output.contains("matches") && !output.contains("The job of"), "{output}");
        }
        server.run(&format!(":character {other} Tom Okafor taxi c0ffee"));
        let before = server.dump();
        server.expect(
            "mdt_setadmin license:c0ffee police",
            &format!("  - {id} (Maya Reyes)\n  - {other} (Tom Okafor)\n"),
        );
        assert_eq!(server.dump(), before);
        server.run(&format!(":join 1 {other} Tom Okafor taxi c0ffee"));
        server.expect(&format!("mdt_setadmin {other} police"), &format!("The job of {other} is taxi, not police."));
        assert_has(&server.expect("mdt_setadmin NOBODY police", "character matches NOBODY"), "Promoted NOBODY");
    }
}

#[test]
fn qbox_finds_a_character_by_the_accounts_other_licence() {
    let mut server = Server::boot();
    server.run(":character AB12CD34 Maya Reyes police c0ffee");
    server.sql("UPDATE users SET license = 'license:decade'");
    server.expect("mdt_setadmin license:decade police", "Promoted AB12CD34");
}

#[test]
fn ox_core_takes_a_char_id_and_skips_deleted_characters() {
    let mut server = Server::with(|builder| builder.framework("ox"));
    server.run_all(&[":character AB1234 Maya Reyes police c0ffee", ":character CD5678 Tom Okafor police c0ffee"]);
    server.expect("mdt_setadmin 2 police", "2 means CD5678 (Tom Okafor).");
    server.run(":join 1 CD5678 Tom Okafor police c0ffee");
    server.expect("mdt_setadmin 1 police", "1 could mean 2 characters");
    server.run(":drop 1");
    server.sql("UPDATE characters SET deleted = CURDATE() WHERE charId = 2");
    server.expect("mdt_setadmin c0ffee police", "Promoted AB1234");
}

#[test]
fn lookups_work_in_any_collation_with_or_without_the_generated_columns() {
    for (collation, columns) in [("latin1_swedish_ci", true), ("utf8mb4_bin", false), ("utf8mb3_general_ci", true)] {
        let database = Database::for_test_with(&format!("COLLATE {collation}"));
        let config = format!("return {{ migration = {{ frameworkColumns = {columns} }} }}");
        let mut server = Server::on(database, |builder| builder.framework("qb").write_file("config.lua", config));
        server.run_all(&[":join 1 ABC12345 Zoë Reyes police", ":own ABC12345 ABC123 adder", ":spawn 9 adder ABC123"]);
        server.expect(":target 1 9", "Zoë Reyes");
        server.run(":character DEF67890 Tom Okafor police");
        server.expect("mdt_setadmin def67890 police", "Promoted DEF67890");
        server.expect("mdt_setadmin Жук police", "Promoted Жук");
        let definition = server.value("SHOW CREATE TABLE players");
        assert!(definition.contains(collation) && definition.contains("mdt_first_name") == columns, "{definition}");
        assert_eq!(server.stats().queries.iter().any(|query| query.contains("NULL, mdt_first_name)")), columns);
    }
}

#[test]
fn a_dropped_column_or_table_of_the_frameworks_does_not_stop_a_promotion() {
    let mut server = Server::with(|builder| builder.write_file("config.lua", WITH_COLUMNS));
    server.run(":character AB12CD34 Maya Reyes police");
    server.sql("ALTER TABLE players DROP mdt_first_name");
    server.expect("mdt_setadmin ab12cd34 police", "Promoted AB12CD34");
    server.sql("DROP TABLE player_vehicles, player_groups, players");
    assert_has(&server.expect("mdt_setadmin EF56GH78 police", "could be looked up"), "Promoted");
    assert_eq!(server.run("mdt_runmigration"), crate::migration::UP_TO_DATE);
}

#[test]
fn the_config_can_name_the_bridges() {
    let mut server = Server::configured("bridges = { framework = 'es_extended', inventory = 'none' }");
    assert_has(&server.expect("mdt_doctor", "The framework es_extended is not running"), "No inventory");
}

#[test]
fn esx_finds_a_licence_under_any_slot_prefix() {
    let mut server = Server::with(|builder| builder.framework("esx"));
    server.run(":character slot7:c0ffee Maya Reyes police");
    server.expect("mdt_setadmin license:c0ffee police", "Promoted slot7:c0ffee");
}
