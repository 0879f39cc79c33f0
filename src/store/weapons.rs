//! Our own table of weapons.

use crate::failure::Outcome;
use crate::host::{Host, WRITE_DEADLINE_MS};
use crate::rules::CharacterId;
use crate::rules::schema::tables::WEAPONS;
use crate::rules::weapons::{RegisteredWeapon, Weapon};
use crate::sql::{Select, Sql, sql};
use crate::store::retry::retry_conflicts;
use crate::store::rows;

fn with_serial(serial: &str) -> Select {
    rows::matching(&WEAPONS, &sql!("serial = {serial} LIMIT 1"))
}

pub async fn find(host: &Host, serial: &str) -> Outcome<Option<RegisteredWeapon>> {
    Ok(host.first("weapon", with_serial(serial)).await?)
}

/// A character's weapons: those with a flag first, and then the newest.
pub async fn owned_by(host: &Host, owner: &CharacterId, limit: usize) -> Outcome<Vec<RegisteredWeapon>> {
    let select = rows::matching(&WEAPONS, &sql!("owner = {owner} ORDER BY flag IS NULL, id DESC LIMIT {limit}"));
    Ok(host.rows("owner's weapons", select).await?)
}

/// Adds a weapon. If one has that serial already, nothing changes and that one is given back.
pub async fn register(host: &Host, weapon: &Weapon) -> Outcome<Option<Weapon>> {
    let Weapon { serial, model, owner } = weapon;
    let insert = sql!(
        "INSERT INTO vx_mdt_weapons (serial, model, owner) SELECT {serial}, {model}, {owner} FROM DUAL WHERE NOT \
         EXISTS (SELECT 1 FROM vx_mdt_weapons known WHERE known.serial = {serial})"
    );
    retry_conflicts(host, async || {
        let known = host.first("known serial", with_serial(serial)).await?;
        if known.is_none() {
            let statements = vec![insert.clone().strict(), Sql::require(&sql!("ROW_COUNT() > 0"))];
            host.transaction("register weapon", statements, WRITE_DEADLINE_MS).await?;
        }
        Ok(known)
    })
    .await
}
