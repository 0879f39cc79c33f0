//! "Check plate". The client names an entity; everything else is the server's own observation.

use std::rc::Rc;

use serde_json::{Value, json};

use crate::app::App;
use crate::bridges::directory;
use crate::collections::SortedMap;
use crate::console::Console;
use crate::failure::Outcome;
use crate::host::{Effect, Host};
use crate::sql::{columns, sql};
use crate::text::is_invisible;
use crate::vehicles::joaat;
use crate::wire::Wire;

const COOLDOWN_MS: i64 = 2_000;
/// To the vehicle's centre, so it leaves room for a bus.
const MAX_DISTANCE: f64 = 10.0;
const VEHICLE: i64 = 2;
const LISTED_WEAPONS: usize = 25;

/// When each player last asked.
pub type Cooldowns = SortedMap<i32, i64>;

pub struct Sighting {
    plate: String,
    model: u32,
    is_near: bool,
}

impl Sighting {
    /// `None` unless the entity is a vehicle.
    pub fn read(entity: &Value) -> Option<Self> {
        let is_in_reach = entity["distance"].as_f64().is_some_and(|distance| distance <= MAX_DISTANCE);
        (entity["type"].int() == Some(VEHICLE)).then_some(())?;
        Some(Self {
            plate: entity["plate"].text_or_empty(),
            model: unsigned(entity["model"].int()?),
            is_near: is_in_reach && entity["bucket"].int() == entity["playerBucket"].int(),
        })
    }
}

pub fn notify(host: &Host, source: i32, locale_key: &str) {
    host.emit(Effect::TellClient { source, event: "notify", payload: Value::from(locale_key).into() });
}

pub fn requested(app: &Rc<App>, source: i32, sighting: Option<Sighting>) {
    let sighting = match admit(app, source, sighting) {
        Ok(sighting) => sighting,
        Err(refusal) => return notify(&app.host, source, refusal),
    };
    let asker = app.live.borrow().character(source).cloned();
    app.spawn(async move |app| match look_up(&app, &sighting).await {
        Ok(menu) if app.live.borrow().character(source) == asker.as_ref() => {
            app.host.emit(Effect::TellClient { source, event: "showPlate", payload: menu.into() });
        }
        Ok(_) => {}
        Err(failure) => {
            Console::resource(&app.host).warn(&format!("A plate check failed. {failure}"));
            notify(&app.host, source, "plate_failed");
        }
    });
}

/// The error is a locale key.
fn admit(app: &App, source: i32, sighting: Option<Sighting>) -> Result<Sighting, &'static str> {
    if !app.live.borrow().may_check_plates(source) {
        return Err("plate_not_allowed");
    }
    let (now, mut cooldowns) = (app.host.clock_ms(), app.plate_checks.borrow_mut());
    if cooldowns.get(&source).is_some_and(|last| (0..COOLDOWN_MS).contains(&now.saturating_sub(*last))) {
        return Err("plate_cooldown");
    }
    let sighting = sighting.filter(|sighting| sighting.is_near).ok_or("plate_too_far")?;
    cooldowns.insert(source, now);
    Ok(sighting)
}

/// The menu: a plate, and rows that have a locale key for a title and either text or a locale key below it.
async fn look_up(app: &App, sighting: &Sighting) -> Outcome<Value> {
    let label_of = |hash| app.vehicles.borrow().label(hash);
    let mut rows = vec![row("plate_vehicle", label_of(sighting.model), "plate_unknown_model")];
    let framework = app.bridges.borrow().framework;
    // A plate that the game could not have made might not even compare with a latin1 column.
    let is_plausible = sighting.plate.is_ascii() && !sighting.plate.trim().is_empty();
    let registrations = match framework.filter(|_| is_plausible) {
        Some(framework) => directory::registrations(app, framework, &sighting.plate).await?,
        None => Vec::new(),
    };
    // QBCore lets plates repeat, and a plate can be moved to another car.
    let model_of = |registration: &directory::Registration| registration.model.as_deref().map(hash_of);
    let registration =
        registrations.iter().find(|other| model_of(other) == Some(sighting.model)).or(registrations.first());
    if let Some(other_model) = registration.and_then(model_of).filter(|model| *model != sighting.model) {
        rows.push(row("plate_registered_as", label_of(other_model), "plate_unknown_model"));
    }
    match framework.zip(registration.and_then(|registration| registration.owner.as_deref())) {
        Some((framework, owner)) => {
            let name = directory::character(app, framework, owner).await?.and_then(|character| character.full_name());
            rows.push(row("plate_owner", name, "plate_unknown_owner"));
            rows.extend(weapon_rows(app, owner).await?);
        }
        None => rows.push(row("plate_owner", None, "plate_unregistered")),
    }
    Ok(json!({ "plate": plain(sighting.plate.trim()), "rows": rows }))
}

async fn weapon_rows(app: &App, owner: &str) -> Outcome<Vec<Value>> {
    let query = sql!(
        "SELECT {} FROM vx_mdt_weapons WHERE owner = {} ORDER BY id DESC LIMIT {}",
        columns(&[("serial", "serial"), ("model", "model")]),
        owner,
        LISTED_WEAPONS + 1
    );
    let weapons = app.host.query("owner's weapons", query).await?;
    let catalogue = app.weapons.borrow();
    let describe = |weapon: &Value| {
        let model = weapon["model"].text_or_empty();
        let label =
            catalogue.as_ref().and_then(|catalogue| catalogue.labels().get(&model.to_lowercase())).unwrap_or(&model);
        row("plate_weapon", Some(format!("{label} ({})", weapon["serial"].text_or_empty())), "")
    };
    let mut rows: Vec<_> = weapons.iter().take(LISTED_WEAPONS).map(describe).collect();
    match weapons.len() {
        0 => rows.push(row("plate_weapons", None, "plate_no_weapons")),
        count if count > LISTED_WEAPONS => rows.push(row("plate_weapons", None, "plate_more_weapons")),
        _ => {}
    }
    Ok(rows)
}

fn row(title: &str, text: Option<String>, otherwise: &str) -> Value {
    text.map_or_else(
        || json!({ "title": title, "phrase": otherwise }),
        |text| json!({ "title": title, "text": plain(&text) }),
    )
}

/// `ox_lib` renders menus as markdown, where a name could otherwise load an image or hide a line.
fn plain(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.trim().chars() {
        if character.is_ascii_punctuation() && !",'\"".contains(character) {
            escaped.push('\\');
        }
        escaped.push(if is_invisible(character) { ' ' } else { character });
    }
    escaped
}

/// Short numbers are model names, such as `911`.
fn hash_of(model: &str) -> u32 {
    model.parse().ok().filter(|_| model.len() > 4).map_or_else(|| joaat(model), unsigned)
}

fn unsigned(hash: i64) -> u32 {
    u32::try_from(hash & 0xFFFF_FFFF).unwrap_or_default()
}
