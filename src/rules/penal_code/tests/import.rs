//! A file's text goes through the sheet's reader and the importer, as in `mdt_importcharges`.

use crate::rules::penal_code::columns::{Choices, Columns};
use crate::rules::penal_code::export::as_csv;
use crate::rules::penal_code::import::{ImportOptions, PlannedImport, StoredCode, plan};
use crate::rules::penal_code::rows::FileRows;
use crate::rules::penal_code::sheet::Sheet;
use crate::rules::penal_code::{Charge, Removal};
use crate::rules::schema::row::RowKind;
use crate::text::decode;

fn stored() -> Vec<Charge> {
    let charge = |(id, (code, title)): (i64, (&str, &str))| Charge {
        id: Some(id),
        code: code.into(),
        title: title.into(),
        description: "Old".into(),
        fine: 100,
        months: 1,
        ..Charge::default()
    };
    (1..).zip([("PC-1", "Theft"), ("C-001", "Arson")]).map(charge).collect()
}

fn open(text: &str, choices: &str) -> (Sheet, Columns) {
    let choices: Choices = choices.parse().unwrap();
    let sheet = Sheet::read(text, &choices.names());
    let columns = Columns::of(&sheet, &choices).unwrap();
    (sheet, columns)
}

fn read(text: &str, choices: &str, keeps_words: bool) -> FileRows {
    let (sheet, columns) = open(text, choices);
    FileRows::read(&sheet, &columns, keeps_words)
}

fn import_over(charges: Vec<Charge>, text: &str) -> PlannedImport {
    import_rows(charges, read(text, "", false), ImportOptions::default())
}

fn import_rows(
    charges: Vec<Charge>,
    FileRows { charges: rows, mistakes, .. }: FileRows,
    options: ImportOptions,
) -> PlannedImport {
    let removals = vec![Removal { id: 1, code: "PC-9".into() }];
    let mut planned = plan(StoredCode { charges, removals, free_charge_id: 50, free_removal_id: 50 }, &rows, options);
    planned.mistakes.splice(..0, mistakes);
    planned
}

fn import(text: &str) -> PlannedImport {
    import_over(stored(), text)
}

#[test]
fn a_sheet_is_read_however_it_was_saved() {
    for text in [
        "code,title,fine,months\nPC-1,Theft,1500,12",
        "Penal code of Los Santos;;\n\nCODE;Offense;Fine ($);Jail Time\n;;;\npc-1;Theft;1.500 €;12 months\n",
        "sep=,\nCharge,Amount,Time,Points\n\"Theft\",\"$1,500\",12.00,3",
        "Charge,Fine,Months\nTheft,\"$                                                            1,500.00\",12",
        "Label\tName\tjailtime\tFINE\n Theft \ttheft_1\t12 mo\t1 500",
        "Straftat;Bußgeld;Haftzeit\nTheft;1500;12",
        "Violation,Fine amount,Prison time,Parole time\nTheft,1500,12,3",
        "charge_name,Jail (min),Jail (max),maxFine\nTheft,1,12,1500",
        "# Our code\n\nSome, text.\n\n| Code | Charge | Fine | Jail |\n|---|:--|--:|---|\n| `PC-1` | **Theft** | $1,500 | 12 |\n\nThe end.",
    ] {
        let PlannedImport { added, updated, mistakes, .. } = import(text);
        assert_eq!(
            [added, updated, mistakes].concat(),
            ["PC-1 (Theft): fine 1500 (was 100), months 12 (was 1)"],
            "{text}"
        );
    }
}

#[test]
fn the_owner_names_columns_by_header_or_by_number() {
    for (text, choices) in [
        ("Was;Kosten;Punkte;Dauer\nTheft;1500;3;12", "title=was,fine=Kosten,months=4"),
        ("Was;Kosten;Punkte;Dauer\nTheft;1500;3;12", "title=1,fine=2,months=4"),
        ("Theft,Infraction,1500,12", "title=1,fine=3,months=4"),
        ("Title,Offense,Fine,Jail (minutes),Type\nTitle 1,Theft,1500,12,7", "title=Offense,months=4,class=none"),
    ] {
        let planned = import_rows(stored(), read(text, choices, false), ImportOptions::default());
        assert_eq!(planned.updated, ["PC-1 (Theft): fine 1500 (was 100), months 12 (was 1)"], "{text}");
    }
    assert!(["title", "titel=", "points=3", "fine=1,amount=2"].iter().all(|text| text.parse::<Choices>().is_err()));
}

#[test]
fn a_file_with_no_title_or_with_two_gets_a_guess() {
    for (text, expected) in [
        ("Title,Code,Offense\nTitle 1,A1,Theft\nTitle 1,A2,Arson", "title=Offense"),
        ("Title,Code,Offense\nPeople,A1,Theft", "title=Offense"),
        ("Name,Infraction,Fine\nTheft,yes,5\nArson,no,6", "title=Name"),
        ("Murder,Life,HUT\nArson,30,3000\nTheft,10,800", "title=1,months=2,fine=3"),
        ("Was;Dauer;Kosten\nTheft;12;1500\nArson;HUT;900", "title=Was,months=Dauer,fine=Kosten"),
        ("P.C. 1,Theft,Felony,12,$1500\nP.C. 2,Arson,Infraction,0,$900", "code=1,title=2,class=3,months=4,fine=5"),
    ] {
        let (sheet, columns) = open(text, "");
        assert_eq!(Choices::default().and(&sheet, &columns.guess_all(&sheet)).as_typed(), expected);
    }
}

#[test]
fn an_unread_column_of_numbers_may_be_a_penalty_that_is_missing() {
    for (text, expected) in [
        ("id,Charge,Fine,Stay\n7,Theft,500,12", "months=Stay"),
        ("Charge,Stay\nTheft,12", "months=Stay"),
        ("Charge,Jail,Cost to pay\nTheft,12,5", "fine=3"),
        ("Charge,Fine,Jail,Points\nTheft,500,12,3", ""),
        ("Charge,Fine,Notes\nTheft,500,None", ""),
    ] {
        let (sheet, columns) = open(text, "");
        assert_eq!(Choices::default().and(&sheet, &columns.guess_penalties(&sheet)).as_typed(), expected, "{text}");
    }
}

#[test]
fn words_in_place_of_a_number_can_be_kept_in_the_description_once() {
    let rows = || read("Charge,Fine,Jail\nTheft,500-2000,HUT", "", true);
    let mut charges = stored();
    let updated = import_rows(charges.clone(), rows(), ImportOptions::default()).updated;
    assert_eq!(
        updated,
        ["PC-1 (Theft): description Old (Fine: 500-2000) (Jail: HUT) (was Old), fine 0 (was 100), months 0 (was 1)"]
    );
    charges[0] =
        Charge { description: "Old (Fine: 500-2000) (Jail: HUT)".into(), fine: 0, months: 0, ..charges[0].clone() };
    assert!(import_rows(charges, rows(), ImportOptions::default()).updated.is_empty());
}

#[test]
fn no_row_is_lost_in_silence() {
    let sheet = "| Charge | Fine |\n|:-|:-|\n| A | 5 |\n";
    for (text, choices, charges, mistakes) in [
        ("A,Felony,5000\nB,Infraction,\nC,Misdemeanor,800".into(), "title=1,class=2,fine=3", 3, 0),
        ("B,Infraction,\nA,Felony,5000".into(), "title=1,class=2,fine=3", 2, 0),
        (format!("{sheet}\n| B | 6 |\n\n{}", sheet.replace('A', "C")), "", 3, 0),
        (format!("{sheet}\n{}", sheet.replace("Fine", "Fine (x1000)")), "", 1, 1),
    ] {
        let rows = read(&text, choices, false);
        assert_eq!((rows.charges.len(), rows.mistakes.len()), (charges, mistakes), "{text}");
    }
}

#[test]
fn a_long_title_can_be_kept_in_the_description_and_an_exact_repeat_is_skipped() {
    let text = format!("Charge,Fine\n{0},5\n{0},5", "x".repeat(101));
    assert!(read(&text, "", false).has_words);
    let rows = read(&text, "", true);
    assert_eq!((rows.skipped.len(), &rows.charges[0].words[..]), (1, &["x".repeat(101)][..]));
    assert_eq!(import_rows(Vec::new(), rows, ImportOptions::default()).added.len(), 1);
}

#[test]
fn headings_and_totals_are_skipped_and_a_charge_with_no_penalty_is_not() {
    for (header, skipped, kept) in [
        (
            "Code,Charge,Fine,Jail",
            "Title 1,Crimes against people,,\nSection 1,Crimes against people,,\nTraffic,,,\nTotal,,500,2\n,Total:,500,2\nCode,Charge,Fine,Jail",
            "A1,Jaywalking,,\nSection 2,Loitering,,\nTitle 1.01,Warning,,\n,Caution,,",
        ),
        (
            "Charge,Fine,Jail",
            "Total,500,2\nTOTAL (3 charges),9,2\nTitle 1,0,0\nCrimes against people,-,-\nTraffic offenses,,\nChapter IV: Theft,,\n== Drugs ==,0,0\n,0,0",
            "Verbal warning,,\nTotal loss,500,2\nLittering,$-,-\nDUI,0,0",
        ),
    ] {
        let rows = read(&format!("{header}\n{skipped}\n{kept}"), "", false);
        assert_eq!(
            (rows.skipped.len(), rows.charges.len()),
            (skipped.lines().count(), 4),
            "{:?} {:?}",
            rows.skipped,
            rows.mistakes
        );
    }
}

#[test]
fn a_code_with_another_title_keeps_nothing_in_a_replacement_and_otherwise_says_what_it_kept() {
    let rows = || read("Code,Charge,Fine\nPC-1,Murder,100", "", false);
    let replaced = import_rows(stored(), rows(), ImportOptions { replaces: true, ..ImportOptions::default() });
    assert_eq!(replaced.updated, ["PC-1 (Murder): title Murder (was Theft), description  (was Old), months 0 (was 1)"]);
    assert!(replaced.mixed.is_empty());
    let mixed = import_rows(stored(), rows(), ImportOptions::default()).mixed;
    assert_eq!(mixed, ["PC-1 (Murder) keeps the description, months of \"Theft\""]);
}

#[test]
fn a_no_break_space_makes_no_twin() {
    let charges = vec![Charge { title: "Petty theft".into(), ..stored().remove(0) }];
    let planned = import_over(charges, "title\nPetty\u{a0}theft");
    assert!(planned.added.is_empty() && planned.updated.is_empty());
}

#[test]
fn what_is_not_certain_is_listed_with_its_row_and_column() {
    for (rows, expected) in [
        ("A,B,500-2000,1", "row 2, column Fine: \"500-2000\" is not one whole number"),
        ("\n\nA,\"B\nC\",1,1\nD,E,1,Life", "row 5, column Months: \"Life\""),
        ("A,B,-5,1", "row 2, column Fine"),
        ("A,B,1,2 years", "row 2, column Months"),
        ("A,B,1,1\na,C,1,1", "row 3, column code: row 2 has the same code."),
        (",B,1,1\n,b,2,2", "row 3, column title: row 2 has the same title."),
        ("A,,1,1", "row 2, column \"title\" is missing."),
        (&format!("A,{},1,1", "x".repeat(101)), "row 2, column \"title\" is too long."),
        ("A,B,$1,500,1", "row 2 has more cells than the header."),
        ("A,B,$1,500,", "row 2 has a fine that its comma has cut in two."),
        ("A,B,1,500,\nC,D,500,120", "row 2 has a fine that"),
        ("A,B,$1,500", "row 2 has a fine that"),
        ("A,B,1,500\nC,D,$50,120", "row 2 has a fine that"),
        ("A,B,250,000", "row 2 has a fine that"),
        ("PC-7,,,", "row 2, column \"title\" is missing."),
        ("A,\"B,1,1\nC,D,1,1", "row 2 has a double quote that is never closed."),
        ("A,\"B,1,1\nC,D,1,1\nE,16\",1,1", "row 2 has a double quote that is closed only in a later row."),
    ] {
        let mistakes = import(&format!("Code,Title,Fine,Months\n{rows}")).mistakes;
        assert!(matches!(&mistakes[..], [only] if only.starts_with(expected)), "{rows}: {mistakes:?}");
    }
}

#[test]
fn a_row_matches_by_code_or_else_by_title_and_gets_a_free_code_if_it_has_none() {
    let planned = import("code,title\nX-1,Theft\n,Piracy\nC-002,Fraud\nPC-9,Arson\nC-001,Fire");
    assert_eq!(planned.updated, ["X-1 (Theft): code X-1 (was PC-1)", "C-001 (Fire): title Fire (was Arson)"]);
    assert_eq!(
        planned.added,
        ["C-003 (Piracy)", "C-002 (Fraud)", "PC-9 (Arson)"].map(|name| format!("{name}: fine 0, months 0"))
    );
    let removals = planned.plan.of_kind(RowKind::RemovedCharge).map(|edit| (edit.id, edit.after.is_some()));
    assert_eq!(removals.collect::<Vec<_>>(), [(50, true), (1, false)]);
}

#[test]
fn a_header_with_another_unit_is_a_mistake() {
    for (name, expected) in [
        ("Jail (years)", 1),
        ("Time (days)", 1),
        ("Fine ($k)", 1),
        ("Fine (x1000)", 1),
        ("Fine x1000", 1),
        ("Fine ($1k)", 1),
        ("Fine (max 10000)", 0),
        ("Jail (min)", 1),
        ("Jail (max)", 0),
        ("Jail (in months)", 0),
        ("Fine (€)", 0),
        ("Class (a)", 0),
    ] {
        assert_eq!(read(&format!("title,{name}"), "", false).mistakes.len(), expected, "{name}");
    }
}

#[test]
fn a_code_that_gets_another_charges_title_gets_the_rest_of_that_charge_too() {
    let mut charges = stored();
    charges[1].description = "Fire".into();
    let planned = import_over(charges, "code,title\nPC-1,Arson");
    assert_eq!(planned.updated, ["PC-1 (Arson): title Arson (was Theft), description Fire (was Old)"]);
    assert_eq!(planned.twin_titles, ["Arson"]);
}

#[test]
fn an_export_guards_the_codes_that_a_spreadsheet_would_rewrite() {
    for (code, is_guarded) in
        [("1.10", true), ("007", true), ("3-1", true), ("1E5", true), ("DEC-1", true), ("101", false), ("PC-1", false)]
    {
        assert_eq!(as_csv(&[Charge { code: code.into(), ..Charge::default() }]).contains('\''), is_guarded, "{code}");
    }
}

#[test]
fn an_export_has_no_formula_and_importing_it_changes_nothing() {
    let texts = ["=1+1", "+1", "-1", "@SUM(A1)", "'=x", "'tis", " =padded ", "a,\"b\";c", "two\r\nlines", "Ж🚓", "007"];
    let charge = |(id, text): (i64, &str)| Charge {
        id: Some(id),
        code: text.into(),
        title: text.into(),
        description: text.into(),
        ..Charge::default()
    };
    let charges: Vec<_> = (1..)
        .zip(texts)
        .map(charge)
        .filter(|charge| charge.code != "two\r\nlines")
        .chain([Charge { code: "L".into(), ..charge((99, texts[8])) }])
        .collect();
    let text = as_csv(&charges);
    let cells: Vec<_> = csv::Reader::from_reader(text.as_bytes()).records().flatten().collect();
    assert!(
        cells.len() == texts.len() && cells.iter().flatten().all(|cell| !cell.trim().starts_with(['=', '+', '-', '@'])),
        "{text}"
    );
    let planned = import_over(charges, &decode(text.as_bytes()).text);
    assert!(planned.kept == 0 && planned.plan.edits.is_empty() && planned.mistakes.is_empty(), "{:?}", planned.updated);
}

#[test]
fn any_charges_are_exported_and_imported_again_unchanged_with_no_formula_under_any_separator() {
    let pieces = [
        ",",
        ",",
        ";",
        "\t",
        "|",
        "\n",
        "\r\n",
        "\"",
        "'",
        "=",
        "+",
        "-",
        "@",
        " ",
        "\u{a0}",
        "1",
        "500",
        "000",
        "E5",
        ".",
        "$",
        "é",
        "🚓",
        "Total",
        "Title 1",
        "fine",
        "a",
        "---",
        "\n|---|\n",
    ];
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..1_500 {
        let mut text = |most| {
            (0..random.usize(1..=most)).map(|_| random.choice(pieces).unwrap()).collect::<String>().trim().to_owned()
        };
        let [code, title, description, category, class] = [2, 3, 16, 2, 2].map(&mut text);
        let [fine, months] = [(); 2].map(|()| random.choice([0, 1, 120, 500, 1500]).unwrap());
        let charge =
            Charge { id: Some(1), code, title, description, category, class, fine, months, file_checksum: None };
        if charge.check().is_err() {
            continue;
        }
        let export = as_csv(std::slice::from_ref(&charge));
        for separator in *b",;\t|" {
            let mut reader =
                csv::ReaderBuilder::new().delimiter(separator).flexible(true).from_reader(export.as_bytes());
            let cells: Vec<_> = reader.records().flatten().collect();
            assert!(cells.iter().flatten().all(|cell| !cell.trim().starts_with(['=', '+', '-', '@'])), "{export}");
        }
        let text = decode(export.as_bytes()).text;
        let again = import_over(vec![charge.clone()], &text);
        let is_unchanged = again.kept == 0 && again.plan.edits.is_empty() && again.mistakes.is_empty();
        assert!(is_unchanged, "{export}{:?} {:?}", again.updated, again.mistakes);
        assert_eq!(import_over(Vec::new(), &text).added.len(), 1, "{export}");
    }
}

#[test]
fn no_text_makes_the_reader_panic() {
    let pieces = ["title", "fine", ",", ";", "\t", "\"", "\n", "'", "1", ".", "é", "€", "-", " "];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2_000 {
        let junk: String = (0..20).map(|_| random.choice(pieces).unwrap()).collect();
        let planned = import(&format!("title,fine,months\n{junk}"));
        let (sheet, columns) = open(&junk, "");
        assert!(Columns::of(&sheet, &Choices::default().and(&sheet, &columns.guess_all(&sheet))).is_ok(), "{junk}");
        assert!(planned.added.len() <= junk.lines().count(), "{junk}");
    }
}
