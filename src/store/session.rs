//! Who we are to the database.

use serde::Deserialize;

use crate::failure::Outcome;
use crate::host::Host;
use crate::sql::{select, sql};
use crate::store::inspect;

#[derive(Deserialize)]
pub struct Session {
    pub version: String,
    pub lacks_autocommit: bool,
    pub database: String,
    pub account: String,
    pub mode: String,
}

pub async fn read(host: &Host) -> Outcome<Session> {
    let columns = inspect::server().and(select!(database: "DATABASE()", account: "CURRENT_USER()", mode: "@@sql_mode"));
    Ok(host.first("session", columns).await?.ok_or("The database did not describe itself. Try again.")?)
}

/// These lines can hold a password hash, so none may be printed.
pub async fn grants(host: &Host) -> Outcome<Vec<String>> {
    let rows = host.show("grants", sql!("SHOW GRANTS")).await?;
    Ok(rows.iter().flat_map(|row| row.texts().map(str::to_owned)).collect())
}
