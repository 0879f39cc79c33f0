//! A client's natives.

use anyhow::Result;
use mlua::{BString, FromLua, Lua, Value};

use super::{Bool, Integer};
use crate::game::joaat;
use crate::lua::library::Library;
use crate::lua::vector::Vector3;

/// The index that a client knows itself by, which is not its server id.
const LOCAL_PLAYER: i64 = 128;

/// A model, given by name or by hash of either sign.
struct Hash(i32);

impl FromLua for Hash {
    #[expect(clippy::cast_possible_truncation, reason = "the game reads the low 32 bits")]
    fn from_lua(value: Value, lua: &Lua) -> mlua::Result<Self> {
        match value {
            Value::String(name) => Ok(Self(joaat(&name.as_bytes()))),
            other => Ok(Self(Integer::from_lua(other, lua)?.0 as i32)),
        }
    }
}

pub fn define(natives: &Library) -> Result<()> {
    natives.add("PlayerId", |_, ()| Ok(LOCAL_PLAYER))?;
    natives.add("GetPlayerServerId", |caller, Integer(player)| {
        Ok(caller.runtime.machine.client.filter(|_| player == LOCAL_PLAYER).unwrap_or(0))
    })?;

    natives.add("IsNuiFocused", |caller, ()| Ok(Bool(!caller.runtime.machine.focused.borrow().is_empty())))?;
    natives.add("SetNuiFocus", |caller, has_focus: bool| {
        let mut focused = caller.runtime.machine.focused.borrow_mut();
        let name = &caller.runtime.resource.name;
        let _was_news = if has_focus { focused.insert(name.clone()) } else { focused.remove(name) };
        Ok(())
    })?;

    natives.add("GetCurrentLanguage", |caller, ()| Ok(caller.server.game.borrow().language))?;
    natives.add("GetAllVehicleModels", |caller, ()| Ok(caller.server.game.borrow().models.names().to_vec()))?;
    natives.add("GetDisplayNameFromVehicleModel", |caller, Hash(model)| {
        Ok(caller.server.game.borrow().models.display_name_key(model).to_owned())
    })?;
    natives.add("GetMakeNameFromVehicleModel", |caller, Hash(model)| {
        Ok(caller.server.game.borrow().models.make_key(model).to_owned())
    })?;
    natives.add("GetLabelText", |caller, key: String| {
        Ok(caller.server.game.borrow().models.label_text(&key).to_owned())
    })?;

    natives.add("NetworkGetNetworkIdFromEntity", |caller, Integer(handle)| {
        Ok(caller.server.game.borrow().network_id(handle, true).unwrap_or(0))
    })?;
    natives.add("GetEntityCoords", |caller, Integer(handle)| {
        let game = caller.server.game.borrow();
        Ok(Vector3(game.network_id(handle, true).map(|id| game.vehicles[&id].position()).unwrap_or_default()))
    })?;
    for name in ["DoesEntityExist", "NetworkGetEntityIsNetworked"] {
        natives.add(name, |caller, Integer(handle)| {
            Ok(Bool(caller.server.game.borrow().network_id(handle, true).is_some()))
        })?;
    }

    // Not a native of the game: it takes the place of the browser in which ox_lib draws.
    natives.add("ShowOnSandboxScreen", |caller, text: BString| {
        caller.server.console.borrow_mut().write_verbatim(caller.runtime.machine.client, &format!("{text}\n"));
        Ok(())
    })
}
