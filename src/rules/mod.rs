//! Plain types and pure functions. Nothing here waits, does I/O or holds an untyped value.

pub mod access;
pub mod backlog;
pub mod bridges;
pub mod character;
pub mod charges;
pub mod config;
pub mod data_file;
pub mod department;
pub mod grants;
pub mod history;
pub mod ids;
pub mod link;
pub mod lockout;
pub mod menu;
pub mod migration;
pub mod permissions;
pub mod plan;
pub mod plate;
pub mod retirement;
pub mod roster;
pub mod row;
pub mod schema;
pub mod screen;
pub mod setadmin;
pub mod staff;
pub mod undo;
pub mod vehicles;
pub mod visit;
pub mod weapons;
pub mod webhook;

// The nouns that every layer above speaks of.
pub use self::character::{Character, Subject};
pub use self::charges::Charge;
pub use self::config::Config;
pub use self::department::{Department, Rank};
pub use self::ids::{ChangeId, CharacterId, DepartmentId, RankId, StaffId};
pub use self::plan::Plan;
pub use self::row::{Edit, RowKind, RowValues};
pub use self::staff::{Record, Status};
