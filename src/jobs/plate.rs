//! "Check plate". The client names an entity; everything else is the server's own observation.

use serde::Serialize;

use crate::failure::Outcome;
use crate::host::{Console, Entity, Source};
use crate::rules::ids::CharacterId;
use crate::rules::plate::{Line, Registration, best_match, is_plausible};
use crate::rules::vehicles::unsigned;
use crate::state::catalogue::WeaponLabels;
use crate::state::online::Online;
use crate::state::vehicles::VehicleCache;
use crate::store::weapons;
use crate::text::escape_markdown;

const COOLDOWN_MS: i64 = 2_000;
/// To the vehicle's centre, so it leaves room for a bus.
const MAX_DISTANCE: f64 = 10.0;
const VEHICLE: i64 = 2;
const LISTED_WEAPONS: usize = 25;

#[derive(Clone, Copy)]
pub struct PlateCheck {
    pub online: &'static Online,
    pub vehicles: &'static VehicleCache,
    pub labels: &'static WeaponLabels,
}

#[derive(Serialize)]
struct Menu {
    plate: String,
    rows: Vec<Line>,
}

impl PlateCheck {
    pub fn requested(self, source: Source, entity: Option<Entity>) {
        let (online, host) = (self.online, self.online.host);
        let vehicle = match self.admit(source, entity) {
            Ok(vehicle) => vehicle,
            Err(refusal) => return host.notify(source, refusal),
        };
        let character_id = move || online.character(source).map(|character| character.id);
        let asker = character_id();
        host.spawn(async move {
            let plate = vehicle.plate.unwrap_or_default();
            match self.look_up(&plate, unsigned(vehicle.model)).await {
                Ok(rows) if character_id() == asker => {
                    host.tell_client(source, "showPlate", &Menu { plate: escape_markdown(&plate), rows });
                }
                Ok(_) => {}
                Err(failure) => {
                    Console::resource(host).warn(&format!("A plate check failed. {failure}"));
                    host.notify(source, "plate_failed");
                }
            }
        });
    }

    /// The error is a locale key.
    fn admit(self, source: Source, entity: Option<Entity>) -> Result<Entity, &'static str> {
        if !self.online.may_check_plates(source) {
            return Err("plate_not_allowed");
        }
        let now = self.online.host.clock_ms();
        if self
            .online
            .last_plate_check_ms(source)
            .is_some_and(|last| (0..COOLDOWN_MS).contains(&now.saturating_sub(last)))
        {
            return Err("plate_cooldown");
        }
        let is_near = |entity: &Entity| entity.distance <= MAX_DISTANCE && entity.bucket == entity.player_bucket;
        let vehicle = entity.filter(|entity| entity.kind == VEHICLE && is_near(entity)).ok_or("plate_too_far")?;
        self.online.note_plate_check(source);
        Ok(vehicle)
    }

    async fn look_up(self, plate: &str, model: u32) -> Outcome<Vec<Line>> {
        let mut lines = vec![Line::new("plate_vehicle", self.vehicles.label(model), "plate_unknown_model")];
        let directory = self.online.bridges.directory().filter(|_| is_plausible(plate));
        let registrations = match &directory {
            Some(directory) => directory.registrations(plate).await?,
            None => Vec::new(),
        };
        let registration = best_match(&registrations, model);
        if let Some(other) = registration.and_then(Registration::model_hash).filter(|other| *other != model) {
            lines.push(Line::new("plate_registered_as", self.vehicles.label(other), "plate_unknown_model"));
        }
        let owner =
            registration.and_then(|registration| registration.owner.as_ref()).filter(|owner| !owner.0.is_empty());
        let character = match directory.zip(owner) {
            Some((directory, owner)) => directory.character(&owner.0).await?,
            None => None,
        };
        let as_job = owner.map(|owner| owner.0.as_str()).filter(|owner| self.online.department_title(owner).is_some());
        let society = registration.and_then(Registration::society).or(as_job).filter(|_| character.is_none());
        match (society, owner) {
            (Some(society), _) => {
                let title = self.online.department_title(society).unwrap_or_else(|| society.to_owned());
                lines.push(Line::new("plate_owner", Some(title), ""));
            }
            (None, Some(owner)) => {
                lines.push(Line::new(
                    "plate_owner",
                    character.and_then(|character| character.full_name()),
                    "plate_unknown_owner",
                ));
                lines.extend(self.weapon_lines(owner).await?);
            }
            (None, None) => lines.push(Line::new("plate_owner", None, "plate_unregistered")),
        }
        Ok(lines)
    }

    async fn weapon_lines(self, owner: &CharacterId) -> Outcome<Vec<Line>> {
        let weapons = weapons::owned_by(self.online.host, owner, LISTED_WEAPONS + 1).await?;
        let described = weapons
            .iter()
            .take(LISTED_WEAPONS)
            .map(|weapon| format!("{} ({})", self.labels.label(&weapon.model), weapon.serial));
        let mut lines: Vec<_> = described.map(|text| Line::new("plate_weapon", Some(text), "")).collect();
        match weapons.len() {
            0 => lines.push(Line::new("plate_weapons", None, "plate_no_weapons")),
            count if count > LISTED_WEAPONS => lines.push(Line::new("plate_weapons", None, "plate_more_weapons")),
            _ => {}
        }
        Ok(lines)
    }
}
