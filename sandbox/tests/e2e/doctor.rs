use sandbox::Builder;

use crate::server::{Server, assert_has};

#[test]
fn each_finding_ends_with_what_mends_it_and_nothing_is_written() {
    let mut server = Server::with(Builder::with_samples);
    server.run("mdt_setadmin AB12CD34 police");
    server.sql(
        "SET foreign_key_checks = 0; UPDATE vx_mdt_staff SET rank_id = 77; DELETE FROM vx_mdt_charges LIMIT 3; DROP \
         TABLE vx_mdt_licenses",
    );
    let before = (server.dump(), server.kvp());
    let output = server.run("mdt_doctor");
    for finding in [
        "To create table vx_mdt_licenses, run mdt_runmigration.\n",
        "clear the reference with:\n  - UPDATE `vx_mdt_staff` SET `rank_id` = NULL",
        "3 default charge(s) are missing. Run mdt_runmigration.\n",
        "Department police has no active admin. Run: mdt_setadmin <identifier> police\n",
        "169 weapon row(s) hold a label instead of a hash name. Run mdt_fixweaponmodels.\n",
        "is missing. With a player online, run mdt_refresh_vehicle_cache.\n",
        "The framework is qbx_core.",
        "The inventory is ox_inventory.",
    ] {
        assert_has(&output, finding);
    }
    assert_eq!((server.dump(), server.kvp()), before);
}

#[test]
fn it_works_with_a_broken_config() {
    for (config, mistake) in [
        ("return {\n a = 1\n b = 2\n}", "config.lua:3: '}' expected"),
        ("\nreturn nothing.here", "config.lua:2: attempt to index a nil value"),
        ("Config = {}", "does not return a table"),
        ("local t = {} t.t = t return t", "nested more than 8 deep"),
        ("return { weapons = { autoRegister = print } }", "weapons.autoRegister must be true or false"),
    ] {
        let mut server = Server::with(|builder| builder.write_file("config.lua", config));
        assert_has(server.boot_output(), mistake);
        assert_has(&server.expect("mdt_doctor", mistake), "The schema is current");
    }
}

#[test]
fn a_config_saved_as_utf16_or_windows_1252_gives_the_same_department() {
    let config = "\u{feff}return {\r\n departments = { police = { title = 'Sûreté' } },\r\n}";
    let utf16: Vec<_> = config.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows_1252 = config.chars().filter_map(|character| u8::try_from(character).ok()).collect();
    for contents in [utf16, windows_1252, config.into()] {
        let mut server = Server::with(|builder| builder.write_file("config.lua", contents));
        server.run("mdt_setadmin AB12CD34 police");
        assert_eq!(server.value("SELECT title FROM vx_mdt_departments"), "Sûreté");
    }
}

#[test]
fn smart_quotes_are_named_and_other_code_pages_are_read() {
    let mut server = Server::boot();
    server.write("config.lua", "return {\n bridges = { framework = “qbx” } }");
    server.expect("mdt_doctor", "curly");
    // These are "Кража" in Windows-1251, "盗窃罪" in GBK and "절도죄" in code page 949.
    for (code, bytes, title, code_page) in [
        ("X1", &b"\xca\xf0\xe0\xe6\xe0"[..], "Кража", "windows-1251"),
        ("X2", b"\xb5\xc1\xc7\xd4\xd7\xef", "盗窃罪", "GBK"),
        ("X3", b"\xc0\xfd\xb5\xb5\xc1\xcb", "절도죄", "EUC-KR"),
    ] {
        let start = format!(r#"[{{ "code": "{code}", "months": "", "title": ""#);
        server.write("data/charges.json", [start.as_bytes(), bytes, b"\" }]"].concat());
        server.expect("mdt_runmigration", &format!("not saved as UTF-8, so it was read as {code_page}"));
        let stored = server.value(&format!("SELECT title, months FROM vx_mdt_charges WHERE code = '{code}'"));
        assert_eq!(stored, format!("{title}|0"));
    }
}
