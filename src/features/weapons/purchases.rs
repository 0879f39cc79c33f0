//! Registers the weapons that players buy, once each has really arrived. Nobody waits for this, so a purchase stays in
//! the backlog until it is done.

use crate::failure::{DatabaseError, Outcome};
use crate::host::request::ListItems;
use crate::host::{Console, InventoryItem, Source};
use crate::rules::CharacterId;
use crate::rules::schema::tables::{NAME_WIDTH, WEAPONS};
use crate::rules::weapons::backlog::{PendingWrite, finish_purchase, may_register, next_purchase, set_aside};
use crate::rules::weapons::{Weapon, hash_name};
use crate::state::State;
use crate::store::weapons;
use crate::text::length;

/// When to look in the buyer's inventory. Hooks run before delivery, and another resource's may take its time.
const DELIVERY_PAUSES_MS: [i32; 5] = [0, 250, 1_000, 4_000, 15_000];
const RETRY_PAUSE_MS: i32 = 15_000;
/// This many purchases may wait, and as many again may be set aside.
const MAX_KEPT: usize = 500;

pub fn reported(state: &'static State, source: Source, item: &InventoryItem) {
    // The buyer is noted now, since the player may be someone else by the time the weapon arrives.
    let Some(buyer) = state.online.character(source).filter(|_| state.settings.get().wants_purchases_registered())
    else {
        return;
    };
    let Some(weapon) = weapon_in(item, &buyer.id) else { return };
    state.host.spawn(async move {
        if arrives(state, source, &buyer.id, &weapon).await
            && state.labels.is_weapon(&weapon.model, &state.settings.get()).await
        {
            add(state, weapon);
        }
    });
}

/// The item as it would be registered, if it has a serial.
fn weapon_in(item: &InventoryItem, owner: &CharacterId) -> Option<Weapon> {
    let serial = item.serial.as_deref().map(str::trim).filter(|serial| !serial.is_empty())?;
    Some(Weapon { serial: serial.to_owned(), model: hash_name(item.name.as_deref()?)?, owner: Some(owner.clone()) })
}

async fn arrives(state: &State, source: Source, buyer: &CharacterId, weapon: &Weapon) -> bool {
    for pause in DELIVERY_PAUSES_MS {
        state.host.sleep(pause).await;
        if state.online.character(source).is_none_or(|character| character.id != *buyer) {
            return false;
        }
        let items = state.host.ask(ListItems { source }).await.unwrap_or_default();
        if items.iter().filter_map(|item| weapon_in(item, buyer)).any(|held| held == *weapon) {
            return true;
        }
    }
    false
}

fn add(state: &'static State, weapon: Weapon) {
    let backlog = state.backlog;
    if length(&weapon.serial) > NAME_WIDTH {
        return warn(state, &weapon, &format!(". A serial has 1 to {NAME_WIDTH} characters."));
    }
    if backlog.writes().iter().filter_map(PendingWrite::purchase).count() >= MAX_KEPT {
        return warn(state, &weapon, &format!(", since {MAX_KEPT} are waiting already. Run mdt_doctor."));
    }
    let write = PendingWrite::Register(weapon);
    backlog.obstacle.borrow().iter().for_each(|obstacle| backlog.warn_of_delay(&write, obstacle));
    backlog.edit(|writes| writes.push(write));
    ensure_registering(state);
}

/// Starts the one task that works off the purchases, unless it is running.
pub fn ensure_registering(state: &'static State) {
    if !state.backlog.is_registering.replace(true) {
        state.host.spawn(async move {
            state.tables.opened().await;
            register_all(state).await;
            state.backlog.is_registering.set(false);
        });
    }
}

async fn register_all(state: &State) {
    let backlog = state.backlog;
    let next = || next_purchase(&backlog.writes()).cloned();
    while let Some(weapon) = next() {
        let Err(failure) = register(state, &weapon).await else { continue };
        if !failure.database().is_some_and(DatabaseError::is_about_the_values) {
            if backlog.obstacle.replace(Some(failure.clone())).is_none() {
                let writes = backlog.writes();
                writes
                    .iter()
                    .filter(|write| write.purchase().is_some())
                    .for_each(|write| backlog.warn_of_delay(write, &failure));
            }
            state.host.sleep(RETRY_PAUSE_MS).await;
        } else if backlog.writes().iter().filter_map(PendingWrite::set_aside).count() < MAX_KEPT {
            warn(state, &weapon, &format!(". It is set aside, and mdt_reload tries it again. {failure}"));
            backlog.edit(|writes| set_aside(writes, &weapon.serial));
        } else {
            warn(state, &weapon, &format!(", and {MAX_KEPT} are set aside already. {failure}"));
            backlog.edit(|writes| writes.retain(|write| write.purchase() != Some(&weapon)));
        }
    }
    backlog.obstacle.take();
}

/// Tries the purchases that were set aside once more. Those that fail again stay, and nothing is said of them.
pub async fn retry_set_aside(state: &State, console: &Console) {
    let weapons: Vec<_> = state.backlog.writes().iter().filter_map(PendingWrite::set_aside).cloned().collect();
    let mut registered = 0;
    for weapon in weapons {
        if may_register(&state.backlog.writes(), &weapon) {
            match register(state, &weapon).await {
                Ok(()) => registered += 1,
                Err(failure) if failure.database().is_some_and(DatabaseError::is_about_the_values) => {}
                Err(_) => break,
            }
        }
    }
    if registered > 0 {
        console.say(&format!("Registered {registered} bought weapon(s) that had been set aside."));
    }
}

async fn register(state: &State, weapon: &Weapon) -> Outcome {
    state.tables.require_ours(&[&WEAPONS])?;
    let other = weapons::register(state.host, weapon).await?.filter(|first| first != weapon);
    if other.is_some() && state.host.is_first_time(&format!("serial {}", weapon.serial)) {
        let reason = ", since an earlier weapon has that serial and keeps it. If a shop gives every weapon the same \
                      serial, make it give each its own. This is said once.";
        warn(state, weapon, reason);
    }
    state.backlog.edit(|writes| finish_purchase(writes, &weapon.serial));
    Ok(())
}

/// Says that the weapon is not registered. `reason` continues that sentence.
fn warn(state: &State, weapon: &Weapon, reason: &str) {
    Console::resource(state.host).warn(&(PendingWrite::Register(weapon.clone()).consequence() + reason));
}
