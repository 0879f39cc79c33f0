//! `msgpack`, with the options that FXServer gives lua-cmsgpack.

use anyhow::{Context, Result, bail};
use mlua::{LuaString, MultiValue, Table, Value};
use rmp::encode;
use rmpv::ValueRef;

use super::LuaState;
use super::library::{Caller, Library};
use super::vector::Vector3;
use crate::server::Hold;

/// A table nested this deep silently becomes nil.
const DEPTH_LIMIT: usize = 16;
const FUNCTION_REFERENCE: i8 = 10;
const VECTOR3: i8 = 21;
const REFERENCE_KEY: &str = "__cfx_functionReference";

pub fn define(msgpack: &Library) -> Result<()> {
    msgpack.add("pack", |caller, values: MultiValue| pack_all(caller, &values, Vec::new()))?;
    msgpack.add("pack_args", |caller, values: MultiValue| {
        let mut header = Vec::new();
        encode::write_array_len(&mut header, values.len().try_into()?)?;
        pack_all(caller, &values, header)
    })?;
    msgpack.add("unpack", |caller, packed: LuaString| {
        let packed = packed.as_bytes();
        let mut rest = &*packed;
        let mut values = MultiValue::new();
        while !rest.is_empty() {
            values.push_back(unpack(caller, &rmpv::decode::read_value_ref(&mut rest)?)?);
        }
        caller.server.sample_lua_memory(caller.runtime);
        Ok(values)
    })
}

fn pack_all(caller: &Caller, values: &MultiValue, mut bytes: Vec<u8>) -> Result<LuaString> {
    for value in values {
        pack(caller, value, 0, &mut bytes)?;
    }
    caller.server.sample_lua_memory(caller.runtime);
    Ok(caller.lua.create_string(bytes)?)
}

fn pack(caller: &Caller, value: &Value, depth: usize, bytes: &mut Vec<u8>) -> Result<()> {
    match value {
        Value::Nil => encode::write_nil(bytes)?,
        Value::Boolean(boolean) => encode::write_bool(bytes, *boolean)?,
        Value::Integer(integer) => drop(encode::write_sint(bytes, *integer)?),
        Value::Number(number) => encode::write_f64(bytes, *number)?,
        Value::String(text) => {
            // Always as text, even when the bytes are not UTF-8.
            let text = text.as_bytes();
            encode::write_str_len(bytes, text.len().try_into()?)?;
            bytes.extend_from_slice(&text);
        }
        Value::Function(_) => pack_function(caller, value, bytes)?,
        // Also a copy of such a table, which has no metatable.
        Value::Table(table) if !table.raw_get::<Value>(REFERENCE_KEY)?.is_nil() => {
            pack_function(caller, value, bytes)?;
        }
        Value::Table(_) if depth >= DEPTH_LIMIT => encode::write_nil(bytes)?,
        Value::Table(table) => pack_table(caller, table, depth + 1, bytes)?,
        Value::UserData(data) if data.is::<Vector3>() => {
            pack_extension(VECTOR3, data.borrow::<Vector3>()?.0.map(f32::to_le_bytes).as_flattened(), bytes)?;
        }
        other => bail!("type <{}> cannot be packed", other.type_name()),
    }
    Ok(())
}

/// Only a table whose keys are exactly 1 to n is a list. That includes an empty one.
fn pack_table(caller: &Caller, table: &Table, depth: usize, bytes: &mut Vec<u8>) -> Result<()> {
    let length = table.raw_len();
    let mut count = 0;
    let mut is_list = true;
    table.for_each(|key: Value, _: Value| {
        count += 1;
        is_list &= key.as_usize().is_some_and(|index| (1..=length).contains(&index));
        Ok(())
    })?;

    if is_list && count == length {
        encode::write_array_len(bytes, count.try_into()?)?;
        return (1..=length).try_for_each(|index| pack(caller, &table.raw_get(index)?, depth, bytes));
    }
    encode::write_map_len(bytes, count.try_into()?)?;
    Ok(table.for_each(|key: Value, value: Value| {
        pack(caller, &key, depth, bytes)?;
        Ok(pack(caller, &value, depth, bytes)?)
    })?)
}

fn pack_function(caller: &Caller, callable: &Value, bytes: &mut Vec<u8>) -> Result<()> {
    let index: u64 = state(caller)?.call("shareFunction", callable)?;
    pack_extension(FUNCTION_REFERENCE, format!("{}:{index}", caller.runtime.id).as_bytes(), bytes)
}

fn pack_extension(kind: i8, data: &[u8], bytes: &mut Vec<u8>) -> Result<()> {
    encode::write_ext_meta(bytes, data.len().try_into()?, kind)?;
    bytes.extend_from_slice(data);
    Ok(())
}

fn unpack(caller: &Caller, packed: &ValueRef) -> Result<Value> {
    let lua = caller.lua;
    Ok(match packed {
        ValueRef::Nil => Value::Nil,
        ValueRef::Boolean(boolean) => Value::Boolean(*boolean),
        ValueRef::Integer(integer) => {
            Value::Integer(integer.as_i64().or(integer.as_u64().map(u64::cast_signed)).unwrap_or_default())
        }
        ValueRef::F32(number) => Value::Number((*number).into()),
        ValueRef::F64(number) => Value::Number(*number),
        ValueRef::String(text) => Value::String(lua.create_string(text.as_bytes())?),
        ValueRef::Binary(bytes) => Value::String(lua.create_string(bytes)?),
        ValueRef::Array(items) => {
            let table = lua.create_table_with_capacity(items.len(), 0)?;
            for (index, item) in items.iter().enumerate() {
                table.raw_seti(index + 1, unpack(caller, item)?)?;
            }
            Value::Table(table)
        }
        ValueRef::Map(entries) => {
            let table = lua.create_table_with_capacity(0, entries.len())?;
            for (key, value) in entries {
                table.raw_set(unpack(caller, key)?, unpack(caller, value)?)?;
            }
            Value::Table(table)
        }
        ValueRef::Ext(FUNCTION_REFERENCE, reference) => {
            Value::Table(callable_table(caller, str::from_utf8(reference)?)?)
        }
        ValueRef::Ext(VECTOR3, data) => {
            let axes: [[u8; 4]; 3] = data.as_chunks().0.try_into()?;
            Value::UserData(lua.create_userdata(Vector3(axes.map(f32::from_le_bytes)))?)
        }
        ValueRef::Ext(kind, _) => bail!("msgpack extension {kind} is not imitated"),
    })
}

fn callable_table(caller: &Caller, reference: &str) -> Result<Table> {
    let table = caller.lua.create_table()?;
    table.raw_set(REFERENCE_KEY, reference)?;
    table.raw_set("__hold", caller.lua.create_any_userdata(Hold::new(caller.server, reference.to_owned()))?)?;
    table.set_metatable(Some(state(caller)?.hooks.raw_get("referenceMetatable")?))?;
    Ok(table)
}

fn state<'a>(caller: &Caller<'a>) -> Result<&'a LuaState> {
    caller.runtime.lua().context("functions cannot be packed while the runtime's own files load")
}
