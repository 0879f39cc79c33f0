//! Our own table of weapons.

use crate::failure::Outcome;
use crate::host::{Host, WRITE_DEADLINE, retry_conflicts};
use crate::rules::ids::CharacterId;
use crate::rules::weapons::Weapon;
use crate::sql::{Select, Sql, select, sql};

fn weapons(rest: &Sql) -> Select {
    select!(serial: "serial", model: "model", owner: "owner").from(sql!("vx_mdt_weapons WHERE {}", rest))
}

pub async fn find(host: &Host, serial: &str) -> Outcome<Option<Weapon>> {
    Ok(host.first("known serial", weapons(&sql!("serial = {} LIMIT 1", serial))).await?)
}

/// The newest first.
pub async fn owned_by(host: &Host, owner: &CharacterId, limit: usize) -> Outcome<Vec<Weapon>> {
    Ok(host.rows("owner's weapons", weapons(&sql!("owner = {} ORDER BY id DESC LIMIT {}", owner, limit))).await?)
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
        let known = find(host, serial).await?;
        if known.is_none() {
            let statements = vec![insert.clone().strict(), Sql::require(&sql!("ROW_COUNT() > 0"))];
            host.transaction("register weapon", statements, WRITE_DEADLINE).await?;
        }
        Ok(known)
    })
    .await
}
