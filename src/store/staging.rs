//! A transaction crosses to oxmysql in one piece, and thousands of new records in it would hold the server's thread. So
//! they go ahead, a page at a time, to a table that nothing else reads, and the transaction copies them from there.

use crate::failure::{Failure, Outcome};
use crate::host::{Host, WRITE_DEADLINE};
use crate::rules::edit::RowKind;
use crate::sql::{Name, Sql, sql};

/// Fewer than this go in the transaction itself.
pub const PAGE: usize = 100;

/// ESX deletes rows by any column named `identifier`.
fn staged_columns() -> Sql {
    let staged = |column| Name::fixed(if column == "identifier" { "character_id" } else { column });
    Sql::list(RowKind::Staff.columns().map(staged))
}

/// Each of `rows` is an id and the values of a staff record. Gives the statements that make them records.
pub async fn stage(host: &Host, mut rows: impl ExactSizeIterator<Item = Sql>) -> Outcome<Vec<Sql>> {
    let (batch, count) = (host.token(), rows.len());
    // What a change that failed has left.
    let mut tidy = Some(sql!("DELETE FROM vx_mdt_staging WHERE created_at < NOW() - INTERVAL 1 HOUR"));
    while rows.len() > 0 {
        let values = Sql::list(rows.by_ref().take(PAGE).map(|row| sql!("({}, {})", batch, row)));
        let insert = sql!("INSERT INTO vx_mdt_staging (batch, staff_id, {}) VALUES {}", staged_columns(), values);
        let statements = tidy.take().into_iter().chain([insert]).map(Sql::strict).collect();
        host.transaction("staging", statements, WRITE_DEADLINE).await.map_err(|error| {
            Failure::of_database(
                format!("Database error: {}. Nothing was changed. {}", error.reason, error.advice()),
                error.problem,
            )
        })?;
    }
    let of_batch = sql!("FROM vx_mdt_staging WHERE batch = {}", batch);
    let columns = Sql::list(RowKind::Staff.columns().map(Name::fixed));
    Ok(vec![
        sql!("INSERT INTO vx_mdt_staff (id, {}) SELECT staff_id, {} {}", columns, staged_columns(), of_batch).strict(),
        Sql::require(&sql!("ROW_COUNT() = {}", count)),
        sql!("DELETE {}", of_batch).strict(),
    ])
}
