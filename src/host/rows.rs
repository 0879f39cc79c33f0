//! A query's result, read into the type of its rows.

use std::collections::BTreeMap;

use serde::de::value::MapDeserializer;
use serde::de::{DeserializeOwned, Deserializer, Error, Visitor};
use serde::forward_to_deserialize_any;

use super::wire::{Complaint, LenientValue, Mismatch};
use crate::failure::{DatabaseError, DatabaseProblem, Queried};
use crate::sql::{HEX_PREFIX, PART};

/// A row as oxmysql gives it. Lua has dropped the columns that are NULL.
pub type RawRow = BTreeMap<String, Option<String>>;

/// The rows of one `select!`.
pub struct Rows {
    rows: Vec<RawRow>,
    /// The columns that were asked for, which the rows cannot show if they are NULL.
    selected: Vec<&'static str>,
}

impl Rows {
    /// Takes the rows of one part out of a union's result.
    pub(super) fn take(result: &mut Vec<RawRow>, part: usize, selected: Vec<&'static str>) -> Self {
        let part = Some(part.to_string());
        Self { rows: result.extract_if(.., |row| row.get(PART) == Some(&part)).collect(), selected }
    }

    /// Reads each row as a `T`, whose fields may be some or all of the selected columns.
    pub fn parse<T: DeserializeOwned>(&self) -> Queried<Vec<T>> {
        let read = |row| serde_path_to_error::deserialize(RowReader { row, selected: &self.selected });
        let rows: Result<_, _> = self.rows.iter().map(read).collect();
        rows.map_err(|error| DatabaseError::new(DatabaseProblem::Schema, format!("a row's {}", Mismatch::from(error))))
    }

    pub fn count(&self) -> usize {
        self.rows.len()
    }

    /// One column of the last row.
    pub(super) fn last(&self, column: &str) -> Option<String> {
        text_of(self.rows.last()?, column)
    }
}

fn text_of(row: &RawRow, column: &str) -> Option<String> {
    let digits = row.iter().find(|(name, _)| name.strip_prefix(HEX_PREFIX) == Some(column))?.1.as_ref()?;
    Some(String::from_utf8(hex::decode(digits).ok()?).unwrap_or_else(|error| {
        // A connection with `charset=utf8` stores an emoji as two surrogates.
        let bytes = error.as_bytes();
        cesu8::from_cesu8(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes)).into_owned()
    }))
}

struct RowReader<'a> {
    row: &'a RawRow,
    selected: &'a [&'a str],
}

impl<'de> Deserializer<'de> for RowReader<'_> {
    type Error = Complaint;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Complaint> {
        Err(Complaint::custom("a struct"))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Complaint> {
        if let Some(field) = fields.iter().find(|field| !self.selected.contains(field)) {
            return Err(Complaint::custom(format_args!("read by a query that selects {field}")));
        }
        let cells = fields.iter().map(|field| (*field, LenientValue::cell(text_of(self.row, field))));
        visitor.visit_map(MapDeserializer::new(cells))
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}
