//! What is posted to Discord, and what its answers mean.

use std::collections::VecDeque;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::rules::schema::ids::{ChangeId, CharacterId, DepartmentId};
use crate::text::{break_links, escape_markdown};

/// Discord's limit for a message, with room for the line about changes that were left out.
const MESSAGE_LENGTH: usize = 1_880;
const MAX_WAITING: usize = 500;
/// The flag that keeps Discord from adding a preview of a link.
const SUPPRESS_EMBEDS: i32 = 4;
/// Discord's codes for a forum channel that was given no post or an unknown one, and for a block by Cloudflare.
const NEEDS_THREAD: [i64; 2] = [220_001, 10_003];
const CLOUDFLARE_BLOCK: i64 = 40_333;
const LONGEST_RETRY_MS: i32 = 3_600_000;

/// The `MdtChange` of `types/mdt_admin.lua`.
#[derive(Clone, Serialize)]
pub struct SavedChange {
    pub id: ChangeId,
    pub command: &'static str,
    pub actor: Option<CharacterId>,
    pub actor_name: Option<String>,
    pub via: String,
    pub department_id: Option<DepartmentId>,
    pub summary: String,
    pub reason: Option<String>,
    #[serde(skip)]
    pub can_be_undone: bool,
    /// What the log is to say in place of the summary.
    #[serde(skip)]
    pub log_summary: Option<String>,
}

/// The lines that wait to be posted.
#[derive(Default)]
pub struct Outbox {
    lines: VecDeque<String>,
    /// How many changes found it full.
    left_out: usize,
}

/// A message, and how much of the outbox it holds.
pub struct Message {
    pub json: String,
    lines: usize,
    left_out: usize,
}

/// What to do after an answer.
#[derive(Debug, PartialEq)]
pub enum Verdict {
    Posted,
    /// Discord asks for this many milliseconds of quiet.
    Wait(i32),
    /// Nothing answered, or Discord has a fault of its own.
    Unreachable,
    /// Discord keeps this server out, and does not say for how long. Asking often prolongs that.
    Blocked,
    /// It is a forum channel's, and names none of its posts.
    NeedsThread,
    /// This message will never be taken.
    Refused,
    /// The address must not be used again, or Discord bans the server for a while.
    Dead,
}

/// How the log is doing. Each text says why, and what to do.
#[derive(Clone, Default, PartialEq)]
pub enum LogState {
    Off,
    #[default]
    Unused,
    Working,
    Waiting(String),
    /// Its last message was refused, and the next may be taken.
    Refusing(String),
    Stopped(String),
}

impl SavedChange {
    fn line(&self) -> String {
        let text = |text: &str| break_links(&escape_markdown(text));
        let author = match (&self.actor, &self.actor_name) {
            (Some(id), Some(name)) => format!("{name} ({id})"),
            (Some(id), None) => id.to_string(),
            (None, _) => self.via.clone(),
        };
        let reason = self.reason.as_ref().map(|reason| format!(" Reason: {}.", text(reason))).unwrap_or_default();
        let undo = if self.can_be_undone { format!(" To undo it: `mdt_undo {}`", self.id) } else { String::new() };
        let mut words =
            format!("**{}**: {}.{reason}", text(&author), text(self.log_summary.as_ref().unwrap_or(&self.summary)));
        // Escaping can make a line longer than a message. A lone backslash at the cut would hide the space after it.
        while length_in_discord(&words) + undo.len() >= MESSAGE_LENGTH || words.ends_with('\\') {
            words.pop();
        }
        words + &undo
    }
}

impl Outbox {
    pub fn push(&mut self, change: &SavedChange) {
        if self.lines.len() < MAX_WAITING { self.lines.push_back(change.line()) } else { self.left_out += 1 }
    }

    /// As many of the oldest lines as fit in one message. They stay here until [`Self::remove`].
    pub fn next_message(&self) -> Option<Message> {
        #[derive(Serialize)]
        struct AllowedMentions {
            parse: [&'static str; 0],
        }
        #[derive(Serialize)]
        struct Body {
            content: String,
            allowed_mentions: AllowedMentions,
            flags: i32,
        }
        let mut length = 0;
        let fits = |line: &&String| {
            length += length_in_discord(line) + 1;
            length <= MESSAGE_LENGTH
        };
        let mut taken: Vec<_> = self.lines.iter().take_while(fits).cloned().collect();
        let lines = taken.len();
        let left_out = if lines == self.lines.len() { self.left_out } else { 0 };
        taken.extend(
            (left_out > 0).then(|| {
                format!("{left_out} more change(s) came too fast to be posted. `mdt_history --all` lists them.")
            }),
        );
        let body =
            Body { content: taken.join("\n"), allowed_mentions: AllowedMentions { parse: [] }, flags: SUPPRESS_EMBEDS };
        Some(Message { json: serde_json::to_string(&body).ok()?, lines, left_out }).filter(|_| !taken.is_empty())
    }

    pub fn remove(&mut self, message: &Message) {
        self.lines.drain(..message.lines.min(self.lines.len()));
        self.left_out = self.left_out.saturating_sub(message.left_out);
    }
}

fn length_in_discord(text: &str) -> usize {
    text.encode_utf16().count()
}

/// `text` has the answer's JSON somewhere in it, if there was any.
pub fn verdict(status: i64, text: &str) -> Verdict {
    #[derive(Default, Deserialize)]
    struct Explanation {
        code: Option<i64>,
        retry_after: Option<f64>,
    }
    let explanation = text.find('{').and_then(|start| serde_json::from_str(&text[start..]).ok());
    // Discord itself answers in JSON, so anything else is Cloudflare's.
    let is_page = explanation.is_none();
    let Explanation { code, retry_after } = explanation.unwrap_or_default();
    match status {
        200..300 => Verdict::Posted,
        429 => {
            let wait = retry_after.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
            let wait_ms =
                |wait: Duration| i32::try_from(wait.as_millis() + 1).unwrap_or(i32::MAX).min(LONGEST_RETRY_MS);
            wait.map(wait_ms).map_or(Verdict::Blocked, Verdict::Wait)
        }
        400 if code.is_some_and(|code| NEEDS_THREAD.contains(&code)) => Verdict::NeedsThread,
        403 if code == Some(CLOUDFLARE_BLOCK) || is_page => Verdict::Blocked,
        401 | 403 | 404 => Verdict::Dead,
        400..500 => Verdict::Refused,
        _ => Verdict::Unreachable,
    }
}

#[cfg(test)]
mod tests;
