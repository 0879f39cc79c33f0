//! The charges: those of `data/charges.json`, and those of the table.

use std::collections::HashSet;

use serde::Deserialize;
use serde_json::Value;

use crate::failure::{Outcome, fail};
use crate::host::{Host, wire};
use crate::rules::charges::Charge;
use crate::rules::schema::ColumnType;
use crate::rules::schema::tables::CHARGES;
use crate::sql::{Select, Sql, select, sql};
use crate::text::{GARBLED, excerpt, is_garbled, json, length, suggest};

const PATH: &str = "data/charges.json";
const KEYS: [&str; 7] = ["code", "title", "description", "category", "class", "fine", "months"];
const MAX_CHARGES: usize = 5_000;
const CHECKED_PER_TICK: usize = 60;
/// Charges in one statement.
const PAGE: usize = 250;
const READ_PAGE: usize = 60;

pub async fn defaults(host: &Host) -> Outcome<Vec<Charge>> {
    host.next_tick().await;
    let text = host.read_shipped_text(PATH).await?;
    host.next_tick().await;
    let entries: Vec<Value> = json::parse(PATH, &text, "a list of charges, as in [ { \"code\": \"PC-101\", ... } ]")?;
    if entries.len() > MAX_CHARGES {
        fail!("{PATH} has {} charges; the limit is {MAX_CHARGES}.", entries.len());
    }
    let (mut charges, mut codes) = (Vec::new(), HashSet::new());
    host.next_tick().await;
    for (index, entry) in entries.iter().map(Entry).enumerate() {
        host.pace(index, CHECKED_PER_TICK).await;
        let place = || {
            format!(
                "{PATH}, charge {} ({})",
                index + 1,
                excerpt(entry.loose_text("code").unwrap_or_default().trim(), 50)
            )
        };
        let charge = entry.read().map_err(|mistake| format!("{}: {mistake}", place()))?;
        if !codes.insert(charge.code.to_lowercase()) {
            fail!("{}: an earlier charge has the same code. Give each its own.", place());
        }
        charges.push(charge);
    }
    Ok(charges)
}

/// Every width and range is checked, since `INSERT IGNORE` would cut a value without a word.
struct Entry<'a>(&'a Value);

impl Entry<'_> {
    fn read(&self) -> Result<Charge, String> {
        if let Some((key, _)) = self.fields().find(|(key, _)| !KEYS.contains(&key.trim())) {
            return Err(format!("\"{}\" is not a key. {}", excerpt(key, 50), suggest(key, &KEYS)));
        }
        Ok(Charge {
            id: None,
            code: self.required_text("code")?,
            title: self.required_text("title")?,
            description: self.text("description")?,
            category: self.text("category")?,
            class: self.text("class")?,
            fine: self.number("fine")?,
            months: self.number("months")?,
            file_checksum: None,
        })
    }

    fn fields(&self) -> impl Iterator<Item = (&String, &Value)> {
        self.0.as_object().into_iter().flatten()
    }

    fn value(&self, name: &str) -> Value {
        self.fields().find(|(key, _)| key.trim() == name).map(|(_, value)| value.clone()).unwrap_or_default()
    }

    fn loose_text(&self, name: &str) -> Option<String> {
        wire::read::<Option<String>>(self.value(name)).ok().map(Option::unwrap_or_default)
    }

    fn text(&self, name: &str) -> Result<String, String> {
        let text = self.loose_text(name).ok_or_else(|| format!("\"{name}\" must be text in double quotes."))?;
        if is_garbled(&text) {
            return Err(format!("\"{name}\" {GARBLED}"));
        }
        match CHARGES.column(name).map(|column| column.kind) {
            Some(ColumnType::Varchar(width)) if length(text.trim()) > width => {
                Err(format!("\"{name}\" is too long. Shorten it to {width} characters."))
            }
            _ => Ok(text.trim().to_owned()),
        }
    }

    fn required_text(&self, name: &str) -> Result<String, String> {
        Some(self.text(name)?).filter(|text| !text.is_empty()).ok_or_else(|| format!("\"{name}\" is missing. Add it."))
    }

    fn number(&self, name: &str) -> Result<i64, String> {
        if self.loose_text(name).is_some_and(|text| text.trim().is_empty()) {
            return Ok(0);
        }
        let number = wire::read::<Option<i32>>(self.value(name)).ok().map(Option::unwrap_or_default);
        number
            .filter(|number| *number >= 0)
            .map(i64::from)
            .ok_or_else(|| format!("\"{name}\" must be a whole number, from 0 to {}.", i32::MAX))
    }
}

/// `rest` begins with a condition.
pub fn select(rest: &Sql) -> Select {
    select!(
        id: "id",
        code: "code",
        title: "title",
        description: "description",
        category: "category",
        class: "class",
        fine: "fine",
        months: "months",
        file_checksum: "file_checksum",
    )
    .from(sql!("vx_mdt_charges WHERE {}", rest))
}

#[derive(Deserialize)]
pub struct Category {
    pub name: String,
    pub count: i64,
}

/// In the order of their first charges.
pub async fn categories(host: &Host, page: &Sql) -> Outcome<Vec<Category>> {
    let source = sql!("vx_mdt_charges GROUP BY category ORDER BY MIN(id) {}", page);
    Ok(host.rows("categories", select!(name: "category", count: "COUNT(*)").from(source)).await?)
}

pub enum Filter {
    Code(String),
    Category(String),
    Words(String),
}

pub async fn matching(host: &Host, filter: &Filter, page: &Sql) -> Outcome<Vec<Charge>> {
    let condition = match filter {
        Filter::Code(code) => sql!("code = {}", code),
        Filter::Category(name) => sql!("category = {}", name),
        Filter::Words(words) => Sql::has_words(&sql!("CONCAT_WS(' ', code, title, description)"), words),
    };
    Ok(host.rows("charges", select(&sql!("{} ORDER BY id {}", condition, page))).await?)
}

pub async fn all(host: &Host) -> Outcome<Vec<Charge>> {
    let (mut charges, mut after) = (Vec::new(), Some(-1));
    while after.is_some() {
        let page: Vec<Charge> =
            host.rows("charges", select(&sql!("id > {} ORDER BY id LIMIT {}", after, READ_PAGE))).await?;
        after = page.get(READ_PAGE - 1).and_then(|last| last.id);
        charges.extend(page);
    }
    Ok(charges)
}

/// The database compares the codes, so that its collation decides as it would for the insert.
pub async fn missing<'a>(host: &Host, charges: &'a [Charge]) -> Outcome<Vec<&'a Charge>> {
    #[derive(Deserialize)]
    struct Present {
        places: String,
    }
    let mut missing = Vec::new();
    for page in charges.chunks(PAGE / 2) {
        // As one short row, well under the 1,024 bytes at which MySQL cuts such a list.
        let places = sql!("GROUP_CONCAT(DISTINCT FIELD(code, {}))", Sql::list(page.iter().map(|charge| &charge.code)));
        let present: Option<Present> =
            host.first("charges present", select!(places: places).from("vx_mdt_charges")).await?;
        let present: HashSet<usize> =
            present.iter().flat_map(|row| row.places.split(',')).filter_map(|place| place.parse().ok()).collect();
        missing.extend(page.iter().zip(1..).filter(|(_, place)| !present.contains(place)).map(|(charge, _)| charge));
    }
    Ok(missing)
}

/// Rows that lost their code get it back by their title, so that the penal code is not added a second time.
pub fn restore_codes(charges: &[&Charge]) -> Vec<Sql> {
    let restore_page = |page: &[&Charge]| {
        let cases = Sql::join(page.iter().map(|charge| sql!("WHEN {} THEN {}", charge.title, charge.code)), " ");
        sql!("UPDATE IGNORE vx_mdt_charges SET code = CASE title {} END WHERE code IS NULL", cases).strict()
    };
    charges.chunks(PAGE).map(restore_page).collect()
}

/// Give it only the missing ones: an ignored duplicate still spends an id.
pub async fn insert(host: &Host, charges: &[&Charge]) -> Vec<Sql> {
    let row = |charge: &&Charge| {
        let Charge { code, title, description, category, class, fine, months, .. } = charge;
        sql!(
            "({}, {}, {}, {}, {}, {}, {}, {})",
            code,
            title,
            description,
            category,
            class,
            fine,
            months,
            charge.checksum()
        )
    };
    let mut statements = Vec::new();
    for page in charges.chunks(CHECKED_PER_TICK) {
        let rows = Sql::list(page.iter().map(row));
        statements.push(
            sql!(
                "INSERT IGNORE INTO vx_mdt_charges (code, title, description, category, class, fine, months, \
                 file_checksum) VALUES {}",
                rows
            )
            .strict(),
        );
        host.next_tick().await;
    }
    statements
}
