//! Where the picture of each weapon is.

use std::collections::HashMap;

use super::{Item, PREFIX, hash_name};
use crate::text::is_invisible;

const MAX_ADDRESS_BYTES: usize = 500;

/// Where an inventory keeps its pictures.
#[derive(Clone, Copy)]
pub struct PictureFolder {
    address: &'static str,
    /// The convar that moves it.
    pub convar: Option<&'static str>,
    /// Whether the file of an item that starts with `weapon_` is named in upper case.
    uses_capitals: bool,
}

impl PictureFolder {
    pub const OX: Self =
        Self { address: "nui://ox_inventory/web/images", convar: Some("inventory:imagepath"), uses_capitals: true };
    pub const QB: Self = Self { address: "nui://qb-inventory/html/images", convar: None, uses_capitals: false };
    pub const QS: Self = Self { address: "nui://qs-inventory/html/images", convar: None, uses_capitals: false };
}

#[derive(Default)]
pub struct Pictures {
    folder: Option<String>,
    uses_capitals: bool,
    /// Each listed weapon's file in that folder, or its whole address.
    images: HashMap<String, String>,
}

/// A picture that is a file of a resource, and not on the web.
#[derive(Debug, PartialEq)]
pub struct PictureFile {
    pub resource: String,
    pub folder: String,
    pub name: String,
}

impl Pictures {
    /// `moved_to` is the value of the folder's convar, which is empty if that is not set.
    pub fn new(usual: Option<PictureFolder>, moved_to: &str, weapons: &[Item]) -> Self {
        let folder = usual.map(|usual| if moved_to.is_empty() { usual.address } else { moved_to });
        let mut pictures = Self {
            folder: folder.map(|folder| folder.trim_end_matches('/').to_owned()),
            uses_capitals: usual.is_some_and(|usual| usual.uses_capitals),
            images: HashMap::new(),
        };
        for Item { name, image, .. } in weapons {
            let image = image.clone().filter(|image| !image.is_empty());
            pictures.images.insert(name.clone(), image.unwrap_or_else(|| pictures.usual_file(name)));
        }
        pictures
    }

    /// Every viewer's game loads this, so a stored model goes into it only if it is a plain hash name.
    pub fn address(&self, model: &str) -> Option<String> {
        let name = hash_name(model)?;
        let image = self.images.get(&name).cloned();
        let image = image.or_else(|| name.starts_with(PREFIX).then(|| self.usual_file(&name)))?;
        let address = if image.contains("://") { image } else { format!("{}/{image}", self.folder.as_ref()?) };
        // That is the game's other name for a resource's own file.
        let address = address.strip_prefix("https://cfx-nui-").map(|rest| format!("nui://{rest}")).unwrap_or(address);
        (address.len() <= MAX_ADDRESS_BYTES && !address.contains(is_invisible)).then_some(address)
    }

    pub fn file(&self, model: &str) -> Option<PictureFile> {
        let address = self.address(model)?;
        let (resource, path) = address.strip_prefix("nui://")?.split_once('/')?;
        let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
        Some(PictureFile { resource: resource.to_owned(), folder: folder.to_owned(), name: name.to_owned() })
    }

    fn usual_file(&self, name: &str) -> String {
        let is_in_capitals = self.uses_capitals && name.starts_with(PREFIX);
        format!("{}.png", if is_in_capitals { name.to_uppercase() } else { name.to_owned() })
    }
}

#[cfg(test)]
mod tests {
    use super::{Item, PictureFolder, Pictures};

    #[track_caller]
    fn check(folder: Option<PictureFolder>, moved_to: &str, model: &str, expected: Option<&str>) {
        let item = |(name, image): (&str, Option<&str>)| Item {
            name: name.into(),
            label: String::new(),
            is_marked: true,
            image: image.map(Into::into),
        };
        let weapons =
            [("service_pistol", None), ("weapon_g17", Some("glock.png")), ("web", Some("https://a.test/b.png"))];
        assert_eq!(Pictures::new(folder, moved_to, &weapons.map(item)).address(model).as_deref(), expected);
    }

    #[test]
    fn a_picture_is_the_items_own_or_else_named_after_it() {
        let ox = Some(PictureFolder::OX);
        check(ox, "", "weapon_pistol_mk2", Some("nui://ox_inventory/web/images/WEAPON_PISTOL_MK2.png"));
        check(ox, "", "service_pistol", Some("nui://ox_inventory/web/images/service_pistol.png"));
        check(ox, "nui://pictures/", "WEAPON_G17", Some("nui://pictures/glock.png"));
        check(Some(PictureFolder::QB), "", "WEAPON_Pistol", Some("nui://qb-inventory/html/images/weapon_pistol.png"));
        check(Some(PictureFolder::QS), "", "weapon_g17", Some("nui://qs-inventory/html/images/glock.png"));
        check(ox, "https://cfx-nui-pictures/a", "weapon_g17", Some("nui://pictures/a/glock.png"));
        check(None, "", "web", Some("https://a.test/b.png"));
        check(None, "", "weapon_g17", None);
    }

    #[test]
    fn a_stored_model_that_is_no_plain_hash_name_has_none() {
        for model in ["AP Pistol", "Pistol", "weapon_/../x", "weapon_a?b", "weapon_épée", ""] {
            check(Some(PictureFolder::OX), "", model, None);
        }
    }
}
