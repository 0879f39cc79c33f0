//! The frameworks and inventories that have a bridge.

use crate::rules::weapons::weapon_name;

pub struct Bridge {
    /// The adapter's file name, and what the config calls it.
    pub name: &'static str,
    pub resource: &'static str,
}

/// Which framework, or which inventory, the config asks for.
pub enum BridgeChoice<T: 'static> {
    Detect,
    Named(&'static T),
    None,
}

impl<T: AsRef<Bridge>> BridgeChoice<T> {
    pub fn choose(&self, known: &'static [T], is_running: impl Fn(&Bridge) -> bool) -> Option<&'static T> {
        match self {
            Self::Detect => known.iter().find(|entry| is_running(entry.as_ref())),
            Self::Named(entry) => Some(entry),
            Self::None => None,
        }
    }

    pub fn setting(&self) -> &'static str {
        match self {
            Self::Detect => "",
            Self::Named(entry) => entry.as_ref().name,
            Self::None => "none",
        }
    }
}

pub fn all_bridges() -> impl Iterator<Item = &'static Bridge> {
    FRAMEWORKS.iter().map(AsRef::as_ref).chain(INVENTORIES.iter().map(AsRef::as_ref))
}

pub struct Inventory {
    pub bridge: Bridge,
    /// The folder of its pictures, where that is known, and how it spells an item's name.
    pictures: Option<(&'static str, Spelling)>,
}

type Spelling = fn(&str) -> String;

impl Inventory {
    /// The address of a weapon's picture. Every viewer's game loads it, so only a plain hash name goes into it.
    pub fn picture(&self, model: &str) -> Option<String> {
        let ((folder, spell), name) = self.pictures.zip(weapon_name(model))?;
        let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        is_plain.then(|| format!("nui://{}/{folder}/{}.png", self.bridge.resource, spell(&name)))
    }
}

/// The inventories in the order of detection. jaksam's can pose as `ox_inventory`, and the paid ones as `qb-inventory`.
pub const INVENTORIES: &[Inventory] = &[
    Inventory { bridge: Bridge { name: "jaksam", resource: "jaksam_inventory" }, pictures: None },
    Inventory { bridge: Bridge { name: "tgiann", resource: "tgiann-inventory" }, pictures: None },
    Inventory { bridge: Bridge { name: "origen", resource: "origen_inventory" }, pictures: None },
    Inventory {
        bridge: Bridge { name: "qs", resource: "qs-inventory" },
        pictures: Some(("html/images", str::to_lowercase)),
    },
    Inventory {
        bridge: Bridge { name: "ox", resource: "ox_inventory" },
        pictures: Some(("web/images", str::to_uppercase)),
    },
    Inventory {
        bridge: Bridge { name: "qb", resource: "qb-inventory" },
        pictures: Some(("html/images", str::to_lowercase)),
    },
];

pub struct Framework {
    pub bridge: Bridge,
    pub kind: FrameworkKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FrameworkKind {
    Qbox,
    QbCore,
    Esx,
    OxCore,
}

/// The frameworks in the order of detection, which matters because Qbox also answers to the name `qb-core`.
pub const FRAMEWORKS: &[Framework] = &[
    Framework { bridge: Bridge { name: "qbx", resource: "qbx_core" }, kind: FrameworkKind::Qbox },
    Framework { bridge: Bridge { name: "qb", resource: "qb-core" }, kind: FrameworkKind::QbCore },
    Framework { bridge: Bridge { name: "esx", resource: "es_extended" }, kind: FrameworkKind::Esx },
    Framework { bridge: Bridge { name: "ox", resource: "ox_core" }, kind: FrameworkKind::OxCore },
];

impl AsRef<Bridge> for Framework {
    fn as_ref(&self) -> &Bridge {
        &self.bridge
    }
}

impl AsRef<Bridge> for Inventory {
    fn as_ref(&self) -> &Bridge {
        &self.bridge
    }
}
