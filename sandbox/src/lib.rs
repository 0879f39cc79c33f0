//! A stand-in for FXServer, to try and to test the resource without a licence key or a game.
//!
//! Lua 5.4, Node 22, msgpack, the `mysql2` driver and MariaDB are real. The natives, `ox_lib`, oxmysql's wrapper, the
//! frameworks and the inventories are imitated, faults included. `docs/sandbox.md` lists the lines that
//! [`Sandbox::run`] takes.
//!
//! ```no_run
//! use sandbox::{Fault, MariaDb, Sandbox};
//!
//! let database = MariaDb::shared().create_database();
//! let mut sandbox = Sandbox::builder(database.url()).framework("esx").boot()?;
//! assert!(sandbox.run("mdt_runmigration").contains("[mdt_runmigration]"));
//!
//! // Stop half-way: the transaction's statements have run, and its COMMIT has not been sent.
//! sandbox.inject(Fault::HoldBeforeCommit, "INSERT INTO");
//! sandbox.run("mdt_setadmin char1:abc police");
//! sandbox.start(":restart");
//! sandbox.release();
//! let output = sandbox.finish();
//! assert_eq!(sandbox.sql("SELECT COUNT(*) FROM vx_mdt_staff"), [[Some("1".to_owned())]], "{output}");
//! # anyhow::Ok(())
//! ```
//!
//! # A database
//! [`MariaDb::shared`] is one server for all the tests of a binary, each of which takes its own [`Database`];
//! [`Database::for_test`] makes it on the server in `MDT_TEST_DB` instead, if that is set.
//! [`MariaDb::start`] is for a test that needs other server options, or that [kills](MariaDb::kill) the server. Either
//! is stopped and deleted however the process ends. A [`Connection`] of the test's own can hold a transaction open.
//!
//! # A server
//! [`Builder`] chooses what runs, and [`Sandbox`] drives it. A sandbox stays on the thread that booted it and runs only
//! while one of its methods does, so two sandboxes that must work at once need a thread each. Its methods panic when
//! the sandbox fails or is misused; an error in a script is [recorded](Sandbox::script_errors) instead.
//!
//! # Time
//! The clock is simulated. It keeps real time while database or file work is in flight, and otherwise jumps to the next
//! timer. [`Sandbox::run`] returns when nothing is in flight and no timer is due within five seconds, so it does not
//! reach a longer deadline: [`Sandbox::wait`] does. To act in the middle of a command, [`Sandbox::start`] it, then
//! [`Sandbox::run_until`] a condition holds.
//!
//! # Faults and figures
//! [`Sandbox::inject`] spoils one oxmysql call, [`Sandbox::trap_next_wasm_call`] and [`Sandbox::refuse_file_writes`] do
//! as they say, and [`Sandbox::stats`], [`Sandbox::activity`] and [`Sandbox::memory`] measure the resource.
//! [`Sandbox::crash`] ends the server with nothing saved, and [`Builder::after`] boots the next on what it left.

mod builder;
mod cleanup;
mod database;
mod faults;
#[path = "../../xtask/src/freshness.rs"]
mod freshness;
mod game;
mod lines;
mod lua;
mod node;
mod samples;
mod sandbox;
mod server;
mod stand_ins;
mod stats;

use std::path::Path;

pub use builder::Builder;
pub use database::{Connection, Database, MariaDb, Rows};
pub use faults::Fault;
pub use lines::Mistake;
pub use sandbox::Sandbox;
pub use server::Colours;
pub use stand_ins::{FRAMEWORKS, INVENTORIES};
pub use stats::{Activity, Memory, Query, Stats, Stretch};

/// The name under which the resource runs, whatever its folder is called.
pub const RESOURCE: &str = "mdt_admin";

/// The root of the repository that this crate was built in.
pub fn checkout() -> &'static Path {
    crate_dir().parent().expect("the crate is a folder of the repository")
}

/// The same, after rebuilding its `dist/` if the sources have changed. Under CI, a stale one is an error instead.
pub fn built_checkout() -> anyhow::Result<&'static Path> {
    freshness::ensure(checkout()).map_err(anyhow::Error::msg)?;
    Ok(checkout())
}

/// The files that the core's module is built from, which leaves out its unit tests.
pub fn core_sources() -> std::io::Result<Vec<std::path::PathBuf>> {
    Ok(freshness::sources(checkout())?.into_iter().map(|file| checkout().join(file)).collect())
}

/// The Node 22 that the sandbox runs. Its packages are in `sandbox/node/node_modules`.
pub fn node_binary() -> std::path::PathBuf {
    crate_dir().join("node/node_modules/node/bin/node")
}

fn crate_dir() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}
