//! A command's words, checked against its syntax.

use crate::failure::{Failure, Outcome};
use crate::text::{excerpt, join, nearest};

pub struct Flag {
    name: &'static str,
    takes_value: bool,
}

pub const DRY_RUN: Flag = Flag { name: "--dry-run", takes_value: false };
pub const ALL: Flag = Flag { name: "--all", takes_value: false };
pub const TARGET: Flag = Flag { name: "--target", takes_value: true };

pub struct Syntax {
    pub required: &'static [&'static str],
    pub optional: &'static [&'static str],
    pub flags: &'static [Flag],
}

#[derive(Default)]
pub struct Arguments {
    words: Vec<String>,
    flags: Vec<(&'static str, String)>,
    usage: String,
}

impl Syntax {
    pub const BARE: Self = Self { required: &[], optional: &[], flags: &[] };

    pub fn usage(&self, command: &str) -> String {
        let required = self.required.iter().map(|name| format!(" <{name}>"));
        let optional = self.optional.iter().map(|name| format!(" [{name}]"));
        let flags =
            self.flags.iter().map(|flag| format!(" [{}{}]", flag.name, if flag.takes_value { " NAME" } else { "" }));
        format!("{command}{}", join(required.chain(optional).chain(flags), ""))
    }

    pub fn parse(&self, command: &str, words: Vec<String>) -> Outcome<Arguments> {
        let mut arguments = Arguments { usage: format!("Usage: {}", self.usage(command)), ..Arguments::default() };
        let mut words = words.into_iter().map(|word| word.trim().to_owned());
        while let Some(word) = words.next() {
            // Chat programs turn two hyphens into a dash. A mistyped --dry-run must never be taken for a name.
            if !word.starts_with(['-', '–', '—']) {
                arguments.words.push(word);
                continue;
            }
            let (name, attached) = word.split_once('=').map_or((&*word, None), |(name, value)| (name, Some(value)));
            let Some(flag) = self.flags.iter().find(|flag| flag.name.eq_ignore_ascii_case(name)) else {
                let guess = nearest(name, self.flags.iter().map(|flag| flag.name));
                let guess = guess.map(|name| format!(" Did you mean {name}?")).unwrap_or_default();
                return Err(arguments.misuse(&format!("There is no option {}.{guess}", excerpt(name, 40))));
            };
            let value = match (flag.takes_value, attached) {
                (true, _) => attached.map(str::to_owned).or_else(|| words.next()),
                (false, None) => Some(String::new()),
                (false, Some(_)) => None,
            };
            let Some(value) = value.filter(|_| arguments.flag(flag).is_none()) else {
                return Err(arguments.usage.into());
            };
            arguments.flags.push((flag.name, value));
        }
        let allowed = self.required.len()..=self.required.len() + self.optional.len();
        if !allowed.contains(&arguments.words.len()) || arguments.words.iter().any(String::is_empty) {
            return Err(arguments.usage.into());
        }
        Ok(arguments)
    }
}

impl Arguments {
    /// Empty for an optional word that was left out.
    pub fn word(&self, index: usize) -> &str {
        self.words.get(index).map_or("", String::as_str)
    }

    pub fn is_dry_run(&self) -> bool {
        self.flag(&DRY_RUN).is_some()
    }

    pub fn wants_all(&self) -> bool {
        self.flag(&ALL).is_some()
    }

    pub fn target(&self) -> Option<&str> {
        self.flag(&TARGET)
    }

    pub fn misuse(&self, complaint: &str) -> Failure {
        format!("{complaint} {}", self.usage).into()
    }

    fn flag(&self, flag: &Flag) -> Option<&str> {
        self.flags.iter().find(|(name, _)| *name == flag.name).map(|(_, value)| value.as_str())
    }
}
