//! `data/vehicles.json`.

use serde::Deserialize;
use serde_json::Value;

use crate::failure::{Outcome, fail};
use crate::host::{Effect, Host, RequestError, wire};
use crate::rules::vehicles::{MAX_VEHICLES, VehicleList, Vehicles};
use crate::text::excerpt;

pub const PATH: &str = "data/vehicles.json";
const SCHEMA_VERSION: i64 = 1;
const VEHICLES_PER_TICK: usize = 2_000;
const MAX_MEGABYTES: i32 = 16;
const ADVICE: &str = "It is rebuilt from a player's game, or by mdt_refresh_vehicle_cache.";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct VehicleFile {
    schema_version: i64,
    count: usize,
    generated_at: i64,
    game_build: Value,
    vehicles: Vehicles,
}

pub async fn read(host: &'static Host) -> Outcome<Option<VehicleList>> {
    let Some(text) = host.read_text(PATH, MAX_MEGABYTES).await? else { return Ok(None) };

    let stored: VehicleFile = serde_json::from_str(&text)
        .map_err(|error| format!("{PATH} is corrupt: {}. {ADVICE}", excerpt(&error.to_string(), 150)))?;
    if stored.schema_version != SCHEMA_VERSION {
        fail!("{PATH} has the unknown schemaVersion {}. {ADVICE}", stored.schema_version);
    }
    if stored.count != stored.vehicles.len() || !(1..=MAX_VEHICLES).contains(&stored.count) {
        fail!("{PATH} is corrupt: it counts {} vehicles and holds {}. {ADVICE}", stored.count, stored.vehicles.len());
    }
    let game_build = wire::read(stored.game_build).unwrap_or_default();
    Ok(Some(VehicleList { vehicles: stored.vehicles, generated_at: stored.generated_at, game_build }))
}

/// Replaces the file, with one vehicle on each line. A long list takes several ticks.
pub async fn write(host: &Host, list: &VehicleList) -> Result<(), RequestError> {
    let VehicleList { vehicles, generated_at, game_build } = list;
    let head = format!(
        "{{\n  \"schemaVersion\": {SCHEMA_VERSION},\n  \"count\": {},\n  \"generatedAt\": {generated_at},\n  \
         \"gameBuild\": {},\n  \"vehicles\": {{",
        vehicles.len(),
        Value::from(game_build.as_str())
    );
    host.emit(Effect::StageFile { text: head, first: true });
    let mut lines = vehicles.iter().enumerate().map(|(index, (hash, vehicle))| {
        let separator = if index == 0 { "" } else { "," };
        format!("{separator}\n    \"{hash}\": {}", serde_json::to_string(vehicle).unwrap_or_default())
    });
    for _ in 0..vehicles.len().div_ceil(VEHICLES_PER_TICK) {
        host.next_tick().await;
        host.emit(Effect::StageFile { text: lines.by_ref().take(VEHICLES_PER_TICK).collect(), first: false });
    }
    host.emit(Effect::StageFile { text: "\n  }\n}\n".into(), first: false });
    host.commit_file(PATH).await
}
