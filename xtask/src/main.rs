//! The project's chores, behind `cargo xtask`.

mod build;
mod freshness;
mod lint;
mod notices;
mod package;
mod process;
mod setup;

use std::env;
use std::process::ExitCode;
use std::thread::available_parallelism;

use anyhow::{Error, Result, bail};

use crate::process::{cargo, hand_over, root, run};

const USAGE: &str = "usage: cargo xtask TASK

  build [--force]   Builds the core into dist/, if that is stale.
        [--check]   Builds it under target/ instead, and compares its exports and imports with dist/.
        [--debian]  Uses Debian's compiler even where rustup has the WebAssembly target.
  sandbox [FLAGS]   Runs the resource on a stand-in for FXServer. See `cargo xtask sandbox --help`.
  test [FILTER]     Runs every test.
  lint              Runs every linter.
  bench [SECTION]   Measures the resource in the sandbox.
     [--unpinned]   Lets every thread use every core.
  package           Writes target/package/mdt_admin.zip.";

fn main() -> ExitCode {
    let args: Vec<String> = env::args().skip(1).collect();
    match perform(&args.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("xtask: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn perform(args: &[&str]) -> Result<()> {
    match args {
        ["build", flags @ ..] if flags.iter().all(|flag| ["--force", "--check", "--debian"].contains(flag)) => {
            let prefers_debian = flags.contains(&"--debian");
            if flags.contains(&"--check") {
                build::compare_with_dist(prefers_debian)
            } else {
                if !build::into_dist(flags.contains(&"--force"), prefers_debian)? {
                    eprintln!("dist/ is up to date.");
                }
                Ok(())
            }
        }
        ["sandbox", flags @ ..] => run_sandbox_binary("sandbox", &[], flags),
        ["bench", args @ ..] => run_sandbox_binary("bench", &["--release"], args),
        ["test", filter @ ..] => test(filter),
        ["lint"] => lint::all(),
        ["package"] => build::if_stale().and_then(|()| package::write()),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("cannot do `{}`\n{USAGE}", args.join(" ")),
    }
}

fn run_sandbox_binary(binary: &str, cargo_flags: &[&str], args: &[&str]) -> Result<()> {
    setup::for_sandbox()?;
    build::if_stale()?;
    let selection = ["--package", "sandbox", "--bin", binary];
    run(cargo("build").args(selection).args(cargo_flags))?;
    hand_over(cargo("run").arg("--quiet").args(selection).args(cargo_flags).arg("--").args(args))
}

fn test(filter: &[&str]) -> Result<()> {
    freshness::ensure(root()).map_err(Error::msg)?;
    setup::for_tests()?;
    // A sandbox and its database take turns, so one test for each core would leave the cores idle in between.
    let threads = env::var("RUST_TEST_THREADS")
        .or_else(|_| available_parallelism().map(|cores| (cores.get() + 1).to_string()))?;
    hand_over(cargo("test").args(["--workspace", "--no-fail-fast"]).args(filter).env("RUST_TEST_THREADS", threads))
}
