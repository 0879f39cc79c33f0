//! A query's result, read into the type of its rows. `sql/select.rs` describes the form in which they come.

use std::cell::Cell;

use serde::de::value::MapDeserializer;
use serde::de::{DeserializeOwned, Deserializer, Error, Visitor};
use serde::{Deserialize, forward_to_deserialize_any};

use super::wire::{Complaint, LenientValue};
use crate::failure::{DatabaseError, DatabaseProblem, Queried};
use crate::sql::Select;

/// A row as oxmysql gives it.
#[derive(Deserialize)]
pub(super) struct HexRow {
    hex_row: String,
}

/// The rows of one `select!`.
pub struct Rows {
    columns: Vec<&'static str>,
    rows: Vec<Vec<Option<String>>>,
}

impl Rows {
    /// Sorts the result of a union into the rows of each of its reads.
    pub(super) fn of_union<const N: usize>(result: &[HexRow], selects: &[Select; N]) -> [Self; N] {
        let mut parts = selects.each_ref().map(|select| Self { columns: select.names(), rows: Vec::new() });
        for HexRow { hex_row } in result {
            let mut cells = hex_row.split(',');
            if let Some(part) = cells.next().and_then(|number| parts.get_mut(number.parse::<usize>().ok()?)) {
                part.rows.push(cells.map(text_of).collect());
            }
        }
        parts
    }

    /// Reads each row as a `T`, whose fields may be some or all of the selected columns.
    pub fn parse<T: DeserializeOwned>(&self) -> Queried<Vec<T>> {
        let field = Cell::new("value");
        let read = |cells: &Vec<_>| T::deserialize(RowReader { columns: &self.columns, cells, field: &field });
        let rows: Result<_, _> = self.rows.iter().map(read).collect();
        rows.map_err(|complaint| {
            DatabaseError::new(DatabaseProblem::Schema, format!("a row's {} {complaint}", field.get()))
        })
    }

    pub fn count(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn clear(&mut self) {
        self.rows.clear();
    }

    /// Adds a page of the same read.
    pub(super) fn append(&mut self, page: Self) {
        self.rows.extend(page.rows);
    }

    /// One column of the last row.
    pub(super) fn last(&self, column: &str) -> Option<String> {
        cell(&self.columns, self.rows.last()?, column)
    }
}

fn cell(columns: &[&str], cells: &[Option<String>], column: &str) -> Option<String> {
    cells.get(columns.iter().position(|name| *name == column)?)?.clone()
}

/// The dash that stands for NULL is no hex.
fn text_of(digits: &str) -> Option<String> {
    Some(String::from_utf8(hex::decode(digits).ok()?).unwrap_or_else(|error| {
        // A connection with `charset=utf8` stores an emoji as two surrogates.
        let bytes = error.as_bytes();
        cesu8::from_cesu8(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes)).into_owned()
    }))
}

struct RowReader<'a> {
    columns: &'a [&'a str],
    cells: &'a [Option<String>],
    /// The field that is being read, which an error names.
    field: &'a Cell<&'static str>,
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
        visitor.visit_map(MapDeserializer::new(self.values(fields)?))
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

impl RowReader<'_> {
    fn values(
        self,
        fields: &'static [&'static str],
    ) -> Result<impl Iterator<Item = (&'static str, LenientValue)>, Complaint> {
        // Serde would take a field that is not there for NULL, and hide the slip in the query.
        if let Some(field) = fields.iter().find(|field| !self.columns.contains(field)) {
            self.field.set(field);
            return Err(Complaint::custom("among the columns that are selected"));
        }
        Ok(fields.iter().map(move |field| {
            self.field.set(field);
            (*field, LenientValue::cell(cell(self.columns, self.cells, field)))
        }))
    }
}
