//! The resource as an owner gets it.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use sandbox::checkout;

use crate::frameworks::four_commands_work;
use crate::manual::dead_links;
use crate::server::{Server, output_of};

fn runs_with_no_build_step(folder: &Path) {
    // Either would set off one of FXServer's own builders.
    assert!(!folder.join("package.json").exists());
    assert!(!std::fs::read_to_string(folder.join("fxmanifest.lua")).unwrap().contains("webpack"));
    let mut server = Server::with(|builder| builder.resource_dir(folder).resource_name("police-db"));
    four_commands_work(&mut server, "AB12CD34");
    server.expect("mdt_doctor", "exports['police-db']");
    server.run(":spawn 9 adder NOBODY");
    server.expect(":target 1 9", "Not registered");
    assert!(folder.join("data/vehicles.json").exists());
}

#[test]
fn a_plain_clone_runs_and_stays_clean() {
    let outside = tempfile::tempdir().unwrap();
    let clone = outside.path().join("police-db");
    output_of(Command::new("git").args(["clone", "--quiet"]).arg(checkout()).arg(&clone));
    runs_with_no_build_step(&clone);
    assert_eq!(output_of(Command::new("git").args(["status", "--porcelain"]).current_dir(&clone)), "");
}

#[test]
fn the_zip_runs_and_holds_only_what_a_server_needs() {
    let outside = tempfile::tempdir().unwrap();
    output_of(Command::new(env!("CARGO")).args(["xtask", "package"]).current_dir(checkout()));
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    output_of(Command::new("unzip").arg(target.join("package/mdt_admin.zip")).current_dir(&outside));
    let folder = outside.path().join("police-db");
    std::fs::rename(outside.path().join("mdt_admin"), &folder).unwrap();
    let names: BTreeSet<_> =
        std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    assert_eq!(
        Vec::from_iter(names),
        [
            "LICENSE",
            "README.md",
            "config.lua",
            "data",
            "dist",
            "docs",
            "fxmanifest.lua",
            "js",
            "locales",
            "lua",
            "types"
        ]
    );
    assert_eq!(dead_links(&folder), [""; 0]);
    runs_with_no_build_step(&folder);
}

#[test]
fn clients_are_sent_only_client_files() {
    let mut server = Server::boot();
    server.run(":join 1 AB12CD34 Maya Reyes police");
    for entry in
        walkdir::WalkDir::new(server.resource_dir()).into_iter().flatten().filter(|entry| entry.file_type().is_file())
    {
        let path = entry.path().strip_prefix(server.resource_dir()).unwrap().display().to_string();
        let is_sent =
            server.run(&format!(":client 1 return LoadResourceFile('mdt_admin', '{path}') ~= nil")).contains("true");
        assert_eq!(is_sent, ["lua/client/", "locales/"].iter().any(|start| path.starts_with(start)), "{path}");
    }
}
