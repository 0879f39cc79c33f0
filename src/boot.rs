//! What happens when the resource starts.

use std::rc::Rc;

use crate::app::App;
use crate::config::Config;
use crate::console::Console;
use crate::host::Trouble;
use crate::{backlog, bridges, commands, doctor, exports, live, migration, vehicles, weapons};

const RETRY_PAUSE: i32 = 30_000;

pub fn start(app: &Rc<App>, secret: String) {
    app.host.set_secret(secret);
    app.spawn(async |app| {
        let console = Console::resource(&app.host);
        let booting = app.booting.lock().await;
        commands::register(&app);
        load_local_state(&app, &console).await;
        let mut is_unreachable = open_database(&app, &console, true).await;
        drop(booting);
        while is_unreachable {
            app.host.sleep(RETRY_PAUSE).await;
            is_unreachable = open_database(&app, &console, false).await;
        }
    });
}

/// Nothing here waits, so resources that start after this one find the exports ready.
async fn load_local_state(app: &Rc<App>, console: &Console<'_>) {
    if let Err(failure) = doctor::check_boundary(&app.host).await {
        console.error(&failure.to_string());
    }
    let config = Config::load(&app.host).await;
    config.problems.iter().for_each(|problem| console.warn(&problem.text));
    app.config.replace(Rc::new(config));
    exports::publish_callers(app);
    backlog::restore(app).await;
    bridges::attach(app, None).await;
    if let Err(failure) = weapons::reload_catalogue(app).await {
        console.warn(&failure.to_string());
    }
    vehicles::load(app, console, false).await;
}

/// Gives whether the database could not be reached.
async fn open_database(app: &Rc<App>, console: &Console<'_>, is_first_try: bool) -> bool {
    match migration::ensure_current(app, console).await {
        Ok(()) => {
            if !is_first_try {
                console.say("The database answers again, and start-up has finished.");
            }
            live::warn_if_stale(console, live::reload_all(app).await);
            false
        }
        Err(failure) => {
            let is_unreachable = failure.trouble == Some(Trouble::Unreachable);
            if is_first_try || !is_unreachable {
                console.error(&format!("The start-up check failed, and mdt_runmigration repeats it. {failure}"));
            }
            is_unreachable
        }
    }
}
