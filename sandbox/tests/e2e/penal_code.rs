//! `mdt_importcharges` and `mdt_exportcharges`.

use std::fs;

use crate::comebacks::follow;
use crate::server::{Server, assert_has};

const CHARGES: &str =
    "SELECT code, title, description, category, class, fine, months FROM vx_mdt_charges ORDER BY code";

fn read(server: &Server, file: &str) -> String {
    fs::read_to_string(server.resource_dir().join("data").join(file)).unwrap()
}

/// The rows of an export as another program would save them.
fn resave(export: &str, separator: u8, cell: impl Fn(usize, usize, &str) -> String) -> String {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(export.as_bytes());
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
    for (row, record) in reader.records().enumerate() {
        writer
            .write_record(
                record.unwrap().iter().chain(["Notes"]).enumerate().map(|(column, text)| cell(row, column, text)),
            )
            .unwrap();
    }
    String::from_utf8(writer.into_inner().unwrap()).unwrap()
}

#[test]
fn an_export_gives_the_same_rows_however_it_is_saved() {
    let mut server = Server::boot();
    server
        .sql("UPDATE vx_mdt_charges SET title = '=Café; \"x\", y', description = 'Two\\nlines' WHERE code = 'PC-101'");
    let first = server.rows(CHARGES);
    server.expect("mdt_exportcharges", "Exported 230 charge(s) to data/charges.csv.");
    server.expect("mdt_importcharges charges.csv", "Nothing was changed.");
    let export = read(&server, "charges.csv");
    let plain = |separator| resave(&export, separator, |_, _, text| text.to_owned());
    let names = ["CODE", "Offense", "Description", "Category", "Class", "Amount", "Jail Time", "Notes"];
    let formatted = |separator, thousands: &str, money: fn(String) -> String| {
        resave(&export, separator, |row, column, text| match (row, column) {
            (0, _) => names[column].to_owned(),
            (_, 5) if text.len() > 3 => {
                money(format!("{}{thousands}{}", &text[..text.len() - 3], &text[text.len() - 3..]))
            }
            (_, 5) => format!("{text}.00"),
            (_, 6) => format!("{text} months"),
            _ => text.to_owned(),
        })
    };
    let windows_1252 = |text: String| {
        text.chars().map(|letter| if letter == '€' { 0x80 } else { u8::try_from(letter).unwrap() }).collect()
    };
    let forms: [Vec<u8>; 5] = [
        export.clone().into(),
        format!("\u{feff}{}", plain(b'\t').replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect(),
        plain(b',').replace('\n', "\r").into(),
        format!("Penal code,,\n,,\n\n{}\n,,,\n", formatted(b',', ",", |digits| format!("${digits}"))).into(),
        windows_1252(formatted(b';', ".", |digits| format!("{digits} €"))),
    ];
    for form in forms {
        server.sql(
            "DELETE FROM vx_mdt_charges WHERE id % 2; UPDATE vx_mdt_charges SET fine = fine + 1, description = ''",
        );
        server.write("data/my code.csv", form);
        server.expect("mdt_importcharges \"my code.csv\"", "Imported data/my code.csv:");
        assert_eq!(server.rows(CHARGES), first);
    }
}

#[test]
fn a_replacement_is_all_or_nothing_stays_and_can_be_undone() {
    let mut server = Server::boot();
    let first = server.roster_rows();
    let title = server.value("SELECT title FROM vx_mdt_charges WHERE code = 'PC-101'");
    server.write("data/mine.csv", format!("Charge,Fine,Points\n{title},7,1\nMoon Theft,500-2000,2\n"));
    let refusal = server.expect("mdt_importcharges mine.csv --replace", "row 3, column Fine: \"500-2000\"");
    assert_has(&refusal, "These columns are not read: Points.");
    server.write("data/mine.csv", format!("Charge,Fine\n{title},7\nMoon Theft,500\n"));
    server.expect(
        "mdt_importcharges mine.csv --replace --dry-run",
        "Would import data/mine.csv: 1 added, 1 updated, 229 removed.",
    );
    assert_eq!(server.roster_rows(), first);
    server.expect("mdt_importcharges data/mine.csv --replace", "fine 7 (was 500)");
    server.expect("mdt_runmigration", "Nothing was changed.");
    server.expect("mdt_doctor", "ok: No default charge is missing, apart from the 229 that were removed on purpose.");
    assert_eq!(server.rows("SELECT code, fine FROM vx_mdt_charges ORDER BY id"), ["PC-101|7", "C-001|500"]);
    server.undo_last();
    assert_eq!(
        (server.roster_rows(), server.value("SELECT COUNT(*) FROM vx_mdt_removed_charges")),
        (first, "0".into())
    );
}

#[test]
fn the_doctors_advice_for_a_replaced_file_leaves_one_code() {
    let mut server = Server::boot();
    server.write("data/charges.json", r#"[{ "code": "A-1", "title": "Moon Theft" }]"#);
    let advice = "mdt_importcharges charges.json --replace";
    assert!(!server.expect("mdt_doctor", advice).contains("are missing"));
    for (line, count) in [("mdt_importcharges charges.json", "231"), (advice, "1")] {
        server.run(line);
        assert_eq!(server.value("SELECT COUNT(*) FROM vx_mdt_charges"), count);
        assert!(!server.run("mdt_doctor").contains("mdt_importcharges"));
    }
}

#[test]
fn only_its_own_export_is_overwritten_and_no_path_leaves_data() {
    let mut server = Server::boot();
    server.run_all(&["mdt_exportcharges mine", ":restart"]);
    server.expect("mdt_exportcharges mine.csv", "Exported");
    let edited = read(&server, "mine.csv") + "X,Mine,,,,1,1\r\n";
    server.write("data/mine.csv", &edited);
    for (line, refusal) in [
        ("mdt_exportcharges mine.csv", "has been edited since"),
        ("mdt_exportcharges charges.json", "must end in .csv"),
        ("mdt_exportcharges ../out.csv", "is not a file in the data folder"),
        ("mdt_importcharges ../config.lua", "is not a file in the data folder"),
        ("mdt_importcharges none.csv", "There is no file data/none.csv."),
        ("mdt_importcharges code.xlsx", "is a workbook"),
    ] {
        server.expect(line, refusal);
    }
    assert_eq!(read(&server, "mine.csv"), edited);
}

#[test]
fn a_large_import_is_all_or_nothing_too() {
    let mut server = Server::boot();
    let first = server.roster_rows();
    server.run("mdt_exportcharges");
    let new =
        (0..600).map(|number| format!("X-{number},Café's {number},,,,{number},1\r\n")).collect::<Vec<_>>().concat();
    server.write("data/charges.csv", read(&server, "charges.csv").replace("felony", "crime") + &new);
    server.sql("ALTER TABLE vx_mdt_charges ADD CONSTRAINT mine CHECK (code <> 'X-599')");
    server.expect("mdt_importcharges charges.csv", "Nothing was changed");
    assert_eq!(server.roster_rows(), first);

    server.sql("ALTER TABLE vx_mdt_charges DROP CONSTRAINT mine");
    server.expect("mdt_importcharges charges.csv", "600 added");
    assert_eq!(server.value("SELECT title, fine FROM vx_mdt_charges WHERE code = 'X-599'"), "Café's 599|599");
    assert_eq!(server.value("SELECT COUNT(*), SUM(class = 'felony') FROM vx_mdt_charges"), "830|0");
    let imported = server.roster_rows();
    server.undo_last();
    assert_eq!(server.roster_rows(), first);
    server.undo_last();
    assert_eq!(server.roster_rows(), imported);
}

#[test]
fn two_penal_codes_are_never_mixed_in_silence() {
    let mut server = Server::boot();
    server.write("data/charges.json", r#"[{ "code": "A-1", "title": "Kidnapping" }]"#);
    server.expect("mdt_runmigration", "mdt_importcharges charges.json --replace");
    server.expect("mdt_importcharges charges.json", "now have the same title: Kidnapping.");
}

#[test]
fn the_doctor_never_advises_undoing_the_owners_charges() {
    let mut server = Server::boot();
    let checksum = server.value("SELECT file_checksum FROM vx_mdt_charges WHERE title = 'Kidnapping'");
    server.write("data/mine.csv", "code,title,fine\nP.C. 1,Kidnapping,500\n");
    server.run("mdt_importcharges mine.csv --replace");
    assert!(!server.run("mdt_doctor").contains("charges.json"));
    // Version 1.2 left it so.
    server.sql(&format!("UPDATE vx_mdt_charges SET file_checksum = {checksum}"));
    assert!(!server.run("mdt_doctor").contains("charges.json"));

    let shipped = read(&server, "charges.json");
    server.write("data/charges.json", r#"[{ "code": "OWN-1", "title": "Mine" }]"#);
    server.run("mdt_importcharges charges.json");
    server.write("data/charges.json", &shipped);
    assert!(!server.expect("mdt_doctor", "it has edits of yours").contains("mdt_importcharges"));

    for (edit, file) in [
        (
            "UPDATE vx_mdt_charges SET fine = 1 WHERE code = 'PC-111'",
            shipped.replacen("\"title\": \"", "\"title\": \"X", 1),
        ),
        (
            "INSERT INTO vx_mdt_charges (code, title) VALUES ('MINE', 'Mine')",
            r#"[{ "code": "A", "title": "B" }]"#.into(),
        ),
    ] {
        let mut server = Server::boot();
        server.sql(edit);
        server.write("data/charges.json", file);
        let output = server.expect("mdt_doctor", "it has edits of yours") + &server.run("mdt_runmigration");
        assert!(!output.contains("mdt_importcharges"), "{output}");
    }
}

#[test]
fn the_command_that_a_refusal_or_a_warning_prints_reads_the_file() {
    let mut server = Server::boot();
    let rows = "SELECT title, fine, months, description FROM vx_mdt_charges ORDER BY id";
    for (file, text, message, expected) in [
        ("a.csv", "Title,Code,Offense,Fine\nPeople,A1,Duel,500\n", "could be Title or Offense", "Duel|500|0|"),
        (
            "b b.csv",
            "Piracy;900;HUT\nMutiny;800;5\n",
            "2: \"900\", \"800\"",
            "Piracy|900|0|(months: HUT)\nMutiny|800|5|",
        ),
        ("c.csv", "Charge,Fine,Länge\nRaid,700,9\n", "No sentence was read", "Raid|700|9|"),
        (
            "d.json",
            r#"[{ "Charge": "Coup", "Fine": "$1,500", "Jail": "Life" }]"#,
            "--keep-words",
            "Coup|1500|0|(Jail: Life)",
        ),
    ] {
        server.write(&format!("data/{file}"), text);
        let output = server.expect(&format!("mdt_importcharges \"{file}\" --replace"), message);
        follow(&mut server, &output);
        assert_eq!(server.value(rows), expected, "{output}");
    }
    server.expect("mdt_importcharges Penal Code - Sheet1.csv", "Put double quotes around a name");
    server.expect("mdt_importcharges a.csv --columns title=Crime", "has no column \"Crime\"");
    for codes in [["Straße", "STRASSE"], ["A🚓", "A🚑"], ["Ａ1", "a1"]] {
        server.write("data/e.csv", format!("code,title\n{},One\n{},Two\n", codes[0], codes[1]));
        server.expect("mdt_importcharges e.csv", "row 3, column code: row 2 has the same code.");
    }
}

#[test]
fn an_export_of_more_charges_than_one_import_may_add_comes_in_again() {
    let mut server = Server::boot();
    server.sql(&format!(
        "INSERT INTO vx_mdt_charges (code, title, description) SELECT seq, seq, REPEAT('x', 450) FROM {}",
        crate::server::numbers(1, 5_000)
    ));
    let exported = server.run("mdt_exportcharges");
    assert_has(&follow(&mut server, &exported), "All 5230 charge(s)");
}
