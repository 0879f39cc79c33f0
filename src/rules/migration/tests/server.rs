use super::database::{MARIADB, MYSQL, server};
use crate::rules::migration::DatabaseServer;
use crate::sql::Sql;

#[test]
fn old_servers_get_a_clear_message() {
    for (version, is_supported) in [
        ("10.3.39-MariaDB", false),
        ("5.5.5-10.3.39-MariaDB", false),
        ("5.5.5-10.4.32-MariaDB", true),
        ("10.11.6-MariaDB", true),
        ("11.4.2-MariaDB-log", true),
        ("5.7.44-log", false),
        ("8.0.22", false),
        ("8.0.23", true),
        ("9.1.0", true),
    ] {
        let too_old = format!(
            "The database server is version {version}, which is too old. Upgrade it to MariaDB 10.4 or MySQL 8.0.23, \
             or later."
        );
        let outcome = server(version).require_supported().map_err(|failure| failure.to_string());
        assert_eq!(outcome, if is_supported { Ok(()) } else { Err(too_old) });
    }
}

#[test]
fn a_connection_without_a_database_is_refused() {
    let server = DatabaseServer { database: String::new(), ..server(MARIADB) };
    let message = server.require_supported().map_err(|failure| failure.to_string()).unwrap_err();
    assert!(message.starts_with("No database is selected."), "{message}");
}

#[test]
fn the_lock_timeout_does_not_outlast_the_ddl() {
    let statements = |version| -> Vec<_> {
        server(version).with_lock_timeout(&[Sql::fixed("ALTER")]).iter().map(Sql::to_string).collect()
    };
    assert_eq!(statements(MARIADB), ["/*M! SET STATEMENT lock_wait_timeout=2, foreign_key_checks=0 FOR */ ALTER;"]);
    assert_eq!(
        statements(MYSQL),
        ["SET SESSION lock_wait_timeout = 2;", "ALTER;", "SET SESSION lock_wait_timeout = DEFAULT;"]
    );
}
