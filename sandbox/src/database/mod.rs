//! A private MariaDB, and connections to it that bypass oxmysql.

mod connection;
mod data_dir;
mod empty;
mod mariadb;

pub(crate) use connection::Answer;
pub use connection::{Connection, Rows};
pub use empty::Database;
pub use mariadb::MariaDb;
