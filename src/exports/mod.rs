//! The exports that need a decision or the database. The frequent lookups never come here: they read tables that the
//! core publishes.

mod officers;
mod reference;

use std::rc::Rc;

use serde_json::{Value, json};

use crate::app::App;
use crate::collections::{insert_sorted, json_map};
use crate::console::Console;
use crate::failure::{Outcome, fail};
use crate::host::Effect;
use crate::schema::tables::NAME_WIDTH;
use crate::text::{excerpt, join, length};
use crate::wire::Wire;
use crate::{live, weapons};

/// A list that cannot be read allows nobody: it may have been there to keep someone out.
pub fn publish_callers(app: &App) {
    let config = app.config();
    let callers = match config.require("exportAllowlist") {
        Ok(()) => {
            let listed = json_map(config.export_allowlist.iter().map(|name| (name.clone(), true.into())));
            json!({ "everyone": listed.is_empty(), "listed": listed, "refusal": "This resource is not in exportAllowlist of config.lua." })
        }
        Err(mistake) => {
            json!({ "everyone": false, "listed": {}, "refusal": format!("Exports are off because of {mistake}") })
        }
    };
    app.host.emit(Effect::Publish { name: "callers", value: callers.into() });
}

/// `arguments` has the keys `first`, `second` and `third`, since a list cannot hold a nil.
pub fn start(app: &Rc<App>, call: i32, name: String, caller: String, arguments: Value) {
    app.spawn(async move |app| {
        let value = run(&app, &name, &caller, &arguments)
            .await
            .unwrap_or_else(|failure| json!({ "error": failure.to_string() }));
        app.host.emit(Effect::Reply { call, value: value.into() });
    });
}

async fn run(app: &Rc<App>, name: &str, caller: &str, arguments: &Value) -> Outcome<Value> {
    let [first, second, third] = ["first", "second", "third"].map(|place| &arguments[place]);
    match name {
        "getCharacter" => return character(app, first),
        "resolveWeaponModel" => return resolve_weapon_model(app, &text(first, "text")?).map(Value::from),
        _ => app.booted().await,
    }
    match name {
        "getOfficer" => officers::get(app, first, second).await,
        "createOfficer" => officers::create(app, first, second, third).await,
        "updateOfficer" => officers::update(app, first, second, third).await,
        "deleteOfficer" => officers::update(app, first, second, &json!({ "status": "terminated" })).await,
        "getDepartment" => reference::department(&app.host, &text(first, "job")?).await,
        "getRanks" => reference::ranks(&app.host, id(first, "depId")?).await,
        "getCharges" => reference::charges(&app.host).await,
        "registerWeapon" => register_weapon(app, caller, first).await,
        "invalidateCaches" => {
            let labels = weapons::reload_catalogue(app).await;
            live::reload_all(app).await.and(labels).map(|()| true.into())
        }
        _ => fail!("There is no export {name}."),
    }
}

fn character(app: &App, source: &Value) -> Outcome<Value> {
    let roster = app.live.borrow();
    let character =
        source.int32().and_then(|source| roster.character(source)).ok_or("That player has no character loaded.")?;
    Ok(json!({ "identifier": character.id, "name": character.full_name(), "job": character.job }))
}

fn resolve_weapon_model(app: &App, text: &str) -> Outcome<String> {
    let catalogue = app.weapons.borrow().clone().ok_or("The weapon list is not loaded. Run mdt_doctor.")?;
    catalogue.resolve(text).map(str::to_owned).ok_or_else(|| {
        let hint = catalogue.hint(text, true).map(|hint| format!(" ({hint})")).unwrap_or_default();
        format!("\"{}\" does not name one known weapon{hint}.", excerpt(text, 60)).into()
    })
}

async fn register_weapon(app: &App, caller: &str, weapon: &Value) -> Outcome<Value> {
    let (serial, model) = (text(&weapon["serial"], "serial")?, text(&weapon["model"], "model")?);
    let owner = if weapon["owner"].is_null() { None } else { Some(text(&weapon["owner"], "owner")?) };
    // An add-on that no list knows is still taken by its hash name.
    let add_on = weapons::hash_name(&model).filter(|name| name.starts_with("weapon_"));
    let model = resolve_weapon_model(app, &model).or_else(|unknown| add_on.ok_or(unknown))?;
    if !weapons::register(app, &serial, &model, owner.as_deref()).await? {
        fail!("The serial {serial} is already registered.");
    }
    let unknown: Vec<_> =
        weapon.entries().map(|(key, _)| key).filter(|key| !["serial", "model"].contains(&key.as_str())).collect();
    if owner.is_none() && !unknown.is_empty() && insert_sorted(&mut app.warned_of_owner.borrow_mut(), caller.to_owned())
    {
        Console::resource(&app.host).warn(&format!(
            "{caller} registered the weapon {serial} with no owner. registerWeapon takes the character id as owner, and ignores: {}. This is said once.",
            excerpt(&join(unknown, ", "), 200)
        ));
    }
    Ok(json!({ "serial": serial, "model": model, "owner": owner }))
}

fn text(value: &Value, name: &str) -> Outcome<String> {
    let text = value.text().map(|text| text.trim().to_owned()).filter(|text| (1..=NAME_WIDTH).contains(&length(text)));
    text.ok_or_else(|| format!("{name} must be text of 1 to {NAME_WIDTH} characters.").into())
}

fn id(value: &Value, name: &str) -> Outcome<i64> {
    value
        .int()
        .filter(|id| *id > 0 && !value.is_boolean())
        .ok_or_else(|| format!("{name} must be a positive whole number.").into())
}
