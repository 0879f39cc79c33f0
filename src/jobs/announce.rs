//! Telling other resources and the owner's webhook of a change that is saved. Nothing here makes the change wait, and
//! no message has the webhook's address, which is a secret.

use crate::host::Console;
use crate::host::request::{GetConvar, PostJson};
use crate::rules::webhook::{SavedChange, Verdict, verdict};
use crate::state::State;

const CONVAR: &str = "mdt_admin:webhook";
/// It gathers a burst into one message, and keeps to Discord's 30 messages a minute.
const GATHERING_MS: i32 = 2_000;
const DEADLINE_MS: i32 = 30_000;
const FIRST_RETRY_MS: i32 = 10_000;
const LONGEST_RETRY_MS: i32 = 600_000;

pub fn announce(state: &'static State, change: &SavedChange) {
    state.host.raise_event("mdt_admin:changed", change);
    let change = change.clone();
    state.host.spawn(async move {
        if url(state).await.is_some() {
            state.webhook.outbox.borrow_mut().push(&change);
            if !state.webhook.is_posting.replace(true) {
                post_all(state).await;
                state.webhook.is_posting.set(false);
            }
        }
    });
}

/// The address to post to. It is read each time, so that the owner can change it while the server runs.
async fn url(State { host, webhook, .. }: &State) -> Option<String> {
    let url = host.ask(GetConvar { name: CONVAR }).await.ok()?.trim().to_owned();
    if url.is_empty() || url == *webhook.dead_url.borrow() {
        return None;
    }
    if !url.starts_with("https://") && !url.starts_with("http://") {
        Console::resource(host).warn(&format!(
            "{CONVAR} is not a web address, so nothing is posted. In server.cfg, put the address in double quotes."
        ));
        webhook.dead_url.replace(url);
        return None;
    }
    Some(url)
}

async fn post_all(state: &'static State) {
    let (State { host, webhook, .. }, mut retry_ms) = (state, FIRST_RETRY_MS);
    let warn = |text: &str| Console::resource(host).warn(text);
    loop {
        host.sleep(GATHERING_MS).await;
        let Some(url) = url(state).await else { return drop(webhook.outbox.take()) };
        let Some(message) = webhook.outbox.borrow().next_message() else { return };
        let answer = host.ask_within(DEADLINE_MS, PostJson { url: url.clone(), body: message.json.clone() }).await;
        let (status, text) = answer.map(|answer| (answer.status, answer.text)).unwrap_or_default();
        match verdict(status, &text) {
            Verdict::Posted => {
                webhook.outbox.borrow_mut().remove(&message);
                retry_ms = FIRST_RETRY_MS;
            }
            Verdict::Wait(pause_ms) => host.sleep(pause_ms).await,
            Verdict::Unreachable => {
                if retry_ms == FIRST_RETRY_MS {
                    warn("The webhook does not answer. Changes are saved as usual, and are posted when it is back.");
                }
                host.sleep(retry_ms).await;
                retry_ms = LONGEST_RETRY_MS.min(retry_ms * 2);
            }
            Verdict::Refused => {
                webhook.outbox.borrow_mut().remove(&message);
                if host.is_first_time("webhook refused") {
                    warn(&format!(
                        "The webhook refused a message, with the status {status}. mdt_history has every change. This \
                         is said once."
                    ));
                }
            }
            Verdict::Dead => {
                warn(&format!(
                    "The webhook answered {status}, so nothing more is posted to it. Make a new one in Discord, and \
                     set {CONVAR} to its address."
                ));
                webhook.dead_url.replace(url);
            }
        }
    }
}
