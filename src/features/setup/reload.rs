//! `mdt_reload`: all that a restart would do, without stopping the resources that depend on this one.

use crate::failure::{Failure, Outcome, fail};
use crate::features::migration::Migration;
use crate::features::weapons::purchases;
use crate::features::{discord, terminal, vehicle_cache};
use crate::host::{Console, Source};
use crate::state::{State, warn_if_stale};
use crate::store::{self, charge_file, charges};

pub async fn run(state: &'static State, console: &Console) -> Outcome {
    let warn = |failure: &Failure| console.warn(&failure.to_string());
    console.doing("reading the files");
    discord::resume(state);
    let mut is_whole = apply_config(state, console).await;
    let catalogue = state.labels.reload(&state.settings.get()).await.inspect_err(warn);
    catalogue.iter().flat_map(|catalogue| &catalogue.warnings).for_each(|warning| console.warn(warning));
    is_whole &= catalogue.is_ok() & vehicle_cache::reload(state, console).await;
    console.doing("checking the database");
    is_whole &= check_database(state, console).await.inspect_err(warn).is_ok();
    purchases::retry_set_aside(state, console).await;
    console.doing("updating online players");
    let reloaded = state.online.reload_all().await;
    is_whole &= reloaded.is_ok();
    warn_if_stale(console, reloaded);
    if !is_whole {
        fail!("Reloaded all but what is listed above.");
    }
    console.say("Reloaded config.lua, the data files and online players' records.");
    Ok(())
}

/// Reads the files, and applies none.
pub async fn preview(state: &'static State, console: &Console) -> Outcome {
    let config = store::config::load(state.host).await;
    config.problems.iter().for_each(|problem| console.warn(&problem.text));
    let labels = state
        .labels
        .read(&config)
        .await
        .map(|catalogue| catalogue.warnings.iter().for_each(|warning| console.warn(warning)));
    let files =
        [labels, store::vehicle_file::read(state.host).await.map(drop), charge_file::read(state.host).await.map(drop)];
    files.into_iter().filter_map(Result::err).for_each(|failure| console.warn(&failure.to_string()));
    let changed = state.settings.get().changes_in(&config);
    if !changed.is_empty() && !config.is_unreadable() {
        console.say(&format!("Would apply the new {}.", changed.join(", ")));
    }
    console.say("Dry run: the files were read, and nothing was applied or written.");
    Ok(())
}

/// The `invalidateCaches` export.
pub async fn caches(state: &'static State) -> Outcome<bool> {
    let labels = state.labels.reload(&state.settings.get()).await;
    state.online.reload_all().await.and(labels).map(|_| true)
}

/// Puts config.lua to use, and gives whether it has no mistakes.
async fn apply_config(state: &'static State, console: &Console) -> bool {
    let config = store::config::load(state.host).await;
    config.problems.iter().for_each(|problem| console.warn(&problem.text));
    if config.is_unreadable() {
        console.warn("The settings that were in use stay in use.");
        return false;
    }
    if state.settings.replace(config).terminal() != state.settings.get().terminal() {
        terminal::register_command(state);
        terminal::offer(state, Source::EVERYONE);
    }
    // A bridge that is as it should be keeps its hooks, and what it has seen.
    let config = state.settings.get();
    if state.bridges.framework.is_behind(&config.framework) {
        state.online.replace_characters(state.bridges.attach_framework().await).await;
    }
    if state.bridges.inventory.is_behind(&config.inventory) {
        state.bridges.attach_inventory().await;
    }
    config.problems.is_empty()
}

/// Checks the database as a start does, so no charge comes back that the owner may have deleted on purpose.
async fn check_database(state: &'static State, console: &Console) -> Outcome {
    Migration::new(state, console).ensure_current().await?;
    let missing = charges::missing(state.host, &charge_file::read(state.host).await?).await?.len();
    if missing > 0 {
        console.say(&format!(
            "{missing} charge(s) of data/charges.json are not in the database. To add them, run mdt_runmigration."
        ));
    }
    Ok(())
}
