//! oxmysql unpacks a transaction in one stretch, and the text of thousands of charges would hold the server's thread
//! for several ticks. So that text goes ahead, a page at a time, to a table that nothing else reads. The transaction
//! copies it from there, and so still saves all of the change or none.

use crate::failure::{Outcome, Saved};
use crate::host::{Host, WRITE_DEADLINE_MS};
use crate::rules::Edit;
use crate::rules::schema::tables::CHARGES;
use crate::sql::{Sql, sql};

/// Up to this many charges travel in the transaction itself.
pub const CHARGES_PER_PAGE: usize = 250;

/// Sends charges as they are to be, and gives the statements that write them to their own table.
pub async fn send_ahead(host: &Host, edits: &[&Edit]) -> Outcome<Vec<Sql>> {
    let (batch, columns) = (host.token(), Sql::list(CHARGES.value_columns()));
    let row = |edit: &&Edit| {
        let values = CHARGES.value_columns().map(|column| edit.get(column).map(Sql::short_text));
        sql!("({}, {}, {}, {})", Sql::short_text(&batch), edit.id, edit.before.is_none(), Sql::list(values))
    };
    // A change that failed has left its rows here.
    let mut tidy = Some(sql!("DELETE FROM vx_mdt_incoming_charges WHERE created_at < NOW() - INTERVAL 1 HOUR"));
    for page in edits.chunks(CHARGES_PER_PAGE) {
        let rows = Sql::list(page.iter().map(row));
        let insert = sql!("INSERT INTO vx_mdt_incoming_charges (batch, charge_id, is_new, {columns}) VALUES {rows}");
        let statements = tidy.take().into_iter().chain([insert]).map(Sql::strict).collect();
        host.transaction("incoming charges", statements, WRITE_DEADLINE_MS).await.map_err(|mut error| {
            error.saved = Some(Saved::No);
            error
        })?;
    }
    let sent = sql!("vx_mdt_incoming_charges WHERE batch = {batch}");
    let copies = Sql::list(CHARGES.value_columns().map(|column| sql!("c.{column} = i.{column}")));
    Ok(vec![
        Sql::require(&sql!("(SELECT COUNT(*) FROM {sent}) = {}", edits.len())),
        sql!(
            "UPDATE vx_mdt_charges c JOIN vx_mdt_incoming_charges i ON i.charge_id = c.id SET {copies} WHERE i.batch \
             = {batch} AND NOT i.is_new"
        )
        .strict(),
        sql!("INSERT INTO vx_mdt_charges (id, {columns}) SELECT charge_id, {columns} FROM {sent} AND is_new").strict(),
        sql!("DELETE FROM {sent}").strict(),
    ])
}
