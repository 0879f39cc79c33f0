//! `data/vehicles.json`.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::failure::{Outcome, fail};
use crate::host::{Host, RequestError, wire};
use crate::rules::vehicle_cache::{Language, MAX_VEHICLES, VehicleList, Vehicles};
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
    language: Option<Language>,
    awaits_language: Option<Language>,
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
    let VehicleFile { vehicles, generated_at, game_build, language, awaits_language, .. } = stored;
    let game_build = wire::read(game_build).unwrap_or_default();
    Ok(Some(VehicleList { vehicles, generated_at, game_build, language, awaits_language }))
}

/// Replaces the file, with one vehicle on each line.
pub async fn write(host: &Host, list: &VehicleList) -> Result<(), RequestError> {
    let header = [
        ("schemaVersion", json!(SCHEMA_VERSION)),
        ("count", json!(list.vehicles.len())),
        ("generatedAt", json!(list.generated_at)),
        ("gameBuild", json!(list.game_build)),
        ("language", json!(list.language)),
        ("awaitsLanguage", json!(list.awaits_language)),
    ];
    let header = header.iter().filter(|(_, value)| !value.is_null());
    let header = join(header.map(|(key, value)| format!("  \"{key}\": {value},\n")), "");
    let line = |(hash, vehicle)| format!("    \"{hash}\": {}", serde_json::to_string(vehicle).unwrap_or_default());
    let lines = join(list.vehicles.iter().map(line), ",\n");
    let text = format!("{{\n{header}  \"vehicles\": {{\n{lines}\n  }}\n}}\n");
    host.write_file(PATH, text).await
}
