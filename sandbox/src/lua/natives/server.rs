//! The server's natives for resources and players.

use anyhow::Result;
use mlua::BString;

use super::{Bool, PlayerArgument};
use crate::lua::library::{Caller, Library};
use crate::server::Invoker;

pub fn define(natives: &Library) -> Result<()> {
    natives.add("GetResourcePath", |caller, name: String| {
        Ok(caller.server.machine.find(&name).map(|resource| resource.path.to_string_lossy().into_owned()))
    })?;
    natives.add("ExecuteCommand", |caller, command: String| {
        caller.server.execute(Invoker::Resource(caller.resource()), &command);
        Ok(())
    })?;

    for (native, replicates) in [("SetConvar", false), ("SetConvarReplicated", true)] {
        natives.add(native, move |caller, (name, value): (String, String)| {
            caller.server.convars.borrow_mut().set(&name, &value, replicates);
            Ok(())
        })?;
    }

    natives.add("GetResourceKvpString", |caller, key: String| {
        Ok(caller.server.kvp.borrow().get(caller.resource(), &key))
    })?;
    natives.add("SetResourceKvp", |caller, (key, value): (String, BString)| {
        // Natives take C strings.
        set_kvp(caller, &key, value.to_string().split('\0').next());
        Ok(())
    })?;
    natives.add("DeleteResourceKvp", |caller, key: String| {
        set_kvp(caller, &key, None);
        Ok(())
    })?;
    // Nothing is sent. `PerformHttpRequest` of `runtime/environment.lua` passes the answer on.
    natives.add("AnswerSandboxHttpRequest", |caller, (method, url, body): (String, String, BString)| {
        caller.server.print(&format!("[http] {method} {url} {body}"));
        Ok(caller.server.http_answers.borrow_mut().pop_front().unwrap_or((204, String::new())))
    })?;
    define_players(natives)
}

fn set_kvp(caller: &Caller, key: &str, value: Option<&str>) {
    caller.server.or_fail(caller.server.kvp.borrow_mut().set(caller.resource(), key, value));
}

fn define_players(natives: &Library) -> Result<()> {
    // FXServer promises no order. Highest first catches a script that counts on one.
    natives.add("GetPlayers", |caller, ()| {
        Ok(caller.server.players.borrow().keys().rev().map(ToString::to_string).collect::<Vec<_>>())
    })?;
    natives.add("DoesPlayerExist", |caller, player: PlayerArgument| Ok(Bool(player.find(caller).is_some())))?;
    natives.add("GetPlayerName", |caller, player: PlayerArgument| {
        Ok(player.find(caller).map(|player| player.name.borrow().clone()))
    })?;
    natives.add("GetPlayerIdentifiers", |caller, player: PlayerArgument| Ok(identifiers(caller, &player)))?;
    natives.add("GetPlayerIdentifierByType", |caller, (player, prefix): (PlayerArgument, String)| {
        Ok(identifiers(caller, &player).into_iter().find(|identifier| identifier.starts_with(&prefix)))
    })?;
    natives.add("IsPlayerAceAllowed", |caller, (player, object): (PlayerArgument, String)| {
        Ok(Bool(
            player.find(caller).is_some_and(|player| caller.server.acl.borrow().allows(&player.principals(), &object)),
        ))
    })?;
    natives.add("GetPlayerRoutingBucket", |caller, player: PlayerArgument| {
        Ok(player.find(caller).map_or(0, |player| player.routing_bucket.get()))
    })?;
    natives.add("SetPlayerRoutingBucket", |caller, (player, bucket): (PlayerArgument, i64)| {
        if let Some(player) = player.find(caller) {
            player.routing_bucket.set(bucket);
        }
        Ok(())
    })
}

fn identifiers(caller: &Caller, player: &PlayerArgument) -> Vec<String> {
    player.find(caller).map(|player| player.identifiers()).unwrap_or_default()
}
