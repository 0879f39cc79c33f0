//! Text is stored and read back exactly, whatever the connection's charset and the server's mode.

use fastrand::Rng;
use sandbox::{Database, MariaDb};

use crate::server::{Server, assert_has, numbers};

/// Cut to their low byte, the first four are a quote, a backslash, a backtick and a question mark.
const PIECES: [&str; 16] =
    ["Ч", "ќ", "Ѡ", "п", "'", "\\", "\"", "?", "🚓", "縗", "é", "\0", "\n", "%_", "/*", "', status = 'active"];

fn connected(database: Database, charset: &str) -> Server {
    let url = format!("{}?charset={charset}", database.url());
    Server::on(database, |builder| builder.framework("none").convar("mysql_connection_string", &url))
}

fn hex(text: &str) -> String {
    text.bytes().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().concat()
}

fn lua_text(text: &str) -> String {
    format!("'{}'", text.bytes().map(|byte| format!("\\x{byte:02X}")).collect::<Vec<_>>().concat())
}

fn text_survives(server: &mut Server, rng: &mut Rng, context: &str) {
    server.expect("mdt_setadmin Чехов🚓 police", "Promoted Чехов🚓");
    server.lua("mdt:updateOfficer('Чехов🚓', 1, { status = 'fired' })");
    for number in 0..8 {
        let text: String = (0..number.min(4)).map(|_| rng.choice(PIECES).unwrap()).collect();
        let value = lua_text(&text);
        let serial = format!("{number}{text}.");
        let update = format!("mdt:updateOfficer('Чехов🚓', 1, {{ last_name = {value} }}).last_name == {value}");
        let register = format!("mdt:registerWeapon({{ serial = {}, model = 'SMG' }}).model", lua_text(&serial));
        assert_eq!(server.lua(&format!("{update}, {register}")), "true weapon_smg", "{context}: {text:?}");
        assert_eq!(
            server.value(&format!(
                "SELECT HEX(last_name), status, (SELECT COUNT(*) FROM vx_mdt_weapons WHERE HEX(serial) = '{}') FROM \
                 vx_mdt_staff",
                hex(&serial)
            )),
            format!("{}|fired|1", hex(&text)),
            "{context}: {text:?}"
        );
    }
    server.sql(
        "DELETE FROM vx_mdt_weapons; INSERT INTO vx_mdt_weapons (serial, model) VALUES ('Ч🚓', 'Чудо'), ('B', 'A–P \
         Pistol')",
    );
    assert_has(&server.expect("mdt_fixweaponmodels", "  - Ч🚓 (model: Чудо)"), "Updated 1");
    assert_has(&server.undo_last(), "restored 1");
    server.expect("mdt_history", "Made Чехов🚓 an admin");
    server.expect("mdt_runmigration", "Nothing was changed");
}

#[test]
fn under_any_charset_and_mode() {
    let mut rng = Rng::with_seed(8);
    let mariadb = MariaDb::start(&[]).unwrap();
    for (mode, charsets) in [
        ("TRADITIONAL", &["utf8mb4", "utf8", "latin1", "gbk", "sjis", "cp1251", "ascii"][..]),
        ("NO_BACKSLASH_ESCAPES", &["utf8mb4", "latin1"]),
        ("ANSI", &["big5"]),
        ("ORACLE", &["utf8"]),
        ("EMPTY_STRING_IS_NULL,PAD_CHAR_TO_FULL_LENGTH", &["latin1"]),
    ] {
        for charset in charsets {
            let database = mariadb.create_database();
            database.connect().sql(&format!("SET GLOBAL sql_mode = '{mode}'"));
            text_survives(&mut connected(database, charset), &mut rng, &format!("{mode}, {charset}"));
        }
    }
}

#[test]
fn what_hex_cannot_carry_is_refused_until_the_charset_is_taken_out() {
    let mut server = connected(Database::for_test(), "latin1");
    server.sql(
        "ALTER TABLE vx_mdt_staff MODIFY first_name VARCHAR(9) NOT NULL DEFAULT '' COMMENT 'Чехов';
         CREATE TABLE `Ѡguns` (id INT PRIMARY KEY, serial TEXT, model TEXT); INSERT INTO `Ѡguns` VALUES (1, 'A', 'SMG')",
    );
    server.write(
        "config.lua",
        "return { weapons = { targets = { odd = { table = 'Ѡguns', key = 'id', serial = 'serial', model = 'model' } } \
         } }",
    );
    let before = server.dump();
    let lines = ["mdt_runmigration", "mdt_fixweaponmodels --target odd"];
    for line in lines {
        server.expect(line, "Take any charset out of mysql_connection_string");
    }
    server.expect("mdt_doctor", "the connection's charset garbles some letters");
    assert_eq!(server.dump(), before);

    let url = server.database.url().to_owned();
    server.run_all(&[&format!(":set mysql_connection_string \"{url}\""), ":restart oxmysql", "ensure mdt_admin"]);
    assert_has(&server.run_all(&lines), "Updated 1 weapon");
    assert_has(&server.dump(), "`first_name` varchar(100) NOT NULL DEFAULT '' COMMENT 'Чехов'");
}

#[test]
fn an_emoji_that_was_stored_as_surrogates_reads_whole() {
    let mut server = Server::on(MariaDb::shared().create_database(), |builder| builder);
    server.run("mdt_setadmin A police");
    server.sql("UPDATE vx_mdt_staff SET callsign = _utf8mb4 X'EDA0BDEDBA93'");
    assert_eq!(server.lua("mdt:getOfficer('A', 1).callsign"), "🚓");
}

#[test]
fn lookups_use_their_indexes() {
    for charset in ["utf8mb4", "latin1"] {
        let mariadb = MariaDb::start(&[]).unwrap();
        let mut server = connected(mariadb.create_database(), charset);
        server.run("mdt_setadmin license:c0ffee police");
        let rows = numbers(1, 3000);
        server.sql(&format!(
            "INSERT INTO vx_mdt_staff (identifier, department_id) SELECT seq, 1 FROM {rows};
             INSERT INTO vx_mdt_weapons (serial) SELECT seq FROM {rows}; ANALYZE TABLE vx_mdt_staff, vx_mdt_weapons"
        ));
        let before = server.rows_read();
        server.run_all(&[":join 1 license:c0ffee Maya Reyes police", ":wait 60"]);
        let calls = "mdt:updateOfficer('2999', 1, { callsign = 'Ч' }).callsign, mdt:registerWeapon({ serial = 'Ч', \
                     model = 'SMG' }).serial";
        assert_eq!((server.lua(calls), server.is_admin(1)), ("Ч Ч".into(), true));
        assert!(server.rows_read() - before < 500, "{charset}: {}", server.rows_read() - before);
    }
}
