//! `:item` and `:dealer`. What they add is kept in convars, so that it outlasts a restart of the stand-ins.

use std::fmt::Write;

use serde_json::{Map, Value, json};

use super::{Mistake, Outcome};
use crate::server::{Resource, Server};
use crate::stand_ins::{self, INVENTORIES};

const GREY_PIXEL: &[u8] = include_bytes!("../../resources/ox_inventory/web/images/WEAPON_PISTOL.png");

pub fn add_item(server: &Server, name: &str, label: &str, image: Option<&str>) -> Outcome {
    let inventory = INVENTORIES.iter().find_map(|(_, resource)| server.machine.entry(resource));
    let (inventory, _) = inventory.ok_or_else(|| Mistake("There is no inventory.".to_owned()))?;
    if inventory.path.starts_with(stand_ins::folder()) {
        return Err(Mistake("Only the inventory that the sandbox was started with can get items.".to_owned()));
    }
    let items = add_to_convar(server, "sandbox:items", name, json!({ "label": label, "image": image }));
    let add_file = |file: &str, contents: &[u8]| {
        inventory.add_file(file, contents).map_err(|error| Mistake(format!("Cannot write {file}: {error}.")))
    };
    if inventory.name == "ox_inventory" {
        add_file("data/weapons.lua", ox_weapons_file(&items).as_bytes())?;
    }
    if let Some(image) = image.filter(|image| !image.contains("://")) {
        add_file(&format!("{}/{image}", picture_folder(server, &inventory)), GREY_PIXEL)?;
    }
    Ok(())
}

pub fn add_vehicle(server: &Server, model: &str, name: &str) -> Outcome {
    add_to_convar(server, "sandbox:vehicles", model, json!({ "name": name }));
    if server.machine.entry("es_extended").is_none() {
        return Ok(());
    }
    // The table is that of esx_vehicleshop, which a server may lack.
    let [model, name] = [model, name].map(|text| format!("'{}'", text.replace('\\', "\\\\").replace('\'', "''")));
    let statements = format!(
        "CREATE TABLE IF NOT EXISTS vehicles (name VARCHAR(60) NOT NULL, model VARCHAR(60) NOT NULL PRIMARY KEY, price \
         INT NOT NULL, category VARCHAR(60)); REPLACE INTO vehicles (name, model, price) VALUES ({name}, {model}, 1000)"
    );
    server.database.borrow_mut().try_sql(&statements).map(drop).map_err(|error| Mistake(error.to_string()))
}

/// Adds an entry to the JSON object in a convar, and gives the whole.
fn add_to_convar(server: &Server, convar: &str, key: &str, value: Value) -> Map<String, Value> {
    let mut convars = server.convars.borrow_mut();
    let stored = convars.text(convar, false).and_then(|text| serde_json::from_str(&text).ok());
    let mut entries: Map<_, _> = stored.unwrap_or_default();
    entries.insert(key.to_owned(), value);
    convars.set(convar, &json!(entries).to_string(), false);
    entries
}

fn picture_folder(server: &Server, inventory: &Resource) -> String {
    if inventory.name != "ox_inventory" {
        return "html/images".to_owned();
    }
    let moved_to = server.convars.borrow().text("inventory:imagepath", false).unwrap_or_default();
    moved_to.strip_prefix("nui://ox_inventory/").unwrap_or("web/images").trim_end_matches('/').to_owned()
}

/// The server's side of `ox_inventory` drops `client`, so only this file has the pictures.
fn ox_weapons_file(items: &Map<String, Value>) -> String {
    let mut file = "return { Weapons = {\n".to_owned();
    for (name, item) in items {
        let name = if name.to_lowercase().starts_with("weapon_") { name.to_uppercase() } else { name.to_lowercase() };
        let image = item["image"].as_str().map_or_else(String::new, |image| format!("image = {}, ", json!(image)));
        let entry = format!("label = {}, client = {{ {image}offset = vec3(0, 0, 0) }}", item["label"]);
        let _ = writeln!(file, "    [{}] = {{ {entry} }},", json!(name));
    }
    file + "} }\n"
}
