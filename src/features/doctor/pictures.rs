//! The doctor's note on registered weapons that have no picture file.

use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, HashMap, HashSet};

use super::Doctor;
use crate::failure::Outcome;
use crate::host::request::ListFolder;
use crate::rules::weapon_repair::Tally;
use crate::rules::weapons::{Catalogue, PictureFile};

const LISTED: usize = 50;

impl Doctor<'_> {
    /// It is only a note, since the weapon works without one.
    pub(super) async fn check_pictures(&self, catalogue: &Catalogue, tally: &Tally) -> Outcome {
        let remapped = tally.remaps.values().map(|remap| &remap.model);
        let models: BTreeSet<_> = tally.valid_values.iter().chain(remapped).map(|model| model.to_lowercase()).collect();
        let mut folders: HashMap<_, HashSet<_>> = HashMap::new();
        let mut missing = Vec::new();
        for model in models {
            let Some(PictureFile { resource, folder, name }) = catalogue.pictures.file(&model) else { continue };
            let path = format!("{resource}/{folder}");
            let files = match folders.entry(path.clone()) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(unknown) => {
                    let files = self.state.host.ask(ListFolder { resource, path: folder }).await?;
                    // A player's game finds a file in any letter case.
                    unknown.insert(files.iter().map(|file| file.to_lowercase()).collect())
                }
            };
            if !files.contains(&name.to_lowercase()) {
                missing.push(format!("{model}: {path}/{name}"));
            }
        }
        if !missing.is_empty() {
            self.console.say(&format!(
                "Note: {} registered weapon model(s) have no picture file. To show one, add the file named here, and \
                 restart the server:",
                missing.len()
            ));
            self.console.first_items(&missing, LISTED);
        }
        Ok(())
    }
}
