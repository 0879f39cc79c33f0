//! Console lines. Every line passes through here, so no stored or typed text can colour or forge one.

use std::cell::Cell;

use super::{Effect, Host};

const LINES_PER_TICK: usize = 100;

pub struct Console {
    host: &'static Host,
    tag: &'static str,
    activity: Cell<&'static str>,
}

impl Console {
    pub fn new(host: &'static Host, tag: &'static str) -> Self {
        Self { host, tag, activity: Cell::new("starting") }
    }

    /// The console for what the resource says by itself, outside any command.
    pub fn resource(host: &'static Host) -> Self {
        Self::new(host, "mdt_admin")
    }

    /// The name of the command, which begins each of its lines.
    pub fn tag(&self) -> &'static str {
        self.tag
    }

    pub fn say(&self, text: &str) {
        self.print(format!("[{}] {}", self.tag, neutralise(text)));
    }

    pub fn warn(&self, text: &str) {
        self.print(format!("[{}] ^3{}^7", self.tag, neutralise(text)));
    }

    pub fn error(&self, text: &str) {
        self.print(format!("[{}] ^1{}^7", self.tag, neutralise(text)));
    }

    pub fn item(&self, text: &str) {
        self.print(format!("  - {}", neutralise(text)));
    }

    pub fn items<T: ToString>(&self, items: impl IntoIterator<Item = T>) {
        items.into_iter().for_each(|item| self.item(&item.to_string()));
    }

    /// Prints a list of any length, over as many ticks as it needs.
    pub async fn long_list(&self, items: impl IntoIterator<Item = String>) {
        for (item, count) in items.into_iter().zip(1_usize..) {
            self.item(&item);
            self.pace(count).await;
        }
    }

    /// Gives the server's thread back after every so many lines.
    pub async fn pace(&self, lines_printed: usize) {
        if lines_printed.is_multiple_of(LINES_PER_TICK) {
            self.host.next_tick().await;
        }
    }

    /// Names the present step, for [`Self::report_progress`].
    pub fn doing(&self, activity: &'static str) {
        self.activity.set(activity);
    }

    /// Runs `work`, saying what it is doing after two seconds and then every ten.
    pub async fn report_progress<T>(&self, work: impl Future<Output = T>) -> T {
        let reminders = async {
            let mut pause = 2_000;
            loop {
                self.host.sleep(pause).await;
                self.say(&format!("Still working: {}...", self.activity.get()));
                pause = 10_000;
            }
        };
        futures_util::future::select(Box::pin(work), Box::pin(reminders)).await.factor_first().0
    }

    fn print(&self, line: String) {
        self.host.emit(Effect::Print { line });
    }
}

/// Shows control characters as escapes, and breaks up colour codes: the console has no escape for `^` and a digit.
fn neutralise(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_ascii_digit() && plain.ends_with('^') {
            plain.push(' ');
        }
        if crate::text::is_invisible(character) {
            plain.extend(character.escape_default());
        } else {
            plain.push(character);
        }
    }
    plain
}
