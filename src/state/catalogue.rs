//! The weapon labels that the exports and the plate check use.

use std::cell::RefCell;
use std::rc::Rc;

use crate::failure::Outcome;
use crate::host::request::ListLabels;
use crate::host::wire::Outgoing;
use crate::host::{Effect, Host};
use crate::rules::Config;
use crate::rules::weapons::Catalogue;
use crate::state::bridges::Bridges;
use crate::store::labels;

pub struct WeaponLabels {
    host: &'static Host,
    bridges: &'static Bridges,
    published: RefCell<Option<Rc<Catalogue>>>,
}

impl WeaponLabels {
    pub fn new(host: &'static Host, bridges: &'static Bridges) -> Self {
        Self { host, bridges, published: RefCell::default() }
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

    /// Builds a catalogue from the file, the running inventory and framework, and the config's aliases.
    pub async fn read(&self, config: &Config) -> Outcome<Rc<Catalogue>> {
        let mut catalogue = labels::read_file(self.host).await?;
        let (inventory, framework) = (&self.bridges.inventory, &self.bridges.framework);
        let mut item_lists = Vec::new();
        for (slot, resource) in [(inventory.name, inventory.resource()), (framework.name, framework.resource())] {
            match self.host.ask(ListLabels { slot, prefix: "weapon_" }).await {
                Ok(listed) => {
                    let (weapons, items) = (labels::usable(listed.weapons), labels::usable(listed.items));
                    weapons.iter().chain(&items).for_each(|(name, label)| catalogue.add_label(name.clone(), label));
                    item_lists.push((resource.unwrap_or(slot), items));
                }
                Err(reason) => catalogue.warnings.push(format!(
                    "The {slot}'s weapon labels are not used: {reason}. Check that it is running and up to date."
                )),
            }
        }
        // qb-inventory has no items of its own: they are the framework's.
        if let Some((resource, items)) = item_lists.iter().find(|(_, items)| !items.is_empty()) {
            let items: Vec<_> = items.iter().map(|(name, label)| (name.clone(), label.as_str())).collect();
            catalogue.prefer_item_labels(&items, resource);
        }
        for resource in self.bridges.stopped() {
            catalogue
                .warnings
                .push(format!("{resource} is stopped, so its weapon labels are not used. Run: ensure {resource}"));
        }
        for alias in &config.aliases {
            catalogue.add_alias(&alias.label, &alias.model);
        }
        Ok(Rc::new(catalogue))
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
