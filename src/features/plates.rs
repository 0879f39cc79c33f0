//! "Check plate". The client names an entity; everything else is the server's own observation.

use serde::Serialize;

use crate::failure::Outcome;
use crate::host::{Console, Entity, Source};
use crate::rules::CharacterId;
use crate::rules::plates::{FlaggedPlate, VehicleRegistration, best_match, is_valid_plate};
use crate::rules::schema::tables::{PLATE_FLAGS, WEAPON_FLAGS};
use crate::rules::terminal::menu::{Menu, MenuAnswer, Page};
use crate::rules::terminal::screen::{MenuItem, Text, named, parts, phrase, plain};
use crate::rules::vehicle_cache::unsigned;
use crate::rules::weapons::RegisteredWeapon;
use crate::state::State;
use crate::state::screens::PATIENCE_MS;
use crate::store::{plates, weapons};

const COOLDOWN_MS: i64 = 2_000;
/// It is measured to the vehicle's centre, so it leaves room for a bus.
const MAX_DISTANCE: f64 = 10.0;
/// What `GetEntityType` gives for a vehicle.
const VEHICLE: i64 = 2;
pub const LISTED_WEAPONS: usize = 25;

pub fn requested(state: &'static State, source: Source, entity: Option<Entity>) {
    let State { host, online, screens, .. } = *state;
    let vehicle = match admit(state, source, entity) {
        Ok(vehicle) => vehicle,
        Err(refusal) => return screens.refuse(source, phrase(refusal)),
    };
    let character_id = move || online.character(source).map(|character| character.id);
    let asker = character_id();
    host.spawn(async move {
        match check(state, &vehicle.plate.unwrap_or_default(), unsigned(vehicle.model)).await {
            Ok((title, items)) => {
                if let Some(asker) = asker.filter(|asker| character_id().as_ref() == Some(asker)) {
                    show(state, source, asker, title, items).await;
                }
            }
            Err(failure) => {
                Console::resource(host).warn(&format!("A plate check failed. {failure}"));
                screens.refuse(source, phrase("plate_failed"));
            }
        }
    });
}

/// Shows the lines, and turns their pages if they need more than one.
async fn show(
    State { screens, online, .. }: &State,
    source: Source,
    asker: CharacterId,
    title: Text,
    items: Vec<MenuItem>,
) {
    let menu = |page| {
        let mut menu = Menu::<()>::first(title.clone());
        menu.list(page, items.iter().map(|item| (item.clone(), None)));
        menu
    };
    let mut page = Page::default();
    let Some(screen) = menu(page).has_pages().then(|| screens.open(source, asker)).flatten() else {
        return screens.show_read_only(source, menu(page).finish().0);
    };
    while online.may_check_plates(source) {
        let (shown, meaning) = menu(page).finish();
        let Some(MenuAnswer::Turn(other)) = screen.show(shown, PATIENCE_MS).await.and_then(meaning) else { return };
        page = other;
    }
}

/// Gives the vehicle if the player may check it now, and otherwise the locale key of why not.
fn admit(State { host, online, .. }: &State, source: Source, entity: Option<Entity>) -> Result<Entity, &'static str> {
    if !online.may_check_plates(source) {
        return Err("plate_not_allowed");
    }
    let now = host.clock_ms();
    if online.last_plate_check_ms(source).is_some_and(|last| (0..COOLDOWN_MS).contains(&now.saturating_sub(last))) {
        return Err("plate_cooldown");
    }
    let is_near = |entity: &Entity| entity.distance <= MAX_DISTANCE && entity.bucket == entity.player_bucket;
    let vehicle = entity.filter(|entity| entity.kind == VEHICLE && is_near(entity)).ok_or("plate_too_far")?;
    online.note_plate_check(source);
    Ok(vehicle)
}

/// Gives the title and the lines of a check, the warnings first.
async fn check(state: &State, plate: &str, model: u32) -> Outcome<(Text, Vec<MenuItem>)> {
    let (mut items, owner) = PlateRecord::read(state, plate, Some(model)).await?.describe(state, Some(model)).await?;
    if let Some(owner) = &owner {
        let weapons = weapons::owned_by(state.host, owner, LISTED_WEAPONS + 1).await?;
        let item = |weapon: &RegisteredWeapon| {
            MenuItem::new(phrase("plate_weapon"))
                .about(describe_weapon(state, weapon))
                .icon("gun")
                .warning_if(weapon.flag.is_some())
        };
        items.extend(weapons.iter().take(LISTED_WEAPONS).map(item));
        items.extend(remark_on_weapons(weapons.len(), LISTED_WEAPONS));
    }
    Ok((phrase("plate_title").with(plain(plate)), items))
}

/// All that is stored of a plate.
pub struct PlateRecord {
    /// The plate as the framework spells it, or else as it was given.
    pub plate: String,
    pub registration: Option<VehicleRegistration>,
    pub flagged: Option<FlaggedPlate>,
}

impl PlateRecord {
    /// `seen` is the model of the vehicle on which the plate was seen. Without one, the plate counts as typed.
    pub async fn read(state: &State, plate: &str, seen: Option<u32>) -> Outcome<Self> {
        let mut record = Self { plate: plate.trim().to_uppercase(), registration: None, flagged: None };
        if is_valid_plate(plate) {
            if let Some(framework) = state.bridges.framework_tables() {
                record.registration = best_match(&framework.registrations(plate, seen.is_none()).await?, seen).cloned();
            }
            record.plate = record.registration.as_ref().map_or(record.plate, |row| row.plate.trim().to_owned());
            record.flagged = plates::flags_of(state.host, &[plate]).await?.pop();
        }
        Ok(record)
    }

    /// Gives the lines about its flag, its vehicle and its owner, and the owner's id if that is a character.
    pub async fn describe(&self, state: &State, seen: Option<u32>) -> Outcome<(Vec<MenuItem>, Option<CharacterId>)> {
        let online = state.online;
        let registration = self.registration.as_ref();
        let registered = registration.and_then(VehicleRegistration::model_hash);
        let vehicle = |title, model| MenuItem::new(phrase(title)).about(describe_model(state, model)).icon("car");
        let flag = self.flagged.as_ref().map(|flagged| MenuItem {
            description: flagged.note.as_ref().map(plain),
            ..MenuItem::new(describe_flag(flagged))
        });
        let other_model = seen
            .zip(registered)
            .filter(|(seen, other)| seen != other)
            .map(|_| vehicle("plate_registered_as", registered));
        let mut items: Vec<_> = [flag, other_model].into_iter().flatten().map(|item| item.warning_if(true)).collect();
        items.push(vehicle("plate_vehicle", seen.or(registered)));

        let owner =
            registration.and_then(|registration| registration.owner.clone()).filter(|owner| !owner.0.is_empty());
        let character = match state.bridges.framework_tables().zip(owner.as_ref()) {
            Some((framework, owner)) => framework.character(&owner.0).await?,
            None => None,
        };
        let as_job =
            owner.as_ref().map(|owner| owner.0.as_str()).filter(|owner| online.department_title(owner).is_some());
        let society = registration.and_then(VehicleRegistration::society).or(as_job).filter(|_| character.is_none());
        let name = match (society, &owner) {
            (Some(society), _) => plain(online.department_title(society).unwrap_or_else(|| society.to_owned())),
            (None, Some(_)) => character
                .and_then(|character| character.full_name())
                .map_or_else(|| phrase("plate_unknown_owner"), plain),
            (None, None) => phrase("plate_unregistered"),
        };
        items.push(MenuItem::new(phrase("plate_owner")).about(name).icon("user"));
        let is_societys = society.is_some();
        Ok((items, owner.filter(|_| !is_societys)))
    }
}

pub fn describe_flag(flagged: &FlaggedPlate) -> Text {
    named("flag", flagged.flag.as_deref().unwrap_or_default(), PLATE_FLAGS)
}

pub fn describe_model(state: &State, model: Option<u32>) -> Text {
    model.and_then(|model| state.vehicles.label(model)).map_or_else(|| phrase("plate_unknown_model"), plain)
}

/// A weapon's label and serial, and its flag if it has one.
pub fn describe_weapon(state: &State, weapon: &RegisteredWeapon) -> Text {
    let flag = weapon.flag.as_ref().map(|flag| named("flag", flag, WEAPON_FLAGS));
    parts([Some(plain(format!("{} ({})", state.labels.label(&weapon.model), weapon.serial))), flag])
}

/// The line that says that there are no weapons, or more than the `listed` ones.
pub fn remark_on_weapons(found: usize, listed: usize) -> Option<MenuItem> {
    let remark = if found == 0 { Some("plate_no_weapons") } else { (found > listed).then_some("plate_more_weapons") };
    remark.map(|remark| MenuItem::new(phrase("plate_weapons")).about(phrase(remark)).icon("gun"))
}

/// The `MdtPlate` of `types/mdt_admin.lua`.
#[derive(Serialize)]
pub struct ExportedPlate {
    plate: String,
    model: Option<String>,
    owner: Option<CharacterId>,
    flag: Option<String>,
    note: Option<String>,
}

pub async fn look_up(state: &State, plate: &str) -> Outcome<ExportedPlate> {
    let PlateRecord { plate, registration, flagged } = PlateRecord::read(state, plate, None).await?;
    // ESX stores a hash, for which the vehicle cache may know the name.
    let name = registration.as_ref().and_then(|row| Some(state.vehicles.find(row.model_hash()?)?.model));
    let (model, owner) = registration.map(|row| (name.or(row.model), row.owner)).unwrap_or_default();
    let (flag, note) = flagged.map(|row| (row.flag, row.note)).unwrap_or_default();
    Ok(ExportedPlate { plate, model, owner: owner.filter(|owner| !owner.0.is_empty()), flag, note })
}
