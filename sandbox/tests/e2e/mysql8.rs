//! With no MySQL 8 to run, its grammar judges the SQL. A tour makes the core emit each statement that it can.

use std::collections::BTreeSet;
use std::process::Command;

use sandbox::{Database, MariaDb, checkout, core_sources, node_binary};

use crate::authority::station;
use crate::generated::WITH_COLUMNS;
use crate::owner::healthy;
use crate::server::{FRAMEWORKS, Server, output_of};
use crate::{
    addons, advice, comebacks, concurrency, console, evening, link, penal_code, records, recovery, releases, rogue,
    roster, screens, terminal,
};

const DAMAGE: [&str; 5] = [
    "DROP TABLE vx_mdt_ranks; ALTER TABLE vx_mdt_staff DROP status, MODIFY first_name VARCHAR(9) NOT NULL COMMENT \
     'x', MODIFY callsign VARCHAR(50) NOT NULL",
    "ALTER TABLE vx_mdt_charges DROP code; ALTER TABLE vx_mdt_weapons DROP id, DROP INDEX owner, COMMENT ''; ALTER \
     TABLE vx_mdt_departments MODIFY type ENUM('law') NOT NULL DEFAULT 'law'; DELETE FROM vx_mdt_departments",
    "ALTER TABLE vx_mdt_charges MODIFY id INT UNSIGNED NOT NULL, DROP INDEX code; UPDATE vx_mdt_charges SET code = \
     'TWIN'; ALTER TABLE vx_mdt_weapons MODIFY id INT UNSIGNED NOT NULL DEFAULT 0, ENGINE=MyISAM; UPDATE \
     vx_mdt_weapons SET id = 0 LIMIT 1",
    "ALTER TABLE vx_mdt_versions ROW_FORMAT=COMPACT, CONVERT TO CHARACTER SET latin1; RENAME TABLE vx_mdt_ranks TO \
     old_ranks",
    "DROP TABLE vx_mdt_licenses; CREATE VIEW vx_mdt_licenses AS SELECT 1",
];

/// Gives what the last migration printed.
fn use_everything(server: &mut Server, id: &str) -> String {
    server.run_all(&[
        &format!("mdt_setadmin {id} police"),
        &format!(":join 1 {id} Maya Reyes police"),
        "mdt_setadmin 42 police",
        "mdt_setadmin \"Maya Reyes\" police",
        "mdt_setadmin license:decade police --dry-run",
    ]);
    server.run_all(&[
        &format!(":own {id} ABC123 adder"),
        ":spawn 9 adder ABC123",
        ":target 1 9",
        ":buy 1 weapon_pistol S0",
    ]);
    server.lua(
        "mdt:createOfficer('B', 1, { rank_id = 1, callsign = false }), mdt:deleteOfficer('B', 1), mdt:getRanks(1), \
         mdt:getCharges(), mdt:getDepartment('police')",
    );
    server.sql("UPDATE vx_mdt_history SET created_at = '2001-01-01'; INSERT INTO vx_mdt_history (id) VALUES (200)");
    server.add_weapons(&["Pistol", "Relic"]);
    for line in ["mdt_setadmin B police", "mdt_setadmin C police", "mdt_fixweaponmodels"] {
        server.run(line);
        server.run(&format!("mdt_undo {} --dry-run", server.last_change()));
        server.undo_last();
    }
    server.run_all(&["mdt_history", "mdt_doctor", ":restart", ":wait 60", ":drop 1"]);
    if id.starts_with("char") {
        server.sql("DELETE FROM users");
        server.run(&format!(":join 1 {id} New Comer police"));
    }
    server.sql("ALTER TABLE vx_mdt_staff MODIFY callsign VARCHAR(9) COMMENT 'é'");
    server.write("config.lua", "return { migration = { frameworkColumns = false } }");
    server.run("mdt_runmigration")
}

/// Gives what was printed, since some SQL is only ever printed.
fn damage_everything(server: &mut Server) -> String {
    server.sql(
        "CREATE TABLE guns (serial VARCHAR(9) PRIMARY KEY, model TEXT); INSERT INTO guns SELECT seq, IF(seq = 1, \
         'SMG', seq) FROM seq_1_to_3100",
    );
    server.write(
        "config.lua",
        "return { weapons = { targets = { guns = { table = 'guns', key = 'serial', serial = 'serial', model = 'model' \
         } } } }",
    );
    server.run("mdt_fixweaponmodels --target guns");
    server.undo_last();
    server.sql("UPDATE vx_mdt_staff SET callsign = ''");
    let migrate = |damage| {
        server.sql(&format!("SET foreign_key_checks = 0; {damage}"));
        server.run_all(&["mdt_runmigration --dry-run", "mdt_runmigration"])
    };
    DAMAGE.map(migrate).concat()
}

fn statements_of_the_tour() -> BTreeSet<String> {
    // Reporting this version makes the core speak as it would to MySQL.
    let posing_as_mysql = MariaDb::start(&["--version=8.0.36"]).unwrap();
    let without_autocommit = MariaDb::start(&["--autocommit=0"]).unwrap();
    let servers = FRAMEWORKS
        .map(|framework| (MariaDb::shared(), framework))
        .into_iter()
        .chain([(&posing_as_mysql, FRAMEWORKS[0]), (&without_autocommit, FRAMEWORKS[4])]);
    let mut statements = BTreeSet::new();
    let mut collect = |(server, printed): (Server, String)| {
        statements.extend(printed.lines().filter_map(|line| line.strip_prefix("  - ")).map(str::to_owned));
        statements.extend(server.stats().queries.into_iter().flat_map(|query| query.statements));
    };
    for (mariadb, (framework, id)) in servers {
        let mut server = Server::on(mariadb.create_database(), |builder| {
            builder.framework(framework).write_file("config.lua", WITH_COLUMNS)
        });
        if framework == "qbx" {
            server.sql("ALTER TABLE players ADD INDEX mine (mdt_last_name)");
        }
        let mut printed = use_everything(&mut server, id);
        if framework == "qbx" {
            printed += &damage_everything(&mut server);
        }
        collect((server, printed));
    }
    for (damage, _) in advice::DAMAGE {
        collect(advice::cure(healthy(Database::for_test(), |builder| builder), damage));
    }
    for (framework, ids) in link::FRAMEWORKS {
        let mut server = link::employer(framework, ids);
        server.run_all(&[
            "mdt_syncroster police",
            "mdt_setrank 4 police Officer",
            "mdt_setadmin 1 police",
            "mdt_roster",
            "mdt_roster police",
            "mdt_undo --by console",
        ]);
        collect((server, String::new()));
    }
    let evenings = [0, 2, 3].map(|place| evening::first_evening(link::FRAMEWORKS[place].0, link::FRAMEWORKS[place].1));
    for server in evenings.into_iter().chain([
        evening::without_a_framework(),
        terminal::edit_records(),
        link::sync_a_crowd(),
        concurrency::be_overtaken(true),
    ]) {
        collect((server, String::new()));
    }
    for server in [
        rogue::recover_from_a_rogue("qb", link::FRAMEWORKS[1].1),
        rogue::lock_out(),
        addons::name_from_the_list("esx"),
        rogue::roll_back_within_limits(),
        comebacks::delete_after_a_firing(),
        comebacks::roll_back_over_an_older_sacking(0, "1 DAY", ""),
        recovery::pass_codes_around(),
        rogue::leave_a_job(),
        screens::find_by_name("qbx"),
        records::discipline(),
        records::flag_plates(),
        records::correct_records(),
        penal_code::replace_the_code(),
        penal_code::import_many(),
        penal_code::follow_printed_commands(),
        records::follow_a_career(),
        console::delete_a_department(),
    ] {
        collect((server, String::new()));
    }
    let mut server = releases::second_at_rest();
    server.run("mdt_undo 2");
    collect((server, String::new()));
    let mut server = releases::upgraded();
    server.run("mdt_undo 3");
    collect((server, String::new()));
    let mut server = station();
    roster::rampage(&mut server);
    server.lua("mdt:getTemplates(1), mdt:getLicenses(1), mdt:getOfficer('P1', 1)");
    server.play(1, &["open", "pick penal", "pick search", "fill theft"]);
    server.run("mdt_undo --by P1");
    server.undo_last();
    collect((server, String::new()));
    let own = MariaDb::start(&[]).unwrap();
    [advice::lose_files(&own), advice::grant_late(&own), (advice::edit_a_charge().0, String::new())]
        .into_iter()
        .for_each(collect);
    statements
}

/// The first argument of every `sql!` in the core.
fn templates() -> Vec<String> {
    let source: String = core_sources().unwrap().iter().map(|file| std::fs::read_to_string(file).unwrap()).collect();
    let code = source
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .map(str::trim)
        .collect::<Vec<_>>()
        .join(" ")
        .replace("\\ ", "");
    code.split("sql!(").skip(1).map(|call| without_names(call.split('"').nth(1).unwrap())).collect()
}

/// Turns each `{name}` into `{}`.
fn without_names(template: &str) -> String {
    let pieces = template.split('{').map(|piece| piece.split_once('}').map_or(piece, |(_, rest)| rest));
    pieces.collect::<Vec<_>>().join("{}")
}

/// A template such as `{} = {}` or `w.{}` only joins its parts. Almost any statement fits it, so finding one would
/// prove nothing. The grammar still judges it, within the statements that it helps to make.
fn has_a_word(template: &str) -> bool {
    template.split(|character: char| !character.is_ascii_alphabetic()).any(|word| word.len() > 1)
}

fn is_made_from(statement: &str, template: &str) -> bool {
    let without_hint = statement
        .split_once("/*+")
        .zip(statement.rsplit_once("*/ "))
        .map(|((verb, _), (_, rest))| verb.to_owned() + rest);
    let text = without_hint.as_deref().unwrap_or(statement);
    template.split("{}").try_fold(text, |rest, piece| Some(rest.split_once(piece)?.1)).is_some()
}

fn rejected(statements: &[String]) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    serde_json::to_writer(&file, statements).unwrap();
    output_of(Command::new(node_binary()).arg(checkout().join("sandbox/node/parse-mysql8.js")).arg(file.path()))
}

#[test]
fn every_statement_parses_as_mysql_8() {
    let statements = statements_of_the_tour();
    let templates: Vec<_> = templates().into_iter().filter(|template| has_a_word(template)).collect();
    let unseen: Vec<_> = templates
        .iter()
        .filter(|template| !statements.iter().any(|statement| is_made_from(statement, template)))
        .collect();
    assert!(templates.len() > 100 && unseen.is_empty(), "the tour does not reach {unseen:#?}");

    // The grammar is that of 8.0.19. INVISIBLE came with 8.0.23, the oldest version supported.
    let prepare = |statement: &String| statement.replace(" VIRTUAL INVISIBLE", " VIRTUAL").replace('?', "'x'");
    assert_eq!(rejected(&statements.iter().map(prepare).collect::<Vec<_>>()), "");
    // MySQL refuses this, though its grammar does not.
    assert!(
        !statements
            .iter()
            .any(|statement| statement.contains("TEXT NOT NULL DEFAULT") || statement.contains("TEXT NULL DEFAULT"))
    );
}

#[test]
fn an_unrelated_statement_fits_no_template_that_is_checked() {
    let unrelated = "DO (1 + 2), (3 = 4), 5 <> 6, '7', w.x";
    let (checked, left_out): (Vec<_>, Vec<_>) = templates().into_iter().partition(|template| has_a_word(template));
    assert_eq!(checked.iter().find(|template| is_made_from(unrelated, template)), None);
    assert!(left_out.iter().any(|template| is_made_from(unrelated, template)));
}

#[test]
fn the_grammar_rejects_what_only_mariadb_accepts() {
    for statement in ["ALTER TABLE t ADD COLUMN IF NOT EXISTS a INT", "SELECT rank FROM t"] {
        assert!(rejected(&[statement.into()]).contains("not valid"));
    }
}
