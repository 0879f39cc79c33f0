//! Our own table of weapons.

use crate::failure::Outcome;
use crate::host::{Host, WRITE_DEADLINE, retry_conflicts};
use crate::rules::ids::CharacterId;
use crate::rules::weapons::{RegisteredWeapon, Weapon};
use crate::sql::{Select, Sql, select, sql};

/// `rest` begins with a condition.
pub fn select(rest: &Sql) -> Select {
    select!(id: "id", serial: "serial", model: "model", owner: "owner", flag: "flag")
        .from(sql!("vx_mdt_weapons WHERE {}", rest))
}

pub async fn find(host: &Host, serial: &str) -> Outcome<Option<RegisteredWeapon>> {
    Ok(host.first("weapon", select(&sql!("serial = {} LIMIT 1", serial))).await?)
}

/// The newest first.
pub fn owned_by(owner: Option<&CharacterId>, limit: usize) -> Select {
    select(&sql!("owner = {} ORDER BY id DESC LIMIT {}", owner, limit))
}

/// Gives the weapon that has the serial already, if one has, and then nothing changes.
pub async fn register(host: &Host, weapon: &Weapon) -> Outcome<Option<Weapon>> {
    let Weapon { serial, model, owner } = weapon;
    let insert = sql!(
        "INSERT INTO vx_mdt_weapons (serial, model, owner) SELECT {}, {}, {} FROM DUAL WHERE NOT EXISTS (SELECT 1 \
         FROM vx_mdt_weapons known WHERE known.serial = {})",
        serial,
        model,
        owner,
        serial
    );
    retry_conflicts(async || {
        let known = host.first("known serial", select(&sql!("serial = {} LIMIT 1", serial))).await?;
        if known.is_none() {
            let statements = vec![insert.clone().strict(), Sql::require(&sql!("ROW_COUNT() > 0"))];
            host.transaction("register weapon", statements, WRITE_DEADLINE).await?;
        }
        Ok(known)
    })
    .await
}
