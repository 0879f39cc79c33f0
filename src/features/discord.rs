//! Telling other resources and the owner's webhook of a change that is saved. Nothing here makes the change wait, and
//! no message has the webhook's address, which is a secret.

use crate::failure::Outcome;
use crate::host::Console;
use crate::host::request::{GetConvar, PostJson};
use crate::rules::discord::{LogState, SavedChange, Verdict, verdict};
use crate::state::State;

const CONVAR: &str = "mdt_admin:webhook";
/// It gathers a burst into one message, and keeps to Discord's 30 messages a minute.
const GATHERING_MS: i32 = 2_000;
const DEADLINE_MS: i32 = 30_000;
/// The first pause and the longest, between which they double.
const OUTAGE_PAUSES_MS: [i32; 2] = [10_000, 600_000];
const BLOCK_PAUSES_MS: [i32; 2] = [60_000, 3_600_000];
/// Discord asks for this form, with an address.
const USER_AGENT: &str = concat!("DiscordBot (https://fivem.net, ", env!("CARGO_PKG_VERSION"), ") mdt_admin");

pub fn announce(state: &'static State, change: &SavedChange) {
    state.host.raise_event("mdt_admin:changed", change);
    let change = change.clone();
    state.host.spawn(async move {
        if log_state(state).await.is_ok_and(|log_state| log_state != LogState::Off) {
            state.webhook.outbox.borrow_mut().push(&change);
            ensure_posting(state).await;
        }
    });
}

/// Gives an address that was stopped or blocked another try, with the changes that have waited.
pub fn resume(state: &'static State) {
    state.webhook.resume();
    if state.webhook.outbox.borrow().next_message().is_some() {
        state.host.spawn(ensure_posting(state));
    }
}

async fn ensure_posting(state: &'static State) {
    if !state.webhook.is_posting.replace(true) {
        post_all(state).await;
        state.webhook.is_posting.set(false);
    }
}

pub async fn log_state(state: &State) -> Outcome<LogState> {
    Ok(read_url(state).await?.1)
}

/// It is read each time, so that the owner can change it while the server runs.
async fn read_url(state: &State) -> Outcome<(String, LogState)> {
    let url = state.host.ask(GetConvar { name: CONVAR }).await?.trim().to_owned();
    let log_state = if url.is_empty() || url.starts_with("https://") || url.starts_with("http://") {
        state.webhook.state_of(&url)
    } else {
        LogState::Stopped(format!(
            "{CONVAR} is not a web address, so nothing is posted. In server.cfg, put the address in double quotes."
        ))
    };
    Ok((url, log_state))
}

/// The address to post to, if there is one that may be used.
async fn url(state: &State) -> Option<String> {
    match read_url(state).await.ok()? {
        (_, LogState::Off) => {
            state.webhook.outbox.take();
            None
        }
        (url, stopped @ LogState::Stopped(_)) => {
            note(state, &url, &stopped);
            None
        }
        (url, _) => Some(url),
    }
}

/// Warns of a trouble when it begins. A refusal may come with any message, so that is told once for each address.
fn note(state: &State, url: &str, log_state: &LogState) {
    let has_begun = state.webhook.note(url, log_state.clone());
    let warning = match log_state {
        LogState::Waiting(reason) | LogState::Stopped(reason) => Some(reason).filter(|_| has_begun),
        LogState::Refusing(reason) => Some(reason).filter(|_| state.host.is_first_time(&format!("{url} {reason}"))),
        LogState::Off | LogState::Unused | LogState::Working => None,
    };
    if let Some(warning) = warning {
        Console::resource(state.host).warn(warning);
    }
}

async fn post_all(state: &'static State) {
    let State { host, webhook, .. } = state;
    let mut pause_ms = 0;
    loop {
        host.sleep(GATHERING_MS).await;
        let Some(url) = url(state).await else { return };
        let Some(message) = webhook.outbox.borrow().next_message() else { return };
        let request = PostJson { url: url.clone(), body: message.json.clone(), user_agent: USER_AGENT };
        let answer = host.ask_within(DEADLINE_MS, request).await;
        let (status, text) = answer.map(|answer| (answer.status, answer.text)).unwrap_or_default();
        let verdict = verdict(status, &text);
        if matches!(verdict, Verdict::Wait(_)) {
            // Discord asks for short waits all the time, so that is no cause for a warning.
            webhook.note(&url, state_after(&verdict, status));
        } else {
            note(state, &url, &state_after(&verdict, status));
        }
        match verdict {
            Verdict::Posted | Verdict::Refused => {
                webhook.outbox.borrow_mut().remove(&message);
                pause_ms = 0;
            }
            Verdict::Wait(asked_ms) => host.sleep(asked_ms).await,
            Verdict::Unreachable | Verdict::Blocked => {
                let [first, longest] = if verdict == Verdict::Blocked { BLOCK_PAUSES_MS } else { OUTAGE_PAUSES_MS };
                pause_ms = (pause_ms * 2).clamp(first, longest);
                host.within(pause_ms, webhook.resumed.notified()).await;
            }
            Verdict::NeedsThread | Verdict::Dead => {}
        }
    }
}

fn state_after(verdict: &Verdict, status: i64) -> LogState {
    match verdict {
        Verdict::Posted => LogState::Working,
        Verdict::Wait(_) => {
            LogState::Waiting("Discord has asked for a pause, and the changes are posted after it.".into())
        }
        Verdict::Unreachable => LogState::Waiting(
            "The webhook does not answer. Changes are saved as usual, and are posted when it is back.".into(),
        ),
        Verdict::Blocked => LogState::Waiting(
            "Discord is blocking this server for a while, perhaps because another resource posts too much. Changes \
             are saved as usual, and are posted later. To try at once, run: mdt_reload"
                .into(),
        ),
        Verdict::Refused => LogState::Refusing(format!(
            "The webhook refused a message, with the status {status}. mdt_history has every change. This is said once."
        )),
        Verdict::NeedsThread => LogState::Stopped(format!(
            "The webhook is a forum channel's, which takes messages only in a post. Add ?thread_id= and the id of \
             one of its posts to the address in {CONVAR}, or make a webhook in a text channel."
        )),
        Verdict::Dead => LogState::Stopped(format!(
            "The webhook answered {status}, so nothing more is posted to it. Make a new one in Discord, and set \
             {CONVAR} to its address. To try this one again, run: mdt_reload"
        )),
    }
}
