//! A table of Rust functions that know which script is calling them.

use std::rc::Rc;

use anyhow::{Context, Result};
use mlua::{FromLuaMulti, IntoLuaMulti, Lua, Table};

use crate::server::{Runtime, Server};

pub struct Caller<'a> {
    pub lua: &'a Lua,
    pub server: &'a Server,
    pub runtime: &'a Runtime,
}

impl Caller<'_> {
    pub fn resource(&self) -> &str {
        &self.runtime.resource.name
    }

    pub fn is_client(&self) -> bool {
        self.runtime.machine.is_client()
    }
}

pub struct Library<'a> {
    lua: &'a Lua,
    table: Table,
    server: &'a Server,
    runtime: &'a Rc<Runtime>,
}

impl<'a> Library<'a> {
    pub fn build(
        lua: &'a Lua,
        server: &'a Server,
        runtime: &'a Rc<Runtime>,
        fill: fn(&Library) -> Result<()>,
    ) -> Result<Table> {
        let library = Self { lua, table: lua.create_table()?, server, runtime };
        fill(&library)?;
        Ok(library.table)
    }

    pub fn is_for_client(&self) -> bool {
        self.runtime.machine.is_client()
    }

    pub fn add<A: FromLuaMulti, R: IntoLuaMulti>(
        &self,
        name: &str,
        function: impl Fn(&Caller, A) -> Result<R> + 'static,
    ) -> Result<()> {
        // Weak, because the server owns the runtime, which owns the Lua state that owns this closure.
        let server = self.server.downgrade();
        let runtime = Rc::downgrade(self.runtime);
        let function = self.lua.create_function(move |lua, args| {
            let (server, runtime) = server.upgrade().zip(runtime.upgrade()).context("the resource has stopped")?;
            Ok(function(&Caller { lua, server: &server, runtime: &runtime }, args)?)
        })?;
        Ok(self.table.set(name, function)?)
    }
}
