//! A query's result, read into the type of its rows.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, DeserializeOwned, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde::forward_to_deserialize_any;

use super::DatabaseError;
use super::wire::{Fields, LenientValue, Mismatch};
use crate::failure::DatabaseProblem;
use crate::sql::HEX_PREFIX;

/// A row as it arrives: each column that is not NULL, with its text.
#[derive(Default)]
pub struct Cells(Vec<(String, String)>);

impl Cells {
    pub fn get(&self, column: &str) -> Option<&str> {
        self.0.iter().find(|(name, _)| name == column).map(|(_, text)| text.as_str())
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(_, text)| text.as_str())
    }
}

impl<'de> Deserialize<'de> for Cells {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'de> Visitor<'de> for Cells {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a row")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((name, text)) = map.next_entry::<String, Option<String>>()? {
            self.0.extend(text.map(|text| (name, text)));
        }
        Ok(self)
    }

    /// A row of nothing but NULLs is an empty table in Lua, which is written as a list.
    fn visit_seq<A: SeqAccess<'de>>(self, _: A) -> Result<Self, A::Error> {
        Ok(self)
    }
}

/// The result of a union.
pub struct Rows {
    pub(super) rows: Vec<Cells>,
    /// Each part, and the columns that it selects.
    pub(super) parts: Vec<(&'static str, Vec<&'static str>)>,
}

impl Rows {
    pub fn of<T: DeserializeOwned>(&self, part: &str) -> Result<Vec<T>, DatabaseError> {
        let selected = self.parts.iter().find(|(name, _)| *name == part).map_or(&[][..], |(_, selected)| selected);
        let is_of_part = |cells: &&Cells| cells.get("part") == Some(part);
        self.rows.iter().filter(is_of_part).map(|cells| read(cells, selected)).collect()
    }

    pub fn first<T: DeserializeOwned>(&self, part: &str) -> Result<Option<T>, DatabaseError> {
        Ok(self.of(part)?.into_iter().next())
    }
}

pub(super) fn read<T: DeserializeOwned>(cells: &Cells, selected: &[&str]) -> Result<T, DatabaseError> {
    T::deserialize(Row { cells, selected })
        .map_err(|mismatch| DatabaseError::own(DatabaseProblem::Schema, &format!("a row's {mismatch}")))
}

struct Row<'a> {
    cells: &'a Cells,
    selected: &'a [&'a str],
}

impl Row<'_> {
    /// NULL does not survive the way here, so only the query can say whether a column was asked for.
    fn cell(&self, name: &str) -> Result<LenientValue, Mismatch> {
        if !self.selected.contains(&name) {
            return Err(Mismatch::new(name, "is not in the query.".to_owned()));
        }
        let cell = self.cells.0.iter().find(|(column, _)| column.strip_prefix(HEX_PREFIX) == Some(name));
        Ok(LenientValue::cell(cell.and_then(|(_, digits)| text_of(digits))))
    }
}

/// A connection with `charset=utf8` stores an emoji as two surrogates.
fn text_of(digits: &str) -> Option<String> {
    let mut bytes = vec![0; digits.len() / 2];
    hex::decode_to_slice(digits, &mut bytes).ok()?;
    Some(String::from_utf8(bytes).unwrap_or_else(|error| {
        let bytes = error.as_bytes();
        cesu8::from_cesu8(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes)).into_owned()
    }))
}

impl<'de> Deserializer<'de> for Row<'_> {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Mismatch> {
        Err(Mismatch::custom("a struct"))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        let fields = names.iter().map(|name| Ok((Cow::from(*name), self.cell(name)?)));
        visitor.visit_seq(Fields::new(fields.collect::<Result<_, Mismatch>>()?))
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}
