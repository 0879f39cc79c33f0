//! The table of charges.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use serde::Deserialize;

use crate::failure::{DatabaseProblem, Outcome};
use crate::host::Host;
use crate::rules::Charge;
use crate::rules::penal_code::Removal;
use crate::rules::schema::Table;
use crate::rules::schema::row::JournalledRow;
use crate::rules::schema::tables::{CHARGES, REMOVED_CHARGES};
use crate::sql::{Sql, select, sql};
use crate::store::{Checksums, rows};

/// `absent_from` gets the places of the stored codes from one `GROUP_CONCAT`, which MySQL cuts at 1,024 bytes. This
/// many places fit.
const CHARGES_PER_STATEMENT: usize = 250;
const MAX_CATEGORIES: usize = 200;

#[derive(Deserialize)]
pub struct Category {
    pub name: String,
    pub count: i64,
}

/// The first categories, in the order of their first charges.
pub async fn categories(host: &Host) -> Outcome<Vec<Category>> {
    let source = sql!("vx_mdt_charges GROUP BY category ORDER BY MIN(id) LIMIT {MAX_CATEGORIES}");
    Ok(host.rows("categories", select!(name: "category", count: "COUNT(*)").from(source)).await?)
}

pub enum Filter {
    All,
    Code(String),
    Category(String),
    Words(String),
}

impl Filter {
    fn condition(&self) -> Sql {
        match self {
            Self::All => sql!("TRUE"),
            Self::Code(code) => sql!("code = {code}"),
            Self::Category(name) => sql!("category = {name}"),
            Self::Words(words) => Sql::has_words(&sql!("CONCAT_WS('|', code, title, description)"), words),
        }
    }
}

pub async fn count(host: &Host, filter: &Filter) -> Outcome<usize> {
    Ok(host
        .value("charge count", sql!("(SELECT COUNT(*) FROM vx_mdt_charges WHERE {})", filter.condition()))
        .await?
        .unwrap_or(0))
}

/// For each of these codes that the database holds equal to another, one spelling that stands for them all. It takes
/// `ß` for `ss`, and one emoji for any other.
pub async fn equal_codes(host: &Host, mut codes: Vec<&str>) -> Outcome<HashMap<String, String>> {
    #[derive(Deserialize)]
    struct Weighed {
        place: usize,
        weight: String,
    }
    if codes.iter().all(|code| code.bytes().all(|byte| matches!(byte, b' '..=b'~'))) {
        return Ok(HashMap::new());
    }
    // A plain spelling comes first, so that it stands for the others.
    codes.sort_by_key(|code| (!code.is_ascii(), *code));
    codes.dedup();
    let mut spellings = HashMap::new();
    let mut equal = HashMap::new();
    for page in codes.chunks(CHARGES_PER_STATEMENT) {
        let weigh = |(place, code): (usize, &&str)| {
            sql!("SELECT {place} AS n, HEX(WEIGHT_STRING({code} COLLATE utf8mb4_unicode_ci)) AS w")
        };
        let source = sql!("({}) AS codes", Sql::join(page.iter().enumerate().map(weigh), " UNION ALL "));
        for Weighed { place, weight } in
            host.rows("code weights", select!(place: "n", weight: "w").from(source)).await?
        {
            if let Some(code) = page.get(place) {
                equal.insert((*code).to_owned(), (*spellings.entry(weight).or_insert(*code)).to_owned());
            }
        }
    }
    Ok(equal)
}

pub async fn matching(host: &Host, filter: &Filter, wanted: Range<usize>) -> Outcome<Vec<Charge>> {
    Ok(host
        .rows("charges", rows::matching(&CHARGES, &sql!("{} ORDER BY id {}", filter.condition(), Sql::limit(wanted))))
        .await?)
}

pub async fn all(host: &Host) -> Outcome<Vec<Charge>> {
    Ok(host.pages("charges", rows::matching(&CHARGES, &sql!("TRUE")), "id").all().await?)
}

/// Those of `charges` that the table lacks, and that were not removed on purpose.
pub async fn missing<'a>(host: &Host, charges: &'a [Charge]) -> Outcome<Vec<&'a Charge>> {
    let absent = absent_from(host, &CHARGES, &Vec::from_iter(charges)).await?;
    match absent_from(host, &REMOVED_CHARGES, &absent).await {
        // Before the migration that makes that table, nothing has been removed.
        Err(failure) if failure.is_any(&[DatabaseProblem::Schema]) => Ok(absent),
        missing => missing,
    }
}

/// The database compares the codes, as it would for the insert.
async fn absent_from<'a>(host: &Host, table: &Table, charges: &[&'a Charge]) -> Outcome<Vec<&'a Charge>> {
    let mut missing = Vec::new();
    for page in charges.chunks(CHARGES_PER_STATEMENT) {
        let codes = Sql::list(page.iter().map(|charge| &charge.code));
        let places = sql!("(SELECT GROUP_CONCAT(DISTINCT FIELD(code, {codes})) FROM {table})");
        let places: String = host.value("charges present", places).await?.unwrap_or_default();
        let present: HashSet<usize> = places.split(',').filter_map(|place| place.parse().ok()).collect();
        missing.extend(page.iter().zip(1..).filter(|(_, place)| !present.contains(place)).map(|(charge, _)| *charge));
    }
    Ok(missing)
}

/// Gives rows that lost their code that of the charge with their title, so that the charges are not added again.
pub fn restore_codes(charges: &[&Charge]) -> Vec<Sql> {
    let restore_page = |page: &[&Charge]| {
        let cases = Sql::join(page.iter().map(|charge| sql!("WHEN {} THEN {}", charge.title, charge.code)), " ");
        sql!("UPDATE IGNORE vx_mdt_charges SET code = CASE title {cases} END WHERE code IS NULL").strict()
    };
    charges.chunks(CHARGES_PER_STATEMENT).map(restore_page).collect()
}

/// Adds charges from the file. Pass only the missing ones, since an ignored duplicate still uses up an id.
pub fn insert(charges: &[&Charge]) -> Vec<Sql> {
    let row = |charge: &&Charge| {
        let values = Charge { file_checksum: Some(charge.checksum()), ..(*charge).clone() }.values();
        sql!("({})", Sql::list(CHARGES.value_columns().map(|column| values.get(column))))
    };
    let insert_page = |page: &[&Charge]| {
        let columns = Sql::list(CHARGES.value_columns());
        let rows = Sql::list(page.iter().map(row));
        sql!("INSERT IGNORE INTO vx_mdt_charges ({columns}) VALUES {rows}").strict()
    };
    charges.chunks(CHARGES_PER_STATEMENT).map(insert_page).collect()
}

/// Reads every charge and every removal, for a change that depends on them all.
pub async fn read_checked(host: &Host, checksums: &mut Checksums) -> Outcome<(Vec<Charge>, Vec<Removal>)> {
    let [charges, removals] = [&CHARGES, &REMOVED_CHARGES].map(|table| rows::matching(table, &sql!("TRUE")));
    Ok((checksums.read(host, "charges", charges, "id").await?, checksums.read(host, "removals", removals, "id").await?))
}
