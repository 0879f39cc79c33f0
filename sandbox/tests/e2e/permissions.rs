//! Permissions that should be gone are gone.

use std::time::Duration;

use sandbox::{Fault, MariaDb};

use crate::server::{Server, assert_has};

const JOIN: &str = ":join 1 AB12CD34 Maya Reyes police";
const JOIN_ESX: &str = ":join 1 char1:aa Maya Reyes police";
const STAFF: &str = "SELECT identifier, status FROM vx_mdt_staff ORDER BY id";

fn with_admin(mut server: Server) -> Server {
    server.run_all(&[JOIN, "mdt_setadmin AB12CD34 police"]);
    assert!(server.is_admin(1));
    server
}

fn esx() -> Server {
    Server::with(|builder| builder.framework("esx"))
}

#[test]
fn a_new_character_inherits_nothing() {
    let promote = "mdt_setadmin char1:aa police";
    let offline = ":character char1:aa Maya Reyes police";
    for past in [&[JOIN_ESX, promote, ":drop 1"][..], &[promote, JOIN_ESX, ":drop 1"], &[offline, promote]] {
        let mut server = esx();
        server.run_all(past);
        server.lua("mdt:registerWeapon({ serial = 'S1', model = 'SMG', owner = 'char1:aa' })");
        server.sql("DELETE FROM users");
        server.expect(":join 1 char1:aa New Comer police", "1 staff record(s) and 1 weapon(s) of the old one");
        assert_eq!(server.lua("mdt:isOfficer(1), Player(1).state.mdt_can_check_plates"), "false true", "{past:?}");
        let retired = format!("retired{}:char1:aa", server.last_change());
        assert_eq!(server.rows(STAFF), [format!("{retired}|terminated")]);
        assert_eq!(server.value("SELECT owner FROM vx_mdt_weapons"), retired);
        server.expect("mdt_history", "char1:aa is a new character");
        server.expect(promote, "with the name New Comer");
        assert!(server.is_admin(1));
    }
}

#[test]
fn a_record_that_waits_for_its_first_join_stays() {
    let mut server = esx();
    server.run("mdt_setadmin char1:aa police");
    server.lua("mdt:createOfficer('char1:bb', 1, { rank_id = 1, first_name = 'Tom' })");
    server.sql(
        "INSERT INTO vx_mdt_staff (identifier, department_id, rank_id, first_name, last_name) VALUES ('char1:cc', 1, \
         1, 'Admin', 'Recovery')",
    );
    for (source, id) in (1..).zip(["aa", "bb", "cc"]) {
        server.run(&format!(":join {source} char1:{id} A B police"));
        assert!(server.is_admin(source), "{id}");
    }
    assert_eq!(server.last_change(), "3");
}

#[test]
fn a_retirement_that_fails_grants_nothing_and_outlasts_a_restart() {
    let mut server = esx();
    server.run_all(&[JOIN_ESX, "mdt_setadmin char1:aa police", ":drop 1"]);
    server.sql(
        "DELETE FROM users; CREATE TRIGGER refuse BEFORE UPDATE ON vx_mdt_staff FOR EACH ROW SIGNAL SQLSTATE '45000'",
    );
    server.expect(JOIN_ESX, "has no access");
    server.run_all(&[":restart", "mdt_reload", ":wait 70"]);
    assert!(!server.is_admin(1));
    server.sql("DROP TRIGGER refuse");
    server.expect(":wait 20", "is a new character");
    assert_eq!(server.lua("mdt:isOfficer(1), Player(1).state.mdt_can_check_plates"), "false true");
}

#[test]
fn a_firing_by_any_spelling_that_the_database_takes_reaches_the_player() {
    let mut server = with_admin(Server::boot());
    for spelling in ["AB12CD34\u{200b}", "áb12cd34", "ＡB12CD34"] {
        assert_eq!(server.lua(&format!("mdt:deleteOfficer('{spelling}', 1).status")), "terminated");
        assert!(!server.is_admin(1), "{spelling}");
        server.lua(&format!("mdt:updateOfficer('{spelling}', 1, {{ status = 'active' }})"));
        assert!(server.is_admin(1), "{spelling}");
    }
}

#[test]
fn a_change_from_outside_takes_effect_within_a_minute() {
    let mut server = with_admin(Server::boot());
    for (change, expected) in [
        ("UPDATE vx_mdt_staff SET status = 'fired'", "false nil"),
        ("UPDATE vx_mdt_staff SET status = 'active'", "true true"),
        ("UPDATE vx_mdt_ranks SET permissions = '[]'", "false true"),
        ("UPDATE vx_mdt_ranks SET permissions = '[\"*\"]'", "true true"),
        ("DELETE FROM vx_mdt_staff", "false true"),
        ("UPDATE vx_mdt_departments SET type = 'ems'", "false nil"),
        ("INSERT INTO vx_mdt_staff (identifier, department_id, rank_id) VALUES ('AB12CD34', 1, 1)", "true nil"),
    ] {
        server.sql(change);
        server.wait(Duration::from_mins(1));
        assert_eq!(server.lua("mdt:hasPermission(1, 'x'), Player(1).state.mdt_can_check_plates"), expected, "{change}");
    }
    server.reset_stats();
    server.wait(Duration::from_mins(10));
    assert!((10..=11).contains(&server.stats().queries.len()), "{:#?}", server.stats().queries);
}

#[test]
fn five_minutes_without_records_withdraw_access_until_they_are_back() {
    let mariadb = MariaDb::start(&[]).unwrap();
    let mut server = with_admin(Server::on(mariadb.create_database(), |builder| builder));
    mariadb.kill();
    server.wait(Duration::from_secs(280));
    assert!(server.is_admin(1));
    assert_has(&server.wait(Duration::from_secs(20)), "could not be read for 5 minutes");
    assert!(!server.wait(Duration::from_hours(1)).contains("[mdt_admin]"));
    assert_eq!(server.bags(1), "nil nil nil");
    mariadb.start_again().unwrap();
    server.wait(Duration::from_secs(45));
    assert!(server.is_admin(1));
}

#[test]
fn a_firing_that_commits_late_is_never_overtaken_by_a_reload() {
    for is_saved in [true, false] {
        let mut server = with_admin(Server::boot());
        server.inject(if is_saved { Fault::HoldBeforeCommit } else { Fault::LoseAnswer }, "vx_mdt_history (");
        server.run(&format!(
            ":lua exports.mdt_admin:updateOfficer('AB12CD34', 1, {{ callsign = 'A', status = '{}' }}).error",
            if is_saved { "fired" } else { "active" }
        ));
        assert_has(&server.wait(Duration::from_secs(48)), "unknown whether");
        assert!(!server.is_admin(1));
        server.release();
        server.wait(Duration::from_secs(1));
        assert!(!server.is_admin(1));
        server.wait(Duration::from_mins(1));
        assert_eq!(server.is_admin(1), !is_saved);
    }
}

#[test]
fn on_mysql_the_counter_comes_from_the_tables_definition() {
    let posing_as_mysql = MariaDb::start(&["--version=8.0.36"]).unwrap();
    let mut server = with_admin(Server::on(posing_as_mysql.create_database(), |builder| builder));
    server.sql("SET foreign_key_checks = 0; TRUNCATE vx_mdt_ranks");
    server.expect(":restart", "Raised the next id of vx_mdt_ranks above 1");
    assert!(!server.run_all(&[":restart", "mdt_runmigration"]).contains("Raised"));
}

#[test]
fn an_undefined_name_in_the_config_is_named_and_closes_only_what_it_touches() {
    let mut server =
        Server::configured("\nweapons = { autoRegister = False },\ndepartments = { fire = { type = ems } }");
    assert_has(server.boot_output(), "config.lua:2: False is not defined. Write false, in lower case.");
    server.expect("mdt_doctor", "config.lua:3: ems is not defined. If it is text, put it in quotes: 'ems'.");
    server.run_all(&[":join 1 AB12CD34 Maya Reyes fire", ":buy 1 weapon_pistol S1"]);
    server.expect("mdt_setadmin AB12CD34 fire", "cannot be made because of config.lua:3");
    assert!(server.models().is_empty());
    assert_eq!(server.lua("#mdt:getCharges(), Player(1).state.mdt_can_check_plates"), "230 nil");

    server.write("config.lua", "return { exportAllowlist = { my_mdt } }");
    server.expect("mdt_reload", "my_mdt is not defined");
    assert_has(&server.lua("mdt:getCharges().error"), "Exports are off because of config.lua:1");
    server.write(
        "config.lua",
        "Config = Config or {}\nConfig.exportAllowlist = { GetConvar('x', 'sandbox') }\nreturn Config",
    );
    server.expect("mdt_reload", "Reloaded config.lua");
    assert_eq!(server.lua("#mdt:getCharges()"), "230");
}
