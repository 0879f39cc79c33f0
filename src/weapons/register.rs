//! Registers a weapon: for the export, and for a purchase once it has really arrived.

use std::rc::Rc;

use serde_json::Value;

use super::catalogue::hash_name;
use crate::app::App;
use crate::backlog::{self, Chore};
use crate::console::Console;
use crate::failure::{Outcome, retry_conflicts};
use crate::host::Effect;
use crate::schema::tables::{NAME_WIDTH, WEAPONS};
use crate::sql::sql;
use crate::text::length;
use crate::wire::Wire;

/// When to look in the buyer's inventory. Hooks run before delivery, and another resource's may take its time.
const DELIVERY_PAUSES: [i32; 5] = [0, 250, 1_000, 4_000, 15_000];

/// False if the serial is known, and then nothing changes.
pub async fn register(app: &App, serial: &str, model: &str, owner: Option<&str>) -> Outcome<bool> {
    app.database.borrow().require_ours(&[&WEAPONS])?;
    let known = sql!("SELECT 1 AS known FROM vx_mdt_weapons WHERE serial = {} LIMIT 1", serial);
    let insert = sql!(
        "INSERT INTO vx_mdt_weapons (serial, model, owner) SELECT {}, {}, {} FROM DUAL WHERE NOT EXISTS (SELECT 1 \
         FROM vx_mdt_weapons known WHERE known.serial = {})",
        serial,
        model,
        owner,
        serial
    );
    retry_conflicts(async || {
        if !app.host.query("known serial", known.clone()).await?.is_empty() {
            return Ok(false);
        }
        app.host.insert_new("register weapon", insert.clone()).await?;
        Ok(true)
    })
    .await
}

pub fn purchase_reported(app: &Rc<App>, source: i32, item: &Value) {
    let config = app.config();
    let is_wanted = config.auto_register && config.require("weapons.autoRegister").is_ok();
    // Taken now: the buyer may be someone else by the time the weapon arrives.
    let owner = app.live.borrow().character(source).map(|character| character.id.clone());
    let Some((owner, weapon)) = owner.zip(weapon_in(item)).filter(|_| is_wanted) else { return };
    app.spawn(async move |app| {
        if !arrives(&app, source, &owner, &weapon).await {
            return;
        }
                let (model, serial) = weapon;
        if length(&serial) > NAME_WIDTH {
            return Console::resource(&app.host).warn(&format!(
                "The {model} with serial {serial} that {owner} bought is not registered. A serial has 1 to {NAME_WIDTH} characters."
            ));
        }
        backlog::add(&app, Chore::Register { serial, model, owner });
});
}

/// The model and serial of an item that is a weapon and has one.
fn weapon_in(item: &Value) -> Option<(String, String)> {
    let model = hash_name(item["name"].as_str()?).filter(|name| name.starts_with("weapon_"))?;
    Some((model, item["serial"].text().map(|serial| serial.trim().to_owned()).filter(|serial| !serial.is_empty())?))
}

async fn arrives(app: &App, source: i32, owner: &str, weapon: &(String, String)) -> bool {
    for pause in DELIVERY_PAUSES {
        app.host.sleep(pause).await;
        if app.live.borrow().character(source).is_none_or(|character| character.id != owner) {
            return false;
        }
        let items = app.host.request_now(Effect::ListItems { source }).await.unwrap_or_default();
        if items.list().iter().filter_map(weapon_in).any(|held| held == *weapon) {
            return true;
        }
    }
    false
}
