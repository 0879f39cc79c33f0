//! `json`, with the options that FXServer gives lua-rapidjson.

use std::io::Write;

use anyhow::{Result, bail, ensure};
use mlua::{BString, IntoLuaMulti, Lua, Table, Value};

use super::library::Library;

const DEPTH_LIMIT: usize = 32;
const DECIMALS: usize = 14;
/// A list with holes is still a list if it is no longer than this, or at least half full.
const SHORT_LIST: usize = 10;
const KIND_KEY: &str = "__jsontype";

pub fn define(json: &Library) -> Result<()> {
    json.add("encode", |_, (value, options): (Value, Option<Table>)| {
        let is_on = |option: &str| options.as_ref().is_some_and(|options| options.get(option).unwrap_or(false));
        let mut encoder = Encoder { text: Vec::new(), indents: is_on("indent"), sorts_keys: is_on("sort_keys") };
        encoder.value(&value, 0)?;
        Ok(BString::from(encoder.text))
    })?;
    json.add("decode", |caller, text: Option<BString>| {
        let text = text.unwrap_or_default().to_string();
        Ok(match serde_json::from_str(&text) {
            Ok(value) => decode(caller.lua, &value, &object_metatable(caller.lua)?)?.into_lua_multi(caller.lua)?,
            Err(error) => {
                let earlier_lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
                let offset = earlier_lines.map(str::len).sum::<usize>() + error.column();
                (Value::Nil, offset, error.to_string()).into_lua_multi(caller.lua)?
            }
        })
    })
}

/// Marks a decoded object, so that it is encoded as one again even when it is empty.
fn object_metatable(lua: &Lua) -> Result<Table> {
    Ok(lua.create_table_from([(KIND_KEY, "object")])?)
}

fn decode(lua: &Lua, value: &serde_json::Value, object_metatable: &Table) -> Result<Value> {
    use serde_json::Value as Json;
    Ok(match value {
        Json::Null => Value::Nil,
        Json::Bool(boolean) => Value::Boolean(*boolean),
        Json::Number(number) => {
            number.as_i64().map_or(Value::Number(number.as_f64().unwrap_or(f64::NAN)), Value::Integer)
        }
        Json::String(text) => Value::String(lua.create_string(text)?),
        Json::Array(items) => {
            let table = lua.create_table()?;
            for (index, item) in items.iter().enumerate() {
                table.raw_seti(index + 1, decode(lua, item, object_metatable)?)?;
            }
            Value::Table(table)
        }
        Json::Object(members) => {
            let table = lua.create_table()?;
            for (key, member) in members {
                table.raw_set(key.as_str(), decode(lua, member, object_metatable)?)?;
            }
            table.set_metatable(Some(object_metatable.clone()))?;
            Value::Table(table)
        }
    })
}

struct Encoder {
    text: Vec<u8>,
    indents: bool,
    sorts_keys: bool,
}

impl Encoder {
    fn value(&mut self, value: &Value, depth: usize) -> Result<()> {
        match value {
            Value::Nil => write!(self.text, "null")?,
            Value::Boolean(boolean) => write!(self.text, "{boolean}")?,
            Value::Integer(integer) => write!(self.text, "{integer}")?,
            Value::Number(number) => write!(self.text, "{}", float(*number))?,
            Value::String(text) => self.string(&text.as_bytes())?,
            Value::Table(table) => self.table(table, depth + 1)?,
            other => bail!("type '{}' is not supported by JSON", other.type_name()),
        }
        Ok(())
    }

    /// Bytes that are not UTF-8 pass through.
    fn string(&mut self, bytes: &[u8]) -> Result<()> {
        self.text.push(b'"');
        for chunk in bytes.utf8_chunks() {
            let quoted = serde_json::to_vec(chunk.valid())?;
            self.text.extend([&quoted[1..quoted.len() - 1], chunk.invalid()].concat());
        }
        self.text.push(b'"');
        Ok(())
    }

    fn table(&mut self, table: &Table, depth: usize) -> Result<()> {
        ensure!(depth <= DEPTH_LIMIT, "maximum table nesting depth exceeded");
        let (brackets, members) = match list_length(table)? {
            Some(length) => {
                (b"[]", (1..=length).map(|index| Ok((None, table.raw_get(index)?))).collect::<Result<_>>()?)
            }
            None => (b"{}", self.members(table)?),
        };

        self.text.push(brackets[0]);
        for (position, (key, value)) in members.iter().enumerate() {
            if position > 0 {
                self.text.push(b',');
            }
            self.break_line(depth);
            if let Some(key) = key {
                self.string(key)?;
                self.text.extend(if self.indents { ": " } else { ":" }.bytes());
            }
            self.value(value, depth)?;
        }
        if !members.is_empty() {
            self.break_line(depth - 1);
        }
        self.text.push(brackets[1]);
        Ok(())
    }

    fn members(&self, table: &Table) -> Result<Vec<(Option<BString>, Value)>> {
        let mut members = table.pairs().collect::<mlua::Result<Vec<(Option<BString>, Value)>>>()?;
        if self.sorts_keys {
            members.sort_by(|left, right| left.0.cmp(&right.0));
        }
        Ok(members)
    }

    fn break_line(&mut self, depth: usize) {
        if self.indents {
            self.text.push(b'\n');
            self.text.extend(b"    ".repeat(depth));
        }
    }
}

fn list_length(table: &Table) -> Result<Option<usize>> {
    let mut count = 0;
    let mut highest = Some(0);
    table.for_each(|key: Value, _: Value| {
        count += 1;
        highest = highest.zip(key.as_usize().filter(|index| *index > 0)).map(|(highest, index)| index.max(highest));
        Ok(())
    })?;
    let was_object =
        table.metatable().is_some_and(|meta| meta.raw_get::<String>(KIND_KEY).is_ok_and(|kind| kind == "object"));
    Ok(highest.filter(|highest| (*highest <= SHORT_LIST || *highest <= count * 2) && !(was_object && count == 0)))
}

/// Extra decimals are cut, not rounded.
fn float(number: f64) -> String {
    if !number.is_finite() {
        return number.to_string().replace("inf", "Infinity");
    }
    let digits = number.to_string();
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
    format!("{whole}.{:0<1}", fraction[..fraction.len().min(DECIMALS)].trim_end_matches('0'))
}
