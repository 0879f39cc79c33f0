//! Which weapons exist, and which of them a stored value means.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::Pictures;
use crate::rules::schema::tables::{LINE_WIDTH, NAME_WIDTH};
use crate::text::{join, length, nearest};

/// How the names of the game's own weapons start, and those of most add-ons.
pub const PREFIX: &str = "weapon_";

/// An entry of an inventory's list that is a weapon, or is named like one.
pub struct Item {
    /// In lower case.
    pub name: String,
    pub label: String,
    /// Whether the list marks it as a weapon.
    pub is_marked: bool,
    pub image: Option<String>,
}

#[derive(Default)]
pub struct Catalogue {
    /// Each weapon's label, by its hash name in lower case. The first source to give one wins.
    labels: BTreeMap<String, String>,
    /// The hash names that each normalised label can mean.
    names_by_label: BTreeMap<String, BTreeSet<String>>,
    /// What chose the weapon for a normalised label, if an alias or an inventory's items did.
    decided_by: HashMap<String, String>,
    /// The weapon of each item's label, to the letter, where other items' labels differ only in case or punctuation.
    names_by_exact_label: HashMap<String, String>,
    /// The items that are named like weapons, and that their list does not mark as such.
    other_items: BTreeSet<String>,
    pub pictures: Pictures,
    /// Messages about the sources and aliases that had to be left out.
    pub warnings: Vec<String>,
}

pub enum ModelMatch<'a> {
    Valid(&'a str),
    Remap(&'a str),
    Ambiguous(&'a BTreeSet<String>),
    Unknown,
}

/// Returns `text` in lower case if it has the form of a hash name, such as `weapon_pistol` or `gadget_parachute`.
pub fn hash_name(text: &str) -> Option<String> {
    let name = text.trim().to_ascii_lowercase();
    let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.'));
    (is_plain && (1..=NAME_WIDTH).contains(&name.len())).then_some(name)
}

/// Returns `text` in lower case if it is a hash name that starts with `weapon_`.
pub fn weapon_name(text: &str) -> Option<String> {
    hash_name(text).filter(|name| name.starts_with(PREFIX))
}

/// Drops case, spacing and punctuation, and spells Mk II one way. Accents stay: `Pístol` is not `Pistol`.
fn normalise(label: &str) -> String {
    let is_noise = |character: &char| {
        character.is_whitespace() || character.is_ascii_punctuation() || ('\u{2010}'..='\u{201f}').contains(character)
    };
    let normalised = label.to_lowercase().chars().filter(|character| !is_noise(character)).collect::<String>();
    if normalised.contains("mkiii") { normalised } else { normalised.replace("mkii", "mk2") }
}

impl Catalogue {
    pub fn add_label(&mut self, name: String, label: &str) {
        let normalised = normalise(label);
        if !normalised.is_empty() {
            self.names_by_label.entry(normalised).or_default().insert(name.clone());
        }
        self.labels.entry(name).or_insert_with(|| label.trim().to_owned());
    }

    /// Adds the weapons among a list's items, and gives them. A list that marks none leaves it to their names.
    pub fn add_items(&mut self, items: Vec<Item>) -> Vec<Item> {
        let has_marks = items.iter().any(|item| item.is_marked);
        let (weapons, others): (Vec<_>, Vec<_>) = items.into_iter().partition(|item| item.is_marked || !has_marks);
        self.other_items.extend(others.into_iter().map(|item| item.name));
        for weapon in &weapons {
            self.add_label(weapon.name.clone(), &weapon.label);
        }
        weapons
    }

    /// Settles a label that several weapons share, if only one inventory item has it. Damaged rows got their value from
    /// an item's label, so that item is the one meant.
    pub fn prefer_item_labels(&mut self, items: &[Item], resource: &str) {
        let mut items_by_label = HashMap::<_, Vec<_>>::new();
        for item in items {
            items_by_label.entry(normalise(&item.label)).or_default().push(item);
        }
        for (label, names) in self.names_by_label.iter_mut().filter(|(_, names)| names.len() > 1) {
            let Some(rivals) = items_by_label.get(label) else { continue };
            if rivals.iter().all(|item| item.name == rivals[0].name) {
                names.retain(|name| *name == rivals[0].name);
                self.decided_by.insert(label.clone(), format!("the items of {resource}"));
                continue;
            }
            for item in rivals {
                if rivals.iter().filter(|other| other.label.trim() == item.label.trim()).count() == 1 {
                    self.names_by_exact_label.insert(item.label.trim().to_owned(), item.name.clone());
                }
            }
        }
    }

    /// Whether any list says that an item is a weapon, or that it is not.
    pub fn is_weapon(&self, name: &str) -> Option<bool> {
        if self.labels.contains_key(name) { Some(true) } else { self.other_items.contains(name).then_some(false) }
    }

    pub fn decided_by(&self, value: &str) -> Option<&str> {
        self.decided_by.get(&normalise(value)).map(String::as_str)
    }

    /// Makes `label` mean `name` alone, whatever the sources say.
    pub fn add_alias(&mut self, label: &str, name: &str) {
        // Add-ons that differ in their digits, such as an M4 and an M9, are different weapons.
        let digits = |text: &str| text.bytes().filter(u8::is_ascii_digit).collect::<Vec<_>>();
        let probably_meant = self.nearest_name(name).filter(|known| known != name && digits(known) == digits(name));
        self.names_by_label.remove(&normalise(label));
        self.decided_by.insert(normalise(label), "weapons.aliases".to_owned());
        match probably_meant {
            Some(known) => self.warnings.push(format!(
                "config.lua: weapons.aliases.{label} is not used, since {name} is no known weapon. Did you mean \
                 {known}? If not, add it to data/weapons.json."
            )),
            None if !name.starts_with(PREFIX) && !self.labels.contains_key(name) => self.warnings.push(format!(
                "config.lua: weapons.aliases.{label} is not used, since {name} is no known weapon. Correct it, or add \
                 it to data/weapons.json."
            )),
            None => self.add_label(name.to_owned(), label),
        }
    }

    pub fn labels(&self) -> &BTreeMap<String, String> {
        &self.labels
    }

    pub fn classify(&self, value: &str) -> ModelMatch<'_> {
        // A longer value is left alone, because the undo journal could not restore it.
        if length(value) > LINE_WIDTH {
            return ModelMatch::Unknown;
        }
        let by_label = self.names_by_label.get(&normalise(value));
        // `Pistol` is a label, even where an item is named `pistol`.
        let is_name = |name: &&String| name.starts_with(PREFIX) || *name == value.trim() || by_label.is_none();
        let name = self.labels.get_key_value(&value.trim().to_ascii_lowercase()).map(|(name, _)| name);
        match (name.filter(is_name), by_label) {
            (Some(name), _) if name.len() == value.len() => ModelMatch::Valid(name),
            (Some(name), _) => ModelMatch::Remap(name),
            (None, Some(names)) => {
                let only = names.first().filter(|_| names.len() == 1);
                let name = only.or(self.names_by_exact_label.get(value.trim()));
                name.map_or(ModelMatch::Ambiguous(names), |name| ModelMatch::Remap(name))
            }
            (None, None) => ModelMatch::Unknown,
        }
    }

    /// The one weapon that `value` means, if there is one.
    pub fn resolve(&self, value: &str) -> Option<&str> {
        match self.classify(value) {
            ModelMatch::Valid(name) | ModelMatch::Remap(name) => Some(name),
            ModelMatch::Ambiguous(_) | ModelMatch::Unknown => None,
        }
    }

    /// The hint to print after an unmatched value: the weapons that it could be, or the one that it resembles.
    pub fn hint(&self, value: &str, may_guess: bool) -> Option<String> {
        match self.classify(value) {
            ModelMatch::Ambiguous(names) => {
                Some(format!("could be {}; weapons.aliases in config.lua settles it", join(names, " or ")))
            }
            ModelMatch::Unknown if may_guess => self.guess(value).map(|name| format!("did you mean {name}?")),
            ModelMatch::Valid(_) | ModelMatch::Remap(_) | ModelMatch::Unknown => None,
        }
    }

    /// The known hash name that `name` may be a typo of. `weapon_` is left out, or all short names would look alike.
    fn nearest_name(&self, name: &str) -> Option<String> {
        let known = self.labels.keys().filter_map(|known| known.strip_prefix(PREFIX));
        nearest(name.strip_prefix(PREFIX)?, known).map(|known| format!("{PREFIX}{known}"))
    }

    fn guess(&self, value: &str) -> Option<String> {
        let describe = |name: &str| format!("{} ({name})", self.labels.get(name).map_or("", String::as_str));
        if let Some(name) = self.nearest_name(&value.trim().to_lowercase()) {
            return Some(describe(&name));
        }
        let names =
            self.names_by_label.get(nearest(&normalise(value), self.names_by_label.keys().map(String::as_str))?)?;
        Some(join(names.iter().map(|name| describe(name)), " or "))
    }
}
