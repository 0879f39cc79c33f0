//! The frameworks and inventories that have a bridge, and where each framework keeps its characters and vehicles.

use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::weapons::weapon_name;
use crate::sql::{Name, Sql, sql};

pub struct Bridge {
    /// The adapter's file name, and what the config calls it.
    pub name: &'static str,
    pub resource: &'static str,
}

/// What the config says of a slot.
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
    /// Only a plain hash name goes into an address that every viewer's game loads.
    pub fn picture(&self, model: &str) -> Option<String> {
        let ((folder, spell), name) = self.pictures.zip(weapon_name(model))?;
        let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        is_plain.then(|| format!("nui://{}/{folder}/{}.png", self.bridge.resource, spell(&name)))
    }
}

/// In the order of detection: jaksam's can pose as `ox_inventory`, and the paid ones as `qb-inventory`.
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
    /// A table, and a `WHERE` that more can be added to.
    pub characters: &'static str,
    pub id: &'static str,
    pub first_name: FrameworkField,
    pub last_name: FrameworkField,
    pub job: FrameworkField,
    pub callsign: FrameworkField,
    pub grades: Grades,
    pub licence: Licence,
    /// A table with a `plate`.
    pub vehicles: &'static str,
    /// Gives a character id.
    pub vehicle_owner: &'static str,
    /// Gives the job or group that owns it.
    pub vehicle_group: FrameworkField,
    /// Gives a model's name or its hash.
    pub vehicle_model: FrameworkField,
}

pub enum FrameworkField {
    Plain(&'static str),
    /// A column that not every version has.
    Optional(&'static str),
    Json {
        source: &'static str,
        path: &'static str,
    },
    Generated(GeneratedColumn),
}

pub struct GeneratedColumn {
    pub table: &'static str,
    pub column: &'static str,
    pub source: &'static str,
    pub path: &'static str,
}

/// Where a character's grade in a job is kept.
pub enum Grades {
    /// In the JSON of `job`.
    Json,
    /// The same, and that of a second job in `player_groups`.
    JsonAndGroups,
    /// In `job_grade`.
    Column,
    /// In `character_groups`.
    Groups,
}

pub enum Licence {
    /// In `license`, with its prefix.
    Prefixed,
    /// The same, and the account's other licence is in `users`.
    PrefixedWithAccount,
    /// The id itself, after a slot such as `char1:`.
    InId,
    /// In `users.license2`, without a prefix.
    OnAccount,
}

const QB: Framework = Framework {
    bridge: Bridge { name: "qb", resource: "qb-core" },
    characters: "players WHERE TRUE",
    id: "citizenid",
    first_name: generated("players", "mdt_first_name", "charinfo", "$.firstname"),
    last_name: generated("players", "mdt_last_name", "charinfo", "$.lastname"),
    job: FrameworkField::Json { source: "job", path: "$.name" },
    callsign: FrameworkField::Json { source: "metadata", path: "$.callsign" },
    grades: Grades::Json,
    licence: Licence::Prefixed,
    vehicles: "player_vehicles",
    vehicle_owner: "citizenid",
    vehicle_group: FrameworkField::Plain("NULL"),
    vehicle_model: FrameworkField::Plain("vehicle"),
};

/// In the order of detection: Qbox also answers to the name `qb-core`.
pub const FRAMEWORKS: &[Framework] = &[
    Framework {
        bridge: Bridge { name: "qbx", resource: "qbx_core" },
        grades: Grades::JsonAndGroups,
        licence: Licence::PrefixedWithAccount,
        ..QB
    },
    QB,
    Framework {
        bridge: Bridge { name: "esx", resource: "es_extended" },
        characters: "users WHERE TRUE",
        id: "identifier",
        first_name: FrameworkField::Plain("firstname"),
        last_name: FrameworkField::Plain("lastname"),
        job: FrameworkField::Plain("job"),
        callsign: FrameworkField::Plain("NULL"),
        grades: Grades::Column,
        licence: Licence::InId,
        vehicles: "owned_vehicles",
        vehicle_owner: "owner",
        vehicle_group: FrameworkField::Optional("job"),
        vehicle_model: generated("owned_vehicles", "mdt_model_hash", "vehicle", "$.model"),
    },
    Framework {
        bridge: Bridge { name: "ox", resource: "ox_core" },
        characters: "characters WHERE deleted IS NULL",
        id: "stateId",
        first_name: FrameworkField::Plain("firstName"),
        last_name: FrameworkField::Plain("lastName"),
        job: FrameworkField::Plain("NULL"),
        callsign: FrameworkField::Plain("NULL"),
        grades: Grades::Groups,
        licence: Licence::OnAccount,
        vehicles: "vehicles",
        vehicle_owner: "(SELECT stateId FROM characters WHERE charId = vehicles.owner AND deleted IS NULL)",
        vehicle_group: FrameworkField::Optional("`group`"),
        vehicle_model: FrameworkField::Plain("model"),
    },
];

const fn generated(
    table: &'static str,
    column: &'static str,
    source: &'static str,
    path: &'static str,
) -> FrameworkField {
    FrameworkField::Generated(GeneratedColumn { table, column, source, path })
}

impl Framework {
    pub fn generated_columns(&self) -> impl Iterator<Item = &GeneratedColumn> {
        [&self.first_name, &self.last_name, &self.vehicle_model].into_iter().filter_map(|field| match field {
            FrameworkField::Generated(column) => Some(column),
            _ => None,
        })
    }
}

/// Those of every framework, since the one that they were made for may not be running any more.
pub fn all_generated_columns() -> Vec<&'static GeneratedColumn> {
    let mut columns: Vec<&GeneratedColumn> = Vec::new();
    for column in FRAMEWORKS.iter().flat_map(Framework::generated_columns) {
        if !columns.iter().any(|other| other.column == column.column) {
            columns.push(column);
        }
    }
    columns
}

impl GeneratedColumn {
    /// Each server respells an expression, so only its words are compared.
    pub fn is_spelled(&self, expression: &str) -> bool {
        let words = |text: &str| -> Vec<String> {
            let words = text.split(|character: char| !character.is_alphanumeric() && character != '_');
            // MySQL puts a charset, such as _utf8mb4, before each literal.
            words.filter(|word| !word.is_empty() && !word.starts_with('_')).map(str::to_lowercase).collect()
        };
        words(expression) == words(&self.expression().to_string())
    }

    pub fn expression(&self) -> Sql {
        extract(self.source, self.path)
    }
}

/// Cannot fail, whatever the column holds: broken JSON gives NULL and a long value is cut.
pub fn extract(source: &'static str, path: &'static str) -> Sql {
    let source = Name::fixed(source);
    sql!(
        "CASE WHEN JSON_VALID({}) THEN LEFT(JSON_UNQUOTE(JSON_EXTRACT({}, '{}')), {}) END",
        source,
        source,
        Sql::fixed(path),
        NAME_WIDTH
    )
}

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
