//! The core of `mdt_admin`: every decision, SQL statement and console line of the resource.
//!
//! It does no I/O and reads no clock. Each input goes to the engine, which returns the effects that the Lua shim is to
//! perform; their answers come back as further inputs. The modules are layers, listed here from the top, and each
//! imports only from those below it. `docs/architecture.md` is the map.

#![forbid(unsafe_code)]
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic)]
// With no catch-all arms, a new kind of row, change or screen fails to compile until every place has been told.
#![deny(clippy::wildcard_enum_match_arm)]

mod entry;

mod features;

mod state;

mod store;

mod rules;

mod host;

mod sql;

mod text;

mod failure;

pub use self::rules::schema;
