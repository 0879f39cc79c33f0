//! Plain types and pure functions, by subject. Nothing here waits, does I/O or holds an untyped value.
//!
//! `features/` has the same subjects, but for `schema` and `plan`, which all of them build on.

pub mod change;
pub mod characters;
pub mod discord;
pub mod doctor;
pub mod link;
pub mod migration;
pub mod penal_code;
pub mod plan;
pub mod plates;
pub mod roster;
pub mod schema;
pub mod setadmin;
pub mod setup;
pub mod terminal;
pub mod undo;
pub mod vehicle_cache;
pub mod weapon_repair;
pub mod weapons;

// The nouns that every layer above speaks of.
pub use self::characters::{Character, Subject};
pub use self::penal_code::Charge;
pub use self::plan::Plan;
pub use self::roster::department::{Department, Rank};
pub use self::roster::staff::{Record, Status};
pub use self::schema::ids::{ChangeId, CharacterId, DepartmentId, RankId, StaffId};
pub use self::schema::row::{Edit, RowKind, RowValues};
pub use self::setup::config::Config;
