use std::ffi::OsString;
use std::fs;
use std::net::{Ipv4Addr, TcpListener};
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};

use super::{Connection, Database, data_dir};
use crate::cleanup::{Process, Scratch};

const USER: &str = "sandbox";
const START_LIMIT: Duration = Duration::from_mins(2);
const PORT_ATTEMPTS: u32 = 3;
/// A commit is still handed to the operating system before it is answered, so it outlives [`MariaDb::kill`]. Only a
/// power cut would lose it. The log keeps the size that it has in the template, since growing it slows each start.
const FOR_TESTS: [&str; 4] = [
    "--innodb-flush-log-at-trx-commit=2",
    "--innodb-flush-method=nosync",
    "--debug-no-sync",
    "--innodb-log-file-size=4M",
];

/// A MariaDB server on loopback, in a temporary folder. Its one account may do anything, including making others.
pub struct MariaDb {
    // Declared before the folder, because it must be dropped first.
    process: Mutex<Option<Process>>,
    scratch: Scratch,
    program: PathBuf,
    port: u16,
    password: String,
    options: Vec<String>,
    databases_made: AtomicU32,
}

impl MariaDb {
    /// The server that every test of this process may use. Do not kill it or change its global settings.
    pub fn shared() -> &'static Self {
        static SHARED: LazyLock<MariaDb> = LazyLock::new(|| MariaDb::start(&[]).expect("MariaDB starts"));
        &SHARED
    }

    /// Starts a server for a test, with options such as `--sql-mode=ANSI_QUOTES` or `--lc-messages=fr_FR`.
    pub fn start(options: &[&str]) -> Result<Self> {
        Self::start_durable(&[&FOR_TESTS, options].concat())
    }

    /// Starts a server that waits for the disk as an owner's does, so that its times mean something.
    pub fn start_durable(options: &[&str]) -> Result<Self> {
        let mut server = Self {
            process: Mutex::new(None),
            scratch: Scratch::new()?,
            program: data_dir::find_program("mariadbd")?,
            port: 0,
            password: std::iter::repeat_with(fastrand::alphanumeric).take(20).collect(),
            options: options.iter().map(ToString::to_string).collect(),
            databases_made: AtomicU32::new(0),
        };
        data_dir::create(&server.scratch.path().join("data"), &server.program)?;
        let account = format!("'{USER}'@'127.0.0.1' IDENTIFIED BY '{}'", server.password);
        fs::write(
            server.scratch.path().join("init.sql"),
            format!("GRANT ALL ON *.* TO {account} WITH GRANT OPTION;\n"),
        )?;

        // Another process can take a free port before the server binds it.
        let mut attempts = 0;
        loop {
            attempts += 1;
            server.port = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?.port();
            match server.start_again() {
                Ok(()) => return Ok(server),
                Err(error) if attempts == PORT_ATTEMPTS => return Err(error),
                Err(_) => {}
            }
        }
    }

    /// Ends the server with SIGKILL, as a crash would.
    pub fn kill(&self) {
        *self.process.lock().unwrap_or_else(PoisonError::into_inner) = None;
    }

    /// Starts the server on the same port and data, and waits until it answers.
    pub fn start_again(&self) -> Result<()> {
        self.kill();
        let mut process = self.scratch.spawn(&self.command_line()?)?;
        let mut probe = Connection::new(&self.url())?;
        let started = Instant::now();
        while probe.open().is_err() {
            if process.has_exited() || started.elapsed() > START_LIMIT {
                let log = fs::read_to_string(self.scratch.path().join("error.log")).unwrap_or_default();
                bail!("MariaDB did not start:\n{log}");
            }
            thread::sleep(Duration::from_millis(10));
        }
        *self.process.lock().unwrap_or_else(PoisonError::into_inner) = Some(process);
        Ok(())
    }

    fn command_line(&self) -> Result<Vec<OsString>> {
        let scratch = self.scratch.path().display();
        let mut options = vec![
            "--no-defaults".to_owned(),
            format!("--datadir={scratch}/data"),
            format!("--tmpdir={scratch}"),
            format!("--init-file={scratch}/init.sql"),
            format!("--log-error={scratch}/error.log"),
            format!("--port={}", self.port),
            // Relative to the data directory, because a socket's path must be short.
            "--socket=mariadb.sock".to_owned(),
            "--bind-address=127.0.0.1".to_owned(),
            "--skip-name-resolve".to_owned(),
            "--character-set-server=utf8mb4".to_owned(),
            "--max-connections=1000".to_owned(),
        ];
        let runs_as_root = fs::metadata(self.scratch.path())?.uid() == 0;
        if runs_as_root {
            options.push("--user=root".to_owned());
        }
        let options = options.iter().chain(&self.options).map(OsString::from);
        Ok(std::iter::once(self.program.clone().into()).chain(options).collect())
    }

    /// The folder that has a folder for each database.
    pub fn data_dir(&self) -> PathBuf {
        self.scratch.path().join("data")
    }

    /// Shuts the server down cleanly, so that its files can be changed.
    pub fn stop(&self) -> Result<()> {
        Connection::new(&self.url())?.try_sql("SHUTDOWN")?;
        let mut process = self.process.lock().unwrap_or_else(PoisonError::into_inner);
        while process.as_mut().is_some_and(|process| !process.has_exited()) {
            thread::sleep(Duration::from_millis(10));
        }
        Ok(())
    }

    /// The server's address, with no database chosen.
    pub fn url(&self) -> String {
        format!("mysql://{USER}:{}@127.0.0.1:{}/", self.password, self.port)
    }

    /// Makes a database with the server's default character set, utf8mb4.
    #[track_caller]
    pub fn create_database(&self) -> Database {
        self.create_database_with("")
    }

    /// Makes a database with options such as `CHARACTER SET latin1`.
    #[track_caller]
    pub fn create_database_with(&self, options: &str) -> Database {
        let name = format!("fivem_{}", self.databases_made.fetch_add(1, Ordering::Relaxed) + 1);
        Database::create(&self.url(), name, options)
    }
}
