//! The lenient deserializer.

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{Deserializer, Error, IntoDeserializer, Visitor};
use serde::forward_to_deserialize_any;
use serde_json::{Map, Value};

use super::Complaint;

/// The key that names the variant of an enum.
const TAG: &str = "type";

pub struct LenientValue {
    value: Value,
    /// Whether it is from the database. There damage can leave a NULL in any column, which reads as empty text or as 0.
    is_cell: bool,
}

impl LenientValue {
    pub fn new(value: Value) -> Self {
        Self { value, is_cell: false }
    }

    pub fn cell(text: Option<String>) -> Self {
        Self { value: text.into(), is_cell: true }
    }

    #[expect(clippy::cast_possible_truncation, reason = "the range and the fraction are checked first")]
    fn integer(&self) -> Option<i64> {
        const LARGEST_EXACT: f64 = 9_007_199_254_740_991.0;
        let whole = |number: f64| (number.fract() == 0.0 && number.abs() <= LARGEST_EXACT).then_some(number as i64);
        match &self.value {
            Value::Number(number) => number.as_i64().or_else(|| whole(number.as_f64()?)),
            Value::String(digits) => digits.parse().ok(),
            Value::Null => self.is_cell.then_some(0),
            Value::Bool(_) | Value::Array(_) | Value::Object(_) => None,
        }
    }

    fn into_map(self) -> Option<Map<String, Value>> {
        let is_map = super::is_map(&self.value);
        if let Value::Object(map) = self.value { Some(map) } else { is_map.then(Map::new) }
    }
}

macro_rules! forward {
    ($($method:ident)* => $target:ident) => {
        $(fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Complaint> {
            self.$target(visitor)
        })*
    };
}

impl<'de> Deserializer<'de> for LenientValue {
    type Error = Complaint;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Complaint> {
        match self.value {
            Value::Null => visitor.visit_unit(),
            Value::Bool(flag) => visitor.visit_bool(flag),
            Value::Number(number) => match number.as_i64() {
                Some(integer) => visitor.visit_i64(integer),
                None => visitor.visit_f64(number.as_f64().unwrap_or_default()),
            },
            Value::String(text) => visitor.visit_string(text),
            Value::Array(items) => visitor.visit_seq(SeqDeserializer::new(items.into_iter().map(Self::new))),
            Value::Object(map) => visitor.visit_map(entries(map)),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Complaint> {
        match self.integer().or(self.value.is_null().then_some(0)) {
            Some(number) => visitor.visit_bool(number != 0),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_i64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Complaint> {
        visitor.visit_i64(self.integer().ok_or_else(|| Complaint::custom("a whole number"))?)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Complaint> {
        if let Value::String(text) = self.value {
            return visitor.visit_string(text);
        }
        if self.is_cell && self.value.is_null() {
            return visitor.visit_str("");
        }
        visitor.visit_string(self.integer().ok_or_else(|| Complaint::custom("text"))?.to_string())
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Complaint> {
        if self.value.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Complaint> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Complaint> {
        visitor.visit_map(entries(self.into_map().ok_or_else(|| Complaint::custom("a table"))?))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Complaint> {
        let not_a_table = || Complaint::custom(format_args!("a table with some of: {}", fields.join(", ")));
        let mut map = self.into_map().ok_or_else(not_a_table)?;
        // A key that is left out is read as nil, so that its own type says what it must be.
        let known: Vec<_> =
            fields.iter().map(|key| ((*key).to_owned(), map.remove(*key).unwrap_or_default())).collect();
        visitor.visit_map(entries(known.into_iter().chain(map)))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        choices: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Complaint> {
        let mut fields = self.into_map().unwrap_or_default();
        let Some(Value::String(name)) = fields.remove(TAG) else { return Err(Complaint::unknown_variant("", choices)) };
        visitor.visit_enum(MapAccessDeserializer::new(entries([(name, fields.into())])))
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Complaint> {
        visitor.visit_unit()
    }

    forward!(deserialize_i8 deserialize_i16 deserialize_i32 => deserialize_i64);
    forward!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 => deserialize_i64);
    forward!(deserialize_str => deserialize_string);
    forward!(deserialize_unit => deserialize_ignored_any);
    forward_to_deserialize_any!(f32 f64 char bytes byte_buf unit_struct seq tuple tuple_struct identifier);
}

impl IntoDeserializer<'_, Complaint> for LenientValue {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

fn entries<'de>(
    pairs: impl IntoIterator<Item = (String, Value)>,
) -> MapDeserializer<'de, std::vec::IntoIter<(String, LenientValue)>, Complaint> {
    let pairs: Vec<_> = pairs.into_iter().map(|(key, value)| (key, LenientValue::new(value))).collect();
    MapDeserializer::new(pairs.into_iter())
}
