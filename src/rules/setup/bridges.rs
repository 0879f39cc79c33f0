//! The frameworks and inventories that have a bridge.

use derive_more::AsRef;

use crate::rules::weapons::PictureFolder;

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

#[derive(AsRef)]
pub struct Inventory {
    #[as_ref]
    pub bridge: Bridge,
    pub pictures: Option<PictureFolder>,
}

/// The inventories in the order of detection. jaksam's can pose as `ox_inventory`, and the paid ones as `qb-inventory`.
pub const INVENTORIES: &[Inventory] = &[
    inventory("jaksam", "jaksam_inventory", None),
    inventory("tgiann", "tgiann-inventory", None),
    inventory("origen", "origen_inventory", None),
    inventory("qs", "qs-inventory", Some(PictureFolder::QS)),
    inventory("ox", "ox_inventory", Some(PictureFolder::OX)),
    inventory("qb", "qb-inventory", Some(PictureFolder::QB)),
];

const fn inventory(name: &'static str, resource: &'static str, pictures: Option<PictureFolder>) -> Inventory {
    Inventory { bridge: Bridge { name, resource }, pictures }
}

#[derive(AsRef)]
pub struct Framework {
    #[as_ref]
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

impl FrameworkKind {
    pub fn keeps_callsigns(self) -> bool {
        match self {
            Self::Qbox | Self::QbCore => true,
            Self::Esx | Self::OxCore => false,
        }
    }
}

/// The frameworks in the order of detection, which matters because Qbox also answers to the name `qb-core`.
pub const FRAMEWORKS: &[Framework] = &[
    Framework { bridge: Bridge { name: "qbx", resource: "qbx_core" }, kind: FrameworkKind::Qbox },
    Framework { bridge: Bridge { name: "qb", resource: "qb-core" }, kind: FrameworkKind::QbCore },
    Framework { bridge: Bridge { name: "esx", resource: "es_extended" }, kind: FrameworkKind::Esx },
    Framework { bridge: Bridge { name: "ox", resource: "ox_core" }, kind: FrameworkKind::OxCore },
];
