//! With no MySQL 8 to run, its grammar judges the SQL that the end-to-end tests have made, which must hold every `sql!`
//! of the core. Cargo runs those tests first, so run the whole suite: `cargo xtask test`.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use sandbox::{checkout, core_sources, node_binary};

/// `tests/e2e/statements.rs` writes it.
const NOTED: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/statements.jsonl");

/// The shortest statement of each shape, since the parser is slow.
fn statements_of_the_tests() -> Vec<String> {
    let lines = std::fs::read_to_string(NOTED).expect("the end-to-end tests have run");
    let mut statements: Vec<String> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    statements.sort_by_key(String::len);
    let mut by_shape = BTreeMap::new();
    for statement in &statements {
        by_shape.entry(shape_of(statement)).or_insert(statement);
    }
    by_shape.into_values().cloned().collect()
}

/// Which three words follow each other. That is the same for statements that differ only in their values, and in how
/// many rows they list.
fn shape_of(statement: &str) -> BTreeSet<[&str; 3]> {
    fn blanked(word: &str) -> &str {
        let is_value = word.contains("X'") || word.trim_matches(['(', ')', ',', '-']).parse::<u64>().is_ok();
        if is_value { word.trim_start_matches(|letter| !matches!(letter, ')' | ',')) } else { word }
    }
    let words: Vec<_> = ["", ""].into_iter().chain(statement.split(' ').map(blanked)).collect();
    words.windows(3).map(|three| [three[0], three[1], three[2]]).collect()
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
    let parser = checkout().join("sandbox/node/parse-mysql8.js");
    let output = Command::new(node_binary()).arg(parser).arg(file.path()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn every_statement_parses_as_mysql_8() {
    let statements = statements_of_the_tests();
    let templates: Vec<_> = templates().into_iter().filter(|template| has_a_word(template)).collect();
    let unseen: Vec<_> = templates
        .iter()
        .filter(|template| !statements.iter().any(|statement| is_made_from(statement, template)))
        .collect();
    assert!(templates.len() > 100 && unseen.is_empty(), "no end-to-end test of the last run has made {unseen:#?}");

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
