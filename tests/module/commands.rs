//! What all commands share.

use expect_test::expect;
use serde_json::json;

use crate::host::{Host, Reply, assert_has, rows};

const LINES: [&str; 19] = [
    "mdt_setadmin AB12 police",
    "mdt_runmigration",
    "mdt_fixweaponmodels",
    "mdt_refresh_vehicle_cache",
    "mdt_reload",
    "mdt_doctor",
    "mdt_roster",
    "mdt_setrank AB12 police Chief",
    "mdt_setstatus AB12 police fired",
    "mdt_editrank police Chief --priority 5",
    "mdt_setdepartment police --type ems",
    "mdt_syncroster police",
    "mdt_history",
    "mdt_undo 1",
    "mdt_lockout AB12",
    "mdt_rollback police 3h",
    "mdt_importcharges mine.csv",
    "mdt_exportcharges",
    "mdt_help",
];

fn name_of(line: &str) -> &str {
    line.split(' ').next().unwrap()
}

#[test]
fn a_player_is_refused_before_anything_happens() {
    let mut host = Host::started();
    for line in LINES {
        let refusal =
            format!("[{}] Refused for player 7: this command is for the server console only.\n", name_of(line));
        assert_eq!(host.run_as(7, line), refusal);
        assert_eq!(host.awaited, 0);
    }
}

#[test]
fn wrong_arguments_print_the_usage() {
    let mut host = Host::started();
    let extra = LINES.map(|line| format!("{line} one two"));
    let others = [
        "mdt_setadmin",
        "mdt_setadmin AB12",
        "mdt_setadmin  police",
        "mdt_setadmin AB12 —dry-run",
        "mdt_setadmin AB12 police --dry-run=no",
        "mdt_fixweaponmodels --target",
        "mdt_fixweaponmodels --target a --target b",
        "mdt_refresh_vehicle_cache me",
        "mdt_refresh_vehicle_cache 0",
        "mdt_undo last",
        "mdt_undo",
        "mdt_undo 1 --by AB12",
        "mdt_undo --by --dry-run",
        "mdt_setstatus AB12 police gone",
        "mdt_setdepartment police",
        "mdt_setdepartment police --delete --type ems",
        "mdt_editrank police Chief",
        "mdt_editrank police Chief --create --delete",
        "mdt_editrank police Chief --priority high",
        "mdt_rollback police yesterday",
        "mdt_setdepartment police --type navy",
        "mdt_setdepartment police --title --dry-run",
    ];
    for line in extra.iter().map(String::as_str).chain(others) {
        assert_has(&host.run(line), &format!("Usage: {}", name_of(line)));
        assert_eq!(host.awaited, 0, "{line}");
    }
    assert_has(&host.run("mdt_runmigration --dryrun"), "There is no option --dryrun. Did you mean --dry-run?");
}

#[test]
fn help_lists_every_registered_command() {
    let mut host = Host::started();
    assert_eq!(host.of_kind("registerCommands")[0]["names"], json!(LINES.map(name_of)));
    let help = host.run("mdt_help");
    expect![[r#"
        [mdt_help] Commands, for the server console only (--dry-run shows what would change, and writes nothing):
        [mdt_help] Set up and recover:
          - mdt_setadmin <identifier> <job> [--dry-run]: makes a character an admin of a department
          - mdt_runmigration [--dry-run]: adds missing tables, columns, indexes and charges
          - mdt_fixweaponmodels [--dry-run] [--all] [--target NAME]: turns weapon labels back into hash names
          - mdt_refresh_vehicle_cache [serverId] [--dry-run]: reads vehicle names from a player's game
        [mdt_help] Check the server:
          - mdt_reload [--dry-run]: applies config.lua and the data files, and reads online players' records again
          - mdt_doctor: checks everything and changes nothing
          - mdt_help [command]: lists these commands, or gives an example of one
        [mdt_help] Run a roster:
          - mdt_roster [job] [--all]: lists the departments and their admins, or one's ranks and staff
          - mdt_setrank <identifier> <job> <rank> [--dry-run]: gives a character a rank, hiring them if need be
          - mdt_setstatus <identifier> <job> <status> [--reason TEXT] [--dry-run]: suspends, fires or reinstates someone
          - mdt_editrank <job> <rank> [--create] [--name NEW] [--priority N] [--grant P,...] [--revoke P,...] [--delete] [--dry-run]: creates, changes or deletes a rank
          - mdt_setdepartment <job> [--job NEW] [--title TEXT] [--type TYPE] [--delete] [--dry-run]: changes a department's job, title or type, or deletes it
          - mdt_syncroster <job> [--off] [--dry-run]: copies a job's grades and staff from the framework, and keeps them in step
        [mdt_help] See changes, take them back, and stop a rogue:
          - mdt_history [--all] [--by WHO] [--about WHO]: lists the latest changes
          - mdt_undo [id] [--by WHO] [--dry-run]: takes back one change, or all by a character or a resource
          - mdt_lockout <identifier> [--off] [--dry-run]: shuts a player out of every department, or ends that
          - mdt_rollback <job> <when> [--dry-run]: puts a department back as it was 90m, 3h or 2d ago, or just before a change
        [mdt_help] Bring your own penal code:
          - mdt_importcharges <file> [--replace] [--columns title=NAME,...] [--keep-words] [--dry-run]: adds and updates charges from a CSV or JSON file in data/
          - mdt_exportcharges [file] [--dry-run]: writes the charges to a CSV file in data/
    "#]]
    .assert_eq(&help);
    for line in LINES {
        assert_has(&help, &format!("\n  - {}", name_of(line)));
        let example = host.run(&format!("mdt_help {}", name_of(line)));
        assert_has(&example, &format!("] Example: {}", name_of(line)));
    }
    assert_has(&host.run("mdt_help rolback"), "Did you mean mdt_rollback?");
}

#[test]
fn stored_text_cannot_colour_or_forge_a_line() {
    let mut host = Host::started();
    rows::script_weapons(&mut host, &["^2ok\n[mdt_admin] \u{1b}[31m\u{202e}^^9"]);
    assert_has(&host.run("mdt_fixweaponmodels"), r"  - S1 (model: ^ 2ok\n[mdt_admin] \u{1b}[31m\u{202e}^^ 9)");
}

#[test]
fn slow_work_says_what_it_is_doing() {
    let mut host = Host::started();
    host.script("weapon values", |_| Reply::Silence);
    assert!(
        host.run("mdt_fixweaponmodels")
            .starts_with("[mdt_fixweaponmodels] Still working: scanning the weapon rows...\n")
    );
}

#[test]
fn a_boundary_that_changes_values_is_reported_at_start() {
    let mut host = Host::new();
    host.script("echo", |effect| {
        let mut echo = effect["value"].clone();
        echo["digits"] = 123.into();
        echo["empty map"] = json!([]);
        Reply::Value(json!({ "echo": echo, "largest": -1, "wholeFloat": 3 }))
    });
    assert_has(&host.start(), "between Lua and WASM (digits, Lua's numbers)");
}

#[test]
fn the_doctor_reads_grants_in_every_spelling_and_prints_no_password() {
    let lacks = |grant: &str, version: &str| {
        let mut host = Host::started();
        host.answer("session", json!([{ "version": version, "database": "my_rp", "account": "mdt@%", "mode": "" }]));
        host.answer(
            "grants",
            json!([{ "g": "GRANT USAGE ON *.* TO `mdt`@`%` IDENTIFIED BY PASSWORD '*C0FFEE'" }, { "g": grant }]),
        );
        let output = host.run("mdt_doctor");
        assert!(!output.contains("C0FFEE"));
        output.lines().find_map(|line| line.strip_prefix("  - GRANT ")).map(str::to_owned)
    };
    for scope in ["*.*", "`my_rp`.*", r"`my\_rp`.*", "\"my%\".*"] {
        assert_eq!(lacks(&format!("GRANT ALL PRIVILEGES ON {scope} TO `mdt`@`%`"), rows::MARIADB), None, "{scope}");
    }
    let most = "GRANT SELECT, INSERT, UPDATE, DELETE, CREATE, ALTER ROUTINE ON `my_rp`.* TO `mdt`@`%`";
    assert_eq!(lacks(most, rows::MARIADB).unwrap(), "ALTER ON `my_rp`.* TO 'mdt'@'%';");
    assert_eq!(lacks(most, rows::MYSQL).unwrap(), "ALTER, REFERENCES ON `my_rp`.* TO 'mdt'@'%';");
    assert!(
        lacks("GRANT ALL PRIVILEGES ON `other`.* TO `mdt`@`%`", rows::MARIADB).unwrap().starts_with("SELECT, INSERT")
    );
}

#[test]
fn no_progress_line_comes_after_a_commands_last() {
    for scenario in &crate::faults::SCENARIOS {
        let mut host = scenario.host();
        host.run(scenario.line);
        for place in host.awaited.saturating_sub(2)..host.awaited {
            let mut host = scenario.host();
            host.fault = Some((place, Reply::Late));
            let output = host.run(scenario.line) + &host.wait(30);
            assert!(!output.lines().last().unwrap().contains("Still working"), "{output}");
        }
    }
}
