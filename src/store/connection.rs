//! Who we are to the database.

use serde::Deserialize;

use crate::failure::{DatabaseProblem, Outcome};
use crate::host::Host;
use crate::sql::{Name, Sql, select, sql};
use crate::store::inspect;

#[derive(Deserialize)]
pub struct Connection {
    pub version: String,
    pub lacks_autocommit: bool,
    pub database: String,
    pub account: String,
    pub mode: String,
    pub logs_statements: bool,
}

pub async fn read(host: &Host) -> Outcome<Connection> {
    let columns = inspect::server().and(select!(
        account: "CURRENT_USER()",
        mode: "@@sql_mode",
        logs_statements: "@@log_bin AND @@binlog_format = 'STATEMENT'",
    ));
    Ok(host.first("session", columns).await?.ok_or("The database did not describe itself. Try again.")?)
}

/// The lines of `SHOW GRANTS`. They can hold a password hash, so none may be printed.
pub async fn grants(host: &Host) -> Outcome<Vec<String>> {
    let rows = host.show("grants", sql!("SHOW GRANTS")).await?;
    Ok(rows.into_iter().flat_map(|row| row.into_values().flatten()).collect())
}

/// The statement, for the owner to run, that gives the connection's user these rights.
pub fn grant_by_hand(connection: &Connection, rights: &[&'static str]) -> Sql {
    let (user, from) = connection.account.rsplit_once('@').unwrap_or((&connection.account, "%"));
    let database = Name::parse(&connection.database).unwrap_or(Name::fixed("your_database"));
    let rights = Sql::list(rights.iter().copied().map(Sql::fixed));
    sql!("GRANT {rights} ON {database}.* TO {}@{}", Sql::quoted(user), Sql::quoted(from))
}

/// The rights that a pooled connection is refused. It keeps those that it had when it was opened.
pub async fn refused_rights(host: &Host) -> Outcome<Vec<&'static str>> {
    // The right is checked first, and then each fails on a table that is not there.
    let probes = [
        ("SELECT", sql!("SELECT 1 FROM vx_mdt_no_such_table")),
        ("INSERT", sql!("INSERT INTO vx_mdt_no_such_table VALUES (1)")),
        ("UPDATE", sql!("UPDATE vx_mdt_no_such_table SET id = 1 LIMIT 0")),
        ("DELETE", sql!("DELETE FROM vx_mdt_no_such_table LIMIT 0")),
        ("CREATE", sql!("CREATE TABLE vx_mdt_no_such_copy LIKE vx_mdt_no_such_table")),
        ("ALTER", sql!("ALTER TABLE vx_mdt_no_such_table FORCE")),
    ];
    let mut refused = Vec::new();
    for (right, probe) in probes {
        match host.on_last_connection("right", probe).await {
            Err(error) if error.problem == DatabaseProblem::Denied => refused.push(right),
            Err(error) if error.problem != DatabaseProblem::Schema => return Err(error.into()),
            _ => {}
        }
    }
    Ok(refused)
}
