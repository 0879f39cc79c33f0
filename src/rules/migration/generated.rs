//! The generated columns that we can add to a framework's tables.

use crate::rules::schema::tables::NAME_WIDTH;
use crate::rules::setup::bridges::FrameworkKind;
use crate::sql::{Name, Sql, sql};

/// A column that shows one value of the JSON in the column `source`.
pub struct GeneratedColumn {
    pub table: &'static str,
    pub column: &'static str,
    pub source: &'static str,
    pub path: &'static str,
}

pub const FIRST_NAME: GeneratedColumn =
    GeneratedColumn { table: "players", column: "mdt_first_name", source: "charinfo", path: "$.firstname" };
pub const LAST_NAME: GeneratedColumn =
    GeneratedColumn { table: "players", column: "mdt_last_name", source: "charinfo", path: "$.lastname" };
pub const MODEL_HASH: GeneratedColumn =
    GeneratedColumn { table: "owned_vehicles", column: "mdt_model_hash", source: "vehicle", path: "$.model" };

/// The columns of every framework, since the one that they were made for may not be running any more.
pub const GENERATED_COLUMNS: [&GeneratedColumn; 3] = [&FIRST_NAME, &LAST_NAME, &MODEL_HASH];

pub fn columns_for(framework: FrameworkKind) -> &'static [&'static GeneratedColumn] {
    match framework {
        FrameworkKind::Qbox | FrameworkKind::QbCore => &[&FIRST_NAME, &LAST_NAME],
        FrameworkKind::Esx => &[&MODEL_HASH],
        FrameworkKind::OxCore => &[],
    }
}

impl GeneratedColumn {
    /// Whether `expression` is this column's. Each server respells an expression, so only its words are compared.
    pub fn is_spelled(&self, expression: &str) -> bool {
        let words = |text: &str| -> Vec<String> {
            let words = text.split(|character: char| !character.is_alphanumeric() && character != '_');
            // MySQL puts a charset, such as _utf8mb4, before each literal.
            words.filter(|word| !word.is_empty() && !word.starts_with('_')).map(str::to_lowercase).collect()
        };
        words(expression) == words(&self.expression().to_string())
    }

    pub fn expression(&self) -> Sql {
        json_value(self.source, self.path)
    }
}

/// An expression for one value in a column of JSON. It cannot fail: broken JSON gives NULL, and a long value is cut.
pub fn json_value(source: &'static str, path: &'static str) -> Sql {
    let source = Name::fixed(source);
    sql!(
        "CASE WHEN JSON_VALID({source}) THEN LEFT(JSON_UNQUOTE(JSON_EXTRACT({source}, '{}')), {NAME_WIDTH}) END",
        Sql::fixed(path)
    )
}
