//! The little of the game that scripts ask about: its vehicle models, and the vehicles standing near the players.

mod models;

use std::collections::BTreeMap;

pub use self::models::Models;

pub type NetworkId = u16;

/// Where every player stands.
pub const MEETING_POINT: [f32; 3] = [425.0, -979.0, 30.0];

// One entity has a different handle on each side, and neither is its network id.
const FIRST_SERVER_HANDLE: i64 = 0x2_0000;
const FIRST_CLIENT_HANDLE: i64 = 0x4_0000;
const FIRST_PED_HANDLE: i64 = 0x10_0000;

#[derive(Default)]
pub struct Game {
    pub models: Models,
    /// What `GetCurrentLanguage` gives.
    pub language: i64,
    pub vehicles: BTreeMap<NetworkId, Vehicle>,
}

#[derive(Clone)]
pub struct Vehicle {
    pub model: i32,
    pub plate: String,
    /// From the meeting point.
    pub distance: f32,
    pub routing_bucket: i64,
}

impl Vehicle {
    pub fn position(&self) -> [f32; 3] {
        let [x, y, z] = MEETING_POINT;
        [x + self.distance, y, z]
    }
}

fn first_handle(on_client: bool) -> i64 {
    if on_client { FIRST_CLIENT_HANDLE } else { FIRST_SERVER_HANDLE }
}

impl Game {
    pub fn vehicle_handle(&self, network_id: i64, on_client: bool) -> Option<i64> {
        self.vehicles.contains_key(&network_id.try_into().ok()?).then(|| first_handle(on_client) + network_id)
    }

    pub fn network_id(&self, handle: i64, on_client: bool) -> Option<NetworkId> {
        let network_id = handle.checked_sub(first_handle(on_client))?.try_into().ok()?;
        self.vehicles.contains_key(&network_id).then_some(network_id)
    }
}

pub fn ped_handle(player: u32) -> i64 {
    FIRST_PED_HANDLE + i64::from(player)
}

pub fn player_of_ped(handle: i64) -> Option<u32> {
    handle.checked_sub(FIRST_PED_HANDLE)?.try_into().ok()
}

/// The game's hash of a name: Jenkins's one-at-a-time over its lower case, signed.
pub fn joaat(name: &[u8]) -> i32 {
    let mut hash = 0_u32;
    for byte in name {
        hash = hash.wrapping_add(byte.to_ascii_lowercase().into());
        hash = hash.wrapping_add(hash << 10);
        hash ^= hash >> 6;
    }
    hash = hash.wrapping_add(hash << 3);
    hash ^= hash >> 11;
    hash.wrapping_add(hash << 15).cast_signed()
}
