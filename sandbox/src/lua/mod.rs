//! A Lua 5.4 state with FXServer's globals: natives from here, and the rest from the files in `runtime/`.

mod host;
mod json;
mod library;
mod msgpack;
mod natives;
mod vector;

use std::rc::Rc;

use anyhow::Result;
use mlua::state::{GcGenParams, GcMode};
use mlua::{FromLuaMulti, Function, IntoLuaMulti, Lua, LuaOptions, StdLib, Table};

use self::library::Library;
use crate::server::{Runtime, Server};

/// In the order in which they need each other.
const RUNTIME_FILES: [(&str, &str); 8] = [
    ("environment", include_str!("../../runtime/environment.lua")),
    ("promise", include_str!("../../runtime/promise.lua")),
    ("scheduler", include_str!("../../runtime/scheduler.lua")),
    ("references", include_str!("../../runtime/references.lua")),
    ("events", include_str!("../../runtime/events.lua")),
    ("exports", include_str!("../../runtime/exports.lua")),
    ("state_bags", include_str!("../../runtime/state_bags.lua")),
    ("commands", include_str!("../../runtime/commands.lua")),
];

pub struct LuaState {
    /// The table that the runtime's files know as `runtime`.
    hooks: Table,
    lua: Lua,
}

impl LuaState {
    pub fn new(server: &Server, runtime: &Rc<Runtime>) -> Result<Self> {
        let libraries = StdLib::COROUTINE
            | StdLib::TABLE
            | StdLib::STRING
            | StdLib::UTF8
            | StdLib::MATH
            | StdLib::OS
            | StdLib::DEBUG;
        // SAFETY: only the debug library is unsafe to load. FXServer's scripts have it, and ours are trusted.
        let lua = unsafe { Lua::unsafe_new_with(libraries, LuaOptions::default()) };
        // FXServer's states collect in this mode, whose pauses differ from those of Lua's default.
        lua.gc_set_mode(GcMode::Generational(GcGenParams::default()));
        let library = |fill: fn(&Library) -> Result<()>| Library::build(&lua, server, runtime, fill);

        let host = library(host::define)?;
        host.set("natives", library(natives::define)?)?;
        host.set("json", library(json::define)?)?;
        host.set("msgpack", library(msgpack::define)?)?;
        let hooks = lua.create_table()?;
        for (name, code) in RUNTIME_FILES {
            lua.load(code).set_name(format!("=runtime/{name}.lua")).call::<()>((&host, &hooks))?;
        }
        Ok(Self { hooks, lua })
    }

    pub fn call<R: FromLuaMulti>(&self, hook: &str, args: impl IntoLuaMulti) -> mlua::Result<R> {
        self.hooks.raw_get::<Function>(hook)?.call(args)
    }

    pub fn used_bytes(&self) -> usize {
        self.lua.used_memory()
    }

    pub fn collect_garbage(&self) -> Result<()> {
        // What has a finaliser is freed by the collection after the one that finalises it.
        self.lua.gc_collect()?;
        Ok(self.lua.gc_collect()?)
    }
}
