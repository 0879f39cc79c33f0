//! Installs what a task needs and the machine lacks, saying what it installs.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::process::{find_program, read, root, run};

const EMMYLUA_VERSION: &str = "0.25.1";

/// Programs, and the Debian packages that hold them. `mariadb-server-core` has the server without its system service.
const SANDBOX_PROGRAMS: [(&str, &str); 5] = [
    ("mariadbd", "mariadb-server-core"),
    ("mariadb-install-db", "mariadb-server-core"),
    ("my_print_defaults", "mariadb-client"),
    ("cc", "build-essential"),
    ("npm", "npm"),
];
const TEST_PROGRAMS: [(&str, &str); 4] =
    [("mariadb-dump", "mariadb-client"), ("skeema", "skeema"), ("unzip", "unzip"), ("git", "git")];
const LINT_PROGRAMS: [(&str, &str); 3] = [("luacheck", "lua-check"), ("cc", "build-essential"), ("npm", "npm")];

pub fn for_sandbox() -> Result<()> {
    ensure!(cfg!(unix), "the sandbox needs Linux or another Unix: on Windows, use WSL");
    programs(&SANDBOX_PROGRAMS)?;
    node_packages()
}

pub fn for_tests() -> Result<()> {
    programs(&[SANDBOX_PROGRAMS.as_slice(), &TEST_PROGRAMS].concat())?;
    for_sandbox()
}

pub fn for_lint() -> Result<()> {
    programs(&LINT_PROGRAMS)?;
    for (component, subcommand) in [("rustfmt", "fmt"), ("clippy", "clippy")] {
        if read(Command::new("cargo").args([subcommand, "--version"])).is_none() {
            eprintln!("Installing {component} with rustup.");
            run(Command::new("rustup").args(["component", "add", component]))?;
        }
    }
    node_packages()
}

fn programs(needed: &[(&str, &str)]) -> Result<()> {
    let missing = needed.iter().filter(|(program, _)| find_program(program).is_none());
    let (names, mut packages): (Vec<_>, Vec<_>) = missing.copied().unzip();
    packages.sort_unstable();
    packages.dedup();
    if names.is_empty() {
        return Ok(());
    }
    debian_packages(&packages).with_context(|| format!("please install {}", names.join(", ")))
}

pub fn debian_packages(packages: &[&str]) -> Result<()> {
    let list = packages.join(" ");
    ensure!(find_program("apt-get").is_some(), "there is no apt-get to install {list} with");
    eprintln!("Installing with apt-get: {list}");

    let is_root = read(Command::new("id").arg("-u")).is_some_and(|id| id == "0");
    let apt_get = || {
        let mut command = Command::new(if is_root { "env" } else { "sudo" });
        command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "--quiet", "--yes"]);
        command
    };
    // One unreachable source fails the update, though the packages may well be in another.
    let _ = run(apt_get().arg("update"));
    run(apt_get().args(["install", "--no-install-recommends"]).args(packages))
        .with_context(|| format!("`apt-get install {list}` did not succeed"))
}

pub fn node_modules() -> PathBuf {
    root().join("sandbox/node/node_modules")
}

/// Node 22, which is itself one of the npm packages.
pub fn node() -> PathBuf {
    node_modules().join("node/bin/node")
}

fn node_packages() -> Result<()> {
    let folder = root().join("sandbox/node");
    let lock_file = fs::read(folder.join("package-lock.json"))?;
    let installed_lock_file = node_modules().join(".installed-package-lock.json");
    if node().is_file() && fs::read(&installed_lock_file).is_ok_and(|installed| installed == lock_file) {
        return Ok(());
    }
    eprintln!("Installing with npm, into sandbox/node: Node 22, mysql2 and the tools of the tests and the linters.");
    run(Command::new("npm").args(["ci", "--include=dev"]).current_dir(folder))?;
    ensure!(node().is_file(), "npm did not run the install script of the package `node`: is `ignore-scripts` set?");
    Ok(fs::write(installed_lock_file, lock_file)?)
}

/// Kept in the user's cache folder, because it takes minutes to build and every checkout can share it.
pub fn emmylua_check() -> Result<PathBuf> {
    let cache = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".cache")));
    let tools = cache.context("there is no home folder to install emmylua_check in")?.join("mdt_admin/tools");
    let program = tools.join("bin/emmylua_check");
    let is_current = |program: &Path| {
        read(Command::new(program).arg("--version")).is_some_and(|text| text.ends_with(EMMYLUA_VERSION))
    };

    if let Some(found) =
        find_program("emmylua_check").into_iter().chain([program.clone()]).find(|found| is_current(found))
    {
        return Ok(found);
    }
    eprintln!("Installing with cargo, into {}: emmylua_check {EMMYLUA_VERSION}", tools.display());
    let install = ["install", "--locked", "--debug", "emmylua_check", "--version", EMMYLUA_VERSION, "--root"];
    run(Command::new("cargo").args(install).arg(&tools))?;
    Ok(program)
}
