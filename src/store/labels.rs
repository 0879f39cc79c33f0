//! Weapon labels: those of `data/weapons.json`, and those of the running framework and inventory.

use std::collections::BTreeMap;

use crate::failure::{Outcome, fail};
use crate::host::Host;
use crate::host::request::ListedItem;
use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::weapons::{Catalogue, Item, PREFIX, hash_name};
use crate::text::json::{self, Entries};
use crate::text::{GARBLED, excerpt, is_garbled, length};

const PATH: &str = "data/weapons.json";
const EXAMPLE: &str = "\"weapon_pistol\": \"Pistol\"";
const MAX_WEAPONS: usize = 5_000;

/// Those of a framework's or an inventory's labels that can be used, each with its lower-case hash name.
pub fn usable(labels: Option<BTreeMap<String, String>>) -> Vec<(String, String)> {
    let labels = labels.into_iter().flatten().take(MAX_WEAPONS).filter(|(_, label)| length(label) <= NAME_WIDTH);
    labels.filter_map(|(name, label)| Some((hash_name(&name)?, label))).collect()
}

/// The same for the items of a list.
pub fn usable_items(items: Option<BTreeMap<String, ListedItem>>) -> Vec<Item> {
    let usable = |(name, ListedItem { label, is_weapon, image }): (String, ListedItem)| {
        let label = if length(&label) <= NAME_WIDTH { label } else { name.clone() };
        Some(Item { name: hash_name(&name)?, label, is_marked: is_weapon, image })
    };
    items.into_iter().flatten().take(MAX_WEAPONS).filter_map(usable).collect()
}

pub async fn read_file(host: &'static Host) -> Outcome<Catalogue> {
    let text = host.read_shipped_text(PATH).await?;
    let Entries(entries) = json::parse(PATH, &text, &format!("one object, as in {{ {EXAMPLE} }}"))?;
    if entries.len() > MAX_WEAPONS {
        fail!("{PATH} has {} weapons; the limit is {MAX_WEAPONS}.", entries.len());
    }
    let mut catalogue = Catalogue::default();
    for (key, label) in entries {
        let place = || format!("{PATH}, key \"{}\"", excerpt(&key, 60));
        let Some(label) = label.as_str().map(str::trim).filter(|label| (1..=NAME_WIDTH).contains(&length(label)))
        else {
            fail!("{}: the label must be 1 to {NAME_WIDTH} characters in double quotes, as in {EXAMPLE}.", place());
        };
        let is_prefixed = |text: &str| text.trim().to_ascii_lowercase().starts_with(PREFIX);
        let Some(name) = hash_name(&key).filter(|_| is_prefixed(&key) || !is_prefixed(label)) else {
            fail!(
                "{}: that is not a hash name. Put the hash name first and the label second, as in {EXAMPLE}.",
                place()
            );
        };
        if catalogue.warnings.is_empty() && is_garbled(label) {
            catalogue.warnings.push(format!("{}: the label {GARBLED}", place()));
        }
        catalogue.add_label(name, label);
    }
    Ok(catalogue)
}
