//! `data/vehicles.json`.

use serde::Deserialize;
use serde_json::Value;

use crate::failure::{Outcome, fail};
use crate::host::{Host, RequestError, wire};
use crate::rules::vehicles::{MAX_VEHICLES, VehicleList, Vehicles};
use crate::text::{excerpt, join};

pub const PATH: &str = "data/vehicles.json";
const SCHEMA_VERSION: i64 = 1;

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

/// Replaces the file, with one vehicle on each line.
pub async fn write(
    host: &Host,
    VehicleList { vehicles, generated_at, game_build }: &VehicleList,
) -> Result<(), RequestError> {
    let line = |(hash, vehicle)| format!("    \"{hash}\": {}", serde_json::to_string(vehicle).unwrap_or_default());
    let (count, build, lines) =
        (vehicles.len(), Value::from(game_build.as_str()), join(vehicles.iter().map(line), ",\n"));
    let text = format!(
        "{{\n  \"schemaVersion\": {SCHEMA_VERSION},\n  \"count\": {count},\n  \"generatedAt\": {generated_at},\n  \
         \"gameBuild\": {build},\n  \"vehicles\": {{\n{lines}\n  }}\n}}\n"
    );
    host.write_file(PATH, text).await
}
