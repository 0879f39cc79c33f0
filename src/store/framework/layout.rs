//! Where each framework keeps its characters and vehicles.

use crate::rules::migration::generated::{FIRST_NAME, GeneratedColumn, LAST_NAME, MODEL_HASH, json_value};
use crate::rules::setup::bridges::FrameworkKind;
use crate::sql::{Name, Sql, sql};

pub struct Layout {
    /// The table of characters, and a `WHERE` that more can be added to.
    pub characters: &'static str,
    pub id: &'static str,
    pub first_name: FrameworkField,
    pub last_name: FrameworkField,
    /// Their main job, and their grade in it.
    pub job: FrameworkField,
    pub grade: FrameworkField,
    pub callsign: FrameworkField,
    /// Their player's licence, or an id that ends with it.
    pub account: FrameworkField,
    /// The column of the characters' table that every write to a row sets to the time, if there is one.
    pub saved_at: Option<&'static str>,
    /// The table of vehicles, which has a column `plate`.
    pub vehicles: &'static str,
    /// An expression for the character id of a vehicle's owner.
    pub vehicle_owner: &'static str,
    /// The job or group that owns a vehicle.
    pub vehicle_group: FrameworkField,
    /// A vehicle's model, as a name or a hash.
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
    Generated(&'static GeneratedColumn),
}

pub fn layout(framework: FrameworkKind) -> Layout {
    use FrameworkField::{Generated, Json, Optional, Plain};
    match framework {
        FrameworkKind::Qbox | FrameworkKind::QbCore => Layout {
            characters: "players WHERE TRUE",
            id: "citizenid",
            first_name: Generated(&FIRST_NAME),
            last_name: Generated(&LAST_NAME),
            job: Json { source: "job", path: "$.name" },
            grade: Json { source: "job", path: "$.grade.level" },
            callsign: Json { source: "metadata", path: "$.callsign" },
            account: Plain("license"),
            saved_at: Some("last_updated"),
            vehicles: "player_vehicles",
            vehicle_owner: "citizenid",
            vehicle_group: Plain("NULL"),
            vehicle_model: Plain("vehicle"),
        },
        FrameworkKind::Esx => Layout {
            characters: "users WHERE TRUE",
            id: "identifier",
            first_name: Plain("firstname"),
            last_name: Plain("lastname"),
            job: Plain("job"),
            grade: Plain("job_grade"),
            callsign: Plain("NULL"),
            account: Plain("identifier"),
            saved_at: Some("last_seen"),
            vehicles: "owned_vehicles",
            vehicle_owner: "owner",
            vehicle_group: Optional("job"),
            vehicle_model: Generated(&MODEL_HASH),
        },
        FrameworkKind::OxCore => Layout {
            characters: "characters WHERE deleted IS NULL",
            id: "stateId",
            first_name: Plain("firstName"),
            last_name: Plain("lastName"),
            job: Plain("NULL"),
            grade: Plain("NULL"),
            callsign: Plain("NULL"),
            account: Optional("(SELECT u.license2 FROM users u WHERE u.userId = characters.userId)"),
            saved_at: None,
            vehicles: "vehicles",
            vehicle_owner: "(SELECT stateId FROM characters WHERE charId = vehicles.owner AND deleted IS NULL)",
            vehicle_group: Optional("`group`"),
            vehicle_model: Plain("model"),
        },
    }
}

impl FrameworkField {
    /// The SQL for it. `generated` are the generated columns that exist; with `None`, it names only columns that every
    /// version of the framework has.
    pub fn expression(&self, generated: Option<&[&GeneratedColumn]>) -> Sql {
        match self {
            Self::Plain(expression) => Sql::fixed(expression),
            Self::Optional(column) => Sql::fixed(if generated.is_some() { column } else { "NULL" }),
            Self::Json { source, path } => json_value(source, path),
            Self::Generated(wanted) if generated.into_iter().flatten().any(|made| made.column == wanted.column) => {
                Sql::fixed(wanted.column)
            }
            Self::Generated(wanted) => wanted.expression(),
        }
    }

    /// Makes `value` NULL where the JSON has a null. That would read as `null`, which could be somebody's name.
    pub fn without_json_null(&self, value: Sql) -> Sql {
        let (Self::Json { source, path } | Self::Generated(GeneratedColumn { source, path, .. })) = self else {
            return value;
        };
        let source = Name::fixed(source);
        sql!(
            "CASE WHEN JSON_VALID({source}) THEN IF(JSON_TYPE(JSON_EXTRACT({source}, '{}')) = 'NULL', NULL, {value}) \
             END",
            Sql::fixed(path)
        )
    }
}
