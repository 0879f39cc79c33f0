//! The names of vehicles: what to take from a client, and when the cache is stale.

mod accept;
mod changes;
mod language;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use self::accept::{MAX_LABEL_LENGTH, ReportedVehicle, VehicleCollector};
pub use self::changes::VehicleChanges;
pub use self::language::Language;
use crate::text::excerpt;

pub const MAX_VEHICLES: usize = 20_000;
/// How far in the future a cache may be dated. Beyond that it counts as stale, or it might never expire.
const CLOCK_DRIFT_SECONDS: i64 = 86_400;

pub type Vehicles = BTreeMap<u32, Vehicle>;

#[derive(Clone, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Vehicle {
    pub model: String,
    /// It is the model if nothing names the vehicle.
    pub label: String,
    #[serde(default)]
    pub make: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_named_by_framework: bool,
}

#[derive(Default)]
pub struct VehicleList {
    pub vehicles: Vehicles,
    pub generated_at: i64,
    pub game_build: String,
    /// Versions before 1.3 did not note it.
    pub language: Option<Language>,
    /// The next player whose game has this language is asked, however fresh the list is.
    pub awaits_language: Option<Language>,
}

impl Vehicle {
    pub fn lacks_game_label(&self) -> bool {
        self.label == self.model || self.is_named_by_framework
    }

    /// The game's label comes first. Without one, it takes the name that the framework has `listed`.
    #[must_use]
    pub fn or_listed(&self, listed: Option<&Self>) -> Self {
        let Some(listed) = listed.filter(|_| self.lacks_game_label()) else { return self.clone() };
        let make = if listed.make.is_empty() { &self.make } else { &listed.make };
        Self { make: make.clone(), ..listed.clone() }
    }
}

impl VehicleList {
    /// The language in which new names are best taken.
    pub fn wanted_language(list: Option<&Self>, of_server: Language) -> Language {
        list.and_then(|list| list.awaits_language.or(list.language)).unwrap_or(of_server)
    }

    /// What the cache becomes when this list comes from a player who has merely joined. In another language it only
    /// adds models, and the cache then waits for a player who has the right one.
    #[must_use]
    pub fn joined_with(mut self, cached: Option<&Self>, of_server: Language) -> Self {
        let wanted = Self::wanted_language(cached, of_server);
        if self.language == Some(wanted) {
            return self;
        }
        self.awaits_language = Some(wanted);
        if let Some(cached) = cached.filter(|cached| cached.language != self.language) {
            let room = MAX_VEHICLES.saturating_sub(cached.vehicles.len());
            let added = self.vehicles.into_iter().filter(|(hash, _)| !cached.vehicles.contains_key(hash)).take(room);
            self.vehicles = cached.vehicles.clone().into_iter().chain(added).collect();
            self.language = cached.language;
        }
        self
    }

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
