//! The names of vehicles: what to take from a client, and when the cache is stale.

mod accept;
mod changes;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use self::accept::{MAX_LABEL_LENGTH, ReportedVehicle, VehicleCollector};
pub use self::changes::VehicleChanges;
use crate::text::excerpt;

pub const MAX_VEHICLES: usize = 20_000;
/// How far in the future a cache may be dated. Beyond that it counts as stale, or it might never expire.
const CLOCK_DRIFT_SECONDS: i64 = 86_400;

pub type Vehicles = BTreeMap<u32, Vehicle>;

#[derive(Deserialize, Serialize)]
pub struct Vehicle {
    pub model: String,
    pub label: String,
    #[serde(default)]
    pub make: String,
}

pub struct VehicleList {
    pub vehicles: Vehicles,
    pub generated_at: i64,
    pub game_build: String,
}

impl VehicleList {
    /// Why the cache needs a refresh, if it does. With a `ttl` of 0, it never gets too old.
    pub fn staleness(&self, build: &str, unix_seconds: i64, ttl: i64) -> Option<String> {
        if build != self.game_build {
            return Some(format!("it is from game build \"{}\", not \"{build}\"", excerpt(&self.game_build, 20)));
        }
        let age = unix_seconds.saturating_sub(self.generated_at);
        (ttl > 0 && !(-CLOCK_DRIFT_SECONDS..=ttl).contains(&age))
            .then(|| "it is older than vehicleCache.ttlSeconds".into())
    }
}

/// A model hash as the cache keys it. Natives and frameworks often give it as a signed number.
pub fn unsigned(hash: i64) -> u32 {
    u32::try_from(hash & 0xFFFF_FFFF).unwrap_or_default()
}

/// The game's hash of a model name: Jenkins's one-at-a-time, over the lower-case bytes.
pub fn joaat(name: &str) -> u32 {
    let mut hash = 0_u32;
    for byte in name.bytes() {
        hash = hash.wrapping_add(byte.to_ascii_lowercase().into());
        hash = hash.wrapping_add(hash << 10);
        hash ^= hash >> 6;
    }
    hash = hash.wrapping_add(hash << 3);
    hash ^= hash >> 11;
    hash.wrapping_add(hash << 15)
}

#[cfg(test)]
mod tests;
