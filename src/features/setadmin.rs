//! `mdt_setadmin`. It also reads every online player's records again, since it is typed when something is wrong.

use std::rc::Rc;

use crate::failure::Outcome;
use crate::features::characters::identify::identify;
use crate::features::roster::RosterCommand;
use crate::rules::change::Change;
use crate::state::warn_if_stale;
use crate::store;

pub async fn run(command: RosterCommand<'_>, character: String) -> Outcome {
    let RosterCommand { state, console, .. } = command;
    let online = state.online;
    let turn = command.turn().await?;
    let config = Rc::new(store::config::load(state.host).await);
    let subject = identify(state, console, &character).await?;
    let applied = command.apply(turn, Change::SetAdmin(subject.clone(), config)).await?;
    if !command.is_dry_run {
        console.doing("updating online players");
        let reloaded = match applied.published.clone() {
            Ok(()) => online.reload_all().await,
            failed => failed,
        };
        match online.source_of(&subject.identifier.0) {
            Some(source) if online.is_blocked(&subject.identifier) => console.warn(&format!(
                "Player {source} does not have the rank yet, because an earlier change to their record got no answer \
                 and may still be saved. They get it within 90 seconds."
            )),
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
