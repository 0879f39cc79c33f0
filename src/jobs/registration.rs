//! Registers a weapon: for the export, and for a purchase once it has really arrived.

use crate::failure::{Outcome, fail};
use crate::host::{Console, Effect, Host, InventoryItem, Source};
use crate::jobs::backlog;
use crate::rules::ids::CharacterId;
use crate::rules::schema::tables::{NAME_WIDTH, WEAPONS};
use crate::rules::weapons::{Weapon, weapon_name};
use crate::state::backlog::{Backlog, PendingWrite};
use crate::state::catalogue::WeaponLabels;
use crate::state::online::Online;
use crate::state::tables::Tables;
use crate::store::weapons;
use crate::text::{excerpt, length};

/// When to look in the buyer's inventory. Hooks run before delivery, and another resource's may take its time.
const DELIVERY_PAUSES: [i32; 5] = [0, 250, 1_000, 4_000, 15_000];

pub fn resolve_model(labels: &WeaponLabels, text: &str) -> Outcome<String> {
    let catalogue = labels.get().ok_or("The weapon list is not loaded. Run mdt_doctor.")?;
    catalogue.resolve(text).map(str::to_owned).ok_or_else(|| {
        let hint = catalogue.hint(text, true).map(|hint| format!(" ({hint})")).unwrap_or_default();
        format!("\"{}\" does not name one known weapon{hint}.", excerpt(text, 60)).into()
    })
}

/// An add-on that no list knows is still taken by its hash name.
pub fn model_of(labels: &WeaponLabels, text: &str) -> Outcome<String> {
    resolve_model(labels, text).or_else(|unknown| weapon_name(text).ok_or(unknown))
}

/// The model may be a label. Gives what was stored.
pub async fn register(host: &Host, tables: &Tables, labels: &WeaponLabels, weapon: Weapon) -> Outcome<Weapon> {
    let weapon = Weapon { model: model_of(labels, &weapon.model)?, ..weapon };
    tables.require_ours(&[&WEAPONS])?;
    if weapons::register(host, &weapon).await?.is_some() {
        fail!("The serial {} is already registered.", weapon.serial);
    }
    Ok(weapon)
}

pub fn purchase_reported(online: &'static Online, backlog: &'static Backlog, source: Source, item: &InventoryItem) {
    // Taken now: the buyer may be someone else by the time the weapon arrives.
    let Some(buyer) = online.character(source).filter(|_| online.settings.get().wants_purchases_registered()) else {
        return;
    };
    let Some(weapon) = weapon_in(item, &buyer.id) else { return };
    online.host.spawn(async move {
        if !arrives(online, source, &buyer.id, &weapon).await {
            return;
        }
        if length(&weapon.serial) > NAME_WIDTH {
            let refusal =
                format!("{}. A serial has 1 to {NAME_WIDTH} characters.", PendingWrite::Register(weapon).undone());
            return Console::resource(online.host).warn(&refusal);
        }
        backlog::add(backlog, online, PendingWrite::Register(weapon));
    });
}

/// `None` unless the item is a weapon and has a serial.
fn weapon_in(item: &InventoryItem, owner: &CharacterId) -> Option<Weapon> {
    let serial = item.serial.as_deref().map(str::trim).filter(|serial| !serial.is_empty())?;
    Some(Weapon { serial: serial.to_owned(), model: weapon_name(item.name.as_deref()?)?, owner: Some(owner.clone()) })
}

async fn arrives(online: &Online, source: Source, buyer: &CharacterId, weapon: &Weapon) -> bool {
    for pause in DELIVERY_PAUSES {
        online.host.sleep(pause).await;
        if online.character(source).is_none_or(|character| character.id != *buyer) {
            return false;
        }
        let items: Vec<InventoryItem> = online.host.request_now(Effect::ListItems { source }).await.unwrap_or_default();
        if items.iter().filter_map(|item| weapon_in(item, buyer)).any(|held| held == *weapon) {
            return true;
        }
    }
    false
}
