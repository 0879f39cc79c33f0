//! How the terminal looks and feels in `ox_lib`'s page. `Server::play` fails on a link, and on a row below the fold.

use std::time::Duration;

use crate::authority::station;
use crate::server::{Server, assert_has, numbers};
use crate::terminal::options;

fn open_menu(server: &mut Server, source: u32, code: &str) -> String {
    let output = server.run(&format!(":client {source} local menu = exports.ox_lib:getSandboxMenu() return {code}"));
    output.trim().split_once("] ").unwrap().1.replace('\t', " ")
}

#[test]
fn a_number_is_read_as_it_was_typed_and_an_untouched_form_saves_nothing() {
    let mut server = station();
    server.play(1, &["open", "pick penal", "pick search", "fill PC-101"]);
    assert!(!server.play(1, &["pick change", "fill"]).contains("Saved."));
    server.sql("UPDATE vx_mdt_charges SET description = ' Two\\nlines' WHERE code = 'PC-101'");
    server.play(1, &["open", "pick penal", "pick search", "fill PC-101"]);
    assert!(!server.play(1, &["pick retitle", "fill"]).contains("Saved."));
    assert_has(&server.play(1, &["pick change", "fill 1,50"]), "Fine takes a whole number");
    let saved = server.play(1, &["fill $1,500"]);
    assert!(saved.contains("Saved.") && saved.contains("Fine $1,500"), "{saved}");
    assert_has(
        &server.play(5, &["open", "pick history"]),
        "First1 Last changed the fine of PC\\-101 from $500 to $1,500",
    );
    server.run("mdt_setdepartment bcso --type ems");
    assert!(!server.play(5, &["open", "pick history"]).contains("the fine"));
}

#[test]
fn a_question_has_no_link() {
    let mut server = station();
    for name in ["www.localhost", "http://localhost", "a@b.cd"] {
        server.lua(&format!("mdt:updateRank(4, {{ name = '{name}' }})"));
        assert_has(&server.play(1, &["open", "pick ranks", &format!("pick {name}"), "pick delete"]), "Delete the rank");
    }
}

#[test]
fn no_click_alone_changes_anything() {
    let mut server = station();
    server.lua(
        "mdt:registerWeapon({ serial = 'S1', model = 'SMG', owner = 'P3' }), mdt:updatePlate('A1', { flag = 'stolen' \
         })",
    );
    let before = server.dump();
    for way in [
        &["pick roster", "pick first4"][..],
        &["pick serial", "fill S1"],
        &["pick ranks", "pick cadet"],
        &["pick plate", "fill A1"],
        &["pick penal", "pick search", "fill PC-101"],
    ] {
        let way = [&["open"], way].concat();
        let screen = server.play(1, &way);
        for option in options(&screen).into_iter().filter(|option| !option.contains('\\')) {
            server.play(1, &way);
            // The second click of a double click lands on the next screen's row in the same place.
            let next = server.run(&format!(":pick 1 {option}"));
            if let Some(row) = options(&next).get(1).filter(|_| next.contains("] menu ")) {
                server.run(&format!(":pick 1 {row}"));
            }
        }
    }
    assert_eq!(server.dump(), before);
    let question = server.play(1, &["open", "pick roster", "pick first4", "pick change rank", "pick captain"]);
    assert_has(&question, "Change the rank of First4 Last from Cadet to Captain?");
}

#[test]
fn every_page_fits_says_its_number_and_has_the_back_arrow() {
    let mut server = station();
    let long = "Wolfeschlegelsteinhausenbergerdorff von und zu Hohenzollern-Sigmaringen";
    server.sql(&format!(
        "INSERT INTO vx_mdt_staff (identifier, department_id, rank_id, first_name, last_name, callsign) SELECT seq, \
         1, 5, '{long}', CONCAT('N', seq), REPEAT('X', 40) FROM {0}; INSERT INTO vx_mdt_weapons (serial, model, \
         owner) SELECT CONCAT(REPEAT('S', 60), seq), 'weapon_smg', 'P3' FROM {1}; INSERT INTO vx_mdt_plates (plate, \
         flag, note) SELECT seq, 'wanted', REPEAT('note ', 50) FROM {1}; UPDATE vx_mdt_charges SET description = \
         REPEAT('Long words. ', 83)",
        numbers(1001, 3000),
        numbers(1, 30)
    ));
    server.run_all(&[":own P3 1 adder", ":spawn 9 zentorno 1"]);
    assert_has(&server.play(1, &["open", "pick roster", "pick next"]), "menu Roster (2/335)");
    assert_eq!(
        open_menu(&mut server, 1, "menu.options[1].arrow, menu.options[1].metadata[1]"),
        format!("true {long} N1001")
    );
    assert_has(&server.play(1, &["back"]), "menu Terminal");
    assert_eq!(open_menu(&mut server, 1, "menu.menu, menu.options[1].arrow"), "nil false");
    for way in [
        &["pick person", "fill p3"][..],
        &["pick plate", "fill 1"],
        &["pick flagged"],
        &["pick penal"],
        &["pick penal", "pick search", "fill e"],
        &["pick history"],
        &["pick roster", "pick search", "fill wolfe"],
    ] {
        assert_has(&server.play(1, &[&["open"], way].concat()), " (1/");
        assert_has(&server.play(1, &["pick next"]), " (2/");
        assert_has(&server.play(1, &["pick previous"]), " (1/");
        server.play(1, &["back"]);
    }
    server.play(1, &["open", "pick penal", "pick search", "fill PC-101"]);
    let check = server.play(1, &["target 9"]);
    assert_eq!(options(&check)[..3], ["WANTED", "The plate belongs to another model", "Vehicle"]);
    assert_eq!(check.matches("icon triangle-exclamation in #").count(), 2);
    assert_has(&server.play(1, &["pick next", "pick next", "pick next", "pick next"]), "Older ones are not shown");
}

#[test]
fn only_a_next_search_waits() {
    let mut server = station();
    server.play(1, &["open", "pick person"]);
    let mut time = |line: &str, shown: &str| {
        let start = server.now();
        let known = server.output().matches(shown).count();
        server.start(line);
        server.run_until(|server| server.output().matches(shown).count() > known);
        server.now().saturating_sub(start)
    };
    time(":fill 1 last", "menu People");
    let click = time(":pick 1 first3", "menu First3");
    let others = time(":back 1", "menu People") + time(":back 1", "form Person");
    let second = time(":fill 1 last", "menu People");
    // The clock is simulated, so this is the rate limit's wait and not the machine's speed.
    assert!(
        click < Duration::from_millis(1_500) && click + others + second >= Duration::from_millis(1_500),
        "{click:?}"
    );
}

fn find_by_name(framework: &str) {
    let mut server = Server::with(|builder| builder.framework(framework));
    server.run_all(&[":join 1 CHIEF Maya Reyes police", "mdt_setadmin 1 police"]);
    let people = [
        ("Paweł Małek", "Pawel Malek"),
        ("Søren Bjørk", "soren bjork"),
        ("Işık Yıldız", "Isik Yildiz"),
        ("Danny Wilson", "Wilson, Danny"),
        ("Sean O’Neil", "Sean O'Neil"),
        ("伟 王", "王伟"),
        ("Tom Okafor", "TomOkafor"),
    ];
    server.play(1, &["open", "pick person"]);
    for (number, (name, typed)) in people.iter().enumerate() {
        server.run(&format!(":character C{number} {name} taxi"));
        server.expect(&format!("mdt_setadmin \"{typed}\" police --dry-run"), &format!("means C{number} ({name})"));
        assert_has(&server.play(1, &[&format!("fill \"{typed}\"")]), &format!("menu {name}\n"));
        server.play(1, &["back"]);
    }
    assert_has(&server.play(1, &["fill %"]), "Nothing found\n[client 1] form Person");
}

#[test]
fn someone_offline_is_found_however_their_name_is_typed_and_one_match_opens_by_itself() {
    for framework in ["qbx", "esx"] {
        find_by_name(framework);
    }
}

#[test]
fn a_weapon_with_no_picture_file_has_the_icon() {
    let mut server = station();
    for (model, icon) in [("SMG", "nui://ox_inventory/web/images/WEAPON_SMG.png"), ("Musket", "gun")] {
        server.lua(&format!("mdt:registerWeapon({{ serial = '{model}', model = '{model}' }})"));
        server.play(1, &["open", "pick serial", &format!("fill {model}")]);
        assert_eq!(open_menu(&mut server, 1, "menu.options[1].icon"), icon);
    }
}

#[test]
fn unticking_a_box_of_an_admin_rank_asks_first() {
    let mut server = station();
    server.run("mdt_editrank police Cadet --grant *");
    let asked = server.play(1, &["open", "pick ranks", "pick cadet", "pick permissions", "fill no"]);
    assert_has(&asked, "Cadet will no longer be an Admin rank");
    server.play(1, &["cancel"]);
    assert!(server.is_admin(4));
    server.play(1, &["fill", "confirm"]);
    assert!(!server.is_admin(4));
}

#[test]
fn the_history_is_in_the_players_language() {
    for (language, history, deed, fine) in [
        ("en", "history", r"gave Cadet weapons\.edit", "$1,500"),
        ("de", "verlauf", r"gab Cadet das Recht weapons\.edit", "1.500 €"),
    ] {
        let mut server = Server::with(|builder| builder.config_line(&format!("setr ox:locale {language}")));
        server.run_all(&[
            ":join 1 P1 Maya Reyes police",
            "mdt_setadmin 1 police",
            "mdt_editrank police Cadet --create",
        ]);
        server.lua(
            "mdt:updateRank(2, { actor = 1, permissions = { 'weapons.edit' } }), mdt:updateCharge('PC-101', { fine = \
             1500 })",
        );
        let page = server.play(1, &["open", &format!("pick {history}")]);
        assert_has(&page, &format!("Maya Reyes {deed}"));
        assert_has(&page, fine);
    }
}
