//! Which weapons exist, and which of them a stored value means.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::rules::schema::tables::{LINE_WIDTH, NAME_WIDTH};
use crate::text::{join, length, nearest};

#[derive(Default)]
pub struct Catalogue {
    /// Lower-case hash name to the label that its first source gave.
    labels: BTreeMap<String, String>,
    /// Folded label to the weapons that it names.
    meanings: BTreeMap<String, BTreeSet<String>>,
    /// Folded label to what settled its meaning, where the sources alone did not.
    decided_by: HashMap<String, String>,
    /// Sources and aliases that had to be left out.
    pub warnings: Vec<String>,
}

pub enum ModelMatch<'a> {
    Valid(&'a str),
    Remap(&'a str),
    Ambiguous(&'a BTreeSet<String>),
    Unknown,
}

/// `text` as a lower-case hash name, if it has the form of one.
pub fn hash_name(text: &str) -> Option<String> {
    let name = text.trim().to_ascii_lowercase();
    let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-'));
    (is_plain && (1..=NAME_WIDTH).contains(&name.len())).then_some(name)
}

/// The same, if it starts as the game's weapons do.
pub fn weapon_name(text: &str) -> Option<String> {
    hash_name(text).filter(|name| name.starts_with("weapon_"))
}

/// Drops case, spacing and punctuation, and spells Mk II one way. Accents stay: `Pístol` is not `Pistol`.
fn fold(label: &str) -> String {
    let is_noise = |character: &char| {
        character.is_whitespace() || character.is_ascii_punctuation() || ('\u{2010}'..='\u{201f}').contains(character)
    };
    let folded = label.to_lowercase().chars().filter(|character| !is_noise(character)).collect::<String>();
    if folded.contains("mkiii") { folded } else { folded.replace("mkii", "mk2") }
}

impl Catalogue {
    pub fn add_label(&mut self, name: String, label: &str) {
        let folded = fold(label);
        if !folded.is_empty() {
            self.meanings.entry(folded).or_default().insert(name.clone());
        }
        self.labels.entry(name).or_insert_with(|| label.trim().to_owned());
    }

    /// A damaged value was written from an item's label, so a label that one item alone has means that item.
    pub fn prefer_item_labels(&mut self, items: &[(String, &str)], resource: &str) {
        let folded: Vec<_> = items.iter().map(|(name, label)| (name, fold(label))).collect();
        for (label, names) in self.meanings.iter_mut().filter(|(_, names)| names.len() > 1) {
            let holders: Vec<_> = folded.iter().filter(|(_, other)| other == label).map(|(name, _)| *name).collect();
            if let [holder, others @ ..] = &holders[..]
                && others.iter().all(|other| other == holder)
            {
                names.retain(|name| name == *holder);
                self.decided_by.insert(label.clone(), format!("the items of {resource}"));
            }
        }
    }

    pub fn decided_by(&self, value: &str) -> Option<&str> {
        self.decided_by.get(&fold(value)).map(String::as_str)
    }

    /// Makes `label` mean `name` alone, whatever the sources say.
    pub fn add_alias(&mut self, label: &str, name: &str) {
        // Add-ons that differ in their digits, such as an M4 and an M9, are different weapons.
        let digits = |text: &str| text.bytes().filter(u8::is_ascii_digit).collect::<Vec<_>>();
        let slip_for = self.nearest_name(name).filter(|known| known != name && digits(known) == digits(name));
        self.meanings.remove(&fold(label));
        self.decided_by.insert(fold(label), "weapons.aliases".to_owned());
        match slip_for {
            Some(known) => self.warnings.push(format!(
                "config.lua: weapons.aliases.{label} is not used, since {name} is no known weapon. Did you mean \
                 {known}? If not, add it to data/weapons.json."
            )),
            None => self.add_label(name.to_owned(), label),
        }
    }

    pub fn labels(&self) -> &BTreeMap<String, String> {
        &self.labels
    }

    pub fn classify(&self, value: &str) -> ModelMatch<'_> {
        // The journal could not give a longer value back.
        if length(value) > LINE_WIDTH {
            return ModelMatch::Unknown;
        }
        match self.labels.get_key_value(&value.trim().to_ascii_lowercase()) {
            Some((name, _)) if name.len() == value.len() => ModelMatch::Valid(name),
            Some((name, _)) => ModelMatch::Remap(name),
            None => match self.meanings.get(&fold(value)) {
                Some(names) => names
                    .first()
                    .filter(|_| names.len() == 1)
                    .map_or(ModelMatch::Ambiguous(names), |name| ModelMatch::Remap(name)),
                None => ModelMatch::Unknown,
            },
        }
    }

    /// The one weapon that `value` means, if there is one.
    pub fn resolve(&self, value: &str) -> Option<&str> {
        match self.classify(value) {
            ModelMatch::Valid(name) | ModelMatch::Remap(name) => Some(name),
            ModelMatch::Ambiguous(_) | ModelMatch::Unknown => None,
        }
    }

    /// What to add after a value that could not be matched: its candidates, or the weapon that it resembles.
    pub fn hint(&self, value: &str, may_guess: bool) -> Option<String> {
        match self.classify(value) {
            ModelMatch::Ambiguous(names) => {
                Some(format!("could be {}; weapons.aliases in config.lua settles it", join(names, " or ")))
            }
            ModelMatch::Unknown if may_guess => self.guess(value).map(|name| format!("did you mean {name}?")),
            _ => None,
        }
    }

    /// Compared without the prefix, which would make all short names look alike.
    fn nearest_name(&self, name: &str) -> Option<String> {
        let known = self.labels.keys().filter_map(|known| known.strip_prefix("weapon_"));
        nearest(name.strip_prefix("weapon_")?, known).map(|known| format!("weapon_{known}"))
    }

    fn guess(&self, value: &str) -> Option<String> {
        let describe = |name: &str| format!("{} ({name})", self.labels.get(name).map_or("", String::as_str));
        if let Some(name) = self.nearest_name(&value.trim().to_lowercase()) {
            return Some(describe(&name));
        }
        let names = self.meanings.get(nearest(&fold(value), self.meanings.keys().map(String::as_str))?)?;
        Some(join(names.iter().map(|name| describe(name)), " or "))
    }
}

#[cfg(test)]
mod tests;
