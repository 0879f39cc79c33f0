//! Reads charges from JSON, such as the default ones in `data/charges.json`.

use std::collections::HashSet;

use serde::Deserialize;
use serde::de::{Deserializer, Error};
use serde_json::{Map, Value};

use crate::failure::{Outcome, fail};
use crate::host::Host;
use crate::host::wire::{self, Complaint, Mismatch};
use crate::rules::Charge;
use crate::rules::penal_code::headers::{COLUMNS, meaning, name_of, other_unit};
use crate::rules::penal_code::sheet::{Sheet, SheetRow};
use crate::text::json::{self, Entries};
use crate::text::{excerpt, nearest, same_ignoring_case};

pub const PATH: &str = "data/charges.json";
pub const MAX_CHARGES: usize = 5_000;
pub const MAX_MEGABYTES: i32 = 2;
const MAX_KEYS: usize = 100;
const SHAPE: &str = "a list of charges, as in [ { \"code\": \"PC-101\", ... } ]";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FileCharge {
    code: FileText,
    title: FileText,
    description: FileText,
    category: FileText,
    class: FileText,
    fine: Amount,
    months: Amount,
}

/// Trimmed text, which is empty if it is left out.
struct FileText(String);

/// A whole number, which is 0 if it is left out or empty.
struct Amount(i64);

impl<'de> Deserialize<'de> for FileText {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text =
            Option::<String>::deserialize(deserializer).map_err(|_| D::Error::custom("text in double quotes"))?;
        Ok(Self(text.unwrap_or_default().trim().to_owned()))
    }
}

impl<'de> Deserialize<'de> for Amount {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let digits = FileText::deserialize(deserializer).ok();
        let amount =
            digits.and_then(|FileText(digits)| if digits.is_empty() { Some(0) } else { digits.parse::<i32>().ok() });
        let amount = amount.filter(|amount| *amount >= 0).map(|amount| Self(amount.into()));
        amount.ok_or_else(|| D::Error::custom(format_args!("a whole number, from 0 to {}", i32::MAX)))
    }
}

pub async fn read(host: &'static Host) -> Outcome<Vec<Charge>> {
    let text = host.read_shipped_text(PATH).await?;
    parse(PATH, &text)
}

/// Gives all charges, or the first mistake.
pub fn parse(path: &str, text: &str) -> Outcome<Vec<Charge>> {
    let entries: Vec<Map<String, Value>> = json::parse(path, text, SHAPE)?;
    if entries.len() > MAX_CHARGES {
        fail!("{path} has {} charges; the limit is {MAX_CHARGES}.", entries.len());
    }
    let mut codes = HashSet::new();
    let mut charges = Vec::new();
    for (entry, number) in entries.into_iter().zip(1..) {
        let entry = with_our_keys(&entry);
        let code = wire::read(entry["code"].clone()).map(|FileText(code)| code).unwrap_or_default();
        let place = || format!("{path}, charge {number} ({})", excerpt(&code, 50));
        let charge = read_charge(entry).map_err(|mistake| format!("{}: {mistake}", place()))?;
        if !codes.insert(code.to_lowercase()) {
            fail!("{}: an earlier charge has the same code. Give each its own.", place());
        }
        charges.push(charge);
    }
    Ok(charges)
}

/// Renames a key such as `Offense`, unless that would hide another.
fn with_our_keys(entry: &Map<String, Value>) -> Value {
    let mut renamed = Map::new();
    for (key, value) in entry {
        let is_ours = COLUMNS.map(name_of).contains(&key.as_str());
        let column = if is_ours { None } else { meaning(key).map(|(column, _)| column) };
        let ours = column.filter(|column| other_unit(key, *column, false).is_none()).map(name_of);
        let free = ours.filter(|ours| !entry.contains_key(*ours) && !renamed.contains_key(*ours));
        renamed.insert(free.unwrap_or(key.trim()).to_owned(), value.clone());
    }
    renamed.into()
}

/// Reads anybody's list of charges, with a column for each key.
pub fn parse_sheet(path: &str, text: &str) -> Outcome<Sheet> {
    let entries: Vec<Entries> = json::parse(path, text, SHAPE)?;
    let mut sheet = Sheet { is_complete: true, ..Sheet::default() };
    for (Entries(entry), number) in entries.into_iter().zip(1..) {
        let mut row = SheetRow { place: format!("charge {number}"), ..SheetRow::default() };
        for (key, value) in entry {
            let index =
                sheet.header.iter().position(|name| same_ignoring_case(name, key.trim())).unwrap_or_else(|| {
                    sheet.header.push(key.trim().to_owned());
                    sheet.header.len() - 1
                });
            if index >= MAX_KEYS {
                fail!("{path} has more than {MAX_KEYS} different keys. It should hold {SHAPE}.");
            }
            row.cells.resize(row.cells.len().max(index + 1), String::new());
            row.cells[index] = match value {
                Value::String(text) => text.trim().to_owned(),
                Value::Null => String::new(),
                Value::Bool(_) | Value::Number(_) | Value::Array(_) | Value::Object(_) => value.to_string(),
            };
        }
        sheet.rows.push(row);
    }
    // A key that is nearly one that other charges have is a slip.
    for (index, key) in sheet.header.iter().enumerate().filter(|(_, key)| meaning(key).is_none()) {
        let mut rows = sheet.rows.iter().filter(|row| !row.cell(index).is_empty());
        if let Some(row) = rows.next()
            && let Some(meant) = nearest(key, COLUMNS.map(name_of))
            && let Some(place) = sheet.header.iter().position(|name| same_ignoring_case(name, meant))
            && row.cell(place).is_empty()
        {
            fail!("{path}, {}: \"{key}\" is not a key. Did you mean {meant}?", row.place);
        }
    }
    Ok(sheet)
}

fn read_charge(entry: Value) -> Result<Charge, String> {
    let FileCharge { code, title, description, category, class, fine, months } =
        wire::read(entry).map_err(|Mismatch { path, complaint }| match complaint {
            Complaint::UnknownKey { suggestion } => format!("\"{}\" is not a key. {suggestion}", path.concat()),
            Complaint::MustBe(_) | Complaint::Missing => format!("\"{}\" {complaint}", path.concat()),
        })?;
    let [code, title, description, category, class] = [code, title, description, category, class].map(|text| text.0);
    let charge = Charge {
        id: None,
        code,
        title,
        description,
        category,
        class,
        fine: fine.0,
        months: months.0,
        file_checksum: None,
    };
    charge.check().map(|()| charge)
}

#[cfg(test)]
mod tests;
