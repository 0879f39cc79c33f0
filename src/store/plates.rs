//! Our own table of flagged plates.

use std::ops::Range;

use crate::failure::Outcome;
use crate::host::Host;
use crate::rules::plates::{FlaggedPlate, plate_key};
use crate::rules::schema::tables::PLATES;
use crate::sql::{Select, Sql, sql};
use crate::store::rows;

pub fn among(plates: &[&str]) -> Select {
    rows::matching(&PLATES, &sql!("plate IN ({})", Sql::list(plates.iter().map(|plate| plate_key(plate)))))
}

/// The flags of those of these plates that have one.
pub async fn flags_of(host: &Host, plates: &[&str]) -> Outcome<Vec<FlaggedPlate>> {
    if plates.is_empty() { Ok(Vec::new()) } else { Ok(host.rows("plate flags", among(plates)).await?) }
}

pub async fn count(host: &Host) -> Outcome<usize> {
    Ok(host.value("flag count", sql!("(SELECT COUNT(*) FROM vx_mdt_plates)")).await?.unwrap_or(0))
}

/// Some of the flagged plates, the newest first.
pub async fn page(host: &Host, wanted: Range<usize>) -> Outcome<Vec<FlaggedPlate>> {
    Ok(host
        .rows("flagged plates", rows::matching(&PLATES, &sql!("TRUE ORDER BY id DESC {}", Sql::limit(wanted))))
        .await?)
}
