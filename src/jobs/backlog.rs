//! Works off the writes that nobody waits for: purchases, and what a deleted character left to a new one.

use crate::failure::{DatabaseProblem, Outcome};
use crate::host::Console;
use crate::jobs::retirement::retire;
use crate::rules::schema::tables::WEAPONS;
use crate::state::backlog::{Backlog, PendingWrite};
use crate::state::online::Online;
use crate::store::weapons;

const RETRY_PAUSE: i32 = 15_000;

pub fn add(backlog: &'static Backlog, online: &'static Online, write: PendingWrite) {
    if let PendingWrite::Retire { character_id } = &write {
        online.block(std::slice::from_ref(character_id), i64::MAX);
    }
    backlog.add(write);
    if !backlog.is_being_worked.replace(true) {
        online.host.spawn(async move {
            online.tables.opened().await;
            work_off(backlog, online).await;
            backlog.is_being_worked.set(false);
        });
    }
}

async fn work_off(backlog: &Backlog, online: &'static Online) {
    while let Some(write) = backlog.next() {
        match perform(online, &write).await {
            Ok(()) => backlog.finish_next(),
            // The database refuses this very row, and would hold up the rest for ever.
            Err(failure)
                if matches!(write, PendingWrite::Register(_)) && failure.problem == Some(DatabaseProblem::Other) =>
            {
                Console::resource(online.host).warn(&format!("{}. {failure}", write.undone()));
                backlog.finish_next();
            }
            Err(failure) => {
                backlog.stall(failure);
                online.host.sleep(RETRY_PAUSE).await;
            }
        }
    }
}

async fn perform(online: &'static Online, write: &PendingWrite) -> Outcome {
    match write {
        PendingWrite::Register(weapon) => {
            online.tables.require_ours(&[&WEAPONS])?;
            let first = weapons::register(online.host, weapon).await?.filter(|first| first != weapon);
            if first.is_some() && online.host.is_first_time(&format!("serial {}", weapon.serial)) {
                Console::resource(online.host).warn(&format!(
                    "{}, since an earlier weapon has that serial and keeps it. If a shop gives every weapon the same \
                     serial, make it give each its own. This is said once.",
                    write.undone()
                ));
            }
            Ok(())
        }
        PendingWrite::Retire { character_id } => {
            retire(online, character_id).await.map(|()| online.unblock(character_id))
        }
    }
}
