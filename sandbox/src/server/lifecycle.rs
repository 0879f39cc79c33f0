//! Starting and stopping resources, on the server and on its clients.

use std::fs;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::json;

use super::machine::State;
use super::manifest::meets_constraint;
use super::runtime::Language;
use super::{Machine, Resource, Server};
use crate::stats::Stretch;

/// How long a connected client takes to fetch a resource that has just started.
const DOWNLOAD_TIME: Duration = Duration::from_millis(100);

impl Server {
    /// Puts a folder among the server's resources, stopped.
    pub fn install(&self, name: &str, path: PathBuf) {
        self.machine.set_state(&Rc::new(Resource::unread(name, path)), State::Stopped);
    }

    /// Installs a stand-in, with its tables, or an example. It does nothing if there is none of that name.
    pub fn install_by_name(&self, name: &str) -> Result<()> {
        let mut candidates = self.search_folders.iter().map(|folder| folder.join(name));
        let Some(path) = candidates.find(|path| path.join("fxmanifest.lua").is_file()) else { return Ok(()) };
        if let Ok(schema) = fs::read_to_string(path.join("schema.sql")) {
            self.database.borrow_mut().try_sql(&schema).with_context(|| format!("cannot make the tables of {name}"))?;
        }
        self.install(name, path);
        Ok(())
    }

    pub fn ensure_resource(&self, name: &str) {
        if self.machine.is_started(name) {
            self.stop_resource(name);
        }
        self.start_resource(name);
    }

    /// Returns whether the resource is running.
    pub fn start_resource(&self, name: &str) -> bool {
        let outcome = self.try_start(name);
        if let Err(reason) = &outcome {
            self.print(&format!("^3{reason:#}\nCouldn't start resource {name}.^7"));
        }
        outcome.is_ok()
    }

    fn try_start(&self, name: &str) -> Result<()> {
        if self.machine.entry(name).is_none() {
            self.install_by_name(name)?;
        }
        let (installed, state) = self.machine.entry(name).with_context(|| format!("Couldn't find resource {name}."))?;
        if state != State::Stopped {
            return Ok(());
        }
        let resource = Rc::new(Resource::read(name, installed.path.clone())?);
        ensure!(
            !resource.manifest.values("fx_version").is_empty(),
            "Resource {name} does not specify an `fx_version`."
        );

        // Marked first, so that resources which depend on each other do not start each other for ever.
        self.machine.set_state(&resource, State::Starting);
        self.start_dependencies(&resource).inspect_err(|_| self.machine.set_state(&resource, State::Stopped))?;
        self.start_on(&self.machine, &resource);
        self.print(&format!("^2Started resource {name}^7"));
        for client in self.loaded_clients() {
            self.start_on_client(&client, resource.clone());
        }
        Ok(())
    }

    fn start_dependencies(&self, resource: &Resource) -> Result<()> {
        let name = &resource.name;
        for dependency in resource.manifest.values("dependency") {
            if dependency.starts_with('/') {
                ensure!(
                    meets_constraint(dependency),
                    "Resource {name} can't run: the server does not meet {dependency}."
                );
                continue;
            }
            let found = self.machine.find(dependency);
            let found =
                found.with_context(|| format!("Could not find dependency {dependency} for resource {name}."))?;
            ensure!(self.start_resource(&found.name), "Could not start dependency {dependency} for resource {name}.");
        }
        Ok(())
    }

    /// A joining client starts every resource before it loads any script, so no script hears `onResourceStart`.
    pub(super) fn start_all_on(&self, client: &Rc<Machine>) {
        let resources = self.machine.started();
        for resource in &resources {
            self.announce_start(client, resource);
        }
        for resource in &resources {
            self.load_scripts(client, resource);
        }
    }

    fn start_on_client(&self, client: &Rc<Machine>, resource: Rc<Resource>) {
        let machine = client.clone();
        self.schedule(client, DOWNLOAD_TIME, move |server| {
            let is_current = server.machine.started().iter().any(|started| Rc::ptr_eq(started, &resource));
            if is_current && server.is_connected(&machine) {
                server.start_on(&machine, &resource);
            }
        });
    }

    fn start_on(&self, machine: &Rc<Machine>, resource: &Rc<Resource>) {
        machine.set_state(resource, State::Starting);
        self.load_scripts(machine, resource);
        self.announce_start(machine, resource);
    }

    fn load_scripts(&self, machine: &Rc<Machine>, resource: &Rc<Resource>) {
        let own_scripts = if machine.is_client() { "client_script" } else { "server_script" };
        let scripts = resource.manifest.files(&resource.path, &["shared_script", own_scripts]);
        let runtimes = [Language::Lua, Language::JavaScript].map(|language| {
            let is_needed = scripts.iter().any(|script| Language::of(script) == Some(language));
            is_needed.then(|| self.or_fail(self.create_runtime(machine, resource, language)))?
        });

        for script in &scripts {
            let runtime = runtimes.iter().flatten().find(|runtime| Some(runtime.language()) == Language::of(script));
            let (owner, file) =
                script.strip_prefix('@').and_then(|rest| rest.split_once('/')).unwrap_or((&resource.name, script));
            let (Some(runtime), Some(code)) = (runtime, machine.read_file(owner, file)) else {
                self.report_script_error(
                    machine.client,
                    &format!("Failed to load script {script} in {}.", resource.name),
                );
                continue;
            };
            let queries_before = self.queries_made(&resource.name);
            let started = Instant::now();
            self.load_script(runtime, &format!("@{owner}/{file}"), &code);
            if !machine.is_client() {
                let load = Stretch { duration: started.elapsed(), what: script.clone(), queries_before };
                self.record(&resource.name, |stats| stats.script_loads.push(load));
            }
        }
    }

    fn announce_start(&self, machine: &Rc<Machine>, resource: &Rc<Resource>) {
        let name = json!([resource.name]);
        self.queue(machine, format!("on{}ResourceStart", machine.side()), &name);
        self.raise(machine, "onResourceStart", &name, "");
        machine.set_state(resource, State::Started);
    }

    pub fn stop_resource(&self, name: &str) {
        let Some((resource, State::Started)) = self.machine.entry(name) else {
            return self.print(&format!("^3Resource {name} is not started.^7"));
        };
        self.stop_on(&self.machine, &resource);
        for client in self.loaded_clients() {
            let machine = client.clone();
            let resource = resource.clone();
            self.next_tick(&client, move |server| {
                if machine.is_started(&resource.name) {
                    server.stop_on(&machine, &resource);
                }
            });
        }
    }

    fn stop_on(&self, machine: &Rc<Machine>, resource: &Rc<Resource>) {
        let name = json!([resource.name]);
        machine.set_state(resource, State::Stopping);
        if !machine.is_client() {
            self.stop_dependents(resource);
        }
        self.raise(machine, "onResourceStop", &name, "");
        if !machine.is_client() {
            self.print(&format!("Stopping resource {}", resource.name));
        }
        self.queue(machine, format!("on{}ResourceStop", machine.side()), &name);
        self.destroy_runtimes(machine, |runtime| runtime.resource.name == resource.name);
        machine.set_state(resource, State::Stopped);
    }

    fn stop_dependents(&self, resource: &Resource) {
        let mut others = self.machine.started();
        others.sort_by(|a, b| a.name.cmp(&b.name));
        for other in others {
            let depends = other.manifest.values("dependency").iter().any(|dependency| resource.answers_to(dependency));
            if depends && self.machine.is_started(&other.name) {
                self.stop_resource(&other.name);
            }
        }
    }
}
