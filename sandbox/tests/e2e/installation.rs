//! The resource as an owner gets it, and as the README shows it.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use sandbox::{Builder, checkout};

use crate::frameworks::four_commands_work;
use crate::server::{Server, output_of};

fn runs_with_no_build_step(folder: &Path) {
    // Either would set off one of FXServer's own builders.
    assert!(!folder.join("package.json").exists());
    assert!(!std::fs::read_to_string(folder.join("fxmanifest.lua")).unwrap().contains("webpack"));
    let mut server = Server::with(|builder| builder.resource_dir(folder).resource_name("police-db"));
    four_commands_work(&mut server, "AB12CD34");
    server.run(":spawn 9 adder NOBODY");
    server.expect(":target 1 9", "Not registered");
    assert!(folder.join("data/vehicles.json").exists());
}

fn assert_links_resolve(folder: &Path) {
    let files = walkdir::WalkDir::new(folder).into_iter().flatten().map(walkdir::DirEntry::into_path);
    for page in files.filter(|file| file.extension().is_some_and(|extension| extension == "md")) {
        let text = std::fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let target = std::fs::read_to_string(target).unwrap_or_else(|_| panic!("{link} in {}", page.display()));
            let slug = |title: &str| title.to_lowercase().replace(' ', "-").replace(|it| "`,.'<>[]".contains(it), "");
            let mut titles = target.lines().filter_map(|line| line.strip_prefix("## "));
            assert!(anchor.is_empty() || titles.any(|title| slug(title) == anchor), "{link} in {}", page.display());
        }
    }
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
    assert_links_resolve(&folder);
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

#[test]
fn the_readmes_transcript_is_true() {
    let readme = std::fs::read_to_string(checkout().join("README.md")).unwrap();
    let transcript: String =
        readme.split("```console\n").skip(1).filter_map(|block| block.split("```").next()).collect();
    let mut server = Server::with(Builder::with_samples);
    server.run(":join 1 AB12CD34 Maya Reyes police");
    let typed = transcript.lines().filter_map(|line| line.strip_prefix("> "));
    let replayed = typed.map(|line| format!("> {line}\n{}", server.run(line))).collect::<Vec<_>>().concat();
    assert_eq!(replayed, transcript);
}
