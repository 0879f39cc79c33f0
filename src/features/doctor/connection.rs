//! The doctor's checks of the connection and the database user.

use super::Doctor;
use crate::failure::{DatabaseProblem, NO_DATABASE, Outcome, fail};
use crate::rules::doctor::missing_rights;
use crate::store::connection::{self, Connection};

impl Doctor<'_> {
    pub(super) async fn check_connection(&self) -> Outcome {
        let host = self.state.host;
        let found = connection::read(host).await?;
        let Connection { version, lacks_autocommit, database, mode, logs_statements, .. } = &found;
        self.console.say(&format!("Database server {version}, sql_mode \"{mode}\""));
        if database.is_empty() {
            fail!("{NO_DATABASE}");
        }
        if mode.contains("NO_BACKSLASH_ESCAPES") {
            self.problem(
                "oxmysql cannot quote values under NO_BACKSLASH_ESCAPES. Remove that from sql_mode in the database's \
                 settings.",
            );
        } else if !host.carries_text().await? {
            self.console.say(
                "Note: the connection's charset garbles some letters. mdt_admin is safe from that, and other \
                 resources may not be: take the charset out of mysql_connection_string.",
            );
        }
        if *lacks_autocommit {
            self.problem(
                "The database has autocommit off, so other resources lose their writes and mdt_admin may read old \
                 rows. Set autocommit=1 in the database's settings file, then restart the database.",
            );
        }
        if *logs_statements {
            self.problem(DatabaseProblem::Binlog.advice());
        }
        let missing = missing_rights(&connection::grants(host).await?, database, version.contains("MariaDB"));
        if missing.is_empty() {
            match &*connection::refused_rights(host).await?.join(", ") {
                "" => self.fine("The database user has every right that is needed."),
                refused => self.problem(&format!(
                    "The database user has been granted {refused}, but oxmysql's pooled connections keep their old \
                     rights. Restart the server, or the database."
                )),
            }
            return Ok(());
        }
        self.problem(&format!(
            "The database user lacks {} on this database. As the database's root user, run:",
            missing.join(", ")
        ));
        self.console.item(&connection::grant_by_hand(&found, &missing).to_string());
        self.console.say("Then restart the server, or the database: open connections keep their old rights.");
        Ok(())
    }
}
