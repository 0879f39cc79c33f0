//! Chooses what a sandbox runs, and boots it.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use walkdir::WalkDir;

use crate::cleanup::Scratch;
use crate::node::NodeInUse;
use crate::server::{Colours, Console, Kvp, Server};
use crate::stand_ins::{self, FRAMEWORKS, INVENTORIES, PLAYGROUND};
use crate::{Connection, RESOURCE, Sandbox, samples};

/// What a copy of the checkout leaves out, besides any `node_modules`.
const NOT_COPIED: [&str; 6] = ["target", ".git", "sandbox", "src", "tests", "data/vehicles.json"];

/// What `ox_lib`'s installation guide puts in server.cfg.
const OX_LIB_GRANT: &str = "add_ace resource.ox_lib command.add_ace allow";

enum Source {
    Checkout,
    Empty,
    CopyOf(PathBuf),
    InPlace(PathBuf),
}

type Edit = Box<dyn FnOnce(&Path) -> Result<()>>;

/// Made by [`Sandbox::builder`]. By default: Qbox, `ox_inventory`, `ox_target` and a temporary copy of the checkout,
/// whose `dist/` is rebuilt first if it is stale.
#[must_use]
pub struct Builder {
    database_url: String,
    framework: String,
    inventory: String,
    resource_name: String,
    source: Source,
    edits: Vec<Edit>,
    kvp: Kvp,
    kvp_file: Option<PathBuf>,
    convars: Vec<(String, String)>,
    config_lines: Vec<String>,
    not_started: Vec<String>,
    extra_resources: Vec<(String, Vec<(String, String)>)>,
    has_samples: bool,
    reuses_node: bool,
    console: Console,
}

impl Builder {
    pub(crate) fn new(database_url: &str) -> Self {
        Self {
            database_url: database_url.to_owned(),
            framework: "qbx".to_owned(),
            inventory: "ox_inventory".to_owned(),
            resource_name: RESOURCE.to_owned(),
            source: Source::Checkout,
            edits: Vec::new(),
            kvp: Kvp::default(),
            kvp_file: None,
            convars: vec![("mysql_connection_string".to_owned(), database_url.to_owned())],
            config_lines: vec![OX_LIB_GRANT.to_owned()],
            not_started: Vec::new(),
            extra_resources: Vec::new(),
            has_samples: false,
            reuses_node: false,
            console: Console::default(),
        }
    }

    /// One of [`FRAMEWORKS`], by either name, or `none`. With `none`, booting does not need the database to be up.
    pub fn framework(mut self, name: &str) -> Self {
        name.clone_into(&mut self.framework);
        self
    }

    /// One of [`INVENTORIES`], by either name, or `none`.
    pub fn inventory(mut self, name: &str) -> Self {
        name.clone_into(&mut self.inventory);
        self
    }

    /// Runs this folder in place instead of a copy.
    pub fn resource_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.source = Source::InPlace(folder.into());
        self
    }

    /// Runs the resource under another name, as FXServer does when its folder has one. Faults, figures and `:restart`
    /// still mean [`RESOURCE`].
    pub fn resource_name(mut self, name: &str) -> Self {
        name.clone_into(&mut self.resource_name);
        self
    }

    /// Starts from an empty folder instead of a copy, for [`Self::write_file`] to fill.
    pub fn empty_resource(mut self) -> Self {
        self.source = Source::Empty;
        self
    }

    /// Adds or replaces a file in the copy.
    pub fn write_file(mut self, file: &str, contents: impl Into<Vec<u8>>) -> Self {
        let file = file.to_owned();
        let contents = contents.into();
        self.edits.push(Box::new(move |root| write_creating_folders(&root.join(file), &contents)));
        self
    }

    /// Rewrites a text file in the copy. Booting fails if that changes nothing.
    pub fn edit_file(mut self, file: &str, edit: impl FnOnce(&str) -> String + 'static) -> Self {
        let file = file.to_owned();
        self.edits.push(Box::new(move |root| {
            let before = fs::read_to_string(root.join(&file)).with_context(|| format!("cannot edit {file}"))?;
            let after = edit(&before);
            ensure!(after != before, "the edit of {file} changed nothing");
            Ok(fs::write(root.join(file), after)?)
        }));
        self
    }

    /// Removes a file or a folder from the copy.
    pub fn remove_file(mut self, file: &str) -> Self {
        let file = file.to_owned();
        self.edits.push(Box::new(move |root| {
            let path = root.join(&file);
            if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) }
                .with_context(|| format!("cannot remove {file}"))
        }));
        self
    }

    /// Keeps KVP in this file, so that a later sandbox finds it.
    pub fn kvp_file(mut self, file: impl Into<PathBuf>) -> Self {
        self.kvp_file = Some(file.into());
        self
    }

    /// Starts from what another sandbox leaves on disk: the resource's files and the KVP. Keep it until this has booted.
    pub fn after(mut self, earlier: &Sandbox) -> Self {
        self.source = Source::CopyOf(earlier.resource_dir().to_owned());
        self.kvp = earlier.whole_kvp();
        self
    }

    pub fn convar(mut self, name: &str, value: &str) -> Self {
        self.convars.push((name.to_owned(), value.to_owned()));
        self
    }

    /// Runs a console line before any resource starts, as server.cfg would: `setr ox:locale de`, or an `add_ace`.
    pub fn config_line(mut self, line: &str) -> Self {
        self.config_lines.push(line.to_owned());
        self
    }

    /// Leaves a resource stopped until a line starts it, or a resource that depends on it does.
    pub fn not_started(mut self, resource: &str) -> Self {
        self.not_started.push(resource.to_owned());
        self
    }

    /// Adds a resource made of these files, each a path and its text. It starts last, or in the place of the stand-in
    /// that has its name.
    pub fn extra_resource(mut self, name: &str, files: &[(&str, &str)]) -> Self {
        let files = files.iter().map(|(file, text)| ((*file).to_owned(), (*text).to_owned())).collect();
        self.extra_resources.push((name.to_owned(), files));
        self
    }

    /// Adds three characters with a vehicle each, and 184 weapon rows: 12 valid, 169 labels and 3 unknown.
    pub fn with_samples(mut self) -> Self {
        self.has_samples = true;
        self
    }

    /// Runs in a Node process that an earlier sandbox has left, and leaves it to a later one. Each script still gets a
    /// new global object. It saves most of the time of a boot, so it is not for measuring one.
    pub fn reusing_node(mut self) -> Self {
        self.reuses_node = true;
        self
    }

    /// Hands whole lines to `listener` as they are printed. The sandbox's methods then return no output.
    pub fn stream_console(mut self, colours: Colours, listener: impl FnMut(&str) + 'static) -> Self {
        self.console = Console::with_listener(colours, Box::new(listener));
        self
    }

    /// Starts the resources and lets their work finish. What they printed is in [`Sandbox::boot_output`].
    pub fn boot(self) -> Result<Sandbox> {
        let framework = stand_ins::choose("framework", &FRAMEWORKS, &self.framework)?;
        let inventory = stand_ins::choose("inventory", &INVENTORIES, &self.inventory)?;
        let scratch = Scratch::new()?;
        let resource_dir = prepare_resource(self.source, self.edits, &scratch)?;
        let kvp = self.kvp_file.map_or_else(|| Ok(self.kvp), Kvp::in_file)?;
        let search_folders = vec![stand_ins::folder(), resource_dir.join("examples")];
        let node = NodeInUse::new(self.reuses_node)?;
        let server = Server::new(node, Connection::new(&self.database_url)?, self.console, kvp, search_folders);

        for (name, value) in &self.convars {
            server.convars.borrow_mut().set(name, value, false);
        }
        self.config_lines.iter().for_each(|line| server.execute_line(line));

        let stand_ins = [Some("oxmysql"), Some("ox_lib"), Some(PLAYGROUND), framework, inventory, Some("ox_target")];
        let stand_ins: Vec<_> = stand_ins.into_iter().flatten().collect();
        stand_ins.iter().chain(&[stand_ins::COMMON]).try_for_each(|name| server.install_by_name(name))?;
        if let Some(name) = inventory {
            // `:item` adds files to it.
            let copy = scratch.path().join(name);
            copy_folder(&stand_ins::folder().join(name), &copy, |_| true)?;
            server.install(name, copy);
        }
        server.install(&self.resource_name, resource_dir.clone());
        for (name, files) in &self.extra_resources {
            let folder = scratch.path().join(name);
            files.iter().try_for_each(|(file, text)| write_creating_folders(&folder.join(file), text.as_bytes()))?;
            server.install(name, folder);
        }

        let start = |name: &str| !self.not_started.iter().any(|held| held == name) && server.start_resource(name);
        let sample_identifiers = samples::identifiers(framework);
        for name in stand_ins {
            // The playground needs ox_lib, and `:lua` starts it when that is there.
            if name != PLAYGROUND || server.machine.is_started("ox_lib") {
                start(name);
            }
        }
        if self.has_samples {
            samples::add_characters(&server, sample_identifiers)?;
        }
        for name in std::iter::once(&self.resource_name).chain(self.extra_resources.iter().map(|(name, _)| name)) {
            start(name);
        }
        server.finish_line()?;
        if self.has_samples {
            samples::add_weapons(&server, sample_identifiers)?;
        }
        Ok(Sandbox::new(server, resource_dir, sample_identifiers[0], scratch))
    }
}

fn prepare_resource(source: Source, edits: Vec<Edit>, scratch: &Scratch) -> Result<PathBuf> {
    let copy = scratch.path().join(RESOURCE);
    match source {
        Source::InPlace(folder) => {
            ensure!(edits.is_empty(), "only a temporary copy of the resource may be edited");
            ensure!(folder.join("fxmanifest.lua").is_file(), "{} has no fxmanifest.lua", folder.display());
            return Ok(folder.canonicalize()?);
        }
        Source::Empty => fs::create_dir(&copy)?,
        Source::CopyOf(folder) => copy_folder(&folder, &copy, |_| true)?,
        Source::Checkout => copy_folder(crate::built_checkout()?, &copy, |path| {
            !path.ends_with("node_modules") && !NOT_COPIED.iter().any(|left_out| path == Path::new(left_out))
        })?,
    }
    edits.into_iter().try_for_each(|edit| edit(&copy))?;
    Ok(copy)
}

/// Copies the files and folders whose relative paths are wanted.
pub(crate) fn copy_folder(from: &Path, to: &Path, is_wanted: impl Fn(&Path) -> bool) -> Result<()> {
    let entries =
        WalkDir::new(from).into_iter().filter_entry(|entry| entry.path().strip_prefix(from).is_ok_and(&is_wanted));
    for entry in entries {
        let entry = entry?;
        let target = to.join(entry.path().strip_prefix(from)?);
        if entry.file_type().is_dir() {
            fs::create_dir_all(target)?;
        } else if entry.path().is_file() {
            fs::copy(entry.path(), target).with_context(|| format!("cannot copy {}", entry.path().display()))?;
        }
    }
    Ok(())
}

fn write_creating_folders(file: &Path, contents: &[u8]) -> Result<()> {
    fs::create_dir_all(file.parent().context("a file needs a name")?)?;
    fs::write(file, contents).with_context(|| format!("cannot write {}", file.display()))
}
