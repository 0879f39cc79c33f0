//! The in-game terminal. Each page is a loop that reads the player's record afresh, shows a screen and acts on the
//! answer, so going back is returning, and closing the terminal ends its task.

mod charges;
mod finder;
mod hiring;
mod history;
mod officer;
mod people;
mod plates;
mod ranks;
mod roster;
mod session;
mod weapons;

use serde::Serialize;
use strum::VariantArray;

use self::session::{Requirement, Session, TerminalExit, TerminalResult};
use crate::failure::{Failure, Refusal};
use crate::host::{Console, Effect, Source};
use crate::rules::setup::config::TerminalConfig;
use crate::rules::terminal::menu::{Menu, MenuAnswer};
use crate::rules::terminal::screen::{MenuItem, parts, phrase, plain};
use crate::state::State;
use crate::state::screens::Pace;

/// The ways to open the terminal that a client provides.
#[derive(Serialize)]
struct TerminalOpeners<'a> {
    command: &'a str,
    key: &'a str,
    /// Each is a position, a size and a rotation. Only whole numbers cross, so these are text.
    desks: Vec<Vec<String>>,
}

#[derive(Clone, Copy, VariantArray)]
enum HomeOption {
    Person,
    Plate,
    FlaggedPlates,
    Serial,
    PenalCode,
    Roster,
    Ranks,
    History,
}

impl HomeOption {
    /// What its page requires, the locale key of its title, and its icon.
    fn describe(self) -> (Requirement, &'static str, &'static str) {
        match self {
            Self::Person => (finder::REQUIREMENT, "home.person", "user"),
            Self::Plate => (finder::REQUIREMENT, "home.plate", "car"),
            Self::FlaggedPlates => (finder::REQUIREMENT, "home.flagged", "flag"),
            Self::Serial => (finder::REQUIREMENT, "home.serial", "gun"),
            Self::PenalCode => (Requirement::Staff, "home.charges", "gavel"),
            Self::Roster => (roster::REQUIREMENT, "home.roster", "users"),
            Self::Ranks => (ranks::REQUIREMENT, "home.ranks", "ranking-star"),
            Self::History => (history::REQUIREMENT, "home.history", "clock-rotate-left"),
        }
    }
}

/// Registers the chat command. None can be taken back, so [`open`] refuses one that the config no longer names.
pub fn register_command(state: &State) {
    if let Some(terminal) = state.settings.get().terminal().filter(|terminal| !terminal.command.is_empty()) {
        state.host.emit(Effect::RegisterTerminalCommand { name: terminal.command.clone() });
    }
}

/// Tells a client how its player can open the terminal.
pub fn offer(state: &State, source: Source) {
    let config = state.settings.get();
    let openers = config.terminal().map(|TerminalConfig { command, key, desks, .. }| {
        let desks = desks
            .iter()
            .map(|desk| desk.coords.iter().chain(&desk.size).chain([&desk.rotation]).map(f64::to_string).collect());
        TerminalOpeners { command, key, desks: desks.collect() }
    });
    state.host.tell_client(source, "offerTerminal", &openers);
}

pub fn open(state: &'static State, source: Source, command: Option<&str>) {
    let State { host, screens, .. } = *state;
    if source == Source::CONSOLE {
        return Console::resource(host).say("The terminal opens in the game. In the console, see mdt_help.");
    }
    if state.settings.get().terminal().is_none_or(|terminal| command.is_some_and(|typed| typed != terminal.command)) {
        return screens.refuse(source, phrase("refused.off"));
    }
    let Some(character) = state.online.character(source) else {
        return screens.refuse(source, phrase("refused.character"));
    };
    let Some(screen) = screens.open(source, character.id.clone()) else { return };
    host.spawn(async move {
        screen.wait_for_rate_limit(Pace::Opening).await;
        state.tables.opened().await;
        let session = Session { state, screen, character };
        if let Err(TerminalExit::Failed(failure)) = Box::pin(home(&session)).await {
            session.complain(&failure);
        }
    });
}

async fn home(session: &Session) -> TerminalResult {
    loop {
        let viewer = session.viewer(Requirement::Staff).await?;
        let record = &viewer.record;
        let mut menu = Menu::first(phrase("home.title"));
        let rank = ranks::rank_name(record.rank.as_ref());
        menu.line(
            MenuItem::new(officer::name_of(record))
                .about(parts([Some(rank), Some(plain(viewer.department.name()))]))
                .icon("id-badge"),
        );
        for page in HomeOption::VARIANTS {
            let (requirement, title, icon) = page.describe();
            if viewer.meets(requirement).is_ok() {
                menu.option(MenuItem::new(phrase(title)).icon(icon), Some(page));
            }
        }
        menu.option(MenuItem::new(phrase("menu.close")).icon("xmark"), None);
        let MenuAnswer::Chosen(Some(page)) = session.pick(menu).await? else { return Ok(()) };
        let visited = match page {
            HomeOption::Person => people::search(session).await,
            HomeOption::Plate => plates::search(session).await,
            HomeOption::FlaggedPlates => plates::flagged(session).await,
            HomeOption::Serial => weapons::search(session).await,
            HomeOption::PenalCode => charges::browse(session).await,
            HomeOption::Roster => roster::list(session).await,
            HomeOption::Ranks => ranks::list(session).await,
            HomeOption::History => history::list(session).await,
        };
        match visited {
            // They are still staff, and have lost only that page.
            Err(TerminalExit::Failed(
                failure @ Failure::Refused(Refusal::LacksPermission { .. } | Refusal::KeepsNoRecords),
            )) => {
                session.complain(&failure);
            }
            outcome => outcome?,
        }
    }
}
