//! Which database server this is, and how to give it DDL without stalling it.

use crate::failure::{NO_DATABASE, Outcome, fail};
use crate::sql::{Sql, sql};
use crate::text::excerpt;

/// How long DDL waits for a locked table. It is short, since every other query on that table waits behind it.
const LOCK_WAIT_SECONDS: i64 = 2;

#[derive(Clone, Default, serde::Deserialize)]
pub struct DatabaseServer {
    pub version: String,
    pub lacks_autocommit: bool,
    pub database: String,
    pub data_folder: String,
}

impl DatabaseServer {
    pub fn is_mariadb(&self) -> bool {
        self.version.contains("MariaDB")
    }

    /// The folder of the database's files, on the database server's machine.
    pub fn folder(&self) -> String {
        format!("{}{}", self.data_folder, self.database)
    }

    pub fn require_supported(&self) -> Outcome {
        if self.database.is_empty() {
            fail!("{NO_DATABASE}");
        }
        // MariaDB may put a MySQL version in front of its own, for old clients.
        let version = self.version.strip_prefix("5.5.5-").unwrap_or(&self.version);
        let numbers = version.split(|character: char| !character.is_ascii_digit()).take(3);
        let numbers: Vec<u32> = numbers.map(|number| number.parse().unwrap_or(0)).collect();
        let oldest = if self.is_mariadb() { [10, 4, 0] } else { [8, 0, 23] };
        if numbers[..] < oldest[..] {
            fail!(
                "The database server is version {}, which is too old. Upgrade it to MariaDB 10.4 or MySQL 8.0.23, or \
                 later.",
                excerpt(&self.version, 60)
            );
        }
        Ok(())
    }

    /// Whether a foreign key can be added over orphan rows. MariaDB can turn the checks off for one statement. MySQL
    /// has only a session setting, which a failure would leave on a connection that other resources share.
    pub fn tolerates_orphans(&self) -> bool {
        self.is_mariadb()
    }

    /// The statements of a transaction that runs `ddl`, and gives up soon if something else has the table locked.
    pub fn with_lock_timeout(&self, ddl: &[Sql]) -> Vec<Sql> {
        if self.is_mariadb() {
            let with_timeout = |statement| {
                sql!(
                    "/*M! SET STATEMENT lock_wait_timeout={LOCK_WAIT_SECONDS}, foreign_key_checks=0 FOR */ {statement}"
                )
            };
            return ddl.iter().map(with_timeout).collect();
        }
        let limit = sql!("SET SESSION lock_wait_timeout = {LOCK_WAIT_SECONDS}");
        [limit].into_iter().chain(ddl.iter().cloned()).chain(self.reset_lock_timeout()).collect()
    }

    /// The statement that restores MySQL's timeout. Run it after [`Self::with_lock_timeout`] has failed halfway.
    pub fn reset_lock_timeout(&self) -> Option<Sql> {
        (!self.is_mariadb()).then(|| sql!("SET SESSION lock_wait_timeout = DEFAULT"))
    }
}
