//! The lenient deserializer.

use std::borrow::Cow;

use serde::de::value::{SeqDeserializer, StrDeserializer};
use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, Error, IntoDeserializer, MapAccess, SeqAccess, VariantAccess, Visitor,
};
use serde::forward_to_deserialize_any;
use serde_json::{Map, Value};

use super::Mismatch;

/// The key that names the variant of an enum.
const TAG: &str = "type";

pub struct LenientValue {
    value: Value,
    /// A NULL in a column that should have none, which damage can leave, reads as empty text or as 0.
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
        const LARGEST_EXACT: f64 = 9_007_199_254_740_992.0;
        let whole = |number: f64| (number.fract() == 0.0 && number.abs() <= LARGEST_EXACT).then_some(number as i64);
        match &self.value {
            Value::Number(number) => number.as_i64().or_else(|| whole(number.as_f64()?)),
            Value::String(digits) => digits.parse().ok(),
            Value::Null if self.is_cell => Some(0),
            _ => None,
        }
    }

    fn into_map(self) -> Option<Map<String, Value>> {
        match self.value {
            Value::Object(entries) => Some(entries),
            Value::Array(items) if items.is_empty() => Some(Map::new()),
            _ => None,
        }
    }
}

macro_rules! forward {
    ($($method:ident)* => $target:ident) => {
        $(fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
            self.$target(visitor)
        })*
    };
}

impl<'de> Deserializer<'de> for LenientValue {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match self.value {
            Value::Null => visitor.visit_unit(),
            Value::Bool(flag) => visitor.visit_bool(flag),
            Value::Number(number) => match number.as_i64() {
                Some(integer) => visitor.visit_i64(integer),
                None => visitor.visit_f64(number.as_f64().unwrap_or_default()),
            },
            Value::String(text) => visitor.visit_string(text),
            Value::Array(items) => visitor.visit_seq(SeqDeserializer::new(items.into_iter().map(Self::new))),
            Value::Object(entries) => visitor.visit_map(Fields::named(entries, &[])),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match self.integer().or(self.value.is_null().then_some(0)) {
            Some(number) => visitor.visit_bool(number != 0),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_i64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_i64(self.integer().ok_or_else(|| Mismatch::custom("a whole number"))?)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_string(match self.value {
            Value::String(text) => text,
            Value::Null if self.is_cell => String::new(),
            _ => self.integer().ok_or_else(|| Mismatch::custom("text"))?.to_string(),
        })
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        if self.value.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_map(Fields::named(self.into_map().ok_or_else(|| Mismatch::custom("a table"))?, &[]))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        let not_a_table = || Mismatch::custom(format_args!("a table with some of: {}", fields.join(", ")));
        visitor.visit_map(Fields::named(self.into_map().ok_or_else(not_a_table)?, fields))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        choices: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        let (name, fields) = match self.value {
            Value::Object(mut fields) => (fields.remove(TAG).unwrap_or_default(), fields),
            name => (name, Map::new()),
        };
        let Value::String(name) = name else { return Err(Mismatch::unknown_variant("", choices)) };
        visitor.visit_enum(Variant { name, body: Body::Named(fields) })
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_unit()
    }

    forward!(deserialize_i8 deserialize_i16 deserialize_i32 => deserialize_i64);
    forward!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 => deserialize_i64);
    forward!(deserialize_str => deserialize_string);
    forward!(deserialize_unit => deserialize_ignored_any);
    forward_to_deserialize_any!(f32 f64 char bytes byte_buf unit_struct seq tuple tuple_struct identifier);
}

impl IntoDeserializer<'_, Mismatch> for LenientValue {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

type Field = (Cow<'static, str>, LenientValue);

/// A table's entries. A misfit in one gets its name.
pub struct Fields {
    rest: std::vec::IntoIter<Field>,
    current: Option<Field>,
}

impl Fields {
    pub fn new(fields: Vec<Field>) -> Self {
        Self { rest: fields.into_iter(), current: None }
    }

    /// Each of `expected` is there, as nil if need be, so that its own type says what it must be.
    fn named(mut entries: Map<String, Value>, expected: &'static [&'static str]) -> Self {
        let take =
            |name: &&'static str| (Cow::from(*name), LenientValue::new(entries.remove(*name).unwrap_or_default()));
        let mut fields: Vec<_> = expected.iter().map(take).collect();
        fields.extend(entries.into_iter().map(|(name, value)| (name.into(), LenientValue::new(value))));
        Self::new(fields)
    }
}

impl<'de> MapAccess<'de> for Fields {
    type Error = Mismatch;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, Mismatch> {
        self.current = self.rest.next();
        self.current.as_ref().map(|(name, _)| seed.deserialize(StrDeserializer::new(name))).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Mismatch> {
        let (name, value) = self.current.take().ok_or_else(|| Mismatch::custom("read after its key"))?;
        seed.deserialize(value).map_err(|mismatch| mismatch.within(&name))
    }
}

/// For entries that are exactly a struct's fields, in their order.
impl<'de> SeqAccess<'de> for Fields {
    type Error = Mismatch;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>, Mismatch> {
        self.rest
            .next()
            .map(|(name, value)| seed.deserialize(value).map_err(|mismatch| mismatch.within(&name)))
            .transpose()
    }
}

pub struct Variant {
    name: String,
    body: Body,
}

pub enum Body {
    Named(Map<String, Value>),
    Positional(Vec<Value>),
}

impl Variant {
    pub fn positional(name: String, arguments: Vec<Value>) -> Self {
        Self { name, body: Body::Positional(arguments) }
    }
}

impl<'de> Deserializer<'de> for Variant {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_enum(self)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

impl<'de> EnumAccess<'de> for Variant {
    type Error = Mismatch;
    type Variant = Body;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Body), Mismatch> {
        Ok((seed.deserialize(StrDeserializer::<Mismatch>::new(&self.name))?, self.body))
    }
}

impl<'de> VariantAccess<'de> for Body {
    type Error = Mismatch;

    fn unit_variant(self) -> Result<(), Mismatch> {
        Ok(())
    }

    /// The fields are those of one table, and anything else has none of them.
    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value, Mismatch> {
        let fields = match self {
            Self::Named(fields) => Some(fields),
            Self::Positional(arguments) => {
                arguments.into_iter().next().map(LenientValue::new).and_then(LenientValue::into_map)
            }
        };
        seed.deserialize(LenientValue::new(fields.unwrap_or_default().into()))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, _: V) -> Result<V::Value, Mismatch> {
        Err(Mismatch::custom("a variant with named fields"))
    }

    fn struct_variant<V: Visitor<'de>>(self, names: &'static [&'static str], visitor: V) -> Result<V::Value, Mismatch> {
        let fields = match self {
            Self::Named(fields) => fields,
            Self::Positional(arguments) => {
                let padded = arguments.into_iter().chain(std::iter::repeat(Value::Null)).map(LenientValue::new);
                return visitor.visit_seq(Fields::new(names.iter().map(|name| Cow::from(*name)).zip(padded).collect()));
            }
        };
        visitor.visit_seq(Fields::named(fields, names))
    }
}
