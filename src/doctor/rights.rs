//! The rights of the database user, from `SHOW GRANTS`. Its lines can hold a password hash, so none is ever printed.

use super::Report;
use crate::failure::Outcome;
use crate::host::Host;
use crate::sql::{Name, Sql, columns, sql};
use crate::wire::Wire;

/// MariaDB does not check the last.
const NEEDED: [&str; 7] = ["SELECT", "INSERT", "UPDATE", "DELETE", "CREATE", "ALTER", "REFERENCES"];

pub(super) async fn check(host: &Host, report: &Report<'_>) -> Outcome {
    let fields = [
        ("version", "VERSION()"),
        ("name", "DATABASE()"),
        ("account", "CURRENT_USER()"),
        ("mode", "@@sql_mode"),
        ("autocommit", "@@autocommit + 0"),
    ];
    let query = sql!("SELECT {}", columns(&fields));
    let session = host.query_row("session", query).await?;
    let [version, database, account, mode] =
        ["version", "name", "account", "mode"].map(|name| session[name].text_or_empty());
    report.console.say(&format!("Database server {version}, sql_mode \"{mode}\""));
    if database.is_empty() {
        return Err("No database is selected. Add its name to mysql_connection_string in server.cfg.".into());
    }
    if mode.contains("NO_BACKSLASH_ESCAPES") {
        report.problem(
            "oxmysql cannot quote values under NO_BACKSLASH_ESCAPES. Remove that from sql_mode in the database's \
             settings.",
        );
    } else if !host.carries_text().await? {
        report.console.say("Note: the connection's charset garbles some letters. mdt_admin is safe from that, and other resources may not be: take the charset out of mysql_connection_string.");
    }
    if session["autocommit"].int() == Some(0) {
        report.problem("The database has autocommit off, so other resources lose their writes and mdt_admin may read old rows. Set autocommit=1 in the database's settings file, then restart the database.");
    }
    let rows = host.query("grants", sql!("SHOW GRANTS")).await?;
    let lines = rows.iter().flat_map(Wire::entries).filter_map(|(_, line)| line.as_str());
    let granted: Vec<_> =
        lines.filter_map(|line| rights_on(line, &database)).flat_map(|rights| rights.split(", ")).collect();
    let needed = &NEEDED[..NEEDED.len() - usize::from(version.contains("MariaDB"))];
    let missing: Vec<_> = needed
        .iter()
        .copied()
        .filter(|right| !granted.contains(right) && !granted.contains(&"ALL PRIVILEGES"))
        .collect();
    if missing.is_empty() {
        report.fine("The database user has every right that is needed.");
        return Ok(());
    }
    let missing = missing.join(", ");
    report.problem(&format!("The database user lacks {missing} on this database. As the database's root user, run:"));
    let (user, from) = account.rsplit_once('@').unwrap_or((&account, "%"));
    let database = Name::parse(&database).unwrap_or(Name::fixed("your_database"));
    report
        .console
        .item(&format!("GRANT {missing} {}", sql!("ON {}.* TO {}@{}", database, Sql::quoted(user), Sql::quoted(from))));
    Ok(())
}

/// The rights that a line grants on all of `database`.
fn rights_on<'a>(line: &'a str, database: &str) -> Option<&'a str> {
    let (rights, rest) = line.strip_prefix("GRANT ")?.split_once(" ON ")?;
    let pattern = rest.split_once(" TO ")?.0.strip_suffix(".*")?.trim_matches(['`', '"']);
    (pattern == "*" || is_like(database.as_bytes(), pattern.as_bytes())).then_some(rights)
}

/// SQL's `LIKE`, which a grant's database name is.
fn is_like(name: &[u8], pattern: &[u8]) -> bool {
    match (pattern, name) {
        ([], _) => name.is_empty(),
        ([b'%', rest @ ..], _) => (0..=name.len()).any(|skipped| is_like(&name[skipped..], rest)),
        (_, []) => false,
        ([b'_', rest @ ..], [_, name @ ..]) => is_like(name, rest),
        ([b'\\', wanted, rest @ ..] | [wanted, rest @ ..], [found, name @ ..]) => {
            wanted.eq_ignore_ascii_case(found) && is_like(name, rest)
        }
    }
}
