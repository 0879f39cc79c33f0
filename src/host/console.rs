//! Console lines. Every line passes through here, so no stored or typed text can colour or forge one.

use std::cell::Cell;

use super::{Effect, Host};

const LINES_PER_TICK: usize = 100;

pub struct Console {
    host: &'static Host,
    tag: &'static str,
    /// The step that is under way. A line ends it, since that may be the command's last.
    activity: Cell<Option<&'static str>>,
    ends_with_reminder: Cell<bool>,
}

impl Console {
    pub fn new(host: &'static Host, tag: &'static str) -> Self {
        Self { host, tag, activity: Cell::new(Some("starting")), ends_with_reminder: Cell::new(false) }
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

    /// Prints the start of a list, and how many more there are.
    pub fn first_items(&self, items: &[String], limit: usize) {
        self.items(items.iter().take(limit));
        if items.len() > limit {
            self.item(&format!("and {} more", items.len() - limit));
        }
    }

    /// Prints a list of any length, over as many ticks as it needs.
    pub async fn long_list(&self, items: impl IntoIterator<Item = String>) {
        for (item, count) in items.into_iter().zip(1_usize..) {
            self.item(&item);
            if count.is_multiple_of(LINES_PER_TICK) {
                self.host.next_tick().await;
            }
        }
    }

    /// Names the present step, for [`Self::report_progress`].
    pub fn doing(&self, activity: &'static str) {
        self.activity.set(Some(activity));
    }

    /// Runs `work`, saying what it is doing after two seconds and then every ten.
    pub async fn report_progress<T>(&self, work: impl Future<Output = T>) -> T {
        let reminders = async {
            let mut pause = 2_000;
            loop {
                self.host.sleep(pause).await;
                if let Some(activity) = self.activity.get() {
                    self.say(&format!("Still working: {activity}..."));
                    self.doing(activity);
                    self.ends_with_reminder.set(true);
                }
                pause = 10_000;
            }
        };
        futures_util::future::select(Box::pin(work), Box::pin(reminders)).await.factor_first().0
    }

    /// Ends a command that succeeded, so that its last line never says that it is still working.
    pub fn finish(&self) {
        if self.ends_with_reminder.get() {
            self.say("Finished.");
        }
    }

    fn print(&self, line: String) {
        self.activity.set(None);
        self.ends_with_reminder.set(false);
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
        if crate::text::is_unprintable(character) {
            plain.extend(character.escape_default());
        } else {
            plain.push(character);
        }
    }
    plain
}
