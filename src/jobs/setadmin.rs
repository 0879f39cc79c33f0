//! `mdt_setadmin`. It also reads every online player's records again, since it is typed when something is wrong.

use std::rc::Rc;

use crate::failure::Outcome;
use crate::jobs::identify::identify;
use crate::jobs::roster::RosterCommand;
use crate::rules::roster::Change;
use crate::state::online::warn_if_stale;
use crate::store;

pub async fn run(command: RosterCommand<'_>, character: String) -> Outcome {
    let RosterCommand { online, console, .. } = command;
    let config = Rc::new(store::config::load(online.host).await);
    online.host.next_tick().await;
    let subject = identify(online, console, &character).await?;
    let applied = command.apply(Change::Promote(subject.clone(), config)).await?;
    if !command.is_dry_run {
        console.doing("updating online players");
        let reloaded = match applied.published.clone() {
            Ok(()) => online.reload_all().await,
            failed => failed,
        };
        match online.source_of(&subject.identifier.0) {
            _ if applied.plan.edits.is_empty() => {}
            Some(source) if reloaded.is_ok() => {
                console.say(&format!("Player {source} is online and has the rank now."));
            }
            None if subject.warning.is_none() => {
                console.say("The player is offline, and gets the rank at their next join.");
            }
            _ => {}
        }
        warn_if_stale(console, reloaded);
    }
    command.tell_of_link(&applied);
    command.warn_of_obstacles(&subject, &applied);
    Ok(())
}
