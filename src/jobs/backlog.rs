//! Works off the writes that nobody waits for: purchases, and what a deleted character left to a new one.

use serde::Deserialize;

use crate::failure::{Outcome, Trouble};
use crate::host::{Console, WRITE_DEADLINE, retry_conflicts};
use crate::rules::ids::CharacterId;
use crate::rules::schema::tables::{HISTORY, NAME_WIDTH, STAFF, WEAPONS};
use crate::sql::{Sql, select, sql};
use crate::state::backlog::{Backlog, Chore};
use crate::state::online::Online;
use crate::store::journal::{self, NewEntry, RETIREMENT};
use crate::store::{staff, weapons};
use crate::text::cut;

const RETRY_PAUSE: i32 = 15_000;

pub fn add(backlog: &'static Backlog, online: &'static Online, chore: Chore) {
    if let Chore::Retire { character_id } = &chore {
        online.bar(character_id, i64::MAX);
    }
    backlog.add(chore);
    if !backlog.is_being_worked.replace(true) {
        online.host.spawn(async move {
            online.tables.opened().await;
            work_off(backlog, online).await;
            backlog.is_being_worked.set(false);
        });
    }
}

async fn work_off(backlog: &Backlog, online: &'static Online) {
    while let Some(chore) = backlog.next() {
        match perform(online, &chore).await {
            Ok(()) => backlog.finish_next(),
            // The database refuses this very row, and would hold up the rest for ever.
            Err(failure) if matches!(chore, Chore::Register(_)) && failure.trouble == Some(Trouble::Other) => {
                Console::resource(online.host).warn(&format!("{}. {failure}", chore.undone()));
                backlog.finish_next();
            }
            Err(failure) => {
                backlog.stall(failure);
                online.host.sleep(RETRY_PAUSE).await;
            }
        }
    }
}

async fn perform(online: &'static Online, chore: &Chore) -> Outcome {
    match chore {
        Chore::Register(weapon) => {
            online.tables.require_ours(&[&WEAPONS])?;
            let first = weapons::register(online.host, weapon).await?.filter(|first| first != weapon);
            if first.is_some() && online.host.is_first_time(&format!("serial {}", weapon.serial)) {
                Console::resource(online.host).warn(&format!("{}, since an earlier weapon has that serial and keeps it. If a shop gives every weapon the same serial, make it give each its own. This is said once.", chore.undone()));
            }
            Ok(())
        }
        Chore::Retire { character_id } => retire(online, character_id).await.map(|()| online.unbar(character_id)),
    }
}

/// Moves what the id had to an id that no character can have, so that nothing is lost and the new one starts clean.
async fn retire(online: &Online, character_id: &CharacterId) -> Outcome {
    #[derive(Deserialize)]
    struct Left {
        records: i64,
        weapons: i64,
    }
    let host = online.host;
    // Where nobody has noted whether a record waits, its name tells.
    let of_staff =
        sql!("identifier = {} AND NOT COALESCE(awaits_character, {})", character_id, staff::has_placeholder_name());
    let of_weapons = sql!("owner = {}", character_id);
    let counts = select!(
        records: sql!("(SELECT COUNT(*) FROM vx_mdt_staff WHERE {})", of_staff),
        weapons: sql!("(SELECT COUNT(*) FROM vx_mdt_weapons WHERE {})", of_weapons),
    );
    let left = host.first::<Left>("inheritance", counts).await?.filter(|left| left.records > 0 || left.weapons > 0);
    let Some(Left { records, weapons }) = left else { return Ok(()) };
    let _turn = online.tables.turn.lock().await;
    online.tables.require_ours(&[&STAFF, &WEAPONS, &HISTORY])?;
    retry_conflicts(async || {
        let id = journal::next_id(host).await?;
        let retired_id = cut(&format!("retired{id}:{character_id}"), NAME_WIDTH);
        let summary = format!("{character_id} is a new character, so the {records} staff record(s) and {weapons} weapon(s) of the old one now belong to {retired_id}");
        let mut statements = NewEntry { id, command: RETIREMENT, summary: summary.clone(), target: None }.open();
        statements.extend([
            sql!("UPDATE vx_mdt_staff SET identifier = {}, status = 'terminated' WHERE {}", retired_id, of_staff),
            sql!("UPDATE vx_mdt_weapons SET owner = {} WHERE {}", retired_id, of_weapons),
        ].map(Sql::strict));
        host.transaction("retirement", statements, WRITE_DEADLINE).await?;
        Console::resource(host).say(&format!("{summary}."));
        Ok(())
    })
    .await
}
