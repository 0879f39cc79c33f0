//! A command's words, checked against its syntax.

use std::collections::HashMap;
use std::str::FromStr;

use crate::failure::{Failure, Outcome};
use crate::rules::characters::trim_pasted;
use crate::text::{excerpt, is_blank, is_unprintable, join, length, nearest, suggest};

const DASHES: [char; 3] = ['-', '–', '—'];

pub struct Flag {
    name: &'static str,
    /// What the usage line calls the flag's value, if it takes one.
    value: Option<&'static str>,
}

pub const DRY_RUN: Flag = Flag { name: "--dry-run", value: None };
pub const ALL: Flag = Flag { name: "--all", value: None };
pub const OFF: Flag = Flag { name: "--off", value: None };
pub const TARGET: Flag = Flag { name: "--target", value: Some("NAME") };
pub const BY: Flag = Flag { name: "--by", value: Some("WHO") };
pub const ABOUT: Flag = Flag { name: "--about", value: Some("WHO") };
pub const REASON: Flag = Flag { name: "--reason", value: Some("TEXT") };
pub const REPLACE: Flag = Flag { name: "--replace", value: None };
pub const COLUMNS: Flag = Flag { name: "--columns", value: Some("title=NAME,...") };
pub const KEEP_WORDS: Flag = Flag { name: "--keep-words", value: None };
pub const CREATE: Flag = Flag { name: "--create", value: None };
pub const DELETE: Flag = Flag { name: "--delete", value: None };
pub const NAME: Flag = Flag { name: "--name", value: Some("NEW") };
pub const PRIORITY: Flag = Flag { name: "--priority", value: Some("N") };
pub const GRANT: Flag = Flag { name: "--grant", value: Some("P,...") };
pub const REVOKE: Flag = Flag { name: "--revoke", value: Some("P,...") };
pub const JOB: Flag = Flag { name: "--job", value: Some("NEW") };
pub const TITLE: Flag = Flag { name: "--title", value: Some("TEXT") };
pub const TYPE: Flag = Flag { name: "--type", value: Some("TYPE") };

pub struct Syntax {
    pub required: &'static [&'static str],
    pub optional: &'static [&'static str],
    pub flags: &'static [Flag],
}

#[derive(Default)]
pub struct Arguments {
    words: Vec<String>,
    flags: HashMap<&'static str, String>,
    usage: String,
}

impl Syntax {
    pub const BARE: Self = Self { required: &[], optional: &[], flags: &[] };

    pub fn usage(&self, command: &str) -> String {
        let required = self.required.iter().map(|name| format!(" <{name}>"));
        let optional = self.optional.iter().map(|name| format!(" [{name}]"));
        let flags =
            self.flags.iter().map(|flag| format!(" [{}]", join([flag.name].into_iter().chain(flag.value), " ")));
        format!("{command}{}", join(required.chain(optional).chain(flags), ""))
    }

    fn takes_file(&self) -> bool {
        self.required.iter().chain(self.optional).any(|name| *name == "file")
    }

    pub fn parse(&self, command: &str, words: &[String]) -> Outcome<Arguments> {
        let mut arguments = Arguments { usage: format!("Usage: {}", self.usage(command)), ..Arguments::default() };
        let mut words = join_quoted_words(words).into_iter();
        while let Some(word) = words.next() {
            // Chat programs turn two hyphens into a dash. A mistyped --dry-run must never be taken for a name.
            // A lone dash is part of a name, as in `Penal Code - Sheet1.csv`.
            if !word.starts_with(DASHES) || (length(&word) == 1 && self.takes_file() && !arguments.words.is_empty()) {
                arguments.words.push(word);
                continue;
            }
            let (name, attached) = word.split_once('=').map_or((&*word, None), |(name, value)| (name, Some(value)));
            let Some(flag) = self.flags.iter().find(|flag| flag.name.eq_ignore_ascii_case(name)) else {
                let guess = nearest(name, self.flags.iter().map(|flag| flag.name));
                let guess = guess.map(|name| format!(" Did you mean {name}?")).unwrap_or_default();
                return Err(arguments.misuse(&format!("There is no option {}.{guess}", excerpt(name, 40))));
            };
            let value = match (flag.value.is_some(), attached) {
                // A --dry-run that follows a forgotten value must not become that value.
                (true, _) => attached
                    .map(str::to_owned)
                    .or_else(|| words.next().filter(|next| !next.starts_with(DASHES) || next.parse::<i64>().is_ok())),
                (false, None) => Some(String::new()),
                (false, Some(_)) => None,
            };
            let Some(value) = value.filter(|_| !arguments.has(flag)) else {
                return Err(arguments.usage.into());
            };
            arguments.flags.insert(flag.name, value);
        }
        let count = arguments.words.len();
        let most = self.required.len() + self.optional.len();
        if count > most
            && (self.required.contains(&"identifier")
                || self.required.len() > 1
                || arguments.has(&TITLE)
                || arguments.has(&BY)
                || arguments.has(&ABOUT)
                || self.takes_file())
        {
            return Err(format!("{}. Put double quotes around a name that has a space.", arguments.usage).into());
        }
        if !(self.required.len()..=most).contains(&count) || arguments.words.iter().any(String::is_empty) {
            return Err(arguments.usage.into());
        }
        Ok(arguments)
    }
}

fn strip_quotes(word: &str) -> String {
    let is_quote = |character| "<>[]'\"‘’“”„«»".contains(character);
    let is_wrapped = word.starts_with(is_quote) && word.ends_with(is_quote);
    (if is_wrapped { word.trim_matches(is_quote) } else { word }).to_owned()
}

/// Joins the words between other kinds of quotes, since the console does so only for straight double quotes.
fn join_quoted_words(words: &[String]) -> Vec<String> {
    const PAIRS: [(char, char); 6] = [('\'', '\''), ('‘', '’'), ('“', '”'), ('„', '“'), ('«', '»'), ('<', '>')];
    let mut grouped = Vec::new();
    let mut rest = words;
    while let Some(first) = rest.first() {
        let closer = PAIRS.iter().find(|(opener, _)| first.starts_with(*opener)).map(|(_, closer)| *closer);
        let last = closer.and_then(|closer| rest.iter().position(|word| word.ends_with(closer))).unwrap_or(0);
        grouped.push(rest[..=last].join(" ").trim().to_owned());
        rest = &rest[last + 1..];
    }
    grouped
}

impl Arguments {
    /// The word at this position, which is empty if it is optional and was left out.
    pub fn word(&self, index: usize) -> String {
        self.words.get(index).cloned().unwrap_or_default()
    }

    /// The word at this position, without any brackets or quotes around it.
    pub fn bare_word(&self, index: usize) -> String {
        strip_quotes(&self.word(index))
    }

    /// A flag's value, which must be visible text that fits a column of this width.
    pub fn text(&self, flag: &Flag, width: usize) -> Outcome<Option<String>> {
        match self.value(flag).map(|value| strip_quotes(&value)) {
            Some(text) if !(1..=width).contains(&length(&text)) || is_blank(&text) || text.contains(is_unprintable) => {
                Err(self.misuse(&format!("{} takes 1 to {width} visible characters.", flag.name)))
            }
            text => Ok(text),
        }
    }

    /// A flag's value as a list with commas.
    pub fn list(&self, flag: &Flag, width: usize) -> Outcome<Vec<String>> {
        let text = self.text(flag, usize::from(u16::MAX))?.unwrap_or_default();
        let items: Vec<_> = text.split([',', ' ']).filter(|item| !item.is_empty()).map(str::to_owned).collect();
        if items.iter().any(|item| length(item) > width) {
            return Err(self.misuse(&format!("Each part of {} takes at most {width} characters.", flag.name)));
        }
        Ok(items)
    }

    /// A flag's value as a whole number that a column holds.
    pub fn whole_number(&self, flag: &Flag) -> Outcome<Option<i64>> {
        let parse = |typed: String| {
            typed
                .parse::<i32>()
                .map(i64::from)
                .map_err(|_| self.misuse(&format!("{} takes a whole number.", flag.name)))
        };
        self.value(flag).map(parse).transpose()
    }

    /// Finds `typed` among `choices`, in any letter case and with a space or a hyphen for an underscore.
    pub fn choice(&self, what: &str, typed: &str, choices: &[&'static str]) -> Outcome<String> {
        let spelled = typed.to_lowercase().replace([' ', '-'], "_");
        let complain =
            || self.misuse(&format!("There is no {what} \"{}\". {}", excerpt(typed, 40), suggest(typed, choices)));
        choices.contains(&&*spelled).then_some(spelled).ok_or_else(complain)
    }

    /// The word at this position as a number above 0, or `None` if it is optional and was left out.
    pub fn number<T: FromStr + Default + PartialOrd>(&self, index: usize, complaint: &str) -> Outcome<Option<T>> {
        let parse = |word: &String| {
            let number = trim_pasted(word).parse().ok();
            number.filter(|number| *number > T::default()).ok_or_else(|| self.misuse(complaint))
        };
        self.words.get(index).map(parse).transpose()
    }

    pub fn has(&self, flag: &Flag) -> bool {
        self.flags.contains_key(flag.name)
    }

    pub fn value(&self, flag: &Flag) -> Option<String> {
        self.flags.get(flag.name).cloned()
    }

    pub fn misuse(&self, complaint: &str) -> Failure {
        format!("{complaint} {}", self.usage).into()
    }
}

#[cfg(test)]
mod tests;
