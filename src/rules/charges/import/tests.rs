//! A file's text goes through the sheet's reader and the importer, as in `mdt_importcharges`.

use super::Importer;
use crate::rules::charges::sheet::{Sheet, header_line, lines};
use crate::rules::charges::{Charge, Removal};
use crate::rules::row::RowKind;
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

fn import_over(charges: Vec<Charge>, text: &str) -> Importer {
    let (rows, mistakes): (Vec<_>, Vec<_>) = Sheet::open(text).unwrap().partition(Result::is_ok);
    let rows: Vec<_> = rows.into_iter().flatten().collect();
    let mut importer = Importer::new(&rows, false, 50, 50);
    importer.mistakes.extend(mistakes.into_iter().filter_map(Result::err).flatten());
    for charge in charges.into_iter().rev() {
        importer.add_stored(charge);
    }
    importer.add_removal(Removal { id: 1, code: "PC-9".into() });
    for row in &rows {
        importer.import(row);
    }
    importer
}

fn import(text: &str) -> Importer {
    import_over(stored(), text)
}

#[test]
fn a_sheet_is_read_however_it_was_saved() {
    for text in [
        "code,title,fine,months\nPC-1,Theft,1500,12",
        "Penal code of Los Santos;;\n\nCODE;Offense;Fine ($);Jail Time\n;;;\npc-1;Theft;1.500 €;12 months\n",
        "sep=,\nCharge,Amount,Time,Points\n\"Theft\",\"$1,500\",12.00,3",
        "Label\tName\tjailtime\tFINE\n Theft \ttheft_1\t12 mo\t1 500",
    ] {
        let Importer { added, updated, mistakes, .. } = import(text);
        assert_eq!(
            [added, updated, mistakes].concat(),
            ["PC-1 (Theft): fine 1500 (was 100), months 12 (was 1)"],
            "{text}"
        );
    }
    let mut sheet = Sheet::open("title,Points,,Notes,\nA,1,,,x").unwrap();
    assert!(sheet.all(|row| row.is_ok()));
    assert_eq!(sheet.extra_columns(), ["Points", "Notes", "column 5 (no name)"]);
    assert!(["", "a,b\n1,2", "code,fine\nA,1"].into_iter().all(|text| Sheet::open(text).is_none()));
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
        (",Crimes against people,,", "row 2 has only one cell."),
        ("A,\"B,1,1\nC,D,1,1", "row 2 has a double quote that is never closed."),
        ("A,\"B,1,1\nC,D,1,1\nE,16\",1,1", "row 2 has a double quote that is closed only in a later row."),
    ] {
        let mistakes = import(&format!("Code,Title,Fine,Months\n{rows}")).mistakes;
        assert!(matches!(&mistakes[..], [only] if only.starts_with(expected)), "{rows}: {mistakes:?}");
    }
}

#[test]
fn a_row_matches_by_code_or_else_by_title_and_gets_a_free_code_if_it_has_none() {
    let importer = import("code,title\nX-1,Theft\n,Piracy\nC-002,Fraud\nPC-9,Arson\nC-001,Fire");
    assert_eq!(importer.updated, ["X-1 (Theft): code X-1 (was PC-1)", "C-001 (Fire): title Fire (was Arson)"]);
    assert_eq!(
        importer.added,
        ["C-003 (Piracy)", "C-002 (Fraud)", "PC-9 (Arson)"].map(|name| format!("{name}: fine 0, months 0"))
    );
    let removals = importer.plan.of_kind(RowKind::RemovedCharge).map(|edit| (edit.id, edit.after.is_some()));
    assert_eq!(removals.collect::<Vec<_>>(), [(50, true), (1, false)]);
}

#[test]
fn a_header_with_another_unit_is_a_mistake() {
    for (name, expected) in [
        ("Jail (years)", 1),
        ("Time (days)", 1),
        ("Fine ($k)", 1),
        ("Jail (in months)", 0),
        ("Fine (€)", 0),
        ("Class (a)", 0),
    ] {
        assert_eq!(Sheet::open(&format!("title,{name}")).unwrap().unit_mistakes().len(), expected, "{name}");
    }
}

#[test]
fn a_code_that_gets_another_charges_title_gets_the_rest_of_that_charge_too() {
    let mut charges = stored();
    charges[1].description = "Fire".into();
    let mut importer = import_over(charges, "code,title\nPC-1,Arson");
    assert_eq!(importer.updated, ["PC-1 (Arson): title Arson (was Theft), description Fire (was Old)"]);
    for charge in importer.take_unmatched() {
        importer.keep(&charge);
    }
    assert_eq!(importer.twin_titles, ["Arson"]);
}

#[test]
fn an_export_guards_the_codes_that_a_spreadsheet_would_rewrite() {
    for (code, is_guarded) in [("1.10", true), ("007", true), ("3-1", true), ("101", false), ("PC-1", false)] {
        assert_eq!(lines(&[Charge { code: code.into(), ..Charge::default() }]).contains('\''), is_guarded, "{code}");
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
    let text = header_line() + &lines(&charges);
    let cells: Vec<_> = csv::Reader::from_reader(text.as_bytes()).records().flatten().collect();
    assert!(
        cells.len() == texts.len() && cells.iter().flatten().all(|cell| !cell.trim().starts_with(['=', '+', '-', '@'])),
        "{text}"
    );
    let mut importer = import_over(charges, &decode(text.as_bytes()).text);
    assert!(
        importer.take_unmatched().is_empty() && importer.plan.edits.is_empty() && importer.mistakes.is_empty(),
        "{:?}",
        importer.updated
    );
}

#[test]
fn no_text_makes_the_reader_panic() {
    let pieces = ["title", "fine", ",", ";", "\t", "\"", "\n", "'", "1", ".", "é", "€", "-", " "];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2_000 {
        let junk: String = (0..20).map(|_| random.choice(pieces).unwrap()).collect();
        let importer = import(&format!("title,fine,months\n{junk}"));
        assert!(importer.added.len() <= junk.lines().count(), "{junk}");
    }
}
