//! Characters, and the ways in which an owner may name one.

pub mod visit;

use std::collections::HashMap;

use derive_more::Display;
use serde::Serialize;

use crate::failure::{Outcome, fail};
use crate::rules::schema::ids::CharacterId;
use crate::rules::schema::tables::{CODE_WIDTH, NAME_WIDTH};
use crate::text::{cut, has_words, is_invisible, length, name_key, same_ignoring_case, searched_id};

/// What the frameworks call having no job.
pub const UNEMPLOYED: &str = "unemployed";
pub const LICENCE_PREFIXES: [&str; 2] = ["license:", "license2:"];

#[derive(Clone, Display, PartialEq)]
#[display("{id} ({})", self.full_name().as_deref().unwrap_or("no name"))]
pub struct Character {
    pub id: CharacterId,
    /// The name is `None` until the framework knows one.
    pub name: Option<FullName>,
    pub job: Option<String>,
    /// Their grades, duty and callsign, which are known only while they are online.
    pub work: Employment,
    /// Their player's account, under each name that is known for it. See [`account_key`].
    pub accounts: Vec<String>,
}

/// A job other than the one that is being spoken of.
#[derive(Clone, Debug, PartialEq)]
pub struct OtherJob {
    pub name: String,
    pub grade: i64,
}

#[derive(Clone, Default, PartialEq)]
pub struct Employment {
    /// Their grade in each job that they have, by the job's name in lower case.
    pub grades: HashMap<String, i64>,
    pub is_off_duty: bool,
    pub callsign: Option<String>,
}

impl OtherJob {
    /// Whether it is this job, on duty or off.
    pub fn is(&self, job: &str) -> bool {
        self.name == job.to_lowercase() || self.name == off_duty_name(job)
    }
}

impl Employment {
    /// Their grade in a job, on duty or off.
    pub fn grade_in(&self, job: &str) -> Option<i64> {
        self.grades.get(&self.name_of(job)).copied()
    }

    /// The name under which they have a job. Duty scripts swap `police` for `offpolice`, and keep the grade.
    pub fn name_of(&self, job: &str) -> String {
        let on_duty = job.to_lowercase();
        let off_duty = off_duty_name(job);
        if !self.grades.contains_key(&on_duty) && self.grades.contains_key(&off_duty) { off_duty } else { on_duty }
    }
}

pub fn off_duty_name(job: &str) -> String {
    format!("off{}", job.to_lowercase())
}

/// The callsign that a framework stores, unless it is blank or the placeholder `NO CALLSIGN`.
pub fn parse_callsign(stored: Option<&str>) -> Option<String> {
    Some(cut(stored?.trim(), CODE_WIDTH)).filter(|callsign| !["", "NO CALLSIGN"].contains(&callsign.as_str()))
}

#[derive(Clone, Debug, Default, Display, PartialEq, Serialize)]
#[display("{}", format!("{first} {last}").trim())]
pub struct FullName {
    #[serde(rename = "first_name")]
    pub first: String,
    #[serde(rename = "last_name")]
    pub last: String,
}

impl Character {
    pub fn new(id: String, first_name: Option<&str>, last_name: Option<&str>, job: Option<String>) -> Option<Self> {
        let [first, last] = [first_name, last_name].map(|name| cut(name.unwrap_or_default().trim(), NAME_WIDTH));
        let name = (!first.is_empty() || !last.is_empty()).then_some(FullName { first, last });
        // ESX makes a character's id of their slot and their account.
        let accounts = Vec::from_iter(account_key(&id).filter(|_| id.contains(':')));
        (!id.is_empty()).then_some(Self { id: CharacterId(id), name, job, work: Employment::default(), accounts })
    }

    /// A character of whom only the id is known.
    pub fn unknown(id: CharacterId) -> Self {
        Self { id, name: None, job: None, work: Employment::default(), accounts: Vec::new() }
    }

    #[must_use]
    pub fn with_accounts(mut self, identifiers: impl IntoIterator<Item = String>) -> Self {
        self.accounts.extend(identifiers.into_iter().filter_map(|identifier| account_key(&identifier)));
        self.accounts.dedup();
        self
    }

    /// Whether they have this job, as their main one or as a second.
    pub fn has_job(&self, job: &str) -> bool {
        self.job.as_ref().is_some_and(|main| same_ignoring_case(main, job)) || self.work.grade_in(job).is_some()
    }

    /// The job that they work in.
    pub fn main_job(&self) -> Option<OtherJob> {
        let name = self.job.as_ref()?.to_lowercase();
        Some(OtherJob { grade: *self.work.grades.get(&name)?, name }).filter(|job| job.name != UNEMPLOYED)
    }

    pub fn is_unemployed(&self) -> bool {
        self.job.as_ref().is_none_or(|job| job.eq_ignore_ascii_case(UNEMPLOYED))
    }

    /// Whether they have this job and are off duty in it.
    pub fn is_off_duty_in(&self, job: &str) -> bool {
        let is_main = self.job.as_ref().is_some_and(|main| same_ignoring_case(main, job));
        (is_main && self.work.is_off_duty) || self.work.name_of(job) == off_duty_name(job)
    }

    /// Whether their name or id has every word of a search, as `FrameworkTables::search` decides it.
    pub fn is_found_by(&self, typed: &str) -> bool {
        let FullName { first, last } = self.name.clone().unwrap_or_default();
        has_words(&format!("{last}{first}{last}|{}", searched_id(&self.id.0, typed)), typed)
    }

    pub fn full_name(&self) -> Option<String> {
        self.name.as_ref().map(FullName::to_string)
    }
}

/// The person whom a command or an export names, who may not be a known character.
#[derive(Clone)]
pub struct Subject {
    pub identifier: CharacterId,
    pub name: Option<FullName>,
    pub job: Option<String>,
    pub work: Employment,
    pub is_online: bool,
    /// A warning for the owner, set when no character matched the identifier.
    pub warning: Option<String>,
}

impl Subject {
    pub fn known(character: Character, is_online: bool) -> Self {
        let Character { id, name, job, work, .. } = character;
        Self { identifier: id, name, job, work, is_online, warning: None }
    }

    /// Whether they are known not to have this job, either as their main job or as a second one.
    pub fn lacks_job(&self, job: &str) -> bool {
        self.job.as_ref().is_some_and(|own| !same_ignoring_case(own, job)) && self.work.grade_in(job).is_none()
    }

    pub fn unknown(identifier: CharacterId, warning: String) -> Self {
        Self {
            identifier,
            name: None,
            job: None,
            work: Employment::default(),
            is_online: false,
            warning: Some(warning),
        }
    }
}

impl FullName {
    /// The name on a record made for someone who was not online.
    pub fn placeholder() -> Self {
        Self { first: "Admin".into(), last: "Recovery".into() }
    }

    /// Whether `typed` is this whole name, with the last name first or not.
    pub fn is_typed_as(&self, typed: &str, is_last_first: bool) -> bool {
        let Self { first, last } = self;
        name_key(typed) == name_key(&if is_last_first { format!("{last}{first}") } else { format!("{first}{last}") })
    }

    pub fn has_part(&self, typed: &str) -> bool {
        [&self.first, &self.last].iter().any(|part| name_key(part) == name_key(typed))
    }

    pub fn is_placeholder(&self) -> bool {
        *self == Self::placeholder()
    }
}

/// Of the characters whom a name could mean, keeps those whose name is in the order typed, if there are any. A comma
/// says that the last name came first.
pub fn in_typed_order(mut found: Vec<Character>, typed: &str) -> Vec<Character> {
    let fits = |found: &Character| found.name.as_ref().is_some_and(|name| name.is_typed_as(typed, typed.contains(',')));
    if found.iter().any(fits) {
        found.retain(fits);
    }
    found
}

pub fn sort_by_id(characters: &mut [Character]) {
    characters.sort_by(|left, right| left.id.cmp(&right.id));
}

pub fn check_identifier(identifier: &str) -> Outcome {
    if length(identifier) > NAME_WIDTH {
        fail!(
            "That identifier is too long: {} characters, and the limit is {NAME_WIDTH}. Nothing was changed.",
            length(identifier)
        );
    }
    if identifier.chars().any(is_invisible) {
        fail!(
            "The identifier {identifier} has an invisible character in it. Type it instead of pasting it. Nothing was \
             changed."
        );
    }
    Ok(())
}

/// Trims the brackets, quotes and punctuation that come along when an id is copied from a guide or a chat.
pub fn trim_pasted(typed: &str) -> &str {
    typed
        .trim_matches(|character: char| character.is_whitespace() || "<>[](){}'\"`‘’“”„«».,;:!?*@#".contains(character))
}

pub fn server_id(text: &str) -> Option<i32> {
    text.parse::<u16>().ok().filter(|id| *id > 0 && id.to_string() == text).map(i32::from)
}

/// For text that matched no character, the reason that it cannot be a character id at all, if there is one.
pub fn why_not_an_id(text: &str, has_framework: bool) -> Option<&'static str> {
    let lower = text.to_lowercase();
    let starts_with_any = |prefixes: &[&str]| prefixes.iter().any(|prefix| lower.starts_with(prefix));
    if server_id(text).is_some() {
        Some("no online player with a character has that server id")
    } else if is_other_account(text) || (has_framework && starts_with_any(&LICENCE_PREFIXES)) {
        Some("that names an account, and none of its characters was found")
    } else if ["identifier", "id", "citizenid"].contains(&&*lower) {
        Some("that word stands for what you are to type")
    } else if text.contains(|character: char| character.is_whitespace() || "<>[](){}\",".contains(character))
        || !text.contains(char::is_alphanumeric)
    {
        Some("it is nobody's full name, and cannot be an id")
    } else {
        None
    }
}

/// Whether `text` is an identifier of an account other than a licence, such as a Steam id.
fn is_other_account(text: &str) -> bool {
    let lower = text.to_lowercase();
    ["discord:", "steam:", "fivem:", "xbl:", "live:", "ip:"].iter().any(|prefix| lower.starts_with(prefix))
}

/// Whether text that names an account could not be a character's id instead.
pub fn is_whole_account(text: &str) -> bool {
    as_player_identifier(text).contains(':')
}

/// An account's identifier in lower case and without its prefix, which each framework spells in its own way.
pub fn account_key(identifier: &str) -> Option<String> {
    Some(cut(&identifier.rsplit(':').next()?.trim().to_lowercase(), NAME_WIDTH)).filter(|key| !key.is_empty())
}

/// The licence that `text` may be, in lower case and without its prefix.
pub fn bare_licence(text: &str) -> Option<String> {
    let text = text.to_lowercase();
    let is_hex = text.len() >= 6 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
    let bare = LICENCE_PREFIXES.iter().find_map(|prefix| text.strip_prefix(prefix)).or(is_hex.then_some(&text))?;
    (!bare.is_empty() && bare.is_ascii() && !bare.contains(':')).then(|| bare.to_owned())
}

/// Spells a typed licence as the server does. With no framework, that is a player's identifier.
pub fn as_player_identifier(typed: &str) -> String {
    let is_bare_licence = typed.len() == 40 && typed.chars().all(|character| character.is_ascii_hexdigit());
    let lower = typed.to_lowercase();
    match LICENCE_PREFIXES.iter().any(|prefix| lower.starts_with(prefix)) {
        true => lower,
        false if is_bare_licence => format!("license:{lower}"),
        false => typed.to_owned(),
    }
}

#[cfg(test)]
mod tests;
