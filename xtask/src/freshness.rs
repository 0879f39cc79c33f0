//! Keeps `dist/` in step with the sources, whose digest it records. The tests and the sandbox include this file too.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::{env, fs, io};

use sha2::{Digest, Sha256};

/// Rebuilds a stale `dist/`, once in a process. Under CI that is an error instead, since the commit is what is tested.
pub fn ensure(root: &Path) -> Result<(), String> {
    static OUTCOME: OnceLock<Result<(), String>> = OnceLock::new();
    OUTCOME.get_or_init(|| rebuild_if_stale(root).map_err(|error| format!("cannot use dist/: {error}"))).clone()
}

fn rebuild_if_stale(root: &Path) -> io::Result<()> {
    if !is_stale(root)? {
        return Ok(());
    }
    if env::var_os("CI").is_some_and(|value| !value.is_empty()) {
        return Err(io::Error::other("it is stale. Run `cargo xtask build` and commit the result."));
    }
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    let status = cargo.args(["xtask", "build"]).current_dir(root).stdin(Stdio::null()).stdout(io::stderr()).status()?;
    if status.success() { Ok(()) } else { Err(io::Error::other("it is stale, and `cargo xtask build` failed")) }
}

pub fn is_stale(root: &Path) -> io::Result<bool> {
    let dist = root.join("dist");
    let recorded = fs::read_to_string(dist.join("sources.sha256")).unwrap_or_default();
    let is_whole = dist.join("core.wasm").is_file() && dist.join("core.js").is_file();
    Ok(!is_whole || recorded.trim() != digest(root)?)
}

/// The files under `src/` that go into the module, relative to `root`. That leaves out the unit tests.
pub fn sources(root: &Path) -> io::Result<Vec<String>> {
    let mut files = Vec::new();
    list_files(root, "src", &mut files)?;
    files.sort();
    Ok(files)
}

/// SHA-256, in hex, of `Cargo.toml`, the `sql!` macro, the [`sources`] and the versions of the core's dependencies.
pub fn digest(root: &Path) -> io::Result<String> {
    let files = ["Cargo.toml", "sql-macro/src/lib.rs"].map(str::to_owned).into_iter().chain(sources(root)?);

    let mut digest = Sha256::new();
    for file in files {
        let contents = without_carriage_returns(&fs::read(root.join(&file))?);
        digest.update([file.as_bytes(), b"\0", &contents, b"\0"].concat());
    }
    for dependency in locked_dependencies(&fs::read_to_string(root.join("Cargo.lock"))?) {
        digest.update(dependency + "\0");
    }
    Ok(format!("{:x}", digest.finalize()))
}

fn list_files(root: &Path, folder: &str, files: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let path = format!("{folder}/{}", entry.file_name().display());
        if entry.file_name() == "tests" || entry.file_name() == "tests.rs" {
            continue;
        }
        if entry.file_type()?.is_dir() {
            list_files(root, &path, files)?;
        } else {
            files.push(path);
        }
    }
    Ok(())
}

/// Turns CRLF into LF, so that a checkout on Windows has the same digest.
fn without_carriage_returns(bytes: &[u8]) -> Vec<u8> {
    let lines = bytes.split_inclusive(|byte| *byte == b'\n');
    lines
        .flat_map(|line| line.strip_suffix(b"\r\n").map_or([line, b""], |text| [text, b"\n"]))
        .flatten()
        .copied()
        .collect()
}

/// Each as `NAME VERSION`, which is how the lock file itself writes one that it holds in several versions.
fn locked_dependencies(lock_file: &str) -> Vec<String> {
    // A package's quoted values are its name, its version and then, as ours has no source, its dependencies.
    let packages: Vec<Vec<&str>> =
        lock_file.split("[[package]]").map(|package| package.split('"').skip(1).step_by(2).collect()).collect();
    let find = |name: &str| packages.iter().find(|package| package.first() == Some(&name));
    let dependencies = find("mdt_admin").into_iter().flat_map(|core| core.iter().skip(2));
    dependencies.map(|name| find(name).map_or_else(|| (*name).to_owned(), |package| package[..2].join(" "))).collect()
}
