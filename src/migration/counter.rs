//! The id that a table gives next.

use crate::failure::Outcome;
use crate::host::Host;
use crate::sql::{Name, sql};

/// For MySQL, whose `information_schema` repeats an old figure for a day. 1 where the definition shows none.
pub async fn read(host: &Host, table: &'static str) -> Outcome<i64> {
    let row = host.query_row("table counter", sql!("SHOW CREATE TABLE {}", Name::fixed(table))).await?;
    Ok(row["Create Table"].as_str().and_then(counter_in).unwrap_or(1))
}

fn counter_in(definition: &str) -> Option<i64> {
    let options = definition.lines().find(|line| line.starts_with(')'))?;
    let mut words = options.split(' ').take_while(|word| !word.starts_with("COMMENT="));
    words.find_map(|word| word.strip_prefix("AUTO_INCREMENT="))?.parse().ok()
}
