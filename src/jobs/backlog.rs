//! Works off the writes that nobody waits for: purchases, and what a deleted character left to a new one.

use crate::failure::{Outcome, Trouble};
use crate::host::Console;
use crate::jobs::retirement::retire;
use crate::rules::schema::tables::WEAPONS;
use crate::state::backlog::{Backlog, Chore};
use crate::state::online::Online;
use crate::store::weapons;

const RETRY_PAUSE: i32 = 15_000;

pub fn add(backlog: &'static Backlog, online: &'static Online, chore: Chore) {
    if let Chore::Retire { character_id } = &chore {
        online.bar(std::slice::from_ref(character_id), i64::MAX);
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
                Console::resource(online.host).warn(&format!(
                    "{}, since an earlier weapon has that serial and keeps it. If a shop gives every weapon the same \
                     serial, make it give each its own. This is said once.",
                    chore.undone()
                ));
            }
            Ok(())
        }
        Chore::Retire { character_id } => retire(online, character_id).await.map(|()| online.unbar(character_id)),
    }
}
