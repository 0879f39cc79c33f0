//! What a player is shown, and what they answer. A screen is made of locale keys and of text that the client's Lua
//! never interprets.

use std::fmt::Display;

use serde::{Deserialize, Serialize};

use crate::failure::Refusal;
use crate::rules::schema::tables::STATUSES;
use crate::text::{break_links, escape_markdown, is_blank, is_unprintable, length, parse_amount};

#[derive(Clone, Serialize)]
#[serde(untagged)]
pub enum Text {
    /// Somebody's own words. They are escaped as the screen is sent, so no page can forget to.
    Plain(String),
    Phrase {
        key: String,
        values: Vec<Text>,
    },
    Parts {
        parts: Vec<Text>,
    },
    /// An amount's groups of digits. The separator is that of the player's language, and the currency the server's.
    Money {
        thousands: Vec<String>,
    },
}

pub fn money(amount: i64) -> Text {
    let digits = amount.to_string();
    let thousands = digits.as_bytes().rchunks(3).rev().map(|group| String::from_utf8_lossy(group).into_owned());
    Text::Money { thousands: thousands.collect() }
}

pub fn plain(text: impl Display) -> Text {
    Text::Plain(text.to_string())
}

/// The phrase with this key in `locales/en.json`.
pub fn phrase(key: &str) -> Text {
    Text::Phrase { key: key.to_owned(), values: Vec::new() }
}

/// Joins the parts that are there into one line.
pub fn parts<const N: usize>(parts: [Option<Text>; N]) -> Text {
    let is_empty = |part: &Text| matches!(part, Text::Plain(text) if text.trim().is_empty());
    Text::Parts { parts: parts.into_iter().flatten().filter(|part| !is_empty(part)).collect() }
}

/// The phrase for one of a group of values, or the value itself if the owner added it.
pub fn named(group: &str, value: &str, known: &[&str]) -> Text {
    if known.contains(&value) { phrase(&format!("{group}.{value}")) } else { plain(value) }
}

/// What a player is told of a refusal.
pub fn refusal_text(refusal: &Refusal) -> Text {
    match refusal {
        Refusal::OtherDepartment => phrase("refused.department"),
        Refusal::LacksPermission { permission } => phrase("refused.permission").with(plain(permission)),
        Refusal::KeepsNoRecords => phrase("refused.kind"),
        Refusal::OwnRecord => phrase("refused.own"),
        Refusal::NotSenior => phrase("refused.seniority"),
        Refusal::CannotGrant { permission } => phrase("refused.grant").with(plain(permission)),
        Refusal::GradeTooHigh { .. } => phrase("refused.grade"),
        Refusal::LockedOut { .. } => phrase("refused.locked_out"),
        Refusal::SelfLockedOut => phrase("refused.self_locked_out"),
        Refusal::JobNotActive { job } => phrase("refused.inactive_job").with(plain(job)),
        Refusal::Gone(_) => phrase("refused.gone"),
        Refusal::AlreadyHired(_) => phrase("refused.hired"),
        Refusal::SerialTaken { serial } => phrase("refused.serial").with(plain(serial)),
        Refusal::CodeTaken { code } => phrase("refused.code").with(plain(code)),
        Refusal::RankNameTaken { name } => phrase("refused.rank_name").with(plain(name)),
        Refusal::TooManyRanks { limit, .. } => phrase("refused.many_ranks").with(plain(limit)),
        Refusal::TerminalOff => phrase("refused.off"),
        Refusal::RecordsUnavailable => phrase("refused.unavailable"),
        Refusal::OffDuty => phrase("refused.duty"),
        Refusal::NotStaff => phrase("refused.staff"),
        Refusal::NotActive { status } => phrase("refused.status").with(named("status", status, STATUSES)),
        Refusal::InOtherJob { wanted } => phrase("refused.job").with(plain(wanted)),
    }
}

impl Text {
    /// Fills the phrase's next `%s`.
    #[must_use]
    pub fn with(mut self, value: Self) -> Self {
        if let Self::Phrase { values, .. } = &mut self {
            values.push(value);
        }
        self
    }

    pub fn escape(&mut self) {
        self.rewrite(escape_markdown);
    }

    fn rewrite(&mut self, change: fn(&str) -> String) {
        match self {
            Self::Plain(text) => *text = change(text),
            Self::Phrase { values: inner, .. } | Self::Parts { parts: inner } => {
                for text in inner {
                    text.rewrite(change);
                }
            }
            Self::Money { .. } => {}
        }
    }
}

#[derive(Clone, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct MenuItem {
    pub title: Text,
    pub description: Option<Text>,
    /// A Font Awesome name.
    pub icon: Option<&'static str>,
    /// The address of a picture, which takes the icon's place if the client has the file and the row is no warning.
    pub image: Option<String>,
    pub is_warning: bool,
    pub read_only: bool,
}

impl MenuItem {
    pub fn new(title: Text) -> Self {
        Self { title, description: None, icon: None, image: None, is_warning: false, read_only: true }
    }

    #[must_use]
    pub fn about(self, description: Text) -> Self {
        Self { description: Some(description), ..self }
    }

    #[must_use]
    pub fn icon(self, name: &'static str) -> Self {
        Self { icon: Some(name), ..self }
    }

    #[must_use]
    pub fn picture(self, address: Option<String>) -> Self {
        Self { image: address, ..self }
    }

    /// Makes it stand out, with a colour and an icon.
    #[must_use]
    pub fn warning_if(self, is_warning: bool) -> Self {
        if is_warning { Self { is_warning, ..self.icon("triangle-exclamation") } } else { self }
    }
}

/// A row of a form, with what it holds. It keeps what was typed, for when the form is shown again.
#[derive(Clone, Serialize)]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum FormField {
    Input {
        label: Text,
        default: String,
        max: usize,
        required: bool,
    },
    /// It is a text row too, because `ox_lib`'s number row turns `1,500` into 1.
    #[serde(rename = "input")]
    Number {
        label: Text,
        default: String,
        #[serde(skip)]
        least: i32,
        required: bool,
    },
    Checkbox {
        label: Text,
        checked: bool,
    },
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Screen {
    /// With `has_back`, its header has an arrow that answers 0.
    #[serde(rename_all = "camelCase")]
    Menu {
        title: Text,
        items: Vec<MenuItem>,
        has_back: bool,
    },
    Form {
        title: Text,
        fields: Vec<FormField>,
    },
    Question {
        title: Text,
        content: Text,
    },
}

/// Whatever a client sent: an option's number, a form's values, or a question's button.
#[derive(Deserialize)]
#[serde(untagged)]
pub enum ScreenAnswer {
    Flag(bool),
    Number(f64),
    Text(String),
    List(Vec<ScreenAnswer>),
}

impl Screen {
    /// Escapes the text of menus and questions, which `ox_lib` renders as markdown. Forms are plain text.
    #[must_use]
    pub fn escaped(mut self) -> Self {
        match &mut self {
            Self::Menu { title, items, .. } => {
                title.escape();
                for item in items {
                    item.title.escape();
                    item.description.iter_mut().for_each(Text::escape);
                }
            }
            Self::Question { title, content } => {
                title.escape();
                content.rewrite(|text| break_links(&escape_markdown(text)));
            }
            Self::Form { .. } => {}
        }
        self
    }
}

impl ScreenAnswer {
    #[expect(clippy::cast_possible_truncation, reason = "the range is checked first")]
    pub fn whole_number(&self) -> Option<i64> {
        let Self::Number(number) = self else { return None };
        (number.fract() == 0.0 && number.abs() < 1e12).then_some(*number as i64)
    }

    /// Whether it was not shown, since the player has another resource's window open.
    pub fn is_busy(&self) -> bool {
        matches!(self, Self::Text(word) if word == "busy")
    }

    /// Whether a question was answered with yes. `ox_lib` gives nothing at all if another question is open.
    pub fn is_consent(&self) -> bool {
        matches!(self, Self::Text(button) if button == "confirm")
    }
}

impl FormField {
    pub fn required(label: Text, value: &str, max: usize) -> Self {
        Self::Input { label, default: value.to_owned(), max, required: true }
    }

    pub fn optional(label: Text, value: Option<&str>, max: usize) -> Self {
        Self::Input { label, default: value.unwrap_or_default().to_owned(), max, required: false }
    }

    pub fn number(label: Text, value: i64, least: i32) -> Self {
        Self::Number { label, default: value.to_string(), least, required: true }
    }

    /// Takes a client's value. A form's limits hold only in an honest client, so the error says which one it broke.
    pub fn fill(&mut self, value: Option<&ScreenAnswer>) -> Result<(), Text> {
        let typed = if let Some(ScreenAnswer::Text(typed)) = value { typed.as_str() } else { "" };
        let raw = typed;
        let typed = typed.replace(is_unprintable, " ").trim().to_owned();
        match self {
            // An untouched row keeps its text exactly. The page drops line breaks, since a row has one line.
            Self::Input { default, .. }
                if !is_blank(raw) && [default.clone(), default.replace(['\r', '\n'], "")].contains(&raw.to_owned()) => {
            }
            Self::Checkbox { checked, .. } => *checked = matches!(value, Some(ScreenAnswer::Flag(true))),
            Self::Number { label, default, least, .. } => {
                *default = typed;
                if parse_amount(default).is_none_or(|number| !(i64::from(*least)..=i32::MAX.into()).contains(&number)) {
                    return Err(phrase("form.range").with(label.clone()).with(plain(*least)).with(plain(i32::MAX)));
                }
            }
            Self::Input { label, default, max, required } => {
                *default = typed;
                if length(default) > *max || (*required && is_blank(default)) {
                    return Err(phrase("form.length")
                        .with(label.clone())
                        .with(plain(u8::from(*required)))
                        .with(plain(*max)));
                }
            }
        }
        Ok(())
    }

    /// What was typed into a text row, unless it is empty.
    pub fn text(&self) -> Option<String> {
        match self {
            Self::Input { default, .. } => Some(default.clone()).filter(|text| !text.is_empty()),
            Self::Number { .. } | Self::Checkbox { .. } => None,
        }
    }

    pub fn value(&self) -> Option<i64> {
        if let Self::Number { default, .. } = self { parse_amount(default) } else { None }
    }

    pub fn is_checked(&self) -> bool {
        matches!(self, Self::Checkbox { checked: true, .. })
    }
}
