//! `mdt_reload`: all that a restart would do, without stopping the resources that depend on this one.

use std::rc::Rc;

use crate::app::App;
use crate::config::Config;
use crate::console::Console;
use crate::failure::{Outcome, fail};
use crate::migration::{self, charges};
use crate::{bridges, exports, live, vehicles, weapons};

pub async fn command(app: &Rc<App>, console: &Console<'_>) -> Outcome {
    console.doing("reading the files");
    let is_config_whole = apply_config(app, console).await;
    app.host.next_tick().await;
    let catalogue = weapons::reload_catalogue(app).await;
    if let Some(catalogue) = app.weapons.borrow().as_ref().filter(|_| catalogue.is_ok()) {
        catalogue.warnings.iter().for_each(|warning| console.warn(warning));
    }
    app.host.next_tick().await;
    let is_cache_whole = vehicles::reload(app, console).await;
    console.doing("checking the database");
    let database = check_database(app, console).await;
    console.doing("updating online players");
    let reloaded = live::reload_all(app).await;
    let is_whole = is_config_whole && is_cache_whole && catalogue.is_ok() && database.is_ok() && reloaded.is_ok();
    [catalogue, database].into_iter().filter_map(Result::err).for_each(|failure| console.warn(&failure.to_string()));
    live::warn_if_stale(console, reloaded);
    if !is_whole {
        fail!("Reloaded all but what is listed above.");
    }
    console.say("Reloaded config.lua, the data files and online players' records.");
    Ok(())
}

/// Gives whether it has no mistakes.
async fn apply_config(app: &Rc<App>, console: &Console<'_>) -> bool {
    let config = Config::load(&app.host).await;
    config.problems.iter().for_each(|problem| console.warn(&problem.text));
    if config.require_readable().is_err() {
        console.warn("The settings that were in use stay in use.");
        return false;
    }
    let is_whole = config.problems.is_empty();
    let before = app.config.replace(Rc::new(config));
    exports::publish_callers(app);
    bridges::follow_config(app, &before).await;
    is_whole
}

/// Like a start, it brings back no charge that the owner may have deleted on purpose.
async fn check_database(app: &App, console: &Console<'_>) -> Outcome {
    migration::ensure_current(app, console).await?;
    let missing = charges::missing(&app.host, &charges::load(&app.host).await?).await?.len();
    if missing > 0 {
        console.say(&format!(
            "{missing} charge(s) of data/charges.json are not in the database. To add them, run mdt_runmigration."
        ));
    }
    Ok(())
}
