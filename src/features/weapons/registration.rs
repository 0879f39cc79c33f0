//! The `registerWeapon` and `getWeapon` exports, and what a caller's words for a weapon's model mean.

use crate::failure::{Outcome, Refusal};
use crate::host::Host;
use crate::rules::schema::tables::WEAPONS;
use crate::rules::weapons::{RegisteredWeapon, Weapon, weapon_name};
use crate::state::State;
use crate::store::weapons;
use crate::text::excerpt;

/// The hash name of the one known weapon that has this label or hash name.
pub fn resolve_model(state: &State, text: &str) -> Outcome<String> {
    let catalogue = state.labels.get().ok_or("The weapon list is not loaded. Run mdt_doctor.")?;
    catalogue.resolve(text).map(str::to_owned).ok_or_else(|| {
        let hint = catalogue.hint(text, true).map(|hint| format!(" ({hint})")).unwrap_or_default();
        format!("\"{}\" does not name one known weapon{hint}.", excerpt(text, 60)).into()
    })
}

/// Like [`resolve_model`], but an add-on that no list knows is still taken by its hash name.
pub fn model_of(state: &State, text: &str) -> Outcome<String> {
    resolve_model(state, text).or_else(|unknown| weapon_name(text).ok_or(unknown))
}

/// Registers a weapon whose model may be a label, and gives what was stored.
pub async fn register(state: &State, weapon: Weapon) -> Outcome<Weapon> {
    let weapon = Weapon { model: model_of(state, &weapon.model)?, ..weapon };
    state.tables.require_ours(&[&WEAPONS])?;
    match weapons::register(state.host, &weapon).await? {
        Some(_) => Err(Refusal::SerialTaken { serial: weapon.serial }.into()),
        None => Ok(weapon),
    }
}

pub async fn find(host: &Host, serial: &str) -> Outcome<RegisteredWeapon> {
    Ok(weapons::find(host, serial).await?.ok_or_else(|| format!("No weapon has the serial {serial}."))?)
}
