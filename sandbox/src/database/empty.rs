//! An empty database for one test or one run.

use std::env;
use std::sync::Arc;

use url::Url;

use super::connection::account_in;
use super::{Connection, MariaDb};

#[derive(Clone, Debug)]
pub struct Database {
    name: String,
    url: String,
    _dropped_after_use: Option<Arc<Disposal>>,
}

/// A private server is deleted whole. Somebody's own must be left as it was found.
#[derive(Debug)]
struct Disposal {
    url: String,
    name: String,
}

impl Database {
    /// On the server that `MDT_TEST_DB` names, or else on [`MariaDb::shared`].
    #[track_caller]
    pub fn for_test() -> Self {
        Self::for_test_with("")
    }

    /// The same, with options such as `CHARACTER SET latin1`.
    #[track_caller]
    pub fn for_test_with(options: &str) -> Self {
        match env::var("MDT_TEST_DB").ok().filter(|server| !server.is_empty()) {
            Some(server) => Self::disposable(&server, options),
            None => MariaDb::shared().create_database_with(options),
        }
    }

    /// Under a name that nothing else has, and dropped with its last clone.
    #[track_caller]
    pub fn disposable(server_url: &str, options: &str) -> Self {
        let name = format!("mdt_test_{:016x}", fastrand::u64(..));
        let Self { name, url, .. } = Self::create(server_url, name, options);
        let disposal = Disposal { url: url.clone(), name: name.clone() };
        Self { name, url, _dropped_after_use: Some(Arc::new(disposal)) }
    }

    #[track_caller]
    pub(super) fn create(server_url: &str, name: String, options: &str) -> Self {
        let server = server_url.splitn(4, '/').take(3).collect::<Vec<_>>().join("/");
        let mut connection = Connection::new(&server).expect("the server's address is well formed");
        connection.sql(&format!("CREATE DATABASE {name} {options}"));
        let url = format!("{server}/{name}");
        Self { name, url, _dropped_after_use: None }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn url(&self) -> &str {
        self.url.as_str()
    }

    /// The address for another account.
    pub fn url_as(&self, user: &str, password: &str) -> String {
        format!("mysql://{user}:{password}@{}", self.url.rsplit('@').next().unwrap_or_default())
    }

    /// The host, port, user and password, for a client program that takes no URL.
    pub fn client_flags(&self) -> [String; 4] {
        let url = Url::parse(&self.url).expect("the URL is well formed");
        let (user, password) = account_in(&self.url);
        [
            format!("--host={}", url.host_str().unwrap_or_default()),
            format!("--port={}", url.port().unwrap_or(3306)),
            format!("--user={user}"),
            format!("--password={password}"),
        ]
    }

    pub fn connect(&self) -> Connection {
        Connection::new(self.url()).expect("the URL is well formed")
    }
}

impl Drop for Disposal {
    fn drop(&mut self) {
        let statement = format!("SET lock_wait_timeout = 10; DROP DATABASE {}", self.name);
        if let Err(error) = Connection::new(self.url.as_str()).and_then(|mut connection| connection.try_sql(&statement))
        {
            eprintln!("The test database {} could not be dropped: {error:#}", self.name);
        }
    }
}
