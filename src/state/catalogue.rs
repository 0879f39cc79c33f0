//! The weapon labels that the exports and the plate check use.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::failure::Outcome;
use crate::host::request::{GetConvar, ListLabels};
use crate::host::wire::Outgoing;
use crate::host::{Effect, Host};
use crate::rules::Config;
use crate::rules::weapons::{Catalogue, PREFIX, Pictures};
use crate::state::bridges::Bridges;
use crate::store::labels;

pub struct WeaponLabels {
    host: &'static Host,
    bridges: &'static Bridges,
    published: RefCell<Option<Rc<Catalogue>>>,
    /// Whether each bought item that the catalogue does not have is a weapon.
    looked_up: RefCell<HashMap<String, bool>>,
}

impl WeaponLabels {
    pub fn new(host: &'static Host, bridges: &'static Bridges) -> Self {
        Self { host, bridges, published: RefCell::default(), looked_up: RefCell::default() }
    }

    pub fn get(&self) -> Option<Rc<Catalogue>> {
        self.published.borrow().clone()
    }

    /// A model's label, or the model itself if it has none.
    pub fn label(&self, model: &str) -> String {
        let catalogue = self.published.borrow();
        catalogue
            .as_ref()
            .and_then(|catalogue| catalogue.labels().get(&model.to_lowercase()))
            .map_or(model, String::as_str)
            .to_owned()
    }

    /// Whether an item that was bought is a weapon. The lists may have grown, so they are read again for a new name.
    pub async fn is_weapon(&self, name: &str, config: &Config) -> bool {
        let listed = self.get().and_then(|catalogue| catalogue.is_weapon(name));
        if let Some(is_weapon) = listed.or(self.looked_up.borrow().get(name).copied()) {
            return is_weapon;
        }
        let catalogue = match self.reload(config).await {
            Ok(catalogue) => catalogue,
            // A mistake in the file must cost no purchase.
            Err(_) => self.with_other_sources(Catalogue::default(), config).await,
        };
        let is_weapon = catalogue.is_weapon(name).unwrap_or(name.starts_with(PREFIX));
        self.looked_up.borrow_mut().insert(name.to_owned(), is_weapon);
        is_weapon
    }

    /// Builds a catalogue from the file, the running inventory and framework, and the config's aliases.
    pub async fn read(&self, config: &Config) -> Outcome<Rc<Catalogue>> {
        Ok(self.with_other_sources(labels::read_file(self.host).await?, config).await)
    }

    async fn with_other_sources(&self, mut catalogue: Catalogue, config: &Config) -> Rc<Catalogue> {
        let Bridges { inventory, framework, .. } = self.bridges;
        let mut item_lists = Vec::new();
        for (slot, resource) in [(inventory.name, inventory.resource()), (framework.name, framework.resource())] {
            match self.host.ask(ListLabels { slot, prefix: PREFIX }).await {
                Ok(listed) => {
                    for (name, label) in labels::usable(listed.weapons) {
                        catalogue.add_label(name, &label);
                    }
                    item_lists
                        .push((resource.unwrap_or(slot), catalogue.add_items(labels::usable_items(listed.items))));
                }
                Err(reason) => catalogue.warnings.push(format!(
                    "The {slot}'s weapon labels are not used: {reason}. Check that it is running and up to date."
                )),
            }
        }
        // qb-inventory has no items of its own: they are the framework's.
        let (resource, items) = item_lists.into_iter().find(|(_, items)| !items.is_empty()).unwrap_or_default();
        catalogue.prefer_item_labels(&items, resource);
        let folder = inventory.get().and_then(|inventory| inventory.pictures);
        let moved_to = match folder.and_then(|folder| folder.convar) {
            Some(name) => self.host.ask(GetConvar { name }).await.unwrap_or_default(),
            None => String::new(),
        };
        catalogue.pictures = Pictures::new(folder, &moved_to, &items);
        for resource in self.bridges.stopped() {
            catalogue
                .warnings
                .push(format!("{resource} is stopped, so its weapon labels are not used. Run: ensure {resource}"));
        }
        for alias in &config.aliases {
            catalogue.add_alias(&alias.label, &alias.model);
        }
        Rc::new(catalogue)
    }

    /// Builds a catalogue and puts it to use. If that fails, the labels in use stay.
    pub async fn reload(&self, config: &Config) -> Outcome<Rc<Catalogue>> {
        let catalogue = self.read(config).await?;
        let previous = self.published.replace(Some(Rc::clone(&catalogue)));
        if previous.is_none_or(|previous| previous.labels() != catalogue.labels()) {
            self.host.emit(Effect::Publish { name: "weaponLabels", value: Outgoing::of(catalogue.labels()) });
        }
        Ok(catalogue)
    }
}
